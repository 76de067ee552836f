// Equispaced samples with narrow peaks: each peak that a fit confirms is integrated exactly, and
// taken out of the samples.

#include "corrections.hpp"
#include "peak_fit.hpp"

#include <sard/detail/core/compensated_total.hpp>

namespace sard::detail::fit {

namespace {

struct rough_spot
{
    double centre;
    double roughness;
};

/// Where the sixth differences are largest. The roughness is 0 if that is at an end.
rough_spot roughest_of(std::vector<double> y)
{
    constexpr std::size_t half_order = 3;
    for (std::size_t k = 0; k < 2 * half_order; ++k)
    {
        for (std::size_t i = 0; i + 1 < y.size(); ++i)
            y[i] = (y[i + 1] - y[i]) / 2;
        y.pop_back();
    }
    std::transform(y.begin(), y.end(), y.begin(), square);
    const auto at = std::size_t(std::max_element(y.begin(), y.end()) - y.begin());
    if (at == 0 || at + 1 == y.size() || y[at] == 0)
        return {0, 0};
    const double squares = y[at - 1] + y[at] + y[at + 1];
    return {double(at + half_order) + (y[at + 1] - y[at - 1]) / squares, std::sqrt(squares)};
}

/// Returns what the trapezoid rule misses of the peak.
double take_out(const peak& p, double origin, std::vector<double>& y)
{
    const double last = double(y.size() - 1) - origin;
    compensated_total<double> missed;
    missed.add(p.antiderivative(last) - p.antiderivative(-origin));
    missed.add((p(-origin) + p(last)) / 2);
    for (std::size_t i = 0; i < y.size(); ++i)
    {
        const double value = p(double(i) - origin);
        y[i] -= value;
        missed.add(-value);
    }
    return missed.value();
}

} // namespace

bounded_area correct_with_peaks(const record& r, double enough, double noise)
{
    constexpr std::size_t most_peaks = 8;
    constexpr double error_per_roughness = 8;
    if (r.size < peak_window)
        return {0, infinity};
    held_samples rest(r);
    bounded_area peaks;
    std::vector<double> centres;
    const double residual = std::max(2 * noise, 8 * r.epsilon);
    while (centres.size() < most_peaks)
    {
        const rough_spot spot = roughest_of(rest.y);
        // What a fit leaves of a peak is no peak.
        const auto is_near = [&](double centre) { return std::abs(centre - spot.centre) < 4; };
        if (spot.roughness <= std::max(2 * residual, enough / error_per_roughness) ||
            std::any_of(centres.begin(), centres.end(), is_near))
            break;
        const std::size_t first =
            std::size_t(std::clamp(std::round(spot.centre) - double(peak_window - 1) / 2, 0.0,
                                   double(r.size - peak_window)));
        const fitted_peak fit = fit_peak(&rest.y[first], spot.centre - double(first), residual);
        if (fit.doubt >= 1)
            break;
        centres.push_back(spot.centre);
        peaks.area += take_out(fit.shape, double(first), rest.y);
        // A misfit shows in the roughness of the rest. This is for one that the fit has hidden.
        peaks.error += fit.doubt * (0.5 + fit.doubt * error_per_roughness) * spot.roughness;
    }
    if (centres.empty())
        return {0, infinity};
    // The trapezoid sum of the record is that of the peaks plus that of the rest.
    const bounded_area found = correct_even(rest.whole(), enough, infinity);
    return {found.area + peaks.area, found.error + peaks.error};
}

} // namespace sard::detail::fit
