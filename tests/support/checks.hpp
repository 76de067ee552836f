// Assertions and small helpers for all suites.

#ifndef SARD_TESTS_SUPPORT_CHECKS_HPP
#define SARD_TESTS_SUPPORT_CHECKS_HPP

#include "grids.hpp"

#include <sard/sard.hpp>

#include <boost/test/unit_test.hpp>

#include <string>

namespace support {

inline constexpr double eps = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

using quiet_policy = boost::math::policies::policy<
    boost::math::policies::domain_error<boost::math::policies::errno_on_error>>;

inline auto mentions(const std::string& words)
{
    return [words](const std::exception& error) {
        return std::string(error.what()).find(words) != std::string::npos;
    };
}

/// Calls `body(kind, random source)` for `seeds` seeds of every kind.
template <class Body>
void for_each_kind(std::uint64_t seeds, const Body& body)
{
    for (const grid_kind kind : grid_kinds)
        for (std::uint64_t seed = 0; seed < seeds; ++seed)
        {
            BOOST_TEST_INFO_SCOPE("kind " << int(kind) << ", seed " << seed);
            random_source random(100 * seed + std::uint64_t(kind));
            body(kind, random);
        }
}

} // namespace support

#define CHECK_NEAR(actual, expected, tolerance)                                                    \
    BOOST_CHECK_LE(support::distance(actual, expected), tolerance)

#define CHECK_RELATIVE(actual, expected, tolerance)                                                \
    BOOST_CHECK_LE(support::relative_error(actual, expected), tolerance)

#define CHECK_REJECTS(statement, words)                                                            \
    BOOST_CHECK_EXCEPTION(statement, std::domain_error, support::mentions(words))

#endif
