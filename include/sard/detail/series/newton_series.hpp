// The integral over each interval of the polynomial through the nearest nodes, by Newton's series.
//
// For the interval from x_i to x_(i+1), with the nodes z_k of difference_table.hpp,
//
//     integral = trapezoid + sum over k >= 2 of f[z_0, ..., z_k] m_k,
//     m_k = integral of (x - z_0)...(x - z_(k-1)) over the interval.
//
// This is the local rule of local_basis.hpp with all rates 0, in a form that vectorises across
// intervals. The moments follow from those of x^j, since multiplying by x - z takes mu_j to
// mu_(j+1) - z mu_j. Run backward through the table of differences, the series gives weights.

#ifndef SARD_DETAIL_SERIES_NEWTON_SERIES_HPP
#define SARD_DETAIL_SERIES_NEWTON_SERIES_HPP

#include <sard/detail/series/difference_table.hpp>

namespace sard::detail {

/// The series up to the odd `Degree`.
template <class Lanes, std::size_t Degree>
class newton_series : difference_table<Lanes, Degree>
{
    using base = difference_table<Lanes, Degree>;
    using Real = typename Lanes::real;
    using base::each;
    using base::intervals_;
    using base::span;
    using base::spans;
    using base::table;
    using base::unit_;

public:
    using base::base;
    using base::degree;

    /// Writes, for every node, what the intervals from `first` to `last` add to its trapezoid
    /// weight.
    void weigh(std::size_t first, std::size_t last, Real* changes) const
    {
        // Row k of the table gathers the factor of each difference k. That difference is the
        // quotient of two of the level below, so its factor is then handed down to them.
        for (std::size_t k = 1; k <= degree(); ++k)
            each(0, intervals_ + 1,
                 [&](auto at, std::size_t j) { at.store(table(k) + j, at.all(0)); });
        this->each_centre(first, last, [&](auto at, auto inner, std::size_t i) {
            for_each_moment<inner>(at, i, [&](std::size_t k, const auto& moment) {
                Real* const factor = table(k) + this->template start<inner>(i, k);
                if constexpr (inner)
                    at.store(factor, moment);
                else
                    *factor += moment;
            });
        });
        Real* const quotients = table(0) + 1;
        quotients[-1] = 0;
        for (std::size_t k = degree(); k > 0; --k)
        {
            const std::size_t count = intervals_ + 1 - k;
            each(0, count, [&](auto at, std::size_t j) {
                using V = typename decltype(at)::type;
                V factor = at.load(table(k) + j);
                if (k < degree())
                    factor += at.load(changes + j);
                at.store(quotients + j, factor / at.load(spans(k) + j));
            });
            quotients[count] = 0;
            const Real scale = k == 1 ? unit_ : Real(1);
            each(0, count + 1, [&](auto at, std::size_t j) {
                at.store(changes + j,
                         (at.load(quotients + j - 1) - at.load(quotients + j)) * scale);
            });
        }
    }

private:
    // Passes k and m_k for each k from 2 to the degree.
    template <bool Inner, class At, class Visit>
    void for_each_moment(At at, std::size_t i, const Visit& visit) const
    {
        using V = typename At::type;
        const V step = span(at, 1, i);
        V power = step * step;
        V mu[Degree - 1];
        for_each_below(fixed<Degree - 1>(), [&](auto j) {
            power *= step;
            mu[j] = power * Real(Real(-1) / int((j + 2) * (j + 3)));
        });
        for_each_below(fixed<Degree - 1>(), [&](auto term) {
            constexpr std::size_t k = term + 2;
            if (!Inner && k > intervals_)
                return;
            visit(fixed<k>(), mu[0]);
            const V z = this->template offset<Inner>(i, k, at);
            for_each_below(fixed<Degree - k>(), [&](auto j) { mu[j] = mu[j + 1] - z * mu[j]; });
        });
    }
};

template <class Lanes, class Real = typename Lanes::real>
void weigh_locally(const series_window<Real>& w, Real* changes)
{
    newton_series<Lanes, local_degree>(w.steps, w.intervals, w.unit, w.scratch)
        .weigh(w.first, w.last, changes);
}

} // namespace sard::detail

#endif
