// What to add to the trapezoid sum of a record, read off its samples.

#ifndef SARD_SRC_ESTIMATE_CORRECTIONS_HPP
#define SARD_SRC_ESTIMATE_CORRECTIONS_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

/// With fewer samples, no model of an end can be both fitted and checked.
inline constexpr std::size_t least_even_size = 8;

/// For a step of 1. An error of `enough` is as good as none, and no effort is spent on one that
/// stays above `of_use`.
bounded_area correct_even(const record& r, double enough, double of_use);

/// For any steps above 0. `origin` is the first node's distance from x = 0 if the others are
/// further from it, and otherwise negative.
bounded_area correct_uneven(const record& r, double origin, double enough);

/// The same for nodes in a constant ratio. For any others the error is infinite.
bounded_area correct_geometric(const record& r, double origin, double enough);

} // namespace sard::detail::fit

#endif
