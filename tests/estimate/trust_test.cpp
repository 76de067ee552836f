// `estimate` on ordinary inputs: never far worse than the trapezoid rule, and never sure and wrong.
// With --log_level=message it prints the figures of docs/estimate.md.

#include "trials.hpp"

BOOST_AUTO_TEST_SUITE(trust)

using namespace support;

namespace {

using grid_maker = doubles (*)(std::size_t, random_source&);

template <grid_kind Kind>
doubles of_kind(std::size_t count, random_source& r)
{
    return grid_of(Kind, count, r);
}

doubles on_log_scale(std::size_t count, random_source& r)
{
    return log_spaced(count, std::pow(10, r.uniform(-4, -2)), 1);
}

doubles as_printed(std::size_t count, random_source& r)
{
    return printed(equispaced(count), int(r.whole(4, 7)));
}

const std::array<grid_maker, 8> usual_grids{of_kind<grid_kind::even>,
                                            of_kind<grid_kind::jittered>,
                                            of_kind<grid_kind::gaps>,
                                            of_kind<grid_kind::random>,
                                            of_kind<grid_kind::two_rates>,
                                            of_kind<grid_kind::graded>,
                                            on_log_scale,
                                            as_printed};

/// Twenty draws for each shape, grid and range of sizes.
void check_trust(const char* name, noise_maker spoil, double least_covered,
                 const std::vector<std::pair<std::size_t, std::size_t>>& sizes = {
                     {9, 16}, {17, 40}, {41, 120}})
{
    BOOST_TEST_INFO_SCOPE(name);
    const auto append = [](doubles& all, const doubles& more) {
        all.insert(all.end(), more.begin(), more.end());
    };
    doubles over_bar;
    doubles over_trapezoid;
    doubles false_confidence;
    std::uint64_t seed = 0;
    for (const shape_family& family : measured_shapes())
    {
        BOOST_TEST_INFO_SCOPE(family.name);
        doubles own;
        for (const grid_maker grid : usual_grids)
            for (const auto& size : sizes)
            {
                const auto draw = [&](random_source& r) {
                    return trial{family.draw(r), grid(r.whole(size.first, size.second), r), spoil};
                };
                const outcomes found = run_trials(20, draw, ++seed);
                append(own, found.over_bar());
                append(over_trapezoid, found.over_trapezoid(1e-6));
                // No sample may show the cause where the trapezoid rule is as far off, nor where a
                // gap hides the whole top of a clipped peak.
                for (std::size_t k = 0; k < found.error.size(); ++k)
                    if (found.error[k] > 2 * found.of_trapezoid[k] && family.name != "clipped peak")
                        false_confidence.push_back(found.error[k] / found.bar[k]);
            }
        BOOST_CHECK_GE(1 - outcomes::share_above(own, 1), least_covered - 0.05);
        append(over_bar, own);
    }
    const double covered = 1 - outcomes::share_above(over_bar, 1);
    BOOST_TEST_MESSAGE(name << ": covered " << covered << ", bar over error "
                            << 1 / quantile(over_bar, 0.5) << ", over 5 trapezoids "
                            << outcomes::share_above(over_trapezoid, 5) << ", at worst "
                            << quantile(over_trapezoid, 1) << ", false confidence "
                            << quantile(false_confidence, 1));
    BOOST_CHECK_GE(covered, least_covered);
    BOOST_CHECK_LE(outcomes::share_above(over_trapezoid, 5), 0.002);
    // What rounds to the manual's 8.
    BOOST_CHECK_LT(quantile(over_trapezoid, 1), 8.5);
    BOOST_CHECK_LE(quantile(false_confidence, 1), 30);
    if (spoil != noises::none)
        BOOST_CHECK_LE(1 / quantile(over_bar, 0.5), 30);
}

/// From 0 to 1, and level on both sides.
shape ramp(double start, double end)
{
    const double slope = 1 / (end - start);
    const auto rise = [=](double x) { return std::clamp((x - start) * slope, 0.0, 1.0); };
    return {rise,
            [=](double x) { return rise(x) * rise(x) / (2 * slope) + std::max(0.0, x - end); }};
}

void check_near(const shape& curve, const doubles& x, double tolerance)
{
    const auto [value, error] = sard::estimate(sample(curve.f, x), x);
    CHECK_NEAR(value, curve.area(x), std::min(error, tolerance));
}

} // namespace

BOOST_AUTO_TEST_CASE(clean_samples)
{
    check_trust("clean", noises::none, 0.97);
}

BOOST_AUTO_TEST_CASE(independent_noise)
{
    check_trust("white", noises::lasting<0>, 0.97);
    check_trust("proportional", noises::proportional, 0.97);
}

BOOST_AUTO_TEST_CASE(rounded_samples)
{
    check_trust("converter", noises::converter, 0.95);
    check_trust("few digits", noises::few_digits, 0.95);
    check_trust("detection limit", noises::detection_limit, 0.95);
}

