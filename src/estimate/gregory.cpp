#include "../gregory_series.hpp"
#include "end_models.hpp"

#include <array>

namespace sard::detail::fit {

namespace {

constexpr std::size_t most_terms = 17;

/// The terms after a cut that stand for its error. One or two may vanish by chance.
constexpr std::size_t witnesses = 3;

constexpr auto gregory_factors = gregory_series<double, most_terms + 1>();

} // namespace

end_model by_polynomial(const double* y, std::size_t size)
{
    const std::size_t count = std::min(most_terms, size - 1);
    std::array<double, most_terms + 1> terms{};
    std::array<double, most_terms + 1> differences{};
    std::copy_n(y, count + 1, differences.begin());
    for (std::size_t k = 1; k <= count; ++k)
    {
        for (std::size_t i = 0; i + k <= count; ++i)
            differences[i] = differences[i + 1] - differences[i];
        terms[k] = gregory_factors[k] * differences[0];
    }

    end_model best;
    double sum = 0;
    for (std::size_t cut = 0; cut + witnesses <= count; ++cut)
    {
        sum += terms[cut];
        double next = 0;
        for (std::size_t k = cut + 1; k <= cut + witnesses; ++k)
            next = std::max(next, std::abs(terms[k]));
        // At a singular end the terms fall only as a power of k, and about k of them count.
        const double uncertainty = next * double(cut + witnesses);
        if (uncertainty < best.uncertainty)
            best = {sum, uncertainty, (cut + witnesses) / 2 + 1, {}};
    }
    return best;
}

} // namespace sard::detail::fit
