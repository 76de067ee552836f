// What 0.2 added to the calls and classes of 0.1. The samples are mostly x^2 on [0, 3], whose area
// is 9, or a line where the method is the library's choice.

#include "common.hpp"

#include <sard/sard.hpp>

#include <chrono>
#include <cstdint>
#include <iterator>
#include <list>
#include <sstream>
#include <valarray>

using namespace released_0_2;
using namespace std::chrono_literals;
using stamp = std::chrono::time_point<std::chrono::system_clock, std::chrono::nanoseconds>;

namespace {

/// So late that a `double` could not hold it to the nanosecond.
constexpr stamp start(1700000000s + 1ns);

double with_own_arguments(sard::order_argument m, sard::count_argument N)
{
    return sard::quadrature<double>(m, N).integrate([](double x) { return 2 * x; });
}

} // namespace

BOOST_AUTO_TEST_SUITE(release_0_2)

BOOST_AUTO_TEST_CASE(orders_and_counts)
{
    BOOST_CHECK(is(with_own_arguments(3, 4U), 1.0) && is(with_own_arguments(3.0, 4.0), 1.0));
    BOOST_CHECK(is(with_own_arguments(sard::automatic_order, std::size_t(8)), 1.0));
    BOOST_CHECK_THROW(with_own_arguments(2.5, 4), std::domain_error);
    BOOST_CHECK_THROW(with_own_arguments(3, -1), std::domain_error);
    constexpr sard::count_argument count = 4;
    constexpr sard::order_argument order = count;
    BOOST_CHECK(is(sard::integrate({0, 1, 4, 9}, 1, order), 9.0));
    BOOST_CHECK(is(sard::integrate({0, 1, 4, 9}, 1, sard::polynomial(), order), 9.0));
    BOOST_CHECK_EQUAL(sard::uniform_rule<double>(order, count).size(), 5U);
}

BOOST_AUTO_TEST_CASE(spaces)
{
    using rates = std::vector<complex>;
    static_assert(std::is_same_v<decltype(sard::modes({1, 2.5})), sard::space<>>);
    static_assert(
        std::is_same_v<decltype(sard::decay(2.F).rates()), std::vector<std::complex<float>>>);
    BOOST_CHECK(sard::modes({2.5, 1}).rates() == (rates{2.5, 1}));
    const complex z(1, 2);
    BOOST_CHECK(sard::modes({3, z, std::conj(z)}).rates() == (rates{3, z, std::conj(z)}));
    BOOST_CHECK(sard::space<>().rates().empty() && sard::polynomial().rates().empty());
}

BOOST_AUTO_TEST_CASE(an_order_after_the_spacing)
{
    const doubles y{0, 1, 4, 9};
    const doubles x{0, 1, 2, 3};
    BOOST_CHECK(is(sard::integrate(y, 1, 4), 9.0) && is(sard::integrate(y, x, 4U, loud()), 9.0));
    BOOST_CHECK(is(sard::integrate({0, 1, 4, 9}, {0, 1, 2, 3}, sard::automatic_order), 9.0));
    BOOST_CHECK(is(sard::integrate<doubles, double>(y, 1, 4), 9.0));
    BOOST_CHECK(is(sard::integrate(y, x, {}), 9.0) && is(sard::integrate(y, 1, {}, 4), 9.0));
    BOOST_CHECK(std::isnan(sard::integrate(y, x, 9, quiet())));
    static_assert(std::is_same_v<decltype(sard::cumulative(y, 1, 4)), doubles>);
    BOOST_CHECK(is(sard::cumulative(y, 1, 4).at(2), 8.0 / 3));
    BOOST_CHECK(is(sard::cumulative({0, 1, 4, 9}, {0, 1, 2, 3}, 4, loud()).at(3), 9.0));
    BOOST_CHECK(std::isnan(sard::cumulative(y, x, 9, quiet()).at(0)));
}

BOOST_AUTO_TEST_CASE(iterator_pairs)
{
    const double y[] = {0, 1, 4, 9};
    const std::list<int> listed{0, 1, 4, 9};
    const sard::space<> s = sard::polynomial();
    BOOST_CHECK(is(sard::integrate(y, y + 4, 1), 9.0) && is(sard::integrate(y, y + 4, 1, 4), 9.0));
    BOOST_CHECK(is(sard::integrate(listed.begin(), listed.end(), {0, 1, 2, 3}, s), 9.0));
    BOOST_CHECK(is(sard::integrate(y, y + 4, 1.0, s, 3, loud()), 9.0));
    BOOST_CHECK(std::isnan(sard::integrate(y, y + 4, 1.0, 9, quiet())));
    std::istringstream text("0 1 4 9");
    using from_text = std::istream_iterator<double>;
    BOOST_CHECK(is(sard::integrate(from_text(text), from_text(), 1), 9.0));

    static_assert(std::is_same_v<decltype(sard::cumulative(y, y + 4, 1)), doubles>);
    BOOST_CHECK(is(sard::cumulative(y, y + 4, {0, 1, 2, 3}).at(3), 9.0));
    BOOST_CHECK(is(sard::cumulative(y, y + 4, 1, s, 3, loud()).at(1), 1.0 / 3));
    BOOST_CHECK(is(sard::cumulative(y, y + 4, 1, 4).at(2), 8.0 / 3));
    BOOST_CHECK(std::isnan(sard::cumulative(y, y + 4, 1, 9, quiet()).at(0)));

    sard::accumulator<double> stream(1);
    stream.push(y, y + 2);
    stream.push(std::next(listed.begin(), 2), listed.end());
    BOOST_CHECK(stream.size() == 4 && is(stream.value(), 9.0));
}

