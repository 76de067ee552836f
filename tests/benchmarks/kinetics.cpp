// Wall time and evaluations on the kinetic problems, for equal error.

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

} // namespace

void benchmarks::kinetics()
{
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
