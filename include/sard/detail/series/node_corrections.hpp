// The area of each interval by Euler and Maclaurin's formula.
//
//     area = the trapezoid's + c(left node) - c(right node),
//     c = h^2/12 f' - h^4/720 f''' + h^6/30240 f^(5) - h^8/1209600 f^(7).
//
// Whatever is decided about the derivatives is decided at a node, for both of its intervals. So on
// equal steps the corrections cancel in a running sum, which therefore cannot drift.
//
// The derivatives are those of the polynomial through the nine nearest nodes, as far as that is
// trusted. The rest is made up by a slope that cannot overshoot.

#ifndef SARD_DETAIL_SERIES_NODE_CORRECTIONS_HPP
#define SARD_DETAIL_SERIES_NODE_CORRECTIONS_HPP

#include <sard/detail/series/difference_table.hpp>

#include <limits>

namespace sard::detail {

inline constexpr std::size_t node_degree = 8;

/// The rows of scratch that `node_corrections` takes, and a table more on uneven steps.
inline constexpr std::size_t node_rows = 3;

template <class Lanes, bool Even>
class node_corrections : difference_table<Lanes, node_degree, Even>
{
    using base = difference_table<Lanes, node_degree, Even>;
    using Real = typename Lanes::real;
    using base::intervals_;
    using base::span;

public:
    explicit node_corrections(const series_window<Real>& w)
        : base(w.steps, w.intervals, w.unit, w.scratch + node_rows * series_row(w.intervals)),
          corrections_{w.scratch, w.scratch + (Even ? 0 : series_row(w.intervals))},
          doubts_(w.scratch + 2 * series_row(w.intervals))
    {}

    /// Writes the area of each interval from `first` to `last`, and how uncertain it is.
    void find_areas(const Real* y, std::size_t first, std::size_t last, Real* areas,
                    Real* doubts) const
    {
        if constexpr (!Even)
            this->divide(y);
        this->each_centre(first, last + 1,
                          [&](auto at, auto inner, std::size_t j) { correct<inner>(at, y, j); });
        base::each(first, last, [&](auto at, std::size_t i) {
            using V = typename decltype(at)::type;
            const V step = span(at, 1, i) * this->unit_;
            const V half = step * Real(Real(1) / 2);
            const V change =
                at.load(corrections_[after] + i) - at.load(corrections_[before] + i + 1);
            at.store(areas + (i - first),
                     (at.load(y + i) * half + at.load(y + i + 1) * half) + change * this->unit_);
            at.store(doubts + (i - first),
                     (at.load(doubts_ + i) + at.load(doubts_ + i + 1)) * span(at, 1, i) * step);
        });
    }

private:
    /// The polynomial is trusted in full while its last terms are below this share of the bend, and
    /// not at all from twice that. A step gives 0.29, a kink 0.14, and five samples a period 0.03.
    static constexpr int bend_share = 16;
    /// A bend that passes this share of the nearby changes comes from close nodes. Trusting it
    /// would make a load that switches at random times overshoot its levels.
    static constexpr int usual_bend = 3;
    /// The safe slope is at most this many times either chord's. At 3, where a cubic is just
    /// monotone, it sags far below a decay that is too steep for the polynomial.
    static constexpr int steepest = 2;
    /// A neighbour closer than this share of the step counts for less. It would multiply noise.
    static constexpr int closest = 8;
    /// The last terms of a series that is too short to have any.
    static constexpr double unchecked = std::numeric_limits<double>::infinity();

    /// The two intervals at a node.
    static constexpr std::size_t before = 0;
    static constexpr std::size_t after = 1;
    /// On equal steps both have the same c.
    using distinct_sides = fixed<Even ? 1 : 2>;