BOOST_AUTO_TEST_CASE(noise_that_lasts_a_few_samples)
{
    check_trust("mean of four", noises::mean_of_four, 0.9, {{100, 200}});
    check_trust("correlation 0.5", noises::lasting<5>, 0.9, {{100, 200}});
}

BOOST_AUTO_TEST_CASE(slower_noise_is_covered_in_long_records_only_in_part)
{
    const auto covered = [](noise_maker spoil, std::size_t size) {
        const auto draw = [=](random_source&) {
            return trial{shapes::decay(3), equispaced(size), spoil};
        };
        return run_trials(200, draw).covered();
    };
    BOOST_CHECK_GE(covered(noises::lasting<7>, 2000), 0.97);
    const double slow = covered(noises::lasting<9>, 150);
    BOOST_TEST_MESSAGE("correlation 0.9: covered " << slow);
    BOOST_CHECK_GE(slow, 0.35);
}

BOOST_AUTO_TEST_CASE(roundings_that_neighbours_share)
{
    const auto on_a_plateau = [](random_source& r) {
        return trial{shapes::line(1) + shapes::decay(r.uniform(3, 30)),
                     on_log_scale(r.whole(20, 150), r), noises::few_digits};
    };
    BOOST_CHECK_GE(run_trials(300, on_a_plateau).covered(), 0.9);
    for (const shape& curve : {shapes::decay(12), shapes::power(-2).placed(-0.02)})
    {
        const auto cut_off = [&](random_source& r) {
            const auto size = std::size_t(std::pow(10, r.uniform(1.3, 4.5)));
            return trial{curve, equispaced(size), noises::detection_limit};
        };
        const outcomes found = run_trials(60, cut_off);
        BOOST_CHECK_GE(found.covered(), 0.95);
        BOOST_CHECK_LE(found.median_width(), 10);
    }
}

BOOST_AUTO_TEST_CASE(a_level_that_holds_keeps_its_rounding_error)
{
    const noise_maker through_float = [](doubles& y, random_source& r) {
        noises::converter(y, r);
        for (double& each : y)
            each = float(each);
    };
    for (const noise_maker spoil : {noises::converter, noises::few_digits, through_float})
    {
        const outcomes found = run_trials(150, [&](random_source& r) {
            const auto size = std::size_t(std::pow(10, r.uniform(2.3, 4)));
            const double start = r.uniform(0.2, 0.6);
            const shape change = r.whole(0, 1) == 0
                                     ? ramp(start, start + r.uniform(0.1, 0.3))
                                     : shapes::logistic().placed(start, r.uniform(0.005, 0.02));
            return trial{shapes::line(r.uniform(1, 2)) + change.placed(0, 1, r.uniform(3, 7)),
                         r.whole(0, 1) == 0 ? equispaced(size) : jittered(size, 0.3, size), spoil};
        });
        BOOST_CHECK_GE(found.covered(), 0.95);
        BOOST_CHECK_LE(found.median_width(), 10);
    }
}

// A kink is worth its slope times a step squared, and the rounding of a level a whole step.
BOOST_AUTO_TEST_CASE(an_exact_ramp_is_not_taken_for_rounded)
{
    random_source r(3);
    for (int draw = 0; draw < 100; ++draw)
    {
        const auto start = double(r.whole(1000, 2000));
        const double rise = double(r.whole(20, 400)) / 2;
        const shape pulse = ramp(start, start + rise) + ramp(3000, 3100).placed(0, 1, -1);
        doubles x;
        for (std::size_t i = 0; i < 5000; i += draw % 2 == 0 ? 1 : r.whole(1, 2))
            x.push_back(double(i));
        const auto [value, error] = sard::estimate(sample(pulse.f, x), x);
        CHECK_NEAR(value, pulse.area(x), error);
        BOOST_CHECK_LE(error, 50 / std::min(rise, 100.0));
    }
}

BOOST_AUTO_TEST_CASE(a_limit_that_is_crossed_again_and_again)
{
    const auto draw = [](random_source& r) {
        return trial{shapes::line(1) + shapes::wave(r.uniform(60, 150), 1),
                     equispaced(r.whole(1000, 10000)), noises::detection_limit};
    };
    BOOST_CHECK_GE(run_trials(30, draw).covered(), 0.9);
}

BOOST_AUTO_TEST_CASE(equal_samples_by_chance_do_not_add_up)
{
    const noise_maker counts = [](doubles& y, random_source& r) {
        for (double& each : y)
            each = std::floor(std::log(1 - r.uniform(0, 1)) / std::log(each / (1 + each)));
    };
    const outcomes found = run_trials(40, [&](random_source&) {
        return trial{shapes::line(0.5), equispaced(1000), counts};
    });
    BOOST_CHECK_GE(found.covered(), 0.95);
    // The counts have a standard deviation of 0.87, so that their mean has one of 5.5% of itself.
    BOOST_CHECK_LE(quantile(found.bar, 0.5), 7 * 0.055);
}

