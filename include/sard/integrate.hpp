// The integral of samples, in one line.

#ifndef SARD_INTEGRATE_HPP
#define SARD_INTEGRATE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/cache.hpp>
#include <sard/detail/rule/sampling.hpp>
#include <sard/summation.hpp>

namespace sard {

/// The integral of the samples `y`, a range of real, complex or integer values. `spacing` is the
/// step dx, or a monotone range x of nodes; a repeated node is a jump.
/// A std::chrono duration may be the step, and durations or time points the nodes; they count in
/// seconds. The result has the wider of the two floating-point types, or `double` if there is none.
/// Any other value that can be added and multiplied by a real, such as Boost's `fvar`, is summed in
/// its own type. The same holds for the rules and for `quadrature`.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto integrate(const Samples& y, const Spacing& spacing, const space<Rate>& s,
               order_argument order = automatic_order, const Policy& policy = {})
{
    return detail::integrate_samples(y, spacing, s, order, policy);
}

/// As above, in the default space and with the automatic order.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>>
auto integrate(const Samples& y, const Spacing& spacing)
{
    return detail::integrate_by_default(y, spacing);
}

/// As above, with an integer order and the default space.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::unless_ends<Samples, Spacing> = 0>
auto integrate(const Samples& y, const Spacing& spacing, Order order, const Policy& policy = {})
{
    return sard::integrate(y, spacing, space<>(), detail::whole_order(order), policy);
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Rate = double, class Policy = boost::math::policies::policy<>,
          detail::if_ends<First, Last> = 0>
auto integrate(const First& first, const Last& last, const Spacing& spacing,
               const space<Rate>& s = {}, order_argument order = automatic_order,
               const Policy& policy = {})
{
    return sard::integrate(detail::between(first, last), spacing, s, order, policy);
}

/// As above, with an integer order and the default space.
template <class First, class Last, class Spacing = std::initializer_list<double>, int&...,
          class Order, class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::if_ends<First, Last> = 0>
auto integrate(const First& first, const Last& last, const Spacing& spacing, Order order,
               const Policy& policy = {})
{
    return sard::integrate(detail::between(first, last), spacing, order, policy);
}

} // namespace sard

#endif
