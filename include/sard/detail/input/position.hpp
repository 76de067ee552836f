// A node or an argument of an interpolant, held so that a 64-bit time stamp loses nothing.

#ifndef SARD_DETAIL_INPUT_POSITION_HPP
#define SARD_DETAIL_INPUT_POSITION_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/input/coordinates.hpp>

#include <tuple>

namespace sard::detail {

/// Integers and times, which a `Real` may not hold exactly.
template <class T>
inline constexpr bool is_stamp = std::is_integral_v<T> || is_time<T>;

template <class T, class Other = T>
using if_stamp = std::enable_if_t<is_stamp<T> || is_stamp<Other>, int>;

/// The sum of a number and what rounding took from it.
template <class Real>
class position
{
    using Wide = wider_real<Real, double>;

public:
    /// Anything but a stamp is rounded to `Real`.
    template <class T>
    explicit position(const T& x)
    {
        if constexpr (is_stamp<T>)
            set(detail::ticks(x));
        else
            high_ = convert<Wide>(rounded<T>(x));
        if constexpr (is_time<T>)
            scale(convert<Wide>(T::period::num), convert<Wide>(T::period::den));
    }

    /// In as many digits as one number can hold.
    wider_real<Wide, long double> value() const
    {
        using Widest = wider_real<Wide, long double>;
        return convert<Widest>(high_) + convert<Widest>(low_);
    }

    friend std::string spell(const position& x)
    {
        const auto rounded = convert<Real>(x.high_);
        return x.low_ == 0 && convert<Wide>(rounded) == x.high_ ? spell(rounded) : spell(x.value());
    }

    bool is_finite() const { return detail::is_finite(high_); }

    bool operator<(const position& other) const
    {
        return high_ != other.high_ ? high_ < other.high_ : low_ < other.low_;
    }

    Wide since(const position& other) const
    {
        return as_rounded<Wide>(high_ - other.high_) + as_rounded<Wide>(low_ - other.low_);
    }

    Real operator-(const position& other) const { return convert<Real>(since(other)); }

private:
    template <class T>
    static Real rounded(const T& x)
    {
        if constexpr (std::is_convertible_v<T, Real>)
            return static_cast<Real>(x);
        else
            return to_coordinate<Real>(x);
    }

    template <class Number>
    void set(const Number& count)
    {
        if constexpr (std::is_integral_v<Number>)
        {
            // Each half of 64 bits fits a `double`.
            using Whole = std::common_type_t<Number, std::intmax_t>;
            const Whole lower = count % (Whole(1) << 32U);
            std::tie(high_, low_) = two_sum(convert<Wide>(count - lower), convert<Wide>(lower));
        }
        else
            high_ = convert<Wide>(count);
    }

    void scale(const Wide& times, const Wide& over)
    {
        const auto product = as_rounded<Wide>(high_ * times);
        const auto quotient = as_rounded<Wide>(product / over);
        Wide rest = low_ * times;
        // A number class has digits enough without the remainders.
        if constexpr (std::is_floating_point_v<Wide>)
            rest += as_rounded(std::fma(high_, times, -product)) +
                    as_rounded(std::fma(-quotient, over, product));
        std::tie(high_, low_) = two_sum(quotient, Wide(rest / over));
    }

    Wide high_ = 0;
    Wide low_ = 0;
};

/// The point from which an exponential weight measures the nodes. It is the first node if they are
/// time points, or are so far from 0 that their own size would round the distances between them.
template <class Real>
class grid_origin
{
    using Wide = wider_real<Real, double>;

public:
    grid_origin() = default;

    template <class Node>
    grid_origin(const Node& first, const Real& length) : at_(first)
    {
        if constexpr (!is_time_point<Node>)
        {
            value_ = at_.since(position<Real>(0));
            if (absolute(value_) / 2 <= convert<Wide>(length))
                *this = grid_origin();
        }
    }

    /// In the caller's x, where time points count from the first.
    const Wide& value() const { return value_; }
    Wide offset(const position<Real>& node) const { return node.since(at_); }
    /// The number in the node that has this offset.
    Wide x_at(const Wide& offset) const { return at_.since(position<Real>(0)) + offset; }

private:
    position<Real> at_{0};
    Wide value_ = 0;
};

} // namespace sard::detail

#endif
