// The safe rule on one interval: a monotone cubic in y, in log y, and in both logarithms. Each of
// the three predicts the interval's two nodes and their two neighbours with that node left out, and
// its weight is one over its misses.

#include "interval_curve.hpp"

#include <sard/detail/series/monotone_cubic.hpp>

namespace sard::detail::fit {

namespace {

/// The error of an interval is this many times its width times the misses. Under noise the errors
/// then add up to about `deviations` standard deviations of the sum.
constexpr double error_per_miss = 2.5;

/// In units of y.
double miss_without(const chart& c, std::size_t j)
{
    const std::size_t a = j == c.first ? j + 1 : j == c.last ? j - 2 : j - 1;
    const std::size_t b = j == c.first ? j + 2 : j == c.last ? j - 1 : j + 1;
    const double miss = monotone_cubic<double>(c, a, b, c.tilt, j)(c.position[j]) - c.value[j];
    return std::abs(c.is_logarithmic ? c.sample[j] * std::expm1(miss) : miss);
}

/// The root of the mean square. It is found in units of `size`, so that no square underflows.
double usual_miss(const chart& c, double size)
{
    const std::size_t first = std::max(c.first, chart::own - 1);
    const std::size_t last = std::min(c.last, chart::own + 2);
    double squares = 0;
    for (std::size_t j = first; j <= last; ++j)
        squares += square(miss_without(c, j) / size);
    return size * std::sqrt(squares / double(last - first + 1));
}

/// The function is not taken to stray by more than twice the range of the samples within two nodes
/// of the interval. The range alone did not cover peaks that fell in a gap.
double travel_around(const chart& c)
{
    const auto [low, high] = std::minmax_element(&c.sample[std::max(c.first, chart::own - 2)],
                                                 &c.sample[std::min(c.last, chart::own + 3)] + 1);
    return 2 * (*high - *low);
}

} // namespace

blended_curve by_monotone_cubics(const interval_charts& charts)
{
    const double step = charts.plain.scale;
    const double travel = travel_around(charts.plain);
    blended_curve found;
    double total = 0;
    double miss = 0;
    const auto add = [&](const chart& c, double needed) {
        if (c.size() < 3)
            return;
        const double own_miss = usual_miss(c, travel);
        const double rounding = square(std::numeric_limits<double>::epsilon());
        const double weight = 1 / (own_miss / travel + rounding) - needed;
        if (!(weight > 0))
            return;
        // It is y that must be monotone, and not x y.
        const monotone_cubic<double> cubic(c, chart::own, chart::own + 1, c.tilt);
        found.shares.emplace_back(weight, chart_curve(c, cubic.bend(), true));
        total += weight;
        found.area += weight * found.shares.back().second.correction(c).area;
        // In a gap or at a turning point, the cubic is held back more than those that were tested.
        const double unit = c.is_logarithmic ? largest_size(&c.sample[chart::own], 2) : 1;
        miss += weight * std::max(own_miss, unit * cubic.restraint());
    };
    add(charts.plain, 0);
    // Logarithms pull the mean of noisy samples down, so they count only by what they gain.
    const double of_plain = total;
    for (const std::optional<chart>* c : {&charts.log_y, &charts.log_both})
        if (*c)
            add(**c, of_plain);
    if (!std::isfinite(found.area /= total))
        return {{0, travel * step}, {}};
    found.error = std::min(travel, error_per_miss * miss / total) * step;
    for (auto& each : found.shares)
        each.first /= total;
    return found;
}

} // namespace sard::detail::fit
