// The multistep method, and a matrix of rates under both methods.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(multistep)

using namespace support;

namespace {

/// Solved by cos t + (x(0) - 1) exp(-rate t).
ode tracking(double rate, long* calls = nullptr)
{
    return [=](const doubles& x, doubles& slope, double t) {
        if (calls != nullptr)
            ++*calls;
        slope[0] = -rate * (x[0] - std::cos(t)) - std::sin(t);
    };
}

ode linear(const Eigen::MatrixXd& rates, long& calls)
{
    return [&](const doubles& x, doubles& slope, double) {
        ++calls;
        Eigen::Map<Eigen::VectorXd>(slope.data(), rates.rows()) =
            -rates * Eigen::Map<const Eigen::VectorXd>(x.data(), rates.rows());
    };
}

} // namespace

BOOST_AUTO_TEST_CASE(keeps_the_tolerance_at_any_rate)
{
    random_source random(1);
    for (int draw = 0; draw < 40; ++draw)
    {
        const double rate = draw == 0 ? 0 : std::pow(10, random.uniform(-2, 9));
        const double tolerance = std::pow(10, random.uniform(-12, -3));
        BOOST_TEST_INFO_SCOPE("rate " << rate << ", tolerance " << tolerance);
        double largest = 0;
        const auto watch = [&](const doubles& x, double t) {
            largest = std::max(largest, distance(x[0], std::cos(t) + std::exp(-rate * t)));
        };
        long calls = 0;
        doubles x{2};
        odeint::integrate_const(odeint::make_dense_output(tolerance, tolerance, adams(rate)),
                                tracking(rate, &calls), x, 0.0, 10.0, 0.037, watch);
        BOOST_CHECK_LT(calls, 600);
        odeint::integrate_times(odeint::make_controlled(tolerance, tolerance, adams(rate)),
                                tracking(rate), x = {2}, doubles{0, 0.3, 0.3 + 1e-14, 2, 2.01, 9},
                                0.1, watch);
        BOOST_CHECK_LT(largest, 10 * tolerance);
    }
}

BOOST_AUTO_TEST_CASE(restarts_when_the_caller_steps_in)
{
    auto stepper = odeint::make_controlled(1e-10, 1e-10, adams(0.5));
    const ode elimination = [](const doubles& y, doubles& slope, double) {
        slope[0] = -y[0] * y[0];
    };
    const auto run = [&](doubles& x, double from, double to) {
        const double exact = 1 / (1 / x[0] + to - from);
        odeint::integrate_adaptive(std::ref(stepper), elimination, x, from, to, (to - from) / 7);
        CHECK_NEAR(x[0], exact, 1e-8);
    };
    doubles x{1};
    run(x, 0, 2);
    run(x, 2, 3);
    x[0] += 1;
    run(x, 3, 4);
    x[0] += 1e-6;
    run(x, 4, 5);
    run(x, 5, 4.5);
    run(x, 20, 21);
    stepper.stepper() = adams(2);
    run(x, 21, 22);
    x = {std::cos(22.0)};
    odeint::integrate_adaptive(std::ref(stepper), tracking(2), x, 22.0, 23.0, 0.1);
    odeint::integrate_adaptive(std::ref(stepper), tracking(2), x, 30.0, 31.0, 0.1);
    CHECK_NEAR(x[0], std::cos(31.0) + (std::cos(23.0) - std::cos(30.0)) * std::exp(-2.0), 1e-9);
}

BOOST_AUTO_TEST_CASE(a_first_step_sees_what_lies_between_its_ends)
{
    doubles x{0};
    odeint::integrate_adaptive(
        odeint::make_controlled(1e-9, 1e-9, adams()),
        [](const doubles&, doubles& slope, double t) { slope[0] = std::pow(std::sin(pi * t), 2); },
        x, 0.0, 2.0, 2.0);
    CHECK_NEAR(x[0], 1.0, 1e-7);
}

BOOST_AUTO_TEST_CASE(a_fast_exchange_with_a_sink)
{
    constexpr double k = 1e4;
    long calls = 0;
    const ode system = [&](const doubles& x, doubles& slope, double) {
        ++calls;
        slope = {k * (x[1] - x[0]), k * (x[0] - x[1]) - x[1] / (1 + x[1])};
    };
    doubles exact{0.5, 0.5};
    odeint::integrate_adaptive(
        odeint::make_controlled(1e-13, 1e-13, odeint::runge_kutta_fehlberg78<doubles>()), system,
        exact, 0.0, 2.0, 0.1);
    const Eigen::Matrix2d rates{{k, -k}, {-k, k}};
    for_each_control(sard::rate_matrix(rates), 1e-9, [&](const auto& stepper) {
        calls = 0;
        doubles x{0.5, 0.5};
        odeint::integrate_adaptive(stepper, system, x, 0.0, 2.0, 0.1);
        CHECK_RELATIVE(x[1], exact[1], 1e-8);
        BOOST_CHECK_LT(calls, 500);
    });
}

