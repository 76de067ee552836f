#include "../support/checks.hpp"

#include <sard/odeint.hpp>

#include <Eigen/Core>

BOOST_AUTO_TEST_SUITE(observer)

using namespace support;
namespace odeint = boost::numeric::odeint;
using state = std::array<double, 2>;

namespace {

void oscillator(const state& x, state& slope, double /*t*/)
{
    slope = {x[1], -x[0]};
}

double square(const state& x, double /*t*/)
{
    return x[0] * x[0];
}

double square_area(double t)
{
    return t / 2 + std::sin(2 * t) / 4;
}

state at(double t)
{
    return {std::cos(t), -std::sin(t)};
}

auto dopri5()
{
    return odeint::make_controlled(1e-10, 1e-10, odeint::runge_kutta_dopri5<state>());
}

/// How many times smaller the error is than the trapezoid rule's, for `drive(observer)`.
template <class Drive>
double gain(const Drive& drive)
{
    const auto area = sard::make_integral_observer(square);
    drive(area);
    doubles times;
    doubles y;
    drive([&](const state& x, double t) {
        times.push_back(t);
        y.push_back(square(x, t));
    });
    const double exact = square_area(times.back()) - square_area(times.front());
    return distance(trapezoid(y, times), exact) / distance(area.value(), exact);
}

} // namespace

BOOST_AUTO_TEST_CASE(beats_a_trapezoid_observer_under_every_driver)
{
    for (const double from : {0.0, 10.0})
    {
        const double to = 10 - from;
        const double dt = from == 0 ? 0.05 : -0.05;
        state x{};
        BOOST_CHECK_GT(gain([&](auto o) {
                           odeint::integrate_adaptive(dopri5(), oscillator, x = at(from), from, to,
                                                      dt, o);
                       }),
                       100);
        BOOST_CHECK_GT(gain([&](auto o) {
                           odeint::integrate_n_steps(dopri5(), oscillator, x = at(from), from, dt,
                                                     200, o);
                       }),
                       1e4);
        BOOST_CHECK_GT(gain([&](auto o) {
                           odeint::integrate_const(dopri5(), oscillator, x = at(from), from, to, dt,
                                                   o);
                       }),
                       1e4);
        doubles times = equispaced(201, from, to);
        times.insert(times.begin() + 100, 2, times[100]);
        times.insert(times.begin() + 1, times[1]);
        BOOST_CHECK_GT(gain([&](auto o) {
                           odeint::integrate_times(dopri5(), oscillator, x = at(from), times, dt,
                                                   o);
                       }),
                       1e4);
    }
}

BOOST_AUTO_TEST_CASE(reports_the_span_that_it_was_given)
{
    auto area = sard::make_integral_observer(square);
    BOOST_CHECK_EQUAL(area.value(), 0);
    state x = at(0);
    odeint::integrate_const(dopri5(), oscillator, x, 0.0, 2.3, 0.1, area);
    BOOST_CHECK_EQUAL(area.span().first, 0);
    CHECK_NEAR(area.span().second, 2.2, 4 * eps);
    CHECK_NEAR(area.value(), square_area(2.2), 1e-7);

    CHECK_REJECTS(area(x, 0.0), "reset()");
    CHECK_REJECTS(area(x, not_a_number), "must be finite");
    CHECK_NEAR(area.value(), square_area(2.2), 1e-7);
    area.reset();
    area(state{1, 0}, 5.0);
    area(state{1, 0}, 7.0);
    CHECK_NEAR(area.value(), 2.0, 4 * eps);
}

