// A function that is a polynomial on each of its pieces.

#ifndef SARD_DETAIL_PIECES_PIECEWISE_HPP
#define SARD_DETAIL_PIECES_PIECEWISE_HPP

#include <sard/detail/pieces/bent_chord.hpp>

namespace sard::detail {

/// The type in which the automatic order works. Its rules are well conditioned, and need no guard
/// digits.
template <class Real>
using local_work = wider_real<Real, double>;

template <class Work>
struct piecewise
{
    bent_chord<Work> curve(std::size_t piece) const
    {
        return {y[piece], y[piece + 1], bends[piece]};
    }

    /// Makes room for a grid, of whose intervals a few may have several pieces.
    void begin(const Work& first_value, std::size_t intervals)
    {
        const std::size_t room = intervals + intervals / 128 + 16;
        steps.reserve(room);
        y.reserve(room + 1);
        bends.reserve(room);
        y.push_back(first_value);
    }

    /// `next` begins at the last of `y`.
    void add(const Work& step, const bent_chord<Work>& next)
    {
        steps.push_back(step);
        y.push_back(next.right);
        bends.push_back(next.bend);
    }

    /// Must be called after the last piece of each interval.
    void end_interval(std::size_t i)
    {
        if (steps.size() == i + 1)
            return;
        while (starts.size() <= i)
            starts.push_back(starts.size());
        starts.push_back(steps.size());
    }

    /// The integral over interval i of the grid.
    Work area(std::size_t i) const { return area_of(piece_at(i), piece_at(i + 1)); }

    /// As `spline::at`.
    std::array<Work, 3> at(std::size_t i, Work before, const Work& after) const
    {
        const std::size_t first = piece_at(i);
        const std::size_t last = piece_at(i + 1);
        std::size_t piece = first;
        for (; piece + 1 < last && before > steps[piece]; ++piece)
            before -= steps[piece];
        const Work s = before / (piece + 1 < last ? steps[piece] : Work(before + after));
        const Work part = curve(piece).integral(s) * steps[piece];
        return {curve(piece).value(s), Work(area_of(first, piece) + part),
                Work(area_of(piece, last) - part)};
    }

    Work area_of(std::size_t first, std::size_t last) const
    {
        Work sum = 0;
        for (std::size_t piece = first; piece < last; ++piece)
            sum += steps[piece] > 0 ? Work(curve(piece).area() * steps[piece]) : Work(0);
        return sum;
    }

    /// Whether it adds nothing to any integral.
    bool is_blank(std::size_t piece) const
    {
        const auto is_zero = [](const Work& x) { return x == 0; };
        return steps[piece] == 0 ||
               (y[piece] == 0 && y[piece + 1] == 0 &&
                std::all_of(bends[piece].begin(), bends[piece].end(), is_zero));
    }

    /// The first piece after a node of the grid.
    std::size_t piece_at(std::size_t node) const { return starts.empty() ? node : starts[node]; }

    /// The lengths of the pieces, which are 0 at a jump.
    std::vector<Work> steps;
    /// The values at their ends and their bends, divided by `scale`.
    std::vector<Work> y;
    std::vector<typename bent_chord<Work>::bend_type> bends;
    Work scale = 1;
    /// 1 if it is never negative, -1 if never positive, and otherwise 0.
    int sign = 0;
    /// For `piece_at`. It is empty if each interval of the grid is one piece.
    std::vector<std::size_t> starts;
};

/// Finds that sign from the values.
class common_sign
{
public:
    template <class Real>
    void add(const Real& y)
    {
        has_positive_ = has_positive_ || y > 0;
        has_negative_ = has_negative_ || y < 0;
    }

    int value() const { return !has_negative_ ? 1 : !has_positive_ ? -1 : 0; }

private:
    bool has_positive_ = false;
    bool has_negative_ = false;
};

} // namespace sard::detail

#endif
