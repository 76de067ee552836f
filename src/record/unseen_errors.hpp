// Errors that neighbouring samples share, so that predicting one from the others does not show
// them.

#ifndef SARD_SRC_RECORD_UNSEEN_ERRORS_HPP
#define SARD_SRC_RECORD_UNSEEN_ERRORS_HPP

#include "record.hpp"

#include <cstdint>

namespace sard::detail::fit {

/// The step to which the next few samples were rounded, or 0 if they show none. `epsilon` is the
/// rounding of their type.
double quantum_from(const node_walker& nodes, double epsilon);

/// A part of a record, which lies between these nodes.
struct node_span
{
    std::size_t first = 0;
    std::size_t last = SIZE_MAX;
    double length = infinity;
};

/// The area that equal samples may hide, if they were rounded or lay below a detection limit.
double hidden_by_plateaus(const record& r, const node_span& within = {});

/// Whether the samples i and i + 1, which have one node, differ by more than the noise around them.
bool is_jump(const record& r, std::size_t i);

/// `error`, widened if it stems from noise that lasts for a few samples. `noise_gain` is the
/// standard deviation that independent noise of 1 gives the area.
double with_slow_noise(const record& r, double error, double noise_gain);

} // namespace sard::detail::fit

#endif
