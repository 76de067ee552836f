// Shares an amount of area among a few intervals.
//
// It goes first where the doubt is, as far as that doubt goes. More than that is spread in
// proportion to how much the samples bend, so that no interval is far worse than its trapezoid. A
// mean stays between monotone samples unless the amount does not fit, and an area always keeps the
// sign of its samples.

#ifndef SARD_DETAIL_RUNNING_SHARING_HPP
#define SARD_DETAIL_RUNNING_SHARING_HPP

#include <sard/detail/series/local_series.hpp>

#include <array>
#include <numeric>
#include <utility>

namespace sard::detail {

/// The samples around interval `i` of `intervals`.
template <class Work>
safe_correction<one_lane<Work>> shape_of(const Work* steps, const Work* y, std::size_t i,
                                         std::size_t intervals)
{
    return {y[difference_or_zero(i, 1)], y[i], y[i + 1], y[std::min(i + 2, intervals)], steps[i]};
}

/// Among at most `Most` intervals.
template <class Work, std::size_t Most>
class sharing
{
public:
    /// `rounding` is the epsilon of the samples.
    sharing(const Work& amount, const Work& rounding)
        : sign_(amount < 0 ? -1 : 1), whole_(absolute(amount)), rounding_(rounding)
    {}

    /// Lists an interval that takes nothing.
    void pass() { ++count_; }

    void add(const safe_correction<one_lane<Work>>& shape, const Work& trapezoid,
             const Work& correction, const Work& doubt)
    {
        if (shape.left == 0 && shape.right == 0)
            return pass();
        const std::size_t k = count_++;
        // Turned over if need be, so that the amount is positive.
        const Work before = sign_ * shape.before;
        const Work left = sign_ * shape.left;
        const Work right = sign_ * shape.right;
        const Work after = sign_ * shape.after;
        const Work area = sign_ * (trapezoid + correction);
        const Work high = std::max(left, right);
        const Work low = std::min(left, right);
        const Work highest = std::max(high, std::max(before, after));
        const Work lowest = std::min(low, std::min(before, after));
        const Work size = shape.step * std::max(high, Work(-low));
        const Work spread = shape.step * (highest - lowest);

        to_zero_[k] = highest <= 0 ? Work(-area) : whole_;
        const bool is_monotone = shape.turn() <= 0;
        const Work to_sample = std::max(Work(shape.step * high - area), Work(0));
        between_[k] = std::min(is_monotone ? to_sample : whole_, to_zero_[k]);
        // Close nodes can make the series' doubt huge, or not a number.
        const Work own_doubt = std::min(is_monotone ? to_sample : spread, doubt);
        doubt_[k] = highest <= 0 ? std::min(own_doubt, to_zero_[k]) : own_doubt;
        bend_[k] = own_doubt + absolute(correction) + rounding_ * size;
        // Beside a steep fall a sample is far smaller than the spread.
        spread_[k] = std::min(spread, size) + rounding_ * size;
    }

    /// Finds the shares, in the order of the list.
    void divide()
    {
        const Work doubt = std::accumulate(doubt_.begin(), doubt_.end(), Work(0));
        const Work taken = whole_ < doubt ? Work(whole_ / doubt) : Work(1);
        for (std::size_t k = 0; k < count_; ++k)
            shares_[k] = doubt_[k] * taken;
        fill(fill(Work(whole_ - doubt), bend_, between_), spread_, to_zero_);
    }

    Work share(std::size_t k) const { return sign_ * shares_[k]; }

private:
    using row = std::array<Work, Most>;

    // Raises the shares in proportion to the claims, each up to its room. Returns what is left.
    Work fill(Work rest, const row& claims, const row& room)
    {
        while (rest > 0)
        {
            Work sum = 0;
            for (std::size_t k = 0; k < count_; ++k)
                sum += shares_[k] < room[k] ? claims[k] : Work(0);
            if (!(sum > 0 && is_finite(sum)))
                break;
            const Work offered = std::exchange(rest, Work(0));
            for (std::size_t k = 0; k < count_; ++k)
                if (shares_[k] < room[k] && (shares_[k] += offered * (claims[k] / sum)) > room[k])
                {
                    rest += shares_[k] - room[k];
                    shares_[k] = room[k];
                }
        }
        return rest;
    }

    Work sign_;
    Work whole_;
    Work rounding_;
    std::size_t count_ = 0;
    row doubt_{};
    row bend_{};
    row spread_{};
    /// How much each may take.
    row between_{};
    row to_zero_{};
    row shares_{};
};

} // namespace sard::detail

#endif
