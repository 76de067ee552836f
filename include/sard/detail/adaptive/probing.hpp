// Tells a function from the smoother one that has the same samples, by points off the grid.

#ifndef SARD_DETAIL_ADAPTIVE_PROBING_HPP
#define SARD_DETAIL_ADAPTIVE_PROBING_HPP

#include <sard/detail/adaptive/panel.hpp>
#include <sard/detail/core/scalar.hpp>

#include <array>

namespace sard::detail {

/// Fractional parts of square roots, which are far from every short dyadic fraction.
inline constexpr std::array<double, 4> probe_fractions{0.4142135623730951, 0.6055512754639893,
                                                       0.2360679774997897, 0.8729833462074170};

/// The share of a step from an end, nearer than which a value that is not finite means nothing.
/// Much closer, a formula such as x^2 / (1 - cos x) has cancelled to 1/0.
inline constexpr double closest_look = 0.0004142135623730951;

/// A fast wave makes a prediction converge slowly. A rule that has converged on such a wave is
/// right, but a fit would follow its aliases just as well.
inline constexpr int margin_for_rule = 12;
inline constexpr int margin_for_fit = 3;

/// Gives a whole grid its four probes, and a part one unless it has inherited one.
template <class Value, class Real>
void add_grid_probes(panel<Value, Real>& p, integrand<Value, Real>& g)
{
    const auto is_general = [](const auto& each) { return each.is_general(); };
    if (std::any_of(p.probes.begin(), p.probes.end(), is_general) || !p.has_room())
        return;
    // Among so few numbers, a probe may hit the pole that the panels close in on.
    constexpr int few_numbers = 4096;
    const bool is_crowded = few_numbers * p.blur > 1;
    p.probes.reserve(p.probes.size() + (p.is_whole ? probe_fractions.size() : 1));
    for (std::size_t k = 0; k < (p.is_whole ? probe_fractions.size() : 1); ++k)
    {
        const auto fraction = convert<Real>(probe_fractions[k]);
        const Real t = p.from * (1 - fraction) + p.to * fraction;
        // On a long grid or in a short type, rounding may put it on a node.
        const double position = probe_fractions[k] * static_cast<double>(p.intervals());
        if (2 * convert<double>(p.blur) < std::abs(position - std::round(position)))
            p.add_probe(g, t, unbounded<Real>(), is_crowded);
    }
}

/// How far `actual` is from what the `count` samples predict at `position`, in steps from the
/// first. It is 0 if that is within `margin` times the last terms of the prediction, which is
/// Newton's series from the nearest sample outwards, cut after its smallest pair of terms.
template <class Value, class Real>
Real miss_of_prediction(const Value* y, std::size_t count, const Real& position,
                        const Value& actual, int margin, const Real& negligible)
{
    // A fit follows a wave of under three samples a period, and so follows its aliases too. It
    // takes this many samples to tell them apart.
    constexpr std::size_t width = 24;
    auto left = (std::min)(std::size_t((std::max)(0.0, convert<double>(position))), count - 1);
    std::size_t right = left;
    std::size_t newest = left;
    Value predicted = y[left];
    // The outward differences at the leftmost and at the rightmost sample so far.
    std::array<std::array<Value, width>, 2> edges;
    edges[0][0] = edges[1][0] = predicted;
    Real binomial = 1;
    Real previous = 0;
    Real doubt = unbounded<Real>();
    Real miss = 0;
    for (std::size_t k = 1; k < (std::min)(width, count); ++k)
    {
        binomial *= (position - convert<Real>(newest)) / convert<Real>(k);
        const bool goes_right = right + 1 < count && (left == 0 || k % 2 == 1);
        newest = goes_right ? ++right : --left;
        Value difference = y[newest];
        for (std::size_t j = 0; j < k; ++j)
            difference -= std::exchange(edges[goes_right ? 1 : 0][j], difference);
        edges[goes_right ? 1 : 0][k] = difference;
        edges[goes_right ? 0 : 1][k] = k % 2 == 1 ? Value(-difference) : difference;
        const Value term = edges[1][k] * binomial;
        predicted += term;
        const Real size = detail::rough_size(term);
        const Real pair = size + std::exchange(previous, size);
        const Real off = detail::rough_size(Value(actual - predicted));
        if (off <= negligible)
            return 0;
        if (k > 2 && pair <= doubt)
        {
            doubt = pair;
            miss = off;
        }
    }
    return miss / Real(margin) > doubt ? miss : Real(0);
}

/// Whether a sample towers over those two steps away, however small it is. It is then the foot of a
/// peak, whose height no difference can tell. Among zeros it is as likely to be rounding.
template <class Value>
bool shows_foot_of_peak(const Value* y, std::size_t count)
{
    for (std::size_t i = 2; i + 2 < count; ++i)
    {
        const auto size = [&](std::size_t k) { return detail::rough_size(y[k]); };
        if (size(i) > towering * size(i - 2) && size(i) > towering * size(i + 2) &&
            (size(i - 1) > 0 || size(i + 1) > 0))
            return true;
    }
    return false;
}

/// Takes the steepest named mode at each end of the range out of a panel's samples and probes, so
/// that a polynomial can predict the rest. A probe within its layer then tests the rate.
template <class Value, class Real>
panel<Value, Real> without_layers(panel<Value, Real> p)
{
    using std::exp;
    using std::pow;
    constexpr std::size_t order = 12;
    for (const side end : {side::start, side::end})
    {
        const Real rate = p.steepness_at(end);
        if (rate == 0)
            continue;
        const auto at = [&](std::size_t i) -> Value& {
            return p.y[end == side::start ? i : p.intervals() - i];
        };
        std::array<Value, order + 1> differences;
        for (std::size_t i = 0; i <= order; ++i)
            differences[i] = at(i);
        for (std::size_t k = order; k > 0; --k)
            for (std::size_t i = 0; i < k; ++i)
                differences[i] -= differences[i + 1];
        const auto mode = [&](const Real& steps) {
            return scalar_traits<Real>::exponential(Real(-rate * steps));
        };
        const Value height = differences[0] / Real(pow(Real(1 - mode(Real(1))), int(order)));
        for (std::size_t i = 0; i <= p.intervals(); ++i)
            at(i) -= height * mode(convert<Real>(i));
        for (probe<Value, Real>& each : p.probes)
            each.y -= height *
                      mode(Real((end == side::start ? each.t - p.from : p.to - each.t) / p.width));
    }
    return p;
}

/// What the probes of a panel show, unless rounding explains it or its area is `negligible`. Only
/// an end of the panel may lack its sample.
template <class Real>
struct surprise
{
    template <class Value>
    surprise(const panel<Value, Real>& p, const integrand<Value, Real>& g, int margin,
             const Real& negligible, const aim<Real>& wanted)
    {
        if (detail::shows_foot_of_peak(p.y.data(), p.y.size()) && !p.is_within(wanted.absolute))
            error = unbounded<Real>();
        else if (margin == margin_for_rule &&
                 (p.steepness_at(side::start) > 0 || p.steepness_at(side::end) > 0))
            compare(detail::without_layers(p), p, g, margin, negligible);
        else
            compare(p, p, g, margin, negligible);
    }

