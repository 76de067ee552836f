// One interval and the nodes around it, in x or log x and in y or log y.
//
// A straight line in log y is an exponential, and one in both logarithms is a power. In log x the
// values are x y, since y dx = x y d(log x).

#ifndef SARD_SRC_ESTIMATE_CHART_HPP
#define SARD_SRC_ESTIMATE_CHART_HPP

#include "../record/record.hpp"

#include <sard/detail/series/interval_series.hpp>

#include <optional>

namespace sard::detail::fit {

struct chart : interval_nodes<double>
{
    /// As it was given.
    row sample;

    /// The area of the interval is this times the mean of the value, or of its exponential.
    double scale = 0;
    bool is_logarithmic = false;
    /// The slope that the values would have if y were constant, where they are logarithms. It is
    /// the width in log x, or 0 in x.
    double tilt = 0;
    /// The x of node `own` in log x, or 1 in x.
    double origin = 1;
    /// The area that the trapezoid rule gives the interval.
    double trapezoid = 0;
};

struct interval_charts
{
    chart plain;
    std::optional<chart> log_y;
    std::optional<chart> log_x;
    std::optional<chart> log_both;
};

/// For interval i, whose first node has the x `origin`. That is negative if the nodes run towards
/// 0.
interval_charts charts_around(const record& r, std::size_t i, std::optional<double> origin);

/// A curve through the interval's two samples, which is a polynomial in its chart.
class chart_curve
{
public:
    /// Beyond the interval, one that `goes_straight` is a line in its chart.
    chart_curve(const chart& c, const newton_bend<double>& bend, bool goes_straight);

    /// y at the share s of the interval's width.
    double operator()(double s) const;

    /// What it adds to the trapezoid's area. The error is that of integrating it.
    bounded_area correction(const chart& c) const;

    /// Null unless the chart is in x and y.
    const newton_bend<double>* plain_bend() const
    {
        return is_logarithmic_ || tilt_ != 0 ? nullptr : &bend_;
    }

private:
    newton_bend<double> bend_;
    std::array<double, 2> samples_;
    double origin_;
    double tilt_;
    double rise_;
    bool is_logarithmic_;
    bool goes_straight_;
};

} // namespace sard::detail::fit

#endif
