#include "../support/checks.hpp"
#include "../support/reference.hpp"

#include <sard/detail/optimal/explicit_weights.hpp>

#include <boost/math/special_functions/bernoulli.hpp>

BOOST_AUTO_TEST_SUITE(uniform_rule)

using namespace support;
using rule = sard::uniform_rule<double>;

BOOST_AUTO_TEST_CASE(matches_the_oracle)
{
    int seen = 0;
    for (const char* file : {"weights.txt", "hard_weights.txt"})
        for (const reference_case& c : reference_cases(file))
        {
            if (!c.equispaced())
                continue;
            BOOST_TEST_INFO_SCOPE(c.name);
            const auto space =
                c.name.rfind("paper", 0) == 0 ? sard::unit_decay() : sard::modes(c.rates);
            const auto expected = parse<long double>(c.weights);
            const rule r(c.order(), c.nodes.size() - 1, 0, 1, space);
            BOOST_CHECK_LE(weight_error(r, expected), 4 * eps);
            CHECK_RELATIVE(r.error_norm(), parse<double>(c.norm), 1e-12);
            const sard::uniform_rule<float> single(c.order(), r.size() - 1, 0, 1, space);
            BOOST_CHECK_LE(weight_error(single, expected),
                           4 * std::numeric_limits<float>::epsilon());
            const sard::uniform_rule<long double> extended(c.order(), r.size() - 1, 0, 1, space);
            BOOST_CHECK_LE(weight_error(extended, expected),
                           4 * std::numeric_limits<long double>::epsilon());
            ++seen;
        }
    BOOST_CHECK_EQUAL(seen, 60);
}

// In double these rules come from Theorem 4.6, and in long double from the projection in 128 bits.
BOOST_AUTO_TEST_CASE(closed_form_and_projection_agree)
{
    random_source random(18);
    for (int trial = 0; trial < 300; ++trial)
    {
        const std::size_t m = random.whole(2, 6);
        const std::size_t n = random.whole(m - 1, trial % 2 == 0 ? 12 : 300);
        const auto space = sard::decay(std::exp(random.uniform(-3, 7)) * (trial % 3 == 0 ? -1 : 1));
        const sard::uniform_rule<long double> wide(m, n, 0, n, space);
        std::vector<long double> expected;
        for (std::size_t i = 0; i <= n; ++i)
            expected.push_back(wide.weight(i));
        BOOST_CHECK_LE(weight_error(rule(m, n, 0, double(n), space), expected), 4 * eps);
    }
}

BOOST_AUTO_TEST_CASE(pairs_of_doubles_serve_as_guard_digits)
{
    random_source random(19);
    for (int trial = 0; trial < 100; ++trial)
    {
        const std::size_t m = random.whole(2, 6);
        const std::size_t n = random.whole(m - 1, 20);
        const double rate = std::exp(random.uniform(-12, 6.9));
        const auto found = sard::detail::explicit_weights(
            m, rate, n, 1e-20, sard::detail::guard_digits::in_pairs_of_doubles);
        const sard::uniform_rule<long double> wide(m, n, 0, n, sard::decay(rate));
        BOOST_REQUIRE_EQUAL(found.weights.size(), n + 1);
        BOOST_CHECK_LE(weight_error(wide, found.weights), 2 * eps);
    }
}

BOOST_AUTO_TEST_CASE(is_exact_on_its_space)
{
    for (std::size_t m = 1; m <= 8; ++m)
        for (const std::size_t n :
             {std::max<std::size_t>(m - 1, 1), m + 1, std::size_t(201), std::size_t(1000000)})
            for (const double t :
                 {0.0, 1e-300, 1e-9, 0.125, 3.0, 50.0, 1e3, 1e6, -0.125, -50.0, -1e6})
            {
                BOOST_TEST_INFO_SCOPE("m " << m << ", N " << n << ", rate * step " << t);
                const auto length = static_cast<double>(n);
                // Zero is at the end where the exponential is largest.
                const double a = t < 0 ? -length : 0;
                const rule r(m, n, a, a + length, sard::decay(t));
                doubles y(n + 1);
                for (std::size_t i = 0; i <= n; ++i)
                    y[i] = std::exp(-t * (a + static_cast<double>(i)));
                const double exact =
                    t == 0 ? length : -std::expm1(-std::abs(t) * length) / std::abs(t);
                CHECK_RELATIVE(r.integrate(y), exact, 50 * eps);

                std::fill(y.begin(), y.end(), 0.1);
                for (std::size_t degree = 0; degree + 2 <= m; ++degree)
                {
                    CHECK_RELATIVE(r.integrate(y), 0.1 * length / static_cast<double>(degree + 1),
                                   50 * eps);
                    for (std::size_t i = 0; i <= n; ++i)
                        y[i] *= static_cast<double>(i) / length;
                }
            }
}

BOOST_AUTO_TEST_CASE(every_order_is_exact)
{
    for (std::size_t m = 2; m <= sard::max_order; ++m)
    {
        const rule r(m, 1024);
        // Beyond order 12 the end weights alternate, and grow by about 2.5 with each order.
        const double tolerance = 8 * eps * std::pow(2.5, std::max(double(m) - 12, 0.0));
        const doubles x = equispaced(1025);
        CHECK_RELATIVE(r.integrate(sample([](double s) { return std::exp(-s); }, x)),
                       -std::expm1(-1.0), tolerance);
        const auto degree = static_cast<double>(m - 2);
        CHECK_NEAR(r.integrate(sample([&](double s) { return std::pow(s, degree); }, x)),
                   1 / (degree + 1), tolerance);
    }
}

