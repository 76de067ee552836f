// Rates that do not describe the system cost time or are refused, and never freeze the state.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(stall_guard)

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
