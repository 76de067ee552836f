// Difference k at a node is the amount by which the polynomial through the next k samples misses
// it. Gregory's series is summed up to the difference whose first three values are least.

#include "../gregory_series.hpp"
#include "end_models.hpp"

#include <array>

namespace sard::detail::fit {

std::optional<end_fit> by_polynomial(const record_end& end, double /*to_beat*/)
{
    // Further differences of samples in `double` hold only rounding.
    constexpr std::size_t most_terms = 15;
    // One or two misses may vanish by chance.
    constexpr std::size_t witnesses = 3;
    constexpr auto factors = gregory_series<double, most_terms + 1>();

    std::array<double, most_terms + witnesses> misses{};
    const std::size_t count = std::min(misses.size(), end.window);
    std::copy_n(end.y, count, misses.begin());
    end_fit best{{0, infinity}, 0, {}};
    double sum = 0;
    for (std::size_t k = 1; k + witnesses <= count; ++k)
    {
        for (std::size_t i = 0; i + k < count; ++i)
            misses[i] = misses[i + 1] - misses[i];
        sum += factors[k] * misses[0];
        // The second sample has the weight k in the prediction of the first. After a dead time
        // both are off, and at some k that cancels in the first miss.
        const double second = std::max(1.0, double(k) / 2) * std::abs(misses[1]);
        const double error =
            area_per_miss * std::max({std::abs(misses[0]), second, std::abs(misses[2])});
        if (error < best.error)
            best = {{sum, error}, (k + witnesses) / 2 + 1, {}};
    }
    return best;
}

} // namespace sard::detail::fit
