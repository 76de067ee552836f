#include "../support/checks.hpp"

#include <deque>
#include <forward_list>
#include <sstream>
#include <valarray>

#include <boost/math/special_functions/expint.hpp>
#include <boost/range/istream_range.hpp>

BOOST_AUTO_TEST_SUITE(integrate)

using namespace support;

BOOST_AUTO_TEST_CASE(few_samples_get_the_classical_rules)
{
    BOOST_CHECK_EQUAL(sard::integrate({7}, 0.5), 0);
    CHECK_NEAR(sard::integrate({1, 4}, 1), 2.5, 4 * eps);
    CHECK_NEAR(sard::integrate({1, 4, 2}, 3), 1 + 4 * 4 + 2.0, 32 * eps);
    CHECK_NEAR(sard::integrate({0, 1, 4, 9}, 1), 9.0, 16 * eps);
    CHECK_NEAR(sard::integrate({1, 4, 2, 8, 5}, 22.5), 7 + 32 * 4 + 12 * 2 + 32 * 8 + 7 * 5.0,
               1e-12);
}

BOOST_AUTO_TEST_CASE(sums_neither_stall_nor_wrap)
{
    BOOST_CHECK_EQUAL(sard::integrate(std::vector<float>((1U << 25U) + 1, 1), 1), 33554432.0F);
    BOOST_CHECK_EQUAL(sard::integrate(std::vector<std::int32_t>{2000000000, 2000000000}, 1), 2e9);
    BOOST_CHECK_EQUAL(sard::integrate(std::vector<std::uint8_t>{255, 254}, -1), -254.5);
    CHECK_RELATIVE(sard::integrate(doubles(10001, 1e308), 1e-5), 1e307, 8 * eps);
}

BOOST_AUTO_TEST_CASE(takes_any_range)
{
    const doubles y = sample([](double x) { return x * x; }, equispaced(601, 0, 600));
    const double exact = 600.0 * 600 * 600 / 3;
    CHECK_RELATIVE(sard::integrate(std::deque<double>(y.begin(), y.end()), 1), exact, 8 * eps);
    CHECK_RELATIVE(sard::integrate(std::forward_list<int>(y.begin(), y.end()), 1), exact, 8 * eps);
    CHECK_RELATIVE(sard::integrate(std::valarray<double>(y.data(), y.size()), 1), exact, 8 * eps);
    CHECK_RELATIVE(sard::integrate(std::vector<std::complex<double>>(y.begin(), y.end()), 1).real(),
                   exact, 8 * eps);
    const short squares[] = {0, 1, 4, 9};
    CHECK_NEAR(sard::integrate(squares, std::array<int, 4>{0, 1, 2, 3}), 9.0, 16 * eps);
    std::istringstream text("0 1 4 9");
    CHECK_NEAR(sard::integrate(boost::range::istream_range<double>(text), 1), 9.0, 16 * eps);
    BOOST_CHECK_EQUAL(sard::integrate(std::vector<bool>{true, false}, 1), 0.5);

    static_assert(std::is_same_v<decltype(sard::integrate(std::vector<float>(), 1)), float>);
    static_assert(std::is_same_v<decltype(sard::integrate(std::vector<float>(), 0.1)), double>);
    static_assert(std::is_same_v<decltype(sard::integrate(std::vector<long>(), 1)), double>);
}

