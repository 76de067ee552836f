// Each model and safeguard of `estimate` on uneven steps.

#include "trials.hpp"

BOOST_AUTO_TEST_SUITE(uneven_steps)

using namespace support;

namespace {

doubles shifted(const doubles& x, double by)
{
    return sample([=](double t) { return t + by; }, x);
}

doubles rough_nodes(std::size_t count, random_source& r)
{
    return jittered(count, 0.4, r.whole(0, 1000000));
}

/// Random nodes on a log scale, from 1 to `last`.
doubles scattered_in_log(std::size_t count, double last, random_source& r)
{
    return sample([=](double t) { return std::pow(last, t); }, rough_nodes(count, r));
}

/// A peak of one step, which the trapezoid rule gets to 5e-9.
shape narrow_peak(double centre, double step)
{
    return shapes::line(0.2) + shapes::gaussian().placed(centre, step);
}

} // namespace

BOOST_AUTO_TEST_CASE(the_safe_rule_is_exact_on_three_samples_of_each_of_its_lines)
{
    const auto on_three = [](const auto& curve) {
        return run_trials(100, [&](random_source& r) {
            return trial{curve(r), {1, r.uniform(1.5, 9), 10}};
        });
    };
    BOOST_CHECK_LE(on_three([](auto& r) { return shapes::line(1, r.uniform(1, 3)); }).worst(),
                   1e-13);
    BOOST_CHECK_LE(on_three([](auto& r) { return shapes::decay(r.uniform(0.1, 2)); }).worst(),
                   1e-12);
    BOOST_CHECK_LE(on_three([](auto& r) { return shapes::power(-r.uniform(1.2, 3)); }).worst(),
                   1e-12);
}

BOOST_AUTO_TEST_CASE(the_safe_rule_stays_between_its_samples)
{
    random_source r(1);
    for (int draw = 0; draw < 1000; ++draw)
    {
        const doubles x{1, r.uniform(1.5, 3), r.uniform(10, 100)};
        const doubles y{r.uniform(1, 2), r.uniform(1, 2), r.uniform(1, 2)};
        double leeway = 0;
        for (std::size_t i = 1; i < x.size(); ++i)
            leeway += (x[i] - x[i - 1]) * std::abs(y[i] - y[i - 1]) / 2;
        CHECK_NEAR(sard::estimate(y, x).value, trapezoid(y, x), leeway);
    }
}

BOOST_AUTO_TEST_CASE(the_safe_rule_does_not_bias_noisy_samples)
{
    const noise_maker periodogram = [](doubles& y, random_source& r) {
        for (double& each : y)
            each *= -std::log(1 - r.uniform(0, 1));
    };
    const outcomes found = run_trials(40, [&](random_source& r) {
        return trial{shapes::line(1), rough_nodes(1500, r), periodogram};
    });
    BOOST_CHECK_LE(found.usually_over_trapezoid(), 1.3);
}

BOOST_AUTO_TEST_CASE(each_series_is_exact_on_its_own_polynomials)
{
    const outcomes in_x_and_y = run_trials(50, [](random_source& r) {
        return trial{shapes::power(3).placed(r.uniform(0, 1)), rough_nodes(9, r)};
    });
    BOOST_CHECK_LE(in_x_and_y.worst(), 1e-13);

    const outcomes in_log_y = run_trials(50, [](random_source& r) {
        return trial{shapes::gaussian().placed(r.uniform(0, 1), 0.1), rough_nodes(9, r)};
    });
    BOOST_CHECK_LE(in_log_y.worst(), 1e-12);

    const outcomes in_log_x = run_trials(50, [](random_source& r) {
        const double c = r.uniform(1, 8);
        const shape curve{[=](double x) { return std::pow(std::log(x) - c, 3) / x; },
                          [=](double x) { return std::pow(std::log(x) - c, 4) / 4; }};
        return trial{curve, scattered_in_log(9, 1e4, r)};
    });
    BOOST_CHECK_LE(in_log_x.worst(), 1e-11);

    const outcomes in_both = run_trials(50, [](random_source& r) {
        return trial{shapes::log_normal(r.uniform(10, 1000), 1), scattered_in_log(9, 1e4, r)};
    });
    BOOST_CHECK_LE(in_both.worst(), 1e-11);
}

