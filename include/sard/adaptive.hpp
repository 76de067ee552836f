// The integral of a function to a tolerance, with the arguments of Boost's integrators or options.

#ifndef SARD_ADAPTIVE_HPP
#define SARD_ADAPTIVE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/cache.hpp>
#include <sard/detail/adaptive/call_forms.hpp>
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

/// The goal of `adaptive`, its budget, and what the caller knows of the integrand.
template <class Real>
struct adaptive_options
{
    /// The error may be this share of the integral of |f|, or `absolute` if that is more.
    Real relative = boost::math::tools::root_epsilon<Real>();
    Real absolute = 0;
    std::size_t max_evaluations = 100000;
    /// Where f may jump, kink or be singular, in any order. It is not evaluated there. Points
    /// outside the range are ignored.
    std::vector<Real> points{};
    /// The width of the narrowest feature on a finite range, or 0 if that is not known.
    Real narrowest = 0;
};

/// Integrates f from a to b in the space `s`, halving the step where the error is largest until
/// that is at most `tol` times the integral of |f|. Either bound may be infinite, and f need not be
/// finite at lone points. It takes at most 2^(max_refinements - 1) + 5 samples, where
/// `max_refinements` counts as at least 5, or 7 on an infinite range. A missed tolerance is no
/// error: the best value is returned, and `*error` exceeds `tol` times `*L1`. The result has the
/// type that f returns, or `Real` if that is an integer. Each component of a vector, and each
/// derivative, meets the tolerance by itself.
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

/// With the arguments of Boost's `gauss_kronrod`. A depth of d allows 2^d panels of 16 intervals.
/// It works in the type of the outputs, or else in the wider of those of the bounds and of `tol`.
template <class F, class Real, class Depth, class Tolerance, class Error = std::nullptr_t,
          class Size = std::nullptr_t, detail::if_bounds<Real> = 0, detail::if_depth<Depth> = 0,
          detail::if_bounds<Tolerance> = 0>
auto adaptive(F f, Real a, Real b, Depth max_depth, Tolerance tol, Error error = {}, Size L1 = {})
{
    using Work =
        detail::output_real<Error, detail::output_real<Size, detail::wider_real<Real, Tolerance>>>;
    const auto depth = std::size_t(std::clamp<long double>(max_depth, 0, detail::finest_level));
    return sard::adaptive<F, Work>(std::move(f), detail::convert<Work>(a), detail::convert<Work>(b),
                                   detail::convert<Work>(tol), depth + detail::least_level + 1,
                                   detail::output_or_null<Work>(error),
                                   detail::output_or_null<Work>(L1));
}

/// As above, with the default tolerance. An integer below 1 is a tolerance.
template <class F, class Real, class Depth, detail::if_bounds<Real> = 0,
          detail::if_depth<Depth> = 0>
auto adaptive(F f, Real a, Real b, Depth max_depth)
{
    return max_depth < 1 ? sard::adaptive<F, Real>(std::move(f), a, b, Real(max_depth))
                         : sard::adaptive<F, Real>(std::move(f), a, b, max_depth,
                                                   boost::math::tools::root_epsilon<Real>());
}

/// Integrates f as the options ask, and returns the `value`, its `error`, whether it `converged`,
/// and the number of `evaluations`. For a vector, `error` is the largest of any component. It works
/// in the wider of the types of the bounds and of the options.
template <class F, class Real, class Rate, class Given,
          class Policy = boost::math::policies::policy<>, detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, const space<Rate>& s, const adaptive_options<Given>& options,
              const Policy& policy = {})
{
    using Work = detail::wider_real<Real, Given>;
    return detail::adapt_with_options<F, Work>(f, detail::convert<Work>(a),
                                               detail::convert<Work>(b), s, options, policy);
}

/// As above, with no space.
template <class F, class Real, class Given, class Policy = boost::math::policies::policy<>,
          detail::if_bounds<Real> = 0>
auto adaptive(F f, Real a, Real b, const adaptive_options<Given>& options,
              const Policy& policy = {})
{
    return sard::adaptive<F, Real>(std::move(f), a, b, space<Real>(), options, policy);
}

/// Any of the above, for bounds that are integers or differ in type. They are converted to the
/// wider floating-point type, or to `double` if both are integers or f takes a `double`. The empty
/// pack keeps a named type from selecting this.
template <class F, int&..., class A, class B, class... Options, detail::unless_bounds<A, B> = 0>
auto adaptive(F f, const A& a, const B& b, const Options&... options)
{
    using Real = detail::mixed_real<F, A, B, Options...>;
    if constexpr (detail::is_refused<A> || detail::is_refused<B>)
    {
        using Bound = std::conditional_t<detail::is_refused<A>, A, B>;
        detail::refuse<detail::mistake_of<Bound>(detail::mistake::no_bound)>();
        return Real(0);
    }
    else
        return sard::adaptive<F, Real>(std::move(f), detail::to_value<Real>(a),
                                       detail::to_value<Real>(b), options...);
}

} // namespace sard

#endif
