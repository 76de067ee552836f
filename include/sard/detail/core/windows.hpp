// Long grids are worked on in overlapping windows, so that the work stays in the processor's cache.
//
// A sample's influence dies away with distance. Each window therefore sees a margin on both sides
// of the intervals that it owns, wide enough that its false ends do not matter there.

#ifndef SARD_DETAIL_CORE_WINDOWS_HPP
#define SARD_DETAIL_CORE_WINDOWS_HPP

#include <algorithm>
#include <cstddef>
#include <vector>

namespace sard::detail {

/// max(a - b, 0).
constexpr std::size_t difference_or_zero(std::size_t a, std::size_t b)
{
    return a > b ? a - b : 0;
}

/// Owns the intervals from node `first` to node `last`, and sees those from `origin` to `end`.
struct window
{
    std::size_t origin;
    std::size_t first;
    std::size_t last;
    std::size_t end;

    std::size_t seen() const { return end - origin; }
    window shifted(std::size_t by) const { return {origin + by, first + by, last + by, end + by}; }
};

/// A window owns this many times its margin, so that only 1 / 16 of the work is done twice.
inline constexpr std::size_t margins_per_window = 32;

/// From left to right, windows that own each of `intervals` once, `length` at a time.
inline std::vector<window> overlapping_windows(std::size_t intervals, std::size_t margin,
                                               std::size_t length)
{
    std::vector<window> windows;
    for (std::size_t first = 0; first < intervals; first = windows.back().last)
    {
        const std::size_t last = (std::min)(first + length, intervals);
        windows.push_back(
            {difference_or_zero(first, margin), first, last, (std::min)(last + margin, intervals)});
    }
    return windows;
}

inline std::vector<window> overlapping_windows(std::size_t intervals, std::size_t margin)
{
    return overlapping_windows(intervals, margin, margins_per_window * margin);
}

} // namespace sard::detail

#endif
