// Divided differences on a few nodes, and the order in which Newton's series takes those nodes.
//
// Around node i the order is i, i + 1, i - 1, i + 2, ..., or all from one side near an end. Here
// z_k is the k-th of them.

#ifndef SARD_DETAIL_SERIES_DIFFERENCE_TABLE_HPP
#define SARD_DETAIL_SERIES_DIFFERENCE_TABLE_HPP

#include <sard/detail/core/unroll.hpp>
#include <sard/detail/series/lanes.hpp>

namespace sard::detail {

/// The length of a row of scratch or of results.
constexpr std::size_t series_row(std::size_t intervals)
{
    return whole_groups(intervals + 2);
}

/// The rows of scratch that a table takes.
constexpr std::size_t series_rows(std::size_t degree)
{
    return 2 * degree + 1;
}

/// Up to `Degree`, on a window of `intervals` steps. If `Even`, every step is `unit`, and there is
/// no table. All lengths are in that unit, which is near the steps, so that their powers stay in
/// range.
template <class Lanes, std::size_t Degree, bool Even = false>
class difference_table
{
    using Real = typename Lanes::real;

public:
    difference_table(const Real* steps, std::size_t intervals, const Real& unit, Real* scratch)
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

    /// The first of z_0, ..., z_k around node i. `Inner` says that no end is in reach.
    template <bool Inner = false>
    std::size_t start(std::size_t i, std::size_t k) const
    {
        const std::size_t centred = !Inner && i < k / 2 ? 0 : i - k / 2;
        return !Inner && centred + k > intervals_ ? intervals_ - k : centred;
    }

    /// z_k - x_i, for k >= 1.
    template <bool Inner = false, class At = typename Lanes::single>
    typename At::type offset(std::size_t i, std::size_t k, At at = {}) const
    {
        const std::size_t from = start<Inner>(i, k);
        if (Inner ? k % 2 == 0 : from < start(i, k - 1))
            return -span(at, Inner ? k / 2 : i - from, from);
        return span(at, Inner ? k - k / 2 : from + k - i, i);
    }

    /// Difference k from node j on, once `divide` has been called.
    template <class At = typename Lanes::single>
    typename At::type difference(std::size_t k, std::size_t j, At at = {}) const
    {
        return at.load(table(k) + j);
    }

protected:
    void divide(const Real* y) const
    {
        for (std::size_t k = 1; k <= degree(); ++k)
            each(0, intervals_ + 1 - k,
                 [&, lower = k == 1 ? y : table(k - 1)](auto at, std::size_t j) {
                     at.store(table(k) + j,
                              (at.load(lower + j + 1) - at.load(lower + j)) / span(at, k, j));
                 });
    }

    Real* spans(std::size_t k) const { return scratch_ + (Degree + k) * series_row(intervals_); }
    Real* table(std::size_t k) const { return scratch_ + k * series_row(intervals_); }

    /// The length of k steps from node j on.
    template <class At>
    typename At::type span(At at, std::size_t k, [[maybe_unused]] std::size_t j) const
    {
        if constexpr (Even)
            return at.all(Real(int(k)));
        else
            return at.load(spans(k) + j);
    }

    template <class Body>
    static void each(std::size_t first, std::size_t last, const Body& body)
    {
        across_lanes<Lanes>(first, last, body);
    }

    /// Calls `body(lanes, inner, i)` for each i from `first` to `last`. The inner ones come first.
    template <class Body>
    void each_centre(std::size_t first, std::size_t last, const Body& body) const
    {
        constexpr std::size_t behind = Degree / 2;
        constexpr std::size_t ahead = Degree - behind;
        const std::size_t from = first > behind ? first : behind;
        const std::size_t limit = intervals_ < ahead ? 0 : intervals_ + 1 - ahead;
        const std::size_t to = last < limit ? last : limit;
        each(from, to, [&](auto at, std::size_t i) { body(at, std::true_type(), i); });
        for (std::size_t i = first; i < last; ++i)
        {
            if (i == from && from < to)
                i = to - 1;
            else
                body(typename Lanes::single(), std::false_type(), i);
        }
    }

    std::size_t intervals_;
    Real unit_;
    Real* scratch_;
};

} // namespace sard::detail

#endif
