// The choice of steps at transients, switches, pulses, singularities and large times.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(step_control)

using namespace support;

BOOST_AUTO_TEST_CASE(no_transient_is_jumped)
{
    random_source random(1);
    for (int draw = 0; draw < 8; ++draw)
    {
        const double r = draw == 0 ? 1e6 : std::pow(10, random.uniform(2, 8));
        BOOST_TEST_INFO_SCOPE("rate " << r);
        // The transient comes at the start, or when the level switches.
        for (const double at : {0.0, random.uniform(0.1, 0.7)})
        {
            const ode system = [=](const doubles& x, doubles& slope, double t) {
                slope[0] = -r * (x[0] - (t < at ? 1 : 0));
                slope[1] = r * x[0] * (1 - x[0]);
            };
            for_each_run(system, doubles{r, 0}, {1, 0}, 1, 1e-7,
                         [](const auto& solve) { CHECK_NEAR(solve()[1], 0.5, 1e-5); });
        }
    }
}

BOOST_AUTO_TEST_CASE(a_switch_at_the_end_has_no_effect)
{
    for (const double end : {1.0, 0.3, 24.0, 1e6})
        for (const double tolerance : {1e-6, 1e-11})
        {
            BOOST_TEST_INFO_SCOPE("end " << end << ", tolerance " << tolerance);
            const ode system = [end](const doubles& x, doubles& slope, double t) {
                slope[0] = -1e7 / end * (x[0] - (t >= end ? 1 : 0));
            };
            // Dense output may step over the end, where the switch is placed to a rounding of t.
            for_each_run(system, 1e7 / end, {0}, end, tolerance, [&](const auto& solve) {
                CHECK_NEAR(solve()[0], 0.0, std::max(10 * tolerance, 32e7 * eps));
            });
            doubles x{0};
            odeint::integrate_n_steps(one_step(1e7 / end), system, x, 0.0, end / 10, 10);
            BOOST_CHECK_EQUAL(x[0], 0);
        }
}

BOOST_AUTO_TEST_CASE(max_dt_finds_every_infusion)
{
    random_source random(3);
    for (int draw = 0; draw < 100; ++draw)
    {
        const double from = random.uniform(0, 23);
        const ode system = [from](const doubles& x, doubles& slope, double t) {
            slope[0] = -0.1 * x[0] + (t >= from && t < from + 1 ? 1 : 0);
        };
        const double exact = 10 * std::expm1(0.1) * std::exp(0.1 * (from - 24));
        const auto check = [&](const auto& stepper) {
            doubles x{0};
            double before = 0;
            odeint::integrate_adaptive(stepper, system, x, 0.0, 24.0, 0.1,
                                       [&](const doubles&, double t) {
                                           BOOST_REQUIRE_LE(t - std::exchange(before, t), 0.5001);
                                       });
            CHECK_NEAR(x[0], exact, 2e-5);
        };
        for_each_control(0.1, 1e-7, check, 0.5);
    }
}

BOOST_AUTO_TEST_CASE(a_singularity_is_an_error)
{
    for (const double tolerance : {1e-3, 1e-10})
        for (const ode& system :
             {ode([](const doubles&x, doubles&slope, double) { slope[0] = x[0] * x[0]; }),
              ode([](const doubles&, doubles&slope, double t) { slope[0] = std::sqrt(1 - t); })})
            for_each_run(system, 0, {1}, 2, tolerance, [](const auto& solve) {
                BOOST_CHECK_THROW(solve(), odeint::step_adjustment_error);
            });
}

BOOST_AUTO_TEST_CASE(a_late_start_costs_little)
{
    random_source random(3);
    for (int draw = 0; draw < 10; ++draw)
    {
        const double start =
            draw == 0 ? 1e9 : std::pow(10, random.uniform(5, 10)) * (draw % 2 == 0 ? 1 : -1);
        const double rate = draw == 0 ? 1e6 : std::pow(10, random.uniform(0, 8));
        const double phase = draw == 0 ? 0 : random.uniform(0, 6);
        BOOST_TEST_INFO_SCOPE("from " << start << " at the rate " << rate);
        const auto calls_from = [&](const auto& stepper, double t0) {
            long calls = 0;
            const ode system = [&](const doubles& x, doubles& slope, double t) {
                ++calls;
                slope[0] = -rate * (x[0] - std::cos(t - t0 + phase)) - std::sin(t - t0 + phase);
            };
            doubles x{std::cos(phase)};
            const double end = t0 + 10;
            odeint::integrate_adaptive(stepper, system, x, t0, end, 0.1);
            CHECK_NEAR(x[0], std::cos(end - t0 + phase), 1e-7);
            return calls;
        };
        for_each_control(rate, 1e-8, [&](const auto& stepper) {
            BOOST_CHECK_LT(calls_from(stepper, start), 4 * calls_from(stepper, 0));
        });
    }
}

BOOST_AUTO_TEST_CASE(a_time_that_is_too_coarse_is_an_error)
{
    long calls = 0;
    // The system's own product is rounded, so no choice of times can help.
    const ode system = [&](const doubles& x, doubles& slope, double t) {
        BOOST_REQUIRE_LT(++calls, 200000);
        slope[0] = -1e6 * (x[0] - std::cos(0.7 * t));
    };
    for (const double start : {1e9, 1e15})
        for_each_control(1e6, 1e-10, [&](const auto& stepper) {
            calls = 0;
            doubles x{0};
            BOOST_CHECK_EXCEPTION(
                odeint::integrate_adaptive(stepper, system, x, start, start + 100, 1.0),
                odeint::step_adjustment_error, mentions("times that large"));
        });
}

BOOST_AUTO_TEST_SUITE_END()
