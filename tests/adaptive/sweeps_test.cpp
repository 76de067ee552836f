// What `adaptive` claims, against the truth, over seeded families.

#include "kahaner.hpp"
#include "runs.hpp"

BOOST_AUTO_TEST_SUITE(sweeps)

using namespace support;

namespace {

constexpr double most_false_claims = 0.003;

/// No false claim may be off by more than this many tolerances.
constexpr double worst_overrun = 10;

using drawn = ranged_integrand;
using source = random_source&;

void check(const ranged_family& family, int draws, double most_misses,
           double most_false = most_false_claims, double worst = worst_overrun)
{
    BOOST_TEST_INFO_SCOPE(family.name);
    BOOST_TEST_MESSAGE(family.name);
    const tally found = sweep(family.draw, draws);
    BOOST_CHECK_LE(found.false_claims, most_false);
    BOOST_CHECK_LE(found.worst, worst);
    BOOST_CHECK_LE(found.misses, most_misses);
}

} // namespace

BOOST_AUTO_TEST_CASE(rough_functions_and_decays)
{
    const std::vector<ranged_family> rough = rough_families();
    // The numbers around such a pole are too far apart for the finer two tolerances.
    check(rough.front(), 1000, 0.5, 0.01);
    // At the finest tolerance, four narrow peaks can take a little more than the default budget.
    for (std::size_t k = 1; k < rough.size(); ++k)
        check(rough[k], 1000, rough[k].name == "four peaks" ? 0.04 : 0.02);
    for (const ranged_family& family : decay_families())
        check(family, 1000, 0.02);
}

BOOST_AUTO_TEST_CASE(the_integrals_of_kahaner)
{
    const std::vector<ranged_integrand> all = kahaner_integrals();
    BOOST_REQUIRE_EQUAL(all.size(), 21U);
    for (const double tolerance : sweep_tolerances)
    {
        for (std::size_t k = 0; k + 1 < all.size(); ++k)
        {
            BOOST_TEST_INFO_SCOPE("number " << k + 1 << " to " << tolerance);
            const outcome found = run(all[k].g.f, all[k].a, all[k].b, tolerance, {}, 13);
            CHECK_NEAR(found.value, all[k].g.exact, tolerance * found.l1);
            BOOST_CHECK_LE(found.error, tolerance * found.l1);
        }
        // The last has a peak that only a named width is sure to find.
        CHECK_RELATIVE(sard::adaptive(all.back().g.f, 0, 1, sard::narrowest(1e-3), tolerance),
                       all.back().g.exact, tolerance);
    }
}

BOOST_AUTO_TEST_CASE(sums_that_agree_by_chance_do_not_stop_it)
{
    const auto two_steps = [](source r) {
        const auto [p, q] = std::array{r.uniform(0, 1), r.uniform(0, 1)};
        return drawn{
            {[p = p, q = q](double x) { return (x > p ? 1 : 0) + (x > q ? 1 : 0); }, 2 - p - q}};
    };
    const auto periodic_kink = [](source r) {
        const double p = r.uniform(0, 1);
        return drawn{{[p](double x) { return std::abs(std::sin(pi * (x - p))); }, 2 / pi}};
    };
    const auto wave = [](source r) {
        return drawn{damped_wave(1, 1) + damped_wave(1, 0, log_uniform(r, 1, 400))};
    };
    const auto faint_alias = [](source r) {
        const double cycles = 16 * double(r.whole(1, 8)) + r.uniform(-1, 1);
        const double height = log_uniform(r, 1e-9, 1);
        return drawn{damped_wave(1, -1) + damped_wave(height, 0, 2 * pi * cycles, r.uniform(0, 6))};
    };
    check({"two steps", two_steps}, 400, 0.02);
    check({"a kink in a period", periodic_kink}, 400, 0.02);
    check({"a wave", wave}, 400, 0.02);
    check({"a faint wave near a multiple of the grid", faint_alias}, 400, 0.02, most_false_claims,
          50);
}

BOOST_AUTO_TEST_CASE(whole_periods_of_pulses_and_of_clipped_waves)
{
    const auto wave = [](source r, bool is_clipped) {
        const double periods = 2 * double(r.whole(1, 4));
        const double phase = r.uniform(0, 2 * pi);
        const double level = r.uniform(-0.9, 0.9);
        const double above = 2 * std::acos(level);
        const auto f = [=](double x) {
            const double y = std::sin(x + phase);
            return is_clipped ? std::max(y, level) : y > level ? 1 : 0;
        };
        const double area = is_clipped ? 2 * std::sin(above / 2) + level * (2 * pi - above) : above;
        return drawn{{f, periods * area}, 0, 2 * pi * periods};
    };
    // A pulse that no sample touches is lost whole, so the worst case is a share of the integral.
    for (const bool is_clipped : {false, true})
    {
        const tally found = sweep([&](source r) { return wave(r, is_clipped); }, 300, 15);
        BOOST_CHECK_LE(found.false_claims, 0.01);
        BOOST_CHECK_LE(found.misses, 0.02);
    }
    const auto pulses = [](double x) { return std::sin(x + 1) > 0.1 ? 1 : 0; };
    CHECK_RELATIVE(sard::adaptive(pulses, 0, 4 * pi), 4 * std::acos(0.1), std::sqrt(eps));
}

