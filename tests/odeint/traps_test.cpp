// Problems on which an exponential integrator is easily wrong without noticing.

#include "drivers.hpp"

#include <sard/eigen.hpp>

using namespace support;

namespace {

/// Either component `i` is right, or an error soon blames the rates.
void check_right_or_refused(const ode& system, const doubles& rates, const doubles& start,
                            double end, std::size_t i, double exact)
{
    long calls = 0;
    const ode counted = [&](const doubles& x, doubles& slope, double t) {
        ++calls;
        system(x, slope, t);
    };
    for_each_control(rates, 1e-6, [&](const auto& stepper) {
        calls = 0;
        doubles x = start;
        try
        {
            odeint::integrate_adaptive(stepper, counted, x, 0.0, end, 0.1);
            CHECK_NEAR(x[i], exact, 1e-4);
        }
        catch (const odeint::step_adjustment_error& error)
        {
            BOOST_CHECK(mentions("rates do not describe the system")(error));
            BOOST_CHECK(mentions("automatic_rates")(error));
            BOOST_CHECK_LT(calls, 110000);
        }
    });
    doubles x = start;
    CHECK_REJECTS(odeint::integrate_n_steps(one_step(rates), system, x, 0.0, end / 100, 100),
                  "rates do not describe the system");
}

} // namespace

BOOST_AUTO_TEST_SUITE(traps)

BOOST_AUTO_TEST_CASE(dense_output_hides_no_step)
{
    const ode system = [](const doubles& x, doubles& slope, double t) {
        slope[0] = -50 * (x[0] - 1 - (t > 6 ? std::pow(std::sin(5 * (t - 6)), 2) : 0));
    };
    // x - 1 lags behind the forcing 1/2 - cos(10 (t - 6)) / 2.
    const double at_end = 1.5 - (2500 * std::cos(40.0) + 500 * std::sin(40.0)) / 2600 / 2;
    const double exact = 12 - std::sin(40.0) / 20 - (at_end - 1) / 50;
    for_each_control(50, 1e-9, [&](const auto& stepper) {
        doubles x{1};
        const auto area =
            sard::make_integral_observer([](const doubles& y, double) { return y[0]; });
        odeint::integrate_adaptive(stepper, system, x, 0.0, 10.0, 0.1, area);
        CHECK_NEAR(area.value(), exact, std::min(area.error(), 1e-5));
    });
    for_each_run(system, 50, {1}, 10, 1e-9,
                 [&](const auto& solve) { CHECK_NEAR(solve()[0], at_end, 1e-8); });

    const auto check_dense = [&](const auto& stepper) {
        auto dense = odeint::make_dense_output(1e-9, 1e-9, stepper);
        dense.initialize({1}, 5, 0.01);
        for (const double dt : {0.01, 0.05, 0.05, 5.0})
        {
            dense.initialize(dense.current_state(), dense.current_time(), dt);
            BOOST_CHECK_EQUAL(dense.current_time_step(), dt);
        }
        BOOST_CHECK_LT(dense.do_step(system).second, 6.1);
        doubles x{1};
        BOOST_CHECK_THROW(odeint::integrate_times(dense, system, x, doubles{0, 10}, 0.1,
                                                  odeint::null_observer(),
                                                  odeint::max_step_checker(30)),
                          odeint::no_progress_error);
    };
    check_dense(one_step(50));
    check_dense(adams(50));
}

BOOST_AUTO_TEST_CASE(long_steps_do_not_carry_a_driver_past_its_end)
{
    random_source random(4);
    for (int draw = 0; draw < 50; ++draw)
    {
        const double r = std::pow(10, random.uniform(0, 5));
        const ode system = [r](const doubles& x, doubles& slope, double) {
            slope = {-r * x[0], x[0] - x[1]};
        };
        const double exact = (std::exp(-2.0) - std::exp(-2 * r)) / (r - 1) + std::exp(-2.0);
        for_each_run(system, doubles{r, 1}, {1, 1}, 2, 1e-8,
                     [&](const auto& solve) { CHECK_NEAR(solve()[1], exact, 1e-7); });
    }
}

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

BOOST_AUTO_TEST_CASE(a_rate_that_is_somewhat_wrong_only_costs_time)
{
    random_source random(2);
    for (int draw = 0; draw < 10; ++draw)
    {
        const double given = std::pow(10, random.uniform(0, 3.3));
        const double tolerance = std::pow(10, random.uniform(-7, -3));
        BOOST_TEST_INFO_SCOPE("rate " << given << ", tolerance " << tolerance);
        const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -x[0]; };
        for_each_run(decay, given, {1}, 1, tolerance, [&](const auto& solve) {
            CHECK_NEAR(solve()[0], std::exp(-1.0), 100 * tolerance);
        });
    }
}

