// The arguments and results of `adaptive`: their types, their checks and their scale.

#ifndef SARD_DETAIL_ADAPTIVE_TO_TOLERANCE_HPP
#define SARD_DETAIL_ADAPTIVE_TO_TOLERANCE_HPP

#include <sard/detail/adaptive/refinement.hpp>

#include <boost/integer/static_log2.hpp>

namespace sard::detail {

/// Whether both bounds have one floating-point type, which is not that of an expression.
template <class A, class B>
inline constexpr bool are_bounds =
    std::is_same_v<A, B>&& std::is_same_v<A, evaluated_t<A>>&& holds_results<A>;

template <class Real>
using if_bounds = std::enable_if_t<are_bounds<Real, Real>, int>;

template <class A, class B>
using unless_bounds = std::enable_if_t<!are_bounds<A, B>, int>;

/// What the integrand returns, unless that is an integer or an expression.
template <class F, class Real, class Raw = evaluated_t<std::invoke_result_t<F&, Real>>>
using adaptive_result = std::conditional_t<holds_results<Raw>, Raw, Real>;

/// The type to sum in: that of the bounds, or the integrand's if it is wider. A user who has only
/// built-in bounds has only their solvers, so `long double` stands in for anything wider still.
template <class Result, class Real, class Wider = wider_real<Real, real_of<Result>>>
using adaptive_real =
    std::conditional_t<!std::is_floating_point_v<Real>, Real,
                       std::conditional_t<std::is_floating_point_v<Wider>, Wider, long double>>;

/// The last level with fewer than `max_intervals`: 52, or 30 on a 32-bit system.
inline constexpr int finest_level = boost::static_log2<max_intervals - 1>::value;

/// The first level whose step is at most `width`.
template <class Real>
std::size_t level_for_width(const Real& a, const Real& b, const Real& width)
{
    constexpr auto finest = std::size_t(std::min({40, bits<Real>() - 1, finest_level}));
    if (!(width > 0))
        reject("The narrowest width is {}, but must be above 0.", width);
    std::size_t level = least_level;
    while (absolute(step_between(a, b, std::size_t(1) << level)) > width)
        if (++level > finest)
            reject("The narrowest width is {}, which would take over 2^{} samples. Integrate the "
                   "part around the feature by itself.",
                   width, finest);
    return level;
}

/// The outputs are in the bounds' type. If the integral of |f| does not fit it, both are scaled
/// down alike, so that `error > tol * L1` still tells a miss.
template <class Real, class Work>
void report(const Work& change, const Work& norm, const Work& half_length, Real* error, Real* L1)
{
    const auto largest = convert<Work>(boost::math::tools::max_value<Real>());
    const Work whole = norm * half_length * 2;
    const Work scaled =
        whole > largest ? Work(change / norm * largest) : Work(change * half_length * 2);
    // A miss must not round to an error of 0.
    const Work least =
        change > 0 && !(whole > 0) ? convert<Work>(boost::math::tools::min_value<Real>()) : Work(0);
    if (error)
        *error = convert<Real>(change < unbounded<Work>() ? std::clamp(scaled, least, largest)
                                                          : largest);
    if (L1)
        *L1 = convert<Real>(std::min(whole, largest));
}

/// A bound, with infinity as the largest number of its sign.
template <class Real>
Real checked_bound(const Real& bound, const Real& other, const char* message)
{
    if (is_finite(bound))
        return bound;
    if (is_nan(bound) || (!is_finite(other) && !is_nan(other) && (bound < 0) == (other < 0)))
        reject(message, bound);
    return boost::math::tools::max_value<Real>() * (bound < 0 ? -1 : 1);
}

/// The evaluations beyond a first grid of 2^level intervals. Boost takes at most
/// 2^(max_refinements - 1) intervals from a first grid of 2^4, and four probes come on top.
inline std::size_t spare_evaluations(std::size_t level, std::size_t max_refinements)
{
    const std::size_t halvings =
        std::clamp<std::size_t>(max_refinements, least_level + 1, finest_level + 1) - 1 -
        least_level;
    const std::size_t last_level = std::min<std::size_t>(level + halvings, finest_level);
    return (std::size_t(1) << last_level) - (std::size_t(1) << level) + probe_fractions.size();
}

/// `width` is that of the narrowest feature, or null.
template <class Result, class F, class Real>
Result integrate_to_tolerance(F& f, const Real& from, const Real& to, const space<Real>& s,
                              const Real* width, const Real& tol, std::size_t max_refinements,
                              Real* error, Real* L1)
{
    using Work = adaptive_real<Result, Real>;
    using Value = value_over<Result, Work>;
    static_assert(value_traits<Value>::is_number,
                  "adaptive takes real or complex integrands; for vectors use sard::quadrature.");
    const Real a = checked_bound(
        from, to, "The bound a is {}, but must be a number, and not the same infinity as b.");
    const Real b = checked_bound(to, from, "The bound b is {}, but must be a number.");
    check_space_and_order(s, automatic_order);
    const bool is_infinite =
        std::max(absolute(a), absolute(b)) == boost::math::tools::max_value<Real>();
    if (width && is_infinite && a != b)
        reject(
            "The narrowest width is {}, but no grid on an infinite range is that fine. Integrate "
            "the part around the feature by itself.",
            *width);
    const std::size_t level = width ? level_for_width(a, b, *width) : least_level;
    if (a == b)
        return detail::empty_integral<Result>(f, a, error, L1);

    // Fewer would not hold the first grids of the finite part and of two tails.
    constexpr std::size_t least_for_infinity = 7;
    const Work rounding =
        std::max(convert<Work>(epsilon<Real>()), convert<Work>(epsilon<real_of<Result>>()));
    integrand<Value, Work> g{
        [&f](const Work& x) { return to_value<Value>(f(convert<Real>(x))); },
        number_format<Work>::template of<Real>(), rounding,
        spare_evaluations(level, std::max(max_refinements, is_infinite ? least_for_infinity : 0))};
    // An error that is rounding alone will get no smaller.
    const Work attainable =
        tol >= 0 ? std::max(convert<Work>(tol), Work(2 * rounding)) : convert<Work>(tol);
    const space<Work>& rates = s;
    const auto [found, half] =
        detail::refine<Value, Work>(g, rates,
                                    {convert<Work>(std::min(a, b)), convert<Work>(std::max(a, b)),
                                     attainable, std::size_t(1) << level});

    // On a range that is far too long, the mean of the function may all but underflow.
    const Work underflow =
        found.norm > 0 ? Work(boost::math::tools::min_value<Work>() * rounding * 1024) : Work(0);
    if (is_finite(found.norm))
        detail::report(std::max({found.error, Work(2 * rounding * found.norm), underflow}),
                       found.norm, half, error, L1);
    else
        detail::report(unbounded<Work>(), Work(0), half, error, L1);
    // Half the length first, since the whole may overflow.
    return detail::to_value<Result>(Value(found.value * half * Work(a < b ? 2 : -2)));
}

template <class F, class Real, class Rate, class Policy>
auto adapt_under_policy(F& f, const Real& a, const Real& b, const space<Rate>& s, const Real* width,
                        const Real& tol, std::size_t max_refinements, Real* error, Real* L1,
                        const Policy& policy)
{
    using Result = adaptive_result<F, Real>;
    const auto body = [&] {
        return detail::integrate_to_tolerance<Result>(f, a, b, space<Real>(s), width, tol,
                                                      max_refinements, error, L1);
    };
    return detail::under_policy<Real>("sard::adaptive<%1%>", policy, body,
                                      failed_integral<Result, Real>{error, L1});
}

} // namespace sard::detail

#endif
