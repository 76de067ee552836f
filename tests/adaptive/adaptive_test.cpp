#include "../comparison/catalogue.hpp"
#include "../support/grids.hpp"
#include "runs.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

BOOST_AUTO_TEST_SUITE(adaptive)

using namespace support;

namespace {

double exponential(double x)
{
    return std::exp(x);
}

} // namespace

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
    BOOST_CHECK_EQUAL(run(exponential, 0, 1, -1, {}, 0).calls, 17U + 4);
    BOOST_CHECK_EQUAL(run(exponential, 0, 1, -1).calls, 2049U + 4);
    BOOST_CHECK(std::isnan(run([](double) { return not_a_number; }, 0, 1, 1e-8).value));
    CHECK_RELATIVE((sard::adaptive<double (*)(double), double>(exponential, 0, 1)), std::expm1(1.0),
                   1e-8);
    BOOST_CHECK_EQUAL(sard::adaptive([](double) { return 1; }, 0.0, 0.5), 0.5);
    CHECK_NEAR(sard::adaptive([](double x) { return std::polar(1.0, x); }, 0.0, pi),
               std::complex<double>(0, 2), 1e-9);
    CHECK_RELATIVE(sard::adaptive([](double) { return 1e-10; }, -1e308, 1e308), 2e298, 4 * eps);

    const outcome missed = run([](double x) { return std::sqrt(x); }, 0, 1, 1e-12, {}, 7);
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

BOOST_AUTO_TEST_CASE(a_larger_budget_resolves_faster_waves)
{
    const auto f = [](double x) { return std::cos(3000 * x); };
    CHECK_NEAR(run(f, 0, 1, 1e-12, {}, 20).value, std::sin(3000.0) / 3000, 1e-13);
    const auto two_layers = [](double x) { return std::exp(-3000 * x) + std::exp(-5000 * x); };
    CHECK_RELATIVE(run(two_layers, 0, 1, 1e-10, sard::modes({3000, 5000})).value,
                   1.0 / 3000 + 1.0 / 5000, 1e-10);
}

BOOST_AUTO_TEST_CASE(meets_the_tolerance_on_the_catalogue_and_its_error_is_honest)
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
            BOOST_CHECK_LE(miss, tolerance * ours.l1);
            BOOST_CHECK_LE(ours.error, tolerance * ours.l1);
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

// The limits are a quarter above the geometric means of release 0.2 on these draws.
BOOST_AUTO_TEST_CASE(exponentials_and_periods_keep_the_whole_grid)
{
    std::vector<family> families = resolved_families();
    families.push_back(awkward_families().front());
    const doubles released{31, 40, 40, 37, 38, 41, 43};
    for (std::size_t k = 0; k < families.size(); ++k)
    {
        BOOST_TEST_INFO_SCOPE(families[k].name);
        const tally found =
            sweep([&](auto& r) { return ranged_integrand{families[k].draw(r)}; }, 100);
        BOOST_CHECK_EQUAL(found.false_claims + found.misses, 0);
        BOOST_CHECK_LE(found.evaluations, 1.25 * released.at(k));
    }
}

BOOST_AUTO_TEST_CASE(a_named_space_is_exact_and_excuses_no_jump)
{
    random_source random(3);
    for (int draw = 0; draw < 30; ++draw)
    {
        const double rate = log_uniform(random, 1, 1e6);
        const drawn_integrand layer = damped_wave(rate, rate);
        const outcome alone = run(layer.f, 0, 1, 1e-3, sard::decay(rate));
        CHECK_RELATIVE(alone.value, layer.exact, 1e-13);
        BOOST_CHECK_LE(alone.calls, 22U);
        CHECK_RELATIVE(run(layer.f, 0, infinity, 1e-3, sard::decay(rate)).value, 1.0, 1e-13);

        // Just after a node, where a panel begins.
        const double at = 0.25 + log_uniform(random, 1e-6, 1e-2);
        const auto stepped = [&](double x) { return layer.f(x) + (x > at ? 1 : 0); };
        CHECK_RELATIVE(run(stepped, 0, 1, 1e-9, sard::decay(rate)).value, layer.exact + 1 - at,
                       1e-9);
    }
}