BOOST_AUTO_TEST_CASE(fast_followers_are_no_stall)
{
    long calls = 0;
    const ode chain = [&](const doubles& x, doubles& slope, double) {
        ++calls;
        slope = {-x[0] * x[0], -1e8 * (x[1] - x[0]), -1e9 * (x[2] - x[1])};
    };
    const doubles rates{0, 1e8, 1e9};
    for_each_run(chain, rates, {1, 1, 1}, 1, 1e-7, [&](const auto& solve) {
        calls = 0;
        CHECK_NEAR(solve()[2], 0.5, 1e-6);
        BOOST_CHECK_LT(calls, 2000);
    });
    doubles x{1, 1, 1};
    odeint::integrate_n_steps(one_step(rates), chain, x, 0.0, 0.05, 20);
    CHECK_NEAR(x[2], 0.5, 1e-5);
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

BOOST_AUTO_TEST_SUITE_END()

// These take many steps, and so are run apart.
BOOST_AUTO_TEST_SUITE(stalls)

BOOST_AUTO_TEST_CASE(a_frozen_state_is_not_returned)
{
    for (const double k : {1e6, 1e9})
    {
        BOOST_TEST_INFO_SCOPE("k " << k);
        const ode exchange = [k](const doubles& x, doubles& slope, double) {
            slope = {k * (x[1] - x[0]), k * (x[0] - x[1]) - x[1]};
        };
        check_right_or_refused(exchange, {k, k + 1}, {0.5, 0.5}, 2, 1, std::exp(-1.0) / 2);
    }
    for (const double r : {1e8, 1e18})
    {
        BOOST_TEST_INFO_SCOPE("r " << r);
        // Component 0 follows component 2, and its far larger defects are harmless.
        const ode one_slow = [r](const doubles& x, doubles& slope, double) {
            slope = {-r * (x[0] - x[2]), -x[1], -x[2] * x[2]};
        };
        check_right_or_refused(one_slow, {r, r, 0}, {1, 1, 1}, 1, 1, std::exp(-1.0));
    }
    const ode switches_off = [](const doubles& x, doubles& slope, double t) {
        slope[0] = t < 0.5 ? -1e8 * (x[0] - 1) : -2 * x[0];
    };
    check_right_or_refused(switches_off, {1e8}, {1}, 1, 0, std::exp(-1.0));
}

BOOST_AUTO_TEST_CASE(a_wrong_matrix_is_not_told_to_be_a_matrix)
{
    const ode slow = [](const doubles& x, doubles& slope, double) { slope = {-x[0], -x[1]}; };
    const adams stepper(sard::rate_matrix(1e9 * Eigen::Matrix2d::Identity()));
    doubles x{1, 1};
    BOOST_CHECK_EXCEPTION(odeint::integrate_adaptive(odeint::make_controlled(1e-6, 1e-6, stepper),
                                                     slow, x, 0.0, 1.0, 0.1),
                          odeint::step_adjustment_error, [](const auto& error) {
                              return mentions("automatic_rates")(error) &&
                                     !mentions("rate_matrix")(error);
                          });
}

BOOST_AUTO_TEST_CASE(fast_cycles_need_a_matrix)
{
    for (std::uint64_t seed = 0; seed < 12; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const doubles start =
            sample([&](double) { return random.uniform(0, 1); }, doubles(3 + seed % 4));
        const doubles rates =
            sample([&](double) { return std::pow(10, random.uniform(7, 9)); }, start);
        // Each component empties into the next, and the first has a slow sink.
        const ode cycle = [&](const doubles& x, doubles& slope, double) {
            for (std::size_t i = 0, from = x.size() - 1; i < x.size(); from = i++)
                slope[i] = rates[from] * x[from] - rates[i] * x[i] - (i == 0 ? 30 * x[0] : 0);
        };
        doubles x = start;
        CHECK_REJECTS(odeint::integrate_n_steps(one_step(rates), cycle, x, 0.0, 0.01, 100),
                      "rate_matrix");
        const double tolerance = std::pow(10, random.uniform(-8, -3));
        BOOST_CHECK_EXCEPTION(
            odeint::integrate_adaptive(odeint::make_controlled(tolerance, tolerance, adams(rates)),
                                       cycle, x = start, 0.0, 1.0, 0.01),
            odeint::step_adjustment_error, mentions("rate_matrix"));
    }
}

BOOST_AUTO_TEST_SUITE_END()
