#include "../support/checks.hpp"
#include "../support/reference.hpp"

BOOST_AUTO_TEST_SUITE(irregular)

using namespace support;

BOOST_AUTO_TEST_CASE(matches_the_oracle)
{
    int seen = 0;
    for (const char* file : {"weights.txt", "hard_weights.txt"})
        for (const reference_case& c : reference_cases(file))
        {
            BOOST_TEST_INFO_SCOPE(c.name);
            doubles x = parse<double>(c.nodes);
            const sard::irregular_rule<double> r(c.order(), x, sard::modes(c.rates));
            BOOST_CHECK_LE(weight_error(r, parse<double>(c.weights)), 1e-11);
            CHECK_RELATIVE(r.error_norm(), parse<double>(c.norm), 1e-11);

            std::reverse(x.begin(), x.end());
            const sard::irregular_rule<double> backward(c.order(), x, sard::modes(c.rates));
            doubles mirrored = sample(std::negate<>(), parse<double>(c.weights));
            std::reverse(mirrored.begin(), mirrored.end());
            BOOST_CHECK_LE(weight_error(backward, mirrored), 1e-11);
            ++seen;
        }
    BOOST_CHECK_EQUAL(seen, 88);
}

BOOST_AUTO_TEST_CASE(equispaced_nodes_give_the_explicit_weights)
{
    // One node is off by just enough that the general solver must run.
    doubles x = equispaced(1025);
    x[500] += 1e-15;
    for (const int m : {1, 2, 5, 6, 9})
        for (const double rate : {1.0, -3000.0, 1e9})
        {
            const sard::uniform_rule<double> explicit_rule(m, 1024, 0, 1, sard::decay(rate));
            doubles expected;
            for (std::size_t i = 0; i < x.size(); ++i)
                expected.push_back(explicit_rule.weight(i));
            BOOST_CHECK_LE(
                weight_error(sard::irregular_rule<double>(m, x, sard::decay(rate)), expected),
                1e-11);
        }
}

// The equations are built two windows at a time, and where those meet depends on the length.
BOOST_AUTO_TEST_CASE(windows_meet_at_any_length)
{
    random_source random(21);
    for (int draw = 0; draw < 300; ++draw)
    {
        const auto m = int(random.whole(1, 6));
        const std::size_t intervals = random.whole(6, draw % 2 == 0 ? 50 : 900);
        doubles x = equispaced(intervals + 1);
        x[3] += 1e-15;
        const sard::uniform_rule<double> explicit_rule(m, intervals, 0, 1);
        doubles expected;
        for (std::size_t i = 0; i < x.size(); ++i)
            expected.push_back(explicit_rule.weight(i));
        BOOST_CHECK_LE(weight_error(sard::irregular_rule<double>(m, x), expected), 1e-11);
    }
}

BOOST_AUTO_TEST_CASE(a_rate_may_be_fast_in_one_window_and_slow_in_the_other)
{
    random_source random(22);
    for (int draw = 0; draw < 40; ++draw)
    {
        const std::size_t count = random.whole(100, 300);
        const double growth = std::pow(random.uniform(4, 10), 1 / double(count));
        const doubles x = from_steps(count, [=](std::size_t i) { return std::pow(growth, i); });
        const double rate = random.uniform(0.6, 2) / (x.back() - x[x.size() - 2]);
        const sard::irregular_rule<double> r(6, x, sard::decay(rate));
        CHECK_RELATIVE(r.integrate(sample([&](double t) { return std::exp(-rate * t); }, x)),
                       -std::expm1(-rate * x.back()) / rate, 1e-13);
        CHECK_RELATIVE(r.integrate(sample([](double t) { return std::pow(t, 4); }, x)),
                       std::pow(x.back(), 5) / 5, 1e-13);
    }
}

// The rule solves a long grid in windows, and the interpolant solves it whole.
BOOST_AUTO_TEST_CASE(a_long_grid_has_no_seams)
{
    const doubles x = jittered(15265, 0.3, 19);
    const doubles y = random_source(20).values(x.size());
    for (const double rate : {1.0, -3e4})
        CHECK_NEAR(sard::irregular_rule<double>(6, x, sard::decay(rate)).integrate(y),
                   sard::interpolant<double>(6, x, y, sard::decay(rate)).integrate(0, 1), 1e-15);
}

