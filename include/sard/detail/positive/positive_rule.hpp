// A rule of high order with no negative weight, on steps that are rough but not graded.
//
// It starts as the trapezoid rule. Then, for one block of intervals after another, it adds changes
// that cancel the trapezoid's error on that block for polynomials and the named modes. The weights
// stay admissible throughout, as weight_limits.hpp defines that.
//
// The first choice for a block is the local rule of newton_series.hpp. If that is not admissible,
// the block takes from least_weights.hpp the admissible weights nearest to the trapezoid's, in a
// window around it, at the highest degree that has any.

#ifndef SARD_DETAIL_POSITIVE_POSITIVE_RULE_HPP
#define SARD_DETAIL_POSITIVE_POSITIVE_RULE_HPP

#include <sard/detail/core/extremes.hpp>
#include <sard/detail/positive/least_weights.hpp>
#include <sard/detail/positive/weight_limits.hpp>
#include <sard/detail/series/local_series.hpp>

namespace sard::detail {

/// A block has about this many intervals, and its window this many more on each side. Narrower
/// windows lower the degree around the largest gaps of random nodes; wider ones resolve less.
inline constexpr std::size_t block_intervals = 8;
inline constexpr std::size_t block_margin = 6;

/// The block that starts at interval `first`. A window at an end of the grid keeps its width.
inline window block_window(std::size_t first, std::size_t intervals,
                           std::size_t margin = block_margin, std::size_t length = block_intervals)
{
    const std::size_t rest = intervals - first;
    const std::size_t last = first + (rest < length + block_intervals / 2 ? rest : length);
    const std::size_t width = (std::min)(intervals, last - first + 2 * margin);
    const std::size_t origin = (std::min)(difference_or_zero(first, margin), intervals - width);
    return {origin, first, last, origin + width};
}

template <class Work>
class positive_rule
{
public:
    positive_rule(std::vector<mode<Work>> modes, const Work& unit)
        : margin_((std::max)(block_margin, modes.size())), least_(modes, unit),
          polynomial_({}, unit)
    {
        const Work fastest = fastest_rate(modes);
        reach_ = fastest > 0 ? Work(unit / fastest) : Work(0);
    }

    /// Takes the intervals that `part` owns, or a few more, and returns the node reached. `steps`
    /// are those that it sees, from 0 on; they are positive, and at least as many as the modes.
    /// `weights` holds what earlier calls have made of its first nodes, and is extended.
    std::size_t weigh(const Work* steps, const window& part, std::vector<Work>& weights)
    {
        begin(steps, part.end, weights);
        std::size_t first = part.first;
        while (first < part.last)
        {
            const std::size_t stop = (std::min)(first + series_length, part.last);
            if (take_gentle_run(first, stop))
                first = stop;
            while (first < stop)
            {
                window w = block_window(first, intervals_, margin_);
                if (is_hopeless(w))
                    w = block_window(first, intervals_, margin_, rough_block_intervals);
                take_block(w);
                first = w.last;
            }
        }
        weights.resize(started_);
        return first;
    }

    /// Whether the local rule is admissible on all of these steps but a margin at each end.
    bool passes(const Work* steps, std::size_t intervals)
    {
        std::vector<Work> weights;
        begin(steps, intervals, weights);
        start_weights_to(intervals);
        const window w{0, local_degree / 2, intervals - local_degree / 2, intervals};
        limits_.set(steps_, intervals_, w_, started_, w);
        return try_local_rule(w);
    }

private:
    /// Steps within this ratio of each other keep the inner weights of the local rule admissible,
    /// but for their sign beside an earlier change.
    static constexpr double gentle_ratio = 1.4721;
    /// Beside a step this many times longer the local rule is hardly ever admissible, and is not
    /// tried.
    static constexpr double hopeless_ratio = 6.1803;
    /// Such a block is as accurate at this length, at which its window just fills three vectors.
    static constexpr std::size_t rough_block_intervals = 3 * kernel_group - 1 - 2 * block_margin;
    /// With a rate that is fast for the steps, a degree below this is not worth keeping the signs
    /// for.
    static constexpr std::size_t signed_degree = 7;

