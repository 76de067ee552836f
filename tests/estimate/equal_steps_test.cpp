// The choice between results, and each model and safeguard of `estimate` on equal steps.

#include "../../src/estimate/choice.hpp"
#include "trials.hpp"

BOOST_AUTO_TEST_SUITE(equal_steps)

using namespace support;

namespace {

using sard::detail::fit::bounded_area;

bounded_area after_offering(const bounded_area& model, double handicap = 1)
{
    sard::detail::fit::choice chosen({10, 1});
    chosen.offer(model, handicap);
    return chosen.result();
}

/// `curve` draws a shape, which is sampled at `size` equal steps.
template <class Curve>
outcomes on_equal_steps(std::size_t size, const Curve& curve, std::size_t count = 100)
{
    return run_trials(count, [&](random_source& r) { return trial{curve(r), equispaced(size)}; });
}

/// One period, whose mean is 1. On n steps the trapezoid's error is at most 2 a^n.
shape poisson_kernel(double a, double phase)
{
    return {
        [=](double x) { return (1 - a * a) / (1 + a * a - 2 * a * std::cos(2 * pi * x + phase)); },
        [](double x) { return x; }};
}

shape ramp_from(double start, double slope)
{
    return shapes::line(0, slope).placed(start).held_until(start, 0);
}

} // namespace

BOOST_AUTO_TEST_CASE(a_clearly_better_model_is_taken_whole_and_a_worse_one_ignored)
{
    BOOST_CHECK_EQUAL(after_offering({10.5, 1e-9}).area, 10.5);
    BOOST_CHECK_EQUAL(after_offering({10.5, 1e-9}).error, 1e-9);
    for (const bounded_area& useless :
         {bounded_area{99, 1.5}, bounded_area{not_a_number, 0}, bounded_area{10.5, not_a_number}})
    {
        BOOST_CHECK_EQUAL(after_offering(useless).area, 10);
        BOOST_CHECK_EQUAL(after_offering(useless).error, 1);
    }
    BOOST_CHECK_EQUAL(after_offering({10.5, 0.1}, 10).area, 10);
    BOOST_CHECK_EQUAL(after_offering({10.5, 0.01}, 10).error, 0.01);
}

BOOST_AUTO_TEST_CASE(the_choice_does_not_jump)
{
    for (const double error : equispaced(200, 0, 2))
        CHECK_NEAR(after_offering({10.5, error}).area, after_offering({10.5, error + 0.011}).area,
                   0.011);
}

BOOST_AUTO_TEST_CASE(a_sure_and_distant_model_is_held_back_and_covered)
{
    const bounded_area found = after_offering({1000, 1e-9});
    BOOST_CHECK_EQUAL(found.area, 11);
    BOOST_CHECK_GE(found.error, 989);
    sard::detail::fit::choice chosen({10, 1});
    chosen.offer({10.5, 1e-3});
    chosen.offer({9.7, 1e-9});
    BOOST_CHECK_GE(chosen.result().error, 0.8);
}

BOOST_AUTO_TEST_CASE(polynomials_are_exact_in_a_short_record)
{
    const auto quartic = [](random_source& r) {
        return shapes::power(4).placed(r.uniform(-3, -1)) + shapes::line(0, r.uniform(-1, 1));
    };
    BOOST_CHECK_LE(on_equal_steps(8, quartic).worst(), 1e-14);
    // The first two samples are equal.
    const auto parabola = [](random_source&) { return shapes::power(2).placed(0.5 / 16); };
    BOOST_CHECK_LE(on_equal_steps(17, parabola, 1).worst(), 1e-14);
}

BOOST_AUTO_TEST_CASE(a_layer_has_a_narrow_bar_too)
{
    const outcomes found = on_equal_steps(65, [](random_source& r) {
        return shapes::decay(r.uniform(40, 200), 30) + shapes::wave(r.uniform(1, 3), 0);
    });
    BOOST_CHECK_LE(found.worst(), 1e-12);
    BOOST_CHECK_LE(found.widest_bar(), 1e-10);
}

