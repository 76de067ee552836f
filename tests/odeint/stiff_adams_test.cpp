// What a user of rosenbrock4 or CVODE expects: a Jacobian, a tolerance for each component,
// statistics.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(stiff_adams)

using namespace support;

namespace {

/// x'' + 1001 x' + 1000 x = 0, whose solution from (1, 0) is (1000 exp(-t) - exp(-1000 t)) / 999.
struct spring
{
    template <class State>
    void operator()(const State& x, State& slope, double /*t*/)
    {
        ++calls;
        slope[0] = x[1];
        slope[1] = -1000 * x[0] - 1001 * x[1];
    }

    std::size_t calls = 0;
};

/// It leaves its zeros unset, as many do.
template <class Vector, class Matrix>
struct spring_jacobian
{
    void operator()(const Vector& /*x*/, Matrix& J, const double& /*t*/, Vector& by_time)
    {
        ++calls;
        J(0, 1) = 1;
        J(1, 0) = -1000;
        J(1, 1) = -1001;
        by_time[0] = by_time[1] = 0;
    }

    std::size_t calls = 0;
};

const double spring_at_5 = 1000 * std::exp(-5.0) / 999;

template <class State, class Vector, class Matrix>
void check_pair(State x)
{
    x[0] = 1;
    x[1] = 0;
    spring system;
    spring_jacobian<Vector, Matrix> jacobian;
    const auto stepper = odeint::make_dense_output<sard::stiff_adams<State>>(1e-9, 1e-9);
    const std::size_t steps = odeint::integrate_adaptive(
        stepper, std::make_pair(std::ref(system), std::ref(jacobian)), x, 0.0, 5.0, 0.01);
    CHECK_NEAR(x[0], spring_at_5, 1e-8);
    BOOST_CHECK_LT(system.calls, 500U);
    BOOST_CHECK_GT(jacobian.calls, 0U);
    BOOST_CHECK_EQUAL(stepper.statistics().accepted, steps);
    BOOST_CHECK_EQUAL(stepper.statistics().evaluations, system.calls);
    BOOST_CHECK_EQUAL(stepper.statistics().jacobians, jacobian.calls);
}

} // namespace

#if __cplusplus < 202002L || BOOST_VERSION >= 107500
BOOST_AUTO_TEST_CASE(stands_where_rosenbrock4_did)
{
    using vector = boost::numeric::ublas::vector<double>;
    using matrix = boost::numeric::ublas::matrix<double>;
    const auto solve = [](auto named) {
        using stepper = decltype(named);
        const auto jacobian = [](const vector& x, matrix& J, const double& t, vector& by_time) {
            J.clear();
            spring_jacobian<vector, matrix>()(x, J, t, by_time);
        };
        const auto pair = std::make_pair(spring(), jacobian);
        vector x(2, 0);
        x[0] = 1;
        doubles seen;
        odeint::integrate_const(odeint::make_dense_output<stepper>(1e-9, 1e-9), pair, x, 0.0, 4.0,
                                0.5, [&](const vector& y, double) { seen.push_back(y[0]); });
        odeint::integrate_adaptive(odeint::make_controlled<stepper>(1e-9, 1e-9), pair, x, 4.0, 5.0,
                                   0.1);
        CHECK_NEAR(x[0], spring_at_5, 1e-8);
        BOOST_CHECK_EQUAL(seen.size(), 9U);
        CHECK_NEAR(seen.at(2), 1000 * std::exp(-1.0) / 999, 1e-8);
    };
    solve(odeint::rosenbrock4<double>());
    solve(sard::stiff_adams<vector>());

    check_pair<vector, vector, matrix>(vector(2));
    check_pair<doubles, doubles, matrix>(doubles(2));
    check_pair<doubles, vector, matrix>(doubles(2));
}
#endif

BOOST_AUTO_TEST_CASE(the_jacobian_may_be_an_eigen_matrix)
{
    check_pair<Eigen::VectorXd, Eigen::VectorXd, Eigen::MatrixXd>(Eigen::VectorXd(2));
    check_pair<Eigen::Vector2d, Eigen::Vector2d, Eigen::Matrix2d>({});
    check_pair<Eigen::Vector2d, Eigen::Vector2d, Eigen::MatrixXd>({});
}

