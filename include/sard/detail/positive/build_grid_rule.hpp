// Defines the weights that rule/grid_rule.hpp declares.

#ifndef SARD_DETAIL_POSITIVE_BUILD_GRID_RULE_HPP
#define SARD_DETAIL_POSITIVE_BUILD_GRID_RULE_HPP

#include <sard/detail/cache/weight_cache.hpp>
#include <sard/detail/positive/automatic_rule.hpp>

namespace sard::detail {

template <class Real>
void find_weights(const grid<Real>& g, const space<Real>& s, const order_argument& order,
                  const weight_sink<Real>& sink)
{
    std::vector<Real> weights;
    if (g.common_step != 0)
    {
        const Real step = g.direction * g.common_step;
        weights = listed_weights(
            *cached_weights(make_uniform_scheme(s, order, g.intervals, step), g.intervals), step);
    }
    else if (order.given() && g.intervals > 0)
    {
        for_each_scheme(
            g, s, order, [&](const scheme<Real>& own, std::size_t first, std::size_t intervals) {
                std::vector<Real> stretch = irregular_weights(own, &g.steps[first], intervals);
                // Most grids are one stretch, which need not be held twice.
                weights.resize(first, Real(0));
                if (first == 0)
                    weights = std::move(stretch);
                else
                    weights.insert(weights.end(), stretch.begin(), stretch.end());
            });
        weights.resize(g.size(), Real(0));
        for (Real& weight : weights)
            weight *= g.direction;
    }
    else
        return automatic_rule<Real>(g, s, sink).run();
    sink(0, weights.data(), weights.size());
}

} // namespace sard::detail

#endif