    void begin(const Work* steps, std::size_t intervals, std::vector<Work>& weights)
    {
        steps_ = steps;
        intervals_ = intervals;
        started_ = weights.size();
        weights.resize(intervals + 1);
        w_ = weights.data();
    }

    Work trapezoid(std::size_t i) const { return trapezoid_weight(steps_, intervals_, i); }

    void start_weights_to(std::size_t node)
    {
        for (; started_ <= node; ++started_)
            w_[started_] = trapezoid(started_);
    }

    // Long runs of nearly equal steps take one call of the kernel, and the lightest check.
    bool take_gentle_run(std::size_t first, std::size_t last)
    {
        const window w = series_reach(first, last, intervals_);
        if (!least_.modes().empty() || w.origin == 0 || last + 2 * block_intervals > intervals_)
            return false;
        const Work* const seen = steps_ + w.origin;
        const auto [shortest, longest] =
            extremes(*seen, w.seen(), [seen](std::size_t i) { return seen[i]; });
        if (longest > gentle_ratio * shortest)
            return false;
        const Work* const changes = series_.weigh(steps_ + w.origin, w);
        for (std::size_t i = w.origin; i < (std::min)(started_, w.end + 1); ++i)
            if (!(w_[i] + changes[i - w.origin] >= trapezoid(i) / weight_limits<Work>::least_share))
                return false;
        for (std::size_t i = w.origin; i < (std::min)(started_, w.end + 1); ++i)
            w_[i] += changes[i - w.origin];
        for (std::size_t i = started_; i <= w.end; ++i)
            w_[i] = (steps_[i - 1] / 2 + steps_[i] / 2) + changes[i - w.origin];
        started_ = (std::max)(started_, w.end + 1);
        return true;
    }

    void take_block(const window& w)
    {
        start_weights_to(w.end);
        limits_.set(steps_, intervals_, w_, started_, w);
        const bool is_local = try_local_rule(w);
        if (is_local && least_.modes().empty())
            return keep(w);
        if (!is_local)
            for (std::size_t i = w.origin; i <= w.end; ++i)
                trial_[i - w.origin] = trapezoid(i);
        preferred_ = trial_;

        const std::size_t degree = search(least_, w);
        const bool is_fast =
            reach_ > 0 && *std::max_element(steps_ + w.origin, steps_ + w.end) > reach_;
        if (is_fast && degree <= signed_degree)
        {
            // No weights of high order are positive for such a rate, on the smoothest grid either.
            // The steps are then judged by what they allow for polynomials.
            const std::size_t spare = w.seen() - least_.modes().size();
            const std::size_t allowed =
                (std::min)({difference_or_zero(search(polynomial_, w), 1), signed_degree, spare});
            if (allowed >= degree && give_up_signs(w, allowed))
                return;
            search(least_, w);
        }
        if (degree > 0)
            return keep(w);
        if (!least_.modes().empty() && !give_up_signs(w, 0))
            reject("Around node {}, the grid cannot tell the modes apart. Use a finer grid or "
                   "fewer modes.",
                   w.first);
    }

    void keep(const window& w) { std::copy(trial_.begin(), trial_.end(), w_ + w.origin); }

    bool is_hopeless(const window& w) const
    {
        const auto is_abrupt = [](const Work& a, const Work& b) {
            return (std::max)(a, b) > hopeless_ratio * (std::min)(a, b);
        };
        return std::adjacent_find(steps_ + w.first, steps_ + w.last, is_abrupt) != steps_ + w.last;
    }

    bool try_local_rule(const window& w)
    {
        trial_.assign(w_ + w.origin, w_ + w.end + 1);
        const window reach = series_reach(w.first, w.last, intervals_);
        if (is_hopeless(w))
            return false;
        const Work* const changes = series_.weigh(steps_ + reach.origin, reach);
        for (std::size_t i = reach.origin; i <= reach.end; ++i)
            trial_[i - w.origin] += changes[i - reach.origin];
        return limits_.worst_fault(trial_).last == 0 && limits_.is_quiet(trial_);
    }

