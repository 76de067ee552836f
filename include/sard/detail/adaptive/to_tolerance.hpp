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
    if (error)
        *error = convert<Real>(whole > largest ? Work(change / norm * largest)
                                               : Work(change * half_length * 2));
    if (L1)
        *L1 = convert<Real>(std::min(whole, largest));
}

/// `width` is that of the narrowest feature, or null.
template <class Result, class F, class Real>
Result integrate_to_tolerance(F& f, const Real& a, const Real& b, const space<Real>& s,
                              const Real* width, const Real& tol, std::size_t max_refinements,
                              Real* error, Real* L1)
{
    using Work = adaptive_real<Result, Real>;
    using Value = value_over<Result, Work>;
    static_assert(value_traits<Value>::is_number,
                  "adaptive takes real or complex integrands; for vectors use sard::quadrature.");
    require_finite_bounds(a, b);
    check_space_and_order(s, automatic_order);
    const std::size_t first_level = width ? level_for_width(a, b, *width) : least_level;
    if (a == b)
        return detail::empty_integral<Result>(f, a, error, L1);

    // Boost takes at most 2^(max_refinements - 1) intervals.
    const std::size_t halvings =
        std::clamp<std::size_t>(max_refinements, least_level + 1, finest_level + 1) - 1 -
        least_level;
    const auto rounding = convert<Work>(epsilon<Real>());
    // Two sums that differ by rounding alone will come no closer.
    const auto attainable =
        convert<Work>(tol >= 0 ? std::max(tol, Real(2 * epsilon<Real>())) : tol);
    const stopping_rule<Work> stop{attainable, first_level,
                                   std::min<std::size_t>(first_level + halvings, finest_level),
                                   rounding};
    const auto in_work = [&f](const Work& x) { return to_value<Value>(f(convert<Real>(x))); };
    const auto low = convert<Work>(std::min(a, b));
    const auto high = convert<Work>(std::max(a, b));
    const space<Work>& rates = s;
    const auto mean = detail::refine<Value, Work>(in_work, low, high, rates, stop);

    // Half the length first, since the whole may overflow.
    const Work half = step_between(low, high, 2);
    if (is_finite(mean.norm))
        detail::report(std::max(mean.change, Work(2 * rounding * mean.norm)), mean.norm, half,
                       error, L1);
    else
    {
        // Not infinity, which -ffast-math in the caller's file may turn into anything.
        if (error)
            *error = boost::math::tools::max_value<Real>();
        if (L1)
            *L1 = 0;
    }
    return detail::to_value<Result>(Value(mean.value * half * Work(a < b ? 2 : -2)));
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
