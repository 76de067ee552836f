// The Adams method with rates that it finds by itself.

#include "drivers.hpp"
#include "stiff_families.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(automatic)

using namespace support;

namespace {

auto controlled(double tolerance)
{
    return odeint::make_controlled(tolerance, tolerance, adams(sard::automatic_rates));
}

/// Returns the evaluations.
template <class Stepper>
long solve(const Stepper& stepper, const ode& system, doubles& x, double end)
{
    long calls = 0;
    const ode counted = [&](const doubles& y, doubles& slope, double t) {
        ++calls;
        system(y, slope, t);
    };
    odeint::integrate_adaptive(stepper, counted, x, 0.0, end, end / 1000);
    return calls;
}

/// x' = -1e6 x^2 (x - p) + p' in each component, where p = 2 + cos t.
template <class Real, class State>
void check_state(State x, Real tolerance)
{
    const auto system = [](const State& y, State& slope, Real t) {
        for (std::ptrdiff_t i = 0; i < sard::detail::component_count(y); ++i)
        {
            const Real own = sard::detail::flat_data(y)[i];
            sard::detail::flat_data(slope)[i] =
                -Real(1e6) * own * own * (own - 2 - std::cos(t)) - std::sin(t);
        }
    };
    const sard::exponential_adams<State, Real> stepper(sard::automatic_rates);
    const auto watch = [&](const State& y, Real t) {
        if (t > 0)
            CHECK_NEAR(*sard::detail::flat_data(y), 2 + std::cos(t), double(30 * tolerance));
    };
    State copy = x;
    BOOST_CHECK_LT(
        odeint::integrate_adaptive(odeint::make_controlled(tolerance, tolerance, stepper), system,
                                   copy, Real(0), Real(3), Real(0.1)),
        3000U);
    watch(copy, 3);
    odeint::integrate_const(odeint::make_dense_output(tolerance, tolerance, stepper), system, x,
                            Real(0), Real(3), Real(0.125), watch);
}

} // namespace

BOOST_AUTO_TEST_CASE(takes_every_real_state)
{
    check_state(1.0, 1e-8);
    check_state(1.F, 1e-4F);
    check_state(1.L, 1e-15L);
    check_state(std::array{1.0, 2.0}, 1e-8);
    check_state(doubles(7, 1), 1e-8);
    check_state(Eigen::Vector3d(1, 2, 3), 1e-8);
    check_state(Eigen::VectorXd::Ones(5).eval(), 1e-8);
}

BOOST_AUTO_TEST_CASE(no_seeded_system_is_silently_wrong)
{
    for (const stiffness kind : {stiffness::steady, stiffness::of_the_state, stiffness::with_growth,
                                 stiffness::switched, stiffness::coming_and_going})
    {
        BOOST_TEST_INFO_SCOPE("kind " << int(kind));
        random_source random(11);
        doubles errors;
        doubles evaluations;
        for (int draw = 0; draw < 200; ++draw)
        {
            const drawn_system drawn = draw_system(kind, random);
            const double tolerance = std::pow(10, random.uniform(-10, -3));
            double& worst = errors.emplace_back();
            double& calls = evaluations.emplace_back();
            const ode system = [&](const doubles& y, doubles& slope, double t) {
                ++calls, drawn(y, slope, t);
            };
            const std::function<void(const doubles&, double)> watch = [&](const doubles& y,
                                                                          double t) {
                const doubles exact = drawn.solution(t);
                const Eigen::Map<const Eigen::VectorXd> truth(exact.data(), Eigen::Index(y.size()));
                for (std::size_t i = 0; i < y.size(); ++i)
                    worst = std::max(worst, distance(y[i], exact[i]) / tolerance /
                                                (1 + truth.cwiseAbs().maxCoeff()));
            };
            doubles x = drawn.solution(0);
            if (draw % 2 == 0)
                odeint::integrate_adaptive(controlled(tolerance), system, x, 0.0, 5.0, 0.01, watch);
            else
                odeint::integrate_const(
                    odeint::make_dense_output(tolerance, tolerance, adams(sard::automatic_rates)),
                    system, x, 0.0, 5.0, 0.05, watch);
        }
        BOOST_TEST_MESSAGE("errors " << quantile(errors, 0.5) << ", " << quantile(errors, 1));
        // The tolerance is for each step, and those of some hundred steps add up.
        BOOST_CHECK_LE(quantile(errors, 0.5), 5);
        BOOST_CHECK_LE(quantile(errors, 1), 50);
        BOOST_CHECK_LE(quantile(evaluations, 0.5), 2000);
        BOOST_CHECK_LE(quantile(evaluations, 1), 100000);
    }
}

