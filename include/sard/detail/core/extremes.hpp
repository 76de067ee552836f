// The least and the largest of many numbers.

#ifndef SARD_DETAIL_CORE_EXTREMES_HPP
#define SARD_DETAIL_CORE_EXTREMES_HPP

#include <sard/detail/core/unroll.hpp>

#include <algorithm>
#include <utility>

namespace sard::detail {

/// Of `start` and of `term(i)` for each i below `count`. It passes over a term that is NaN.
template <class Real, class Term>
std::pair<Real, Real> extremes(const Real& start, std::size_t count, const Term& term)
{
    // Several at a time, so that a comparison need not wait for the one before.
    constexpr std::size_t ways = 4;
    Real low[ways] = {start, start, start, start};
    Real high[ways] = {start, start, start, start};
    const auto take = [&](std::size_t k, const Real& x) {
        low[k] = low[k] > x ? x : low[k];
        high[k] = high[k] < x ? x : high[k];
    };
    std::size_t i = 0;
    for (; i + ways <= count; i += ways)
        for_each_below(fixed<ways>(), [&](auto k) { take(k, term(i + k)); });
    for (; i < count; ++i)
        take(0, term(i));
    return {(std::min)({low[0], low[1], low[2], low[3]}),
            (std::max)({high[0], high[1], high[2], high[3]})};
}

} // namespace sard::detail

#endif
