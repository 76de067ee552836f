// What a matrix of rates, given or found, must not lose to its rounding or to its age.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(matrix_rates)

using namespace support;

namespace {

template <class Rates>
doubles solved(const Rates& rates, const ode& system, doubles x, double end, double absolute,
               double relative)
{
    odeint::integrate_adaptive(odeint::make_dense_output(absolute, relative, adams(rates)), system,
                               x, 0.0, end, end / 1000);
    return x;
}

} // namespace

BOOST_AUTO_TEST_CASE(rates_that_turn_within_a_step_leave_no_drift)
{
    random_source random(1);
    doubles errors;
    for (int draw = 0; draw < 12; ++draw)
    {
        const double k = draw == 0 ? 1e7 : std::pow(10, random.uniform(2, 7));
        const double tolerance = draw == 0 ? 1e-3 : std::pow(10, random.uniform(-6, -3));
        const ode circle = [k](const doubles& y, doubles& slope, double t) {
            const double e = k * (y[0] * std::sin(t) - y[1] * std::cos(t));
            slope = {-y[1] - e * std::sin(t), y[0] + e * std::cos(t)};
        };
        const doubles x = solved(sard::automatic_rates, circle, {1, 0}, 10, tolerance, tolerance);
        errors.push_back(distance(x[0], std::cos(10.0)) / tolerance);

        // Kreiss's problem has the rates 1 and k in a frame that turns, and this slow solution.
        const ode kreiss = [k](const doubles& y, doubles& slope, double t) {
            const double c = std::cos(t);
            const double s = std::sin(t);
            const double u = -(c * y[0] + s * y[1]);
            const double v = -k * (c * y[1] - s * y[0]);
            slope = {c * u - s * v, s * u + c * v};
        };
        const double rate = 2 * (k + 1) / (k + 1 + std::sqrt((k + 1) * (k - 3)));
        const double across = -1 / (k - rate);
        const doubles y =
            solved(sard::automatic_rates, kreiss, {1, across}, 3, tolerance, tolerance);
        errors.push_back(
            distance(y[0], std::exp(-3 * rate) * (std::cos(3.0) - std::sin(3.0) * across)) /
            tolerance);
    }
    BOOST_CHECK_LE(quantile(errors, 0.5), 5);
    BOOST_CHECK_LE(quantile(errors, 1), 50);
}

BOOST_AUTO_TEST_CASE(a_component_that_dips_far_keeps_its_digits)
{
    const ode prey = [](const doubles& x, doubles& slope, double) {
        slope = {7 * x[0] * (1 - x[0] / 3600) - 200 * x[0] * x[1], (200 * x[0] - 65000) * x[1]};
    };
    // In log y nothing is tiny.
    const ode logarithmic = [](const doubles& x, doubles& slope, double) {
        slope = {x[0] * (7 * (1 - x[0] / 3600) - 200 * std::exp(x[1])), 200 * x[0] - 65000};
    };
    random_source random(2);
    for (int draw = 0; draw < 6; ++draw)
    {
        const doubles start{draw == 0 ? 302 : random.uniform(295, 305),
                            draw == 0 ? 0.15 : random.uniform(0.1, 0.2)};
        doubles exact{start[0], std::log(start[1])};
        odeint::integrate_adaptive(
            odeint::make_controlled(1e-12, 1e-12, 1e-4, odeint::runge_kutta_fehlberg78<doubles>()),
            logarithmic, exact, 0.0, 1.0, 1e-6);
        // The errors of some 15,000 steps add up.
        CHECK_RELATIVE(solved(sard::automatic_rates, prey, start, 1, 1e-100, 1e-8)[0], exact[0],
                       1e-6);
    }
}

