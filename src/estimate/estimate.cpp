// `estimate`: the trapezoid sum in the caller's precision, and a correction for each stretch.

#include "../record/scaled_curve.hpp"
#include "../record/unseen_errors.hpp"
#include "corrections.hpp"
#include "intervals.hpp"
#include "parts.hpp"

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

template <class Real>
class estimator
{
    using Work = local_work<Real>;

public:
    estimator(const curve<Real>& c, double enough, const grid_point<Real>& from,
              const grid_point<Real>& to)
        : curve_(c), scaled_(c), enough_(enough), from_(from), to_(to)
    {}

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
    /// A stretch in the direction in which its x is known best.
    struct oriented
    {
        record samples;
        std::optional<double> origin;
    };

    void add_stretch(std::size_t first, std::size_t last)
    {
        const record stretch = scaled_.whole().part(first, last - first + 1);
        const plain_sums<Work> sums = sum_plainly(scaled_, stretch, curve_.nodes == nullptr);
        const oriented view = orient(stretch);
        passed_ += sums.length;
        if (!scaled_.is_finite())
            return total_.add(sums.area);
        const record_point from = point_in(stretch, from_);
        const record_point to = point_in(stretch, to_);
        if (double(to.interval - from.interval) + (to.share - from.share) == 0)
            return;

        // A sample is rounded once when it is computed, and again when it is scaled and summed.
        constexpr double roundings = 4;
        const double share_of_size =
            roundings * stretch.epsilon + open_share(evidence_for(first, last));
        const auto [correction, error] = correct(view, sums);
        if (from.interval == 0 && from.share == 0 && to.interval == stretch.intervals())
        {
            total_.add(sums.area);
            total_.add(correction);
            error_ += error + hidden_by_plateaus(stretch) + share_of_size * sums.norm;
            return;
        }
        const auto mirrored = [&](const record_point& p) -> record_point {
            return {stretch.intervals() - p.interval - (p.share > 0 ? 1 : 0),
                    p.share > 0 ? 1 - p.share : 0};
        };
        const bool is_mirrored = view.samples.is_mirrored;
        const part_area part = area_between(
            view.samples, view.origin, {static_cast<double>(sums.area + correction), error},
            is_mirrored ? mirrored(to) : from, is_mirrored ? mirrored(from) : to);
        total_.add(part.area);
        error_ += part.error + share_of_size * part.size +
                  hidden_by_plateaus(
                      stretch, {from.interval, to.interval + (to.share > 0 ? 1 : 0), part.length});
    }

    /// The nearest point of the stretch.
    record_point point_in(const record& stretch, const grid_point<Real>& p) const
    {
        if (p.node >= stretch.offset + stretch.intervals())
            return {stretch.intervals(), 0};
        if (p.node < stretch.offset || p.beyond <= 0)
            return {difference_or_zero(p.node, stretch.offset), 0};
        Work step = 0;
        scaled_.scale_steps(p.node, 1, &step);
        return {p.node - stretch.offset,
                std::min(1.0, static_cast<double>(p.beyond / scaled_.x_unit() / step))};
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

    oriented orient(const record& stretch) const
    {
        if (curve_.nodes == nullptr)
            return {stretch, std::nullopt};
        // Distances from x = 0 are summed from the nearer end, where they are small.
        const auto along = [&](Real x) {
            return static_cast<double>(x * scaled_.direction() / scaled_.x_unit());
        };
        const double start = along(curve_.nodes->start);
        const double finish = along(curve_.nodes->finish);
        if (finish <= 0 && stretch.offset + stretch.size == curve_.size)
            return {stretch.mirrored(), std::abs(finish)};
        return {stretch, start >= 0 ? moved(start, passed_) : std::nullopt};
    }

    bounded_area correct(const oriented& view, const plain_sums<Work>& sums) const
    {
        const record& r = view.samples;
        const double enough = std::max({near_rounding, r.epsilon, enough_}) * sums.norm;
        bounded_area found = curve_.nodes == nullptr && r.size >= least_run
                                 ? correct_equal(r, sums.length / double(r.intervals()), enough)
                                 : correct_uneven(r, view.origin, enough);
        if (found.error > enough)
            found.error = with_slow_noise(r, found.error, std::sqrt(sums.squared_steps));
        return found;
    }

    const curve<Real>& curve_;
    scaled_curve<Real> scaled_;
    double enough_;
    grid_point<Real> from_;
    grid_point<Real> to_;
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
    return fit::estimator<Real>(c, enough, {0, 0}, {c.size - 1, 0}).run();
}

template <class Real>
curve_integral<Real> estimate_within(const curve<Real>& c, const grid_point<Real>& from,
                                     const grid_point<Real>& to)
{
    return fit::estimator<Real>(c, 0, from, to).run();
}

template curve_integral<float> estimate_integral(const curve<float>&, double);
template curve_integral<double> estimate_integral(const curve<double>&, double);
template curve_integral<long double> estimate_integral(const curve<long double>&, double);
template curve_integral<float> estimate_within(const curve<float>&, const grid_point<float>&,
                                               const grid_point<float>&);
template curve_integral<double> estimate_within(const curve<double>&, const grid_point<double>&,
                                                const grid_point<double>&);
template curve_integral<long double> estimate_within(const curve<long double>&,
                                                     const grid_point<long double>&,
                                                     const grid_point<long double>&);

} // namespace sard::detail
