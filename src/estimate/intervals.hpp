// The intervals of a record, one at a time.

#ifndef SARD_SRC_ESTIMATE_INTERVALS_HPP
#define SARD_SRC_ESTIMATE_INTERVALS_HPP

#include "../record/record.hpp"

#include <functional>
#include <optional>

namespace sard::detail::fit {

/// Its area is what to add to the trapezoid's.
struct found_interval : bounded_area
{
    std::size_t index;
    /// From the first node that was asked for.
    double distance;
    double width;
    /// The trapezoid's area, and that of |y|.
    double plain;
    double size;
    /// The correction of a rule that is linear in the samples, and does not amplify their noise.
    double linear;

    bool operator>(const found_interval& other) const { return error > other.error; }
};

/// The error at which the work on an interval ends, as a share of the area of |y|. The misses of a
/// prediction from many samples do not get below it.
inline constexpr double near_rounding = 128 * std::numeric_limits<double>::epsilon();

/// Visits those from node `first` to node `last`, in no order. The other arguments are those of
/// `correct_intervals`.
void for_each_interval(const record& r, std::size_t first, std::size_t last,
                       std::optional<double> origin, double enough,
                       const std::function<void(const found_interval&)>& visit);

} // namespace sard::detail::fit

#endif
