// The caller's nodes, checked and reduced to their steps.

#ifndef SARD_DETAIL_INPUT_GRID_HPP
#define SARD_DETAIL_INPUT_GRID_HPP

#include <sard/detail/core/extremes.hpp>
#include <sard/detail/input/coordinates.hpp>

#include <tuple>

namespace sard::detail {

template <class Real>
struct grid
{
    std::size_t intervals = 0;
    /// 1 if the nodes rise, -1 if they fall.
    Real direction = 1;
    /// The first and the last node, as rounded to `Real`.
    Real start = 0;
    Real finish = 0;
    Real length = 0;
    /// Of the steps that are not 0.
    Real shortest = 0;
    Real longest = 0;
    /// The step if all are equal to within the nodes' rounding, else 0.
    Real common_step = 0;
    /// The intervals whose step is 0.
    std::vector<std::size_t> repeats;

    /// The distances between neighbours. Empty if the grid borrows the caller's nodes instead:
    /// fresh memory for a million steps can cost more than the whole integral.
    std::vector<Real> steps;
    const void* borrowed = nullptr;
    void (*measure)(const void* nodes, std::size_t first, std::size_t count, Real* steps) = nullptr;

    std::size_t size() const { return intervals + 1; }

    /// Whether a curve may be drawn in log x. On equal steps the origin is seldom meant.
    bool suits_powers() const
    {
        return common_step == 0 && (start * direction >= 0 || finish * direction <= 0);
    }

