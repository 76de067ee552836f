#include "../support/checks.hpp"

#include <sard/odeint.hpp>

#include <cfloat>
#if LDBL_MANT_DIG < 64
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

BOOST_AUTO_TEST_SUITE(stepper)

using namespace support;
namespace odeint = boost::numeric::odeint;
using scalar_stepper = sard::exponential_stepper<double>;

namespace {

/// Solved by 1 / (3 exp(t) - 1), which is 1/2 at t = 0.
void logistic(double x, double& slope, double /*t*/)
{
    slope = -x - x * x;
}

double logistic_solution(double t)
{
    return 1 / (3 * std::exp(t) - 1);
}

/// Solved by cos t.
void stiff_forced(double x, double& slope, double t)
{
    slope = -1e4 * (x - std::cos(t)) - std::sin(t);
}

} // namespace

BOOST_AUTO_TEST_CASE(measured_orders_are_the_declared_ones)
{
#if LDBL_MANT_DIG >= 64
    using wide = long double;
#else
    using wide = boost::multiprecision::cpp_bin_float_quad;
#endif
    using std::exp;
    const auto local_errors = [](wide dt) {
        const auto system = [](wide x, wide& slope, wide) { slope = -x - x * x; };
        const auto exact = [](wide t) { return 1 / (3 * exp(t) - 1); };
        sard::exponential_stepper<wide, wide> st(1);
        wide x = 0.5;
        wide estimate = 0;
        st.do_step(system, x, 0, dt, estimate);
        auto dense = odeint::make_dense_output(1, 1, st);
        dense.initialize(0.5, 0, dt);
        dense.do_step(system);
        wide inside = 0;
        dense.calc_state(dt * 0.7L, inside);
        return doubles{distance(x, exact(dt)), distance(estimate, wide(0)),
                       distance(inside, exact(dt * 0.7L))};
    };
    const doubles coarse = local_errors(0.02L);
    const doubles fine = local_errors(0.01L);
    const scalar_stepper st;
    CHECK_NEAR(std::log2(coarse[0] / fine[0]) - 1, st.order(), 0.2);
    CHECK_NEAR(std::log2(coarse[1] / fine[1]) - 1, st.error_order(), 0.2);
    CHECK_NEAR(std::log2(coarse[2] / fine[2]) - 1, st.stepper_order(), 0.2);
}

BOOST_AUTO_TEST_CASE(a_converged_step_is_the_sard_rule)
{
    for (const double rate : {0.0, 1.0, -2.0, 40.0})
    {
        doubles slopes;
        const auto system = [&](double x, double& slope, double t) {
            slopes.push_back(slope = -rate * x + std::sin(x + 5 * t));
        };
        double x = 1;
        scalar_stepper(rate, 30).do_step(system, x, 0, 0.4);
        slopes.erase(slopes.begin() + 1, slopes.end() - 5);
        CHECK_NEAR(x - 1,
                   sard::uniform_rule<double>(6, 5, 0, 0.4, sard::decay(rate)).integrate(slopes),
                   1e-14);
    }
}

BOOST_AUTO_TEST_CASE(a_cubic_forcing_is_exact_in_one_step)
{
    for (const double r : {0.0, 1e-9, 0.2, 1.9, 2.1, 30.0, 1e4, 1e8, -3.0})
    {
        // x = exp(-r t) + t^3 + 1.
        const auto system = [r](double x, double& slope, double t) {
            slope = -r * x + r * (t * t * t + 1) + 3 * t * t;
        };
        double x = 2;
        scalar_stepper(r).do_step(system, x, 0, 1);
        CHECK_RELATIVE(x, std::exp(-r) + 2, 50 * eps);
    }
    double x = 0;
    scalar_stepper(1e6).do_step([](double y, double& slope, double) { slope = -1e6 * (y - 1); }, x,
                                0, 1);
    CHECK_NEAR(x, 1.0, 8 * eps);
}

BOOST_AUTO_TEST_CASE(control_sees_a_forcing_that_ignores_the_state)
{
    double x = 0;
    const auto system = [](double, double& slope, double t) { slope = std::cos(t); };
    odeint::integrate_adaptive(odeint::make_controlled(1e-10, 1e-10, scalar_stepper()), system, x,
                               0.0, 50.0, 0.1);
    CHECK_NEAR(x, std::sin(50.0), 1e-8);
}

BOOST_AUTO_TEST_CASE(a_step_that_gives_nan_is_shrunk_or_throws)
{
    const auto control =
        odeint::make_controlled(1e-10, 1e-10, sard::exponential_stepper<doubles>());
    const auto run = [&](doubles x, double (*f)(double, double)) {
        odeint::integrate_adaptive(
            control, [f](const doubles& y, doubles& slope, double t) { slope[0] = f(y[0], t); }, x,
            0.0, 10.0, 10.0);
        return x[0];
    };
    const auto root = [](double x, double) { return -x * std::sqrt(x); };
    CHECK_NEAR(run({1}, root), 1.0 / 36, 1e-9);
    BOOST_CHECK_EXCEPTION(run({-1}, root), odeint::step_adjustment_error,
                          mentions("from t = 0: the state or"));
    BOOST_CHECK_THROW(run({1}, [](double, double t) { return std::sqrt(1 - t); }),
                      odeint::step_adjustment_error);
    BOOST_CHECK_THROW(run({1}, [](double x, double) { return x * x; }),
                      odeint::step_adjustment_error);
}

