// Exponentials are fitted to the samples from the peak on, to the last half and to the last
// quarter. Each is offered in turn to the same choice as all other results.

#include "tail.hpp"
#include "../estimate/choice.hpp"
#include "mode_search.hpp"

#include <complex>
#include <numeric>
#include <utility>

namespace sard::detail::fit {

namespace {

/// The integrals from the last node on, of a mode's columns and of their derivatives by the rate.
void write_tails(const decay_mode& mode, double length, double* values, double* slopes)
{
    const std::complex<double> z(mode.rate, -mode.frequency);
    const std::complex<double> value = std::exp(-z * length) / z;
    const std::complex<double> slope = -value * (length + 1.0 / z);
    values[0] = value.real();
    slopes[0] = slope.real();
    if (mode.columns() == 2)
    {
        values[1] = value.imag();
        slopes[1] = slope.imag();
    }
}

/// A mode must fall by at least this share over the samples.
constexpr double least_decay = 0.01;

std::size_t slowest_of(const mode_fit& fit)
{
    const auto is_slower = [](const decay_mode& a, const decay_mode& b) { return a.rate < b.rate; };
    return std::size_t(std::min_element(fit.modes.begin(), fit.modes.end(), is_slower) -
                       fit.modes.begin());
}

/// Many modes are no more than an approximation, and one of them may fail to decay by chance. The
/// fit does without it if it holds under half of the last sample.
mode_fit without_stray_mode(const points& p, mode_fit fit)
{
    constexpr std::size_t many = 4;
    if (fit.rate_count() < many || fit.modes[slowest_of(fit)].rate * p.length >= least_decay)
        return fit;
    const std::size_t stray = slowest_of(fit);
    std::size_t column = 0;
    for (std::size_t k = 0; k < stray; ++k)
        column += fit.modes[k].columns();
    const double* const amplitudes = &fit.amplitudes[column];
    if (4 * dot(amplitudes, amplitudes, fit.modes[stray].columns()) >
        square(p.y.back() / p.weight.back()))
        return fit;
    fit.modes.erase(fit.modes.begin() + std::ptrdiff_t(stray));
    return optimise(p, std::move(fit));
}

/// The error allows for noise, and for a slower mode that the samples cannot rule out. A tail that
/// falls as a power has such modes without end.
std::optional<bounded_area> extrapolate(const found_modes& found)
{
    const points& p = found.data;
    const mode_fit fit = without_stray_mode(p, found.fit);
    const double slowest = fit.modes.empty() ? 0 : fit.modes[slowest_of(fit)].rate;
    if (slowest * p.length < least_decay)
        return std::nullopt;

    const std::size_t known = fit.unknowns();
    std::vector<double> tails(known + 1);
    std::size_t j = 0;
    for (const decay_mode& mode : fit.modes)
    {
        write_tails(mode, p.length, &tails[j], &tails[fit.rate_count() + j]);
        j += mode.columns();
    }
    const double area = dot(tails.data(), fit.amplitudes.data(), j);

    const decay_mode slower{slowest / 4, 0};
    double unused = 0;
    write_tails(slower, p.length, &tails[known], &unused);
    matrix a = linearise(p, fit, 1);
    write_columns(p, slower, a.column(known), nullptr);
    triangularise(a, known + 1);
    const double other = dot(tails.data(), coefficients(a, known + 1, known + 1).data(), known + 1);
    const double noise = std::sqrt((fit.misfit + p.rounding) / double(p.size() - known));
    const double error = 3 * std::abs(other - area) + 2 * noise * noise_gain(a, tails);
    if (!std::isfinite(area + error))
        return std::nullopt;
    return bounded_area{area, error};
}

/// No tail, if the last samples only scatter about 0, far below the peak.
std::optional<bounded_area> vanished(const record& last, double height)
{
    double mean = 0;
    double mean_square = 0;
    double length = 0;
    walk_nodes(last, [&](const double* x, const double* y, std::size_t count) {
        mean += std::accumulate(y, y + count, 0.0) / double(last.size);
        mean_square += dot(y, y, count) / double(last.size);
        length = x[count - 1];
    });
    constexpr double far_below = 0.05;
    if (square(mean) > 4 * (mean_square - square(mean)) || mean_square > square(far_below * height))
        return std::nullopt;
    return bounded_area{0, std::sqrt(mean_square) * length};
}

struct outline
{
    double height = 0;
    std::size_t peak = 0;
    /// The last sample that is back near the height, after a fall from there to under half of it.
    std::size_t last_return = 0;
};

outline outline_of(const record& r)
{
    constexpr double near = 0.9;
    outline found;
    double before_fall = 0;
    std::size_t seen = 0;
    walk_nodes(r, [&](const double* /*x*/, const double* y, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i, ++seen)
        {
            const double size = std::abs(y[i]);
            found.peak = size > found.height ? seen : found.peak;
            found.height = std::max(found.height, size);
            before_fall = size < found.height / 2 ? found.height : before_fall;
            if (std::min(size, before_fall) > near * found.height)
                found.last_return = seen;
        }
    });
    return found;
}

/// Whether the samples have settled on a constant that stands above their noise.
bool levels_off(const record& r)
{
    const auto [p, fit] = search_modes(r, purpose::description);
    if (!fit.has_baseline)
        return false;
    const double level = fit.amplitudes.back();
    const std::size_t count = std::max<std::size_t>(1, p.size() / 8);
    const double* const weights = &p.weight[p.size() - count];
    const double at_end =
        dot(&p.y[p.size() - count], weights, count) / dot(weights, weights, count);
    return std::abs(at_end - level) < std::abs(level) / 4 &&
           square(level) > 4 * fit.misfit / double(p.size());
}

} // namespace

std::optional<bounded_area> tail_of(const record& r)
{
    const auto [height, peak, last_return] = outline_of(r);
    if (height == 0)
        return bounded_area();
    const std::size_t falling = r.size - peak;
    if (falling < least_tail_size || 4 * last_return > 3 * r.size)
        return std::nullopt;

    const auto last = [&](std::size_t count) { return r.part(r.size - count, count); };
    const std::size_t quarter = std::max(least_tail_size, falling / 4);
    const std::size_t half = std::max(least_tail_size, falling / 2);
    std::vector<bounded_area> tails;
    if (const auto none = vanished(last(quarter), height))
        tails.push_back(*none);
    else if (levels_off(last(falling)) && levels_off(last(half)))
        return std::nullopt;
    std::size_t previous = 0;
    for (const std::size_t count : {falling, half, quarter})
    {
        if (count == std::exchange(previous, count))
            continue;
        if (const auto own = extrapolate(search_modes(last(count), purpose::extrapolation)))
            tails.push_back(*own);
    }
    if (tails.empty())
        return std::nullopt;
    choice chosen(tails.front());
    for (const bounded_area& each : tails)
        chosen.offer(each);
    return chosen.result();
}

} // namespace sard::detail::fit
