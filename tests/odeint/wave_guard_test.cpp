// A term that turns with a fast wave is kept, or the run is refused.

#include "drivers.hpp"

#include <sard/eigen.hpp>

BOOST_AUTO_TEST_SUITE(wave_guard)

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

} // namespace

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

BOOST_AUTO_TEST_SUITE_END()