BOOST_AUTO_TEST_CASE(stable_for_any_rate)
{
    const doubles x = jittered(40, 0.3, 7);
    for (const double rate : {1e-300, 1e-8, 30.0, 1e3, 1e8, 1e100})
    {
        const sard::irregular_rule<double> r(6, x, sard::decay(rate));
        CHECK_RELATIVE(r.integrate(sample([&](double t) { return std::exp(-rate * t); }, x)),
                       -std::expm1(-rate) / rate, 1e-13);
        CHECK_RELATIVE(r.integrate(sample([](double t) { return std::pow(t, 4); }, x)), 0.2, 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(interpolant_is_exact_on_its_space)
{
    const doubles x{0, 1, 2, 3};
    for (int m = 1; m <= 4; ++m)
    {
        const sard::interpolant<double> u(m, x, sample([](double t) { return std::exp(-t); }, x),
                                          sard::decay(1));
        CHECK_NEAR(u.integrate(0.5, 2.5), 0.5244456610887346, 8 * eps);
        CHECK_NEAR(u.integrate(2.5, 0.5), -0.5244456610887346, 8 * eps);
    }
    for (const double rate : {2.0, -60.0, 900.0})
        for (const bool descending : {false, true})
        {
            doubles nodes = jittered(20, 0.3, 8);
            if (descending)
                std::reverse(nodes.begin(), nodes.end());
            const double origin = rate < 0 ? 1 : 0;
            const std::complex<double> i(0, 1);
            const auto f = [&](double t) { return std::exp(-rate * (t - origin)) + i * t * t; };
            const auto area = [&](double t) {
                return -std::exp(-rate * (t - origin)) / rate + i * t * t * t / 3.0;
            };
            const sard::interpolant<std::complex<double>> u(5, nodes, sample(f, nodes),
                                                            sard::decay(rate));
            for (const double t : {0.0, 1e-300, 1e-3, 0.37, std::nextafter(nodes[7], 0.0),
                                   std::nextafter(nodes[7], 1.0), 0.999, 1.0})
            {
                CHECK_NEAR(u(t), f(t), 1e-13);
                CHECK_NEAR(u.integrate(0.2, t), area(t) - area(0.2), 1e-14);
            }
        }
}

BOOST_AUTO_TEST_CASE(interpolant_of_low_order_has_a_closed_form)
{
    const sard::interpolant<double> hyperbolic(1, {0, 2}, {1, 3}, sard::decay(1));
    CHECK_NEAR(hyperbolic(0.5), (std::sinh(1.5) + 3 * std::sinh(0.5)) / std::sinh(2.0), 8 * eps);
    const sard::interpolant<double> natural_cubic(2, {0, 1, 2}, {0, 1, 0}, sard::polynomial());
    CHECK_NEAR(natural_cubic(0.5), 1.5 * 0.5 - 0.5 * 0.125, 8 * eps);
    CHECK_NEAR(natural_cubic.integrate(0, 0.5), 0.75 * 0.25 - 0.125 * 0.0625, 8 * eps);
}

BOOST_AUTO_TEST_CASE(cumulative_is_accurate_at_every_node)
{
    const doubles x = equispaced(65);
    const doubles running = sard::cumulative(
        sample([](double t) { return std::exp(t) * std::cos(3 * t); }, x), 1.0 / 64);
    BOOST_REQUIRE_EQUAL(running.size(), 65U);
    BOOST_CHECK_EQUAL(running[0], 0);
    for (std::size_t i = 0; i < x.size(); ++i)
        CHECK_NEAR(running[i],
                   (std::exp(x[i]) * (std::cos(3 * x[i]) + 3 * std::sin(3 * x[i])) - 1) / 10,
                   3e-11);
}

BOOST_AUTO_TEST_CASE(cumulative_is_the_integral_of_the_interpolant)
{
    // The longest spans several stretches of the equispaced filter.
    for (const auto& [m, count] :
         {std::pair(1, 2), {2, 3}, {3, 20000}, {6, 6}, {6, 20000}, {9, 300}})
        for (const double rate : {0.0, 2.0, -2.0})
        {
            const doubles y = random_source(9).values(std::size_t(count));
            const doubles running = sard::cumulative(y, 1, sard::decay(rate), m);
            const sard::interpolant<double> u(m, equispaced(y.size(), 0, count - 1), y,
                                              sard::decay(rate));
            double largest = 0;
            for (std::size_t i = 0; i < y.size(); ++i)
                largest = std::max(largest, distance(running[i], u.integrate(0, double(i))));
            BOOST_CHECK_LE(largest, 1e-11);
        }
}

BOOST_AUTO_TEST_CASE(cumulative_edge_cases)
{
    const doubles jump = sard::cumulative({1, 1, 3, 3}, {2, 1, 1, 0});
    BOOST_CHECK(jump == (doubles{0, -1, -1, -4}));
    BOOST_CHECK(sard::cumulative({5}, 1) == doubles{0});
    const std::vector<int> ramp{0, 2, 4, 6, 8, 10, 12};
    CHECK_NEAR(sard::cumulative(ramp, 1)[3], 9.0, 1e-14);
    BOOST_CHECK_EQUAL(sard::cumulative(ramp, 0.1).back(), sard::integrate(ramp, 0.1));
    const std::vector<std::complex<float>> z(9, {1, 2});
    CHECK_NEAR(sard::cumulative(z, 0.5F)[4], std::complex<float>(2, 4), 1e-5);
    CHECK_RELATIVE(sard::cumulative(doubles(101, 1e308), 1e-3)[50], 5e306, 1e-14);
    CHECK_RELATIVE(sard::cumulative(std::vector<float>(3000001, 0.1F), 1)[2999990], 299999.0F,
                   1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
