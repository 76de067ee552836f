// The safe rule and the models for the area beyond the last sample.

#ifndef SARD_SRC_RATES_TAIL_MODELS_HPP
#define SARD_SRC_RATES_TAIL_MODELS_HPP

#include "tail.hpp"

namespace sard::detail::fit {

/// The last samples of a record.
struct tail_window
{
    tail_window(const record& last, double length);

    record samples;
    /// The length of the whole record.
    double reach;

    /// A few points, from the last one back, as far as they have its sign. In a long window each is
    /// the mean of a group of samples. `back` is the distance before the last node.
    std::vector<double> back;
    std::vector<double> log_size;
    double sign = 1;
    /// The share by which a point may lie off the curve through being a mean.
    double bias = 0;
    /// Whether the sign changes within the last half of the window.
    bool swings = false;
};

/// The least-squares line through `count` points.
struct straight_line
{
    straight_line(const double* x, const double* y, std::size_t count);

    double at(double x) const { return mean_y + slope * (x - mean_x); }

    double mean_x;
    double mean_y;
    /// The summed squares of x about its mean, and of the residuals.
    double spread = 0;
    double misfit = 0;
    double slope = 0;
};

using tail_model = std::optional<model_tail>(const tail_window& w);

/// The safe rule: straight lines in log y. Nothing if none of them falls.
std::optional<model_tail> by_log_lines(const tail_window& w);

/// A power of the distance from the first node, times an exponential.
tail_model by_gamma;

/// A power of the distance from any origin.
tail_model by_power;

/// A sum of exponentials, real or ringing.
tail_model by_modes;

/// It is fitted to about this many points. More gain little, and samples that are no sum of
/// exponentials would take far longer.
inline constexpr std::size_t tail_points = 48;

/// A model of log y has three unknowns, and needs one point to spare and two to predict.
inline constexpr std::size_t least_log_points = 6;

/// A model's error is this many times what leaving out the last samples does to it. With less,
/// fits that died too fast displaced the safe rule on drug profiles.
inline constexpr double error_per_shift = 2;

/// A slower decay can hide behind this many times the error that a model's misses give it. With
/// half as much, noisy power laws were not covered.
inline constexpr double most_unseen = 8;

/// A model of log y, fitted to `count` points and again without the last sixth and third of them.
/// `Fit(w, first, count)` has `log_size(back)` and `time_constant(distance)`, which is its area
/// beyond that distance over its value there.
template <class Fit>
struct back_test
{
    back_test(const tail_window& w, std::size_t count)
        : whole(w, 0, count), parts{Fit(w, count / 6, count), Fit(w, count / 3, count)}
    {
        const auto area_of = [](const Fit& f, double distance = 0) {
            return std::exp(f.log_size(-distance)) * f.time_constant(distance);
        };
        const double area = area_of(whole);
        double shift = 0;
        for (std::size_t k = 0; k < parts.size(); ++k)
        {
            for (std::size_t i = 0; i < count * (k + 1) / 6; ++i)
                miss = std::max(miss, std::abs(parts[k].log_size(w.back[i]) - w.log_size[i]));
            shift = std::max(shift, std::abs(area_of(parts[k]) - area));
        }
        // The tail may reach much further than the points that were left out.
        const double lever = std::max(1.0, whole.time_constant(0) / w.back[count / 3]);
        if (std::isfinite(area))
            tail = model_tail{
                {w.sign * area, error_per_shift * lever * std::max(shift, (miss + w.bias) * area)},
                [=, f = whole, sign = w.sign](double distance) {
                    return sign * area_of(f, distance);
                }};
    }

    Fit whole;
    std::array<Fit, 2> parts;
    /// The largest, in log y.
    double miss = 0;
    std::optional<model_tail> tail;
};

} // namespace sard::detail::fit

#endif
