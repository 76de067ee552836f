// Finds the difference between a rule's result and the sum of the local areas, as it arises.
//
// An entry may depend only on the next dozen samples, so the whole difference is not known until
// the end of a stretch is in sight. Before that, the sum of the areas is compared with the cells of
// cell_sweep.hpp at a node ahead. Whatever lead the slopes there cannot explain is a difference
// that has already arisen. The intervals up to that node share it, the first few keep their
// shares, and the view moves on.

#ifndef SARD_DETAIL_RUNNING_SETTLEMENT_HPP
#define SARD_DETAIL_RUNNING_SETTLEMENT_HPP

#include <sard/detail/running/sharing.hpp>

#include <numeric>

namespace sard::detail {

/// The promise: a sample changes at most this many entries before it.
inline constexpr std::size_t backward_reach = 12;

/// At a node.
template <class Work>
struct cell_lead
{
    /// How far the open intervals' areas up to it exceed the cells'.
    Work of_areas;
    /// The same for a line that rises by 1 a unit, from the start of the stretch.
    Work of_line;
    /// From the node to the one whose cell it lies in.
    std::ptrdiff_t shift;
};

/// The first five arrays start at the first open interval. That is number `first` of the
/// `intervals` that `steps` and `y` hold.
template <class Work>
struct open_intervals
{
    const Work* trapezoid;
    /// The shares are added to these.
    Work* correction;
    const Work* doubt;
    /// Whether the samples lie in the named space, so that nothing may be done to the area. Null if
    /// there is no such space.
    const unsigned char* is_exact;
    const cell_lead<Work>* leads;
    std::size_t first;
    std::size_t intervals;
    const Work* steps;
    const Work* y;
    /// Those of ceiling.hpp, for the first `room_count` open intervals.
    const Work* rooms;
    std::size_t room_count;
    Work sign;
};

template <class Work>
class settlement
{
    /// An interval may depend on the samples of this many, from itself on.
    static constexpr std::size_t sight = backward_reach + 1;
    /// The steps beyond an interval that its series uses. The slopes at a node use as many.
    static constexpr std::size_t side = local_degree / 2;

public:
    /// The intervals that are closed at a time. Each look ahead costs as much as several areas.
    static constexpr std::size_t stride = 4;
    /// The open intervals that must follow those that are closed, unless the stretch ends. One
    /// more than is in sight shows that it does not.
    static constexpr std::size_t ahead = sight + 1 - stride;

    /// `rounding` is the epsilon of the weights and the entries. Unless `holds_lines`, the rule
    /// may be wrong on a straight line. An area uses at most `after` steps after its own.
    settlement(const Work& rounding, bool holds_lines, std::size_t after)
        : rounding_(rounding), holds_lines_(holds_lines),
          horizon_(std::max(difference_or_zero(sight, std::max(side, after)), stride))
    {}

    /// `unit` is that of the cells.
    void restart(const Work& unit)
    {
        carried_ = swept_ = 0;
        unit_ = unit;
    }

    /// Closes `count` intervals, which end the stretch if `is_last`. `reached` is the entry before
    /// them. If `Even`, the steps are equal.
    template <bool Even>
    void settle(const open_intervals<Work>& open, std::size_t count, bool is_last,
                const Work& reached)
    {
        swept_ = std::accumulate(open.steps + open.first, open.steps + open.first + count, swept_);
        Work within = 0;
        std::size_t k = 0;
        for (; k + (is_last ? sight : 0) < count; k += stride)
        {
            const Work entry = reached + within;
            std::size_t node = k + horizon_;
            while (node >= k + stride && std::size_t(std::abs(open.leads[node].shift)) > side)
                --node;
            if (node >= k + stride)
                if (const Work excess = unexplained<Even>(open, node, entry); shows(excess, entry))
                    carried_ += share(open, k, node, stride, excess);
            for (std::size_t j = k; j < k + stride; ++j)
            {
                within += open.trapezoid[j] + open.correction[j];
                if (j < open.room_count && BOOST_UNLIKELY(open.sign * within > open.rooms[j]))
                    within += lower(open, j, Work(open.sign * within - open.rooms[j]), entry);
            }
        }
        if (const Work excess = carried_ + open.leads[count].of_areas;
            is_last && shows(excess, Work(reached + within)))
            share(open, k, count, count - k, excess);
        carried_ += open.leads[count].of_areas;
    }

