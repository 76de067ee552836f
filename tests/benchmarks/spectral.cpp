// Wall time and evaluations on the spectral problems, for a relative error of 1e-8.

#include "../comparison/etdrk4.hpp"
#include "cvode.hpp"
#include "peers.hpp"

#include <optional>

using namespace comparison;

void benchmarks::spectral()
{
    using solver = spectral_solution (*)(const spectral_problem&, double);
    const std::vector<std::pair<std::string, solver>> solvers{
        {"Adams", solve_spectral<sard::exponential_adams>},
        {"one-step", solve_spectral<sard::exponential_stepper>},
        {"ETDRK4", with_etdrk4},
        {"CVODE BDF",
         [](const spectral_problem& p, double tol) { return cvode_run::solve(p, tol, CV_BDF); }},
        {"CVODE Adams",
         [](const spectral_problem& p, double tol) { return cvode_run::solve(p, tol, CV_ADAMS); }}};
    for (const spectral_problem& p : spectral_problems())
    {
        // Found on the first call, so that a run of other benchmarks does not pay for them.
        const auto exact = std::make_shared<spectrum>();
        for (const auto& each : solvers)
        {
            const auto run =
                [p, exact, solve = each.second,
                 tolerance = std::make_shared<std::optional<double>>()](benchmark::State& state) {
                    if (exact->empty())
                        *exact = reference_spectrum(p);
                    if (!*tolerance)
                        *tolerance = tolerance_for_8_digits(solve, p, *exact);
                    for ([[maybe_unused]] auto iteration : state)
                        state.counters["evaluations"] =
                            **tolerance > 0 ? double(solve(p, **tolerance).evaluations) : 0;
                };
            benchmark::RegisterBenchmark(("spectral " + p.name + "/" + each.first).c_str(), run)
                ->UseRealTime();
        }
    }
}
