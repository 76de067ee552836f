// Finds where a grid is graded: where its nodes thin out or crowd together, and not by chance.
//
// People sample densely where things change fast. On a graded grid a function therefore varies on
// the scale of the local step, and one polynomial across a whole window misses it where the nodes
// are dense. Random nodes thin out too, but say nothing about the function. They are told apart by
// their scatter: each step of a graded grid is near the geometric mean of its neighbours.

#ifndef SARD_DETAIL_POSITIVE_GRADING_HPP
#define SARD_DETAIL_POSITIVE_GRADING_HPP

#include <sard/detail/positive/positive_rule.hpp>

namespace sard::detail {

/// Intervals from node `first` to node `last`.
struct node_range
{
    std::size_t first;
    std::size_t last;

    std::size_t intervals() const { return last - first; }
};

/// Beyond about this, a window's polynomial lost to the Sard rule on Chebyshev and geometric grids.
/// This ratio of steps, like all others that decide something, is far from any simple fraction.
inline constexpr double most_density_change = 1.7071;

/// Whether the density of the nodes changes more across these steps than their scatter explains.
template <class Work>
bool is_graded(const Work* steps, std::size_t count)
{
    // With this power of the scatter, random nodes are seldom taken for graded.
    constexpr double scatter_power = 1.5;
    // A nearly repeated node would otherwise outweigh all the rest.
    constexpr double most_scatter = 30;

    // The lengths of groups of steps, each a quarter of the window, measure the density.
    const std::size_t group = std::max<std::size_t>((count + 1) / 4, 1);
    Work length = std::accumulate(steps, steps + group, Work(0));
    Work shortest = length;
    Work longest = length;
    for (std::size_t i = group; i < count; ++i)
    {
        length += steps[i] - steps[i - group];
        shortest = (std::min)(shortest, length);
        longest = (std::max)(longest, length);
    }
    if (longest <= most_density_change * shortest)
        return false;
    // Rounding in the running length shows only if the change is vast. A few steps cannot show that
    // they are random, and are more often a sparse schedule or a short log with a gap.
    if (!(shortest > 0) || count < 2 * block_intervals)
        return true;

    double scatter = 1;
    for (std::size_t i = 1; i + 1 < count; ++i)
    {
        const Work before = steps[i - 1] / steps[i];
        const Work after = steps[i] / steps[i + 1];
        scatter *= (std::min)(most_scatter, convert<double>(Work((std::max)(before, after) /
                                                                 (std::min)(before, after))));
    }
    return convert<double>(Work(longest / shortest)) >
           most_density_change * std::pow(scatter, scatter_power / double(count - 2));
}

/// The graded parts of `range`, from left to right. Each has a margin of ordinary steps, and what
/// lies between two, or between one and an end, has at least `least` intervals.
/// `steps(first, count)` gives steps.
template <class Steps>
std::vector<node_range> graded_runs(Steps& steps, node_range range, std::size_t least)
{
    // A shorter rest would be all end corrections.
    least = (std::max)(least, block_intervals + 2 * block_margin);
    const std::size_t count = range.intervals();
    std::vector<node_range> runs;
    for (window w{}; w.last < count;)
    {
        w = block_window(w.last, count);
        if (!is_graded(steps(range.first + w.origin, w.seen()), w.seen()))
            continue;
        const std::size_t first = w.origin < least ? 0 : w.origin;
        const std::size_t last = (std::min)((std::max)(w.end, first + least), count);
        if (runs.empty() || runs.back().last + least <= range.first + first)
            runs.push_back({range.first + (std::min)(first, difference_or_zero(count, least)), 0});
        runs.back().last = range.first + (last + least > count ? count : last);
    }
    return runs;
}

/// The node with the shortest steps around it, of those at most `block_margin` from `node`. The
/// grid must go on for half as many steps again.
template <class Steps>
std::size_t densest_near(Steps& steps, std::size_t node)
{
    constexpr std::size_t side = block_margin / 2;
    const auto* const nearby = steps(node - block_margin - side, 2 * (block_margin + side));
    const auto length = [&](std::size_t k) {
        return std::accumulate(nearby + k + 1, nearby + k + 2 * side, nearby[k]);
    };
    std::size_t best = 0;
    for (std::size_t k = 1; k <= 2 * block_margin; ++k)
        best = length(k) < length(best) ? k : best;
    return node - block_margin + best;
}

} // namespace sard::detail

#endif
