// Shares nothing with the other suites, so that they are free to change.

#ifndef SARD_TESTS_COMPATIBILITY_0_3_COMMON_HPP
#define SARD_TESTS_COMPATIBILITY_0_3_COMMON_HPP

#include <boost/math/policies/policy.hpp>
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <complex>
#include <type_traits>
#include <vector>

namespace released_0_3 {

using doubles = std::vector<double>;
using complex = std::complex<double>;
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

} // namespace released_0_3

#endif