    /// What the formulas below need of one node.
    template <bool Inner, class At, class V = typename At::type>
    struct node
    {
        node(const node_corrections& owner, const Real* y, std::size_t index)
            : table(owner), j(index), degree(Inner ? node_degree : owner.degree()),
              // A node at an end takes its one interval for both.
              sides{Inner || j > 0 ? j - 1 : j, Inner || j < owner.intervals_ ? j : j - 1},
              steps{owner.span(At(), 1, sides[before]), owner.span(At(), 1, sides[after])},
              half(At::larger(steps[before], steps[after]) * Real(Real(1) / 2))
        {
            // On equal steps, differences are cheaper to form in registers than to load.
            if constexpr (Even)
                for_each_below(fixed<node_degree + 1>(), [&](auto k) {
                    for_each_below(fixed<node_degree + 1 - k>(), [&](auto i) {
                        if constexpr (k == 0)
                            plain[0][i] =
                                i <= degree ? At::load(y + start(degree) + i) : At::all(0);
                        else
                            plain[k][i] = plain[k - 1][i + 1] - plain[k - 1][i];
                    });
                });
        }

        std::size_t start(std::size_t k) const { return table.template start<Inner>(j, k); }

        /// The divided difference of order k from node i on.
        V difference(std::size_t k, std::size_t i) const
        {
            static constexpr double factorials[] = {1, 1, 2, 6, 24, 120, 720, 5040, 40320};
            if constexpr (Even)
                return plain[k][i - start(degree)] * Real(1 / Real(factorials[k]));
            else
                return table.difference(k, i, At());
        }

        const node_corrections& table;
        std::size_t j;
        std::size_t degree;
        std::size_t sides[2];
        V steps[2];
        /// Half the longer step.
        V half;
        V plain[Even ? node_degree + 1 : 1][node_degree + 1];
    };

    /// c for the polynomial of degree `K` with the coefficients `p`.
    template <std::size_t K, class V>
    static V correction_of(const V* p, const V& step)
    {
        static constexpr int denominators[] = {12, -120, 252, -240};
        V sum = p[1] * V(step * step * Real(Real(1) / denominators[0]));
        V power = step * step;
        for_each_below(fixed<(K - 1) / 2>(), [&](auto i) {
            power *= step * step;
            sum += p[2 * i + 3] * V(power * Real(Real(1) / denominators[i + 1]));
        });
        return sum;
    }

    /// Finds c for both intervals from Newton's series, and returns the size of its last terms half
    /// a step away.
    template <bool Inner, class At, class V>
    V sum_series(const node<Inner, At>& n, V* corrections) const
    {
        // The coefficients of (x - z_0)...(x - z_(k-1)) around the node, and about its size.
        V product[node_degree + 2];
        product[0] = At::all(0);
        product[1] = At::all(1);
        V reach = n.half;
        V last_terms = At::all(Real(unchecked));
        for_each_below(fixed<node_degree>(), [&](auto term) {
            constexpr std::size_t k = term + 1;
            if (k > n.degree)
                return;
            for_each_below(distinct_sides(), [&](std::size_t side) {
                corrections[side] +=
                    n.difference(k, n.start(k)) * correction_of<k>(product, n.steps[side]);
            });
            // One difference may vanish by chance, so two are taken if there are samples to spare.
            if (k > 2 && k == (n.degree > 5 ? n.degree - 1 : n.degree))
                last_terms = (At::size(n.difference(k, n.start(n.degree))) +
                              At::size(n.difference(k, n.start(n.degree) + n.degree - k))) *
                             V(reach * Real(Real(1) / 2));
            const V z = this->template offset<Inner>(n.j, k, At());
            product[k + 1] = product[k];
            for_each_below(fixed<k>(), [&](auto i) {
                product[k - i] = product[k - i - 1] - z * product[k - i];
            });
            reach *= At::larger(At::size(z), n.half);
        });
        return last_terms;
    }

