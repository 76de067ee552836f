// The end correction for a sum of exponentials, without finding their rates.
//
// If each sample is predicted by the r after it, the samples are a sum of r exponentials, and the
// sum of y_i w^i is a ratio P(w) / Q(w) whose denominator is the predictor. For y_i = exp(-t i) the
// correction is 1 / t - coth(t / 2) / 2, and so for any sum of them it is
//
//     the integral over all s of (y_0 / (1 - w) - P(w) / Q(w)) / (s^2 + pi^2), with w = -exp(-s).
//
// The roots of Q are badly conditioned where they cluster, as they do for any smooth function. This
// integral is not.
//
// The prediction runs towards the end, so that the first sample is never used to predict another.
// A kink or a step beside the end then cannot pass for a steep exponential.

#include "../record/least_squares.hpp"
#include "../record/roughness.hpp"
#include "end_models.hpp"

#include <boost/math/constants/constants.hpp>

#include <array>
#include <complex>
#include <numeric>

namespace sard::detail::fit {

namespace {

/// A higher power of the largest w would overflow.
constexpr std::size_t most_modes = 14;

/// The trapezoid rule in s. It reaches rounding level for waves of four samples a period, and for
/// rates up to 15 a step.
struct contour
{
    static constexpr std::size_t size = 256;
    static constexpr double step = 0.3;
    static constexpr double start = -45;
    std::array<double, size> w{};
    std::array<double, size> weight{};

    contour()
    {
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
    /// `predictor[j]` multiplies sample j + 1 in the prediction of sample 0.
    exponential_sum(const std::vector<double>& predictor, const double* y)
        : order_(predictor.size())
    {
        q_[order_] = 1;
        for (std::size_t k = 0; k < order_; ++k)
            q_[k] = -predictor[order_ - 1 - k];
        // The integrand over its common denominator is w / (1 - w) times the ratio for the drops
        // y_i - y_(i+1). They obey the same predictor, and leave nothing to cancel.
        for (std::size_t k = 0; k < order_; ++k)
            for (std::size_t j = 0; j <= k; ++j)
                p_[k] += q_[j] * (y[k - j] - y[k - j + 1]);
    }

    /// The error is that of the contour alone.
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
        // There are two such frequencies, and near two samples a period the fall is less steady.
        const double aliased = 4 * nearer * fall * square(square(fall));
        const double cut_off = std::abs(integrand<1>(path.w.data())[0] / contour::start);
        return {std::accumulate(sums.begin(), sums.end(), 0.0), aliased + cut_off};
    }

    /// These weights on consecutive samples remove the function.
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

/// The least-squares predictors of every order, from one QR factorisation of the Hankel matrix.
/// Each row predicts one sample, and there are more rows than any predictor has unknowns.
class predictors
{
public:
    predictors(const double* y, std::size_t size)
        : top_(std::min(most_modes, (size - 2) / 2)), rows_(size - top_),
          factored_(rows_, top_ + 1 + rows_)
    {
        for (std::size_t j = 0; j < top_; ++j)
            std::copy_n(y + j + 1, rows_, factored_.column(j));
        std::copy_n(y, rows_, factored_.column(top_));
        // These columns become the transpose of Q.
        for (std::size_t i = 0; i < rows_; ++i)
            factored_(i, top_ + 1 + i) = 1;
        triangularise(factored_, top_);
    }

    std::size_t top() const { return top_; }

    /// Samples with no rounding at all leave nothing to fit a higher order to.
    bool has_order(std::size_t r) const { return factored_(r - 1, r - 1) != 0; }
    std::vector<double> of_order(std::size_t r) const { return coefficients(factored_, r, top_); }

    /// For each order, the largest miss of a row by the predictor that is fitted to all the others.
    std::array<double, most_modes + 1> left_out_misses() const
    {
        std::array<double, most_modes + 1> largest{};
        for (std::size_t i = 0; i < rows_; ++i)
        {
            // That miss is the row's residual over one less its leverage.
            double residual = 0;
            double freedom = 0;
            for (std::size_t r = rows_; r-- > 1;)
            {
                const double q = factored_(r, top_ + 1 + i);
                residual += q * factored_(r, top_);
                freedom += q * q;
                if (r <= top_)
                    largest[r] =
                        std::max(largest[r], freedom > 0 ? std::abs(residual) / freedom : HUGE_VAL);
            }
        }
        return largest;
    }

private:
    std::size_t top_;
    std::size_t rows_;
    matrix factored_;
};

} // namespace

std::optional<end_fit> by_exponentials(const record_end& end, double to_beat)
{
    const predictors all(end.y, end.window);
    const auto misses = all.left_out_misses();
    // The first row often decides alone, and among many orders one may hit it by chance. So two
    // neighbouring orders must both predict well.
    std::size_t lower = 0;
    double miss = infinity;
    const double rounding = end.epsilon * largest_size(end.y, end.window);
    for (std::size_t r = 1; r < all.top() && all.has_order(r); ++r)
        if (const double both = std::max({misses[r], misses[r + 1], rounding}); both < miss)
        {
            miss = both;
            lower = r;
        }
    if (!(area_per_miss * miss < to_beat))
        return std::nullopt;

    const bool takes_higher =
        all.has_order(lower + 1) && misses[lower] > std::max(misses[lower + 1], rounding);
    const exponential_sum sum(all.of_order(takes_higher ? lower + 1 : lower), end.y);
    const auto [correction, error_of_contour] = sum.correction();
    const std::vector<double> filter = sum.filter();
    std::vector<double> left(end.owned, infinity);
    lower_by_filter(filter, end.y, end.size, end.owned, left.data());
    return end_fit{
        {correction, area_per_miss * miss + error_of_contour}, centre_of(filter), std::move(left)};
}

} // namespace sard::detail::fit