BOOST_AUTO_TEST_CASE(a_rate_means_the_same_backwards)
{
    const auto f = [](double x) { return std::exp(-9 * x) + 1; };
    const double exact = -std::expm1(-9.0) / 9 + 1;
    for (const std::size_t count : {2U, 3U, 9U})
    {
        CHECK_RELATIVE(sard::integrate(sample(f, equispaced(count, 1, 0)), -1 / double(count - 1),
                                       sard::decay(9)),
                       -exact, 8 * eps);
        doubles x = jittered(count, 0.3, 1);
        std::reverse(x.begin(), x.end());
        CHECK_RELATIVE(sard::integrate(sample(f, x), x, sard::decay(9)), -exact, 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(rough_and_broken_grids)
{
    CHECK_RELATIVE(sard::integrate({1, 1, 2}, {0, 1, 1.01}), 1.015, 0.01);
    CHECK_NEAR(sard::integrate({1, 1, 3, 3}, {0, 1, 1, 2}), 4.0, 8 * eps);
    CHECK_NEAR(sard::integrate({9, 1, 1, 7, 3, 3, 9}, {0, 0, 1, 1, 1, 2, 2}), 4.0, 8 * eps);
    CHECK_NEAR(sard::integrate({1, 1, 1}, {3, 1, 0}), -3.0, 8 * eps);
    BOOST_CHECK_EQUAL(sard::integrate({1, 2}, {5, 5}), 0);
}

BOOST_AUTO_TEST_CASE(beats_simpson_on_uneven_grids)
{
    const auto gain = [](const auto& f, const doubles& x, double exact) {
        const doubles y = sample(f, x);
        return distance(simpson(y, x), exact) / distance(sard::integrate(y, x), exact);
    };
    const auto wave = [](double x) { return 1 + std::cos(3 * x); };
    const double wave_area = 1 + std::sin(3.0) / 3;
    // Simpson's error changes sign with the jitter, so some grids flatter it.
    doubles gains;
    for (std::uint64_t seed = 0; seed < 41; ++seed)
        gains.push_back(gain(wave, jittered(81, 0.15, seed), wave_area));
    BOOST_CHECK_GT(gains[0], 1000);
    std::sort(gains.begin(), gains.end());
    BOOST_CHECK_GT(gains[20], 1000);
    BOOST_CHECK_GT(gains[0], 1);

    for (std::size_t i = 1; i < 80; ++i)
    {
        BOOST_TEST_INFO_SCOPE("node " << i);
        doubles x = equispaced(80);
        x.insert(x.begin() + std::ptrdiff_t(i), x[i] - 1e-7);
        const doubles y = sample(wave, x);
        BOOST_CHECK_LT(distance(sard::integrate(y, x), wave_area),
                       distance(simpson(y, x), wave_area));
    }

    doubles x;
    for (int i = 0; i <= 40; ++i)
        x.push_back(0.001 * std::pow(1.25, i));
    const auto primitive = [](double t) { return -std::exp(-2 * t) * (t * t / 2 + t / 2 + 0.25); };
    BOOST_CHECK_GT(gain([](double t) { return t * t * std::exp(-2 * t); }, x,
                        primitive(x.back()) - primitive(x[0])),
                   10);
}

BOOST_AUTO_TEST_CASE(a_rough_spot_matters_only_locally)
{
    doubles x = jittered(2001, 0.05, 4);
    const sard::irregular_rule<double> smooth(sard::automatic_order, x, sard::polynomial());
    x[1000] = x[1001] - 1e-9;
    const sard::irregular_rule<double> rough(sard::automatic_order, x, sard::polynomial());
    for (const std::size_t i : {300U, 750U, 1250U, 1700U})
        CHECK_RELATIVE(rough.weight(i), smooth.weight(i), 1e-11);
}

BOOST_AUTO_TEST_CASE(shifting_or_scaling_x_costs_only_its_rounding)
{
    const doubles x = jittered(81, 0.15, 5);
    const doubles y = sample([](double t) { return 1 + std::cos(3 * t); }, x);
    const doubles stamps = sample([](double t) { return 1.7e9 + t; }, x);
    const double plain = sard::integrate(y, x);
    CHECK_RELATIVE(sard::integrate(y, stamps),
                   sard::integrate(y, sample([](double t) { return t - 1.7e9; }, stamps)), 8 * eps);
    CHECK_RELATIVE(sard::integrate(y, stamps), plain, 1.7e9 * eps);
    for (const double scale : {1e-12, 1e-290, 1e290})
        CHECK_RELATIVE(sard::integrate(y, sample([=](double t) { return t * scale; }, x)),
                       plain * scale, 50 * eps);
    const std::int64_t epoch = 1700000000000000000;
    CHECK_NEAR(sard::integrate({0, 4, 25}, std::vector<std::int64_t>{epoch, epoch + 2, epoch + 5}),
               125.0 / 3, 1e-13);
}

BOOST_AUTO_TEST_CASE(a_grid_equispaced_to_rounding_takes_the_fast_path)
{
    const doubles y = random_source(6).values(101);
    BOOST_CHECK_EQUAL(sard::integrate(y, equispaced(101, 0, 1)), sard::integrate(y, 0.01));
}

BOOST_AUTO_TEST_CASE(a_repeated_rate_beats_a_single_one)
{
    const doubles y = sample([](double x) { return std::exp(-20 * x) / (1 + x); }, equispaced(65));
    const double exact =
        std::exp(20.0) * (boost::math::expint(1, 20.0) - boost::math::expint(1, 40.0));
    BOOST_CHECK_LT(10 * distance(sard::integrate(y, 1.0 / 64, sard::modes({20, 20, 20})), exact),
                   distance(sard::integrate(y, 1.0 / 64, sard::decay(20)), exact));
}

BOOST_AUTO_TEST_CASE(nan_and_infinity_propagate)
{
    for (const std::size_t place : {0U, 30U, 5000U, 9999U})
    {
        doubles y(10000, 1);
        y[place] = not_a_number;
        BOOST_CHECK(std::isnan(sard::integrate(y, 0.1)));
        y[place] = -infinity;
        BOOST_CHECK_EQUAL(sard::integrate(y, 0.1), -infinity);
    }
    BOOST_CHECK_EQUAL(sard::integrate({1, infinity, 1}, {0, 1, 2.5}), infinity);
}

BOOST_AUTO_TEST_SUITE_END()
