#include "../support/checks.hpp"

#ifdef _OPENMP
#include <sard/parallel_summation.hpp>
#endif

#include <algorithm>

BOOST_AUTO_TEST_SUITE(quadrature)

using namespace support;
using default_policy = boost::math::policies::policy<>;
using built_in = std::tuple<float, double, long double>;

BOOST_AUTO_TEST_CASE_TEMPLATE(real_complex_and_integer_values, Real, built_in)
{
    const auto tolerance = static_cast<double>(16 * std::numeric_limits<Real>::epsilon());
    // Enough for truncation to vanish even where long double has 113 bits.
    const sard::quadrature<Real> q(10, 4096);
    CHECK_RELATIVE(q.integrate([](Real x) { return std::exp(x); }), std::expm1(Real(1)), tolerance);
    CHECK_NEAR(q.integrate([](Real x) { return std::polar(Real(1), x); }, 0, 2),
               std::complex<Real>(std::sin(Real(2)), 1 - std::cos(Real(2))), tolerance);
    CHECK_RELATIVE(q.integrate([](Real) { return 3; }, 0, Real(0.5)), Real(1.5), tolerance);
}

BOOST_AUTO_TEST_CASE(hits_both_ends_and_never_leaves_them)
{
    random_source random(3);
    for (int trial = 0; trial < 200; ++trial)
    {
        const double a = trial < 20 ? 0 : random.uniform(-3, 3);
        const double b = trial < 20   ? (trial + 1) * 5e-324
                         : trial < 40 ? std::nextafter(a, 9.0)
                                      : random.uniform(-3, 3);
        const sard::quadrature<double> q(3, random.whole(2, 600));
        doubles x;
        q.integrate([&](double t) { return x.emplace_back(t); }, a, b);
        BOOST_REQUIRE_EQUAL(x.size(), q.rule(a, b).size());
        BOOST_CHECK_EQUAL(x.front(), a);
        BOOST_CHECK_EQUAL(x.back(), b);
        BOOST_CHECK_EQUAL(*std::min_element(x.begin(), x.end()), std::min(a, b));
        BOOST_CHECK_EQUAL(*std::max_element(x.begin(), x.end()), std::max(a, b));
    }
}

BOOST_AUTO_TEST_CASE(a_rate_follows_the_bounds)
{
    const sard::quadrature<double> q(4, 16, sard::decay(30));
    const auto f = [](double x) { return std::exp(-30 * x); };
    double error = -1;
    double l1 = -1;
    for (const double b : {0.5, 7.0})
    {
        const double exact = -std::expm1(-30 * b) / 30;
        CHECK_RELATIVE(q.integrate(f, 0, b), exact, 8 * eps);
        CHECK_RELATIVE(q.integrate(f, b, 0, &error, &l1), -exact, 8 * eps);
        CHECK_RELATIVE(l1, exact, 8 * eps);
        BOOST_CHECK(error > 0 && error < 1e-14);
        CHECK_RELATIVE(q.rule(0, b).integrate(sample(f, equispaced(17, 0, b))), exact, 8 * eps);
    }
}

BOOST_AUTO_TEST_CASE(error_estimate_sees_the_ends)
{
    for (int m = 1; m <= 8; ++m)
        for (const int n : {std::max(m - 1, 1), 16, 33, 600})
        {
            BOOST_TEST_INFO_SCOPE("m " << m << ", N " << n);
            const sard::quadrature<double> q(m, n);
            double error = 0;
            const double smooth =
                distance(q.integrate([](double x) { return std::exp(3 * x); }, 0, 1, &error),
                         std::expm1(3.0) / 3);
            BOOST_CHECK_LE(smooth, error);
            BOOST_CHECK_LE(error, 1000 * smooth + 1e-13);
            const double steep =
                q.integrate([](double x) { return std::exp(-1e4 * x); }, 0, 1, &error);
            BOOST_CHECK_LE(distance(steep, 1e-4), error);
        }
}

BOOST_AUTO_TEST_CASE(error_estimate_sees_a_peak_in_the_middle)
{
    for (const int n : {400, 401})
        for (const double centre : {0.5, 0.50125, 0.4371})
        {
            const auto peak = [&](double width, double* error) {
                const auto f = [&](double x) {
                    return std::exp(-std::pow((x - centre) / width, 2));
                };
                return distance(sard::quadrature<double>(6, n).integrate(f, 0, 1, error),
                                width * std::sqrt(pi));
            };
            double error = 0;
            const double actual = peak(1e-3, &error);
            BOOST_CHECK_GT(actual, 1e-5);
            BOOST_CHECK_GE(error, actual);
            peak(0.05, &error);
            BOOST_CHECK_LT(error, 1e-14);
        }
}

BOOST_AUTO_TEST_CASE(compensated_summation_keeps_small_terms)
{
    const auto f = [](double x) { return x == 500 ? 1e18 : x == 1500 ? -1e18 : 1.0; };
    const sard::quadrature<double, default_policy, sard::no_cache<double>,
                           sard::compensated_summation>
        q(6, 2000);
    CHECK_NEAR(q.integrate(f, 0, 2000), 1998.0, 1e-11);
}

BOOST_AUTO_TEST_CASE(an_exception_passes_through)
{
    const sard::quadrature<double, quiet_policy> q(6, 64);
    CHECK_REJECTS(q.integrate([](double) -> double { throw std::domain_error("mine"); }), "mine");
    CHECK_NEAR(q.integrate([](double x) { return x; }), 0.5, 4 * eps);
}

BOOST_AUTO_TEST_CASE(an_integrand_may_integrate)
{
    const auto inner = [](double x) {
        sard::shared_cache<double>::clear();
        return sard::quadrature<double>(4, 8, sard::decay(x)).integrate([x](double y) {
            return x * std::exp(-x * y);
        });
    };
    CHECK_RELATIVE(sard::quadrature<double>(4, 300, sard::decay(1)).integrate(inner),
                   std::exp(-1.0), 16 * eps);
}

#ifdef _OPENMP
BOOST_AUTO_TEST_CASE(parallel_summation_gives_the_serial_bits)
{
    const sard::quadrature<double, default_policy, sard::shared_cache<double>,
                           sard::parallel_summation>
        q(6, 3000);
    const auto f = [](double x) { return std::sin(40 * x); };
    BOOST_CHECK_EQUAL(q.integrate(f), sard::quadrature<double>(6, 3000).integrate(f));
    CHECK_REJECTS(
        q.integrate([](double x) { return x > 0.5 ? throw std::domain_error("mine") : x; }),
        "mine");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
