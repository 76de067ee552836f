// A run of equispaced samples, and what is known of its integral.

#ifndef SARD_DETAIL_ADAPTIVE_PANEL_HPP
#define SARD_DETAIL_ADAPTIVE_PANEL_HPP

#include <sard/detail/adaptive/integrand.hpp>

namespace sard::detail {

/// Boost's `trapezoidal` takes at least 2^4 intervals, and so does a panel.
inline constexpr std::size_t least_level = 4;
inline constexpr std::size_t short_panel = std::size_t(1) << least_level;
inline constexpr std::size_t long_panel = 2 * short_panel;

/// Two points that are this many roundings apart stay distinct when a third is put between them.
inline constexpr int least_separation = 8;

/// The error of what may diverge. It is not infinity, which -ffast-math may turn into anything.
template <class Real>
Real unbounded()
{
    return boost::math::tools::max_value<Real>();
}

/// An integral, its error and the integral of |f|, where the longest finite piece has length 1.
template <class Value, class Real>
struct area
{
    Value value{};
    Real error = 0;
    Real norm = 0;

    area& operator+=(const area& other)
    {
        value += other.value;
        error =
            other.error < unbounded<Real>() - error ? Real(error + other.error) : unbounded<Real>();
        norm += other.norm;
        return *this;
    }
};

/// The tolerances, and the integral of |f| over the whole range as far as it is known.
template <class Real>
struct aim
{
    Real tolerance;
    /// In the unit of `area`. It is 0 until the samples show more than the foot of a peak.
    Real absolute = 0;
    Real norm = 0;

    /// The error that the whole may have, once a part with this norm is known.
    Real goal(const Real& part) const
    {
        const Real relative = tolerance * (std::max)(norm, part);
        return absolute > 0 ? (std::max)(relative, absolute) : relative;
    }
};

/// A bell curve that rises this much in two steps is less than half a step wide.
inline constexpr int towering = 1000000;

enum class side
{
    start,
    end
};

/// What the halvings towards a singular end have shown.
template <class Value, class Real>
struct approach
{
    /// The panel's integral by one fixed rule, and what each halving added to the total by it.
    Value latest{};
    std::vector<Value> gains;
    /// The error of the half that was left behind last, as a share of its norm.
    Real inaccuracy = 0;
    /// The distances from the end at which the function leaves its power law, with the areas there.
    std::optional<std::vector<std::pair<Real, Real>>> bends;
    /// Of the extrapolations so far.
    Real least_error = unbounded<Real>();
};

template <class Value, class Real>
struct panel
{
    /// With no samples yet. `step` is in the unit of `area`.
    panel(const piece<Real>& part, Real start, Real end, std::size_t count, Real share,
          const number_format<Real>& format)
        : home(&part), from(std::move(start)), to(std::move(end)), step(std::move(share)),
          width(step_between(from, to, count)),
          blur((std::max)(part.blur(from, format), part.blur(to, format)))
    {
        blur = blur < width ? Real(blur / width) : Real(1);
        y.reserve(2 * count + 1);
    }

    std::size_t intervals() const { return y.size() - 1; }
    Real node(std::size_t i) const { return uniform_node(from, to, width, intervals(), i); }

    /// Whether there are points between the nodes that rounding keeps apart from them.
    bool has_room() const { return least_separation * blur < 1; }

    const Value& at(side end) const { return end == side::start ? y.front() : y.back(); }

    bool is_outermost(side end) const
    {
        return end == side::start ? from == home->from : to == home->to;
    }

    bool is_open_at(side end) const
    {
        return is_outermost(end) && home->is_open[end == side::start ? 0 : 1];
    }

    /// Whether the sample at that end is not finite, or is a 0 at an end of the range, which may be
    /// the caller's way to avoid that.
    bool is_singular_at(side end) const
    {
        return !detail::is_finite_value(at(end)) ||
               (is_outermost(end) && !is_open_at(end) && at(end) == Value(0));
    }

    /// The named rate times the step at an end of the range, if its mode is too steep for the
    /// samples to show the rate, and otherwise 0.
    Real steepness_at(side end) const
    {
        // From here on, a wrong rate changes the area more than it changes the differences.
        constexpr int steep = 4;
        const Real steepness = home->layers[end == side::start ? 0 : 1] * width;
        return steepness > steep && is_outermost(end) && detail::is_finite_value(at(end))
                   ? steepness
                   : Real(0);
    }

