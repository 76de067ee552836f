// A tail that is a sum of exponentials.

#include "mode_search.hpp"
#include "tail_models.hpp"

#include <complex>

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

/// The same for all the modes of a fit, in the order of its unknowns, and one spare place.
std::vector<double> tails_from(const mode_fit& fit, double length)
{
    std::vector<double> tails(fit.unknowns() + 1);
    std::size_t j = 0;
    for (const decay_mode& mode : fit.modes)
    {
        write_tails(mode, length, &tails[j], &tails[fit.rate_count() + j]);
        j += mode.columns();
    }
    return tails;
}

/// A mode must fall by at least this share over the samples.
constexpr double least_decay = 0.01;

/// What the misfit, taken as noise, could do to the tail of these modes and a slower one. A
/// tail that falls as a power has such modes without end.
double error_of_tail(const points& p, const mode_fit& fit, double slowest)
{
    constexpr double slower_by = 4;
    const std::size_t known = fit.unknowns();
    std::vector<double> tails = tails_from(fit, p.length);
    const decay_mode slower{slowest / slower_by, 0};
    double unused = 0;
    write_tails(slower, p.length, &tails[known], &unused);
    matrix a = linearise(p, fit, 1);
    write_columns(p, slower, a.column(known), nullptr);
    triangularise(a, known + 1);
    const double noise = std::sqrt((fit.misfit + p.rounding) / double(p.size() - known));
    return error_per_shift * noise * noise_gain(a, tails);
}

/// How far the fit to the other points misses the last `held`. On average, unless the samples
/// swing: then a fit of nothing at all would have no miss on average.
double miss_at_end(const points& p, const mode_fit& fit, std::size_t held, bool swings)
{
    points early = p;
    for (std::vector<double>* column : {&early.x, &early.weight, &early.y})
        column->resize(p.size() - held);
    early.spread.resize(std::min(early.spread.size(), early.size()));
    const mode_fit refitted = optimise(early, fit);
    const double* const weights = &p.weight[early.size()];
    const std::vector<double> all = residuals(p, refitted);
    const double* const misses = &all[early.size()];
    return swings ? std::sqrt(dot(misses, misses, held) / double(held))
                  : std::abs(dot(misses, weights, held)) / dot(weights, weights, held);
}

/// Whether the baseline stands above the noise, and all the modes have fallen well below it.
bool has_settled(const points& p, const mode_fit& fit)
{
    // With looser limits, a drug's slow last phase or a Gaussian passed for a baseline.
    constexpr double most_noise = 0.005;
    constexpr double most_left = 0.25;
    const double level = std::abs(fit.amplitudes.back());
    double left = 0;
    std::size_t j = 0;
    for (const decay_mode& mode : fit.modes)
        for (const std::size_t end = j + mode.columns(); j < end; ++j)
            left += std::abs(fit.amplitudes[j]) * std::exp(-std::max(mode.rate, 0.0) * p.length);
    const double samples = dot(p.weight.data(), p.weight.data(), p.size());
    const double noise = std::sqrt(fit.misfit / double(p.size() - fit.unknowns()) / samples);
    return noise < most_noise * level && left < most_left * level;
}

} // namespace

std::optional<model_tail> by_modes(const tail_window& w)
{
    // A baseline that would rather fall by more than this over the record is a slow decay.
    constexpr double most_fall = 0.2;
    const points p = reduce(w.samples, tail_points);
    mode_fit fit = find_modes(p);
    if (p.size() < fit.unknowns() + 2)
        return std::nullopt;
    if (fit.has_baseline)
    {
        const bool is_settled = has_settled(p, fit);
        fit.has_baseline = false;
        fit.modes.push_back({most_fall / 2 / p.length, 0});
        fit = optimise(p, std::move(fit));
        if (is_settled && (fit.modes.back().rate * w.reach < most_fall || fit.misfit == infinity))
            return model_tail{{infinity, 0}};
    }
    double slowest = infinity;
    for (const decay_mode& mode : fit.modes)
        slowest = std::min(slowest, mode.rate);
    if (p.size() < fit.unknowns() + 2 || fit.misfit == infinity || slowest * p.length < least_decay)
        return std::nullopt;

    // A fit that dies too fast has a small tail with a small error, but misses the last points.
    const std::size_t held =
        std::min(p.size() - fit.unknowns() - 1, std::max<std::size_t>(2, p.size() / 4));
    const double miss = std::max(miss_at_end(p, fit, held, w.swings),
                                 miss_at_end(p, fit, (held + 1) / 2, w.swings));
    const auto beyond = [fit, length = p.length](double distance) {
        return dot(tails_from(fit, length + distance).data(), fit.amplitudes.data(),
                   fit.rate_count());
    };
    const double error = error_of_tail(p, fit, slowest);
    const double lasting = std::max(1 / slowest, p.length / 2);
    const double by_miss = error_per_shift * miss * lasting;
    // Three exponentials to six digits lost to the safe rule while all of that error counted.
    return model_tail{{beyond(0), std::max(error, by_miss)},
                      beyond,
                      std::max(0.0, error - most_unseen * by_miss)};
}

} // namespace sard::detail::fit
