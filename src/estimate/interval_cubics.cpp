// The safe rule on one interval: a cubic with the slopes of parabolas, which are limited as Fritsch
// and Carlson do so that it cannot swing.
//
// It is drawn in y, in log y, and in both logarithms. Each of the three predicts the interval's two
// nodes and their two neighbours with that node left out, and its weight is one over its misses.

#include "chart.hpp"

#include <tuple>

namespace sard::detail::fit {

namespace {

/// The error of an interval is this many times its width times the misses. Under noise the errors
/// then add up to about `deviations` standard deviations of the sum.
constexpr double error_per_miss = 2.5;

/// The cubic between nodes a and b of a chart, with node `left_out` ignored if there is one.
class monotone_cubic
{
public:
    monotone_cubic(const chart& c, std::size_t a, std::size_t b,
                   std::optional<std::size_t> left_out = {})
        : start_(c.position[a]), value_(c.value[a]), width_(c.position[b] - c.position[a]),
          chord_((c.value[b] - c.value[a]) / width_), left_(chord_), right_(chord_)
    {
        const bool has_left = a > c.first && left_out != a - 1;
        if (has_left)
            std::tie(left_, right_) = slopes_beside(c, a - 1);
        if (b < c.last && left_out != b + 1)
        {
            const auto [shared, outer] = slopes_beside(c, b);
            right_ = shared;
            left_ = has_left ? left_ : outer;
        }
    }

    /// As for `correction_for`, at the share s of the way from a to b.
    double bend(double s) const
    {
        return width_ * ((1 - s) * (chord_ - left_) + s * (right_ - chord_));
    }

    /// How far its mean may be from that of the cubic whose slopes were left alone.
    double restraint() const { return restraint_ / 6; }

    /// It goes on beyond its nodes in a straight line.
    double operator()(double position) const
    {
        const double s = (position - start_) / width_;
        return value_ + (s < 0   ? s * width_ * left_
                         : s > 1 ? width_ * (chord_ + (s - 1) * right_)
                                 : s * (width_ * chord_ + (s - 1) * bend(s)));
    }

private:
    /// The slope at the node shared with interval j, and at the other if that has no neighbour.
    std::pair<double, double> slopes_beside(const chart& c, std::size_t j)
    {
        const double width = c.position[j + 1] - c.position[j];
        // It is y that must be monotone, and not x y.
        const double own = chord_ - c.tilt;
        const double other = (c.value[j + 1] - c.value[j]) / width - c.tilt;
        const double share = width_ / (width_ + width);
        const double turn = (other - own) * share;
        const auto limited = [](double slope, double by) {
            return std::clamp(slope, std::min(0.0, 3 * by), std::max(0.0, 3 * by));
        };
        const double shared = limited(limited(own + turn, own), other);
        const double outer = limited(own - turn, own);
        // The slope over a much shorter interval may be all noise, as beside an outage.
        constexpr double trusted_width = 0.25;
        const double trust = std::min(1.0, width / (trusted_width * width_));
        restraint_ += std::abs(trust * (shared - own) - turn) * width_;
        return {chord_ + trust * (shared - own), chord_ + trust * (outer - own)};
    }

    double start_;
    double value_;
    double width_;
    double chord_;
    double left_;
    double right_;
    double restraint_ = 0;
};

/// In units of y.
double miss_without(const chart& c, std::size_t j)
{
    const std::size_t a = j == c.first ? j + 1 : j == c.last ? j - 2 : j - 1;
    const std::size_t b = j == c.first ? j + 2 : j == c.last ? j - 1 : j + 1;
    const double miss = monotone_cubic(c, a, b, j)(c.position[j]) - c.value[j];
    return std::abs(c.is_logarithmic ? c.sample[j] * std::expm1(miss) : miss);
}

/// The root of the mean square.
double usual_miss(const chart& c)
{
    const std::size_t first = std::max(c.first, chart::own - 1);
    const std::size_t last = std::min(c.last, chart::own + 2);
    double squares = 0;
    for (std::size_t j = first; j <= last; ++j)
        squares += square(miss_without(c, j));
    return std::sqrt(squares / double(last - first + 1));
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

bounded_area by_monotone_cubics(const interval_charts& charts)
{
    const double step = charts.plain.scale;
    const double travel = travel_around(charts.plain);
    double total = 0;
    double area = 0;
    double miss = 0;
    const auto add = [&](const chart& c, double needed) {
        if (c.size() < 3)
            return;
        const double own_miss = usual_miss(c);
        const double rounding = square(std::numeric_limits<double>::epsilon());
        const double weight = 1 / (own_miss / travel + rounding) - needed;
        if (!(weight > 0))
            return;
        const monotone_cubic cubic(c, chart::own, chart::own + 1);
        total += weight;
        area += weight * correction_for(c, [&](double s) { return cubic.bend(s); }).area;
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
    if (!std::isfinite(area / total))
        return {0, travel * step};
    return {area / total, std::min(travel, error_per_miss * miss / total) * step};
}

} // namespace sard::detail::fit
