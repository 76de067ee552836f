// Finds as many modes as stand above the noise.

#ifndef SARD_SRC_RATES_MODE_SEARCH_HPP
#define SARD_SRC_RATES_MODE_SEARCH_HPP

#include "mode_fit.hpp"

namespace sard::detail::fit {

/// Any rates, and a baseline if one is significant.
mode_fit find_modes(const points& p);

/// The same on as many points as the record needs. It must have a length, and finite samples.
mode_fit search_modes(const record& r);

} // namespace sard::detail::fit

#endif
