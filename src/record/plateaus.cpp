// Samples that were rounded, or set to 0 below a detection limit, stand still while the function
// moves. It is then within one change of them: the first one beside the plateau. It stays that far
// off for about as long as it takes, on the other side, to go twice as far. Where a ramp truly
// meets a level, that is a step or two. But if the ramp was rounded, so was the level, which is
// then off by up to half a quantum for as long as it lasts.

#include "unseen_errors.hpp"

#include <map>

namespace sard::detail::fit {

namespace {

/// A plateau that lies between two of this many probes hides no more than the rounding errors of a
/// million samples add up to.
constexpr std::size_t most_probes = 1024;

/// A change beyond this share of the range of the samples is a true step, as between two levels.
constexpr double largest_quantum = 0.34;

/// The area of a decay beyond a point is its height times 1.4 such distances if it is exponential,
/// and 3.4 if it falls as 1 / x^2.
constexpr double doublings = 4;

struct hidden_area
{
    /// Positive if the samples beside the plateau are above it.
    double area = 0;
    /// Whether they went twice as far without coming back, as noise would.
    bool is_steady = false;
    /// A quantum times the rest of the plateau's length.
    double by_rounding = 0;
};

/// From a node of a plateau to the first sample that differs.
struct plateau_side
{
    node_walker nodes;
    double level;
    double length = 0;
    std::size_t intervals = 0;

    explicit plateau_side(const record& outward) : nodes(outward), level(nodes.y())
    {
        for (; nodes.advance() && nodes.y() == level; ++intervals)
            length = nodes.distance();
    }

    hidden_area hidden(double whole_length, double range, double epsilon)
    {
        // Not quite twice, since two quanta may round to less.
        constexpr double twice = 1.9;
        const double change = nodes.y() - level;
        if (change == 0 || std::abs(change) > largest_quantum * range)
            return {};
        const node_walker edge = nodes;
        const double start = nodes.distance();
        const auto reach = [&] { return doublings * (nodes.distance() - start); };
        bool is_steady = true;
        while (reach() < whole_length && (nodes.y() - level) / change < twice && nodes.advance())
            is_steady = is_steady && (nodes.y() - level) / change >= 1;
        if (reach() >= whole_length)
            return {change * whole_length, is_steady, 0};
        return {change * reach(), is_steady,
                quantum_from(edge, epsilon) * (whole_length - reach())};
    }
};

} // namespace

double hidden_by_plateaus(const record& r, const node_span& within)
{
    // Each probe is a pair of neighbours, and the last pair is among them.
    const std::size_t stride = 1 + r.intervals() / most_probes;
    const auto place = [&](std::size_t k) { return std::min(k * stride, r.intervals() - 1); };
    std::vector<double> probes(2 * (1 + (r.intervals() + stride - 2) / stride));
    for (std::size_t k = 0; 2 * k < probes.size(); ++k)
        r.read_samples(place(k), 2, &probes[2 * k]);
    const auto [low, high] = std::minmax_element(probes.begin(), probes.end());

    // On the stairs of a slope the errors cancel. Where a limit is crossed again and again, they
    // add.
    double largest = 0;
    double sum = 0;
    // A level has the same rounding error each time that it is reached.
    std::map<double, double> by_level;
    for (std::size_t k = 0, passed = 0; 2 * k < probes.size(); ++k)
    {
        const std::size_t i = place(k);
        if (probes[2 * k] != probes[2 * k + 1] || i < passed)
            continue;
        plateau_side before(r.part(0, i + 1).mirrored());
        plateau_side after(r.part(i, r.size - i));
        passed = i + after.intervals;
        if (passed <= within.first || i - before.intervals >= within.last)
            continue;
        const double length = std::min(before.length + after.length, within.length);
        double by_rounding = 0;
        for (plateau_side* side : {&before, &after})
        {
            const hidden_area found = side->hidden(length, *high - *low, r.epsilon);
            largest = std::max(largest, std::abs(found.area));
            sum += found.is_steady ? found.area / 2 : 0;
            by_rounding = std::max(by_rounding, found.by_rounding);
        }
        if (by_rounding > 0)
            by_level[after.level] += by_rounding;
    }
    double squares = 0;
    for (const auto& [level, area] : by_level)
        squares += square(area);
    return std::max(largest, std::abs(sum)) + std::sqrt(squares);
}

} // namespace sard::detail::fit
