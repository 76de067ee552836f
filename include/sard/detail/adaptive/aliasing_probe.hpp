// Tells a function from the slower one that has the same samples.

#ifndef SARD_DETAIL_ADAPTIVE_ALIASING_PROBE_HPP
#define SARD_DETAIL_ADAPTIVE_ALIASING_PROBE_HPP

#include <sard/detail/core/values.hpp>
#include <sard/detail/core/windows.hpp>

#include <array>

namespace sard::detail {

/// A point off every dyadic grid, with the samples around it. A function that the grid has not
/// missed is predicted there by its neighbours.
template <class Real, class Value>
class aliasing_probe
{
public:
    aliasing_probe(double fraction, const Value& first, const Value& last) : fraction_(fraction)
    {
        around_[0] = first;
        around_[1] = last;
    }

    double fraction() const { return fraction_; }

    /// Doubles the intervals. `add` must then be offered every new sample.
    void halve()
    {
        intervals_ *= 2;
        const auto nearest = static_cast<std::size_t>(position());
        const std::size_t start = std::min(difference_or_zero(nearest, width / 2 - 1),
                                           difference_or_zero(intervals_ + 1, width));
        const std::array<Value, width> coarse = around_;
        for (std::size_t i = start + start % 2; i < start + width && i <= intervals_; i += 2)
            around_[i - start] = coarse[i / 2 - start_];
        start_ = start;
    }

    void add(std::size_t i, const Value& y)
    {
        if (i - start_ < width)
            around_[i - start_] = y;
    }

    /// How far `actual` is from the prediction, or 0 if that is within `margin` times the
    /// prediction's last terms. The series ends once they are below `enough`.
    Real surprise(const Value& actual, int margin, const Real& enough) const
    {
        const auto left = static_cast<std::size_t>(position());
        const std::size_t side = std::min({width / 2, left + 1, intervals_ - left});
        const auto s = convert<Real>(position() - static_cast<double>(left));
        const Value* const nearest = &around_[left - start_];
        Value predicted = *nearest;
        // The outward differences at the leftmost and at the rightmost sample so far.
        std::array<std::array<Value, width>, 2> edges;
        edges[0][0] = edges[1][0] = predicted;
        Real binomial = 1;
        Real previous = 0;
        Real doubt = boost::math::tools::max_value<Real>();
        Real miss = 0;
        // Gauss's forward formula, cut after its smallest pair of terms.
        for (std::size_t k = 1; k < 2 * side && doubt > enough; ++k)
        {
            const bool is_right = k % 2 == 1;
            const int behind = int(k / 2);
            Value difference = nearest[is_right ? behind + 1 : -behind];
            for (std::size_t j = 0; j < k; ++j)
                difference -= std::exchange(edges[k % 2][j], difference);
            edges[0][k] = is_right ? Value(-difference) : difference;
            edges[1][k] = difference;
            binomial *= (s + Real(is_right ? behind : -behind)) / Real(int(k));
            const Value term = difference * binomial;
            predicted += term;
            const Real size = detail::magnitude(term);
            const Real pair = size + std::exchange(previous, size);
            if (k > 2 && pair <= doubt)
            {
                doubt = pair;
                miss = detail::magnitude(Value(actual - predicted));
            }
        }
        return miss / Real(margin) > doubt ? miss : Real(0);
    }

private:
    /// A fit follows a wave of under three samples a period, and so follows its aliases too. It
    /// takes this many samples to tell them apart.
    static constexpr std::size_t width = 24;

    double position() const { return fraction_ * static_cast<double>(intervals_); }

    double fraction_;
    std::size_t intervals_ = 1;
    std::size_t start_ = 0;
    std::array<Value, width> around_{};
};

} // namespace sard::detail

#endif
