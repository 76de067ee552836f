// `estimate`: the trapezoid sum in the caller's precision, and a correction for each stretch.

#include "../record/scaled_curve.hpp"
#include "../record/unseen_errors.hpp"
#include "corrections.hpp"

namespace sard::detail::fit {

namespace {

/// What the trapezoid rule finds on one stretch.
template <class Work>
struct plain_sums
{
    Work area = 0;
    /// Of |y|.
    double norm = 0;
    double length = 0;
    double squared_steps = 0;
};

template <class Real, class Work = local_work<Real>>
plain_sums<Work> sum_plainly(const scaled_curve<Real>& scaled, const record& stretch, bool is_even)
{
    plain_sums<Work> sums;
    compensated_total<Work> total;
    const std::size_t block = std::min<std::size_t>(1024, stretch.intervals());
    std::vector<Work> room(2 * block + 1);
    Work* const steps = room.data();
    Work* const y = steps + block;
    for (std::size_t first = 0; first < stretch.intervals(); first += block)
    {
        const std::size_t count = std::min(block, stretch.intervals() - first);
        scaled.scale_samples(stretch.offset + first, count + 1, y);
        scaled.scale_steps(stretch.offset + first, is_even ? 1 : count, steps);
        const auto sum = [](const Work* weights, const Work* from, std::size_t terms) {
            return terms == 0 ? 0
                              : weighted_run<Work, Work>{1, weights, from, terms}.unscaled_sum();
        };
        const auto weighted_sum = [&] {
            return is_even ? steps[0] * ((y[0] + y[count]) / 2 + sum(nullptr, y + 1, count - 1))
                           : (sum(steps, y, count) + sum(steps, y + 1, count)) / 2;
        };
        total.add(weighted_sum());
        std::transform(y, y + count + 1, y, [](Work each) { return std::abs(each); });
        sums.norm += static_cast<double>(weighted_sum());
        sums.length += double(is_even ? steps[0] * Work(count) : sum(nullptr, steps, count));
        sums.squared_steps +=
            double(is_even ? steps[0] * steps[0] * Work(count) : sum(steps, steps, count));
    }
    sums.area = total.value();
    return sums;
}

/// The share of the integral of |y| that a few samples leave open, however well they agree: all of
/// it for two, and an eighth as much with each further one.
double open_share(std::size_t size)
{
    return size < least_run ? std::ldexp(1.0, -3 * (int(size) - 2)) : 0;
}

template <class Real>
class estimator
{
    using Work = local_work<Real>;

public:
    estimator(const curve<Real>& c, double enough) : curve_(c), scaled_(c), enough_(enough) {}

    curve_integral<Real> run()
    {
        if (scaled_.spans_nothing() && scaled_.is_finite())
            return {0, 0};
        if (curve_.nodes)
            for_each_stretch(*curve_.nodes, [this](std::size_t first, std::size_t last) {
                add_stretch(first, last);
            });
        else if (!scaled_.spans_nothing())
            add_stretch(0, curve_.size - 1);
        const Real value = scaled_.unscaled(total_.value() * scaled_.direction());
        // A sample between two equal nodes has no weight, but 0 times it is not 0 either.
        if (!scaled_.is_finite() || !std::isfinite(value))
            return {std::isfinite(value) ? std::numeric_limits<Real>::quiet_NaN() : value,
                    std::numeric_limits<Real>::infinity()};
        const Real least = error_ > 0 ? std::numeric_limits<Real>::denorm_min() : 0;
        return {value, std::max(least, scaled_.unscaled(error_))};
    }

private:
    void add_stretch(std::size_t first, std::size_t last)
    {
        const record stretch = scaled_.whole().part(first, last - first + 1);
        const plain_sums<Work> sums = sum_plainly(scaled_, stretch, curve_.nodes == nullptr);
        total_.add(sums.area);
        if (scaled_.is_finite())
        {
            // The misses of a prediction from many samples do not get below this.
            constexpr double near_rounding = 128 * std::numeric_limits<double>::epsilon();
            // A sample is rounded once when it is computed, and again when it is scaled and summed.
            constexpr double roundings = 4;
            const double enough = std::max({near_rounding, stretch.epsilon, enough_}) * sums.norm;
            const auto [correction, error] = correct(stretch, sums.length, enough);
            total_.add(correction);
            error_ += error <= enough
                          ? error
                          : with_slow_noise(stretch, error, std::sqrt(sums.squared_steps));
            error_ +=
                hidden_by_plateaus(stretch) +
                (roundings * stretch.epsilon + open_share(evidence_for(first, last))) * sums.norm;
        }
        passed_ += sums.length;
    }

    /// A row that was given twice is no jump, and leaves no fewer samples of the curve.
    std::size_t evidence_for(std::size_t first, std::size_t last) const
    {
        const auto repeats_value = [&](std::size_t i) {
            return i < curve_.size - 1 &&
                   curve_.y[i * curve_.stride] == curve_.y[(i + 1) * curve_.stride];
        };
        return repeats_value(first - 1) || repeats_value(last)
                   ? curve_.size - curve_.nodes->repeats.size()
                   : last - first + 1;
    }

    bounded_area correct(const record& stretch, double length, double enough) const
    {
        if (curve_.nodes == nullptr && stretch.size >= least_run)
            return correct_equal(stretch, length / double(stretch.intervals()), enough);
        if (curve_.nodes == nullptr)
            return correct_uneven(stretch, std::nullopt, enough);
        // Distances from x = 0 are summed from the nearer end, where they are small.
        const auto along = [&](Real x) {
            return static_cast<double>(x * scaled_.direction() / scaled_.x_unit());
        };
        const double start = along(curve_.nodes->start);
        const double finish = along(curve_.nodes->finish);
        if (finish <= 0 && stretch.offset + stretch.size == curve_.size)
            return correct_uneven(stretch.mirrored(), std::abs(finish), enough);
        return correct_uneven(stretch, start >= 0 ? moved(start, passed_) : std::nullopt, enough);
    }

    const curve<Real>& curve_;
    scaled_curve<Real> scaled_;
    double enough_;
    compensated_total<Work> total_;
    double error_ = 0;
    /// The length of the stretches so far.
    double passed_ = 0;
};

} // namespace

} // namespace sard::detail::fit

namespace sard::detail {

template <class Real>
curve_integral<Real> estimate_integral(const curve<Real>& c, double enough)
{
    return fit::estimator<Real>(c, enough).run();
}

template curve_integral<float> estimate_integral(const curve<float>&, double);
template curve_integral<double> estimate_integral(const curve<double>&, double);
template curve_integral<long double> estimate_integral(const curve<long double>&, double);

} // namespace sard::detail
