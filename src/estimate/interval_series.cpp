#include "interval_series.hpp"

#include <boost/math/quadrature/gauss.hpp>

#include <array>
#include <tuple>
#include <utility>

namespace sard::detail::fit {

namespace {

constexpr std::size_t most_nodes = 16;

/// Gauss's rule on [0, 1], which is exact for every term of the series.
struct unit_rule
{
    static constexpr std::size_t size = 10;
    using values = std::array<double, size>;
    values node{};
    values weight{};

    unit_rule()
    {
        using gauss = boost::math::quadrature::gauss<double, size>;
        for (std::size_t j = 0; j < size; ++j)
        {
            node[j] = (1 + (j % 2 == 0 ? 1 : -1) * gauss::abscissa()[j / 2]) / 2;
            weight[j] = gauss::weights()[j / 2] / 2;
        }
    }
};

/// In two running sums, which the compiler keeps in one vector.
double sum_in_pairs(const unit_rule::values& terms)
{
    std::array<double, 2> sums{};
    for (std::size_t j = 0; j < terms.size(); j += 2)
        sums = {sums[0] + terms[j], sums[1] + terms[j + 1]};
    return sums[0] + sums[1];
}

/// Hands out the nodes around interval i by their distance from it, with the interval as [0, 1].
class nearest_nodes
{
public:
    nearest_nodes(const neighbourhood::variables& in, std::size_t i)
        : in_(in), own_(i), left_(i), right_(i + 1)
    {
        advance_left();
        advance_right();
    }

    bool is_empty() const { return left_distance_ == infinity && right_distance_ == infinity; }

    /// The node's position and value.
    std::pair<double, double> take()
    {
        const bool from_left = left_distance_ <= right_distance_;
        const std::pair<double, double> node{from_left ? -left_distance_ : 1 + right_distance_,
                                             in_.values[from_left ? left_ : right_]};
        from_left ? advance_left() : advance_right();
        return node;
    }

private:
    /// Nodes closer than this to the last one would amplify noise, and tell little that is new.
    static constexpr double least_gap = 1.0 / 8;

    bool is_usable(std::size_t j) const
    {
        return std::isfinite(in_.values[j]) &&
               (in_.signed_values.empty() ||
                (in_.signed_values[j] < 0) == (in_.signed_values[own_] < 0));
    }

    void advance_left()
    {
        for (const double start = left_distance_; left_distance_ - start < least_gap;)
            left_distance_ = left_ == 0 || own_ - left_ == series_margin || !is_usable(--left_)
                                 ? infinity
                                 : left_distance_ + in_.steps[left_] / in_.steps[own_];
    }

    void advance_right()
    {
        for (const double start = right_distance_; right_distance_ - start < least_gap;)
            right_distance_ =
                right_ == in_.steps.size() || right_ - own_ > series_margin || !is_usable(++right_)
                    ? infinity
                    : right_distance_ + in_.steps[right_ - 1] / in_.steps[own_];
    }

    const neighbourhood::variables& in_;
    std::size_t own_;
    std::size_t left_;
    std::size_t right_;
    double left_distance_ = 0;
    double right_distance_ = 0;
};

struct verdict
{
    double mean;
    /// The size of the terms left out.
    double doubt;
    /// The noise that would give terms of that size.
    double noise;
    std::size_t nodes;
    /// What a series that converges slowly may still have to add.
    double creep = 0;
};

/// Newton's series for the mean over one interval.
class series
{
public:
    series(const neighbourhood::variables& in, std::size_t i)
        : nodes_(in, i), is_logarithmic_(!in.signed_values.empty()),
          is_short_(in.values.size() < most_nodes && !is_logarithmic_), weight_(rule().weight),
          rise_(in.values[i + 1] - in.values[i])
    {
        position_[1] = 1;
        differences_ = {rise_, in.values[i + 1]};
        chord_ = (in.values[i] + in.values[i + 1]) / 2;
        if (is_logarithmic_)
            weigh_by_exponential(in.signed_values[rise_ < 0 ? i : i + 1]);
    }

