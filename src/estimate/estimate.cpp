// `estimate`: the trapezoid sum in the caller's precision, and a correction for each stretch.

#include "../record/rounded_digits.hpp"
#include "../record/scaled_curve.hpp"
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
    double shortest = infinity;
    double longest = 0;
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
        for (std::size_t i = 0; i < (is_even ? 1 : count); ++i)
        {
            const auto step = static_cast<double>(steps[i]);
            sums.length += step * double(is_even ? count : 1);
            sums.shortest = std::min(sums.shortest, step);
            sums.longest = std::max(sums.longest, step);
        }
    }
    sums.area = total.value();
    return sums;
}

/// The share of the integral of |y| that a few samples leave open, however well they agree.
double doubt_of_few(std::size_t size)
{
    return size < least_even_size ? std::ldexp(1.0, -3 * (int(size) - 2)) : 0;
}

bounded_area correct_from_origin(const record& stretch, double origin, double enough)
{
    const bounded_area geometric = correct_geometric(stretch, origin, enough);
    if (geometric.error <= enough)
        return geometric;
    const bounded_area by_series = correct_uneven(stretch, origin, enough);
    if (geometric.error < by_series.error)
        return geometric;
    // The series can be sure of itself on a coarse grid, and yet be off.
    const double distance = std::abs(geometric.area - by_series.area);
    return geometric.error < 16 * by_series.error && distance > by_series.error / 4
               ? bounded_area{geometric.area, std::min(geometric.error, distance + by_series.error)}
               : by_series;
}

template <class Real>
class estimator
{
    using Work = local_work<Real>;

public:
    estimator(const curve<Real>& c, double tolerance) : curve_(c), scaled_(c), tolerance_(tolerance)
    {}

    curve_integral<Real> run()
    {
        if (scaled_.spans_nothing())
            return {0, 0};
        if (curve_.nodes)
            for_each_stretch(*curve_.nodes, [this](std::size_t first, std::size_t last) {
                add_stretch(first, last);
            });
        else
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
            const bounded_area found = correct(stretch, sums);
            total_.add(found.area);
            const double mean_step = sums.length / double(stretch.intervals());
            constexpr double roundings = 4;
            error_ += found.error + hidden_by_rounding(stretch) * mean_step +
                      (roundings * stretch.epsilon + doubt_of_few(stretch.size)) * sums.norm;
        }
        passed_ += sums.length;
    }

    bounded_area correct(const record& stretch, const plain_sums<Work>& sums) const
    {
        constexpr double near_rounding = 128;
        const double enough = std::max(near_rounding * std::numeric_limits<double>::epsilon(),
                                       std::max(stretch.epsilon, tolerance_ / 4)) *
                              sums.norm;
        // Steps that differ by the rounding of their nodes count as equal.
        const bool is_even = sums.longest - sums.shortest <=
                             8 * std::numeric_limits<double>::epsilon() * (passed_ + sums.length);
        if (is_even && stretch.size >= least_even_size)
        {
            const double step = sums.length / double(stretch.intervals());
            const double of_use = tolerance_ > 0 ? tolerance_ * sums.norm : infinity;
            const bounded_area found = correct_even(stretch, enough / step, of_use / step);
            return {found.area * step, found.error * step};
        }
        if (curve_.nodes == nullptr)
            return correct_uneven(stretch, -1, enough);
        // Distances from x = 0 are summed from the nearer end, where they are small.
        const auto along = [&](Real x) {
            return static_cast<double>(x * scaled_.direction() / scaled_.x_unit());
        };
        const double start = along(curve_.nodes->start);
        const double finish = along(curve_.nodes->finish);
        if (finish <= 0 && stretch.offset + stretch.size == curve_.size)
            return correct_from_origin(stretch.mirrored(), std::abs(finish), enough);
        return correct_from_origin(stretch, start + passed_, enough);
    }

    const curve<Real>& curve_;
    scaled_curve<Real> scaled_;
    double tolerance_;
    compensated_total<Work> total_;
    double error_ = 0;
    /// The length of the stretches so far.
    double passed_ = 0;
};

} // namespace

} // namespace sard::detail::fit

namespace sard::detail {

template <class Real>
curve_integral<Real> estimate_integral(const curve<Real>& c, double tolerance)
{
    return fit::estimator<Real>(c, tolerance).run();
}

template curve_integral<float> estimate_integral(const curve<float>&, double);
template curve_integral<double> estimate_integral(const curve<double>&, double);
template curve_integral<long double> estimate_integral(const curve<long double>&, double);

} // namespace sard::detail
