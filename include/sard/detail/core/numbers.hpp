// What the library asks of a real number type.

#ifndef SARD_DETAIL_CORE_NUMBERS_HPP
#define SARD_DETAIL_CORE_NUMBERS_HPP

#include <sard/detail/core/refusals.hpp>
#include <sard/detail/core/strict_math.hpp>

#include <boost/math/tools/precision.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <type_traits>

namespace boost::math::concepts {
class real_concept;
} // namespace boost::math::concepts

namespace sard::detail {

template <class T>
constexpr bool has_own_format()
{
    using limits = std::numeric_limits<T>;
    if constexpr (std::is_class_v<T> && limits::is_specialized)
        return std::is_same_v<std::decay_t<decltype(limits::epsilon())>, T> &&
               (limits::is_integer || (limits::digits != std::numeric_limits<float>::digits &&
                                       limits::digits != std::numeric_limits<double>::digits &&
                                       limits::digits != std::numeric_limits<long double>::digits));
    else
        return limits::is_specialized;
}

template <class T, class = void>
inline constexpr bool is_multiprecision = false;

template <class T>
inline constexpr bool is_multiprecision<T, std::void_t<typename T::backend_type>> = true;

/// Whether a `T` holds one number and nothing else, so that converting it can only round. A class
/// that borrows the `numeric_limits` of another type may hold derivatives too.
template <class T>
inline constexpr bool is_bare_number =
    is_multiprecision<T> || std::is_same_v<T, boost::math::concepts::real_concept> ||
    has_own_format<std::conditional_t<std::is_object_v<T> && !std::is_array_v<T>, T, void*>>();

/// Converts between any two real types. Boost's `real_concept`, known by its lack of
/// `numeric_limits`, wraps a `long double`.
template <class To, class From>
To convert(const From& x)
{
    if constexpr (std::is_same_v<To, From>)
        return x;
    else if constexpr (!std::numeric_limits<From>::is_specialized)
        return static_cast<To>(x.value());
    else if constexpr (!std::numeric_limits<To>::is_specialized)
        return To(static_cast<long double>(x));
    else
        return static_cast<To>(x);
}

template <class Real>
Real epsilon()
{
    return boost::math::tools::epsilon<Real>();
}

/// The precision in bits, for decimal types too.
template <class Real>
constexpr int bits()
{
    using limits = std::numeric_limits<Real>;
    if constexpr (!limits::is_specialized)
        return std::numeric_limits<long double>::digits;
    else
        return limits::radix == 2 ? limits::digits : (limits::digits + 1) * 1000 / 301;
}

template <class Real>
Real absolute(const Real& x)
{
    using std::abs;
    return abs(x);
}

/// A power of two near a size, so that scaling by it is exact. Its reciprocal is finite.
template <class Real>
Real unit_near(const Real& size)
{
    using std::frexp;
    using std::ldexp;
    int exponent = 0;
    frexp((std::max)(size, boost::math::tools::min_value<Real>()), &exponent);
    return ldexp(Real(1), exponent - 1);
}

/// Whether the weight solvers exist for `Real`. <sard/multiprecision.hpp> adds the other types.
template <class Real, class = void>
struct has_solvers : std::is_floating_point<Real>
{};

template <class Real>
constexpr void require_solvers()
{
    if constexpr (std::is_integral_v<Real>)
        refuse<made_with<Real, mistake::integer_result>>();
    else if constexpr (!is_bare_number<Real>)
        refuse<mistake_of<Real>(mistake::no_number)>();
    else if constexpr (!has_solvers<Real>::value)
        refuse<mistake_of<Real>(mistake::no_solvers)>();
}

} // namespace sard::detail

#endif