    /// `count` steps from interval `first` on. They may be written to `room`.
    const Real* steps_at(std::size_t first, std::size_t count, std::vector<Real>& room) const
    {
        if (borrowed == nullptr)
            return steps.data() + first;
        room.resize((std::max)(room.size(), count));
        measure(borrowed, first, count, room.data());
        return room.data();
    }
};

/// Calls `visit(first node, last node)` for each stretch between repeated nodes that has a length.
template <class Real, class Visit>
void for_each_stretch(const grid<Real>& g, const Visit& visit)
{
    std::size_t first = 0;
    for (const std::size_t last : g.repeats)
    {
        if (last > first)
            visit(first, last);
        first = last + 1;
    }
    if (g.intervals > first)
        visit(first, g.intervals);
}

/// Whether no node is further than `rounding` from where equal steps of `mean` would put it.
/// `steps_at` is called as `grid::steps_at` is.
template <class Real, class StepsAt>
bool are_equal_steps(const StepsAt& steps_at, std::size_t intervals, const Real& mean,
                     const Real& rounding)
{
    // Where rounding is a visible share of the step, the nodes no longer show that they were meant
    // to be equispaced.
    constexpr int visible_share = 16;
    const Real most_drift = (std::min)(rounding, Real(mean / visible_share));
    Real drift = 0;
    std::vector<Real> room;
    for (std::size_t first = 0; first < intervals; first += block_size)
    {
        const std::size_t count = (std::min)(block_size, intervals - first);
        const Real* const steps = steps_at(first, count, room);
        for (std::size_t i = 0; i < count; ++i)
            if (!(absolute(drift += as_rounded<Real>(steps[i] - mean)) <= most_drift))
                return false;
    }
    return true;
}

/// `rounding` is how far a node may be from where it was meant to be; 0 for an integer.
template <class Real>
Real find_common_step(const grid<Real>& g, const Real& rounding)
{
    if (g.intervals == 0 || !g.repeats.empty())
        return 0;
    if (g.shortest == g.longest)
        return g.shortest;
    const Real mean = g.length / convert<Real>(g.intervals);
    // The steps and their mean have been rounded to `Real` as well, and the mean's error adds up.
    if (g.longest - g.shortest > 4 * (rounding + epsilon<Real>() * mean))
        return 0;
    const auto steps_at = [&g](std::size_t first, std::size_t count, std::vector<Real>& room) {
        return g.steps_at(first, count, room);
    };
    const Real allowed = (std::max)(rounding, Real(2 * epsilon<Real>() * g.length));
    return detail::are_equal_steps(steps_at, g.intervals, mean, allowed) ? mean : Real(0);
}

template <class Real, class Given>
Real step_from(const Given& a, const Given& b)
{
    return from_ticks<Given>(distance_between<Real>(detail::ticks(a), detail::ticks(b)));
}

template <class Real, class Given>
void measure_steps(const void* nodes, std::size_t first, std::size_t count, Real* steps)
{
    const Given* const x = static_cast<const Given*>(nodes) + first;
    // In pairs, which the compiler turns into vectors.
    for (std::size_t i = 0; i + 1 < count; i += 2)
    {
        const Real one = detail::step_from<Real>(x[i], x[i + 1]);
        const Real two = detail::step_from<Real>(x[i + 1], x[i + 2]);
        steps[i] = one;
        steps[i + 1] = two;
    }
    if (count % 2 != 0)
        steps[count - 1] = detail::step_from<Real>(x[count - 1], x[count]);
}

/// How the nodes are to be read.
template <class Real>
struct node_options
{
    /// Receives the nodes, unless it is null.
    std::vector<Real>* copy = nullptr;
    /// Whether the caller's range outlives the grid.
    bool may_borrow = false;
};

/// Takes note of a step that is not in the direction so far, or refuses it.
template <class Real, class Node>
BOOST_NOINLINE void note_turn(grid<Real>& g, int& direction, std::size_t i, const Node previous,
                              const Node node)
{
    const int sense = node > previous ? 1 : node < previous ? -1 : 0;
    if (sense * direction < 0)
        reject("x at index {} is {}, after {}, but x must be monotone.", i, node, previous);
    if (sense != 0)
        direction = sense;
    else
        g.repeats.push_back(i - 1);
}

/// Reads monotone nodes.
template <class Real, class Reader>
grid<Real> read_nodes(Reader& reader, const node_options<Real> options)
{
    using Given = typename Reader::value_type;
    using Node = decltype(detail::ticks(reader.next()));
    if (reader.size() == 0)
        reject("x has {} nodes, but must have at least 1.", 0);
    grid<Real> g;
    g.intervals = reader.size() - 1;
    const bool borrows =
        options.may_borrow && reader.data() && !std::is_base_of_v<owns_samples, Reader>;
    if (borrows)
    {
        g.borrowed = reader.data();
        g.measure = measure_steps<Real, Given>;
    }
    else
        g.steps.reserve(g.intervals);
    if (options.copy)
        options.copy->reserve(reader.size());

    const auto next = [&](std::size_t i) {
        Node node = detail::ticks(reader.next());
        if constexpr (!is_integer<Node>)
            if (!is_finite(node))
                reject("x at index {} is {}, but must be finite.", std::size_t(i), Node(node));
        if (options.copy)
            options.copy->push_back(from_ticks<Given>(convert<Real>(node)));
        return node;
    };
    const Node first = next(0);
    Node previous = first;
    int direction = 0;
    Real shortest = boost::math::tools::max_value<Real>();
    Real longest = 0;
    std::size_t checked = 1;
    if constexpr (std::is_same_v<Given, Real> && std::is_floating_point_v<Real>)
        if (borrows && !options.copy && g.intervals > 0)
        {
            // Nodes that only rise are checked with no branch, which is several times as fast.
            const Real* const x = reader.data();
            bool rises = true;
            const auto [least, most] = extremes(Real(x[1] - x[0]), g.intervals, [&](std::size_t i) {
                rises &= x[i + 1] > x[i];
                return x[i + 1] - x[i];
            });
            if (rises && is_finite(most))
                std::tie(checked, direction, shortest, longest, previous) =
                    std::tuple(reader.size(), 1, least, most, x[g.intervals]);
        }
    for (std::size_t i = checked, count = reader.size(); i < count; ++i)
    {
        const Node node = next(i);
        const Real step = from_ticks<Given>(distance_between<Real>(previous, node));
        if (!(direction > 0 ? node > previous : direction < 0 && node < previous))
            detail::note_turn(g, direction, i, previous, node);
        shortest = step > 0 ? (std::min)(shortest, step) : shortest;
        longest = (std::max)(longest, step);
        if (!borrows)
            g.steps.push_back(Real(step));
        previous = node;
    }

    g.length = from_ticks<Given>(distance_between<Real>(first, previous));
    if (!is_finite(g.length))
        reject("x runs from {} to {}, but its length must be finite.", first, Node(previous));
    g.start = from_ticks<Given>(convert<Real>(first));
    g.finish = from_ticks<Given>(convert<Real>(previous));
    g.direction = direction < 0 ? -1 : 1;
    g.shortest = shortest;
    g.longest = longest;
    Real rounding = 0;
    if constexpr (!is_integer<Node>)
        rounding = convert<Real>(
            Node(2 * epsilon<Node>() * (std::max)(absolute(first), absolute(previous))));
    g.common_step = find_common_step(g, from_ticks<Given>(rounding));
    return g;
}

template <class Real, class Range>
grid<Real> read_grid(const Range& x, std::vector<Real>* copy = nullptr)
{
    sample_reader<Range> reader(x);
    return detail::read_nodes<Real>(reader, {copy});
}

} // namespace sard::detail

#endif
