// The end correction for a sum of exponentials, without finding their rates.
//
// If each sample is predicted by the r before it, the samples are a sum of r exponentials, and the
// sum of y_i w^i is a ratio P(w) / Q(w) whose denominator is the predictor. For y_i = exp(-t i) the
// correction is 1 / t - coth(t / 2) / 2, and so for any sum of them it is
//
//     the integral over all s of (y_0 / (1 - w) - P(w) / Q(w)) / (s^2 + pi^2), with w = -exp(-s).
//
// The roots of Q are badly conditioned where they cluster, as they do for any smooth function. This
// integral is not. One QR factorisation of the Hankel matrix gives the predictors of every order.

#include "../record/least_squares.hpp"
#include "../record/roughness.hpp"
#include "end_models.hpp"

#include <boost/math/constants/constants.hpp>

#include <array>
#include <complex>
#include <numeric>
#include <utility>

namespace sard::detail::fit {

namespace {

/// A higher power of the largest w would overflow.
constexpr std::size_t most_modes = 14;

/// The trapezoid rule in s. It reaches rounding level for waves of four samples a period.
struct contour
{
    static constexpr std::size_t size = 256;
    std::array<double, size> w{};
    std::array<double, size> weight{};

    contour()
    {
        constexpr double step = 0.3;
        constexpr double start = -45;
        for (std::size_t j = 0; j < size; ++j)
        {
            const double s = start + step * double(j);
            w[j] = -std::exp(-s);
            weight[j] = step / (s * s + boost::math::double_constants::pi_sqr);
        }
    }
};

/// The first samples, as the sum of exponentials that a predictor makes of them.
class exponential_sum
{
public:
    /// `predictor[j]` multiplies sample j in the prediction of the one after them all.
    exponential_sum(const std::vector<double>& predictor, const double* y)
        : order_(predictor.size())
    {
        q_[0] = 1;
        for (std::size_t k = 1; k <= order_; ++k)
            q_[k] = -predictor[order_ - k];
        // The integrand over its common denominator is w / (1 - w) times the ratio for the drops
        // y_i - y_(i+1). They obey the same predictor, and leave nothing to cancel.
        for (std::size_t k = 0; k < order_; ++k)
            for (std::size_t j = 0; j <= k; ++j)
                p_[k] += q_[j] * (y[k - j] - y[k - j + 1]);
    }

    bounded_area correction() const
    {
        static const contour path;
        constexpr std::size_t together = 8;
        std::array<double, together> sums{};
        for (std::size_t first = 0; first < contour::size; first += together)
        {
            const auto values = integrand<together>(&path.w[first]);
            for (std::size_t j = 0; j < together; ++j)
                sums[j] += values[j] * path.weight[first + j];
        }
        // The rule's error is the integrand's Fourier transform at the rule's own frequency. The
        // eight sums give it at 2 / 8 and 3 / 8 of that, and it falls exponentially.
        const auto transform = [&](std::size_t eighths) {
            const auto turn =
                std::polar(1.0, boost::math::double_constants::pi * double(eighths) / 4);
            std::complex<double> sum = 0;
            for (const double each : sums)
                sum = sum * turn + each;
            return std::abs(sum);
        };
        const double nearer = transform(3);
        const double fall =
            nearer / std::max({transform(2), nearer, std::numeric_limits<double>::min()});
        return {std::accumulate(sums.begin(), sums.end(), 0.0),
                2 * nearer * fall * square(square(fall))};
    }

    /// The height of the exponentials that fall below `share` of it in one step. Slower ones count
    /// in proportion to `share`.
    double height_beyond(double share) const
    {
        const double w = -1 / share;
        return std::abs(integrand<1>(&w)[0]);
    }

    std::vector<double> filter() const
    {
        return {q_.rend() - std::ptrdiff_t(order_ + 1), q_.rend()};
    }

private:
    template <std::size_t Count>
    std::array<double, Count> integrand(const double* w) const
    {
        std::array<double, Count> p{};
        std::array<double, Count> q{};
        q.fill(q_[order_]);
        for (std::size_t k = order_; k-- > 0;)
            for (std::size_t j = 0; j < Count; ++j)
            {
                p[j] = p[j] * w[j] + p_[k];
                q[j] = q[j] * w[j] + q_[k];
            }
        for (std::size_t j = 0; j < Count; ++j)
            p[j] = p[j] * w[j] / (q[j] * (1 - w[j]));
        return p;
    }

