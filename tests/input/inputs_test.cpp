// Samples, steps and nodes as people hold them. The samples are mostly x^2 on [0, 4].

#include "../support/checks.hpp"

#include <sard/eigen.hpp>

#include <chrono>
#include <list>
#include <valarray>

BOOST_AUTO_TEST_SUITE(inputs)

using namespace support;
using namespace std::chrono_literals;

namespace {

constexpr double area = 64.0 / 3;
constexpr double rounding = 8 * eps * area;

doubles squares()
{
    return {0, 1, 4, 9, 16};
}

} // namespace

BOOST_AUTO_TEST_CASE(an_order_needs_no_space)
{
    const doubles y = random_source(1).values(9);
    const doubles x = jittered(9, 0.2, 2);
    const double expected = sard::integrate(y, 0.5, sard::unit_decay(), 4);
    BOOST_CHECK_NE(expected, sard::integrate(y, 0.5));
    BOOST_CHECK_EQUAL(sard::integrate(y, 0.5, 4), expected);
    BOOST_CHECK_EQUAL(sard::integrate(y, 0.5, {}, 4), expected);
    BOOST_CHECK_EQUAL(sard::integrate(y, 0.5, sard::automatic_order), sard::integrate(y, 0.5));
    BOOST_CHECK_EQUAL(sard::integrate(y, x, 4U), sard::integrate(y, x, sard::unit_decay(), 4));
    BOOST_CHECK(sard::cumulative(y, 0.5, 4) == sard::cumulative(y, 0.5, sard::unit_decay(), 4));
    BOOST_CHECK(std::isnan(sard::integrate(y, 0.5, 10, quiet_policy())));

    const Eigen::Map<const Eigen::VectorXd> column(y.data(), 9);
    CHECK_NEAR(sard::integrate_columns(column, 0.5, 4)(0), expected, 8 * eps);
    CHECK_NEAR(sard::integrate_rows(column.transpose(), 0.5, 4)(0), expected, 8 * eps);
}

BOOST_AUTO_TEST_CASE(a_pair_of_iterators_or_pointers)
{
    doubles y = squares();
    const std::list<int> listed(y.begin(), y.end());
    double array[] = {0, 1, 4, 9, 16};
    double nodes[] = {0, 1, 2, 3, 4};
    CHECK_NEAR(sard::integrate(y.begin(), y.end(), 1), area, rounding);
    CHECK_NEAR(sard::integrate(y.data(), y.data() + 5, 2.0), 2 * area, rounding);
    CHECK_NEAR(sard::integrate(array, array + 5, 1), area, rounding);
    CHECK_NEAR(sard::integrate(listed.begin(), listed.end(), nodes), area, rounding);
    CHECK_NEAR(sard::integrate(y.rbegin(), y.rend(), {4, 3, 2, 1, 0}), -area, rounding);
    CHECK_NEAR(sard::integrate(array, array + 5, 1, sard::polynomial(), 1), 22.0, rounding);
    CHECK_NEAR(sard::integrate(array, array + 5, 1, {}, 4, quiet_policy()), area, rounding);
    CHECK_NEAR(sard::integrate(array, array + 5, 1, 4), area, rounding);
    CHECK_NEAR(sard::cumulative(y.begin(), y.end(), 1).at(3), 9.0, rounding);
    CHECK_NEAR(sard::cumulative(array, array + 5, nodes, 4).at(3), 9.0, rounding);
    CHECK_REJECTS(sard::integrate(array + 5, array + 0, 1), "last - first is -5");
    CHECK_REJECTS(sard::integrate(y.end(), y.end(), 1), "number of samples is 0");

    // Two arrays are samples and nodes, so here 4 is the order.
    CHECK_NEAR(sard::integrate(array, nodes, 4), area, rounding);

    sard::accumulator<double> stream(1);
    stream.push(array, array + 2);
    stream.push(y.begin() + 2, y.end());
    CHECK_NEAR(stream.value(), area, rounding);

    const doubles decaying = sample([](double t) { return std::exp(-30 * t); }, equispaced(21));
    CHECK_RELATIVE(sard::fit_decay(decaying.begin(), decaying.end(), 0.05).rate(), 30.0, 1e-9);
    const doubles noise = random_source(3).values(1000);
    BOOST_CHECK_EQUAL(sard::cumulative(noise.begin(), noise.end(), 1).back(),
                      sard::integrate(noise, 1));
}

BOOST_AUTO_TEST_CASE(numbers_of_mixed_types)
{
    const auto f = [](double x) { return std::exp(-x) + std::exp(-2.5 * x); };
    const double exact = -std::expm1(-1.0) - std::expm1(-2.5) / 2.5;
    CHECK_NEAR(sard::integrate(sample(f, equispaced(3)), 0.5, sard::modes({1, 2.5})), exact,
               8 * eps);
    BOOST_CHECK_EQUAL(sard::modes({1U, 2.5F}).rate(), 1);
    const std::complex<double> z(2, 3);
    BOOST_CHECK_EQUAL(sard::modes({z, conj(z), 1}).rate(), 2);

    double error = 1;
    CHECK_NEAR(sard::adaptive(f, 0, 1.0), exact, 1e-8);
    CHECK_NEAR(sard::adaptive(f, 0.F, 1.0, 1e-12, 12, &error, nullptr), exact, 1e-12);
    BOOST_CHECK_LT(error, 1e-12);
    CHECK_NEAR(sard::adaptive(f, 0, 1, sard::modes({1, 2.5}), 1e-12), exact, 8 * eps);
    const auto same = [](auto x) { return x; };
    static_assert(std::is_same_v<decltype(sard::adaptive(same, 0, 1.F)), float>);
}

