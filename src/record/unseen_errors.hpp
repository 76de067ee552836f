// Errors that neighbouring samples share, so that predicting one from the others does not show
// them.

#ifndef SARD_SRC_RECORD_UNSEEN_ERRORS_HPP
#define SARD_SRC_RECORD_UNSEEN_ERRORS_HPP

#include "record.hpp"

namespace sard::detail::fit {

/// The step to which the next few samples were rounded, or 0 if they show none. `epsilon` is the
/// rounding of their type.
double quantum_from(const node_walker& nodes, double epsilon);

/// The area that equal samples may hide, if they were rounded or lay below a detection limit.
double hidden_by_plateaus(const record& r);

/// `error`, widened if it stems from noise that lasts for a few samples. `noise_gain` is the
/// standard deviation that independent noise of 1 gives the area.
double with_slow_noise(const record& r, double error, double noise_gain);

} // namespace sard::detail::fit

#endif