    /// The same on equal steps with the trapezoid's weights. There an area's lead is its correction
    /// and a line's stays as it is, so no leads are needed.
    void settle_plain(const open_intervals<Work> open, std::size_t count, const Work& lead_of_line,
                      const Work& reached)
    {
        const cell_layout layout =
            layout_of(lead_of_line, lead_of_line, lead_of_line, open.steps[0], open.steps[0]);
        const std::size_t horizon = horizon_;
        const Work* const gains = open.correction;
        Work lead = std::accumulate(gains, gains + horizon - stride, carried_);
        for (std::size_t k = 0; k < count; k += stride)
        {
            const std::size_t node = k + horizon;
            lead += std::accumulate(gains + node - stride + 1, gains + node, gains[node - stride]);
            const Work* const y = open.y + open.first + node;
            const Work rise = y[1] - y[-1];
            const Work excess = lead - layout.line / 2 * rise;
            const Work explained = doubt_before(open, node) + layout.blur * absolute(rise) +
                                   layout.swing * absolute(Work((y[2] - y[-2]) - 2 * rise));
            if (BOOST_UNLIKELY(absolute(excess) > explained) && shows(excess, reached))
                lead += share(open, k, node, stride, beyond(excess, explained));
        }
        carried_ = lead - std::accumulate(gains + count, gains + count + horizon - stride, Work(0));
    }

private:
    /// The chords' around a node, as rises over the longer step at it.
    using slopes = std::array<Work, 2 * side>;

    /// The lengths that the cells around a node multiply such slopes by.
    struct cell_layout
    {
        /// The lead of a line, and how far that may be off.
        Work line;
        Work blur;
        /// How much it differs from node to node, and how large it gets between them.
        Work wobble;
        Work swing;
    };

    // From a line's lead at the node, its range nearby, the longer step at the node, and the
    // longest nearby.
    cell_layout layout_of(const Work& line, const Work& least, const Work& most, const Work& step,
                          const Work& longest) const
    {
        const Work per_step = 1 / step;
        const Work scale = unit_ * per_step;
        // Euler and Maclaurin's term, which a line's lead swings by within a step.
        const Work swing =
            std::max(Work(std::max(most, Work(-least)) * scale), Work(step * (Work(1) / 12)));
        // Over a long grid the rounding of the weights gathers in the line's lead. Once that
        // exceeds what cells within `side` steps can give, only this limit is known.
        const Work limit = longest * per_step * longest * Work(Work(side * side) / 2);
        const Work drift = rounding_ * swept_ * (swept_ * per_step);
        if (drift > limit)
            return {0, limit, 0, 0};
        return {line * scale, holds_lines_ ? drift : Work(drift + swing), (most - least) * scale,
                swing};
    }

    // What the last intervals in view can still take themselves. Without it, noise is settled at
    // every turn, which is slow. On uneven steps the series' doubts have no bound, and do not
    // serve.
    static Work doubt_before(const open_intervals<Work>& open, std::size_t node)
    {
        const Work* const doubt = open.doubt + node - stride;
        return std::accumulate(doubt + 1, doubt + stride, *doubt);
    }

    // The largest second difference.
    static Work twist(const slopes& s)
    {
        Work largest = 0;
        for_each_below(fixed<2 * side - 2>(), [&](auto j) {
            largest = std::max(largest, absolute(Work((s[j + 2] - s[j + 1]) - (s[j + 1] - s[j]))));
        });
        return largest;
    }