BOOST_AUTO_TEST_CASE(a_row_given_twice_leaves_the_bar_of_use)
{
    doubles x = equispaced(101);
    x.insert(x.begin() + 1, x[1]);
    const auto [value, error] = sard::estimate(sample(shapes::decay(-1).f, x), x);
    CHECK_NEAR(value, std::expm1(1.0), error);
    BOOST_CHECK_LE(error, 3 * x[1] * x[1]);
}

BOOST_AUTO_TEST_CASE(a_true_step_between_levels_hides_nothing)
{
    const auto draw = [](random_source& r) {
        return trial{shapes::line(21).held_until(r.uniform(0.2, 0.8), 20), equispaced(1000)};
    };
    const outcomes found = run_trials(20, draw);
    BOOST_CHECK_EQUAL(found.covered(), 1);
    BOOST_CHECK_LE(found.widest_bar(), 5 * 1e-3 / 20);
}

BOOST_AUTO_TEST_CASE(dead_times_and_skewed_pulses)
{
    using namespace shapes;
    check_near((line(1) + decay(0.1, -1)).placed(1.2).held_until(1.2, 0), equispaced(51, 0, 50),
               1e-3);
    check_near(dose(0.1, 0.8, 2.2), equispaced(49, 0, 24), 0.01);
    check_near(log_normal(1, 0.5), equispaced(41, 0, 10), 2e-3);
    check_near(logistic().placed(0.8, 1.0 / 40, 2), log_spaced(11, 1.0 / 1024, 1), 0.1);
}

BOOST_AUTO_TEST_CASE(sparse_measurements_stay_near_the_trapezoid)
{
    CHECK_RELATIVE(sard::estimate({72, 78, 85, 55, 40, 32, 15}, {7, 12, 20, 22, 24, 27, 32}).value,
                   1488.5, 0.02);
    const doubles bolus{1, 15, 1990, 1400, 706, 460, 385, 329, 295, 283, 262, 250, 245, 218};
    CHECK_RELATIVE(sard::estimate(bolus, 16).value, trapezoid(bolus, equispaced(14, 0, 208)), 0.01);
}

BOOST_AUTO_TEST_CASE(lines_and_one_exponential_are_exact_on_any_nodes)
{
    CHECK_NEAR(sard::estimate({5, 5, 5}, {1, 2, 24}).value, 115, 1e-13);
    check_near(shapes::decay(0.8, 5), {0, 0.2, 1.2, 6.2, 30}, 1e-14);
    check_near(shapes::decay(0.8, 5), {0, 0.001, 0.002, 30}, 1e-10);
    for_each_kind(60, [](grid_kind kind, random_source& r) {
        const std::size_t size = r.whole(2, r.whole(4, 40));
        const double start = r.whole(0, 1) == 0 ? 0 : r.uniform(-2, 2);
        const doubles x = r.whole(0, 4) == 0
                              ? log_spaced(size, r.uniform(1e-4, 0.1), 1)
                              : sample([=](double t) { return start + t; }, grid_of(kind, size, r));
        const double slope = r.whole(0, 1) == 0 ? 0 : r.uniform(-3, 3);
        const shape straight = shapes::line(r.uniform(-3, 3), slope);
        CHECK_NEAR(sard::estimate(sample(straight.f, x), x).value, straight.area(x), 1e-13);
        const shape exponential = shapes::decay(r.uniform(-30, 30), -2).placed(x[0]);
        if (size >= 4)
            CHECK_RELATIVE(sard::estimate(sample(exponential.f, x), x).value, exponential.area(x),
                           1e-10);
    });
}

BOOST_AUTO_TEST_CASE(reversed_samples_have_the_same_area)
{
    CHECK_NEAR(sard::estimate({1.0, 3.0, 4.0, 2.0, 1.5}, 1).value,
               sard::estimate({1.5, 2.0, 4.0, 3.0, 1.0}, 1).value, 1e-13);
    random_source r(5);
    for (const shape_family& family : measured_shapes())
        for (std::size_t size = 2; size < 200; size += 1 + size / 12)
            for (const double levels : {6.0, 1e9})
            {
                const auto rounded = [&, f = family.draw(r).f](double t) {
                    return std::round(f(t) * levels) / levels;
                };
                const doubles y = sample(rounded, equispaced(size));
                const auto forward = sard::estimate(y, 1);
                const auto backward = sard::estimate(y.rbegin(), y.rend(), 1);
                CHECK_NEAR(forward.value, backward.value, 1e-12 * noises::height_of(y));
            }
}

BOOST_AUTO_TEST_SUITE_END()
