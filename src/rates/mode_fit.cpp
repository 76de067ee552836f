// Levenberg and Marquardt's method on the rates alone. The amplitudes are projected out, with
// Kaufman's approximation to the Jacobian.

#include "mode_fit.hpp"

#include <boost/math/constants/constants.hpp>

namespace sard::detail::fit {

namespace {

/// The fit at fixed rates, and its linear model in them.
struct projection
{
    mode_fit fit;
    /// A column for each rate, and then the part of the residual that they can reach.
    matrix jacobian;
};

projection project(const points& p, mode_fit fit)
{
    const std::size_t linear = fit.amplitude_count();
    const std::size_t rates = fit.rate_count();
    const std::size_t target = fit.unknowns();
    matrix a = linearise(p, fit);
    triangularise(a, target);
    fit.amplitudes = coefficients(a, linear, target);
    fit.misfit = dot(a.column(target) + linear, a.column(target) + linear, p.size() - linear);
    // Amplitudes this far above the samples cancel, and leave a misfit that is only rounding.
    constexpr double most_amplitude = 1e8;
    if (!std::all_of(fit.amplitudes.begin(), fit.amplitudes.end(),
                     [](double each) { return std::abs(each) < most_amplitude; }))
        fit.misfit = infinity;

    matrix jacobian(2 * rates + 1, rates + 1);
    const auto slope = [&](std::size_t i, std::size_t j) {
        return i <= j ? a(linear + i, linear + j) : 0;
    };
    for (std::size_t i = 0; i < rates; ++i)
    {
        jacobian(i, rates) = a(linear + i, target);
        std::size_t j = 0;
        for (const decay_mode& mode : fit.modes)
        {
            jacobian(i, j) = fit.amplitudes[j] * slope(i, j);
            if (mode.columns() == 2)
            {
                jacobian(i, j) += fit.amplitudes[j + 1] * slope(i, j + 1);
                jacobian(i, j + 1) =
                    fit.amplitudes[j] * slope(i, j + 1) - fit.amplitudes[j + 1] * slope(i, j);
            }
            j += mode.columns();
        }
    }
    return {std::move(fit), std::move(jacobian)};
}

mode_fit step_from(const points& p, const projection& at, double damping)
{
    const std::size_t rates = at.fit.rate_count();
    matrix damped = at.jacobian;
    for (std::size_t j = 0; j < rates; ++j)
        damped(rates + j, j) = std::sqrt(damping * dot(damped.column(j), damped.column(j), rates));
    triangularise(damped, rates);
    const std::vector<double> step = coefficients(damped, rates, rates);
    mode_fit next = at.fit;
    std::size_t j = 0;
    for (decay_mode& mode : next.modes)
    {
        const decay_mode moved{mode.rate + step[j],
                               mode.columns() == 2 ? mode.frequency + step[j + 1] : 0};
        j += mode.columns();
        if (std::isfinite(moved.rate + moved.frequency) && moved.columns() == mode.columns())
            mode = within_reach(p, moved);
    }
    return next;
}

} // namespace

decay_mode within_reach(const points& p, const decay_mode& mode)
{
    constexpr double fastest = 16;
    constexpr double highest = 0.9 * boost::math::double_constants::pi;
    return {std::clamp(mode.rate, -fastest / p.last_step, fastest / p.first_step),
            std::min(std::abs(mode.frequency), highest / p.mean_step)};
}

void write_columns(const points& p, const decay_mode& mode, double* values, double* slopes)
{
    const std::size_t n = p.size();
    const double origin = mode.rate < 0 ? p.length : 0;
    const std::size_t sides = p.spread.empty() ? 1 : 2;
    std::fill_n(values, n * mode.columns(), 0.0);
    if (slopes)
        std::fill_n(slopes, n * mode.columns(), 0.0);
    matrix room(n, 2);
    double* const x = room.column(0);
    double* const height = room.column(1);
    for (std::size_t side = 0; side < sides; ++side)
    {
        for (std::size_t i = 0; i < n; ++i)
        {
            x[i] = p.x[i] - origin + (sides == 1 ? 0 : side == 0 ? p.spread[i] : -p.spread[i]);
            height[i] = -mode.rate * x[i];
        }
        exponentiate(height, n);
        const auto add = [&](std::size_t column, std::size_t i, double factor) {
            const double value = height[i] * p.weight[i] * (factor / double(sides));
            values[column * n + i] += value;
            if (slopes)
                slopes[column * n + i] -= x[i] * value;
        };
        if (mode.columns() == 1)
            for (std::size_t i = 0; i < n; ++i)
                add(0, i, 1);
        else
            for (std::size_t i = 0; i < n; ++i)
            {
                add(0, i, std::cos(mode.frequency * x[i]));
                add(1, i, std::sin(mode.frequency * x[i]));
            }
    }
}

matrix linearise(const points& p, const mode_fit& fit, std::size_t spare)
{
    matrix a(p.size(), fit.unknowns() + spare + 1);
    std::size_t j = 0;
    for (const decay_mode& mode : fit.modes)
    {
        write_columns(p, mode, a.column(j), a.column(fit.amplitude_count() + j));
        j += mode.columns();
    }
    if (fit.has_baseline)
        std::copy(p.weight.begin(), p.weight.end(), a.column(j));
    std::copy(p.y.begin(), p.y.end(), a.column(a.columns() - 1));
    return a;
}

mode_fit optimise(const points& p, mode_fit guess)
{
    constexpr int most_steps = 80;
    // A gain of this share of one point's variance moves no rate by a tenth of its uncertainty.
    constexpr double least_gain = 0.01;
    constexpr double most_damping = 1e4;
    const std::size_t rates = guess.rate_count();
    projection best = project(p, std::move(guess));
    // The guess is usually good, so the steps start nearly undamped.
    constexpr double first_damping = 1e-5;
    constexpr double after_failure = 10;
    constexpr double after_success = 0.2;
    constexpr double before_any_failure = 0.01;
    double damping = first_damping;
    // Until a step has failed, a small gain may only mean that the damping is too strong.
    bool has_failed = false;
    for (int k = 0; k < most_steps && damping < most_damping && best.fit.misfit < infinity; ++k)
    {
        const double* const reachable = best.jacobian.column(rates);
        const double negligible = least_gain * best.fit.misfit / double(p.size());
        if (dot(reachable, reachable, rates) <= negligible)
            break;
        projection next = project(p, step_from(p, best, damping));
        const double gain = best.fit.misfit - next.fit.misfit;
        damping *= gain > 0 ? (has_failed ? after_success : before_any_failure) : after_failure;
        has_failed = has_failed || !(gain > 0);
        if (gain > 0)
            best = std::move(next);
        if (gain > 0 && gain <= negligible && has_failed)
            break;
    }
    return std::move(best.fit);
}

std::vector<double> residuals(const points& p, const mode_fit& fit)
{
    std::vector<double> left = p.y;
    const double* amplitude = fit.amplitudes.data();
    const auto subtract = [&](const double* column) {
        for (std::size_t i = 0; i < p.size(); ++i)
            left[i] -= *amplitude * column[i];
        ++amplitude;
    };
    matrix columns(p.size(), 2);
    for (const decay_mode& mode : fit.modes)
    {
        write_columns(p, mode, columns.column(0), nullptr);
        for (std::size_t j = 0; j < mode.columns(); ++j)
            subtract(columns.column(j));
    }
    if (fit.has_baseline)
        subtract(p.weight.data());
    return left;
}

} // namespace sard::detail::fit