BOOST_AUTO_TEST_CASE(valarray_expressions)
{
    const std::valarray<double> x{0, 1, 2, 3};
    BOOST_CHECK(is(sard::integrate(x * x, x + 1.0), 9.0));
}

BOOST_AUTO_TEST_CASE(times)
{
    const doubles y{0, 1, 4, 9};
    const std::vector<std::chrono::minutes> minutes{0min, 1min, 2min, 3min};
    const std::vector<stamp> stamps{start, start + 1s, start + 2s, start + 3s};
    BOOST_CHECK(is(sard::integrate(y, 500ms), 4.5) && is(sard::integrate(y, 0.5s, 4), 4.5L));
    BOOST_CHECK(is(sard::integrate(y, minutes), 540.0, 1e-10));
    BOOST_CHECK(is(sard::integrate(y, stamps), 9.0) && is(sard::cumulative(y, stamps).at(3), 9.0));
    BOOST_CHECK(is(sard::irregular_rule<double>(4, stamps).integrate(y), 9.0));
    sard::accumulator<double> stream(500ms);
    stream.push(y);
    BOOST_CHECK(is(stream.value(), 4.5));
    BOOST_CHECK(std::isnan(sard::accumulator<double, quiet>(1s, sard::polynomial(), 99).value()));

    const sard::interpolant<double> u(3, stamps, y, sard::polynomial());
    BOOST_CHECK(is(u(start + 1500ms), 2.25) && is(u.integrate(start, start + 3s), 9.0));
    BOOST_CHECK(is(sard::interpolant<double>(minutes, {0, 1, 2, 3})(90s), 1.5));

    constexpr std::int64_t late = std::int64_t(1) << 60U;
    const std::vector<std::int64_t> ticks{late, late + 2, late + 4, late + 6};
    const sard::interpolant<double> line(ticks, {0, 2, 4, 6});
    BOOST_CHECK(is(line(late + 3), 3.0) && is(line.integrate(late, late + 3), 4.5));
    BOOST_CHECK(is(sard::integrate(y, ticks), 18.0));
}

BOOST_AUTO_TEST_CASE(the_automatic_order)
{
    const doubles x{0, 1, 3, 4};
    const sard::interpolant<double> u(x, x);
    BOOST_CHECK(is(u(2), 2.0) && is(u(0.5), 0.5) && is(u.integrate(0, 2.0), 2.0));
    BOOST_CHECK(is(sard::interpolant<double>({0, 1, 3}, {0, 1, 3}, sard::polynomial())(2), 2.0));
    BOOST_CHECK(is(sard::interpolant<double>(sard::automatic_order, x, x)(2), 2.0));
    BOOST_CHECK(
        is(sard::interpolant<complex>(x, std::vector<complex>(4, {1, 2}))(2), complex(1, 2)));
    BOOST_CHECK(std::isnan(sard::interpolant<double, quiet>(x, {0, 1})(0)));

    // A repeated node is a jump.
    const doubles nodes{0, 1, 1, 2};
    const doubles y{1, 1, 3, 3};
    const sard::interpolant<double> step(nodes, y);
    BOOST_CHECK(is(step(0.5), 1.0) && is(step(1), 3.0) && is(step.integrate(0, 2), 4.0));
    BOOST_CHECK(is(sard::irregular_rule<double>(sard::automatic_order, nodes).integrate(y), 4.0));
}

BOOST_AUTO_TEST_CASE(adaptive)
{
    using function = double (*)(double);
    static_assert(std::is_same_v<decltype(sard::narrowest(0.5F)), sard::narrowest<float>>);
    static_assert(!std::is_convertible_v<double, sard::narrowest<double>>);
    const sard::narrowest feature(0.125);
    const sard::space<> s = sard::decay(2);
    const auto is_nine = [](auto found) { return is(found, 9.0, 1e-6); };
    double error = -1;
    double l1 = -1;
    BOOST_CHECK(is(feature.width, 0.125) && is_nine(sard::adaptive(square, 0.0, 3.0, feature)));
    BOOST_CHECK(is_nine(sard::adaptive(square, 0.0, 3.0, feature, 1e-9, 10, &error, &l1, loud())));
    BOOST_CHECK(error >= 0 && is_nine(l1));
    BOOST_CHECK(is_nine(sard::adaptive(square, 0.0, 3.0, s, sard::narrowest(1))));
    BOOST_CHECK(is_nine(sard::adaptive(square, 0., 3., s, feature, 1e-9, 10, &error, &l1, loud())));
    BOOST_CHECK(is_nine(sard::adaptive<function, double>(square, 0, 3, feature)));
    BOOST_CHECK(
        is_nine(sard::adaptive<function, double, double, double>(square, 0, 3, s, feature)));
    BOOST_CHECK_THROW(sard::adaptive(square, 0.0, 3.0, sard::narrowest(-1.0)), std::domain_error);

    // Bounds that are integers, or differ in type.
    BOOST_CHECK(is_nine(sard::adaptive(square, 0, 3)) && is_nine(sard::adaptive(square, 0.F, 3.0)));
    BOOST_CHECK(is_nine(sard::adaptive(square, 0, 3.0, 1e-9, 10, &error, &l1, loud())));
    BOOST_CHECK(is_nine(sard::adaptive(square, 0, 3, s, feature, 1e-9)));
    BOOST_CHECK(is(sard::adaptive([](auto x) { return x; }, 0, 2.F), 2.F, 1e-3));
}

BOOST_AUTO_TEST_SUITE_END()
