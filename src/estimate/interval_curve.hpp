// The curve on one interval: a safe rule's, and then that of any model which has proved better.
// `estimate`, its parts and `interpolant` all read it.

#ifndef SARD_SRC_ESTIMATE_INTERVAL_CURVE_HPP
#define SARD_SRC_ESTIMATE_INTERVAL_CURVE_HPP

#include "chart.hpp"

#include <sard/detail/pieces/estimated_curve.hpp>

#include <boost/container/static_vector.hpp>

namespace sard::detail::fit {

/// A mean of curves. With none it is the chord.
struct blended_curve : bounded_area
{
    /// Three cubics and four series.
    boost::container::static_vector<std::pair<double, chart_curve>, 7> shares;
};

/// The safe rule.
blended_curve by_monotone_cubics(const interval_charts& charts);

/// Whether an interval's neighbours are so short that their samples can be level whatever it holds.
inline bool is_gap(double before, double step, double after)
{
    return std::max(before, after) < chart::least_gap * step;
}

class interval_curve
{
public:
    /// The arguments are those of `charts_around`. An error of `enough` ends the work.
    interval_curve(const record& r, std::size_t i, std::optional<double> origin, double enough);

    /// What it adds to the trapezoid's area.
    const bounded_area& correction() const { return curve_; }

    /// At the share s of the width. That may lie outside the interval if there was no `origin`.
    double operator()(double s) const;

    /// Polynomials that follow it to far within its error.
    void write_pieces(std::vector<curve_piece>& out) const;

private:
    blended_curve curve_;
    std::array<double, 2> ends_{};
    double step_ = 0;
};

} // namespace sard::detail::fit

#endif