BOOST_AUTO_TEST_CASE(a_power_is_covered_however_fast_the_steps_grow)
{
    const outcomes found = run_trials(300, [](random_source& r) {
        const double last = std::pow(10, r.uniform(6, 100));
        return trial{shapes::power(-r.uniform(0.5, 0.98)),
                     scattered_in_log(r.whole(20, 60), last, r)};
    });
    BOOST_CHECK_LE(quantile(found.over_bar(), 1), 1);
    BOOST_CHECK_LE(found.worst(), 1e-8);
}

BOOST_AUTO_TEST_CASE(nodes_in_close_pairs)
{
    const outcomes found = run_trials(100, [](random_source& r) {
        const double close = std::pow(10, r.uniform(-4, -1));
        return trial{shapes::decay(r.uniform(1, 4)) + shapes::decay(r.uniform(8, 12)),
                     from_steps(100, [=](std::size_t i) { return i % 2 == 0 ? close : 1; })};
    });
    BOOST_CHECK_LE(found.worst(), 1e-10);
    BOOST_CHECK_GE(found.covered(), 0.95);
}

BOOST_AUTO_TEST_CASE(negative_nodes_have_logarithms_too)
{
    const doubles x = log_spaced(6, 1, 1e4);
    const doubles y = sample(shapes::power(-2).f, x);
    const doubles negative = sample(std::negate<>(), doubles(x.rbegin(), x.rend()));
    CHECK_NEAR(sard::estimate(y.rbegin(), y.rend(), negative).value, 1 - 1e-4, 1e-13);
}

BOOST_AUTO_TEST_CASE(a_peak_too_sharp_for_the_rule_within_an_interval_is_covered)
{
    const outcomes found = run_trials(200, [](random_source& r) {
        return trial{
            shapes::gaussian().placed(-r.uniform(0, 0.02), r.uniform(0.03, 0.05)),
            from_steps(9, [&](std::size_t i) { return r.uniform(1, 2) * (i == 0 ? 7 : 1); })};
    });
    BOOST_CHECK_EQUAL(found.covered(), 1);
}

BOOST_AUTO_TEST_CASE(a_top_that_was_clipped_between_two_samples_is_covered)
{
    const outcomes found = run_trials(300, [](random_source& r) {
        return trial{shapes::clipped(0.3).placed(r.uniform(0.4, 0.6), 0.1), rough_nodes(11, r)};
    });
    BOOST_CHECK_GE(found.covered(), 0.97);
    BOOST_CHECK_LE(quantile(found.over_bar(), 1), 5);
}

BOOST_AUTO_TEST_CASE(a_wide_first_interval)
{
    const auto from_zero = [](std::size_t count, double first) {
        doubles x = log_spaced(count, first, 1);
        x.insert(x.begin(), 0);
        return x;
    };
    // More samples beyond it must not crowd out those that are far enough to help.
    for (const std::size_t count : {50U, 300U, 3000U, 30000U})
    {
        const auto smooth = [&](random_source&) {
            return trial{shapes::dose(10, 100), from_zero(count, 0.01)};
        };
        BOOST_CHECK_LE(run_trials(1, smooth).worst(), 1e-8);
    }
    const outcomes singular = run_trials(100, [&](random_source& r) {
        return trial{shapes::power(r.uniform(0.4, 0.9)), from_zero(r.whole(40, 150), 0.004)};
    });
    BOOST_CHECK_GE(singular.covered(), 0.95);
}

BOOST_AUTO_TEST_CASE(what_a_gap_hides_is_covered)
{
    const auto with_gap = [](std::size_t each_side, double width) {
        doubles x = equispaced(each_side, 0, (1 - width) / 2);
        for (const double node : shifted(x, (1 + width) / 2))
            x.push_back(node);
        return x;
    };
    for (const noise_maker spoil : {noises::none, noises::lasting<0>})
    {
        const outcomes found = run_trials(300, [&](random_source& r) {
            const shape peak =
                shapes::lorentzian().placed(r.uniform(0.4, 0.6), r.uniform(0.15, 0.4));
            return trial{peak, with_gap(r.whole(4, 30), r.uniform(0.2, 0.5)), spoil};
        });
        BOOST_CHECK_GE(found.covered(), 0.95);
        BOOST_CHECK_LE(quantile(found.over_trapezoid(), 1), 3);
        BOOST_CHECK_LE(found.widest_bar(), 2);
    }
}

