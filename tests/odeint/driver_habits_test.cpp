// Steppers that are reused, copied and started again, as Odeint's drivers and iterators do.

#include "drivers.hpp"

#include <sard/eigen.hpp>

#include <boost/numeric/odeint/iterator/times_time_iterator.hpp>

BOOST_AUTO_TEST_SUITE(driver_habits)

using namespace support;

namespace {

struct steps_when_destroyed
{
    steps_when_destroyed() = default;
    steps_when_destroyed(const steps_when_destroyed&) = delete;
    steps_when_destroyed& operator=(const steps_when_destroyed&) = delete;

    // NOLINTNEXTLINE(bugprone-exception-escape): an exception here should end the test.
    ~steps_when_destroyed()
    {
        double x = 1;
        sard::exponential_stepper<double>(1).do_step(
            [](double y, double& slope, double) { slope = -y; }, x, 0, 0.1);
        if (!(std::abs(x - std::exp(-0.1)) < 1e-14))
            std::_Exit(1);
    }
};

// It is made before the tables of any step, and so is destroyed after them.
const steps_when_destroyed last_of_all;

} // namespace

BOOST_AUTO_TEST_CASE(a_new_system_is_noticed)
{
    const ode before = [](const doubles& x, doubles& slope, double) { slope[0] = -0.1 * x[0]; };
    const ode after = [](const doubles& x, doubles& slope, double t) {
        slope[0] = -0.1 * x[0] + 3e4 * std::exp(-300 * (t - 12));
    };
    const double exact = std::exp(-2.4) + 3e4 / 299.9 * std::exp(-1.2);
    for (const double dt : {0.1, 1.0, 12.0})
        for_each_control(0.1, 1e-9, [&](auto stepper) {
            doubles x{1};
            odeint::integrate_adaptive(std::ref(stepper), before, x, 0.0, 12.0, dt);
            odeint::integrate_adaptive(std::ref(stepper), after, x, 12.0, 24.0, dt);
            CHECK_RELATIVE(x[0], exact, 1e-7);
        });

    // The caller's own loops, which keep the dt that the stepper left.
    auto controlled = odeint::make_controlled(1e-9, 1e-9, adams(0.1));
    for (const bool by_reset : {true, false})
    {
        doubles x{1};
        double t = 0;
        double dt = 0.1;
        for (const auto& [system, end] : {std::pair(before, 12.0), std::pair(after, 24.0)})
        {
            by_reset ? controlled.reset() : controlled.initialize(system, x, t);
            while (t < end)
                controlled.try_step(system, x, t, dt = std::min(dt, end - t));
        }
        CHECK_RELATIVE(x[0], exact, 1e-7);
    }
    auto dense = odeint::make_dense_output(1e-9, 1e-9, adams(0.1));
    doubles x{1};
    odeint::integrate_adaptive(std::ref(dense), before, x, 0.0, 12.0, 0.1);
    dense.initialize(dense.current_state(), dense.current_time(), 1);
    while (dense.current_time() < 24)
        dense.do_step(after);
    dense.calc_state(24, x);
    CHECK_RELATIVE(x[0], exact, 1e-7);
}

BOOST_AUTO_TEST_CASE(a_range_of_times_keeps_the_history)
{
    for (const double dt : {0.01, 0.3, 1.0, 100.0})
        for_each_control(0, 1e-10, [&](const auto& stepper) {
            long calls = 0;
            const ode system = [&](const doubles&, doubles& slope, double t) {
                ++calls;
                slope[0] = 4 * std::cos(4 * t);
            };
            doubles x{0};
            const doubles times{0, 0.3, 0.6};
            for (const auto& [y, t] : boost::make_iterator_range(odeint::make_times_time_range(
                     stepper, system, x, times.begin(), times.end(), dt)))
                CHECK_NEAR(y[0], std::sin(4 * t), 1e-9);
            BOOST_CHECK_LT(calls, 1000);
        });
}

BOOST_AUTO_TEST_CASE(a_look_at_the_step_does_not_change_the_run)
{
    const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -x[0] * x[0]; };
    const auto end_after = [&](auto dense, bool looks) {
        dense.initialize({1}, 0, 0.01);
        for (int k = 0; k < 30; ++k)
        {
            if (looks == (k % 2 == 0))
                BOOST_CHECK_GT(dense.current_time_step(), 0);
            dense.do_step(decay);
        }
        return dense.current_time();
    };
    const auto single = odeint::make_dense_output(1e-6, 1e-6, one_step());
    const auto multiple = odeint::make_dense_output(1e-6, 1e-6, adams());
    BOOST_CHECK_EQUAL(end_after(single, true), end_after(single, false));
    BOOST_CHECK_EQUAL(end_after(multiple, true), end_after(multiple, false));
}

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

BOOST_AUTO_TEST_SUITE_END()
