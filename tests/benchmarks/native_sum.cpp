#include <cstddef>

namespace benchmarks {

// Several vectors of sums hide the latency of addition, and aligned loads split no cache line.
double native_sum(const double* y, std::size_t count)
{
    constexpr std::size_t lanes = 32;
    double total = 0;
    std::size_t i = 0;
    for (; i < count && reinterpret_cast<std::size_t>(y + i) % 64 != 0; ++i)
        total += y[i];
    double sums[lanes] = {};
    for (; i + lanes <= count; i += lanes)
        for (std::size_t k = 0; k < lanes; ++k)
            sums[k] += y[i + k];
    for (; i < count; ++i)
        total += y[i];
    for (const double sum : sums)
        total += sum;
    return total;
}

} // namespace benchmarks