BOOST_AUTO_TEST_CASE(a_poor_jacobian_costs_time_or_is_refused_but_is_never_believed)
{
    using Eigen::VectorXd;
    for (const double factor : {0.0, 0.8, -1.0, 1e6, infinity})
    {
        BOOST_TEST_INFO_SCOPE("factor " << factor);
        const auto jacobian = [factor](const VectorXd& x, Eigen::MatrixXd& J, double t,
                                       VectorXd& by_time) {
            spring_jacobian<VectorXd, Eigen::MatrixXd>()(x, J, t, by_time);
            J *= factor;
        };
        const std::function<void(const VectorXd&, Eigen::MatrixXd&, double, VectorXd&)> erased =
            jacobian;
        VectorXd x = Eigen::Vector2d(1, 0);
        try
        {
            odeint::integrate_adaptive(
                odeint::make_controlled<sard::stiff_adams<VectorXd>>(1e-7, 1e-7),
                std::make_pair(spring(), erased), x, 0.0, 1.0, 0.01);
            CHECK_NEAR(x[0], 1000 * std::exp(-1.0) / 999, 50 * 1e-7);
        }
        catch (const odeint::step_adjustment_error& error)
        {
            BOOST_CHECK(factor == 1e6 && mentions("Jacobian")(error));
        }
    }
}

BOOST_AUTO_TEST_CASE(each_component_meets_its_own_absolute_tolerance)
{
    // The second component is a billionth of the first, and turns ten times as fast.
    const ode system = [](const doubles&, doubles& slope, double t) {
        slope = {std::cos(t), 1e-8 * std::cos(10 * t)};
    };
    for_each_control(0, 1e-7, [&](auto stepper) {
        const auto second_after = [&] {
            doubles x{0, 0};
            odeint::integrate_adaptive(stepper, system, x, 0.0, 7.0, 0.1);
            CHECK_NEAR(x[0], std::sin(7.0), 1e-5);
            return distance(x[1], 1e-9 * std::sin(70.0));
        };
        BOOST_CHECK_GT(second_after(), 1e-13);
        stepper.set_absolute_tolerance({1e-7, 1e-16});
        BOOST_CHECK_LT(second_after(), 50 * 1e-16);

        for (const double bad : {-1e-9, infinity, std::nan("")})
            CHECK_REJECTS(stepper.set_absolute_tolerance(doubles{1e-7, bad}), "not negative");
        BOOST_CHECK_LT(second_after(), 50 * 1e-16);
        stepper.set_absolute_tolerance(std::array{1e-7F, 1e-7F, 1e-7F});
        CHECK_REJECTS(second_after(), "3 absolute tolerances, but the state has 2");
        stepper.set_absolute_tolerance(1e-16);
        BOOST_CHECK_LT(second_after(), 50 * 1e-16);
    });
    CHECK_REJECTS(odeint::make_controlled(1e-6, 0.0, adams()).set_absolute_tolerance({1.0, 0.0}),
                  "positive if the relative tolerance is 0");
}

BOOST_AUTO_TEST_CASE(statistics_count_the_work_of_every_driver)
{
    std::size_t calls = 0;
    const ode system = [&](const doubles& x, doubles& slope, double t) {
        ++calls;
        slope[0] = -50 * x[0] + (t > 1 ? 1 : 0);
    };
    for_each_control(50, 1e-8, [&](const auto& stepper) {
        calls = 0;
        doubles x{1};
        const std::size_t steps = odeint::integrate_adaptive(stepper, system, x, 0.0, 2.0, 0.1);
        BOOST_CHECK_EQUAL(stepper.statistics().accepted, steps);
        BOOST_CHECK_GT(stepper.statistics().rejected, 0U);
        odeint::integrate_const(stepper, system, x, 0.0, 2.0, 0.25);
        for (const doubles& y : boost::make_iterator_range(
                 odeint::make_adaptive_range(stepper, system, x, 0.0, 2.0, 0.1)))
            BOOST_CHECK_LE(y[0], 1);
        BOOST_CHECK_EQUAL(stepper.statistics().evaluations, calls);
        BOOST_CHECK_EQUAL(stepper.statistics().jacobians, 0U);

        // A copy counts only its own run.
        auto copy = stepper;
        calls = 0;
        odeint::integrate_adaptive(std::ref(copy), system, x, 0.0, 2.0, 0.1);
        BOOST_CHECK_EQUAL(copy.statistics().evaluations, calls);
        const auto moved = std::move(copy);
        BOOST_CHECK_EQUAL(moved.statistics().evaluations, calls);
    });
}

BOOST_AUTO_TEST_SUITE_END()
