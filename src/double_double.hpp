// A sum of two doubles, for guard digits where the hardware has no 80-bit type.
//
// It is many times faster than a software float. Its sums lose relative accuracy when they cancel,
// so it claims only 70 of its 106 bits, which also keeps every series short.

#ifndef SARD_SRC_DOUBLE_DOUBLE_HPP
#define SARD_SRC_DOUBLE_DOUBLE_HPP

#include <sard/detail/core/compensated_total.hpp>

#include <boost/config.hpp>
#include <boost/operators.hpp>

#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

namespace sard::detail::paired {

class double_double : boost::totally_ordered<double_double>
{
public:
    constexpr double_double() = default;

    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    constexpr double_double(Number x) : high_(static_cast<double>(x))
    {
        if constexpr (std::is_same_v<Number, long double>)
            low_ = static_cast<double>(x - high_);
    }

    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    explicit operator Number() const
    {
        return static_cast<Number>(static_cast<long double>(high_) + low_);
    }

    double_double operator-() const { return {-high_, -low_}; }

    friend BOOST_FORCEINLINE double_double operator+(const double_double& a, const double_double& b)
    {
        const auto [sum, lost] = two_sum(a.high_, b.high_);
        return normalised(sum, lost + (a.low_ + b.low_));
    }

    friend BOOST_FORCEINLINE double_double operator*(const double_double& a, const double_double& b)
    {
        const double product = a.high_ * b.high_;
        return normalised(product, rounding_of(a.high_, b.high_, product) +
                                       (a.high_ * b.low_ + a.low_ * b.high_));
    }

    friend double_double operator/(const double_double& a, const double_double& b)
    {
        const double first = a.high_ / b.high_;
        const double product = first * b.high_;
        const double left =
            (a.high_ - product) - rounding_of(first, b.high_, product) + (a.low_ - first * b.low_);
        return normalised(first, left / b.high_);
    }

    friend double_double operator-(const double_double& a, const double_double& b)
    {
        return a + -b;
    }
    double_double& operator+=(const double_double& b) { return *this = *this + b; }
    double_double& operator-=(const double_double& b) { return *this = *this - b; }
    double_double& operator*=(const double_double& b) { return *this = *this * b; }
    double_double& operator/=(const double_double& b) { return *this = *this / b; }

    friend bool operator==(const double_double& a, const double_double& b)
    {
        return a.high_ == b.high_ && a.low_ == b.low_;
    }

    friend bool operator<(const double_double& a, const double_double& b)
    {
        return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
    }

    friend double_double abs(const double_double& x) { return x.high_ < 0 ? -x : x; }

    friend double_double ldexp(const double_double& x, int exponent)
    {
        return {std::ldexp(x.high_, exponent), std::ldexp(x.low_, exponent)};
    }

    friend double_double sqrt(const double_double& x)
    {
        const double root = std::sqrt(x.high_);
        return root == 0 ? x : (root + x / root) * 0.5;
    }

    /// For x <= 0.
    friend double_double expm1(const double_double& x)
    {
        return x.high_ < -1 ? exp(x) - 1 : expm1_near_0(x);
    }

    friend double_double exp(const double_double& x)
    {
        const double_double log_2(0.6931471805599453, 2.3190468138462996e-17);
        const double halvings = std::round(x.high_ / log_2.high_);
        return ldexp(1 + expm1_near_0(x - halvings * log_2), static_cast<int>(halvings));
    }

private:
    constexpr double_double(double high, double low) : high_(high), low_(low) {}

    static BOOST_FORCEINLINE double_double normalised(double large, double small)
    {
        const double sum = large + small;
        return {sum, small - (sum - large)};
    }

    /// a * b - product, exactly.
    static BOOST_FORCEINLINE double rounding_of(double a, double b, double product)
    {
#ifdef FP_FAST_FMA
        return std::fma(a, b, -product);
#else
        // Dekker's split into halves whose products are exact.
        const auto halves = [](double x) {
            const double spread = x * 134217729.0;
            const double upper = spread - (spread - x);
            return std::pair(upper, x - upper);
        };
        const auto [a1, a2] = halves(a);
        const auto [b1, b2] = halves(b);
        return ((a1 * b1 - product) + (a1 * b2 + a2 * b1)) + a2 * b2;
#endif
    }

    static double_double expm1_near_0(const double_double& x)
    {
        double_double sum = x;
        double_double term = x;
        for (int k = 2; std::abs(term.high_) > 0x1p-75 * std::abs(x.high_); ++k)
            sum += term *= x / k;
        return sum;
    }

    double high_ = 0;
    double low_ = 0;
};

} // namespace sard::detail::paired

template <>
class std::numeric_limits<sard::detail::paired::double_double> : public std::numeric_limits<double>
{
public:
    static constexpr int digits = 70;
    static constexpr sard::detail::paired::double_double epsilon() { return 0x1p-69; }
};

#endif
