// The route from a failed check to the caller's Boost.Math policy.

#ifndef SARD_DETAIL_CORE_ERRORS_HPP
#define SARD_DETAIL_CORE_ERRORS_HPP

#include <sard/detail/core/numbers.hpp>

#include <boost/config.hpp>
#include <boost/math/policies/error_handling.hpp>

#include <stdexcept>
#include <string>

namespace sard::detail {

/// Carries a failed check to the public function, which hands it to the policy. It is no
/// `std::exception`, so that nothing an integrand throws can be mistaken for it. It must be visible
/// to be caught from a shared library.
struct BOOST_SYMBOL_VISIBLE bad_input
{
    std::string message;
    long double value;
};

/// A number as messages show it: in the fewest digits that read back as the same number.
std::string spell(float x);
std::string spell(double x);
std::string spell(long double x);

template <class Number>
std::string spell(const Number& x)
{
    if constexpr (std::is_integral_v<Number>)
        return std::to_string(x);
    else if constexpr (!std::numeric_limits<Number>::is_specialized || !is_bare_number<Number>)
        return spell(convert<long double>(x));
    else
    {
        const std::string rounded = x.str(std::numeric_limits<Number>::digits10);
        return Number(rounded) == x ? rounded : x.str();
    }
}

/// Replaces each "{}" in turn.
[[noreturn]] void throw_bad_input(const char* format, long double value,
                                  std::initializer_list<std::string> numbers);

[[noreturn]] inline void reject(const char* message)
{
    throw_bad_input(message, 0, {});
}

/// Fails a check. The numbers replace each "{}" in turn; the first is the offending value.
template <class First, class... Rest>
[[noreturn]] BOOST_NOINLINE void reject(const char* format, const First& first, const Rest&... rest)
{
    throw_bad_input(format, convert<long double>(first), {spell(first), spell(rest)...});
}

/// Returns `body()`, or `handle(failure)` if that throws a `Failure`. A call of this or of its
/// wrappers below would put the closures on the stack, which costs as much as summing 65 samples.
template <class Failure, class Body, class Handle>
BOOST_FORCEINLINE auto catching(const Body& body, [[maybe_unused]] const Handle& handle)
    -> decltype(body())
{
#if !defined(__cpp_exceptions) && !defined(_CPPUNWIND)
    return body();
#else
    try
    {
        return body();
    }
    catch (const Failure& failure)
    {
        return handle(failure);
    }
#endif
}

template <class Policy>
[[deprecated("sard: this policy reports bad input as NaN, which std::isnan cannot see under "
             "-ffast-math. Use a policy that throws, or add -fno-finite-math-only.")]] void
warn_of_unseen_nan()
{}

/// Returns `body()`. Bad input raises the policy's domain error; if that returns, the result is
/// `otherwise(what it returned)`.
template <class Real, class Policy, class Body, class Otherwise>
BOOST_FORCEINLINE auto under_policy(const char* function, const Policy& policy, const Body& body,
                                    const Otherwise& otherwise) -> decltype(body())
{
    if constexpr (SARD_DETAIL_NAN_IS_UNSEEN &&
                  Policy::domain_error_type::value == boost::math::policies::ignore_error)
        warn_of_unseen_nan<Policy>();
    return detail::catching<bad_input>(body, [&](const bad_input& failure) {
        return otherwise(boost::math::policies::raise_domain_error<Real>(
            function, failure.message.c_str(), convert<Real>(failure.value), policy));
    });
}

[[noreturn]] void throw_domain_error(const char* function, const bad_input& failure);

/// Returns `body()`, for interfaces without a policy. Bad input throws std::domain_error.
template <class Body>
BOOST_FORCEINLINE auto throwing(const char* function, const Body& body)
{
    return detail::catching<bad_input>(body,
                                       [function](const bad_input& failure) -> decltype(body()) {
                                           throw_domain_error(function, failure);
                                       });
}

/// Runs a constructor's work, which must leave the object empty unless it completes.
template <class Real, class Policy, class Body>
void construct_under_policy(const char* function, const Body& body)
{
    under_policy<Real>(function, Policy(), body, [](const Real&) {});
}

/// Runs a member of an object whose constructor may have failed without throwing.
template <class Real, class Policy, class Body, class Otherwise>
BOOST_FORCEINLINE auto use_under_policy(const char* function, bool constructed, const Body& body,
                                        const Otherwise& otherwise)
{
    const auto checked_body = [&] {
        if (!constructed)
            reject("This object is empty: it was constructed from bad input, or moved from.");
        return body();
    };
    return detail::under_policy<Real>(function, Policy(), checked_body, otherwise);
}

template <class Real>
void require_finite_bounds(const Real& a, const Real& b)
{
    if (!is_finite(a))
        reject("The bound a is {}, but must be finite.", a);
    if (!is_finite(b))
        reject("The bound b is {}, but must be finite.", b);
}

template <class Real>
void require_finite_step(const Real& dx)
{
    if (!is_finite(dx))
        reject("The step dx is {}, but must be finite.", dx);
}

/// Whether weights whose magnitudes sum to `condition` times the length leave four digits of the
/// result.
template <class Real>
bool leaves_digits(const Real& condition)
{
    constexpr int least_accuracy = 10000;
    return is_finite(condition) && condition * least_accuracy * epsilon<Real>() <= 1;
}

template <class Real>
void require_digits_left(const Real& condition)
{
    if (!leaves_digits(condition))
        reject("The weights sum to {} times the length in magnitude, so rounding would leave under "
               "four digits of the result. Leave out the order or lower it, name fewer rates, or "
               "use a wider number type.",
               std::round(convert<double>(condition)));
}

inline void require_samples(std::size_t count)
{
    if (count == 0)
        reject("The number of samples is {}, but must be at least 1.", count);
}

inline void require_one_sample_per_node(std::size_t samples, std::size_t nodes)
{
    if (samples != nodes)
        reject("y has {} samples and x has {} nodes, but there must be one sample a node.", samples,
               nodes);
}

} // namespace sard::detail

#endif