BOOST_AUTO_TEST_CASE(the_long_window_holds_many_modes)
{
    const outcomes found = on_equal_steps(80, [](random_source& r) {
        shape sum = shapes::line(3);
        for (const double frequency : {20, 40, 60, 80, 100})
            sum = sum + shapes::wave(frequency + r.uniform(0, 10), 1, 2);
        return sum;
    });
    BOOST_CHECK_LE(found.worst(), 1e-12);
    BOOST_CHECK_LE(found.widest_bar(), 1e-10);
}

BOOST_AUTO_TEST_CASE(the_short_window_stays_clear_of_a_kink)
{
    const outcomes found = on_equal_steps(101, [](random_source& r) {
        const shape layer = shapes::line(1) + shapes::decay(r.uniform(150, 300), 50);
        return layer + shapes::wave(r.uniform(20, 50), 1, 3) + ramp_from(r.uniform(0.14, 0.3), 1);
    });
    // The kink costs at most an eighth of the square of the step.
    BOOST_CHECK_LE(found.worst(), 1e-4 / 8);
}

BOOST_AUTO_TEST_CASE(eight_samples_hold_three_exponentials)
{
    const outcomes found = on_equal_steps(8, [](random_source& r) {
        return shapes::decay(1, 0.1) + shapes::decay(3) + shapes::decay(r.uniform(5, 7), 1.5);
    });
    BOOST_CHECK_LE(found.worst(), 1e-12);
}

BOOST_AUTO_TEST_CASE(a_wave_under_weak_noise_is_not_taken_for_slow_noise)
{
    const noise_maker weak = [](doubles& y, random_source& r) {
        for (double& each : y)
            each += 1e-9 * r.normal();
    };
    const outcomes found = run_trials(100, [&](random_source& r) {
        return trial{shapes::wave(r.uniform(30, 60), 1), equispaced(90), weak};
    });
    BOOST_CHECK_LE(found.median_width(), 10);
}

BOOST_AUTO_TEST_CASE(a_long_record_of_a_fast_wave_has_a_narrow_bar)
{
    const auto fast = [](random_source& r) { return shapes::wave(1000 * r.uniform(0.5, 1), 1); };
    BOOST_CHECK_LE(on_equal_steps(1001, fast, 10).widest_bar(), 1e-11);
}

BOOST_AUTO_TEST_CASE(a_flat_end_needs_no_correction)
{
    const outcomes found = on_equal_steps(40, [](random_source& r) {
        return shapes::gaussian().placed(0, r.uniform(1.5, 3) / 39) + shapes::wave(2, 0);
    });
    BOOST_CHECK_LE(found.worst(), 1e-13);
}

BOOST_AUTO_TEST_CASE(a_whole_period_needs_no_correction)
{
    const outcomes found = on_equal_steps(48, [](random_source& r) {
        const double a = r.uniform(0.3, 0.45);
        return poisson_kernel(a, r.uniform(0, 6));
    });
    BOOST_CHECK_LE(found.median(), 1e-14);
    BOOST_CHECK_LE(quantile(found.bar, 0.5), 1e-6);
}

BOOST_AUTO_TEST_CASE(trouble_in_the_first_steps_is_covered)
{
    const auto check = [](const char* name, std::size_t size, const auto& curve) {
        BOOST_TEST_INFO_SCOPE(name << " on " << size);
        const outcomes found = on_equal_steps(size, curve, 1000);
        BOOST_CHECK_GE(found.covered(), 0.9);
        BOOST_CHECK_LE(quantile(found.over_bar(), 0.99), 3);
        BOOST_CHECK_LE(quantile(found.over_trapezoid(), 1), 10);
    };
    for (const std::size_t size : {14U, 41U})
    {
        const double step = 1 / double(size - 1);
        check("dead time", size, [=](random_source& r) {
            return shapes::dose(3, r.uniform(0.5, 4) / step, r.uniform(0, 2) * step);
        });
        check("skewed pulse", size, [=](random_source& r) {
            return shapes::log_normal(r.uniform(2.5, 6) * step, r.uniform(0.4, 0.7));
        });
    }
}

