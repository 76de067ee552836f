// One interval and the nodes around it, in x or log x and in y or log y.
//
// A straight line in log y is an exponential, and one in both logarithms is a power. In log x the
// values are x y, since y dx = x y d(log x).

#ifndef SARD_SRC_ESTIMATE_CHART_HPP
#define SARD_SRC_ESTIMATE_CHART_HPP

#include "../record/record.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <array>
#include <optional>

namespace sard::detail::fit {

struct chart
{
    /// A series on more nodes amplifies rounding by more than it gains.
    static constexpr std::size_t most_nodes = 16;
    /// The interval runs from node `own` to the next. All the others may lie on one side.
    static constexpr std::size_t own = most_nodes - 2;
    /// Nodes closer than this many widths to the last one would amplify noise, and tell little that
    /// is new. It is no simple fraction, so that the rounding of a regular grid decides nothing.
    static constexpr double least_gap = 0.061;
    using row = std::array<double, 2 * own + 2>;

    /// The nodes that are there.
    std::size_t first = own;
    std::size_t last = own + 1;
    /// With the interval as [0, 1].
    row position{};
    row value{};
    /// As it was given.
    row sample{};

    /// The area of the interval is this times the mean of the value, or of its exponential.
    double scale = 0;
    bool is_logarithmic = false;
    /// The slope that the values would have if y were constant, where they are logarithms.
    double tilt = 0;
    /// The area that the trapezoid rule gives the interval.
    double trapezoid = 0;

    double rise() const { return value[own + 1] - value[own]; }
    std::size_t size() const { return last - first + 1; }
};

struct interval_charts
{
    chart plain;
    std::optional<chart> log_y;
    std::optional<chart> log_x;
    std::optional<chart> log_both;
};

/// For interval i, whose first node is `origin` from x = 0.
interval_charts charts_around(const record& r, std::size_t i, std::optional<double> origin);

/// What a curve adds to the trapezoid's area, if it lies s (s - 1) bend(s) above the chord of the
/// interval's two values. The error is that of integrating it.
template <class Bend>
bounded_area correction_for(const chart& c, const Bend& bend)
{
    const double left = c.value[chart::own];
    const double rise = c.rise();
    const auto above_chord = [&](double s) {
        const double above = s * (s - 1) * bend(s);
        return c.is_logarithmic ? std::exp(left + s * rise + above) - std::exp(left + s * rise)
                                : above;
    };
    // This rule is exact on the polynomial through all the nodes of a chart.
    using rule = boost::math::quadrature::gauss_kronrod<double, 15>;
    double error = 0;
    const double mean = rule::integrate(above_chord, 0.0, 1.0, 0, 0.0, &error);
    if (!c.is_logarithmic)
        return {c.scale * (left + rise / 2 + mean) - c.trapezoid, 0};
    // The chord is an exponential that falls from 1, whose mean is known however steep it is.
    const double chord = rise == 0 ? 1 : -std::expm1(-std::abs(rise)) / std::abs(rise);
    return {c.scale * (chord + mean) - c.trapezoid, std::abs(c.scale) * error};
}

/// The safe rule.
bounded_area by_monotone_cubics(const interval_charts& charts);

/// Newton's series. It stops at an error of `enough`, and gives nothing unless the error is below
/// `to_beat`.
std::optional<bounded_area> by_series(const chart& c, double enough, double to_beat);

} // namespace sard::detail::fit

#endif