BOOST_AUTO_TEST_CASE(reversed_and_far_off_intervals)
{
    for (const double start : {0.0, -7.0, 0x1p40})
        for (const double length : {4.0, -4.0})
        {
            const rule r(6, 32, start, start + length, sard::decay(3));
            doubles y;
            for (std::size_t i = 0; i < r.size(); ++i)
                y.push_back(std::exp(-3 * (r.node(i) - start)) + std::pow(r.node(i) - start, 4));
            CHECK_RELATIVE(r.integrate(y), -std::expm1(-3 * length) / 3 + std::pow(length, 5) / 5,
                           50 * eps);
            BOOST_CHECK_GT(r.error_norm(), 0);
        }
}

BOOST_AUTO_TEST_CASE(nothing_overflows_that_is_representable)
{
    CHECK_RELATIVE(rule(6, 1000).integrate(doubles(1001, 1.5e308)), 1.5e308, 50 * eps);
    const rule wide(6, 10, -1.5e308, 1.5e308);
    CHECK_RELATIVE(wide.integrate(doubles(11, 1e-10)), 3e298, 50 * eps);
    BOOST_CHECK_EQUAL(wide.node(5), 0);
    CHECK_RELATIVE(rule(6, 10, 0, 10, sard::decay(1e300)).weight(0), 1e-300, 4 * eps);
    // A huge rate k leaves the norm of order m - 1 over k, and h^(m + 1/2) alone would overflow.
    CHECK_RELATIVE(rule(2, 1e9, 0, 1e159, sard::decay(1e100)).error_norm(),
                   1e150 * std::sqrt(1e159 / 12 / 1e200), 1e-7);
}

BOOST_AUTO_TEST_CASE(norms_of_section_5)
{
    const double table[4][3] = {{2.885309e-2, 5.773387e-3, 2.886737e-3},
                                {4.230242e-4, 1.533134e-5, 3.780184e-6},
                                {1.079049e-5, 5.642501e-8, 6.434875e-9},
                                {5.050041e-7, 3.853995e-10, 1.820522e-11}};
    const int intervals[] = {10, 50, 100};
    for (int m = 1; m <= 4; ++m)
        for (int k = 0; k < 3; ++k)
            CHECK_RELATIVE(rule(m, intervals[k]).error_norm(), table[m - 1][k], 5e-7);
}

BOOST_AUTO_TEST_CASE(norm_meets_its_limit)
{
    for (int m = 1; m <= 6; ++m)
    {
        const double limit =
            std::pow(1e-9, m) *
            std::sqrt(std::abs(boost::math::bernoulli_b2n<double>(m)) / std::tgamma(2 * m + 1));
        // The ends add as much to the squared norm as a fixed number of steps: 79,000 at m = 6.
        const double end_steps =
            1e3 * (std::pow(rule(m, 1e3).error_norm() / (limit * std::pow(1e6, m)), 2) - 1);
        CHECK_RELATIVE(rule(m, 1e9).error_norm(), limit * std::sqrt(1 + end_steps / 1e9), 1e-10);
        if constexpr (sizeof(std::size_t) > 4)
            CHECK_RELATIVE(rule(m, 1e15).error_norm(), limit * std::pow(1e-6, m), 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(condition_is_the_sum_of_magnitudes)
{
    CHECK_NEAR(rule(6, 64).condition(), 1.0, 4 * eps);
    CHECK_NEAR(rule(7, 64).condition(), 1.02, 0.005);
    CHECK_NEAR(rule(16, 64, 5, -3).condition(), 584.0, 0.5);
}

BOOST_AUTO_TEST_CASE(converges_with_order_m_plus_1)
{
    const auto error = [](int m, std::size_t n) {
        const auto f = [](double x) { return std::exp(8 * x); };
        return relative_error(rule(m, n).integrate(sample(f, equispaced(n + 1))),
                              std::expm1(8.0) / 8);
    };
    // At m = 1 the rule is the trapezoid's kin, with order 2 as well.
    for (int m = 1; m <= 6; ++m)
        CHECK_NEAR(std::log2(error(m, 128) / error(m, 256)), m + 1.0, 0.1);
    for (std::size_t n = 20; n < 60; ++n)
        BOOST_CHECK_LT(error(6, n + 1), error(6, n));
}

BOOST_AUTO_TEST_CASE(several_rates_stay_small_on_a_long_grid)
{
    const std::complex<double> k(2e-3, 1.0);
    const rule r(6, 100000, 0, 100000, sard::modes({k, std::conj(k), {0.5, 0}, {0.5, 0}}));
    const auto f = [](double x) {
        return std::exp(-2e-3 * x) * std::sin(x) + x * std::exp(-x / 2);
    };
    CHECK_RELATIVE(r.integrate(sample(f, equispaced(100001, 0, 100000))), -(1.0 / k).imag() + 4,
                   1e-13);
    constexpr double huge = sizeof(std::size_t) > 4 ? 1e12 : 2e9;
    BOOST_CHECK_EQUAL(rule(4, huge, 0, huge, sard::modes({1, 2})).weight(1000), 1);
}

BOOST_AUTO_TEST_SUITE_END()