BOOST_AUTO_TEST_CASE(a_coarse_period_stays_near_the_trapezoid)
{
    const outcomes found = run_trials(1000, [](random_source& r) {
        return trial{poisson_kernel(r.uniform(0.15, 0.5), r.uniform(0, 6)), equispaced(13)};
    });
    BOOST_CHECK_LE(outcomes::share_above(found.over_trapezoid(), 5), 0.05);
}

BOOST_AUTO_TEST_CASE(samples_with_no_rounding_at_all)
{
    for (const double ratio : {2.0, 4.0, 8.0})
        for (const std::size_t size : {8U, 12U, 30U})
        {
            doubles y{1};
            while (y.size() < size)
                y.push_back(y.back() / ratio);
            CHECK_NEAR(sard::estimate(y, 1).value, (1 - y.back()) / std::log(ratio), 1e-14);
        }
    // The rounding of these nodes repeats, and so adds a mode or two to the exponential.
    const doubles x = equispaced(12, 17003.894845878, 17004.894845878);
    const outcomes found = run_trials(3000, [&](random_source& r) {
        return trial{shapes::decay(r.uniform(1, 10)).placed(x[0]), x};
    });
    BOOST_CHECK_LE(found.worst(), 1e-7);
}

BOOST_AUTO_TEST_CASE(a_layer_beyond_the_reach_of_the_contour_is_covered)
{
    const auto steep = [](random_source& r) { return shapes::decay(11 * r.uniform(15, 34)); };
    BOOST_CHECK_EQUAL(on_equal_steps(12, steep).covered(), 1);
}

BOOST_AUTO_TEST_CASE(kinks_and_steps_that_repeat_are_covered)
{
    const auto arch = [](double i) { return std::abs(std::sin(pi * i / 8)); };
    const auto [area, bar] = sard::estimate(sample(arch, equispaced(41, 0, 40)), pi / 8);
    CHECK_NEAR(area, 10.0, bar);

    // One period on [0, 1]: rectified waves, a square wave, and doses by injection and by mouth.
    const shape sine = shapes::wave(pi, -pi / 2);
    const shape level = shapes::line(1);
    for (const shape& period :
         {sine, sine.placed(0.5, 0.5).held_until(0.5, 0), level.held_until(0.37, 0),
          shapes::decay(2),
          shapes::decay(2, -1 / std::expm1(-2)) + shapes::decay(10, 1 / std::expm1(-10))})
    {
        random_source r(1);
        doubles over_bar;
        for (int draw = 0; draw < 150; ++draw)
        {
            const std::size_t steps = r.whole(5, draw % 5 == 0 ? 200 : 24);
            const std::size_t periods = r.whole(2, draw % 3 == 0 ? 100 : 10);
            const double phase = draw % 2 == 0 ? 0 : r.uniform(0, 1);
            const double noise = draw % 7 == 0 ? 1e-4 : 0;
            doubles y;
            for (std::size_t i = 0; i <= steps * periods; ++i)
                y.push_back(period.f(std::fmod(double(i % steps) / double(steps) + phase, 1)) +
                            noise * r.normal());
            const auto [value, error] = sard::estimate(y, 1 / double(steps));
            over_bar.push_back(distance(value, double(periods) * period.area({0, 1})) / error);
        }
        BOOST_TEST_MESSAGE("uncovered " << outcomes::share_above(over_bar, 1) << ", at worst "
                                        << quantile(over_bar, 1));
        BOOST_CHECK_LE(quantile(over_bar, 0.95), 1);
        BOOST_CHECK_LE(quantile(over_bar, 1), 10);
    }
}

BOOST_AUTO_TEST_CASE(a_smooth_wave_with_a_whole_period_keeps_its_digits)
{
    for (const double steps : {4, 5, 6, 8, 12, 100})
    {
        const shape curve = shapes::line(1) + shapes::wave(2 * pi / steps, 1);
        const doubles x = equispaced(64, 0, 63);
        const auto [value, error] = sard::estimate(sample(curve.f, x), 1);
        CHECK_NEAR(value, curve.area(x), 1e-10);
        BOOST_CHECK_LT(error, 1e-9);
    }
}

BOOST_AUTO_TEST_SUITE_END()
