#include "comparison/catalogue.hpp"
#include "support/checks.hpp"
#include "support/families.hpp"
#include "support/grids.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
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

BOOST_AUTO_TEST_CASE(with_no_rates_it_needs_no_more_evaluations_than_gauss_kronrod)
{
    for (const family& drawn :
         {family{"a layer", draw_layer}, family{"three rates", draw_three_rates},
          family{"ringing", draw_ringing}})
    {
        BOOST_TEST_INFO_SCOPE(drawn.name);
        doubles ours;
        doubles theirs;
        for (std::uint64_t seed = 0; seed < 100; ++seed)
        {
            random_source random(seed);
            const drawn_integrand g = drawn.draw(random);
            const outcome found = run(g.f, 0, 1, 1e-10);
            CHECK_NEAR(found.value, g.exact, 1e-10 * found.l1);
            BOOST_CHECK_LE(found.error, 1e-10 * found.l1);
            ours.push_back(double(found.calls));
            double& calls = theirs.emplace_back();
            boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
                [&](double x) { return ++calls, g.f(x); }, 0.0, 1.0, 15, 1e-10);
        }
        BOOST_CHECK_LE(quantile(ours, 0.5), quantile(theirs, 0.5));
    }
}

BOOST_AUTO_TEST_CASE(a_chance_agreement_does_not_stop_it)
{
    using shape = drawn_integrand (*)(double);
    const std::pair<const char*, shape> shapes[] = {
        {"wave",
         [](double p) {
             return drawn_integrand{[](double) { return 2; }, 2} +
                    damped_wave(1, 0, 1 + 400 * p * p);
         }},
        {"faint wave near a multiple of the grid",
         [](double p) {
             const double cycles = 16 * (1 + std::fmod(std::floor(100 * p), 8)) + std::sin(1e4 * p);
             return damped_wave(1, -1) +
                    damped_wave(std::pow(1e-9, p), 0, 2 * pi * cycles, 1e3 * p);
         }},
        {"peak", [](double p) { return lorentzian(p, 0.05); }},
        {"kink", kink},
        {"step", [](double p) {
             return drawn_integrand{[=](double x) { return x < p ? 1 : 2; }, 2 - p};
         }}};
    for (const auto& [name, make] : shapes)
        for (const double tolerance : {1e-3, 1e-6, 1e-9})
        {
            BOOST_TEST_INFO_SCOPE(name << " to " << tolerance);
            random_source random(5);
            int false_claims = 0;
            for (int draw = 0; draw < 1000; ++draw)
            {
                const drawn_integrand g = make(random.uniform(0, 1));
                double error = 0;
                double l1 = 0;
                const auto overrun = [&](double value) {
                    return error <= tolerance * l1 ? distance(value, g.exact) / (tolerance * l1)
                                                   : 0;
                };
                const double ours =
                    overrun(sard::adaptive(g.f, 0.0, 1.0, tolerance, 12, &error, &l1));
                if (ours <= 1 || overrun(boost::math::quadrature::trapezoidal(
                                     g.f, 0.0, 1.0, tolerance, 12, &error, &l1)) > 1)
                    continue;
                ++false_claims;
                BOOST_CHECK_LE(ours, 20);
            }
            BOOST_CHECK_LT(false_claims, 5);
        }
    CHECK_NEAR(run([](double x) { return 2 + std::cos(35.684 * x); }, 0, 1, 1e-6).value,
               2 + std::sin(35.684) / 35.684, 2e-6);
    const drawn_integrand peak = lorentzian(0.027, 0.05);
    CHECK_RELATIVE(run(peak.f, 0, 1, 1e-6).value, peak.exact, 1e-6);
}

BOOST_AUTO_TEST_CASE(a_named_width_is_not_stepped_over)
{
    for (std::uint64_t seed = 0; seed < 100; ++seed)
    {
        random_source random(seed);
        const double width = seed == 0 ? 0.003 : std::pow(10, random.uniform(-3.7, -2));
        const drawn_integrand g =
            damped_wave(1, -1) +
            gaussian(seed == 0 ? 0.33 : random.uniform(0.1, 0.9), width / std::sqrt(2.0));
        double error = 0;
        double l1 = 0;
        CHECK_RELATIVE(sard::adaptive(g.f, 0, 1, sard::narrowest(width), 1e-9, 12, &error, &l1),
                       g.exact, 1e-9);
        BOOST_CHECK_LE(error, 1e-9 * l1);
    }
    CHECK_RELATIVE(sard::adaptive(exponential, 1.0, 0.0, sard::decay(-1), sard::narrowest(5)),
                   -std::expm1(1.0), 1e-13);
    for (const double bad : {0.0, -1.0, not_a_number, 1e-30})
        CHECK_REJECTS(sard::adaptive(exponential, 0, 1, sard::narrowest(bad)), "narrowest width");
}

BOOST_AUTO_TEST_CASE(a_sample_that_is_not_finite_is_a_miss)
{
    for (const double bad : {not_a_number, infinity})
        for (const auto& [from, to] :
             {std::pair(0.0, 0.0), std::pair(0.5, 0.6), std::pair(0.414, 0.415)})
        {
            const auto f = [bad, a = from, b = to](double x) { return a <= x && x <= b ? bad : x; };
            const outcome found = run(f, 0, 1, 1e-8);
            BOOST_CHECK_GT(found.error, 1e-8 * found.l1);
        }
}

BOOST_AUTO_TEST_CASE(an_integrand_wider_than_its_bounds_keeps_its_type)
{
    float error = 0;
    float l1 = 0;
    const auto large = [](float x) { return 1e40 * (2 + std::cos(double(x))); };
    CHECK_RELATIVE(sard::adaptive(large, 0.0F, 1.0F, 1e-5F, 12, &error, &l1),
                   1e40 * (2 + std::sin(1.0)), 1e-5);
    BOOST_CHECK_LE(error, 1e-5F * l1);
    sard::adaptive([](float x) { return 1e40 * std::sqrt(x); }, 0.0F, 1.0F, 1e-6F, 5, &error, &l1);
    BOOST_CHECK_GT(error, 1e-6F * l1);
    const auto tiny = [](float x) { return std::complex<double>(1e-60, 1e-60 * x); };
    CHECK_RELATIVE(sard::adaptive(tiny, 0.0F, 1.0F), std::complex<double>(1e-60, 5e-61), 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