BOOST_AUTO_TEST_CASE(a_gap_between_level_samples_is_covered_in_a_record_of_any_length)
{
    const noise_maker to_hundredths = [](doubles& y, random_source& /*r*/) {
        for (double& each : y)
            each = std::round(100 * each) / 100;
    };
    for (const std::size_t count : {500U, 2000U, 20000U})
    {
        const outcomes found = run_trials(10, [&](random_source& r) {
            doubles x = rough_nodes(count, r);
            const double half = r.uniform(0.1, 0.2);
            const auto is_lost = [=](double t) { return std::abs(t - 0.5) < half; };
            x.erase(std::remove_if(x.begin(), x.end(), is_lost), x.end());
            return trial{shapes::gaussian().placed(0.5, r.uniform(0.3, 0.5)), x, to_hundredths};
        });
        BOOST_CHECK_LE(quantile(found.over_bar(), 1), 1);
    }
}

BOOST_AUTO_TEST_CASE(noise_beside_an_outage_is_not_amplified)
{
    const noise_maker white = [](doubles& y, random_source& r) {
        for (double& each : y)
            each += 0.1 * r.normal();
    };
    const auto check = [&](std::size_t size, std::size_t before, double gap, double slope) {
        BOOST_TEST_INFO_SCOPE(size << " samples and a gap of " << gap << ", slope " << slope);
        const outcomes found = run_trials(3000, [&](random_source&) {
            const auto step = [&](std::size_t i) { return i + 1 == before ? gap : 1; };
            return trial{shapes::line(20, slope).placed(100), shifted(from_steps(size, step), 100),
                         white};
        });
        BOOST_CHECK_LE(found.usually_over_trapezoid(), 1.5);
        BOOST_CHECK_LE(quantile(found.over_trapezoid(), 1), 6);
        BOOST_CHECK_GE(found.covered(), 0.95);
    };
    check(8, 4, 50, 0);
    check(30, 15, 50, 0);
    check(30, 15, 20, 0);
    check(8, 4, 1000, 3);
}

BOOST_AUTO_TEST_CASE(equal_readings_beside_a_gap_do_not_hide_the_noise)
{
    doubles x = equispaced(10, 0, 9);
    for (const double node : shifted(x, 1000))
        x.push_back(node);
    doubles y{102, 99, 100, 98, 101, 99, 100, 101, 98, 102,
              102, 99, 100, 98, 101, 99, 100, 101, 98, 102};
    CHECK_NEAR(sard::estimate(y, x).value, 100900.0, sard::estimate(y, x).error);
    random_source r(1);
    doubles over_bar;
    for (int draw = 0; draw < 2000; ++draw)
    {
        y = sample([&](double) { return std::round(100 + 1.5 * r.normal()); }, x);
        const auto [value, error] = sard::estimate(y, x);
        over_bar.push_back(distance(value, 100900.0) / error);
    }
    BOOST_CHECK_LE(quantile(over_bar, 0.97), 1);
    BOOST_CHECK_LE(quantile(over_bar, 1), 10);
}

BOOST_AUTO_TEST_CASE(nodes_that_were_rounded_still_count_as_equal)
{
    const shape spike = shapes::decay(200, 100) + shapes::wave(1, 0);
    const doubles x = equispaced(61);
    const doubles y = sample(spike.f, x);
    const auto check = [&](const auto& samples, const auto& nodes, double rounding) {
        const double value = sard::estimate(samples, nodes).value;
        // The samples fall by 101 in all.
        CHECK_NEAR(value, spike.area(x), 101 * rounding);
    };
    check(y, printed(x, 6), 5e-7);
    check(y, printed(x, 12), 5e-13);
    check(y, std::vector<float>(x.begin(), x.end()), 3e-8);
    doubles later = shifted(x, 100);
    doubles jumping = y;
    later.push_back(later.back());
    jumping.push_back(0);
    check(jumping, later, 100 * eps);

    const doubles coarse = equispaced(31);
    const shape peak = narrow_peak(14.3 / 30, 1.0 / 30);
    CHECK_NEAR(sard::estimate(sample(peak.f, coarse), printed(coarse, 6)).value, peak.area(coarse),
               2e-8);
}

