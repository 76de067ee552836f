// What makes the weights of the automatic order admissible:
//
// - none is negative;
// - their root mean square, which is the gain on noise, stays near the trapezoid's;
// - little weight is moved across any interval. That amount is the running sum of the weights
//   less the trapezoid's. Times the height of a step in the samples there, it is what the rule
//   adds to the trapezoid's error on that step.
//
// What the weights have already is always admissible, since a fast rate may have forced it.

#ifndef SARD_DETAIL_POSITIVE_WEIGHT_LIMITS_HPP
#define SARD_DETAIL_POSITIVE_WEIGHT_LIMITS_HPP

#include <sard/detail/series/local_series.hpp>

#include <numeric>

namespace sard::detail {

template <class Work>
Work trapezoid_weight(const Work* steps, std::size_t intervals, std::size_t i)
{
    return (i > 0 ? Work(steps[i - 1] / 2) : Work(0)) +
           (i < intervals ? Work(steps[i] / 2) : Work(0));
}

/// The limits for the nodes of one window.
template <class Work>
class weight_limits
{
public:
    /// A weight keeps this share of the trapezoid's, so that an infinite sample gives an infinite
    /// area.
    static constexpr int least_share = 1024;

    /// `weights` are the present ones. From node `started` on they are the trapezoid's.
    void set(const Work* steps, std::size_t intervals, const Work* weights, std::size_t started,
             const window& w)
    {
        steps_ = steps;
        intervals_ = intervals;
        origin_ = w.origin;
        nodes_.resize(w.seen() + 1);
        moved_out_ = 0;
        for (std::size_t i = w.end + 1; i < started; ++i)
            moved_out_ -= weights[i] - trapezoid_weight(steps, intervals, i);
        scale_ = 1 / unit_near(steps[w.first]);
        Work moved = moved_out_;
        Work present = 0;
        Work plain = 0;
        for (std::size_t k = nodes_.size(); k-- > 0;)
        {
            const std::size_t i = w.origin + k;
            const Work own = trapezoid_weight(steps, intervals, i);
            moved -= weights[i] - own;
            nodes_[k] = {own, (std::min)(Work(own / least_share), weights[i]),
                         k > 0 ? (std::max)(steps[i - 1], absolute(moved))
                               : boost::math::tools::max_value<Work>(),
                         k == 0};
            present += square(weights[i]);
            plain += square(own);
        }
        most_squares_ = (std::max)(present, Work(most_noise * most_noise * plain));
    }

    /// The weights of the window's nodes from `first` to `last` - 1 must change by `change` in all.
    struct fault
    {
        std::size_t first = 0;
        std::size_t last = 0;
        Work change = 0;
    };

    /// The largest fault, if any. Its change goes a little inside the limit, so that rounding
    /// cannot bring it back.
    fault worst_fault(const std::vector<Work>& trial)
    {
        fault worst;
        Work largest = 0;
        Work moved = moved_out_;
        for (std::size_t k = nodes_.size(); k-- > 0;)
        {
            node& n = nodes_[k];
            if (const Work lack = n.floor - trial[k]; lack > largest)
            {
                largest = lack;
                worst = {k, k + 1, Work(lack + n.trapezoid / least_share)};
            }
            moved -= trial[k] - n.trapezoid;
            if (!(absolute(moved) - n.most_moved > largest))
                continue;
            if (!std::exchange(n.is_final, true))
                n.most_moved = (std::max)(n.most_moved, most_moved(origin_ + k - 1));
            if (const Work excess = absolute(moved) - n.most_moved; excess > largest)
            {
                largest = excess;
                const Work change = excess + n.most_moved / least_share;
                worst = {k, nodes_.size(), moved > 0 ? change : Work(-change)};
            }
        }
        return worst;
    }

    /// Also false if a weight is not finite.
    bool is_quiet(const std::vector<Work>& trial) const
    {
        Work squares = 0;
        for (const Work& weight : trial)
            squares += square(weight);
        return squares <= most_squares_ && is_finite(squares);
    }

private:
    /// Simpson's rule on steps of 1 : 2, where its first weight reaches 0, has 1.27.
    static constexpr double most_noise = 1.5;
    /// An interval this many times shorter than one within two of it may hold a step in the data,
    /// as in x = {0, 1, 1.01}. No more than its own length may be moved across it.
    static constexpr double short_ratio = 16.1803;
    /// Across others, this many mean steps may be. With one, random nodes lose to Simpson's rule
    /// more often.
    static constexpr int most_steps_moved = 2;

    struct node
    {
        Work trapezoid;
        Work floor;
        /// Across the interval before the node. Until it is final, it is only a lower bound.
        Work most_moved;
        bool is_final;
    };

    Work square(const Work& x) const { return (x * scale_) * (x * scale_); }

    Work most_moved(std::size_t i) const
    {
        const auto nodes_within = [&](std::size_t side) {
            return std::pair(steps_ + difference_or_zero(i, side),
                             steps_ + (std::min)(i + side + 1, intervals_));
        };
        if (const auto [first, last] = nodes_within(2);
            *std::max_element(first, last) > short_ratio * steps_[i])
            return steps_[i];
        const auto [first, last] = nodes_within(3);
        return std::accumulate(first, last, Work(0)) * most_steps_moved / int(last - first);
    }

    const Work* steps_ = nullptr;
    std::size_t intervals_ = 0;
    std::size_t origin_ = 0;
    std::vector<node> nodes_;
    /// What has been moved across the window's right end.
    Work moved_out_ = 0;
    Work scale_ = 1;
    Work most_squares_ = 0;
};

} // namespace sard::detail

#endif
