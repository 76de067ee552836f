// The running integral of samples.

#ifndef SARD_CUMULATIVE_HPP
#define SARD_CUMULATIVE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/rule/running_integral.hpp>
#include <sard/integrate.hpp>

namespace sard {

/// A `std::vector` with the integral from the first node to each node. The first entry is 0 and the
/// last is what `integrate` returns for the same arguments. With the automatic order it does not
/// ring or drift, and it never falls if no sample is negative. The difference of two entries is a
/// sound area, to the rounding of the larger. With a given order it is the integral of the optimal
/// interpolant. After bad input under a policy that does not throw, the result is a single NaN.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto cumulative(const Samples& y, const Spacing& spacing, const space<Rate>& s = {},
                order_argument order = automatic_order, const Policy& policy = {})
{
    using Real = detail::real_for<Samples, Spacing>;
    using Value = detail::value_for<Samples, Spacing>;
    const auto body = [&] {
        detail::sample_reader<Samples> reader(y);
        return detail::running_integral<Value>(
            detail::sampling<Real>(reader.size(), spacing, s, order), reader);
    };
    return detail::under_policy<Real>("sard::cumulative<%1%>", policy, body, [](const Real& nan) {
        return std::vector<Value>(1, Value(nan));
    });
}

/// As above, with an integer order and the default space.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::unless_ends<Samples, Spacing> = 0>
auto cumulative(const Samples& y, const Spacing& spacing, Order order, const Policy& policy = {})
{
    return sard::cumulative(y, spacing, space<>(), detail::whole_order(order), policy);
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Rate = double, class Policy = boost::math::policies::policy<>,
          detail::if_ends<First, Last> = 0>
auto cumulative(const First& first, const Last& last, const Spacing& spacing,
                const space<Rate>& s = {}, order_argument order = automatic_order,
                const Policy& policy = {})
{
    return sard::cumulative(detail::between(first, last), spacing, s, order, policy);
}

/// As above, with an integer order and the default space.
template <class First, class Last, class Spacing = std::initializer_list<double>, int&...,
          class Order, class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::if_ends<First, Last> = 0>
auto cumulative(const First& first, const Last& last, const Spacing& spacing, Order order,
                const Policy& policy = {})
{
    return sard::cumulative(detail::between(first, last), spacing, order, policy);
}

} // namespace sard

#endif
