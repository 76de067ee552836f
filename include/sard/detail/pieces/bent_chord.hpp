// The interpolant on one interval, with s running from 0 to 1 across it:
//
//     u(s) = (1 - s) y_0 + s y_1 - s (1 - s) q(s),
//
// for a polynomial q, the bend. Whatever the bend, u passes through both samples.

#ifndef SARD_DETAIL_PIECES_BENT_CHORD_HPP
#define SARD_DETAIL_PIECES_BENT_CHORD_HPP

#include <sard/detail/core/scalar.hpp>

namespace sard::detail {

/// The highest degree of u. A point value gains less from symmetry than an area does, so this is
/// above the degree of the local rule.
inline constexpr std::size_t interpolant_degree = 11;

template <class Work>
struct bent_chord
{
    using bend_type = std::array<Work, interpolant_degree - 1>;

    Work left;
    Work right;
    /// The coefficients of q, lowest power first.
    bend_type bend{};

    Work value(const Work& s) const
    {
        return (1 - s) * left + s * right - s * (1 - s) * bend_at(s);
    }

    /// The integral from 0 to s.
    Work integral(const Work& s) const
    {
        Work sum = 0;
        for (std::size_t j = bend.size(); j-- > 0;)
            sum = sum * s + bend[j] * (s / int(j + 3) - Work(1) / int(j + 2));
        return s * ((1 - s / 2) * left + s / 2 * right + s * sum);
    }

    /// The integral from 0 to 1.
    Work area() const
    {
        Work sum = (left + right) / 2;
        for_each_below(fixed<interpolant_degree - 1>(),
                       [&](auto j) { sum -= bend[j] * (Work(1) / int((j + 2) * (j + 3))); });
        return sum;
    }

    /// Replaces q with constant + (s - root) * q: one step of Newton's form.
    void nest(const Work& constant, const Work& root)
    {
        for (std::size_t j = bend.size(); j-- > 0;)
            bend[j] = (j > 0 ? bend[j - 1] : constant) - root * bend[j];
    }

    /// Shrinks the bend until u no longer crosses 0 from the side of `sign`, where both samples
    /// are. Any dip between the points tried is under a thousandth of the bend.
    void keep_sign(int sign)
    {
        constexpr int points = 32;
        Work most_bend = 0;
        for (const Work& coefficient : bend)
            most_bend += absolute(coefficient);
        // The usual case, and far quicker.
        if (sign == 0 || most_bend <= 4 * (std::min)(absolute(left), absolute(right)))
            return;
        Work share = 1;
        for (int k = 0; k <= points; ++k)
        {
            // At a sample of 0 it is the slope that matters.
            if ((k == 0 && left != 0) || (k == points && right != 0))
                continue;
            const Work s = Work(k) / points;
            const Work room = sign * ((k > 0 ? Work(left / s) : Work(0)) +
                                      (k < points ? Work(right / (1 - s)) : Work(0)));
            const Work dip = sign * bend_at(s);
            if (dip * share > room)
                share = room / dip;
        }
        for (Work& coefficient : bend)
            coefficient *= share;
    }

private:
    Work bend_at(const Work& s) const
    {
        Work sum = 0;
        for (std::size_t j = bend.size(); j-- > 0;)
            sum = sum * s + bend[j];
        return sum;
    }
};

} // namespace sard::detail

#endif