    Real error = 0;
    /// The probes of the grid that were not predicted.
    std::size_t witnesses = 0;

private:
    /// The rounding is that of the `given` samples.
    template <class Value>
    void compare(const panel<Value, Real>& p, const panel<Value, Real>& given,
                 const integrand<Value, Real>& g, int margin, const Real& negligible)
    {
        // A prediction adds up many samples, each with its own rounding.
        constexpr int roundings = 16;
        // One point may happen to be near a crossing of the function and its alias.
        constexpr int caution = 2;
        const std::size_t first = detail::is_finite_value(p.y.front()) ? 0 : 1;
        const std::size_t count =
            p.y.size() - first - (detail::is_finite_value(p.y.back()) ? 0 : 1);
        const Value* const y = &p.y[first];
        const Real width = p.width;
        const Real steps = convert<Real>(p.intervals());
        for (const probe<Value, Real>& each : p.probes)
        {
            const Real length =
                caution * p.step * (each.span / steps < width ? Real(each.span / width) : steps);
            // A fit finds its own rates.
            if (!(length > 0) || !detail::is_finite_value(each.y) ||
                (each.is_in_layer && margin == margin_for_fit))
                continue;
            const Real position = (each.t / 2 - p.from / 2) / width * 2 - convert<Real>(first);
            const Real miss = detail::miss_of_prediction(y, count, position, each.y, margin,
                                                         Real(negligible / length));
            if (!(miss > 0) ||
                miss <=
                    roundings *
                        sample_noise<Real>(&given.y[first], count - 1, g.rounding, p.blur).level())
                continue;
            // A function that has all but underflowed must still count.
            error = (std::max)({error, Real(miss * length), boost::math::tools::min_value<Real>()});
            witnesses += each.is_general() ? 1U : 0U;
        }
    }
};

} // namespace sard::detail

#endif
