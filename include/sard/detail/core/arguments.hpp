// Orders and counts as the caller wrote them, to be checked under the call's policy.

#ifndef SARD_DETAIL_CORE_ARGUMENTS_HPP
#define SARD_DETAIL_CORE_ARGUMENTS_HPP

#include <sard/detail/core/errors.hpp>

#include <cstdint>

namespace sard {
struct automatic_order_t;
}

namespace sard::detail {

inline constexpr std::size_t highest_order = 24;

/// Beyond this, a `double` or a `std::size_t` cannot count the nodes.
inline constexpr std::size_t max_intervals = static_cast<std::size_t>(std::min<std::uintmax_t>(
    std::uintmax_t(1) << 53U, (std::numeric_limits<std::size_t>::max)() / 2));

/// A count as the caller wrote it, so that -1, 2.5 or 2^32 + 6 is refused and not wrapped.
class count_argument
{
public:
    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    constexpr count_argument(Number value) : value_(static_cast<long double>(value))
    {}

    std::size_t checked(const char* format, std::size_t least, std::size_t most) const
    {
        if (is_finite(value_) && value_ >= static_cast<long double>(least) &&
            value_ <= static_cast<long double>(most) && std::floor(value_) == value_)
            return static_cast<std::size_t>(value_);
        if (const auto narrow = static_cast<double>(value_); narrow == value_)
            reject(format, narrow, least, most);
        reject(format, value_, least, most);
    }

private:
    long double value_;
};

/// A number, or `automatic_order`.
class order_argument
{
public:
    constexpr order_argument(const automatic_order_t& /*tag*/) : value_(0), given_(false) {}

    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    constexpr order_argument(Number value) : value_(value), given_(true)
    {}

    constexpr order_argument(count_argument value) : value_(value), given_(true) {}

    bool given() const { return given_; }

    std::size_t checked() const
    {
        return value_.checked("The order m is {}, but must be a whole number from {} to {}.", 1,
                              highest_order);
    }

private:
    count_argument value_;
    bool given_;
};

/// For an overload that takes an order where others take a space. `Order` is deduced, so that a
/// braced argument still means the space, and follows an empty pack, so that a named `Rate` cannot
/// fill it.
template <class Order>
using if_order = std::enable_if_t<std::is_convertible_v<Order, order_argument>, int>;

/// In (y, n, dx), a step of 2.0 must not pass for an order.
template <class Order>
order_argument whole_order(const Order& order)
{
    if constexpr (std::is_floating_point_v<Order>)
        refuse<made_with<Order, mistake::fractional_order>>();
    return order;
}

inline std::size_t checked_intervals(const count_argument& intervals)
{
    return intervals.checked(
        "The number of intervals N is {}, but must be a whole number from {} to {}.", 1,
        max_intervals);
}

} // namespace sard::detail

#endif