    /// c from the parabola's slope, which is kept within a multiple of both chords. It fades where
    /// the next chords both turn back: on a wave that fast, the limited slopes have a mean.
    template <bool Inner, class At, class V = typename At::type>
    V safe_correction(const node<Inner, At>& n, std::size_t side) const
    {
        const V chords[] = {n.difference(1, n.sides[before]), n.difference(1, n.sides[after])};
        const V& step = n.steps[side];
        V slope = chords[side];
        if (n.degree > 1)
        {
            const V other = span(At(), 2, n.start(2)) - step;
            const V turn =
                n.difference(2, n.start(2)) * At::smaller(step, V(other * Real(closest)));
            slope = side == before ? V(slope + turn) : V(slope - turn);
        }
        const V zero = At::all(0);
        const V outer[] = {Inner || n.j > 1 ? n.difference(1, n.j - 2) : zero,
                           Inner || n.j + 1 < intervals_ ? n.difference(1, n.j + 1) : zero};
        const V rise =
            At::smaller(chords[0], chords[1]) + At::smaller(At::larger(outer[0], outer[1]), zero);
        const V fall =
            At::larger(chords[0], chords[1]) + At::larger(At::smaller(outer[0], outer[1]), zero);
        const V high = At::larger(rise, zero) * Real(steepest);
        const V low = At::smaller(fall, zero) * Real(steepest);
        return At::smaller(At::larger(slope, low), high) * V(step * step * Real(Real(1) / 12));
    }

    /// The first node of one of the three parabolas nearest to node j.
    std::size_t near_end(std::size_t j, std::size_t place) const
    {
        const std::size_t last = intervals_ - 2;
        const std::size_t first = j < 2 || last < 2 ? 0 : j > last ? last - 2 : j - 2;
        return first + place < last ? first + place : last;
    }

    template <bool Inner, class At, class V = typename At::type>
    void correct(At at, const Real* y, std::size_t j) const
    {
        const node<Inner, At> n(*this, y, j);
        V polynomial[] = {at.all(0), at.all(0)};
        const V last_terms = sum_series(n, polynomial);

        // What the nearest five samples show: the largest change, and the bend within a step. Of
        // three bends, one may vanish by chance and one may belong to a spike.
        V change = at.all(0);
        for_each_below(fixed<4>(), [&](auto place) {
            if (const std::size_t i = j + place - 2; Inner || i < this->intervals_)
                change = at.larger(change, at.size(V(n.difference(1, i) * span(at, 1, i))));
        });
        V bends[] = {at.all(0), at.all(0), at.all(0)};
        for_each_below(fixed<3>(), [&](auto place) {
            if (n.degree > 1)
                bends[place] = at.size(n.difference(2, Inner ? j + place - 2 : near_end(j, place)));
        });
        const V median = at.larger(at.smaller(bends[0], bends[1]),
                                   at.smaller(at.larger(bends[0], bends[1]), bends[2]));
        const V bend = median * V(n.half * n.half * Real(2));

        const V excess = bend / change * Real(usual_bend);
        const V distrust = last_terms / bend * Real(bend_share) *
                           V(V(excess * excess) * V(excess * excess) + Real(1));
        const V trust = at.smaller(V(Real(2) - distrust), at.all(1));
        for_each_below(distinct_sides(), [&](std::size_t side) {
            const V safe = safe_correction(n, Inner || j > 0 ? side : after);
            const V c = trust > at.all(0) ? V(safe + trust * (polynomial[side] - safe)) : safe;
            // Beside a sample that is not finite, the trapezoid rule is left as it is.
            at.store(corrections_[side] + j, c * Real(0) == at.all(0) ? c : at.all(0));
        });
        // The safe slope may be off by the bend, but only the last terms show a lone kink or spike.
        const V of_safe = at.smaller(change, at.larger(bend, last_terms));
        const V of_series = at.smaller(of_safe, last_terms);
        const V doubt =
            trust > at.all(0) ? V(of_series + (Real(1) - trust) * (of_safe - of_series)) : of_safe;
        // As a slope, so that the shorter of the two intervals gets less of it.
        at.store(doubts_ + j, Even ? doubt : V(doubt / V(n.half * Real(2))));
    }

    Real* corrections_[2];
    Real* doubts_;
};

template <class Lanes, class Real = typename Lanes::real>
void find_areas(const series_window<Real>& w, const Real* y, Real* areas, Real* doubts)
{
    if (w.steps == nullptr)
        node_corrections<Lanes, true>(w).find_areas(y, w.first, w.last, areas, doubts);
    else
        node_corrections<Lanes, false>(w).find_areas(y, w.first, w.last, areas, doubts);
}

} // namespace sard::detail

#endif
