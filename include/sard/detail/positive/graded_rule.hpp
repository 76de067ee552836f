// The Sard rule on a graded part of a grid. Its reach follows the local step, which suits a
// function that varies on that scale.
//
// Nothing here is decided outright. The order is lowered, and the grid is cut, by blending rules
// with shares that change continuously with the steps. So neither rounding nor a late sample can
// make the result jump.

#ifndef SARD_DETAIL_POSITIVE_GRADED_RULE_HPP
#define SARD_DETAIL_POSITIVE_GRADED_RULE_HPP

#include <sard/detail/positive/least_weights.hpp>
#include <sard/detail/positive/weight_limits.hpp>
#include <sard/detail/rule/grid_rule.hpp>

#include <tuple>

namespace sard::detail {

/// A cut between two steps fades in from the first of these ratios to the second. Beyond 2,
/// Simpson's rule has a negative weight, and higher orders sooner.
inline constexpr double least_cut_ratio = 2.0625;
inline constexpr double full_cut_ratio = 2.8284;

/// The longer of the two steps at a node over the shorter.
template <class Real>
Real ratio_at(const Real* steps, std::size_t node)
{
    const auto [shorter, longer] = std::minmax(steps[node - 1], steps[node]);
    return longer / shorter;
}

template <class Real>
class graded_rule
{
    using list = std::vector<Real>;

public:
    graded_rule(const space<Real>& s, const scheme<Real>& named) : space_(s), named_(named) {}

    /// Those of the full order as far as it can be had, and for the rest those of the pieces
    /// between abrupt changes of the step. There are none if the modes cannot be told apart.
    list weights(const Real* steps, std::size_t intervals, bool may_cut) const
    {
        auto [whole, share_of_full] = highest_order(steps, intervals);
        if (!may_cut || share_of_full == 1 || whole.empty() ||
            most_abrupt(steps, intervals).second <= 0)
            return whole;
        list pieces(intervals + 1, Real(0));
        if (add_pieces(steps, intervals, Real(1), pieces.data()))
            blend(whole, pieces, Real(1 - share_of_full));
        return whole;
    }

private:
    /// An order has faded out once it would take a weight of the order below to minus this share.
    /// With 1, a rule of high order is kept on sparse grids where it is far off.
    static constexpr double fade = 0.5;

    static void blend(list& weights, const list& other, const Real& share)
    {
        for (std::size_t i = 0; share > 0 && i < weights.size(); ++i)
            weights[i] = share * other[i] + (1 - share) * weights[i];
    }

    /// The share of `higher` to blend in. It is 1 if no weight is negative, and never so large that
    /// the blend has one. It goes on falling below 0.
    static Real share_of(const list& higher, const list& lower)
    {
        Real share = higher.empty() ? -1 : 1;
        for (std::size_t i = 0; i < higher.size(); ++i)
            if (higher[i] < 0)
                share = (std::min)(
                    share, lower[i] > 0 ? Real(1 + higher[i] / (lower[i] * convert<Real>(fade)))
                                        : Real(-1));
        return share;
    }

    /// The node with the largest ratio, and how far that is on the way to a full cut.
    static std::pair<std::size_t, Real> most_abrupt(const Real* steps, std::size_t intervals)
    {
        std::size_t cut = 0;
        Real largest = 0;
        for (std::size_t node = 1; node < intervals; ++node)
            if (const Real ratio = ratio_at(steps, node); ratio > largest)
                std::tie(cut, largest) = std::tie(node, ratio);
        return {cut, (largest - convert<Real>(least_cut_ratio)) /
                         convert<Real>(full_cut_ratio - least_cut_ratio)};
    }

    // Adds `share` times the rule that is cut at each abrupt node with that node's own share. Which
    // of two equal ratios comes first does not matter.
    bool add_pieces(const Real* steps, std::size_t intervals, const Real& share, Real* sum) const
    {
        const auto [cut, way] = most_abrupt(steps, intervals);
        const Real of_cut = std::clamp(way, Real(0), share);
        if (of_cut < share)
        {
            const list whole = highest_order(steps, intervals).first;
            if (whole.empty())
                return false;
            for (std::size_t i = 0; i <= intervals; ++i)
                sum[i] += (share - of_cut) * whole[i];
        }
        return of_cut == 0 || (add_pieces(steps, cut, of_cut, sum) &&
                               add_pieces(steps + cut, intervals - cut, of_cut, sum + cut));
    }

    /// Blends in one order after another, and returns the share of the full order too. Those beyond
    /// one that fails badly are worse still, and slow to solve, so they fade out with it.
    std::pair<list, Real> highest_order(const Real* steps, std::size_t intervals) const
    {
        const std::size_t full = choose_order(space_, automatic_order, intervals + 1);
        std::size_t order = least_order(space_);
        list weights = of_order(order, steps, intervals);
        Real share = 1;
        // With several modes, even the lowest order may have a negative weight.
        if (weights.empty() || *std::min_element(weights.begin(), weights.end()) < 0)
        {
            const list lowest = std::exchange(weights, adjusted(steps, intervals));
            if (weights.empty())
                return {};
            blend(weights, lowest, share = share_of(lowest, weights));
        }
        for (Real most = 1; order < full; ++order)
        {
            if (most <= 0)
                return {weights, 0};
            const list higher = of_order(order + 1, steps, intervals);
            const Real own = share_of(higher, weights);
            blend(weights, higher, share = most * own);
            most = (std::min)(most, Real(own + 1));
        }
        return {weights, (std::max)(share, Real(0))};
    }

    /// Those for no named space, changed as little as it takes to be exact on the modes, or none.
    /// The change is in proportion to their error on the modes, and so naming a rate cannot cost
    /// much more than that.
    list adjusted(const Real* steps, std::size_t intervals) const
    {
        using std::sqrt;
        using Work = local_work<Real>;
        list weights =
            usable_weights(grid_of_steps(steps, intervals), space<Real>(), automatic_order);
        std::vector<Work> copy;
        const Work* const own = as_work(steps, intervals, copy);
        least_weights<Work> change(modes_of<Work>(named_), convert<Work>(named_.unit));
        change.place(own, intervals, 0);
        for (std::size_t i = 0; i <= intervals; ++i)
        {
            change.known(i) = convert<Work>(weights[i]) / change.length();
            change.scale(i) = sqrt(Work(trapezoid_weight(own, intervals, i) / change.length()));
        }
        change.aim_at(change.node(intervals), true, 0);
        if (!change.reproduce(0))
            return {};
        for (std::size_t i = 0; i <= intervals; ++i)
            weights[i] += convert<Real>(Work(change.weight(i) * change.length()));
        return weights;
    }

    static grid<Real> grid_of_steps(const Real* steps, std::size_t intervals)
    {
        grid<Real> g;
        g.intervals = intervals;
        g.steps.assign(steps, steps + intervals);
        g.length = std::accumulate(steps, steps + intervals, Real(0));
        g.shortest = *std::min_element(steps, steps + intervals);
        g.longest = *std::max_element(steps, steps + intervals);
        return g;
    }

    list of_order(std::size_t order, const Real* steps, std::size_t intervals) const
    {
        const auto solve = [&] {
            return irregular_weights<Real>({order, named_.rates, named_.unit}, steps, intervals);
        };
        return detail::catching<bad_input>(solve, [](const bad_input&) { return list(); });
    }

    const space<Real>& space_;
    const scheme<Real>& named_;
};

} // namespace sard::detail

#endif