BOOST_AUTO_TEST_CASE(rounded_nodes_keep_the_trapezoids_result_on_peaks)
{
    random_source r(1);
    const doubles x = equispaced(61);
    for (const int places : {3, 6})
        for (int draw = 0; draw < 100; ++draw)
        {
            const double centre = r.uniform(0.4, 0.6);
            const shape pair = shapes::gaussian().placed(centre, x[1]) +
                               shapes::gaussian().placed(centre + r.uniform(1, 3) * x[1], x[1]);
            const doubles y = sample(pair.f, x);
            CHECK_NEAR(sard::estimate(y, printed(x, places)).value, pair.area(x),
                       distance(trapezoid(y, printed(x, places)), pair.area(x)) + 1e-12);
        }
}

BOOST_AUTO_TEST_CASE(a_run_of_equal_steps_keeps_the_trapezoids_accuracy_on_a_peak)
{
    for (const double other_step : {3.0, 0.9})
    {
        const outcomes found = run_trials(100, [&](random_source& r) {
            const std::size_t start = r.whole(1, 9);
            const doubles x = from_steps(
                60, [&](std::size_t i) { return i >= start && i < start + 40 ? 1 : other_step; });
            const double step = x[21] - x[20];
            return trial{narrow_peak(x[start + 20] + r.uniform(0, step), step), x};
        });
        BOOST_CHECK_LE(found.worst(), 5e-9);
    }
}

BOOST_AUTO_TEST_CASE(so_does_a_run_in_log_x)
{
    for (const bool from_zero : {false, true})
    {
        const outcomes found = run_trials(100, [&](random_source& r) {
            doubles x = log_spaced(41, 1e-6, 1);
            const double step = std::log(x[1] / x[0]);
            if (from_zero)
                x.insert(x.begin(), 0);
            return trial{shapes::line(1) + shapes::log_normal(r.uniform(5e-4, 2e-3), step), x};
        });
        BOOST_CHECK_LE(found.worst(), 5e-9);
    }
}

BOOST_AUTO_TEST_CASE(steps_that_truly_differ_a_little_are_not_taken_for_equal)
{
    const outcomes found = run_trials(100, [](random_source& r) {
        const double drift = r.uniform(1e-6, 1e-3);
        return trial{shapes::wave(r.uniform(2, 8), 1) + shapes::line(2),
                     sample([=](double t) { return t + drift * t * (1 - t); }, equispaced(50))};
    });
    BOOST_CHECK_LE(found.worst(), 1e-12);
}

BOOST_AUTO_TEST_CASE(a_long_record_gets_care_where_it_needs_it)
{
    const outcomes found = run_trials(5, [](random_source& r) {
        return trial{shapes::decay(r.uniform(1e4, 2e4)), rough_nodes(10000, r)};
    });
    BOOST_CHECK_LE(found.worst(), 1e-12);
    // At a crest between close pairs the quick series gives up, though its terms are small.
    const outcomes in_pairs = run_trials(5, [](random_source& r) {
        const doubles x = from_steps(2200, [](std::size_t i) { return i % 2 == 0 ? 1e-4 : 1; });
        return trial{shapes::wave(r.uniform(2, 3), 0).placed((x[1001] + x[1002]) / 2), x};
    });
    BOOST_CHECK_LE(in_pairs.worst(), 1e-12);
    const outcomes noisy = run_trials(40, [](random_source& r) {
        return trial{shapes::wave(5, 1), rough_nodes(20000, r), noises::lasting<0>};
    });
    BOOST_CHECK_GE(noisy.covered(), 0.95);
    BOOST_CHECK_LE(noisy.median_width(), 15);
}

BOOST_AUTO_TEST_CASE(the_bias_of_many_like_intervals_does_not_outgrow_the_bar)
{
    const shape arches{[](double x) { return std::abs(std::sin(x)); },
                       [](double x) {
                           const double whole = std::floor(x / pi);
                           return 2 * whole - std::cos(x - whole * pi);
                       }};
    const shape pulses =
        shapes::line(1.5) + shapes::wave(1, 0) + shapes::wave(2, 0).placed(0, 1, 0.5);
    for (const shape& curve : {arches, pulses})
        for (const noise_maker spoil : {noises::none, noises::proportional})
        {
            const outcomes found = run_trials(6, [&](random_source& r) {
                const std::size_t count = r.whole(30000, 100000);
                const double period = r.uniform(8, 30) / double(count);
                return trial{curve.placed(0, period / (2 * pi)), random_nodes(count, r), spoil};
            });
            BOOST_CHECK_LE(quantile(found.over_bar(), 1), 1);
            BOOST_CHECK_LE(quantile(found.over_trapezoid(), 1), 5);
        }
}

BOOST_AUTO_TEST_SUITE_END()