    std::size_t order_;
    std::array<double, most_modes + 1> p_{};
    std::array<double, most_modes + 1> q_{};
};

/// A kink or a step in the first interval moves only the first sample, and is fitted as an
/// exponential that vanishes in one step. Any part of that sample may then belong to the integral.
double unconfirmed_area(const exponential_sum& sum, double least_share, double share)
{
    constexpr double ratio = 8;
    constexpr double part = 1.0 / 6;
    double above = sum.height_beyond(ratio * share);
    while (share >= least_share)
    {
        const double height = sum.height_beyond(share);
        if (2 * height > std::exchange(above, height))
            return part * height;
        share /= ratio;
    }
    return 0;
}

/// Compares three neighbouring orders, from the lowest that predicts about as well as any.
end_model fit_window(const double* y, std::size_t size, const end_aim& aim)
{
    const std::size_t top = std::min(most_modes, (size - 2) / 2);
    const std::size_t rows = size - top;
    matrix hankel(rows, top + 1);
    for (std::size_t j = 0; j <= top; ++j)
        std::copy_n(y + j, rows, hankel.column(j));
    triangularise(hankel, top + 1);

    double height = 0;
    for (std::size_t i = 0; i < size; ++i)
        height = std::max(height, std::abs(y[i]));
    const auto residual = [&](std::size_t order) {
        return std::max(std::abs(hankel(order, order)) / std::sqrt(double(rows - order)),
                        aim.epsilon * height);
    };
    double least = infinity;
    for (std::size_t order = 1; order <= top; ++order)
        least = std::min(least, residual(order));
    constexpr double about_as_well = 4;
    std::size_t enough = 1;
    while (residual(enough) > about_as_well * least)
        ++enough;
    const double noise = residual(enough);
    if (!(noise < aim.to_beat))
        return {};

    const auto of_order = [&](std::size_t order) {
        return exponential_sum(coefficients(hankel, order, order), y);
    };
    const bool is_exact = noise <= about_as_well * aim.epsilon * height;
    const std::size_t chosen = is_exact ? enough : std::min(enough + 1, top);
    const exponential_sum sum = of_order(chosen);
    const auto [correction, error_of_contour] = sum.correction();
    end_model model{correction, 0, 0, sum.filter()};
    double spread = 0;
    for (std::size_t first = std::min(enough, top - 2), order = first; order < first + 3; ++order)
        if (order != chosen)
        {
            const double distance = std::abs(of_order(order).correction().area - model.correction);
            // Samples with no rounding at all leave nothing to fit a higher order to.
            if (std::isfinite(distance) || !is_exact)
                spread = distance <= spread ? spread : distance;
        }
    // A singular end has exponentials of every rate. Each order finds one more of them, which moves
    // the correction far more than the residual, and those below the noise are never found.
    if (enough > 1)
    {
        constexpr double usual_gain = 4;
        constexpr double further_orders = 8;
        const double moved = std::abs(of_order(enough - 1).correction().area - model.correction);
        if (moved > usual_gain * residual(enough - 1))
            spread += further_orders * moved;
    }
    const double visible_share = std::min(3 * noise / height, 0.1);
    model.uncertainty = spread + noise + error_of_contour +
                        sum.height_beyond(visible_share) / -std::log(visible_share) +
                        unconfirmed_area(sum, visible_share, std::max(visible_share, aim.steepest));
    model.reach = centre_of(model.filter);
    return model;
}

} // namespace

end_model by_exponentials(const double* y, std::size_t size, end_aim aim)
{
    // The second window holds more exponentials, and the third stays clear of what lies further in.
    constexpr std::array<std::size_t, 3> windows{22, 34, 14};
    end_model best;
    std::size_t previous = 0;
    for (const std::size_t window : windows)
    {
        const std::size_t count = std::min(window, size);
        if (aim.to_beat <= aim.enough || count == std::exchange(previous, count))
            continue;
        end_model model = fit_window(y, count, aim);
        if (model.uncertainty < aim.to_beat)
        {
            aim.to_beat = model.uncertainty;
            best = std::move(model);
        }
    }
    return best;
}

} // namespace sard::detail::fit
