#include "comparison/catalogue.hpp"
#include "support/checks.hpp"

#include <boost/math/quadrature/trapezoidal.hpp>

#include <set>

using namespace support;

namespace {

struct outcome
{
    double value = 0;
    double error = -1;
    double l1 = -1;
    std::size_t calls = 0;
};

outcome run(const std::function<double(double)>& f, double a, double b, double tolerance,
            const sard::space<>& s = {}, std::size_t refinements = 12)
{
    outcome result;
    std::set<double> seen;
    const auto counted = [&](double x) {
        if (!seen.insert(x).second || x < std::min(a, b) || x > std::max(a, b))
            BOOST_ERROR("evaluated twice or outside the bounds at " << x);
        return f(x);
    };
    result.value =
        sard::adaptive(counted, a, b, s, tolerance, refinements, &result.error, &result.l1);
    result.calls = seen.size();
    return result;
}

double exponential(double x)
{
    return std::exp(x);
}

} // namespace

BOOST_AUTO_TEST_SUITE(adaptive)

BOOST_AUTO_TEST_CASE(needs_few_evaluations)
{
    const auto check = [](const outcome& result, double exact, std::size_t most) {
        CHECK_RELATIVE(result.value, exact, 1e-10);
        BOOST_CHECK_LE(result.error, 1e-10 * result.l1);
        BOOST_CHECK_LE(result.calls, most);
    };
    check(run(exponential, 0, 1, 1e-10), std::expm1(1.0), 80);
    check(run([](double x) { return 1 / (1 + x * x); }, 0, 1, 1e-10), pi / 4, 150);
    check(run([](double x) { return 100 * std::exp(-200 * x) + std::cos(x); }, 0, 1, 1e-10,
              sard::decay(200)),
          0.5 + std::sin(1.0), 150);
}

BOOST_AUTO_TEST_CASE(keeps_the_conventions_of_boost)
{
    const outcome forward = run(exponential, 0, 1, 1e-8);
    const outcome backward = run(exponential, 1, 0, 1e-8);
    BOOST_CHECK_EQUAL(backward.value, -forward.value);
    BOOST_CHECK_EQUAL(backward.error, forward.error);
    CHECK_RELATIVE(backward.l1, std::expm1(1.0), 1e-8);
    BOOST_CHECK_EQUAL(run(exponential, 0, 1, -1, {}, 0).calls, 17U);
    BOOST_CHECK_EQUAL(run(exponential, 0, 1, -1).calls, 2049U);
    BOOST_CHECK(std::isnan(run([](double) { return not_a_number; }, 0, 1, 1e-8).value));
    BOOST_CHECK_EQUAL(run([](double x) { return 1 / std::sqrt(x); }, 0, 1, 1e-8).value, infinity);
    CHECK_RELATIVE((sard::adaptive<double (*)(double), double>(exponential, 0, 1)), std::expm1(1.0),
                   1e-8);
    BOOST_CHECK_EQUAL(sard::adaptive([](double) { return 1; }, 0.0, 0.5), 0.5);
    CHECK_NEAR(sard::adaptive([](double x) { return std::polar(1.0, x); }, 0.0, pi),
               std::complex<double>(0, 2), 1e-9);
    CHECK_RELATIVE(sard::adaptive([](double) { return 1e-10; }, -1e308, 1e308), 2e298, 4 * eps);

    const outcome missed = run([](double x) { return std::sqrt(x); }, 0, 1, 1e-12);
    BOOST_CHECK_GT(missed.error, 1e-12 * missed.l1);
    CHECK_NEAR(missed.value, 2.0 / 3, missed.error);
}

BOOST_AUTO_TEST_CASE(is_not_fooled_by_aliasing)
{
    CHECK_NEAR(run([](double x) { return std::pow(std::cos(16 * x), 2); }, 0, pi, 1e-8).value,
               pi / 2, 1e-13);
    const auto hidden = [](double x) { return std::exp(x) + 1e-4 * std::cos(128 * pi * x); };
    CHECK_NEAR(run(hidden, 0, 1, 1e-8).value, std::expm1(1.0), 1e-8);
    BOOST_CHECK_GT(run(hidden, 0, 1, 1e-8, {}, 6).error, 1e-5);
}

BOOST_AUTO_TEST_CASE(refines_beyond_the_samples_that_it_keeps)
{
    const auto f = [](double x) { return std::cos(3000 * x); };
    CHECK_NEAR(run(f, 0, 1, 1e-12, {}, 20).value, std::sin(3000.0) / 3000, 1e-13);
    const auto two_layers = [](double x) { return std::exp(-3000 * x) + std::exp(-5000 * x); };
    CHECK_RELATIVE(run(two_layers, 0, 1, 1e-10, sard::modes({3000, 5000})).value,
                   1.0 / 3000 + 1.0 / 5000, 1e-10);
}

BOOST_AUTO_TEST_CASE(its_error_is_honest_and_it_is_never_behind_boost)
{
    int runs = 0;
    int covered = 0;
    for (const comparison::integrand& item : comparison::catalogue())
        for (const double tolerance : {1e-4, 1e-7, 1e-10})
        {
            if (item.noise > 0)
                continue;
            BOOST_TEST_INFO_SCOPE(item.name << " to " << tolerance);
            const outcome ours = run(item.f, 0, 1, tolerance);
            const double miss = distance(ours.value, item.exact);
            ++runs;
            covered += miss <= ours.error ? 1 : 0;
            if (ours.error <= tolerance * ours.l1)
                BOOST_CHECK_LE(miss, 100 * tolerance * ours.l1);

            std::size_t their_calls = 0;
            const double theirs = boost::math::quadrature::trapezoidal(
                [&](double x) { return ++their_calls, item.f(x); }, 0.0, 1.0, tolerance);
            BOOST_CHECK_LE(ours.calls, their_calls + 8);
            const double allowed = item.family == "periodic" ? 4 * eps : tolerance;
            BOOST_CHECK_LE(miss, 1.01 * distance(theirs, item.exact) + allowed * ours.l1);
        }
    BOOST_CHECK_GE(runs, 90);
    BOOST_CHECK_GE(covered, 0.95 * runs);
}

BOOST_AUTO_TEST_SUITE_END()