BOOST_AUTO_TEST_CASE(remnant_steps_and_consecutive_runs)
{
    auto area = sard::make_integral_observer([](const auto& x, double) { return x[0] * x[0]; },
                                             sard::polynomial(), 6);
    state x = at(0);
    odeint::integrate_adaptive(odeint::runge_kutta_fehlberg78<state>(), oscillator, x, 0.0, 2.7,
                               0.3, area);
    CHECK_NEAR(area.value(), square_area(2.7), 1e-4);

    area.reset();
    x = at(0);
    for (int run = 0; run < 50; ++run)
        odeint::integrate_n_steps(dopri5(), oscillator, x, run * 0.05, 0.05, 1, area);
    CHECK_NEAR(area.value(), square_area(2.5), 1e-8);
    x = {2 * x[0], 2 * x[1]};
    odeint::integrate_n_steps(dopri5(), oscillator, x, 2.5, 0.05, 50, area);
    CHECK_NEAR(area.value(), 4 * square_area(5) - 3 * square_area(2.5), 1e-8);
    odeint::integrate_n_steps(dopri5(), oscillator, x, 5.0, -0.05, 50, area);
    CHECK_NEAR(area.value(), square_area(2.5), 1e-8);
}

BOOST_AUTO_TEST_CASE(long_runs_lose_nothing)
{
    const doubles y = random_source(14).values(7001);
    const auto itself = [](double x, double) { return x; };
    const auto noise = sard::make_integral_observer(itself);
    const auto by_rule = sard::make_integral_observer(itself, sard::polynomial(), 4);
    for (std::size_t i = 0; i < y.size(); ++i)
    {
        noise(y[i], 3 + double(i) * 0.1);
        by_rule(y[i], 3 + double(i) * 0.1);
    }
    CHECK_NEAR(by_rule.value(), sard::integrate(y, 0.1, sard::polynomial(), 4), 1e-11);
    // Only the ends of its seven batches differ from the trapezoid rule.
    CHECK_NEAR(noise.value(), trapezoid(y, equispaced(y.size(), 3, 703)), 0.2);

    const auto area = sard::make_integral_observer(square);
    double t = 0;
    for (int i = 0; i < 16000; ++i)
    {
        t += i < 4000 ? 0.01 : i < 8000 ? 0.007 : i < 12000 ? 0.01 + 0.002 * std::sin(t) : 0.01;
        area(at(t), t);
        if (i % 997 == 20)
            CHECK_NEAR(area.value(), square_area(t) - square_area(0.01), 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(a_new_run_may_begin_anywhere_in_a_batch)
{
    for (const int repeated : {1020, 1024, 1025, 2040, 2046, 2047, 2048})
    {
        const auto area = sard::make_integral_observer([](double x, double) { return x; },
                                                       sard::modes({1.0, 2.0, 3.0}));
        for (int i = 0; i <= 3000; ++i)
            for (int times = i == repeated ? 2 : 1; times > 0; --times)
                area(std::exp(-3 * i / 1000.0), i / 1000.0);
        CHECK_NEAR(area.value(), -std::expm1(-9.0) / 3, 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(vector_and_complex_values)
{
    const auto both = sard::make_integral_observer([](const state& x, double) { return x; });
    const auto listed = sard::make_integral_observer<doubles>([](const auto& x, double t) {
        return doubles{x[0], t};
    });
    const auto eigen = sard::make_integral_observer(
        [](const state& x, double) -> Eigen::VectorXd { return Eigen::Vector2d(x[0], 1); });
    const auto phase = sard::make_integral_observer(
        [](const state& x, double) { return std::complex<double>(x[0], x[1]); });
    const auto count = sard::make_integral_observer([](const state&, double) { return 1; });
    for (const double t : equispaced(151, 0, 1.5))
        std::apply([t](const auto&... o) { (o(at(t), t), ...); },
                   std::tie(both, listed, eigen, phase, count));
    CHECK_NEAR(both.value()[1], std::cos(1.5) - 1, 1e-14);
    CHECK_NEAR(listed.value().at(1), 1.125, 1e-14);
    CHECK_NEAR(eigen.value()(0), std::sin(1.5), 1e-14);
    CHECK_NEAR(phase.value(), std::complex<double>(std::sin(1.5), std::cos(1.5) - 1), 1e-14);
    CHECK_NEAR(count.value(), 1.5, 1e-14);

    const auto growing =
        sard::make_integral_observer([](std::size_t n, double) { return doubles(n); });
    growing(2U, 0.0);
    CHECK_REJECTS(growing(3U, 1.0), "3 components");
}

BOOST_AUTO_TEST_SUITE_END()
