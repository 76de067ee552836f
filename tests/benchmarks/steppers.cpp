// Wall time on the stiff problems. Each peer gets the loosest tolerance at which it is as accurate
// as dopri5 is at 1e-6, and so does sard.

#include "../comparison/stiff_problems.hpp"
#include "peers.hpp"

using namespace comparison;

namespace {

using ublas_vector = boost::numeric::ublas::vector<double>;
using ublas_matrix = boost::numeric::ublas::matrix<double>;

/// Column j of the exact Jacobian is the nonlinear term linearised along coefficient j.
solution with_rosenbrock4(const problem& p, const spectral_equation& equation, double tolerance)
{
    fourier_field field;
    std::vector<doubles> directions;
    for (std::size_t j = 0; j < p.start.size(); ++j)
    {
        doubles unit(p.start.size(), 0);
        unit[j] = 1;
        directions.push_back(field.values(unit.data()));
    }
    const auto jacobian = [&](const ublas_vector& x, ublas_matrix& matrix, double,
                              ublas_vector& by_time) {
        const doubles slopes = support::sample(equation.local_slope, field.values(&x[0]));
        for (std::size_t j = 0; j < x.size(); ++j)
        {
            const doubles& c =
                field.transform([&](std::size_t k) { return slopes[k] * directions[j][k]; });
            for (std::size_t i = 0; i < x.size(); ++i)
                matrix(i, j) = equation.nonlinear(c, i) - (i == j ? p.rates[i] : 0);
        }
        by_time.clear();
    };
    solution result{p.start};
    doubles slope = p.start;
    const auto system = [&](const ublas_vector& x, ublas_vector& out, double t) {
        std::copy(x.begin(), x.end(), result.state.begin());
        p.system(result.state, slope, t);
        std::copy(slope.begin(), slope.end(), out.begin());
    };
    ublas_vector x(p.start.size());
    std::copy(p.start.begin(), p.start.end(), x.begin());
    odeint::integrate_adaptive(
        odeint::make_controlled(tolerance, tolerance, odeint::rosenbrock4<double>()),
        std::make_pair(system, jacobian), x, 0.0, p.end, 0.01);
    std::copy(x.begin(), x.end(), result.state.begin());
    return result;
}

} // namespace

void benchmarks::steppers()
{
    for (const problem& p : stiff_problems())
    {
        // Found on the first call, so that a run of other benchmarks does not pay for it.
        const auto add_solver = [&p](const std::string& name,
                                     const std::function<solution(double)>& solver) {
            add("stiff " + p.name + "/" + name, [p, solver,
                                                 tolerance = std::make_shared<double>(0)] {
                if (*tolerance == 0)
                {
                    const doubles exact = reference_state(p);
                    *tolerance = tolerance_for(solver, exact, with_dopri5(p, 1e-6).error(exact));
                }
                return solver(*tolerance).state[0];
            });
        };
        add_solver("sard", [p](double tolerance) { return with_one_step(p, tolerance); });
        add_solver("Adams", [p](double tolerance) { return with_adams(p, tolerance); });
        add_solver("dopri5", [p](double tolerance) { return with_dopri5(p, tolerance); });
        if (p.name == "B" || p.name == "C")
            add_solver("rosenbrock4", [p](double tolerance) {
                return with_rosenbrock4(p, p.name == "B" ? allen_cahn() : kuramoto_sivashinsky(),
                                        tolerance);
            });
    }
}