    /// Whether every number that it shows is `level`, or differs from that only by underflow.
    bool shows_only(const Value& level, const number_format<Real>& format) const
    {
        const Real underflow = boost::math::tools::min_value<Real>() / format.epsilon;
        const auto is_level = [&](const Value& each) {
            return !detail::is_finite_value(each) ||
                   detail::rough_size(Value(each - level)) < underflow;
        };
        return std::all_of(y.begin(), y.end(), is_level) &&
               std::all_of(probes.begin(), probes.end(),
                           [&](const auto& each) { return is_level(each.y); });
    }

    /// Whether several samples come near the largest. Two may be the foot of a far larger peak.
    bool shows_its_size() const
    {
        Real largest = 0;
        for (const Value& each : y)
            if (detail::is_finite_value(each))
                largest = (std::max)(largest, detail::rough_size(each));
        return std::count_if(y.begin(), y.end(), [&](const Value& each) {
                   return detail::rough_size(each) > largest / towering;
               }) > 2;
    }

    /// Whether all its area is within an absolute tolerance, as that of rounding noise is. Its
    /// zeros and its lone spikes then mean nothing.
    bool is_within(const Real& tolerance) const
    {
        if (!(tolerance > 0))
            return false;
        Real total = 0;
        for (const Value& each : y)
            total += detail::rough_size(each) * step;
        return total <= tolerance && shows_its_size();
    }

    void halve_step(const integrand<Value, Real>& g)
    {
        const std::size_t n = 2 * intervals();
        y.resize(n + 1);
        for (std::size_t i = n; i > 0; i -= 2)
            y[i] = y[i / 2];
        step /= 2;
        width /= 2;
        blur *= 2;
        for (std::size_t i = 1; i < n; i += 2)
            y[i] = home->sample(g, node(i), probes);
    }

    /// The `count` intervals from node `first`, with the probes on them.
    panel part(std::size_t first, std::size_t count, const number_format<Real>& format) const
    {
        const Value* const start = y.data() + first;
        panel cut(*home, node(first), node(first + count), count, step, format);
        cut.y.assign(start, start + count + 1);
        for (const probe<Value, Real>& each : probes)
            if (cut.from <= each.t && each.t <= cut.to)
                cut.probes.push_back(each);
        return cut;
    }

    /// Samples at t if the budget allows, and returns that probe.
    probe<Value, Real>* add_probe(integrand<Value, Real>& g, const Real& t, const Real& span,
                                  bool may_fail = false)
    {
        if (!g.afford(1))
            return nullptr;
        probes.push_back(
            {t, home->x_at(t, g.argument), home->sample(g, t, probes, may_fail), span, may_fail});
        return &probes.back();
    }

    const piece<Real>* home;
    Real from;
    Real to;
    Real step;
    /// The step in t, and the share of it by which rounding may move a node.
    Real width;
    Real blur;
    std::vector<Value> y;
    std::vector<probe<Value, Real>> probes;
    /// Whether it has never been cut.
    bool is_whole = false;
    /// Whether halving it would do no good.
    bool is_spent = false;
    approach<Value, Real> history;
    area<Value, Real> found;
};

/// How much of each sample in a run may be rounding: of its value, or of its argument.
template <class Real>
class sample_noise
{
public:
    template <class Value>
    sample_noise(const Value* y, std::size_t intervals, const Real& rounding, Real blur)
        : blur_(std::move(blur))
    {
        Real largest = detail::rough_size(y[0]);
        const Real share = 1 / convert<Real>(intervals);
        for (std::size_t i = 1; i <= intervals; ++i)
        {
            largest = (std::max)(largest, detail::rough_size(y[i]));
            mean_rise_ += detail::rough_size(Value(y[i] * share - y[i - 1] * share));
        }
        of_values_ = rounding * largest;
        largest_ = largest;
    }

    Real level() const { return of_values_ + blur_ * mean_rise_; }

    /// The part of that which no jump or pole could pass for, in a difference that sees the share
    /// `faintest` of a jump.
    Real beyond_doubt(const Real& faintest) const
    {
        // In `float`, a pole at a rounded end passed for rounding.
        constexpr int caution = 1024;
        return of_values_ + (std::min)(blur_, Real(faintest / caution)) * mean_rise_;
    }

    /// No formula has a jump of under a trillionth of its value, other than by rounding.
    bool could_be_jump(const Real& height) const
    {
        constexpr double least_jump = 1e-12;
        return height > largest_ * Real(least_jump);
    }

private:
    Real blur_;
    Real largest_;
    Real of_values_;
    Real mean_rise_ = 0;
};

} // namespace sard::detail

#endif
