// Rounded samples change by whole numbers of one quantum, which Euclid's algorithm finds.

#include "unseen_errors.hpp"

#include <optional>

namespace sard::detail::fit {

namespace {

struct rounded_size
{
    double size;
    double rounding;
};

/// Gives nothing once rounding could explain any remainder.
std::optional<rounded_size> common_divisor(rounded_size a, rounded_size b)
{
    // A remainder of samples that were not rounded then vanishes by chance one time in eight.
    constexpr double least_clearance = 16;
    for (;;)
    {
        const rounded_size rest{std::abs(std::remainder(a.size, b.size)),
                                a.rounding + std::round(a.size / b.size) * b.rounding};
        if (!(least_clearance * rest.rounding < b.size))
            return std::nullopt;
        if (rest.size <= rest.rounding)
            return b;
        a = std::exchange(b, rest);
    }
}

double quantum_within(node_walker nodes, double epsilon)
{
    // Rounding shows in a ramp of nearly whole quanta a step only now and then.
    constexpr std::size_t most_changes = 64;
    // An exact ramp has a common divisor too. It bends once, where it ends, and may then turn back.
    constexpr std::size_t least_bends = 2;
    std::optional<rounded_size> quantum;
    std::size_t bends = 0;
    double slope = 0;
    bool has_paused = false;
    for (std::size_t changes = 0; changes < most_changes;)
    {
        const double before = nodes.y();
        if (!nodes.advance() || (bends < least_bends && slope * (nodes.y() - before) < 0))
            break;
        const double change = nodes.y() - before;
        const bool follows_pause = std::exchange(has_paused, change == 0);
        if (change == 0)
            continue;
        const rounded_size size{std::abs(change),
                                epsilon * (2 * std::abs(before) + std::abs(change))};
        quantum = common_divisor(size, quantum.value_or(size));
        if (!quantum)
            return 0;
        if (changes++ == 0)
            slope = change / nodes.step();
        if (follows_pause || std::abs(change - slope * nodes.step()) > quantum->size / 2)
            ++bends;
    }
    return bends >= least_bends ? quantum->size : 0;
}

} // namespace

double quantum_from(const node_walker& nodes, double epsilon)
{
    // Readings are often held as `float` on their way.
    const double coarse = quantum_within(nodes, std::numeric_limits<float>::epsilon());
    return coarse > 0 ? coarse : quantum_within(nodes, epsilon);
}

} // namespace sard::detail::fit
