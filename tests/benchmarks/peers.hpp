// The loops that sard is timed against, and the registration of benchmarks.

#ifndef SARD_TESTS_BENCHMARKS_PEERS_HPP
#define SARD_TESTS_BENCHMARKS_PEERS_HPP

#include "../support/heap.hpp"
#include "../support/sampling.hpp"

#include <benchmark/benchmark.h>

#include <string>

namespace benchmarks {

/// Times `work()`, and records the most heap that one call uses.
template <class Work>
benchmark::internal::Benchmark* add(const std::string& name, Work work)
{
    const auto run = [work](benchmark::State& state) {
        work();
        const auto once = [&work] { benchmark::DoNotOptimize(work()); };
        const auto bytes = static_cast<double>(support::heap_used_by(once).peak_bytes);
        state.counters["bytes"] = {bytes, benchmark::Counter::kAvgThreads};
        for ([[maybe_unused]] auto iteration : state)
        {
            once();
            benchmark::ClobberMemory();
        }
    };
    return benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime();
}

/// With separate sums for odd and even nodes, the fastest plain form.
inline double simpson_loop(const support::doubles& y, double h)
{
    double odd = 0;
    double even = 0;
    for (std::size_t i = 1; i + 1 < y.size(); i += 2)
    {
        odd += y[i];
        even += y[i + 1];
    }
    return h / 3 * (y.front() + 4 * odd + 2 * even - y.back());
}

inline support::doubles running_trapezoid(const support::doubles& y, double h)
{
    support::doubles running(y.size());
    double sum = 0;
    for (std::size_t i = 1; i < y.size(); ++i)
        running[i] = sum += h / 2 * (y[i - 1] + y[i]);
    return running;
}

/// Built with -O3 -march=native -ffast-math.
double native_sum(const double* y, std::size_t count);

void steppers();
void spectral();
void kinetics();
void transforms();

} // namespace benchmarks

#endif
