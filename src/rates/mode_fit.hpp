// The least-squares fit of a sum of exponentials to points, from a guess at their rates.

#ifndef SARD_SRC_RATES_MODE_FIT_HPP
#define SARD_SRC_RATES_MODE_FIT_HPP

#include "../record/least_squares.hpp"
#include "points.hpp"

namespace sard::detail::fit {

/// exp(-rate x), times the cosine and the sine of frequency * x if the frequency is not 0.
struct decay_mode
{
    double rate;
    double frequency;

    std::size_t columns() const { return frequency == 0 ? 1 : 2; }
};

struct mode_fit
{
    std::vector<decay_mode> modes;
    bool has_baseline = false;
    /// One for each column of the modes, and then the baseline.
    std::vector<double> amplitudes;
    /// The sum of the squared residuals. It is infinite if the modes cannot be told apart.
    double misfit = infinity;

    std::size_t rate_count() const
    {
        std::size_t count = 0;
        for (const decay_mode& mode : modes)
            count += mode.columns();
        return count;
    }

    std::size_t amplitude_count() const { return rate_count() + (has_baseline ? 1 : 0); }
    std::size_t unknowns() const { return amplitude_count() + rate_count(); }
};

/// Writes the columns of a mode, whose largest value is 1 before weighting. Unless `slopes` is
/// null, it receives their derivatives by the rate.
void write_columns(const points& p, const decay_mode& mode, double* values, double* slopes);

/// The columns of the amplitudes, then their derivatives, then `spare` empty ones, and then y.
matrix linearise(const points& p, const mode_fit& fit, std::size_t spare = 0);

/// Moves the rates to the nearest optimum, and sets the amplitudes and the misfit. There must be
/// more points than unknowns.
mode_fit optimise(const points& p, mode_fit guess);

std::vector<double> residuals(const points& p, const mode_fit& fit);

/// A faster mode, or one that rings faster, leaves too little trace in the samples.
decay_mode within_reach(const points& p, const decay_mode& mode);

} // namespace sard::detail::fit

#endif
