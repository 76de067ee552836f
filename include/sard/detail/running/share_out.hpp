// How the areas of the intervals are made to add up to a given total.
//
// Each takes a share of the difference in proportion to the square of its doubt, as in a
// least-squares adjustment. At first it takes it only while its mean stays between its two samples.
// One that can take no more drops out, and the others share what is left. If they are too
// sure of their areas for that, the error lies with those that dropped out. All then share it once
// more, and only the sign of the samples limits them.

#ifndef SARD_DETAIL_RUNNING_SHARE_OUT_HPP
#define SARD_DETAIL_RUNNING_SHARE_OUT_HPP

#include <sard/detail/series/lanes.hpp>

namespace sard::detail {

/// Keeps the areas to the samples' sign, and turns their doubts and rounding into claims. An
/// interval between two zeros gets neither an area nor a claim. Each doubt is replaced by the
/// distance of the area from the trapezoid's.
template <class Lanes, class Real = typename Lanes::real>
void make_claims(const claiming<Real> in, Real* doubts, const limits_of_claims<Real> limits)
{
    // A subnormal claim would be slow, and is too small to win anything.
    const Real smallest = 0x1p-126;
    across_lanes_once<Lanes>(in.count, [&](auto at, std::size_t i) {
        using V = typename decltype(at)::type;
        const V area = at.load(in.areas + i);
        const auto is_barred = limits.sign * area < at.all(0);
        const V size = at.size(at.load(in.y + i)) + at.size(at.load(in.y + i + 1));
        // Beside a steep fall, the samples are far smaller than their neighbours' changes.
        const V doubt = at.smaller(at.load(doubts + i), V(size * at.load(in.steps + i)));
        const V claim = (doubt + at.size(area) * limits.rounding) * limits.scale;
        const auto is_blank = size == at.all(0);
        const V mean = (at.load(in.y + i) + at.load(in.y + i + 1)) * Real(Real(1) / 2);
        at.store(doubts + i, at.size(V(area - mean * at.load(in.steps + i))));
        at.store(in.areas + i, is_blank ? at.all(0) : is_barred ? at.all(0) : area);
        at.store(in.claims + i, is_blank                   ? at.all(0)
                                : claim > at.all(smallest) ? claim
                                                           : at.all(0));
        at.store(in.squares + i, at.load(in.claims + i) * at.load(in.claims + i));
    });
}

/// Offers each interval `rate` times the square of its claim. A claim that is negative has dropped
/// out. Unless `between_samples`, the only limit is that an area must not cross to the other side
/// from `sign`.
template <class Lanes, class Real = typename Lanes::real>
void offer_shares(const claiming<Real> in, const bool between_samples, const Real sign,
                  const Real rate)
{
    across_lanes_once<Lanes>(in.count, [&](auto at, std::size_t i) {
        using V = typename decltype(at)::type;
        const V area = at.load(in.areas + i);
        const V claim = at.load(in.claims + i);
        const V square = claim > at.all(0) ? V(claim * claim) : at.all(0);
        const V offered = area + square * rate;
        V taken = offered;
        if (between_samples)
        {
            const V left = at.load(in.y + i) * at.load(in.steps + i);
            const V right = at.load(in.y + i + 1) * at.load(in.steps + i);
            taken = at.smaller(at.larger(offered, at.smaller(area, at.smaller(left, right))),
                               at.larger(area, at.larger(left, right)));
        }
        else if (sign * rate < 0)
            taken = offered * sign > at.all(0) ? offered
                    : area * sign > at.all(0)  ? at.all(0)
                                               : area;
        at.store(in.areas + i, taken);
        at.store(in.claims + i, taken == offered ? claim : V(-at.size(claim)));
        at.store(in.squares + i, taken == offered ? square : at.all(0));
    });
}

} // namespace sard::detail

#endif
