// Polynomial pieces that follow a spline to its rounding, for one that has exponentials or a high
// degree. The integrals against an exponential then need to know only polynomials.

#ifndef SARD_DETAIL_WEIGHTS_RESAMPLING_HPP
#define SARD_DETAIL_WEIGHTS_RESAMPLING_HPP

#include <sard/detail/weights/irregular_weights.hpp>

#include <boost/math/constants/constants.hpp>

#include <mutex>
#include <optional>

namespace sard::detail {

template <class Real>
class resampling
{
    using Work = local_work<Real>;
    static constexpr std::size_t inner = interpolant_degree - 1;

public:
    /// `outline` has the steps and the samples of the spline.
    resampling(const spline<Real>& u, const piecewise<Work>& outline) : u_(u)
    {
        const std::vector<Work>& steps = outline.steps;
        const std::vector<Work>& y = outline.y;
        using std::cos;
        for (std::size_t j = 0; j < inner; ++j)
            nodes_[j] = (1 - cos(Work(boost::math::constants::pi<Work>() * int(j + 1) /
                                      int(interpolant_degree)))) /
                        2;
        found_.scale = outline.scale;
        found_.y.push_back(y[0]);
        found_.starts.push_back(0);
        for (interval_ = 0; interval_ < steps.size(); ++interval_)
        {
            step_ = steps[interval_];
            // The spline's own rounding is that of the samples nearby.
            constexpr std::size_t nearby = 3;
            size_ = 0;
            for (std::size_t i = difference_or_zero(interval_, nearby);
                 i <= std::min(interval_ + 1 + nearby, steps.size()); ++i)
                size_ = std::max(size_, absolute(y[i]));
            cover(0, 0, 1, y[interval_ + 1], boost::math::tools::max_value<Work>());
            found_.starts.push_back(found_.steps.size());
        }
        sign_.add(found_.y[0]);
        found_.sign = sign_.value();
        if (found_.steps.size() == steps.size())
            found_.starts = {};
    }

    piecewise<Work> result() && { return std::move(found_); }

private:
    Work scaled(const Real& y) const { return convert<Work>(y) / found_.scale; }

    /// Covers the `share` of the interval that has `before` and `after` of it on its sides.
    // NOLINTNEXTLINE(misc-no-recursion): each call halves a share of an interval.
    void cover(const Work& before, const Work& after, const Work& share, const Work& right,
               const Work& parent_miss)
    {
        using std::sqrt;
        const auto value = [&](const Work& s) {
            Work y = scaled(u_.at(interval_, convert<Real, Work>(step_ * (before + share * s)),
                                  convert<Real, Work>(step_ * (after + share * (1 - s))))[0]);
            size_ = std::max(size_, absolute(y));
            sign_.add(y);
            return y;
        };
        bent_chord<Work> curve{found_.y.back(), right};
        if (step_ > 0)
        {
            fit(curve, value);
            // The middle alone would not see an error that is odd.
            const Work middle = value(Work(0.5));
            const Work miss = absolute(Work(middle - curve.value(Work(0.5)))) +
                              absolute(Work(value(Work(0.875)) - curve.value(Work(0.875))));
            const auto rounding = convert<Work>(epsilon<Real>());
            // Halving gains a factor of 4096 on all but noise.
            const bool is_noise = miss < sqrt(rounding) * size_ && miss > parent_miss / 16;
            if (miss > 16 * rounding * size_ && !is_noise &&
                share * step_ * rounding > convert<Work>(boost::math::tools::min_value<Real>()))
            {
                require_few_pieces();
                cover(before, Work(after + share / 2), Work(share / 2), middle, miss);
                return cover(Work(before + share / 2), after, Work(share / 2), right, miss);
            }
        }
        sign_.add(right);
        found_.steps.push_back(step_ * share);
        found_.y.push_back(right);
        found_.bends.push_back(curve.bend);
    }

    /// Through the values at Chebyshev's points, by Newton's form.
    template <class Function>
    void fit(bent_chord<Work>& curve, const Function& value) const
    {
        std::array<Work, inner> bends;
        for (std::size_t j = 0; j < inner; ++j)
            bends[j] = (curve.value(nodes_[j]) - value(nodes_[j])) / (nodes_[j] * (1 - nodes_[j]));
        for (std::size_t k = 1; k < inner; ++k)
            for (std::size_t j = inner - 1; j >= k; --j)
                bends[j] = (bends[j] - bends[j - 1]) / (nodes_[j] - nodes_[j - k]);
        for (std::size_t j = inner; j-- > 0;)
            curve.nest(bends[j], Work(1), nodes_[j]);
    }

    void require_few_pieces() const
    {
        constexpr std::size_t most = 1U << 16U;
        if (found_.steps.size() - found_.starts.back() > most)
            reject(
                "The interpolant turns too often after node {} to be followed by {} pieces. Use a "
                "finer grid or slower modes.",
                interval_, most);
    }

    const spline<Real>& u_;
    std::array<Work, inner> nodes_;
    piecewise<Work> found_;
    common_sign sign_;
    std::size_t interval_ = 0;
    Work step_ = 0;
    Work size_ = 0;
};

/// The result of `resampling`, found when it is first asked for.
template <class Real>
class lazy_pieces
{
public:
    /// `outline()` gives the steps and the samples of the spline.
    template <class Outline>
    const piecewise<local_work<Real>>& get(const spline<Real>& u, const Outline& outline) const
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        if (!found_)
            found_ = resampling<Real>(u, outline()).result();
        return *found_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<piecewise<local_work<Real>>> found_;
};

} // namespace sard::detail

#endif