BOOST_AUTO_TEST_CASE(the_radon_chain_follows_bateman)
{
    // Radon-222, polonium-218, lead-214, bismuth-214, polonium-214 and lead-210, in seconds.
    const doubles half_lives{330350, 186, 1608, 1194, 164.3e-6, 7.0e8};
    const doubles decay = sample([](double t) { return std::log(2.0) / t; }, half_lives);
    Eigen::MatrixXd rates = Eigen::MatrixXd::Zero(6, 6);
    rates.diagonal() = Eigen::Map<const Eigen::VectorXd>(decay.data(), 6);
    rates.diagonal(-1) = -rates.diagonal().head(5);
    const double end = 30 * 86400;
    const auto bateman = [&](std::size_t last) {
        double sum = 0;
        for (std::size_t i = 0; i <= last; ++i)
        {
            double term = std::exp(-decay[i] * end);
            for (std::size_t j = 0; j <= last; ++j)
                term *= (j < last ? decay[j] : 1) / (j == i ? 1 : decay[j] - decay[i]);
            sum += term;
        }
        return sum;
    };
    long calls = 0;
    for_each_run(linear(rates, calls), sard::rate_matrix(rates), {1, 0, 0, 0, 0, 0}, end, 1e-10,
                 [&](const auto& solve) {
                     calls = 0;
                     const doubles x = solve();
                     for (std::size_t i = 0; i < x.size(); ++i)
                         CHECK_RELATIVE(x[i], bateman(i), 1e-10);
                     BOOST_CHECK_LT(calls, 1000);
                 });
}

BOOST_AUTO_TEST_CASE(any_square_matrix_will_do)
{
    // A Jordan block has one eigenvector, and with a rate of 0 it is singular too. The large
    // rate is a power of two. Otherwise a fused multiply-add in the system leaves a rounding in g
    // at the early nodes, which swamps the tiny result.
    for (const double r : {0.0, 3.0, -1.0, 64.0})
    {
        BOOST_TEST_INFO_SCOPE("rate " << r);
        const Eigen::MatrixXd rates{{r, 0, 0}, {-1, r, 0}, {0, -1, r}};
        long calls = 0;
        one_step stepper(sard::rate_matrix(rates));
        doubles x{1, 0, 0};
        stepper.do_step(linear(rates, calls), x, 0, 2);
        CHECK_RELATIVE(x[2], 2 * std::exp(-2 * r), 1e-13);
        x = {1, 0, 0};
        stepper.do_step(linear(rates, calls), x, 0, -0.1);
        CHECK_RELATIVE(x[1], -0.1 * std::exp(0.1 * r), 1e-13);
    }
    for_each_run(tracking(0), sard::rate_matrix(Eigen::MatrixXd::Zero(1, 1)), {1}, 3, 1e-9,
                 [](const auto& solve) { CHECK_NEAR(solve()[0], std::cos(3.0), 1e-8); });

    // Forced so that component j is exp(i j t).
    using complex = std::complex<double>;
    random_source random(2);
    const Eigen::MatrixXcd a = Eigen::MatrixXcd::NullaryExpr(4, 4, [&] {
        const double re = random.normal();
        return complex(re, random.normal());
    });
    const Eigen::MatrixXcd R = 1e3 * a * a.adjoint() + 50 * (a - a.adjoint());
    const Eigen::ArrayXcd pace = Eigen::ArrayXd::LinSpaced(4, 0, 3) * complex(0, 1);
    const auto system = [&](const Eigen::VectorXcd& x, Eigen::VectorXcd& slope, double t) {
        const Eigen::ArrayXcd exact = (pace * t).exp();
        slope = R * (exact.matrix() - x) + (pace * exact).matrix();
    };
    sard::exponential_adams<Eigen::VectorXcd> stepper(sard::rate_matrix(R));
    Eigen::VectorXcd x = Eigen::VectorXcd::Ones(4);
    odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, stepper), system, x, 0., 1., .1);
    BOOST_CHECK_LT((x.array() - pace.exp()).abs().maxCoeff(), 1e-8);
}

BOOST_AUTO_TEST_CASE(bad_rates_are_refused)
{
    CHECK_REJECTS(sard::rate_matrix(Eigen::MatrixXd::Zero(2, 3)), "2 by 3");
    CHECK_REJECTS(sard::rate_matrix(Eigen::MatrixXd()), "0 by 0");
    CHECK_REJECTS(sard::rate_matrix(Eigen::Matrix2d{{1, not_a_number}, {0, 1}}),
                  "row 0 and column 1");
    CHECK_REJECTS(adams{infinity}, "must be finite");
    for_each_control(sard::rate_matrix(Eigen::Matrix2d::Identity()), 1e-6, [](const auto& stepper) {
        doubles x{1};
        CHECK_REJECTS(odeint::integrate_adaptive(stepper, tracking(1), x, 0.0, 1.0, 0.1),
                      "2 rows, but the state has 1");
        BOOST_CHECK_EQUAL(x[0], 1);
    });
}

BOOST_AUTO_TEST_SUITE_END()
