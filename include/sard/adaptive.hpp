// A replacement for boost::math::quadrature::trapezoidal.

#ifndef SARD_ADAPTIVE_HPP
#define SARD_ADAPTIVE_HPP

#include <sard/detail/adaptive/refinement.hpp>

namespace sard {

namespace detail {

/// What the integrand returns, unless that is an integer or an expression.
template <class F, class Real, class Raw = evaluated_t<std::invoke_result_t<F&, Real>>>
using adaptive_result = std::conditional_t<is_integer<Raw>, Real, Raw>;

} // namespace detail

/// Integrates f from a to b in the space `s`, halving the step until the result changes by at most
/// `tol` times the integral of |f|. It takes from 17 to 2^(max_refinements - 1) + 1 samples, and 4
/// off the grid. A missed tolerance is no error: the best value is returned, and `*error` exceeds
/// `tol * *L1`.
template <class F, class Real, class Rate, class Policy = boost::math::policies::policy<>>
detail::adaptive_result<F, Real> adaptive(F f, Real a, Real b, const space<Rate>& s,
                                          Real tol = boost::math::tools::root_epsilon<Real>(),
                                          std::size_t max_refinements = 12, Real* error = nullptr,
                                          Real* L1 = nullptr, const Policy& policy = {})
{
    static_assert(!detail::is_integer<Real>, "The bounds must be of a floating-point type.");
    using Result = detail::adaptive_result<F, Real>;
    using Value = detail::value_over<Result, Real>;
    static_assert(detail::value_traits<Value>::is_number,
                  "adaptive takes real or complex integrands; for vectors use sard::quadrature.");
    const auto body = [&] {
        const space<Real> rates(s);
        detail::require_finite_bounds(a, b);
        detail::check_space_and_order(rates, automatic_order);
        if (a == b)
            return detail::empty_integral<Result>(f, a, error, L1);

        const auto mean =
            detail::refinement<Value, Real, F>(f, std::min(a, b), std::max(a, b), rates)
                .run(tol, max_refinements);
        // Half the length first, since the whole may overflow.
        const Real half = detail::step_between(a, b, 2);
        const Real rounding = 2 * detail::epsilon<Real>() * mean.norm;
        if (error)
            *error = std::max(mean.change, rounding) * detail::absolute(half) * 2;
        if (L1)
            *L1 = mean.norm * detail::absolute(half) * 2;
        return detail::to_value<Result>(Value(mean.value * half * Real(2)));
    };
    return detail::under_policy<Real>("sard::adaptive<%1%>", policy, body,
                                      detail::failed_integral<Result, Real>{error, L1});
}

/// As above in the default space, with the arguments of Boost's `trapezoidal`.
template <class F, class Real, class Policy = boost::math::policies::policy<>>
detail::adaptive_result<F, Real> adaptive(F f, Real a, Real b,
                                          Real tol = boost::math::tools::root_epsilon<Real>(),
                                          std::size_t max_refinements = 12, Real* error = nullptr,
                                          Real* L1 = nullptr, const Policy& policy = {})
{
    return sard::adaptive<F, Real>(std::move(f), a, b, space<Real>(), tol, max_refinements, error,
                                   L1, policy);
}

} // namespace sard

#endif
