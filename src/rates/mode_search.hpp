// Finds as many modes as stand above the noise.

#ifndef SARD_SRC_RATES_MODE_SEARCH_HPP
#define SARD_SRC_RATES_MODE_SEARCH_HPP

#include "mode_fit.hpp"

namespace sard::detail::fit {

enum class purpose
{
    /// Any rates, and a baseline if one is significant.
    description,
    /// No baseline, and no fast growth, which could only be fitting the last few samples.
    extrapolation
};

struct found_modes
{
    /// What was fitted.
    points data;
    mode_fit fit;
};

/// The record must have a length, and finite samples.
found_modes search_modes(const record& r, purpose aim);

} // namespace sard::detail::fit

#endif
