// Uneven steps, one interval at a time.
//
// The safe rule and its models cost about a microsecond an interval. A record therefore gets the
// vectorised series of `cumulative`, and only its gaps and least certain intervals are done again.

#include "chart.hpp"
#include "choice.hpp"
#include "corrections.hpp"
#include "interval_sum.hpp"

#include <sard/detail/series/local_series.hpp>

#include <queue>

namespace sard::detail::fit {

namespace {

/// This many intervals of a record get the full care, which then takes some 2 ms.
constexpr std::size_t most_careful = 2048;

bool holds_peak(const chart& c)
{
    const auto size = [&](std::size_t j) { return std::abs(c.sample[j]); };
    return c.first < chart::own && size(chart::own - 1) < size(chart::own) &&
           c.last > chart::own + 1 && size(chart::own + 2) < size(chart::own + 1);
}

bounded_area correct_with_care(const record& r, std::size_t i, std::optional<double> origin,
                               double enough)
{
    const interval_charts charts = charts_around(r, i, origin);
    choice chosen(by_monotone_cubics(charts));
    // Four series with many cuts each have many chances to look good. Without this handicap
    // against the safe rule, one of them put a bump of 13% at the end of an infusion.
    double handicap = 2;
    const auto offer = [&](const chart& c) {
        const auto model = by_series(c, enough, chosen.result().error / handicap);
        if (model && chosen.offer(*model, handicap))
            handicap = 1;
    };
    offer(charts.plain);
    // The flanks of a peak can fix its top in logarithms, and yet not show that it was clipped.
    const double least_error = holds_peak(charts.plain) ? chosen.result().error : 0;
    for (const std::optional<chart>* c : {&charts.log_y, &charts.log_x, &charts.log_both})
        if (*c && chosen.result().error > enough)
            offer(**c);
    return {chosen.result().area, std::max(least_error, chosen.result().error)};
}

struct quick_interval : bounded_area
{
    std::size_t index;
    /// From the first node of the part that is being corrected.
    double distance;
    /// The correction of a rule that is linear in the samples, and does not amplify their noise.
    double linear;

    bool operator>(const quick_interval& other) const { return error > other.error; }
};

/// The steps that the quick series sees around one interval.
struct surroundings
{
    const double* steps;
    std::size_t count;
    std::size_t own;

    /// Its neighbours are so short that their samples can be level whatever the interval holds.
    bool is_gap() const
    {
        const auto step = [this](std::size_t j) { return j < count ? steps[j] : 0; };
        return std::max(step(own - 1), step(own + 1)) < chart::least_gap * steps[own];
    }

    /// Among very unlike steps, a term can be small because its node is far away.
    bool is_regular() const
    {
        const window w = series_reach(own, own + 1, count);
        return std::all_of(steps + w.origin, steps + w.end, [width = steps[own]](double step) {
            return step > chart::least_gap * width && width > chart::least_gap * step;
        });
    }
};

/// Calls `visit` with a `quick_interval` and its `surroundings`, for each interval from node
/// `first` to node `last`.
template <class Visit>
void correct_quickly(const record& r, std::size_t first, std::size_t last, const Visit& visit)
{
    // Noise shows only weakly in the terms that the series leaves out. This many times their size
    // adds up to about `deviations` standard deviations of the sum.
    constexpr double error_per_doubt = 20;
    local_series<double> series;
    std::vector<double> steps(series_length + 2 * local_degree);
    std::vector<double> y(steps.size() + 1);
    double distance = 0;
    for (; first < last; first += series_length)
    {
        const window w = series_reach(first, std::min(last, first + series_length), r.intervals());
        r.read_steps(w.origin, w.seen(), steps.data());
        r.read_samples(w.origin, w.seen() + 1, y.data());
        const step_verdicts<double> found = series.judge(steps.data(), 0, y.data(), w, true);
        const auto change = [&](std::size_t j) {
            return j < w.seen() ? std::abs(y[j + 1] - y[j]) : 0;
        };
        const auto slope = [&](std::size_t j) {
            const std::size_t low = difference_or_zero(j, 1);
            const std::size_t high = std::min(j + 1, w.seen());
            return (y[high] - y[low]) / (steps[low] + (high - low == 2 ? steps[j] : 0));
        };
        double right_slope = slope(w.first - w.origin);
        for (std::size_t k = 0, i = w.first - w.origin; k < w.last - w.first; ++k, ++i)
        {
            // An interval that is not resolved keeps the trapezoid's area.
            const double travel = (change(i - 1) + change(i) + change(i + 1)) * steps[i];
            const double error = found.resolved[k] != 0
                                     ? std::min(travel, error_per_doubt * found.doubt[k])
                                     : travel;
            const double left_slope = std::exchange(right_slope, slope(i + 1));
            const double linear = (left_slope - right_slope) * steps[i] * steps[i] / 12;
            visit(quick_interval{{found.correction[k], error}, w.first + k, distance, linear},
                  surroundings{steps.data(), w.seen(), i});
            distance += steps[i];
        }
    }
}

} // namespace

bounded_area correct_intervals(const record& r, std::size_t first, std::size_t last,
                               std::optional<double> origin, double enough)
{
    const double enough_each = enough / std::sqrt(double(r.intervals()));
    const auto with_care = [&](std::size_t i, double distance) {
        return correct_with_care(r, i, moved(origin, distance), enough_each);
    };
    // A short part of a long record is often a gap between runs, and needs care the most.
    if (last - first <= least_run)
    {
        independent_sum few;
        node_walker nodes(r.part(first, last - first + 1));
        for (std::size_t i = first; i < last; ++i, nodes.advance())
            few.add(with_care(i, nodes.distance()));
        return few.total();
    }

    interval_sum sum;
    const auto add = [&](const quick_interval& quick) { sum.add(quick, quick.linear); };
    const auto add_with_care = [&](const quick_interval& quick) {
        sum.add(with_care(quick.index, quick.distance), quick.linear);
    };
    const auto budget = least_run + std::size_t(double(most_careful) * double(last - first) /
                                                double(r.intervals()));
    std::priority_queue<quick_interval, std::vector<quick_interval>, std::greater<>> worst;
    double threshold = -infinity;
    correct_quickly(r, first, last, [&](const quick_interval& quick, const surroundings& around) {
        if (around.is_gap())
            return add_with_care(quick);
        if (quick.error <= threshold || (quick.error <= enough_each && around.is_regular()))
            return add(quick);
        worst.push(quick);
        if (worst.size() <= budget)
            return;
        threshold = worst.top().error;
        add(worst.top());
        worst.pop();
    });
    for (; !worst.empty(); worst.pop())
        add_with_care(worst.top());
    return sum.total();
}

} // namespace sard::detail::fit
