// The paper's closed form, which is faster than the projection wherever a few guard digits carry
// it.

#ifndef SARD_DETAIL_OPTIMAL_EXPLICIT_WEIGHTS_HPP
#define SARD_DETAIL_OPTIMAL_EXPLICIT_WEIGHTS_HPP

#include <sard/detail/optimal/uniform_solver.hpp>

namespace sard::detail {

/// It needs what an 80-bit `long double` has to spare over a `double`.
inline constexpr int max_explicit_bits = 53;

enum class guard_digits
{
    in_hardware,
    in_pairs_of_doubles
};

/// Any other `long double` is either too short or done in software.
inline constexpr guard_digits best_guard_digits =
    bits<long double>() == 64 ? guard_digits::in_hardware : guard_digits::in_pairs_of_doubles;

/// Beyond these the smallest root drowns in the rounding of the polynomial, or the small system
/// costs more than the guard bits.
inline constexpr std::size_t max_explicit_order = 6;
inline constexpr long double max_explicit_rate = 1000;

/// Theorem 4.6 for m >= 2 and a rate * step of t >= 0. Leaves the norm unset.
uniform_solution<long double> explicit_weights(std::size_t m, long double t, std::size_t intervals,
                                               long double tolerance,
                                               guard_digits guard = best_guard_digits);

} // namespace sard::detail

#endif