    /// Sums up to where the terms are least.
    verdict sum(double enough)
    {
        // The terms of noise fall a little too, and must not be followed far.
        constexpr double price_of_a_term = 1.5;
        constexpr double divergence = 16;
        constexpr std::size_t patience = 4;
        const unit_rule::values nodes = rule().node;
        unit_rule::values product{};
        for (std::size_t j = 0; j < unit_rule::size; ++j)
            product[j] = nodes[j] * (nodes[j] - 1);

        verdict best{0, infinity, infinity, 2};
        double least_cost = infinity;
        double price = 1;
        double first = 0;
        // The chord stands for the term before the first.
        double term = std::abs(rise_) / 2;
        double previous = 0;
        while (taken_ < most_nodes && !nodes_.is_empty() && best.doubt > enough)
        {
            const std::size_t k = taken_++;
            add_node(k);
            unit_rule::values sizes{};
            for (std::size_t j = 0; j < unit_rule::size; ++j)
            {
                sizes[j] = weight_[j] * std::abs(product[j]);
                product[j] *= nodes[j] - position_[k];
            }
            const double moment = sum_in_pairs(sizes);
            previous = std::exchange(term, std::abs(coefficient_[k]) * moment);
            if (k == 2)
                continue;
            // Two terms judge a cut, since one may vanish by chance.
            const double pair = std::max(previous, term);
            first = k == 3 ? pair : first;
            if (pair * price < least_cost)
            {
                best.nodes = k - 1;
                best.doubt = pair;
                least_cost = pair * price;
            }
            else if (!(pair < divergence * best.doubt) || k > best.nodes + patience)
                break;
            price *= price_of_a_term;
        }
        // A short record has no nodes to spare for judging, so terms that still fall are all used.
        const bool uses_all = is_short_ && nodes_.is_empty() && taken_ > 2 &&
                              taken_ <= best.nodes + 2 && 2 * term <= previous;
        if (uses_all && taken_ == 3)
            best.doubt = first = term;
        if (best.doubt == infinity)
            return best;
        // Across a kink the terms fall slowly, and their sum is still far off.
        constexpr double slow_fall = 0.3;
        if (best.doubt > first * std::pow(slow_fall, double(best.nodes - 2)))
            best.creep = std::sqrt(best.doubt * first);
        finish(best, uses_all ? taken_ : best.nodes);
        return best;
    }

private:
    static const unit_rule& rule()
    {
        static const unit_rule gauss;
        return gauss;
    }

    // The chord in log y is an exponential, whose mean is known exactly however steep it is.
    void weigh_by_exponential(double larger)
    {
        chord_ = rise_ == 0 ? larger : -larger * std::expm1(-std::abs(rise_)) / std::abs(rise_);
        double total = 0;
        for (std::size_t j = 0; j < unit_rule::size; ++j)
            total += weight_[j] *= std::exp(rise_ * (rule().node[j] - (rise_ < 0 ? 0 : 1)));
        for (double& each : weight_)
            each *= std::abs(chord_) / total;
    }

    void add_node(std::size_t k)
    {
        std::tie(position_[k], differences_[k]) = nodes_.take();
        for (std::size_t j = k; j-- > 0;)
            differences_[j] =
                (differences_[j + 1] - differences_[j]) / (position_[k] - position_[j]);
        coefficient_[k] = differences_[0];
    }

    // Coefficient k over the root of the summed squares of its weights on the samples.
    double as_noise(std::size_t k) const
    {
        double squares = 0;
        for (std::size_t j = 0; j <= k; ++j)
        {
            double product = 1;
            for (std::size_t m = 0; m <= k; ++m)
                product *= m == j ? 1 : position_[j] - position_[m];
            squares += 1 / square(product);
        }
        return std::abs(coefficient_[k]) / std::sqrt(squares);
    }

