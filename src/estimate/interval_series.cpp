// Newton's series on one interval, which takes in the nodes by their distance from it.
//
// Coefficient k, times a product of distances, is the amount by which the polynomial through the
// other k nodes misses one of the interval's own. The series is cut where those misses are least.

#include "chart.hpp"

namespace sard::detail::fit {

namespace {

class newton_terms
{
public:
    explicit newton_terms(const chart& c) : chart_(c), differences_{c.rise(), c.value[right_]} {}

    std::size_t degree() const { return right_ - left_; }

    /// Takes in one more node, and returns what the new term says of the error of the mean.
    double add_node()
    {
        // The nearer miss measures noise, and is weighed as that of the safe rule is.
        constexpr double per_nearer_miss = 2;
        // At an end the outer node is extrapolated. With less of that miss, a square root in a wide
        // first interval was not covered.
        constexpr double per_further_miss = 0.5;
        // In a gap both nodes are predicted from close by, and only the term itself shows the risk.
        constexpr double per_term = 4;

        const std::size_t j = is_left_next() ? --left_ : ++right_;
        const std::size_t k = degree();
        const double position = position_[k] = chart_.position[j];
        differences_[k] = chart_.value[j];
        for (std::size_t m = k; m-- > 0;)
            differences_[m] = (differences_[m + 1] - differences_[m]) / (position - position_[m]);
        coefficient_[k] = differences_[0];

        const double gain = noise_gain_with(k);
        const auto [nearer, further] =
            std::minmax({std::abs(products_[0]), std::abs(products_[1])});
        const double factor =
            std::max(per_nearer_miss * nearer + per_further_miss * further, per_term * at_middle_);
        at_middle_ *= std::abs(position - 0.5);
        as_noise_[k] = std::abs(coefficient_[k]) / gain;
        error_per_noise_[k] = factor * gain;
        return factor * std::abs(coefficient_[k]);
    }

    /// What term `cut` would usually say, if the terms after it were noise.
    double error_of_noise(std::size_t cut) const
    {
        double squares = 0;
        for (std::size_t k = cut + 1; k <= degree(); ++k)
            squares += square(as_noise_[k]) / double(degree() - cut);
        return error_per_noise_[cut] * std::sqrt(squares);
    }

    double bend(std::size_t cut, double s) const
    {
        double sum = 0;
        for (std::size_t k = cut; k >= 2; --k)
            sum = sum * (s - position_[k]) + coefficient_[k];
        return sum;
    }

private:
    /// The root of the summed squares of the weights that coefficient k gives the values.
    double noise_gain_with(std::size_t k)
    {
        double squares = 0;
        products_[k] = 1;
        for (std::size_t m = 0; m < k; ++m)
        {
            products_[m] *= position_[k] - position_[m];
            products_[k] *= position_[k] - position_[m];
            squares += 1 / square(products_[m]);
        }
        return std::sqrt(squares + 1 / square(products_[k]));
    }

    /// The values decide between equal distances, so that a mirrored record has the same area.
    bool is_left_next() const
    {
        // Distances differ by less than this through the rounding of the nodes alone.
        constexpr double tie = 1e-6;
        if (left_ == chart_.first || right_ == chart_.last)
            return left_ > chart_.first;
        const double to_left = -chart_.position[left_ - 1];
        const double to_right = chart_.position[right_ + 1] - 1;
        if (std::abs(to_left - to_right) > tie * to_left)
            return to_left < to_right;
        std::size_t left = left_ - 1;
        std::size_t right = right_ + 1;
        while (left < chart::own && chart_.value[left] == chart_.value[right])
            ++left, --right;
        // Always to take the lower value would bias the area under noise.
        const double middle = (chart_.value[chart::own] + chart_.value[chart::own + 1]) / 2;
        const auto rank = [&](std::size_t j) {
            return std::pair(std::abs(chart_.value[j] - middle), chart_.value[j]);
        };
        return rank(left) < rank(right);
    }

    const chart& chart_;
    std::size_t left_ = chart::own;
    std::size_t right_ = chart::own + 1;
    std::array<double, chart::most_nodes> position_{0, 1};
    /// Entry j is the divided difference of the nodes from j to the latest.
    std::array<double, chart::most_nodes> differences_;
    std::array<double, chart::most_nodes> coefficient_{};
    std::array<double, chart::most_nodes> as_noise_{};
    std::array<double, chart::most_nodes> error_per_noise_{};
    /// For each node, the product of its distances from the others, up to the sign.
    std::array<double, chart::most_nodes> products_{1, 1};
    /// The same for the middle of the interval, without the latest node.
    double at_middle_ = 0.25;
};

} // namespace

std::optional<bounded_area> by_series(const chart& c, double enough, double to_beat)
{
    // Among many terms of noise some are small by chance, so each must gain this factor.
    constexpr double price_of_a_term = 1.25;
    // A series that has gained nothing in this many terms is not worth more time.
    constexpr std::size_t patience = 4;

    const double scale = std::abs(c.scale);
    newton_terms terms(c);
    std::size_t cut = 2;
    double least = infinity;
    double to_undercut = infinity;
    double latest = infinity;
    while (terms.degree() + 1 < c.size() && terms.degree() < cut + patience &&
           least * scale > enough)
    {
        // Two terms judge a cut, since one may vanish by chance.
        const double previous = std::exchange(latest, terms.add_node());
        const double both = std::max(latest, previous);
        if (both < to_undercut)
        {
            cut = terms.degree();
            to_undercut = least = both;
        }
        to_undercut /= price_of_a_term;
    }
    // Two terms of noise can still be small by chance, which across a gap moved the area by many
    // times the noise. So they count as at least half of their usual size.
    least = std::max(least, terms.error_of_noise(cut) / 2);
    const double error = scale * (c.is_logarithmic ? std::expm1(least) : least);
    if (!(error < to_beat))
        return std::nullopt;
    const auto [area, error_of_rule] =
        correction_for(c, [&](double s) { return terms.bend(cut, s); });
    return bounded_area{area, error + error_of_rule};
}

} // namespace sard::detail::fit
