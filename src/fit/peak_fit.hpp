// A narrow peak on equal steps, fitted on a polynomial background.
//
// Differences cannot tell such a peak from a kink, whose error is far larger. A fit can. Nearly
// every smooth peak is either a Gaussian, or shaped by the pole of the function that lies nearest
// to the axis: a simple pole for a Lorentzian, sech or tanh, and a double one for sech^2.

#ifndef SARD_SRC_FIT_PEAK_FIT_HPP
#define SARD_SRC_FIT_PEAK_FIT_HPP

#include "record.hpp"

#include <array>

namespace sard::detail::fit {

/// Positions are in steps.
struct peak
{
    /// The order of the pole at centre + i width, or 0 for a Gaussian.
    std::size_t order = 0;
    double centre = 0;
    double width = 1;
    /// The Gaussian's height, or the real and imaginary weight of each power of the pole.
    std::array<double, 4> amplitudes{};

    double operator()(double x) const;
    double antiderivative(double x) const;
};

struct fitted_peak
{
    peak shape;
    /// Near 0 where the samples confirm the shape. From 1 on it is not to be believed.
    double doubt = 1;
    /// The usual distance of a sample from the fit.
    double residual = infinity;
};

/// The samples that a fit looks at.
inline constexpr std::size_t peak_window = 25;

/// The best peak near `centre` in `peak_window` samples. A residual of `noise` ends the search.
fitted_peak fit_peak(const double* y, double centre, double noise);

} // namespace sard::detail::fit

#endif