BOOST_AUTO_TEST_CASE(durations_count_in_seconds)
{
    const doubles y = squares();
    BOOST_CHECK_EQUAL(sard::integrate(y, 5ms), sard::integrate(y, 0.005));
    CHECK_NEAR(sard::integrate(y, 1min) / 60, area, rounding);
    CHECK_NEAR(sard::cumulative(y, 0.5s).at(3), 4.5L, rounding);
    CHECK_NEAR(sard::integrate({0, 2.25, 16}, std::array{0ms, 1500ms, 4000ms}), area, rounding);
    CHECK_NEAR(sard::integrate({1, 0.5}, 500ms, sard::decay(std::log(4.0))), 0.5 / std::log(4.0),
               4 * eps);
    static_assert(std::is_same_v<decltype(sard::integrate(std::vector<float>(), 5ms)), float>);
    sard::accumulator<double> stream(250ms);
    stream.push(y);
    CHECK_NEAR(stream.value(), area / 4, rounding);
}

BOOST_AUTO_TEST_CASE(time_points_are_subtracted_before_they_are_converted)
{
    using stamp = std::chrono::time_point<std::chrono::system_clock, std::chrono::nanoseconds>;
    for (std::uint64_t seed = 0; seed < 20; ++seed)
    {
        // A double resolves 238 ns at this date. The samples are t^2, in nanoseconds.
        random_source random(seed);
        const stamp start(1700000000s + std::chrono::nanoseconds(random.whole(0, 999999999)));
        std::vector<stamp> x{start};
        doubles y{0};
        while (x.size() < 12)
        {
            x.push_back(x.back() + std::chrono::nanoseconds(random.whole(90, 110)));
            y.push_back(std::pow(double((x.back() - start).count()), 2));
        }
        const double exact = std::pow(y.back(), 1.5) / 3 * 1e-9;
        CHECK_RELATIVE(sard::integrate(y, x), exact, 1e-13);
        CHECK_RELATIVE(sard::irregular_rule<double>(4, x).integrate(y), exact, 1e-13);
        const sard::interpolant<double> u(4, x, y);
        CHECK_RELATIVE(u(start + 501ns), 501.0 * 501, 1e-13);
        CHECK_RELATIVE(u.integrate(start + 300ns, x.back()), exact - 9e-3, 1e-13);
        CHECK_REJECTS(u(start - 1ns), "must lie between");
    }
}

BOOST_AUTO_TEST_CASE(valarray_expressions)
{
    std::valarray<double> x{0, 1, 2, 3, 4};
    CHECK_NEAR(sard::integrate(x * x, 1), area, rounding);
    CHECK_NEAR(sard::integrate(std::pow(x, 2.0), 2.0 * x) / 2, area, rounding);
    CHECK_NEAR(sard::cumulative(x * x, x + 1.0).at(3), 9.0, rounding);
    CHECK_NEAR(sard::integrate(x[std::slice(0, 3, 2)], 2), 8.0, rounding);
    CHECK_NEAR(sard::integrate(x > 1.5, 1, sard::polynomial(), 1), 2.5, rounding);
    CHECK_NEAR(sard::uniform_rule<double>(4, 4, 0, 4).integrate(x * x), area, rounding);
}

BOOST_AUTO_TEST_CASE(eigen_slices)
{
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(9, 0, 4);
    Eigen::VectorXd y = x.cwiseAbs2();
    const auto every_other = Eigen::seq(0, 8, 2);
    CHECK_NEAR(sard::integrate(y(every_other), 1), area, rounding);
    CHECK_NEAR(sard::cumulative(y(every_other), x(every_other)).at(3), 9.0, rounding);
    CHECK_NEAR(sard::integrate(x(every_other).transpose().array(), 1), 8.0, rounding);
    const std::vector<int> picked{0, 3, 8};
    CHECK_NEAR(sard::integrate(y(picked), x(picked)), area, rounding);
    const Eigen::MatrixXd m = y * Eigen::RowVector3d(1, 2, 3);
    CHECK_NEAR(sard::integrate(m(every_other, 1), 1), 2 * area, rounding);
    const auto outer = Eigen::seq(0, 2, 2);
    CHECK_NEAR(sard::integrate_columns(m(every_other, outer), 1)(1) / 3, area, rounding);
    CHECK_NEAR(sard::integrate_rows(m.transpose()(outer, every_other), 1)(0), area, rounding);
}

BOOST_AUTO_TEST_SUITE_END()
