// What to add to the trapezoid sum of a record, read off its samples.
//
// In all of these an error of `enough` is as good as none, and ends the work. An `origin` is the
// first node's distance from x = 0. There is one only if the other nodes are further from it.

#ifndef SARD_SRC_ESTIMATE_CORRECTIONS_HPP
#define SARD_SRC_ESTIMATE_CORRECTIONS_HPP

#include "../record/record.hpp"

#include <optional>

namespace sard::detail::fit {

/// With fewer samples, no model of an end can be both fitted and checked.
inline constexpr std::size_t least_run = 8;

/// The share of the integral of |y| that a few samples leave open, however well they agree: all of
/// it for two, and an eighth as much with each further one.
inline double open_share(std::size_t size)
{
    return size < least_run ? std::ldexp(1.0, -3 * (int(size) - 2)) : 0;
}

/// The origin of a node `distance` further on.
inline std::optional<double> moved(std::optional<double> origin, double distance)
{
    return origin ? std::optional(*origin + distance) : std::nullopt;
}

struct equal_correction : bounded_area
{
    /// The part of the error that stands for rough spots between the ends.
    double roughness;
    /// What they cost if they repeat, which no other rule can see either.
    double repeated;
};

/// For at least `least_run` samples, as if all steps were `step`.
equal_correction correct_equal(const record& r, double step, double enough);

/// For the intervals from node `first` to node `last`, each by itself. They may draw on the whole
/// record. `origin` is that of node `first`.
bounded_area correct_intervals(const record& r, std::size_t first, std::size_t last,
                               std::optional<double> origin, double enough);

/// For any steps above 0.
bounded_area correct_uneven(const record& r, std::optional<double> origin, double enough);

} // namespace sard::detail::fit

#endif
