// The safe rule and its models cost about a microsecond an interval. A record therefore gets the
// vectorised areas of `cumulative`, and only its gaps and least certain intervals are done again.

#include "intervals.hpp"
#include "corrections.hpp"
#include "interval_curve.hpp"
#include "interval_sum.hpp"

#include <sard/detail/series/local_series.hpp>

#include <queue>

namespace sard::detail::fit {

namespace {

/// This many intervals of a record get the full care, which then takes some 2 ms.
constexpr std::size_t most_careful = 2048;

/// The steps that the quick rule sees around one interval.
struct surroundings
{
    const double* steps;
    std::size_t count;
    std::size_t own;

    bool is_gap() const
    {
        const auto step = [this](std::size_t j) { return j < count ? steps[j] : 0; };
        return fit::is_gap(step(own - 1), steps[own], step(own + 1));
    }

    /// Among very unlike steps, a term can be small because its node is far away.
    bool is_regular() const
    {
        const window w = areas_reach(own, own + 1, count);
        return std::all_of(steps + w.origin, steps + w.end, [width = steps[own]](double step) {
            return step > chart::least_gap * width && width > chart::least_gap * step;
        });
    }
};

/// Calls `visit` with a `found_interval` and its `surroundings`, for each interval from node
/// `first` to node `last`.
template <class Visit>
void correct_quickly(const record& r, std::size_t first, std::size_t last, const Visit& visit)
{
    // Noise shows only weakly in the terms that the series leaves out. This many times their size
    // adds up to about `deviations` standard deviations of the sum.
    constexpr double error_per_doubt = 20;
    local_series<double> series;
    std::vector<double> steps(series_length + 2 * node_degree);
    std::vector<double> y(steps.size() + 1);
    double distance = 0;
    for (; first < last; first += series_length)
    {
        const window w = areas_reach(first, std::min(last, first + series_length), r.intervals());
        r.read_steps(w.origin, w.seen(), steps.data());
        r.read_samples(w.origin, w.seen() + 1, y.data());
        const auto [areas, doubts] = series.find_areas(steps.data(), y.data(), w);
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
            const double travel = (change(i - 1) + change(i) + change(i + 1)) * steps[i];
            const double error = std::min(travel, error_per_doubt * doubts[k]);
            const double half = steps[i] / 2;
            const double plain = y[i] * half + y[i + 1] * half;
            const double size = (std::abs(y[i]) + std::abs(y[i + 1])) * half;
            const double left_slope = std::exchange(right_slope, slope(i + 1));
            const double linear = (left_slope - right_slope) * steps[i] * steps[i] / 12;
            visit(found_interval{{areas[k] - plain, error},
                                 w.first + k,
                                 distance,
                                 steps[i],
                                 plain,
                                 size,
                                 linear},
                  surroundings{steps.data(), w.seen(), i});
            distance += steps[i];
        }
    }
}

template <class Visit>
void visit_intervals(const record& r, std::size_t first, std::size_t last,
                     std::optional<double> origin, double enough, const Visit& visit)
{
    const double enough_each = enough / std::sqrt(double(r.intervals()));
    const auto enough_for = [&](const found_interval& quick) {
        return std::max(enough_each, near_rounding * quick.size);
    };
    const auto visit_with_care = [&](found_interval found) {
        const interval_curve curve(r, found.index, moved(origin, found.distance),
                                   enough_for(found));
        static_cast<bounded_area&>(found) = curve.correction();
        visit(found);
    };
    const auto budget = least_run + std::size_t(double(most_careful) * double(last - first) /
                                                double(r.intervals()));
    std::priority_queue<found_interval, std::vector<found_interval>, std::greater<>> worst;
    double threshold = -infinity;
    correct_quickly(r, first, last, [&](const found_interval& quick, const surroundings& around) {
        // A short part of a long record is often a gap between runs, and needs care the most.
        if (last - first <= least_run || around.is_gap())
            return visit_with_care(quick);
        if (quick.error <= threshold || (quick.error <= enough_for(quick) && around.is_regular()))
            return visit(quick);
        worst.push(quick);
        if (worst.size() <= budget)
            return;
        threshold = worst.top().error;
        visit(worst.top());
        worst.pop();
    });
    for (; !worst.empty(); worst.pop())
        visit_with_care(worst.top());
}

} // namespace

void for_each_interval(const record& r, std::size_t first, std::size_t last,
                       std::optional<double> origin, double enough,
                       const std::function<void(const found_interval&)>& visit)
{
    visit_intervals(r, first, last, origin, enough, visit);
}

bounded_area correct_intervals(const record& r, std::size_t first, std::size_t last,
                               std::optional<double> origin, double enough)
{
    interval_sum sum;
    visit_intervals(r, first, last, origin, enough, [&](const found_interval& found) {
        // A few intervals are too few to show a bias.
        sum.add(found, last - first <= least_run ? found.area : found.linear);
    });
    return sum.total();
}

} // namespace sard::detail::fit
