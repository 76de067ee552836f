// Shares nothing with the other suites, so that they are free to change.

#ifndef SARD_TESTS_COMPATIBILITY_0_2_COMMON_HPP
#define SARD_TESTS_COMPATIBILITY_0_2_COMMON_HPP

#include <boost/math/policies/policy.hpp>
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <complex>
#include <type_traits>
#include <vector>

namespace released_0_2 {

using doubles = std::vector<double>;
using complex = std::complex<double>;
using loud = boost::math::policies::policy<>;
using quiet = boost::math::policies::policy<
    boost::math::policies::domain_error<boost::math::policies::ignore_error>>;

/// Whether a result has exactly the type `Expected`, and its value.
template <class Expected, class Actual>
bool is(const Actual& actual, const Expected& expected, double tolerance = 1e-12)
{
    static_assert(std::is_same_v<Actual, Expected>);
    using std::abs;
    return abs(actual - expected) <= tolerance;
}

/// The same for an estimate. Its error need only be a finite number that is not negative.
template <class Expected, class Estimate>
bool is_estimate_of(const Estimate& found, const Expected& expected, double tolerance = 1e-9)
{
    static_assert(std::is_same_v<decltype(found.error), decltype(std::abs(expected))>);
    return is(found.value, expected, tolerance) && found.error >= 0 && std::isfinite(found.error);
}

inline double square(double x)
{
    return x * x;
}

/// f at 0, step, 2 step, ...
template <class F>
auto sampled(F f, std::size_t count, double step)
{
    std::vector<decltype(f(step))> y;
    for (std::size_t i = 0; i < count; ++i)
        y.push_back(f(static_cast<double>(i) * step));
    return y;
}

} // namespace released_0_2

#endif