    void finish(verdict& cut, std::size_t count) const
    {
        double bend = 0;
        double highest = 0;
        for (std::size_t j = 0; j < unit_rule::size && count > 2; ++j)
        {
            const double s = rule().node[j];
            double above_chord = 0;
            for (std::size_t k = count; k-- > 2;)
                above_chord = above_chord * (s - position_[k]) + coefficient_[k];
            above_chord *= s * (s - 1);
            highest = std::max(highest, std::abs(above_chord));
            bend += weight_[j] * (is_logarithmic_ ? std::expm1(above_chord) : above_chord);
        }
        cut.mean = chord_ + (is_logarithmic_ && chord_ < 0 ? -bend : bend);
        cut.noise = std::max(as_noise(cut.nodes), as_noise(std::min(cut.nodes + 1, taken_ - 1)));
        if (!is_logarithmic_)
            return;
        // The error of Gauss's rule on a steep or bent exponential: a tenth power over 10!.
        constexpr double root_of_factorial = 4.5;
        const double steepness =
            std::min(1.0, (highest / 3 + square(rise_) / 128) / root_of_factorial);
        const double gauss_error = std::abs(bend) * square(steepness * square(square(steepness)));
        // The terms are those of log y, and large ones do not act in proportion.
        const double in_logarithm = cut.doubt / std::abs(chord_);
        cut.doubt =
            std::max(std::abs(chord_), std::abs(cut.mean)) * std::expm1(in_logarithm) + gauss_error;
        cut.noise *= std::abs(cut.mean);
    }

    nearest_nodes nodes_;
    bool is_logarithmic_;
    bool is_short_;
    std::size_t taken_ = 2;
    unit_rule::values weight_;
    double rise_;
    double chord_ = 0;
    std::array<double, most_nodes> position_{};
    /// Entry j is the divided difference of the nodes from j to the latest.
    std::array<double, most_nodes> differences_{};
    std::array<double, most_nodes> coefficient_{};
};

neighbourhood::variables in_logarithms(const neighbourhood::variables& plain)
{
    neighbourhood::variables result{plain.steps, plain.values, plain.values};
    for (double& value : result.values)
        value = std::log(std::abs(value));
    return result;
}

} // namespace

neighbourhood::neighbourhood(const double* steps, const double* y, std::size_t size, double origin)
{
    choices_.push_back({{steps, steps + size - 1}, {y, y + size}, {}});
    choices_.push_back(in_logarithms(choices_[0]));
    if (origin < 0)
        return;
    // y dx = x y d(log x).
    variables stretched = choices_[0];
    double x = origin;
    for (std::size_t i = 0; i < size; ++i)
    {
        stretched.values[i] = x > 0 ? x * y[i] : infinity;
        if (i + 1 < size)
        {
            stretched.steps[i] = std::log1p(steps[i] / x);
            x += steps[i];
        }
    }
    // Over a shorter range, log x is too like x to be worth trying.
    if (x < 2 * origin)
        return;
    choices_.push_back(in_logarithms(stretched));
    choices_.push_back(std::move(stretched));
}

bounded_area neighbourhood::correction(std::size_t i, double enough) const
{
    const variables& plain = choices_[0];
    const std::size_t last = plain.steps.size();
    const double trapezoid = (plain.values[i] + plain.values[i + 1]) / 2 * plain.steps[i];
    bounded_area best{0, infinity};
    double least_doubt = infinity;
    for (const variables& in : choices_)
    {
        const bool changes_sign =
            !in.signed_values.empty() && (in.signed_values[i] < 0) != (in.signed_values[i + 1] < 0);
        if (best.error <= enough || changes_sign || !std::isfinite(in.values[i] + in.values[i + 1]))
            continue;
        const double step = in.steps[i];
        const verdict found = series(in, i).sum(enough / step / usual_error_per_doubt);
        // Noise would otherwise choose the variables.
        constexpr double clearly = 2;
        if (!(clearly * found.doubt * step < least_doubt) || !std::isfinite(found.mean))
            continue;
        least_doubt = found.doubt * step;
        // The series is one-sided at an end, and creeps if the function is singular there.
        const double later_terms = (i == 0 || i + 1 == last) && found.creep > 0
                                       ? std::max(9.0, square(double(found.nodes)))
                                       : 9;
        constexpr double deviations = 9;
        best = {found.mean * step - trapezoid,
                std::max({later_terms * found.doubt, deviations * found.noise, 4 * found.creep}) *
                    step};
    }
    const double travel = travel_near(plain.values, i) * plain.steps[i];
    return {best.area, std::min(best.error, travel + std::abs(best.area) +
                                                (least_doubt < infinity ? 2 * least_doubt : 0))};
}

} // namespace sard::detail::fit
