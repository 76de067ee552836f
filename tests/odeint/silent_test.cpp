// Runs that can go wrong with no sign: waves, reused steppers, large times and drivers' habits.

#include "drivers.hpp"

#include <sard/eigen.hpp>

#include <boost/numeric/odeint/iterator/times_time_iterator.hpp>

using namespace support;

namespace {

using complex = std::complex<double>;

/// Whether the run was right. If not, it must have thrown an error that blames a wave.
template <class Run>
bool is_right_or_blames_wave(const Run& run)
{
    try
    {
        run();
        return true;
    }
    catch (const std::exception& error)
    {
        BOOST_CHECK(mentions("Put that term into the rates")(error));
        return false;
    }
}

/// Calls `use(stepper)` with controlled, dense and fixed steps.
template <class State, class Rate, class Use>
void for_each_stepper(const Rate& rate, double tolerance, const Use& use)
{
    const sard::exponential_stepper<State> single(rate);
    const sard::exponential_adams<State> multiple(rate);
    use(odeint::make_controlled(tolerance, tolerance, single));
    use(odeint::make_dense_output(tolerance, tolerance, multiple));
    use(single);
}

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

BOOST_AUTO_TEST_SUITE(silent)

BOOST_AUTO_TEST_CASE(a_term_that_turns_with_a_wave_is_not_lost)
{
    random_source random(1);
    for (int draw = 0; draw < 12; ++draw)
    {
        // With the second, the nodes of a fixed step all see the wave in one phase.
        const double w = draw == 0   ? 1e6
                         : draw == 1 ? 2e6 * pi
                                     : std::pow(10, random.uniform(6, 9));
        const double damping = draw < 2 ? 0.1 : random.uniform(0.01, 0.3);
        const double kerr = draw % 3 == 2 ? damping : 0;
        BOOST_TEST_INFO_SCOPE("frequency " << w << ", damping " << damping << ", Kerr " << kerr);
        const complex rate(0, w);
        const auto system = [=](const complex& x, complex& slope, double) {
            slope = -rate * x - (kerr > 0 ? complex(0, kerr * norm(x)) : damping) * x;
        };
        const complex exact = std::exp(-10.0 * (rate + (kerr > 0 ? complex(0, kerr) : damping)));
        for_each_stepper<complex>(rate, 1e-6, [&](const auto& stepper) {
            complex x = 1;
            if (is_right_or_blames_wave(
                    [&] { odeint::integrate_adaptive(stepper, system, x, 0.0, 10.0, 0.01); }))
                CHECK_NEAR(x, exact, 1e-3);
        });

        const ode oscillator = [=](const doubles& x, doubles& slope, double) {
            slope = {w * x[1], -w * x[0] - 2 * damping * x[1]};
        };
        for_each_stepper<doubles>(
            sard::rate_matrix(Eigen::Matrix2d{{0, -w}, {w, 0}}), 1e-6, [&](const auto& stepper) {
                doubles x{1, 0};
                if (is_right_or_blames_wave([&] {
                        odeint::integrate_adaptive(stepper, oscillator, x, 0.0, 10.0, 0.01);
                    }))
                    CHECK_NEAR(std::hypot(x[0], x[1]), std::exp(-10 * damping), 1e-3);
            });
    }
}

BOOST_AUTO_TEST_CASE(a_term_that_sets_in_late_is_not_lost)
{
    random_source random(5);
    for (int draw = 0; draw < 20; ++draw)
    {
        const complex rate(0, std::pow(10, random.uniform(6, 8)));
        const double onset = random.uniform(0, 9);
        BOOST_TEST_INFO_SCOPE("rate " << rate << ", from " << onset);
        const auto system = [=](const complex& x, complex& slope, double t) {
            slope = -(rate + (t > onset ? 0.1 : 0)) * x;
        };
        for_each_stepper<complex>(rate, 1e-6, [&](const auto& stepper) {
            complex x = 1;
            if (is_right_or_blames_wave(
                    [&] { odeint::integrate_adaptive(stepper, system, x, 0.0, 10.0, 0.01); }))
                CHECK_NEAR(abs(x), std::exp(0.1 * (onset - 10)), 1e-3);
        });
    }
}

BOOST_AUTO_TEST_CASE(a_wave_that_loses_nothing_is_not_refused)
{
    random_source random(2);
    for (int draw = 0; draw < 12; ++draw)
    {
        // A wave that dies in the first step is harmless too, whatever turns with it.
        const bool dies = draw % 3 == 2;
        const complex rate(dies ? 1e4 : random.uniform(0, 0.3), std::pow(10, random.uniform(6, 8)));
        const double extra = dies ? 0.1 : 0;
        BOOST_TEST_INFO_SCOPE("rate " << rate);
        const auto system = [=](const complex& x, complex& slope, double t) {
            slope = -(rate + extra) * (x - std::cos(t)) - std::sin(t);
        };
        for_each_stepper<complex>(rate, 1e-6, [&](const auto& stepper) {
            complex x = 2;
            odeint::integrate_adaptive(stepper, system, x, 0.0, 10.0, 0.01);
            CHECK_NEAR(x, std::cos(10.0) + std::exp(-10.0 * rate), 1e-4);
        });
    }
}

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

BOOST_AUTO_TEST_SUITE_END()
