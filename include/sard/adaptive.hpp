// The integral of a function to a tolerance, with the arguments of Boost's `trapezoidal`.

#ifndef SARD_ADAPTIVE_HPP
#define SARD_ADAPTIVE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/cache.hpp>
#include <sard/detail/adaptive/to_tolerance.hpp>
#include <sard/summation.hpp>

namespace sard {

/// The width of the narrowest peak, dip or other feature of an integrand, in the units of x.
/// `adaptive` then believes no grid whose step is longer. Write it as `sard::narrowest(0.003)`.
template <class Real>
struct narrowest
{
    explicit narrowest(const Real& given) : width(given) {}

    Real width;
};

/// Integrates f from a to b in the space `s`, halving the step where the error is largest until
/// that is at most `tol` times the integral of |f|. Either bound may be infinite, and f need not be
/// finite at lone points. It takes at most 2^(max_refinements - 1) + 5 samples, where
/// `max_refinements` counts as at least 5, or 7 on an infinite range. A missed tolerance is no
/// error: the best value is returned, and `*error` exceeds `tol` times `*L1`. The result has the
/// type that f returns, or `Real` if that is an integer.
template <class F, class Real, class Rate, class Policy = boost::math::policies::policy<>,
          detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, const space<Rate>& s,
              Real tol = boost::math::tools::root_epsilon<Real>(), std::size_t max_refinements = 12,
              Real* error = nullptr, Real* L1 = nullptr, const Policy& policy = {})
{
    return detail::adapt_under_policy<F, Real>(f, a, b, s, nullptr, tol, max_refinements, error, L1,
                                               policy);
}

/// As above, from a grid that cannot step over `feature`, on a finite range. The budget is as many
/// times that grid as it would have been times 17 samples.
template <class F, class Real, class Rate, class Width,
          class Policy = boost::math::policies::policy<>, detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, const space<Rate>& s, const narrowest<Width>& feature,
              Real tol = boost::math::tools::root_epsilon<Real>(), std::size_t max_refinements = 12,
              Real* error = nullptr, Real* L1 = nullptr, const Policy& policy = {})
{
    const auto width = detail::to_value<Real>(feature.width);
    return detail::adapt_under_policy<F, Real>(f, a, b, s, &width, tol, max_refinements, error, L1,
                                               policy);
}

/// As above, with no space.
template <class F, class Real, class Width, class Policy = boost::math::policies::policy<>,
          detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, const narrowest<Width>& feature,
              Real tol = boost::math::tools::root_epsilon<Real>(), std::size_t max_refinements = 12,
              Real* error = nullptr, Real* L1 = nullptr, const Policy& policy = {})
{
    return sard::adaptive<F, Real>(std::move(f), a, b, space<Real>(), feature, tol, max_refinements,
                                   error, L1, policy);
}

/// With no space, and so with the arguments of Boost's `trapezoidal`.
template <class F, class Real, class Policy = boost::math::policies::policy<>,
          detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, Real tol = boost::math::tools::root_epsilon<Real>(),
              std::size_t max_refinements = 12, Real* error = nullptr, Real* L1 = nullptr,
              const Policy& policy = {})
{
    return sard::adaptive<F, Real>(std::move(f), a, b, space<Real>(), tol, max_refinements, error,
                                   L1, policy);
}

/// Any of the above, for bounds that are integers or differ in type. They are converted to the
/// wider floating-point type, or to `double`. The empty pack keeps a named type from selecting
/// this.
template <class F, int&..., class A, class B, class... Options, detail::unless_bounds<A, B> = 0>
auto adaptive(F f, const A& a, const B& b, const Options&... options)
{
    using Real = detail::working_real<A, B>;
    const auto from = detail::to_value<Real>(a);
    const auto to = detail::to_value<Real>(b);
    if constexpr (detail::is_refused<A> || detail::is_refused<B>)
        return Real(to - from);
    else
        return sard::adaptive<F, Real>(std::move(f), from, to, options...);
}

} // namespace sard

#endif
