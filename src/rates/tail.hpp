// The integral beyond the last sample.

#ifndef SARD_SRC_RATES_TAIL_HPP
#define SARD_SRC_RATES_TAIL_HPP

#include "../record/record.hpp"

#include <functional>
#include <optional>

namespace sard::detail::fit {

/// Two samples fix an exponential, and a third checks it.
inline constexpr std::size_t least_tail_size = 3;

/// An infinite area means that a model has shown there to be none.
struct model_tail : bounded_area
{
    /// The area beyond a finite distance from the last node.
    std::function<double(double)> beyond = [](double /*distance*/) { return 0.0; };
    /// The part of the error that stands for slower decays beyond the samples. Predicting the last
    /// samples better does not rule those out.
    double unseen = 0;
    /// As in `choice`.
    double least_error = 0;
};

/// Between two distances from the last node, of which the second may be infinite.
bounded_area part_of(const model_tail& tail, double from, double to);

/// Nothing if the samples do not decay. They must be finite. If they are one part of complex
/// samples, `other_height` is the largest size of the other part.
std::optional<model_tail> tail_of(const record& r, double other_height);

} // namespace sard::detail::fit

#endif
