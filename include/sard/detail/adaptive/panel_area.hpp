// The area of one panel, whatever its samples are.

#ifndef SARD_DETAIL_ADAPTIVE_PANEL_AREA_HPP
#define SARD_DETAIL_ADAPTIVE_PANEL_AREA_HPP

#include <sard/detail/adaptive/singular_end.hpp>

namespace sard::detail {

/// For a grid that is about to be cut. A sample just inside a break point may be that of a pole,
/// and so may one at a bound such as 1e-300, by which the caller avoids a pole at 0. It becomes a
/// probe, and the end a singular one.
template <class Value, class Real>
void set_ends_aside(panel<Value, Real>& p, const number_format<Real>& format, const Real& tolerance)
{
    // The area between 0 and the bound t is t f(t) / (1 + p) under x^p. This allows for p = -0.999.
    constexpr int slowest = 1000;
    for (const side end : {side::start, side::end})
    {
        const bool is_start = end == side::start;
        Value& y = is_start ? p.y.front() : p.y.back();
        const Real t = p.home->edge(is_start ? 0 : 1, format);
        const Real size = detail::magnitude(y);
        const Real next = detail::magnitude(p.y[is_start ? 1 : p.intervals() - 1]);
        const bool avoids_pole = t != 0 && absolute(t) < format.epsilon * p.width && size > next &&
                                 size * absolute(t) * slowest < tolerance * next * p.width;
        if (!p.is_outermost(end) || !detail::is_finite_value(y) ||
            !(p.is_open_at(end) || avoids_pole))
            continue;
        p.probes.push_back({t, p.home->x_at(t, format), y, Real(p.to / 2 - p.from / 2), true});
        y = Value(no_number<Real>());
    }
}

/// For a panel with samples that are not finite, other than at one end. Halving puts each lone
/// point at the end of a panel of its own.
template <class Value, class Real>
area<Value, Real> provisional_area(panel<Value, Real> p, const integrand<Value, Real>& g,
                                   panel_rules<Real>& rules)
{
    for (Value& y : p.y)
        if (!detail::is_finite_value(y))
            y = Value(0);
    area<Value, Real> found = detail::regular_area(p, 0, p.intervals(), g, rules);
    found.error = unbounded<Real>();
    return found;
}

/// `behind` is the area of the other half of a parent with the same singular end, or null.
template <class Value, class Real>
area<Value, Real> panel_area(panel<Value, Real>& p, const area<Value, Real>* behind,
                             integrand<Value, Real>& g, panel_rules<Real>& rules,
                             const aim<Real>& wanted)
{
    using sum = area<Value, Real>;
    const auto is_hole = [](const Value& y) { return !detail::is_finite_value(y); };
    const auto holes = std::count_if(p.y.begin(), p.y.end(), is_hole);
    const side end =
        is_hole(p.y.back()) || !p.is_singular_at(side::start) ? side::end : side::start;
    if (holes > (is_hole(p.at(end)) ? 1 : 0))
        return detail::provisional_area(p, g, rules);

    const auto probed = [&](sum found) {
        const Real negligible = (std::max)(found.error, Real(wanted.tolerance * found.norm));
        found.error = (std::max)(found.error,
                                 surprise<Real>(p, g, margin_for_rule, negligible, wanted).error);
        return found;
    };
    if (!p.is_singular_at(end))
        return probed(detail::regular_area(p, 0, p.intervals(), g, rules));

    singular_end<Value, Real> singular(p, end, g, rules);
    singular.look_for_stretch();
    singular.note_halving(behind);
    sum found = holes > 0 ? singular.filled() : detail::regular_area(p, 0, p.intervals(), g, rules);
    if (found.error <= wanted.goal(found.norm))
        singular.test_prediction();
    found = probed(found);
    const std::optional<Real> slowness =
        singular.slowness(g.rounding * (std::max)(wanted.norm, found.norm));
    if (!slowness || !(found.error < unbounded<Real>() / *slowness))
        return {found.value, unbounded<Real>(), found.norm};
    found.error *= *slowness;
    const Real goal = wanted.goal(found.norm);
    return found.error > goal / 2 ? singular.extrapolated(found, *slowness, goal).value_or(found)
                                  : found;
}

} // namespace sard::detail

#endif
