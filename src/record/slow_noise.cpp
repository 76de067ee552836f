// Differences of neighbours see the fast part of noise, and the area depends on its slow part.
// Behind a filter the two differ. So the noise is measured again, on means of a few samples.

#include "unseen_errors.hpp"

#include <sard/detail/core/windows.hpp>

#include <array>

namespace sard::detail::fit {

namespace {

/// A sixth difference removes most of a curve, and still spans under a third of 100 samples.
constexpr std::size_t stencil = 7;

/// The samples in a mean. Four outlast the filters of most instruments, and a long record can spare
/// more.
constexpr std::size_t least_mean = 4;
constexpr std::size_t most_mean = 16;

/// With fewer samples the means hold too few independent values.
constexpr std::size_t least_noisy_size = 64;

/// A curve that the means do not resolve looks like slow noise of any size. So that is taken to be
/// at most this many times the fast noise, which a mean of four samples needs.
constexpr double most_colour = 5;

/// The divided difference of the means of `count` samples each, scaled so that independent noise
/// keeps its size.
double noise_in_means(const record& r, std::size_t first, std::size_t count)
{
    std::array<double, stencil> x{};
    std::array<double, stencil> y{};
    node_walker nodes(r.part(first, stencil * count));
    for (std::size_t i = 0; i < stencil * count; ++i, nodes.advance())
    {
        x[i / count] += nodes.distance();
        y[i / count] += nodes.y();
    }
    const double per_span = 1 / (x.back() - x.front());
    double sum = 0;
    double squares = 0;
    for (std::size_t j = 0; j < stencil; ++j)
    {
        double product = 1;
        for (std::size_t k = 0; k < stencil; ++k)
            product *= k == j ? 1 : (x[j] - x[k]) * per_span;
        sum += y[j] / product;
        squares += double(count) / square(product);
    }
    const double noise = std::abs(sum) / std::sqrt(squares);
    return std::isfinite(noise) ? noise : 0;
}

/// The standard deviation, from the median over the record, which passes over kinks and peaks.
double usual_noise(const record& r, std::size_t count)
{
    constexpr double median_of_normal = 0.6745;
    std::array<double, 32> found{};
    const std::size_t spare = r.size - stencil * count;
    for (std::size_t k = 0; k < found.size(); ++k)
        found[k] = noise_in_means(
            r, std::size_t(double(spare) * double(k) / double(found.size() - 1)), count);
    const auto median = found.begin() + found.size() / 2;
    std::nth_element(found.begin(), median, found.end());
    return *median / median_of_normal;
}

} // namespace

bool is_jump(const record& r, std::size_t i)
{
    // The two readings differ by the root of 2 times the noise, whose measure is itself uncertain.
    constexpr double most_deviations = 1.5 * deviations;
    // On half as many samples, one measure in a hundred was four times too low.
    constexpr std::size_t reach = 8 * stencil;
    std::array<double, 2> y{};
    r.read_samples(i, 2, y.data());
    // The samples before them, since a jump would pass for noise.
    const std::size_t first = difference_or_zero(i, reach);
    const record before = r.part(first, i - first + 1);
    const double noise = before.size < stencil ? 0 : usual_noise(before, 1);
    // A few samples show no noise. But a difference that is well below their last change does not
    // matter.
    constexpr double slight = 0.23;
    node_walker earlier(before.mirrored());
    while (earlier.advance() && earlier.distance() == 0)
        continue;
    return std::abs(y[1] - y[0]) >
           std::max(most_deviations * noise, slight * std::abs(earlier.y() - y[0]));
}

double with_slow_noise(const record& r, double error, double noise_gain)
{
    if (r.size < least_noisy_size)
        return error;
    const double fast = deviations * noise_gain * usual_noise(r, 1);
    // Far above the error, it is not noise but a curve that the models have followed further.
    if (fast > most_colour * error / 2 || most_colour * fast <= error)
        return error;
    const std::size_t count = std::clamp(r.size / least_noisy_size, least_mean, most_mean);
    const double slow = deviations * noise_gain * usual_noise(r, count);
    return std::max(error, std::min(slow, most_colour * std::min(fast, error)));
}

} // namespace sard::detail::fit
