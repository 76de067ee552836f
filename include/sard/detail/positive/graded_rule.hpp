// The Sard rule on a graded part of a grid. Its reach follows the local step, which suits a
// function that varies on that scale.

#ifndef SARD_DETAIL_POSITIVE_GRADED_RULE_HPP
#define SARD_DETAIL_POSITIVE_GRADED_RULE_HPP

#include <sard/detail/positive/least_weights.hpp>
#include <sard/detail/positive/weight_limits.hpp>
#include <sard/detail/rule/grid_rule.hpp>

namespace sard::detail {

template <class Real>
class graded_rule
{
public:
    graded_rule(const space<Real>& s, const scheme<Real>& named) : space_(s), named_(named) {}

    /// The weights of the full order, or none if the steps make one negative.
    std::vector<Real> full(const Real* steps, std::size_t intervals) const
    {
        return of_order(full_order(intervals), steps, intervals);
    }

    /// Those of the highest lower order that has no negative weight, or none.
    std::vector<Real> lowered(const Real* steps, std::size_t intervals) const
    {
        std::vector<Real> weights;
        for (std::size_t order = full_order(intervals);
             weights.empty() && order > least_order(space_);)
            weights = of_order(--order, steps, intervals);
        return weights;
    }

    /// Those for no named space, changed as little as it takes to be exact on the modes, or none.
    /// The change is in proportion to their error on the modes, and so naming a rate cannot cost
    /// much more than that.
    std::vector<Real> adjusted(const Real* steps, std::size_t intervals) const
    {
        using std::sqrt;
        using Work = local_work<Real>;
        std::vector<Real> weights =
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

private:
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

    std::size_t full_order(std::size_t intervals) const
    {
        return choose_order(space_, automatic_order, intervals + 1);
    }

    std::vector<Real> of_order(std::size_t order, const Real* steps, std::size_t intervals) const
    {
        // Simpson's rule on steps of 1 : 2 has a weight of 0, which rounding may put on either
        // side. It is raised a little, so that an infinite sample still gives an infinite area.
        const auto make_positive = [&](std::vector<Real>& w) {
            constexpr int roundings = 16;
            const auto noise = [&](std::size_t i) -> Real {
                return epsilon<Real>() * steps[std::min(i, intervals - 1)];
            };
            for (std::size_t i = 0; i < w.size(); ++i)
                if (w[i] < -roundings * noise(i))
                    return false;
            for (std::size_t i = 0; i < w.size(); ++i)
                w[i] = w[i] > 0 ? w[i] : noise(i);
            return true;
        };
        const auto solve = [&] {
            std::vector<Real> own =
                irregular_weights<Real>({order, named_.rates, named_.unit}, steps, intervals);
            return make_positive(own) ? own : std::vector<Real>();
        };
        // A lower order may still have weights where this one has none.
        return detail::catch_bad_input(solve, [](const bad_input&) { return std::vector<Real>(); });
    }

    const space<Real>& space_;
    const scheme<Real>& named_;
};

} // namespace sard::detail

#endif