    // Leaves in `trial_` the admissible weights of the highest degree, and returns that degree
    // plus one, or 0 if there are none.
    std::size_t search(least_weights<Work>& solver, const window& w)
    {
        const std::size_t top = (std::min)(least_weights<Work>::highest_degree, w.seen());
        pose(solver, w, top);
        // The trapezoid rule has degree 1 already.
        const std::size_t lowest = solver.modes().empty() ? 2 : 0;
        for (std::size_t count = top + 1; count > lowest; --count)
        {
            if (!solver.reproduce(count - 1) || !settle(solver))
                continue;
            if (count < 2 || keeps_lines(solver, w))
                return count;
            // Without this, rounding chose the degree on one in 200 grids of 40 random nodes.
            solver.refine(count - 1);
            if (settle(solver) && keeps_lines(solver, w))
                return count;
        }
        return 0;
    }

    // Tight clusters of nodes cost the polynomials of high degree their orthogonality, and the
    // changes are then not exact even on a straight line.
    bool keeps_lines(const least_weights<Work>& solver, const window& w) const
    {
        constexpr int roundings = 128;
        Work mass = 0;
        Work moment = 0;
        for (std::size_t i = 0; i < trial_.size(); ++i)
        {
            const Work change = trial_[i] - w_[w.origin + i];
            mass += change;
            moment += change * solver.node(i);
        }
        return absolute(mass) + absolute(moment) <= roundings * epsilon<Work>() * solver.length();
    }

    void pose(least_weights<Work>& solver, const window& w, std::size_t degree)
    {
        using std::sqrt;
        solver.place(steps_ + w.origin, w.seen(), w.first - w.origin);
        const Work inverse = 1 / solver.length();
        for (std::size_t i = w.origin; i <= w.end; ++i)
        {
            Work known = preferred_[i - w.origin] - w_[i];
            if (i > w.first && i <= w.last)
                known += steps_[i - 1] / 2;
            if (i >= w.first && i < w.last)
                known += steps_[i] / 2;
            solver.known(i - w.origin) = known * inverse;
            solver.scale(i - w.origin) = sqrt(Work(trapezoid(i) * inverse));
        }
        solver.aim_at(solver.node(w.last - w.origin), true, degree);
    }

    void read(const least_weights<Work>& solver)
    {
        for (std::size_t i = 0; i < trial_.size(); ++i)
            trial_[i] = preferred_[i] + solver.weight(i) * solver.length();
    }

    // Mends the worst fault again and again, until there is none or the weights have strayed too
    // far.
    bool settle(least_weights<Work>& solver)
    {
        // The mean of (w / trapezoid's - 1)^2. Each condition adds to it, and weights beyond this
        // are too noisy.
        constexpr int most_straying = 3;
        while (solver.squared_norm() < most_straying)
        {
            read(solver);
            const auto worst = limits_.worst_fault(trial_);
            if (worst.last == 0)
                return limits_.is_quiet(trial_);
            if (!solver.hold(worst.first, worst.last, Work(worst.change / solver.length())))
                break;
        }
        return false;
    }

    bool give_up_signs(const window& w, std::size_t degree)
    {
        pose(least_, w, degree);
        if (!least_.reproduce(degree))
            return false;
        read(least_);
        keep(w);
        return true;
    }

    std::size_t margin_;
    weight_limits<Work> limits_;
    least_weights<Work> least_;
    least_weights<Work> polynomial_;
    local_series<Work> series_;
    /// The step at which the fastest rate times the step is 1, or 0 with no rate.
    Work reach_ = 0;

    const Work* steps_ = nullptr;
    std::size_t intervals_ = 0;
    Work* w_ = nullptr;
    /// The weights from this node on are the trapezoid's, and are not yet written.
    std::size_t started_ = 0;
    /// For the nodes of the present window.
    std::vector<Work> trial_;
    std::vector<Work> preferred_;
};

} // namespace sard::detail

#endif
