// The curve that `estimate` draws through one interval. It is compiled for `double`, which is ample
// wherever the samples do not resolve the function.

#ifndef SARD_DETAIL_PIECES_ESTIMATED_CURVE_HPP
#define SARD_DETAIL_PIECES_ESTIMATED_CURVE_HPP

#include <sard/detail/pieces/bent_chord.hpp>

#include <optional>

namespace sard::detail {

/// The intervals on each side of one that may shape its curve.
inline constexpr std::size_t curve_reach = 32;

/// Scaled so that the interval `own` has a width of 1, and samples of at most about that size.
struct nearby_samples
{
    std::array<double, 2 * curve_reach + 1> steps;
    std::array<double, 2 * curve_reach + 2> y;
    std::size_t intervals;
    std::size_t own;
    /// The x of its first node in the direction of the nodes, if powers of x are to be tried.
    std::optional<double> origin;
    /// An error that is as good as none.
    double enough;
};

struct curve_piece
{
    /// Of the interval's width.
    double share;
    bent_chord<double> curve;
};

/// Writes the pieces to `out`, and returns the error of their mean.
double estimated_curve(const nearby_samples& given, std::vector<curve_piece>& out);

} // namespace sard::detail

#endif
