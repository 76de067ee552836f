// The integral beyond the last sample.

#ifndef SARD_SRC_RATES_TAIL_HPP
#define SARD_SRC_RATES_TAIL_HPP

#include "../record/record.hpp"

#include <optional>

namespace sard::detail::fit {

/// Two samples fix an exponential, and a third checks it.
inline constexpr std::size_t least_tail_size = 3;

/// Nothing if the samples do not decay. They must be finite. If they are one part of complex
/// samples, `other_height` is the largest size of the other part.
std::optional<bounded_area> tail_of(const record& r, double other_height);

} // namespace sard::detail::fit

#endif