BOOST_AUTO_TEST_CASE(costs_little_where_nothing_is_stiff)
{
    const ode kepler = [](const doubles& x, doubles& slope, double) {
        const double cube = std::pow(std::hypot(x[0], x[1]), 3);
        slope = {x[2], x[3], -x[0] / cube, -x[1] / cube};
    };
    const ode lorenz_96 = [](const doubles& x, doubles& slope, double) {
        for (std::size_t i = 0, n = x.size(); i < n; ++i)
            slope[i] = (x[(i + 1) % n] - x[(i + n - 2) % n]) * x[(i + n - 1) % n] - x[i] + 8;
    };
    const ode logistic = [](const doubles& x, doubles& slope, double) {
        slope[0] = 4 * x[0] * (1 - x[0]);
    };
    doubles ring(40, 8);
    ring[0] += 0.01;
    for (const auto& [system, start] :
         {std::pair(kepler, doubles{0.4, 0, 0, 2}), std::pair(lorenz_96, ring),
          std::pair(logistic, doubles{0.01})})
        for (const double tolerance : {1e-4, 1e-6, 1e-9})
        {
            doubles x = start;
            const long plain =
                solve(odeint::make_controlled(tolerance, tolerance, adams()), system, x, 3);
            BOOST_CHECK_LE(2 * solve(controlled(tolerance), system, x = start, 3), 3 * plain);
        }
}

BOOST_AUTO_TEST_CASE(needs_no_basis_of_eigenvectors)
{
    // A slow source feeds a chain of equal, fast steps.
    constexpr double k = 1e7;
    const ode chain = [](const doubles& x, doubles& slope, double) {
        slope[0] = -x[0];
        for (std::size_t i = 1; i < x.size(); ++i)
            slope[i] = k * (x[i - 1] - x[i]);
    };
    doubles x(8, 0);
    x[0] = 1;
    BOOST_CHECK_LT(solve(controlled(1e-9), chain, x, 2), 2000);
    CHECK_NEAR(x[7], std::exp(-2.0) * std::pow(k / (k - 1), 7), 1e-8);
}

BOOST_AUTO_TEST_CASE(a_fast_wave_is_solved_or_refused_and_a_run_may_go_backward)
{
    // The damping depends on the height of the wave, so no one matrix holds it. The errors of many
    // thousands of steps add up.
    doubles x;
    for (const double w : {1e2, 1e3, 1e4, 1e6, 1e7, 1e9})
    {
        const ode oscillator = [w](const doubles& y, doubles& slope, double) {
            const double damping = 0.1 + 0.1 * (y[0] * y[0] + y[1] * y[1]);
            slope = {w * y[1] - damping * y[0], -w * y[0] - damping * y[1]};
        };
        try
        {
            solve(controlled(1e-5), oscillator, x = {1, 0}, 10);
            CHECK_NEAR(std::hypot(x[0], x[1]), 1 / std::sqrt(2 * std::exp(2.0) - 1), 0.01);
        }
        catch (const odeint::step_adjustment_error& error)
        {
            BOOST_CHECK(mentions("Give a dt or a max_dt")(error));
        }
    }

    const ode reversed = [](const doubles& y, doubles& slope, double t) {
        slope[0] = 1e6 * y[0] * (y[0] - 2 - std::cos(t)) - std::sin(t);
    };
    BOOST_CHECK_LT(solve(controlled(1e-8), reversed, x = {1}, -3), 2000);
    CHECK_NEAR(x[0], 2 + std::cos(3.0), 1e-7);
}

