// The types in which `adaptive` works, from those of its arguments.

#ifndef SARD_DETAIL_ADAPTIVE_CALL_TYPES_HPP
#define SARD_DETAIL_ADAPTIVE_CALL_TYPES_HPP

#include <sard/detail/adaptive/components.hpp>

#include <functional>

namespace sard::detail {

/// Whether both bounds have one floating-point type, which is not that of an expression.
template <class A, class B>
inline constexpr bool are_bounds =
    std::is_same_v<A, B>&& std::is_same_v<A, evaluated_t<A>>&& holds_results<A>;

template <class Real>
using if_bounds = std::enable_if_t<are_bounds<Real, Real>, int>;

template <class A, class B>
using unless_bounds = std::enable_if_t<!are_bounds<A, B>, int>;

template <class F, class = void>
inline constexpr bool takes_double = false;

template <class Result>
std::true_type has_double_argument(const std::function<Result(double)>*);
template <class Result>
std::true_type has_double_argument(const std::function<Result(const double&)>*);

template <class F>
inline constexpr bool
    takes_double<F, std::void_t<decltype(detail::has_double_argument(
                        std::declval<decltype(std::function(std::declval<F>()))*>()))>> = true;

/// For bounds of two types. `INFINITY` is a `float`, but with it a function of a `double` is not
/// meant to be sampled in `float`, unless the outputs say so.
template <class F, class A, class B, class... Options>
using mixed_real =
    std::conditional_t<std::is_same_v<working_real<A, B>, float> && takes_double<F> &&
                           !(std::is_same_v<Options, float*> || ...),
                       double, working_real<A, B>>;

/// The type that an output points to, or `Otherwise` for a null pointer.
template <class Output, class Otherwise>
using output_real =
    std::conditional_t<std::is_pointer_v<Output>, std::remove_pointer_t<Output>, Otherwise>;

template <class Real, class Output>
Real* output_or_null([[maybe_unused]] Output output)
{
    if constexpr (std::is_pointer_v<Output>)
        return output;
    else
        return nullptr;
}

template <class Depth>
using if_depth = std::enable_if_t<std::is_integral_v<Depth>, int>;

/// What the integrand returns, unless that is an integer or an expression.
template <class F, class Real,
          class Raw = typename composite<std::decay_t<std::invoke_result_t<F&, Real>>>::holds>
using adaptive_result = std::conditional_t<holds_results<number_in<Raw>>, Raw, Real>;

/// The type to sum in: that of the bounds, or the integrand's if it is wider. A user who has only
/// built-in bounds has only their solvers, so `long double` stands in for anything wider still.
template <class Result, class Real, class Wider = wider_real<Real, real_of<Result>>>
using adaptive_real =
    std::conditional_t<!std::is_floating_point_v<Real>, Real,
                       std::conditional_t<std::is_floating_point_v<Wider>, Wider, long double>>;

} // namespace sard::detail

#endif