BOOST_AUTO_TEST_CASE(a_failed_step_changes_only_dt_and_max_dt_holds)
{
    auto control = odeint::make_controlled(1e-12, 1e-12, scalar_stepper(1));
    double x = 0.5;
    double t = 0;
    double dt = 3;
    BOOST_CHECK(control.try_step(logistic, x, t, dt) == odeint::fail);
    BOOST_CHECK(x == 0.5 && t == 0 && dt < 3);

    x = logistic_solution(1);
    BOOST_CHECK_GE(
        odeint::integrate_adaptive(odeint::make_controlled(1e-3, 1e-3, 0.01, scalar_stepper(1)),
                                   logistic, x, 1.0, 0.0, -0.5),
        100U);
    CHECK_NEAR(x, 0.5, 1e-12);
    CHECK_REJECTS(odeint::make_controlled(0, 0, scalar_stepper()), "tolerances");
}

BOOST_AUTO_TEST_CASE(dense_output_reaches_every_end_time)
{
    const auto dense = odeint::make_dense_output(1e-9, 1e-9, scalar_stepper(1));
    const auto decay = [](double x, double& slope, double) { slope = -x + 1; };
    for (int k = 1; k <= 1000; ++k)
    {
        // Among these is 23.8 with dt = 0.238, where t + (end - t) rounds past the end.
        const double end = k / 10.0;
        double x = 0;
        odeint::integrate_adaptive(dense, decay, x, 0.0, end, k / 1000.0);
        CHECK_NEAR(x, -std::expm1(-end), 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(dense_output_is_accurate_between_stiff_steps)
{
    const auto dense = odeint::make_dense_output(1e-8, 1e-8, scalar_stepper(1e4));
    double largest = 0;
    const auto watch = [&](double x, double t) {
        largest = std::max(largest, distance(x, std::cos(t)));
    };
    for (const double dt : {0.013, 0.7, 4.9})
    {
        double x = 1;
        odeint::integrate_const(dense, stiff_forced, x, 0.0, 10.0, dt, watch);
        odeint::integrate_n_steps(dense, stiff_forced, x = 1, 0.0, dt, 7, watch);
        odeint::integrate_times(dense, stiff_forced, x = 1, doubles{0, 0, 0.3, 5, 5, 9}, dt, watch);
    }
    BOOST_CHECK(largest > 0 && largest < 1e-7);
}

BOOST_AUTO_TEST_CASE(dense_output_refuses_what_it_cannot_know)
{
    auto dense = odeint::make_dense_output(1e-9, 1e-9, scalar_stepper(1));
    double x = 0.5;
    BOOST_CHECK_EXCEPTION(
        odeint::integrate_const(dense, logistic, x, 0.0, 1.0, 1.0, [](double, double) {}),
        std::logic_error, mentions("Use integrate_n_steps"));
    dense.initialize(0.5, 0, 0.01);
    dense.do_step(logistic);
    dense.calc_state(0.005, x);
    CHECK_NEAR(x, logistic_solution(0.005), 1e-12);
    BOOST_CHECK_EQUAL(dense.previous_state(), 0.5);
    BOOST_CHECK_EXCEPTION(dense.calc_state(1, x), std::logic_error,
                          mentions("outside the last step"));
}

BOOST_AUTO_TEST_CASE(an_output_time_that_odeint_cannot_tell_from_the_start)
{
    const auto run = [](const auto& stepper, double first, double dt) {
        const doubles times{0, first, 1e-8, 1};
        double x = 0.5;
        std::size_t seen = 0;
        odeint::integrate_times(odeint::make_dense_output(1e-9, 1e-9, stepper), logistic, x,
                                times.begin(), times.end(), dt, [&](double now, double t) {
                                    CHECK_NEAR(now, logistic_solution(t), 1e-8);
                                    ++seen;
                                });
        return seen;
    };
    for (const double first : {1e-300, 1e-20, 1e-16, 3e-16})
    {
        BOOST_CHECK_EQUAL(run(scalar_stepper(1), first, 0.01), 4U);
        BOOST_CHECK_EQUAL(run(sard::exponential_adams<double>(1), first, 1e-6), 4U);
    }
    BOOST_CHECK_EXCEPTION(run(scalar_stepper(1), 1e-16, 1e-16), std::logic_error,
                          mentions("smaller unit"));

    auto dense = odeint::make_dense_output(1e-2, 1e-10, scalar_stepper(1));
    double x = 1;
    dense.initialize(x, 0.0, 1e-12);
    dense.calc_state(1e-16, x);
    dense.set_absolute_tolerance(1e-10);
    BOOST_CHECK_EXCEPTION(dense.calc_state(1e-16, x), std::logic_error, mentions("smaller unit"));
}

BOOST_AUTO_TEST_CASE(bad_rates_leave_the_state_untouched)
{
    using vector_stepper = sard::exponential_stepper<doubles>;
    const auto system = [](const doubles& y, doubles& slope, double) { slope = y; };
    doubles x{1, 2, 3};
    CHECK_REJECTS(vector_stepper({1, 2}).do_step(system, x, 0, 1), "2 rates, but the state has 3");
    CHECK_REJECTS(vector_stepper(std::array<int, 4>{}).do_step(system, x, 0, 1), "4 rates");
    BOOST_CHECK(x == (doubles{1, 2, 3}));
    CHECK_REJECTS(vector_stepper{infinity}, "must be finite");
    CHECK_REJECTS(scalar_stepper(not_a_number).order(), "must be finite");
    CHECK_REJECTS(vector_stepper(doubles{1, not_a_number}), "must be finite");

    vector_stepper st(-1);
    doubles out;
    st.do_step(std::ref(system), x, 0, out, 1);
    x.resize(50, 1);
    st.do_step(system, x, 0, 1);
    CHECK_NEAR(out.at(2) + x[49], 4 * std::exp(1.0), 1e-14);
}

BOOST_AUTO_TEST_SUITE_END()
