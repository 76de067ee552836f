// How much of a rule's result belongs to the grid up to each node.
//
// Lay the rule's weights end to end along the grid, as cells. The function that equals sample j on
// cell j has the rule's result as its integral. For the trapezoid's weights its integral over each
// interval is the trapezoid's.
//
// The true integral up to a node leads the cells' by an amount that the samples nearby determine,
// and by the error that the rule has made so far.

#ifndef SARD_DETAIL_RUNNING_CELL_SWEEP_HPP
#define SARD_DETAIL_RUNNING_CELL_SWEEP_HPP

#include <sard/detail/core/windows.hpp>

namespace sard::detail {

template <class Work>
class cell_sweep
{
public:
    /// Starts afresh at `node`, with `ahead` of its cell still to come. `unit` is near the steps,
    /// whose squares may be out of range.
    void restart(std::size_t node, const Work& ahead, const Work& unit)
    {
        at_ = {node, ahead, 0, 0};
        per_unit_ = 1 / unit;
    }

    /// Goes on to `node` across equal steps that have the trapezoid's weights.
    void skip_to(std::size_t node, const Work& step)
    {
        at_ = {node, Work(step / 2), 0, at_.lead_of_line};
    }

    /// The cell at the present point.
    std::size_t cell() const { return at_.cell; }

    /// For samples that rise by 1 a unit, how far their true integral up to that point exceeds the
    /// cells'.
    const Work& lead_of_line() const { return at_.lead_of_line; }

    /// Moves across the intervals that `w` owns. The arrays hold what it sees, which includes the
    /// present cell; the last cell that it sees does not end. For each interval it passes its
    /// index, the cells' area, and the cell and the line's lead at its end.
    template <class Visit>
    void advance(const window& w, const Work* steps, const Work* weights, const Work* y,
                 const Visit& visit)
    {
        point at = at_;
        const Work per_unit = per_unit_;
        std::size_t cell = at.cell - w.origin;
        for (std::size_t i = w.first; i < w.last; ++i)
        {
            Work rest = steps[i - w.origin];
            const Work half = rest * (per_unit / 2);
            Work area = 0;
            Work line = 0;
            // From the middle of the interval, where a line has its mean.
            at.offset -= half;
            for (; at.ahead < rest && cell < w.seen(); at.ahead = weights[++cell])
            {
                area += at.ahead * y[cell];
                line += at.ahead * at.offset;
                rest -= at.ahead;
                at.offset += steps[cell] * per_unit;
            }
            at.ahead -= rest;
            area += rest * y[cell];
            at.lead_of_line -= line + rest * at.offset;
            at.offset -= half;
            visit(i, area, w.origin + cell, at.lead_of_line);
        }
        at.cell = w.origin + cell;
        at_ = at;
    }

    /// The area of the cells that are left at the end of the grid, which `w` sees. Their lengths
    /// add up to 0, but need not be 0 if some are negative.
    Work area_left(const window& w, const Work* weights, const Work* y) const
    {
        Work area = at_.ahead * y[at_.cell - w.origin];
        for (std::size_t cell = at_.cell - w.origin + 1; cell <= w.seen(); ++cell)
            area += weights[cell] * y[cell];
        return area;
    }

private:
    struct point
    {
        std::size_t cell;
        Work ahead;
        /// From the point to the node of its cell, in units.
        Work offset;
        Work lead_of_line;
    };

    point at_{};
    Work per_unit_ = 1;
};

} // namespace sard::detail

#endif
