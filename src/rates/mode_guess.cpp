#include "mode_guess.hpp"

#include <boost/math/constants/constants.hpp>

namespace sard::detail::fit {

namespace {

/// The candidates must all have one number of columns.
mode_guess best_of(const points& p, const mode_fit& fit, const std::vector<decay_mode>& candidates)
{
    const std::size_t known = fit.unknowns();
    const std::size_t width = candidates.front().columns();
    matrix a = linearise(p, fit, width * candidates.size());
    for (std::size_t k = 0; k < candidates.size(); ++k)
        write_columns(p, candidates[k], a.column(known + width * k), nullptr);
    triangularise(a, known);

    const auto product = [&](std::size_t i, std::size_t j) {
        return dot(a.column(i) + known, a.column(j) + known, p.size() - known);
    };
    const std::size_t y = a.columns() - 1;
    mode_guess best{candidates.front(), 0};
    for (std::size_t k = 0, j = known; k < candidates.size(); ++k, j += width)
    {
        double gain = square(product(j, y)) / product(j, j);
        if (width == 2)
        {
            const double overlap = product(j, j + 1) / product(j, j);
            gain += square(product(j + 1, y) - overlap * product(j, y)) /
                    (product(j + 1, j + 1) - overlap * product(j, j + 1));
        }
        if (gain > best.gain && gain < infinity)
            best = {candidates[k], gain};
    }
    return best;
}

double strongest_frequency(const points& p, const std::vector<double>& residuals)
{
    std::size_t count = 16;
    while (count < p.size())
        count *= 2;
    // The padding puts four frequencies across each peak.
    std::vector<double> even(4 * count);
    const double step = p.length / double(count - 1);
    for (std::size_t k = 0, i = 0; k < count; ++k)
    {
        const double x = step * double(k);
        while (i + 2 < p.size() && p.x[i + 1] <= x)
            ++i;
        const double width = p.x[i + 1] - p.x[i];
        const double share = width > 0 ? std::clamp((x - p.x[i]) / width, 0.0, 1.0) : 0;
        even[k] =
            (1 - share) * residuals[i] / p.weight[i] + share * residuals[i + 1] / p.weight[i + 1];
    }
    const std::vector<double> power = power_spectrum(even);
    const auto peak = std::max_element(power.begin() + 1, power.end()) - power.begin();
    return boost::math::double_constants::two_pi * double(peak) / double(even.size()) / step;
}

} // namespace

mode_guess guess_real_mode(const points& p, const mode_fit& fit)
{
    // A geometric grid may span any number of decades.
    constexpr double most_octaves = 64;
    // A slower mode is nearly a line, and a faster one touches only two samples.
    constexpr double least_fall = 0.25;
    constexpr double most_fall_a_step = 2;
    const double octaves = std::log2(most_fall_a_step / least_fall * p.length / p.first_step);
    const double ratio = std::exp2(std::max(1.0, octaves / most_octaves));
    std::vector<decay_mode> candidates;
    double rate = least_fall / p.length;
    for (int k = 0; k <= most_octaves && rate <= most_fall_a_step / p.first_step;
         ++k, rate *= ratio)
    {
        candidates.push_back({rate, 0});
        if (k % 2 == 0 && rate <= most_fall_a_step / p.last_step)
            candidates.push_back({-rate, 0});
    }
    return best_of(p, fit, candidates);
}

mode_guess guess_ringing_mode(const points& p, const mode_fit& fit,
                              const std::vector<double>& residuals)
{
    const double frequency = strongest_frequency(p, residuals);
    std::vector<decay_mode> candidates;
    // The rate times the length, from a steady wave to a short ring, and one that grows.
    constexpr std::array<double, 5> envelopes{0, 2, 6, 20, -4};
    candidates.reserve(envelopes.size());
    for (const double decays : envelopes)
        candidates.push_back(within_reach(p, {decays / p.length, frequency}));
    return best_of(p, fit, candidates);
}

} // namespace sard::detail::fit