BOOST_AUTO_TEST_CASE(rounding_does_not_seed_growth_ahead_of_a_front)
{
    const ode fisher = [](const doubles& x, doubles& slope, double) {
        for (std::size_t i = 0; i < x.size(); ++i)
            slope[i] = (i > 0 ? x[i - 1] : 1) - 2 * x[i] + x[std::min(i + 1, x.size() - 1)] +
                       10 * x[i] * (1 - x[i]);
    };
    doubles exact(40, 0);
    solve(odeint::make_controlled(1e-40, 1e-11, odeint::runge_kutta_dopri5<doubles>()), fisher,
          exact, 5);
    for (const double absolute : {1e-15, 1e-20, 1e-30})
        for (const double relative : {1e-6, 1e-9})
        {
            doubles x(40, 0);
            solve(odeint::make_controlled(absolute, relative, adams(sard::automatic_rates)), fisher,
                  x, 5);
            CHECK_RELATIVE(x.back(), exact.back(), 100 * relative);
        }
}

BOOST_AUTO_TEST_CASE(finds_the_rate_beside_a_kink)
{
    // A diode charges a leaky capacitor. It shuts where sin t falls as fast as the leak would let
    // x.
    const double shuts = pi / 2 + std::atan(0.1);
    doubles errors;
    random_source random(5);
    for (int draw = 0; draw < 20; ++draw)
    {
        const ode rectifier = [k = random.uniform(1e6, 2e6)](const doubles& x, doubles& slope,
                                                             double t) {
            slope[0] = k * std::max(0.0, std::sin(t) - x[0]) - 0.1 * x[0];
        };
        doubles x{0};
        BOOST_CHECK_LT(solve(odeint::make_controlled(1e-6, 1e-6, 0.2, adams(sard::automatic_rates)),
                             rectifier, x, 6),
                       50000);
        errors.push_back(distance(x[0], std::sin(shuts) * std::exp(0.1 * (shuts - 6))));
    }
    BOOST_CHECK_LE(quantile(errors, 0.75), 1e-5);
    // No evaluation need show the kink in the step that crosses it. x then follows sin t, whose
    // curvature is 1, for up to that step.
    BOOST_CHECK_LE(quantile(errors, 1), 0.2 * 0.2 / 2);

    const ode ceiling = [](const doubles& x, doubles& slope, double t) {
        slope[0] = std::cos(t) - 1e9 * std::max(x[0] - 0.5, 0.0);
    };
    try
    {
        doubles x{0};
        solve(controlled(1e-6), ceiling, x, 3);
        CHECK_NEAR(x[0], std::sin(3.0) - 0.5, 50 * 1e-6);
    }
    catch (const odeint::step_adjustment_error& error)
    {
        BOOST_CHECK(mentions("a kink or a switch")(error));
    }
}

BOOST_AUTO_TEST_CASE(a_kept_stepper_follows_another_system_and_size)
{
    auto stepper = controlled(1e-8);
    for (const double rate : {1e9, 1.0, 1e5})
        for (const std::size_t size : {2U, 2U, 3U})
        {
            const ode system = [rate](const doubles& x, doubles& slope, double t) {
                for (std::size_t i = 0; i < x.size(); ++i)
                    slope[i] = -rate * (x[i] - std::cos(t)) - std::sin(t);
            };
            doubles x(size, 2);
            BOOST_CHECK_LT(solve(std::ref(stepper), system, x, 2), 1000);
            CHECK_NEAR(x.back(), std::cos(2.0) + std::exp(-2 * rate), 1e-7);
        }
}

BOOST_AUTO_TEST_CASE(bad_input)
{
    const ode unused = [](const doubles&, doubles&, double) { BOOST_FAIL("called"); };
    doubles huge(1000000);
    CHECK_REJECTS(solve(controlled(1e-6), unused, huge, 1), "automatic_rates takes at most 500");
    const ode blows_up = [](const doubles& x, doubles& slope, double) { slope[0] = x[0] * x[0]; };
    doubles x{1};
    BOOST_CHECK_THROW(solve(controlled(1e-6), blows_up, x, 2), odeint::step_adjustment_error);
    // The differences must not step out of the system's domain for good.
    const ode root = [](const doubles& y, doubles& slope, double) {
        slope = {-1e6 * (y[0] - std::sqrt(1 - y[1])), 0};
    };
    solve(controlled(1e-8), root, x = {1, 1}, 1);
    CHECK_NEAR(x[0], 0.0, 1e-8);
}

BOOST_AUTO_TEST_SUITE_END()