BOOST_AUTO_TEST_CASE(a_second_peak_is_found_far_beyond_the_first)
{
    const auto two_normals = [](double mean) {
        const auto density = [](double x, double width) {
            return std::exp(-x * x / width / width / 2) / width / std::sqrt(2 * pi);
        };
        return [=](double x) { return density(x, 1) + density(x - mean, std::abs(mean) / 10); };
    };
    const auto apart = [&](source r) {
        const double mean = log_uniform(r, 10, 1e6) * (r.whole(0, 1) == 0 ? -1 : 1);
        return drawn{{two_normals(mean), 2}, -infinity, infinity};
    };
    check({"two normal densities", apart}, 200, 0.02);
    CHECK_RELATIVE(sard::adaptive(two_normals(500), -infinity, infinity), 2.0, std::sqrt(eps));
}

BOOST_AUTO_TEST_CASE(a_pole_is_not_extrapolated_past_a_change)
{
    const auto cut_off = [](source r) {
        const double d = log_uniform(r, 1e-14, 1e-2);
        return drawn{{[d](double x) { return std::sqrt(x) / (x + d); },
                      2 - 2 * std::sqrt(d) * std::atan(1 / std::sqrt(d))}};
    };
    const auto stepped = [](source r) {
        const double p = log_uniform(r, 1e-12, 1);
        return drawn{
            {[p](double x) { return (x < p ? 1 : 2) / std::sqrt(x); }, 4 - 2 * std::sqrt(p)}};
    };
    const auto guarded = [](source r) {
        const drawn_integrand g = power_at_start(r.uniform(-0.99, -0.1));
        return drawn{{[f = g.f](double x) { return x > 0 ? f(x) : 0; }, g.exact}};
    };
    const auto both_ends = [](source r) {
        const double a = r.uniform(-3, 3);
        const double b = a + r.uniform(0.1, 5);
        const double p = r.uniform(-0.7, 1);
        const double q = r.uniform(-0.7, 1);
        const double beta = std::tgamma(p + 1) * std::tgamma(q + 1) / std::tgamma(p + q + 2);
        return drawn{{[=](double x) { return std::pow(x - a, p) * std::pow(b - x, q); },
                      std::pow(b - a, p + q + 1) * beta},
                     a,
                     b};
    };
    const auto dead_time = [](source r) {
        const double d = log_uniform(r, 1e-9, 1);
        return drawn{{[d](double x) { return x < d ? 0 : std::exp(d - x); }, 1}, 0, infinity};
    };
    check({"a dead time", dead_time}, 200, 0.02);
    check({"a pole that is cut off", cut_off}, 200, 0.02);
    check({"a step under a pole", stepped}, 200, 0.02);
    // These reach the finest tolerance only if the pole is weak.
    check({"a strong pole, with 0 in its place", guarded}, 200, 0.25);
    check({"poles at rounded ends", both_ends}, 200, 0.25);
}

BOOST_AUTO_TEST_CASE(finds_where_the_function_lives)
{
    const auto normal = [](source r) {
        const double mean = log_uniform(r, 1, 1e3) * (r.whole(0, 1) == 0 ? -1 : 1);
        const double width = log_uniform(r, 1e-2, 1) * std::abs(mean);
        return drawn{{[=](double x) { return std::exp(-std::pow((x - mean) / width, 2)); },
                      width * std::sqrt(pi)},
                     -infinity,
                     infinity};
    };
    const auto two_scales = [](source r) {
        const double k = log_uniform(r, 1e-3, 1e3);
        const double q = log_uniform(r, 1e-3, 1e3);
        return drawn{
            {[=](double x) { return x * (k * k * std::exp(-k * x) + q * q * std::exp(-q * x)); },
             2},
            0,
            infinity};
    };
    const auto any_unit = [](source r) {
        const double k = log_uniform(r, 1e-25, 1e25);
        return drawn{{[=](double x) { return -k * x * std::exp(k * x); }, 1 / k}, -infinity, 0};
    };
    const auto far_too_long = [](source r) {
        return drawn{{[](double x) { return x * std::exp(-x); }, 1}, 0, log_uniform(r, 1e2, 1e20)};
    };
    const auto around_zero = [](source r) {
        const double a = -log_uniform(r, 10, 1e9);
        const double b = r.whole(0, 1) == 0 ? infinity : log_uniform(r, 10, 1e9);
        return drawn{{[](double x) { return x * x * std::exp(-x * x); }, std::sqrt(pi) / 2}, a, b};
    };
    const auto from_underflow = [](source r) {
        return drawn{{[](double x) { return std::exp(-x * x / 2); }, std::sqrt(2 * pi)},
                     r.uniform(-39, -36),
                     log_uniform(r, 1e2, 1e8)};
    };
    const auto slow_tail = [](source r) {
        const double k = log_uniform(r, 1e-8, 1e-1);
        return drawn{
            {[k](double x) { return std::exp(-x) + k * std::exp(-k * x); }, 2}, 0, infinity};
    };
    const auto two_lines = [](source r) {
        const double width = r.uniform(0.002, 0.005);
        const drawn_integrand first = gaussian(r.uniform(0.15, 0.35), 0.005);
        return drawn{first + gaussian(r.uniform(0.65, 0.85), width)};
    };
    check({"a range that begins where the function underflows", from_underflow}, 200, 0.02);
    check({"a slow tail", slow_tail}, 200, 0.02);
    check({"two lines, of which the first grid sees only the feet", two_lines}, 200, 0.02);
    check({"a normal density", normal}, 200, 0.02);
    check({"two scales", two_scales}, 200, 0.02);
    check({"any unit", any_unit}, 200, 0.02);
    check({"a range that is far too long", far_too_long}, 200, 0.02);
    check({"a range that begins far from 0", around_zero}, 200, 0.02);
}

BOOST_AUTO_TEST_SUITE_END()