BOOST_AUTO_TEST_CASE(a_named_rate_is_checked_inside_its_layer)
{
    random_source random(6);
    for (int draw = 0; draw < 100; ++draw)
    {
        const double rate = log_uniform(random, 10, 1e6);
        const double named = rate * (1 + log_uniform(random, 1e-7, 10));
        const drawn_integrand g = damped_wave(rate, rate) + damped_wave(1, 0, 1);
        BOOST_TEST_INFO_SCOPE("rate " << rate << " as " << named);
        CHECK_RELATIVE(run(g.f, 0, 1, 1e-8, sard::decay(named)).value, g.exact, 1e-8);
        CHECK_RELATIVE(run(mirrored(g).f, 0, 1, 1e-8, sard::decay(-named)).value, g.exact, 1e-8);
        const auto pulse = [rate](double x) { return 1 + rate * rate * x * std::exp(-rate * x); };
        CHECK_RELATIVE(run(pulse, 0, 1, 1e-8, sard::modes({rate, rate})).value,
                       2 - (1 + rate) * std::exp(-rate), 1e-8);
    }
    const auto steep = [](double x) { return 1e4 * std::exp(-1e4 * x) + std::cos(x); };
    BOOST_CHECK_LE(run(steep, 0, 1, 1e-10, sard::decay(1e4)).calls, 40U);
}

BOOST_AUTO_TEST_CASE(the_budget_holds_on_any_function)
{
    const std::function<double(double)> functions[] = {
        [](double x) { return std::sin(1e6 * x * x); }, [](double x) { return 1 / x; },
        [](double) { return 0; },
        [](double x) { return std::exp(-x) / std::sqrt(std::abs(x - 0.3)); }};
    for (const auto& f : functions)
        for (const auto& [a, b] :
             {std::pair(0.0, 1.0), std::pair(0.0, infinity), std::pair(-infinity, infinity)})
            for (std::size_t refinements = std::isfinite(b) ? 5 : 7; refinements <= 12;
                 ++refinements)
                BOOST_CHECK_LE(run(f, a, b, 1e-13, {}, refinements).calls,
                               (1U << (refinements - 1)) + 5);
}

BOOST_AUTO_TEST_CASE(no_point_is_taken_twice_where_numbers_are_scarce)
{
    for (const int ulps : {1, 2, 7, 16, 100, 150, 200, 1000})
        CHECK_RELATIVE(run([](double x) { return x; }, 1, 1 + ulps * eps, 1e-15).value, ulps * eps,
                       1e-12);
    random_source random(4);
    for (int draw = 0; draw < 100; ++draw)
    {
        const double at = random.uniform(1, 2);
        std::set<float> seen;
        const auto step = [&](float x) {
            BOOST_CHECK(seen.insert(x).second);
            return x < at ? 0.0 : 1.0;
        };
        CHECK_NEAR(sard::adaptive(step, 0.9F, 2.1F, 1e-7F), 2.1 - at, 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(l1_is_the_integral_of_the_size)
{
    double l1 = 0;
    double* const no_error = nullptr;
    sard::adaptive([](double x) { return std::exp(std::complex(-x, 5 * x)); }, 0.0, 2.0, 1e-10, 12,
                   no_error, &l1);
    CHECK_RELATIVE(l1, -std::expm1(-2.0), 1e-2);
    CHECK_RELATIVE(run([](double x) { return std::sin(x); }, 0, 3 * pi, 1e-10).l1, 6.0, 1e-2);
    CHECK_RELATIVE(run([](double x) { return std::log(x); }, 0, 1, 1e-10).l1, 1.0, 1e-3);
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
    CHECK_REJECTS(sard::adaptive(exponential, -infinity, 1, sard::narrowest(1)), "infinite range");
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
