// The safe rule for a tail. Straight lines in log y are fitted to the last 3, 4, 5, 7, 9, ...
// points, and their tails are blended by their own variances.

#include "tail_models.hpp"

#include <numeric>

namespace sard::detail::fit {

namespace {

/// With more points, the shortest lines would be too short to show a slope under noise.
constexpr std::size_t usual_points = 24;

/// A decay may change beyond the last sample, however straight it was. With a smaller share of the
/// tail for that, Gaussians were not covered.
constexpr double unseen_change = 0.25;

/// The time constant of 1 / x^1.5 grows at this rate. A faster change is that from one exponential
/// to the next, which does not go on.
constexpr double most_slowing = 2.0 / 3;

/// The tail if the time constant grew at the rate `slowing` from the middle of the line on.
double slowed_tail(const straight_line& line, double slowing)
{
    return std::exp(line.at(0)) * std::max(0.0, 1 / line.slope + slowing * line.mean_x) /
           (1 - slowing);
}

/// What the tail gains if it goes on as a power of the distance from the first node. Just after its
/// inflection such a curve is all but straight. It fades out if it is flatter than 1 / x and so has
/// no area, or if it would have bent far more than the `noise` along the line.
double gain_as_power(const tail_window& w, const straight_line& line, std::size_t count,
                     double noise)
{
    const double x = w.reach - line.mean_x;
    const double power = line.slope * x;
    const double bend = power * line.spread / double(count) / square(x) / 2;
    return square(std::min(1.0, power)) * std::min(1.0, most_unseen * noise / bend) *
           (slowed_tail(line, std::min(most_slowing, 1 / power)) - slowed_tail(line, 0));
}

/// The tail if the time constant went on changing as it does between the two halves of the last
/// `count` points.
double tail_by_trend(const tail_window& w, const straight_line& line, std::size_t count)
{
    const std::size_t half = count / 2 + 1;
    const straight_line late(w.back.data(), w.log_size.data(), half);
    const straight_line early(&w.back[count - half], &w.log_size[count - half], half);
    if (!(early.slope > 0))
        return 0;
    const straight_line& last = late.slope > 0 ? late : line;
    const double slowing = late.slope > 0
                               ? std::min(most_slowing, (1 / late.slope - 1 / early.slope) /
                                                            (early.mean_x - late.mean_x))
                               : most_slowing;
    return slowed_tail(last, slowing);
}

} // namespace

tail_window::tail_window(const record& last, double length) : samples(last), reach(length)
{
    const std::size_t group = std::max<std::size_t>(1, last.size / usual_points);
    const std::size_t groups = last.size / group;
    node_walker nodes(last.mirrored());
    while (back.size() < groups)
    {
        double distance = 0;
        double y = 0;
        for (std::size_t i = 0; i < group; ++i, nodes.advance())
        {
            distance += nodes.distance();
            y += nodes.y();
        }
        sign = back.empty() ? std::copysign(1.0, y) : sign;
        if (!(sign * y > 0))
            break;
        back.push_back(distance / double(group));
        log_size.push_back(std::log(sign * y / double(group)));
    }
    swings = 2 * back.size() < groups;
    // Twice the excess of an exponential's mean over its middle value.
    if (group > 1 && back.size() > 1)
        bias = square(log_size[1] - log_size[0]) / 12;
}

straight_line::straight_line(const double* x, const double* y, std::size_t count)
    : mean_x(std::accumulate(x, x + count, 0.0) / double(count)),
      mean_y(std::accumulate(y, y + count, 0.0) / double(count))
{
    for (std::size_t i = 0; i < count; ++i)
    {
        spread += square(x[i] - mean_x);
        slope += (x[i] - mean_x) * (y[i] - mean_y);
    }
    slope /= spread;
    for (std::size_t i = 0; i < count; ++i)
        misfit += square(y[i] - at(x[i]));
}

std::optional<model_tail> by_log_lines(const tail_window& w)
{
    double total = 0;
    double mean = 0;
    double mean_square = 0;
    double log_rate = 0;
    double trend = 0;
    double gain = 0;
    double latest = 0;
    for (std::size_t count = 3; count <= w.back.size(); count += count * 2 / 5)
    {
        const straight_line line(w.back.data(), w.log_size.data(), count);
        if (!(line.slope > 0))
            continue;
        const double noise =
            line.misfit / double(count - 2) + square(std::numeric_limits<double>::epsilon());
        // Both are of the logarithm of the tail.
        const double value = line.at(0) - std::log(line.slope);
        const double variance =
            noise * (1 / double(count) + square(line.mean_x + 1 / line.slope) / line.spread);
        total += 1 / variance;
        mean += value / variance;
        log_rate += std::log(line.slope) / variance;
        mean_square += square(value) / variance + 1;
        const double by_trend = tail_by_trend(w, line, count);
        trend += by_trend / variance;
        gain += gain_as_power(w, line, count, std::sqrt(noise)) / variance;
        latest = count == 3 ? by_trend : latest;
    }
    if (!(total > 0))
        return std::nullopt;
    const double tail = std::exp(mean / total);
    const double scatter = std::sqrt(std::max(0.0, mean_square / total - square(mean / total)));
    // A long line may be straight because it spans an inflection. Where the last three points are
    // far apart, noise cannot fake their own trend.
    const double far_apart = std::clamp(w.log_size[2] - w.log_size[0], 0.0, 1.0);
    const double change =
        std::max(std::abs(trend / total / tail - 1), far_apart * (latest / tail - 1));
    const auto beyond = [area = w.sign * tail, rate = std::exp(log_rate / total)](double distance) {
        return area * std::exp(-rate * distance);
    };
    const double error = tail * (unseen_change + error_per_shift * scatter + change);
    return model_tail{{w.sign * tail, error}, beyond, 0, gain / total};
}

} // namespace sard::detail::fit
