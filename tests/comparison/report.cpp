// Prints the measurements behind the manual's tables and plots, one to a line, separated by tabs.

#include "function_sweeps.hpp"
#include "peers.hpp"
#include "rough_grids.hpp"
#include "stiff_problems.hpp"
#ifdef SARD_DATA_DIR
#include "../support/thinning.hpp"
#endif

#include <chrono>
#include <iostream>

using namespace comparison;

namespace {

template <class... Fields>
void record(const char* kind, const Fields&... fields)
{
    ((std::cout << kind), ..., (std::cout << '\t' << fields)) << '\n';
}

/// The best of five timings, in seconds a call.
template <class Work>
double seconds_for(const Work& work)
{
    using clock = std::chrono::steady_clock;
    double best = HUGE_VAL;
    for (int round = 0; round < 5; ++round)
    {
        const auto start = clock::now();
        int calls = 0;
        for (; clock::now() - start < std::chrono::milliseconds(2); calls += 8)
            for (int i = 0; i < 8; ++i)
                work();
        best = std::min(best, std::chrono::duration<double>(clock::now() - start).count() / calls);
    }
    return best;
}

void report_integrand(const integrand& item)
{
    for (const sample_method& method : sample_methods())
        for (std::size_t n = 16; n <= 4096; n *= 2)
        {
            const double error = error_on_samples(method, item, n + 1);
            if (n == 64)
                record("samples", item.family, item.name, method.name, n + 1, error);
            if (is_pictured(method) && is_pictured(item))
                record("picture", item.family, item.name, method.name, n + 1, error);
        }
    if (item.noise > 0)
        return;
    for (const function_method& method : function_methods())
    {
        const cost c = cost_at_tolerance(method, item, 1e-10);
        record("tolerance", item.family, item.name, method.name, c.evaluations, c.error);
        if (item.name == "exp x" || item.name == "100 exp(-200x) + cos x")
            for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12})
                record("time", item.family, item.name, method.name,
                       seconds_for([&] { method.integrate(item.f, tolerance, item.known); }),
                       cost_at_tolerance(method, item, tolerance).error);
    }
}

void report_problem(const problem& p)
{
    const doubles exact = reference_state(p);
    for (int digits = 3; digits <= 10; ++digits)
        for (const auto& [name, solver] :
             {std::pair("sard Adams", &with_adams), std::pair("sard one-step", &with_one_step),
              std::pair("dopri5", &with_dopri5)})
        {
            const solution s = solver(p, std::pow(10.0, -digits));
            record("stepper", digits, p.name, name, s.evaluations, s.error(exact));
        }
}

#ifdef SARD_DATA_DIR
/// For each record, the geometric mean over its strides of the error beside the best classical
/// rule's.
void report_public_data()
{
    for (const support::dense_record& dense : support::dense_records())
        for (const bool at_random : {false, true})
        {
            double logarithm = 0;
            double covered = 0;
            for (const std::size_t stride : dense.strides)
            {
                const support::thinned_group group = support::thin(dense, stride, at_random);
                logarithm += std::log(group.ratio) / double(dense.strides.size());
                covered += group.covered / double(dense.strides.size());
            }
            record("data", "", dense.name, at_random ? "Rows kept at random" : "Every k-th row",
                   covered, std::exp(logarithm));
        }
}
#endif

} // namespace

int main()
{
    std::cout.precision(10);
    for (const integrand& item : catalogue())
        report_integrand(item);
    for (const support::ranged_family& family : swept_families())
        for (const auto& [method, score] : sweep_scores(family, 1000))
            record(score.is_finite ? "rough" : "decays", score.misses, family.name, method,
                   score.evaluations, score.false_claims);
    for (const rough_grid& grid : rough_grids())
        for (const auto& [method, error] : median_errors(grid))
            record("grids", "", grid.name, method, 65, error);
#ifdef SARD_DATA_DIR
    report_public_data();
#endif
    for (const problem& p : stiff_problems())
        report_problem(p);
    for (const auto& [name, space] : {std::pair("default space", sard::unit_decay()),
                                      std::pair("rate * step = 3", sard::decay(3))})
        for (const int m : {2, 4, 6})
        {
            const sard::uniform_rule<double> rule(m, 40, 0, 40, space);
            for (std::size_t i = 0; i < rule.size(); ++i)
                record("weights", "", name, "m = " + std::to_string(m), i, rule.weight(i));
        }
}
