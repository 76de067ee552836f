// A running integral that cannot ring, and that ends at a given rule's result.
//
// Lay the rule's weights end to end along the grid, as cells. The function that equals sample j on
// cell j has the rule's result as its integral. With no negative weight it stays between
// neighbouring samples, and for the trapezoid's weights its integral over each interval is the
// trapezoid's.
//
// A better running integral is held as its lead over this one. Wherever the samples do not resolve
// the function the lead is given up, so whatever the rule makes of a spike or a step is settled
// beside it.

#ifndef SARD_DETAIL_RUNNING_CELL_SWEEP_HPP
#define SARD_DETAIL_RUNNING_CELL_SWEEP_HPP

#include <sard/detail/series/local_series.hpp>

#include <numeric>

namespace sard::detail {

template <class Work>
class cell_sweep
{
public:
    /// Stands at `node`, with `ahead` of its cell still to come.
    void restart(std::size_t node, const Work& ahead) { at_ = {node, ahead, 0, 0}; }

    /// The cell at the present point.
    std::size_t cell() const { return at_.cell; }

    /// Moves across the intervals that `w` owns. The arrays hold what it sees, which includes the
    /// present cell; the last cell that it sees does not end.
    ///
    /// In `areas` the cells' areas replace the trapezoid's, and the corrections become changes of
    /// the lead, or the new lead where an interval is not resolved. That is 0 unless `keeps_slope`.
    void advance(const window& w, const Work* steps, const Work* weights, const Work* y,
                 const step_verdicts<Work> areas, bool keeps_slope)
    {
        point at = at_;
        std::size_t cell = at.cell - w.origin;
        for (std::size_t i = w.first - w.origin, k = 0; i < w.last - w.origin; ++i, ++k)
        {
            // Cells that lag behind the nodes carry the trouble with them.
            if (areas.resolved[k] == 0)
                troubled_ = w.origin + i + 1;
            const bool resolved = areas.resolved[k] != 0 && w.origin + cell >= troubled_;

            Work rest = steps[i];
            const Work half = rest / 2;
            Work area = 0;
            Work line = 0;
            // From the middle of the interval, where a line has its mean.
            at.offset -= half;
            for (; at.ahead < rest && cell < w.seen(); at.ahead = weights[++cell])
            {
                area += at.ahead * y[cell];
                line += at.ahead * at.offset;
                rest -= at.ahead;
                at.offset += steps[cell];
            }
            at.ahead -= rest;
            area += rest * y[cell];
            at.lead_of_line -= line + rest * at.offset;
            at.offset -= half;

            if (resolved)
                areas.correction[k] += areas.trapezoid[k] - area;
            else
            {
                areas.correction[k] =
                    keeps_slope ? lead_of_slope(steps, y, i, w.seen(), at.lead_of_line) : Work(0);
                areas.resolved[k] = 0;
            }
            areas.trapezoid[k] = area;
        }
        at.cell = w.origin + cell;
        at_ = at;
    }

private:
    struct point
    {
        std::size_t cell;
        Work ahead;
        /// From the point to the node of its cell.
        Work offset;
        /// For samples of slope 1, how far their true integral up to the point exceeds the cells'.
        Work lead_of_line;
    };

    // The lead that a straight line would have at the end of interval i, if the samples on both
    // sides agree on a slope. On rough steps it is too large to give up for a little noise.
    static Work lead_of_slope(const Work* steps, const Work* y, std::size_t i,
                              std::size_t intervals, const Work lead_of_line)
    {
        // Enough steps that a short one does not decide the slope.
        constexpr std::size_t side = 3;
        if (i < side || i + side >= intervals)
            return 0;
        const Work left_rise = y[i] - y[i - side];
        const Work right_rise = y[i + 1 + side] - y[i + 1];
        if (!((left_rise > 0 && right_rise > 0) || (left_rise < 0 && right_rise < 0)))
            return 0;
        const Work left = std::accumulate(steps + i - side, steps + i, Work(0));
        const Work right = std::accumulate(steps + i + 1, steps + i + 1 + side, Work(0));
        const Work lead = absolute(Work(left_rise / right_rise)) < left / right
                              ? Work(left_rise * (lead_of_line / left))
                              : Work(right_rise * (lead_of_line / right));
        // Over a very long grid the rounding of the weights gathers in the line's lead.
        const Work most =
            std::min(absolute(left_rise), absolute(right_rise)) * (left + steps[i] + right);
        return is_finite(lead) ? std::clamp(lead, Work(-most), most) : Work(0);
    }

    point at_{};
    /// The cells before this one may belong to an interval that is not resolved.
    std::size_t troubled_ = 0;
};

} // namespace sard::detail

#endif
