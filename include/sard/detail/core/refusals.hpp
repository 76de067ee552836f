// What the library does not take, said in one message.
//
// Whatever meets such a type calls `refuse`, and carries on with `double` in its place, so that the
// compiler has nothing else to report. Public headers include this one first, since g++ prints
// the whole chain of includes ahead of the message.

#ifndef SARD_DETAIL_CORE_REFUSALS_HPP
#define SARD_DETAIL_CORE_REFUSALS_HPP

#include <type_traits>

#if !defined(__cpp_exceptions) && !defined(_CPPUNWIND)
static_assert(false, "sard: exceptions are needed, whatever the error policy. Compile the files "
                     "that use sard without -fno-exceptions.");
#endif

namespace sard::detail {

enum class mistake
{
    pointer,
    units,
    integer_result,
    time_as_number,
    no_number,
    no_bound,
    no_range,
    endless_range,
    no_step,
    fractional_order,
    no_solvers,
    no_fits
};

/// A template on the mistake alone, so that one mistake in several arguments is reported once.
template <mistake Made>
constexpr void refuse()
{
    static_assert(Made != mistake::pointer, "sard: a bare pointer has no length. Pass a container, "
                                            "or a pair of pointers as in integrate(y, y + n, dx).");
    static_assert(Made != mistake::units, "sard: Boost.Units quantities are not supported. Pass "
                                          "their value(), and multiply the result by the unit.");
    static_assert(Made != mistake::integer_result,
                  "sard: an integral is not an integer. Name a floating-point type, as in "
                  "accumulator<double>; it takes integer samples too.");
    static_assert(
        Made != mistake::time_as_number,
        "sard: a std::chrono type may only be the step or a node. Pass its count() here.");
    static_assert(Made != mistake::no_number,
                  "sard: this value must be a real, complex or integer number. Only the samples of "
                  "integrate, quadrature, uniform_rule and irregular_rule may have derivatives, or "
                  "be of any type that can be added and multiplied by a real. adaptive also takes "
                  "Boost's fvar, and std::array, std::vector or Eigen objects of floating-point "
                  "values. For Eigen types, include <sard/eigen.hpp>.");
    static_assert(Made != mistake::no_bound,
                  "sard: a bound must be a real number with no derivatives. For a bound b that has "
                  "derivatives, integrate b f(b u) over u from 0 to 1.");
    static_assert(Made != mistake::no_range,
                  "sard: the samples must be a range, such as a std::vector, or a pair of "
                  "iterators. For Eigen types, include <sard/eigen.hpp>.");
    static_assert(Made != mistake::endless_range,
                  "sard: this range has no end. Cut it short with std::views::take.");
    static_assert(Made != mistake::no_step,
                  "sard: the spacing must be a real number, a duration, or a range of nodes.");
    static_assert(Made != mistake::fractional_order,
                  "sard: the argument after the spacing is a space or an integer order. To give a "
                  "count of samples, pass a pair of iterators as in integrate(y, y + n, dx).");
    static_assert(Made != mistake::no_solvers, "sard: for a real type other than float, double and "
                                               "long double, include <sard/multiprecision.hpp>.");
    static_assert(Made != mistake::no_fits,
                  "sard: estimate and fit_modes take real or complex samples in float, double or "
                  "long double. For other types, use integrate.");
}

/// Makes a call of `refuse` depend on `T`. Otherwise clang instantiates it in a branch not taken.
template <class T, mistake Made>
inline constexpr mistake made_with = Made;

template <class T, class = void>
inline constexpr bool has_units = false;

template <class T>
inline constexpr bool has_units<T, std::void_t<typename T::unit_type, typename T::value_type>> =
    true;

/// A duration or a time point, known by its members so that Boost.Chrono's serve too.
template <class T, class = void>
inline constexpr bool is_time = false;

template <class T>
inline constexpr bool is_time<T, std::void_t<typename T::rep, typename T::period>> = true;

template <class T, class = void>
inline constexpr bool is_eigen = false;

template <class T>
inline constexpr bool is_eigen<T, std::void_t<typename T::PlainObject, typename T::Scalar>> = true;

/// What is wrong with `T` where a number or a range was expected.
template <class T>
constexpr mistake mistake_of(mistake otherwise)
{
    return std::is_pointer_v<T> ? mistake::pointer
           : has_units<T>       ? mistake::units
           : is_time<T>         ? mistake::time_as_number
                                : otherwise;
}

} // namespace sard::detail

#endif
