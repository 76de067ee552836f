// Wall time and evaluations on the kinetic problems, for equal error, and time against size.

#include "cvode_kinetics.hpp"
#include "peers.hpp"

#include <optional>

using namespace comparison;

namespace {

using solver = kinetic_solution (*)(const network&, double);

/// The loosest tolerance, in steps of a factor of 2, that gives this error and whose half does too,
/// so that it is not luck. It is 0 if there is none.
double tolerance_for(solver solve, const network& p, double error)
{
    const doubles exact = reference_state(p);
    int in_a_row = 0;
    for (double tolerance = 1e-3; tolerance > 1e-14; tolerance /= 2)
    {
        in_a_row = solve(p, tolerance).error(p, exact) <= error ? in_a_row + 1 : 0;
        if (in_a_row == 2)
            return 2 * tolerance;
    }
    return 0;
}

network tanks(std::size_t n)
{
    network p{"tanks", {turns({n}, {}, 1)}, doubles(n), 1.5 * double(n), 1e-3};
    p.start[0] = 1;
    for (std::size_t i = 1; i < n; ++i)
        p.reactions.push_back(turns({i}, {i + 1}, 1));
    return p;
}

network heat(std::size_t n)
{
    const auto rate = double(n * n);
    network p{"heat", {turns({n}, {}, rate)}, doubles(n), 1, 1e-3};
    p.start[0] = 1;
    for (std::size_t i = 1; i < n; ++i)
        p.reactions.insert(p.reactions.end(),
                           {turns({i}, {i + 1}, rate), turns({i + 1}, {i}, rate)});
    return p;
}

/// With diffusion, on n / 2 cells.
network brusselator(std::size_t n)
{
    const double cells = double(n) / 2 + 1;
    const double rate = 0.02 * cells * cells;
    network p{"Brusselator", {}, doubles(n, 3), 10, 1e-3};
    for (std::size_t u = 1, v = 2; v <= n; u += 2, v += 2)
    {
        p.start[u - 1] = 1 + std::sin(support::pi * double(v) / cells);
        p.reactions.insert(p.reactions.end(), {turns({}, {u}, 1), turns({u, u, v}, {u, u, u}, 1),
                                               turns({u}, {v}, 3), turns({u}, {}, 1)});
        for (const std::size_t each : {u, v})
            if (v < n)
                p.reactions.insert(p.reactions.end(), {turns({each}, {each + 2}, rate),
                                                       turns({each + 2}, {each}, rate)});
    }
    return p;
}

/// For a linear network.
kinetic_solution with_rate_matrix(const network& p, double tolerance)
{
    const auto n = Eigen::Index(p.start.size());
    Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(n, n);
    p.add_jacobian(p.start.data(), jacobian);
    kinetic_solution result{p.start};
    odeint::integrate_adaptive(
        odeint::make_controlled(tolerance * p.scale, tolerance,
                                sard::exponential_adams<doubles>(sard::rate_matrix(-jacobian))),
        [&](const doubles& x, doubles& slope, double) { p.slope(x.data(), slope.data()); },
        result.state, 0.0, p.end, first_kinetic_step);
    return result;
}

/// At one tolerance, which favours CVODE, since its error is then the larger.
void add_sizes()
{
    const auto add = [](const network& p, const std::string& name, solver solve) {
        const auto run = [p, solve](benchmark::State& state) {
            for ([[maybe_unused]] auto iteration : state)
                benchmark::DoNotOptimize(solve(p, 1e-6));
        };
        const std::string size = std::to_string(p.start.size());
        benchmark::RegisterBenchmark((p.name + " " + size + "/" + name).c_str(), run)
            ->UseRealTime();
    };
    for (const std::size_t n : {10U, 30U, 100U})
        for (const network& p : {tanks(n), heat(n), brusselator(n)})
        {
            add(p, "Adams", with_automatic_rates);
            add(p, "CVODE", with_cvode);
        }
    add(heat(100), "given", with_rate_matrix);
}

} // namespace

void benchmarks::kinetics()
{
    add_sizes();
    const std::vector<std::pair<std::string, solver>> solvers{
        {"Adams", with_automatic_rates},
        {"CVODE", with_cvode},
        {"rosenbrock4", with_rosenbrock4<double>}};
    for (const network& p : kinetic_problems())
        for (const int digits : {4, 8})
            for (const auto& each : solvers)
            {
                // Found on the first call, so that a run of other benchmarks does not pay for it.
                const auto run = [p, digits, solve = each.second,
                                  tolerance = std::make_shared<std::optional<double>>()](
                                     benchmark::State& state) {
                    if (!*tolerance)
                        *tolerance = tolerance_for(solve, p, std::pow(10.0, -digits));
                    for ([[maybe_unused]] auto iteration : state)
                        state.counters["evaluations"] =
                            **tolerance > 0 ? double(solve(p, **tolerance).evaluations) : 0;
                };
                const std::string name =
                    "kinetics/" + p.name + "/" + std::to_string(digits) + "/" + each.first;
                benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime();
            }
}
