// C++20 views. The samples are x^2 on [0, 4].

#include "../support/checks.hpp"

#include <ranges>
#include <span>

using namespace support;

BOOST_AUTO_TEST_SUITE(views)

// Clang before 16 cannot compile the views of libstdc++.
#if !defined(__clang__) || __clang_major__ >= 16
BOOST_AUTO_TEST_CASE(with_a_sentinel_or_no_const_iteration)
{
    namespace views = std::views;
    constexpr double area = 64.0 / 3;
    constexpr double rounding = 8 * eps * area;
    const doubles padded{0, 1, 4, -1, 9, 16, -1};
    const doubles longer{0, 1, 4, 9, 16, 25};
    const auto is_valid = [](double y) { return y >= 0; };
    const auto square = [](int i) { return i * i; };

    const auto filtered = padded | views::filter(is_valid);
    CHECK_NEAR(sard::integrate(filtered, 1), area, rounding);
    CHECK_NEAR(sard::integrate(doubles(padded) | views::filter(is_valid), 1), area, rounding);
    auto taken = longer | views::take_while([](double y) { return y < 20; });
    CHECK_NEAR(sard::integrate(taken, 1), area, rounding);
    CHECK_NEAR(sard::integrate(taken.begin(), taken.end(), 1), area, rounding);
    const auto x = views::iota(0) | views::take(5);
    CHECK_NEAR(sard::integrate(x | views::transform(square), x), area, rounding);
    CHECK_NEAR(sard::cumulative(filtered, views::iota(0, 5)).at(3), 9.0, rounding);
    CHECK_NEAR(sard::interpolant<double>(4, x, filtered)(2.5), 6.25, rounding);
    CHECK_NEAR(sard::irregular_rule<double>(4, x).integrate(taken), area, rounding);
    std::istringstream text("0 1 4 9 16");
    CHECK_NEAR(sard::integrate(views::istream<double>(text), 1), area, rounding);
    CHECK_NEAR(sard::integrate(longer | views::transform(is_valid), 1), 5.0, rounding);

    sard::accumulator<double> stream(1);
    stream.push(filtered);
    CHECK_NEAR(stream.value(), area, rounding);
}
#endif

BOOST_AUTO_TEST_CASE(a_span)
{
    const doubles y{0, 1, 4, 9, 16, 25};
    CHECK_NEAR(sard::integrate(std::span(y).first(4), 1), 9.0, 16 * eps);
}

BOOST_AUTO_TEST_SUITE_END()