BOOST_AUTO_TEST_CASE(a_component_that_falls_far_within_a_step_keeps_its_digits)
{
    random_source random(3);
    for (int draw = 0; draw < 40; ++draw)
    {
        // Two pools exchange and drain into a third. Their sum decays at the rate k.
        const double k = std::pow(10, random.uniform(0, 4));
        const double swap = k * random.uniform(0, 3);
        const double end = random.uniform(20, 150) / k;
        const Eigen::Matrix3d rates{{k + swap, -swap, 0}, {-swap, k + swap, 0}, {-k, -k, 0}};
        const ode pools = [&](const doubles& x, doubles& slope, double) {
            Eigen::Map<Eigen::Vector3d>(slope.data()) = -rates * Eigen::Vector3d(x.data());
        };
        for (const doubles& x :
             {solved(sard::automatic_rates, pools, {1, 0, 0}, end, 1e-100, 1e-8),
              solved(sard::rate_matrix(rates), pools, {1, 0, 0}, end, 1e-100, 1e-8)})
            CHECK_RELATIVE(x[0] + x[1], std::exp(-k * end), 50 * 1e-8);
    }
}

BOOST_AUTO_TEST_CASE(a_given_matrix_does_not_seed_the_growth_that_it_leaves_out)
{
    constexpr int n = 40;
    Eigen::MatrixXd diffusion = 2 * Eigen::MatrixXd::Identity(n, n);
    diffusion.diagonal(1).setConstant(-1);
    diffusion.diagonal(-1).setConstant(-1);
    const ode fisher = [](const doubles& x, doubles& slope, double) {
        for (std::size_t i = 0; i < n; ++i)
            slope[i] = (i > 0 ? x[i - 1] : 1) - 2 * x[i] + (i + 1 < n ? x[i + 1] : 0) +
                       10 * x[i] * (1 - x[i]);
    };
    doubles exact(n, 0);
    odeint::integrate_adaptive(
        odeint::make_controlled(1e-40, 1e-11, odeint::runge_kutta_dopri5<doubles>()), fisher, exact,
        0.0, 5.0, 1e-3);
    for (const double tolerance : {1e-7, 1e-9, 1e-11})
        CHECK_RELATIVE(
            solved(sard::rate_matrix(diffusion), fisher, doubles(n, 0), 5, tolerance, tolerance)
                .back(),
            exact.back(), 1e-3);
}

BOOST_AUTO_TEST_CASE(eigenvectors_that_are_false_are_not_used)
{
    // Eigen's solver reports success with false vectors for some of these.
    random_source random(4);
    int formed = 0;
    for (int draw = 0; draw < 4000; ++draw)
    {
        const double w = draw < 2000 ? (draw + 1) / 4.0 : std::pow(10, random.uniform(-2, 4));
        const doubles critical{0, w * w, -1, 2 * w};
        const auto modes = sard::detail::by_modes(critical, doubles{1, w});
        if (!modes)
            continue;
        ++formed;
        const doubles x{1, w};
        doubles leak(2);
        doubles product{0, 0};
        doubles work;
        modes->leak(x.data(), leak.data());
        modes->add_product(x.data(), product.data(), work);
        // A residual of the root of epsilon, times the condition number, is allowed.
        CHECK_NEAR(product[0], -w, 10 * w * std::max(leak[0], leak[1] / w) / std::sqrt(eps));
        CHECK_NEAR(modes->fastest(), w, 1e-3 * w);
    }
    BOOST_CHECK_GT(formed, 0);
}

BOOST_AUTO_TEST_CASE(a_long_chain_of_equal_tanks_is_solved_in_any_order)
{
    constexpr int n = 40;
    for (const int stride : {1, n - 1, 7})
    {
        const auto place = [stride](int tank) { return tank * stride % n; };
        Eigen::MatrixXd rates = Eigen::MatrixXd::Identity(n, n);
        for (int tank = 1; tank < n; ++tank)
            rates(place(tank), place(tank - 1)) = -1;
        const ode tanks = [&](const doubles& x, doubles& slope, double) {
            Eigen::Map<Eigen::VectorXd>(slope.data(), n) =
                -rates * Eigen::Map<const Eigen::VectorXd>(x.data(), n);
        };
        doubles start(n, 0);
        start[0] = 1;
        const doubles x = solved(sard::rate_matrix(rates), tanks, start, 30, 1e-10, 1e-10);
        for (int tank = 0; tank < n; ++tank)
            CHECK_NEAR(x[std::size_t(place(tank))],
                       std::exp(tank * std::log(30.0) - 30 - std::lgamma(tank + 1)), 1e-10);
    }
}

BOOST_AUTO_TEST_SUITE_END()
