// The Sard rule on a graded part of a grid. Its reach follows the local step, which suits a
// function that varies on that scale.

#ifndef SARD_DETAIL_POSITIVE_GRADED_RULE_HPP
#define SARD_DETAIL_POSITIVE_GRADED_RULE_HPP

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

private:
    std::size_t full_order(std::size_t intervals) const
    {
        return choose_order(space_, automatic_order, intervals + 1);
    }

    std::vector<Real> of_order(std::size_t order, const Real* steps, std::size_t intervals) const
    {
        const Real longest = *std::max_element(steps, steps + intervals) / named_.unit;
        const auto is_fast = [&](const complex_rate<Real>& rate) {
            return (absolute(rate.real) + absolute(rate.imag)) * longest > 1;
        };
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
            if (make_positive(own))
                return own;
            // A fast rate brings negative weights on the smoothest grid. The steps are then judged
            // by their polynomial rule.
            std::vector<Real> plain;
            if (std::any_of(named_.rates.begin(), named_.rates.end(), is_fast))
                plain = irregular_weights<Real>({std::min(order, default_order), {}, named_.unit},
                                                steps, intervals);
            return !plain.empty() && make_positive(plain) ? own : std::vector<Real>();
        };
        // A lower order may still have weights where this one has none.
        return detail::catch_bad_input(solve, [](const bad_input&) { return std::vector<Real>(); });
    }

    const space<Real>& space_;
    const scheme<Real>& named_;
};

} // namespace sard::detail

#endif
