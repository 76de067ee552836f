// The integral over each interval of the polynomial through the nearest nodes, by Newton's series.
//
// For the interval from x_i to x_(i+1), take the nodes in the order i, i + 1, i - 1, i + 2, ..., or
// all from one side near an end. With z_k for the k-th of them, and f[...] for a divided
// difference,
//
//     integral = trapezoid + sum over k >= 2 of f[z_0, ..., z_k] m_k,
//     m_k = integral of (x - z_0)...(x - z_(k-1)) over the interval.
//
// This is the local rule of local_basis.hpp with all rates 0, in a form that vectorises across
// intervals. The moments follow from those of x^j, since multiplying by x - z takes mu_j to
// mu_(j+1) - z mu_j. The series is used in two directions: run backward through the table of
// differences it gives weights, and run forward it shows whether the samples resolve the function;
// series_judge.hpp does that.
//
// The SIMD kernels compile this header too, so all its floating-point work depends on `Lanes`.

#ifndef SARD_DETAIL_SERIES_NEWTON_SERIES_HPP
#define SARD_DETAIL_SERIES_NEWTON_SERIES_HPP

#include <sard/detail/core/kernels.hpp>
#include <sard/detail/core/unroll.hpp>

namespace sard::detail {

/// The `Lanes` for one number at a time. The kernels have wider ones.
template <class Real>
struct one_lane
{
    using real = Real;
    using type = Real;
    using single = one_lane;
    static constexpr std::size_t width = 1;

    static const Real& load(const Real* from) { return *from; }
    static void store(Real* to, const Real& value) { *to = value; }
    static Real size(const Real& x) { return x < 0 ? Real(-x) : x; }
};

/// The length of a row of scratch or of verdicts.
constexpr std::size_t series_row(std::size_t intervals)
{
    return whole_groups(intervals + 2);
}

/// The series up to the odd `Degree`, on a window of `intervals` steps. If `Even`, the steps are
/// equal. All lengths are in a unit near the steps, so that their powers stay in range.
template <class Lanes, std::size_t Degree, bool Even = false>
class newton_series
{
    using Real = typename Lanes::real;
    using Single = typename Lanes::single;

public:
    /// `scratch` has room for 2 * Degree + 1 rows.
    newton_series(const Real* steps, std::size_t intervals, const Real& unit, Real* scratch)
        : intervals_(intervals), unit_(unit), scratch_(scratch)
    {
        if constexpr (!Even)
        {
            const Real scale = 1 / unit;
            each(0, intervals, [&](auto at, std::size_t j) {
                at.store(spans(1) + j, at.load(steps + j) * scale);
            });
            for (std::size_t k = 2; k <= degree(); ++k)
                each(0, intervals + 1 - k, [&](auto at, std::size_t j) {
                    at.store(spans(k) + j,
                             at.load(spans(k - 1) + j) + at.load(spans(1) + j + k - 1));
                });
        }
    }

    std::size_t degree() const { return intervals_ < Degree ? intervals_ : Degree; }

    /// The first of the k + 1 nodes that term k uses for interval i.
    std::size_t start(std::size_t i, std::size_t k) const
    {
        const std::size_t centred = i < k / 2 ? 0 : i - k / 2;
        return centred + k > intervals_ ? intervals_ - k : centred;
    }

    /// z_k - x_i, for k >= 2.
    Real offset(std::size_t i, std::size_t k) const { return offset<false>(Single(), i, k); }

    /// Writes, for every node, what the intervals from `first` to `last` add to its trapezoid
    /// weight.
    void weigh(std::size_t first, std::size_t last, Real* changes) const
    {
        // Row k of the table gathers the factor of each difference k. That difference is the
        // quotient of two of the level below, so its factor is then handed down to them.
        for (std::size_t k = 1; k <= degree(); ++k)
            each(0, intervals_ + 1,
                 [&](auto at, std::size_t j) { at.store(table(k) + j, zero(at)); });
        each_interval(first, last, [&](auto at, auto inner, std::size_t i) {
            for_each_moment<inner>(at, i, [&](std::size_t k, const auto& moment) {
                Real* const factor = table(k) + start<inner>(i, k);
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

protected:
    Real* spans(std::size_t k) const { return scratch_ + (Degree + k) * series_row(intervals_); }
    Real* table(std::size_t k) const { return scratch_ + k * series_row(intervals_); }

    template <class At>
    static typename At::type zero(At /*at*/)
    {
        return typename At::type{};
    }

    // The last vector may overlap the one before, so the body must not read what it writes.
    template <class Body>
    static void each(std::size_t first, std::size_t last, const Body& body)
    {
        if (first + Lanes::width > last)
        {
            for (std::size_t j = first; j < last; ++j)
                body(Single(), j);
            return;
        }
        for (std::size_t j = first; j + Lanes::width < last; j += Lanes::width)
            body(Lanes(), j);
        body(Lanes(), last - Lanes::width);
    }

    // The inner intervals, whose nodes are centred, come first.
    template <class Body>
    void each_interval(std::size_t first, std::size_t last, const Body& body) const
    {
        constexpr std::size_t side = Degree / 2;
        const std::size_t from = first > side ? first : side;
        const std::size_t to = last + side <= intervals_ ? last
                               : intervals_ < side       ? 0
                                                         : intervals_ - side;
        each(from, to, [&](auto at, std::size_t i) { body(at, std::true_type(), i); });
        for (std::size_t i = first; i < last; ++i)
        {
            if (i == from && from < to)
                i = to - 1;
            else
                body(Single(), std::false_type(), i);
        }
    }

    template <bool Inner>
    std::size_t start(std::size_t i, std::size_t k) const
    {
        return Inner ? i - k / 2 : start(i, k);
    }

    template <class At>
    typename At::type span(At at, std::size_t k, [[maybe_unused]] std::size_t j) const
    {
        if constexpr (Even)
            return zero(at) + Real(int(k));
        else
            return at.load(spans(k) + j);
    }

    template <bool Inner, class At>
    typename At::type offset(At at, std::size_t i, std::size_t k) const
    {
        const std::size_t from = start<Inner>(i, k);
        if (Inner ? k % 2 == 0 : from < start(i, k - 1))
            return -span(at, Inner ? k / 2 : i - from, from);
        return span(at, Inner ? k - k / 2 : from + k - i, i);
    }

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
            const V z = offset<Inner>(at, i, k);
            for_each_below(fixed<Degree - k>(), [&](auto j) { mu[j] = mu[j + 1] - z * mu[j]; });
        });
    }

    std::size_t intervals_;
    Real unit_;
    Real* scratch_;
};

template <class Lanes, class Real = typename Lanes::real>
void weigh_locally(const series_window<Real>& w, Real* changes)
{
    newton_series<Lanes, local_degree>(w.steps, w.intervals, w.unit, w.scratch)
        .weigh(w.first, w.last, changes);
}

} // namespace sard::detail

#endif
