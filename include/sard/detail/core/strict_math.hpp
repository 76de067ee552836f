// Arithmetic that survives -ffast-math and -Ofast in the user's file.
//
// Those flags let the compiler assume that no number is NaN or infinite, and regroup sums. The
// compiled library is built without them, but these headers are compiled with the user's flags.

#ifndef SARD_DETAIL_CORE_STRICT_MATH_HPP
#define SARD_DETAIL_CORE_STRICT_MATH_HPP

#include <boost/math/special_functions/fpclassify.hpp>

#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#define SARD_DETAIL_NAN_IS_UNSEEN 1
#else
#define SARD_DETAIL_NAN_IS_UNSEEN 0
#endif

namespace sard::detail {

/// Returns x, but hides where it came from, so that the compiler cannot regroup across the call.
template <class T>
T as_rounded(T x)
{
#if defined(__GNUC__) && (defined(__SSE2_MATH__) || defined(__aarch64__))
    // This costs nothing, so it needs no macro to announce the flag.
    if constexpr (std::is_same_v<T, float> || std::is_same_v<T, double>)
    {
#ifdef __aarch64__
        __asm__("" : "+w"(x));
#else
        __asm__("" : "+x"(x));
#endif
        return x;
    }
#endif
    // Clang has no macro for -fassociative-math alone.
#if defined(__FAST_MATH__) || SARD_DETAIL_NAN_IS_UNSEEN || defined(__ASSOCIATIVE_MATH__) ||        \
    (defined(__clang__) && defined(__GNUC__))
    __asm__("" : "+m"(x));
#endif
    return x;
}

/// Looks at the bits where the compiler would answer without looking.
template <class Real>
bool is_finite(const Real& x)
{
#if SARD_DETAIL_NAN_IS_UNSEEN
    if constexpr (std::is_floating_point_v<Real>)
    {
        // A large `long double` is infinite as a `double`, but 0 times it is not.
        const auto narrow = static_cast<double>(
            std::is_same_v<Real, long double> ? as_rounded(x * as_rounded(Real(0))) : x);
        const double hidden = as_rounded(narrow);
        std::uint64_t bits = 0;
        std::memcpy(&bits, &hidden, sizeof bits);
        constexpr std::uint64_t exponent = std::uint64_t(0x7FF) << 52U;
        return (as_rounded(bits) & exponent) != exponent;
    }
#endif
    // Boost's `real_concept` wraps a `long double`, but Boost takes all its values for finite.
    if constexpr (!std::numeric_limits<Real>::is_specialized)
        return detail::is_finite(x.value());
    else
        return (boost::math::isfinite)(x);
}

template <class Real>
bool is_nan(const Real& x)
{
    // The reciprocal of an infinity is 0.
    return !is_finite(x) && !is_finite(as_rounded<Real>(1 / as_rounded(x)));
}

} // namespace sard::detail

#endif
