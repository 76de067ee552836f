// The area of a part of a record, and of the stretch just beyond its end.

#ifndef SARD_SRC_ESTIMATE_PARTS_HPP
#define SARD_SRC_ESTIMATE_PARTS_HPP

#include "../record/record.hpp"

#include <optional>

namespace sard::detail::fit {

/// The point at this share of an interval's width.
struct record_point
{
    std::size_t interval;
    double share;
};

struct part_area : bounded_area
{
    /// The area of |y|, and the length.
    double size = 0;
    double length = 0;
};

/// Between two points in order. Adjacent parts add up to the area of the `whole` record. `origin`
/// is that of corrections.hpp.
part_area area_between(const record& r, std::optional<double> origin, const bounded_area& whole,
                       const record_point& from, const record_point& to);

/// The curve of the last interval, continued for a `distance` of up to about its width.
bounded_area area_beyond(const record& r, double distance);

} // namespace sard::detail::fit

#endif
