// Where to look for one more mode.

#ifndef SARD_SRC_RATES_MODE_GUESS_HPP
#define SARD_SRC_RATES_MODE_GUESS_HPP

#include "mode_fit.hpp"

namespace sard::detail::fit {

struct mode_guess
{
    decay_mode mode;
    /// What it would take off the misfit, if the other rates moved in a linear way.
    double gain;
};

/// The best of real rates that are a factor of 2 apart.
mode_guess guess_real_mode(const points& p, const mode_fit& fit);

/// The best of a few rates at the strongest frequency of the residuals.
mode_guess guess_ringing_mode(const points& p, const mode_fit& fit,
                              const std::vector<double>& residuals);

} // namespace sard::detail::fit

#endif
