// The convolution of polynomial pieces with exp(-k x), from node to node.

#ifndef SARD_DETAIL_TRANSFORM_RUNNING_CONVOLUTION_HPP
#define SARD_DETAIL_TRANSFORM_RUNNING_CONVOLUTION_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/transform/piece_integrals.hpp>

#include <tuple>

namespace sard::detail {

template <class Number>
class running_convolution
{
    using Work = real_of<Number>;

public:
    /// `direction` is 1 if the nodes rise and -1 if they fall.
    running_convolution(const Number& k, const Work& direction, const Work& common_step)
        : direction_(direction), integrals_(k * direction, false, common_step)
    {}

    /// Goes on over the intervals between two nodes, and writes the value at the end of each.
    void advance(const piecewise<Work>& p, std::size_t first, std::size_t last, Number* out);

private:
    using values = std::array<Number, piece_integrals<Number>::batch>;

    void advance_batch(const Work* steps, std::size_t count, Number* out);

    Work direction_;
    piece_integrals<Number> integrals_;
    /// The value is their sum. A slow decay would otherwise add up its rounding.
    Number high_{};
    Number low_{};
};

template <class Number>
void running_convolution<Number>::advance(const piecewise<Work>& p, std::size_t first,
                                          std::size_t last, Number* out)
{
    values at_pieces;
    const std::size_t end = p.piece_at(last);
    for (std::size_t piece = p.piece_at(first); piece < end; piece += at_pieces.size())
    {
        const std::size_t count = (std::min)(at_pieces.size(), end - piece);
        integrals_.find(p, piece, count, p.scale);
        // A growth that overflows within a step must still leave 0 as it is.
        if (high_ == Number(0) && low_ == Number(0))
            for (std::size_t i = 0; i < count && p.is_blank(piece + i); ++i)
                integrals_.area[i] = integrals_.decay[i] = Number(0);
        if (p.starts.empty())
        {
            advance_batch(&p.steps[piece], count, out);
            out += count;
            continue;
        }
        advance_batch(&p.steps[piece], count, at_pieces.data());
        for (; first < last && p.starts[first + 1] <= piece + count; ++first)
            *out++ = at_pieces[p.starts[first + 1] - 1 - piece];
    }
}

template <class Number>
void running_convolution<Number>::advance_batch(const Work* steps, std::size_t count, Number* out)
{
    const auto is_slow = [](const Number& change) {
        return 2 * piece_integrals<Number>::batch * detail::rough_size(change) < 1;
    };
    const auto& [area, decay, change] =
        std::tie(integrals_.area, integrals_.decay, integrals_.change);
    Number low = low_;
    if (std::all_of(change.begin(), change.begin() + std::ptrdiff_t(count), is_slow))
    {
        const Number high = high_;
        for (std::size_t i = 0; i < count; ++i)
        {
            low = times(low, decay[i]) + (times(high, change[i]) + area[i]);
            out[i] = (high + low) * direction_;
        }
        std::tie(high_, low_) = detail::two_sum(high, low);
        low_ = detail::is_finite_value(low_) ? low_ : Number(0);
        return;
    }
    low += std::exchange(high_, Number(0));
    const auto least = boost::math::tools::min_value<Work>();
    for (std::size_t i = 0; i < count; ++i)
    {
        const bool outlasts_underflow =
            detail::rough_size(decay[i]) < least &&
            detail::rough_size(low) * Work(least / epsilon<Work>()) > detail::rough_size(area[i]);
        low =
            (outlasts_underflow ? integrals_.faded(low, steps[i]) : times(low, decay[i])) + area[i];
        out[i] = low * direction_;
    }
    low_ = low;
}

extern template class running_convolution<double>;
extern template class running_convolution<long double>;
extern template class running_convolution<std::complex<double>>;
extern template class running_convolution<std::complex<long double>>;

} // namespace sard::detail

#endif