    // It grows from 0, so that the entries do not jump, and tends to the whole excess.
    static Work beyond(const Work& excess, const Work& explained)
    {
        return absolute(excess) > explained ? Work(excess - explained * (explained / excess))
                                            : Work(0);
    }

    bool shows(const Work& excess, const Work& entry) const
    {
        return absolute(excess) > rounding_ * absolute(entry) && is_finite(excess);
    }

    template <bool Even>
    Work unexplained(const open_intervals<Work>& open, std::size_t node, const Work& entry) const
    {
        const Work* const steps = open.steps + open.first + node - side;
        const Work* const y = open.y + open.first + node - side;
        const cell_lead<Work>* const leads = open.leads + node - side;
        const Work step = std::max(steps[side - 1], steps[side]);
        slopes s;
        const auto find_slope = [&](std::size_t j) {
            s[j] = Even ? Work(y[j + 1] - y[j]) : Work((y[j + 1] - y[j]) * (step / steps[j]));
        };
        find_slope(side - 1);
        find_slope(side);
        const Work slope =
            s[side] + (s[side - 1] - s[side]) * (steps[side] / (steps[side - 1] + steps[side]));
        const Work lead = carried_ + leads[side].of_areas;
        if (!shows(Work(lead - leads[side].of_line * (unit_ / step) * slope), entry))
            return 0;

        Work least_line = leads[0].of_line;
        Work most_line = least_line;
        Work least = slope;
        Work most = slope;
        Work longest = step;
        for_each_below(fixed<2 * side>(), [&](auto j) {
            find_slope(j);
            least = std::min(least, s[j]);
            most = std::max(most, s[j]);
            least_line = std::min(least_line, leads[j + 1].of_line);
            most_line = std::max(most_line, leads[j + 1].of_line);
            longest = std::max(longest, steps[j]);
        });
        const cell_layout layout =
            layout_of(leads[side].of_line, least_line, most_line, step, longest);
        return beyond(Work(lead - layout.line * slope),
                      Work(layout.wobble * (most - least) + layout.swing * twist(s) +
                           layout.blur * std::max(most, Work(-least)) +
                           (Even ? doubt_before(open, node) : Work(0))));
    }

    // Takes `over` from an area, as far as there is any, and returns the change.
    Work lower(const open_intervals<Work>& open, std::size_t k, const Work& over, const Work& entry)
    {
        if (!shows(over, entry))
            return 0;
        const Work area = open.trapezoid[k] + open.correction[k];
        Work change = -open.sign * std::min(over, absolute(area));
        open.correction[k] = (area + change) - open.trapezoid[k];
        carried_ += change;
        return change;
    }

    // The intervals from `first` to `last` share the excess, and `kept` of them keep their shares.
    // Returns the sum of those.
    BOOST_NOINLINE Work share(const open_intervals<Work>& open, std::size_t first, std::size_t last,
                              std::size_t kept, const Work& excess) const
    {
        sharing<Work, sight> among(Work(-excess), rounding_);
        for (std::size_t k = first; k < last; ++k)
            if (open.is_exact && open.is_exact[k])
                among.pass();
            else
                among.add(shape_of(open.steps, open.y, open.first + k, open.intervals),
                          open.trapezoid[k], open.correction[k], open.doubt[k]);
        among.divide();
        Work sum = 0;
        for (std::size_t k = 0; k < kept; ++k)
        {
            const Work area = open.trapezoid[first + k] + open.correction[first + k];
            // In this order, an area that is taken whole leaves exactly 0.
            open.correction[first + k] = (area + among.share(k)) - open.trapezoid[first + k];
            sum += among.share(k);
        }
        return sum;
    }

    Work rounding_;
    bool holds_lines_;
    /// From the first open interval to the node that is looked at.
    std::size_t horizon_;
    /// The lead at the first open interval, and the shares given since.
    Work carried_ = 0;
    /// The length over which a line's lead has been summed.
    Work swept_ = 0;
    Work unit_ = 1;
};

} // namespace sard::detail

#endif
