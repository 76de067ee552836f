// Samples that were rounded to a few digits stand still while the function moves. Their errors then
// agree over a whole run and add up, which differences do not show.

#ifndef SARD_SRC_RECORD_ROUNDED_DIGITS_HPP
#define SARD_SRC_RECORD_ROUNDED_DIGITS_HPP

#include "record.hpp"

namespace sard::detail::fit {

/// The error that rounding to a few digits hides in runs of equal samples, for a step of 1.
double hidden_by_rounding(const record& r);

} // namespace sard::detail::fit

#endif
