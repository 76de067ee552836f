// Polynomial pieces that follow a spline to its rounding, for one that has exponentials or a high
// degree. The integrals against an exponential then need to know only polynomials.

#ifndef SARD_DETAIL_WEIGHTS_RESAMPLING_HPP
#define SARD_DETAIL_WEIGHTS_RESAMPLING_HPP

#include <sard/detail/pieces/piece_fitter.hpp>
#include <sard/detail/weights/irregular_weights.hpp>

#include <mutex>
#include <optional>

namespace sard::detail {

template <class Real>
class resampling
{
    using Work = local_work<Real>;

public:
    /// `outline` has the steps and the samples of the spline. A spline of low degree has no feature
    /// that is shorter than `smooth_length`.
    resampling(const spline<Real>& u, const piecewise<Work>& outline, const Work& smooth_length)
        : u_(u), smooth_length_(smooth_length)
    {
        const std::vector<Work>& steps = outline.steps;
        const std::vector<Work>& y = outline.y;
        found_.scale = outline.scale;
        found_.begin(y[0], steps.size());
        for (interval_ = 0; interval_ < steps.size(); ++interval_)
        {
            step_ = steps[interval_];
            // The spline's own rounding is that of the samples nearby.
            constexpr std::size_t nearby = 3;
            size_ = 0;
            for (std::size_t i = difference_or_zero(interval_, nearby);
                 i <= (std::min)(interval_ + 1 + nearby, steps.size()); ++i)
                size_ = (std::max)(size_, absolute(y[i]));
            cover(y[interval_], y[interval_ + 1]);
            found_.end_interval(interval_);
        }
        sign_.add(found_.y[0]);
        found_.sign = sign_.value();
    }

    piecewise<Work> result() && { return std::move(found_); }

private:
    void cover(const Work& left, const Work& right)
    {
        const auto value = [this](const Work& before, const Work& after) {
            const auto length = [this](const Work& share) {
                return convert<Real, Work>(step_ * share);
            };
            Work y =
                convert<Work>(u_.at(interval_, length(before), length(after))[0]) / found_.scale;
            size_ = (std::max)(size_, absolute(y));
            sign_.add(y);
            return y;
        };
        const auto take = [this](const Work& share, const bent_chord<Work>& curve) {
            require_few_pieces();
            sign_.add(curve.right);
            found_.add(Work(step_ * share), curve);
        };
        if (step_ > 0)
            fitter_.cover(
                left, right, value, [this](const auto& t) { return is_close(t); }, take);
        else
            take(1, {left, right});
    }

    bool is_close(const piece_trial<Work>& trial) const
    {
        using std::sqrt;
        const auto rounding = convert<Work>(epsilon<Real>());
        // Halving gains a factor of 4096 on all but noise, and on what is still far too steep.
        const bool is_noise =
            trial.miss > trial.parent_miss / 16 &&
            (trial.miss < sqrt(rounding) * size_ || trial.share * step_ < smooth_length_);
        return !(trial.miss > 16 * rounding * size_) || is_noise ||
               trial.share * step_ * rounding <=
                   convert<Work>(boost::math::tools::min_value<Real>());
    }

    void require_few_pieces() const
    {
        constexpr std::size_t most = 1U << 16U;
        if (found_.steps.size() - found_.piece_at(interval_) > most)
            reject(
                "The interpolant turns too often after node {} to be followed by {} pieces. Use a "
                "finer grid or slower modes.",
                interval_, most);
    }

    const spline<Real>& u_;
    Work smooth_length_;
    piece_fitter<Work> fitter_;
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
    const piecewise<local_work<Real>>& get(const spline<Real>& u, const Outline& outline,
                                           const local_work<Real>& smooth_length = 0) const
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        if (!found_)
            found_ = resampling<Real>(u, outline(), smooth_length).result();
        return *found_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<piecewise<local_work<Real>>> found_;
};

} // namespace sard::detail

#endif
