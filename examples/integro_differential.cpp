// A population in space whose growth is limited by its total:
//     u_t(x, t) = u (1 - integral of u over 0 <= x <= 1).
// It starts in a layer at x = 0 that is thinner than one step of the grid.

#include <sard/odeint.hpp>
#include <sard/uniform_rule.hpp>

#include <cstdio>

int main()
{
    namespace odeint = boost::numeric::odeint;
    using density = std::vector<double>;
    const sard::uniform_rule<double> rule(6, 32, 0, 1, sard::decay(100));

    density u(rule.size());
    for (std::size_t i = 0; i < u.size(); ++i)
        u[i] = 10 * std::exp(-100 * rule.node(i)) + 0.1 * std::cos(rule.node(i));

    const auto growth = [&rule](const density& x, density& slope, double) {
        const double room = 1 - rule.integrate(x);
        for (std::size_t i = 0; i < x.size(); ++i)
            slope[i] = room * x[i];
    };
    odeint::integrate_adaptive(
        odeint::make_controlled(1e-12, 1e-12, odeint::runge_kutta_dopri5<density>()), growth, u,
        0.0, 2.0, 0.1);

    // The total obeys the logistic equation.
    const double exact = 1 / (1 + (1 / (0.1 + 0.1 * std::sin(1.0)) - 1) * std::exp(-2.0));
    std::printf("total at t = 2: %.11f (closed form: %.11f)\n", rule.integrate(u), exact);
    return std::abs(rule.integrate(u) - exact) < 1e-9 ? 0 : 1;
}
