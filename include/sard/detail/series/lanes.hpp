// Arithmetic that is written once, for one number at a time and for the processor's vectors.
//
// The SIMD kernels compile such code for each instruction set. All its floating-point work must
// therefore depend on `Lanes`, or the linker could hand wide instructions to other code.
// `one_lane` in local_series.hpp shows what a `Lanes` must have.

#ifndef SARD_DETAIL_SERIES_LANES_HPP
#define SARD_DETAIL_SERIES_LANES_HPP

#include <sard/detail/core/kernels.hpp>

namespace sard::detail {

/// Calls `body(lanes, j)` until each j from `first` to `last` is covered. The last vector may
/// overlap the one before, so the body must not read what it writes.
template <class Lanes, class Body>
void across_lanes(std::size_t first, std::size_t last, const Body& body)
{
    if (first + Lanes::width > last)
    {
        for (std::size_t j = first; j < last; ++j)
            body(typename Lanes::single(), j);
        return;
    }
    for (std::size_t j = first; j + Lanes::width < last; j += Lanes::width)
        body(Lanes(), j);
    body(Lanes(), last - Lanes::width);
}

/// The same from 0 on, with no overlap.
template <class Lanes, class Body>
void across_lanes_once(std::size_t count, const Body& body)
{
    std::size_t j = 0;
    for (; j + Lanes::width <= count; j += Lanes::width)
        body(Lanes(), j);
    for (; j < count; ++j)
        body(typename Lanes::single(), j);
}

} // namespace sard::detail

#endif
