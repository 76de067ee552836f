// The area under a drug's concentration curve over three oral doses, in a one-compartment model.

#include <sard/odeint.hpp>

#include <cstdio>

int main()
{
    namespace odeint = boost::numeric::odeint;
    using amounts = std::array<double, 2>; // mg in the gut and in the blood
    const double absorption = 1.5;         // 1/h
    const double elimination = 0.09;       // 1/h
    const double volume = 35;              // L
    const double dose = 300;               // mg, every 8 h

    const auto model = [=](const amounts& x, amounts& slope, double) {
        slope = {-absorption * x[0], absorption * x[0] - elimination * x[1]};
    };
    const auto exposure =
        sard::make_integral_observer([=](const amounts& x, double) { return x[1] / volume; },
                                     sard::modes({absorption, elimination}));

    amounts x{0, 0};
    const auto stepper =
        odeint::make_controlled(1e-10, 1e-10, odeint::runge_kutta_dopri5<amounts>());
    for (const double start : {0.0, 8.0, 16.0})
    {
        x[0] += dose;
        odeint::integrate_n_steps(stepper, model, x, start, 1.0, 8, exposure);
    }

    // What is no longer in the body was eliminated, at a rate proportional to the concentration.
    const double balance = (3 * dose - x[0] - x[1]) / (elimination * volume);
    std::printf("AUC from %g to %g h, hourly samples: %.8f mg h/L (mass balance: %.8f)\n",
                exposure.span().first, exposure.span().second, exposure.value(), balance);
    return std::abs(exposure.value() / balance - 1) < 1e-8 ? 0 : 1;
}
