// A kink or a step that comes back after a whole number of samples costs the same each time, so its
// errors add up and do not average out. Exponentials even predict it. It shows as a high difference
// that repeats itself.

#include "least_squares.hpp"
#include "roughness.hpp"

#include <optional>

namespace sard::detail::fit {

namespace {

/// The least lag after which `d` repeats itself, though perhaps damped.
std::optional<std::size_t> period_of(const std::vector<double>& d, double energy)
{
    // High differences of noise resemble themselves two samples on.
    constexpr std::size_t least_period = 3;
    // With fewer products, or a lower correlation, short noisy records seemed to repeat.
    constexpr std::size_t least_products = 8;
    constexpr double least_correlation = 0.95;
    // A repeat keeps this share of the energy and of the largest value. The flanks of a lone kink
    // do not.
    constexpr double least_kept = 0.4;
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    const auto top = std::size_t(std::max_element(d.begin(), d.end(), is_smaller) - d.begin());
    const auto is_like_top = [&](std::size_t i) {
        return i < d.size() && d[i] / d[top] > least_kept;
    };
    for (std::size_t lag = least_period; lag + least_products <= d.size(); ++lag)
    {
        if (!is_like_top(top + lag) && !is_like_top(top - lag))
            continue;
        const std::size_t count = d.size() - lag;
        const double product = dot(d.data(), &d[lag], count);
        if (product > least_kept * energy &&
            square(product / least_correlation) >
                dot(d.data(), d.data(), count) * dot(&d[lag], &d[lag], count))
            return lag;
    }
    return std::nullopt;
}

} // namespace

double repeated_roughness(const record& r, double negligible)
{
    // Periods of up to half of this are found.
    constexpr std::size_t longest = 4096;
    // This leaves 2e-7 of a wave with eight samples a period.
    constexpr std::size_t most_passes = 8;
    // The correlation of neighbours in a wave of 3.4 samples a period. Slower ones are resolved.
    constexpr double fast_wave = -0.27;

    std::vector<double> d(std::min(r.size, longest));
    r.read_samples((r.size - d.size()) / 2, d.size(), d.data());
    const std::size_t passes = std::min(most_passes, r.size / most_passes);
    for (std::size_t pass = 0; pass < passes; ++pass)
    {
        for (std::size_t i = 0; i + 2 < d.size(); ++i)
            d[i] = ((d[i + 1] - d[i]) + (d[i + 1] - d[i + 2])) / 4;
        d.resize(d.size() - 2);
    }
    const double energy = dot(d.data(), d.data(), d.size());
    const double level = energy / double(d.size()) / noise_power(passes);
    if (level <= negligible || dot(d.data(), &d[1], d.size() - 1) > fast_wave * energy)
        return 0;
    const std::optional<std::size_t> period = period_of(d, energy);
    return period ? deviations * double(r.size) * std::sqrt(level / double(*period)) : 0;
}

} // namespace sard::detail::fit
