// A Sard rule on one panel, with an error from the differences that vanish on its space.

#ifndef SARD_DETAIL_ADAPTIVE_PANEL_RULE_HPP
#define SARD_DETAIL_ADAPTIVE_PANEL_RULE_HPP

#include <sard/detail/adaptive/panel.hpp>
#include <sard/detail/core/unroll.hpp>

#include <array>

namespace sard::detail {

/// Order 2 suits a step or a kink, and 7 has weights that do not amplify noise. 13 is the highest
/// that leaves a short panel four differences. The last serves types that are wider than
/// hardware's.
inline constexpr std::array<std::size_t, 4> panel_orders{2, 7, 13, max_order};

/// For the caller's space. It is the highest whose weights for `double` need no arithmetic in
/// software.
inline constexpr std::size_t named_order = 12;

/// Samples less a constant, on which every rule is exact, so that large weights round less.
template <class Value, class Real>
struct centred_samples
{
    centred_samples(const Value* samples, std::size_t count)
        : intervals(count), centre(samples[count / 2])
    {
        for (std::size_t i = 0; i <= count; ++i)
            y[i] = samples[i] - centre;
    }

    std::size_t intervals;
    Value centre;
    std::array<Value, long_panel + 1> y;
};

template <class Real>
class panel_rule
{
public:
    panel_rule() = default;

    explicit panel_rule(shared_weights<Real> weights) : weights_(std::move(weights))
    {
        const std::vector<Real>& d = weights_->difference;
        outermost_ = (std::max)(absolute(d.front()), absolute(d.back()));
        // A low order leaves a step or a pole nearly its full error, and barely sees the foot of a
        // peak between two nodes. High differences overstate all of these.
        constexpr int caution_if_low = 8;
        constexpr int caution_if_high = 4;
        const Real caution = order() < named_order ? caution_if_low : caution_if_high;
        // Large weights amplify what the differences show.
        const Real amplified = weights_->condition / convert<Real>(short_panel);
        gain_ = (std::max)(caution, amplified) / outermost_ / convert<Real>(weights_->count - 1);
        gain_of_jump_ = gain_ / caution / 2;
    }

    explicit operator bool() const { return weights_ != nullptr; }
    std::size_t order() const { return weights_->difference.size() - 1; }

    const Real& outermost() const { return outermost_; }

    /// The difference of every `stride`th sample from y. Its coefficients have a total size of 1.
    template <class Value>
    Value difference(const Value* y, std::ptrdiff_t stride = 1) const
    {
        Value sum(0);
        std::ptrdiff_t at = 0;
        for (const Real& coefficient : weights_->difference)
            sum += y[std::exchange(at, at + stride)] * coefficient;
        return sum;
    }

    /// The mean of the samples. If `has_hole`, the first is missing, and the value that makes its
    /// difference vanish stands in.
    template <class Value>
    Value mean(const centred_samples<Value, Real>& s, bool has_hole) const
    {
        const Real* const weights = weights_->ends.data();
        const Value first =
            has_hole ? Value(s.y[0] - difference(s.y.data()) / weights_->difference[0]) : s.y[0];
        std::array<Value, 2> sums{Value(first * weights[0]), Value(0)};
        for (std::size_t i = 1; i < s.intervals; i += 2)
            for (std::size_t k = 0; k < 2; ++k)
                sums[k] += s.y[i + k] * weights[i + k];
        return s.centre + (sums[0] + sums[1]) / convert<Real>(s.intervals);
    }

    /// The error of that mean.
    template <class Value>
    Real error(const centred_samples<Value, Real>& s, const sample_noise<Real>& noise,
               bool has_hole) const
    {
        const Real rough = has_hole ? largest_difference(&s.y[1], s.intervals - 1, order())
                                    : largest_difference(s);
        // Beside a pole, the differences that do not reach it see a fourteenth of what is missed,
        // and less where a logarithm turns the function round.
        constexpr int unseen_at_pole = 32;
        const Real unseen = has_hole ? unseen_at_pole : 1;
        Real found = rough * unseen * gain_;
        // Rounding reaches the mean through the weights alone, but in a short type it is coarse
        // enough to hide a jump beside an end.
        if (rough <= noise.beyond_doubt(outermost_))
            found = has_hole || noise.could_be_jump(rough / outermost_)
                        ? Real(rough * unseen * gain_of_jump_)
                        : Real(rough * weights_->condition);
        return is_finite(found) ? found : unbounded<Real>();
    }

private:
    template <class Value, class Intervals, class Order>
    Real largest_difference(const Value* y, Intervals intervals, Order m) const
    {
        // All windows side by side, since one after another they would wait for each sum.
        std::array<Value, long_panel> differences;
        const Real* const coefficients = weights_->difference.data();
        for (std::size_t i = 0; i + m <= intervals; ++i)
            differences[i] = y[i] * coefficients[0];
        for (std::size_t j = 1; j <= m; ++j)
            for (std::size_t i = 0; i + m <= intervals; ++i)
                differences[i] += y[i + j] * coefficients[j];
        Real largest = 0;
        for (std::size_t i = 0; i + m <= intervals; ++i)
            largest = (std::max)(detail::rough_size(differences[i]), largest);
        return largest;
    }

    /// The usual sizes are compiled by themselves, which is several times as fast.
    template <class Value>
    Real largest_difference(const centred_samples<Value, Real>& s) const
    {
        if constexpr (std::is_same_v<Value, double>)
            switch (s.intervals == short_panel ? order() : 0)
            {
            case panel_orders[0]:
                return largest_difference(s.y.data(), fixed<short_panel>(),
                                          fixed<panel_orders[0]>());
            case panel_orders[1]:
                return largest_difference(s.y.data(), fixed<short_panel>(),
                                          fixed<panel_orders[1]>());
            case panel_orders[2]:
                return largest_difference(s.y.data(), fixed<short_panel>(),
                                          fixed<panel_orders[2]>());
            default:
                break;
            }
        return largest_difference(s.y.data(), s.intervals, order());
    }

    shared_weights<Real> weights_;
    Real outermost_ = 0;
    Real gain_ = 0;
    Real gain_of_jump_ = 0;
};

} // namespace sard::detail

#endif
