// What to add to the trapezoid sum of a record, read off its samples.

#ifndef SARD_SRC_FIT_CORRECTIONS_HPP
#define SARD_SRC_FIT_CORRECTIONS_HPP

#include "record.hpp"

namespace sard::detail::fit {

/// With fewer samples, no model of an end can be both fitted and checked.
inline constexpr std::size_t least_even_size = 8;

struct even_correction : bounded_area
{
    /// The roughness of a usual sample.
    double noise;
    /// The root of the mean square over all samples. A few rough spots put it far above the noise.
    double roughness;
};

/// For a step of 1. An error of `enough` is as good as none, and no effort is spent on one that
/// stays above `of_use`.
even_correction correct_even(const record& r, double enough, double of_use);

/// The same, once the narrow peaks have been fitted and taken out. If there are none, the error is
/// infinite.
bounded_area correct_with_peaks(const record& r, double enough, double noise);

/// For any steps above 0. `origin` is the first node's distance from x = 0 if the others are
/// further from it, and otherwise negative.
bounded_area correct_uneven(const record& r, double origin, double enough);

/// The same for nodes in a constant ratio. For any others the error is infinite.
bounded_area correct_geometric(const record& r, double origin, double enough);

/// The error that rounding to a few digits hides in runs of equal samples, for a step of 1.
double hidden_by_rounding(const record& r);

} // namespace sard::detail::fit

#endif
