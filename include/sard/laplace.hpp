// Integrals of samples under an exponential that is known exactly.

#ifndef SARD_LAPLACE_HPP
#define SARD_LAPLACE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/rule/spline_windows.hpp>
#include <sard/integrate.hpp>

namespace sard {

/// The integral of y(x) exp(-s x) from the first node to the last, where y(x) is the `interpolant`
/// of the samples. The weight is integrated exactly, however fast it changes. `s` is real or
/// complex, and the result is real if y and s are. With a step the first node is at 0, and time
/// points count in seconds from the first. With a given order this is the Sard-optimal weighted
/// rule.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class S, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto laplace(const Samples& y, const Spacing& spacing, const S& s, const space<Rate>& modes = {},
             order_argument order = automatic_order, const Policy& policy = {})
{
    using Value = detail::value_for<Samples, Spacing>;
    using weight = detail::exponential_weight<Value, S>;
    const auto body = [&] {
        const auto& samples = detail::readable_twice(y);
        const auto& nodes = detail::readable_twice(spacing);
        detail::spline_windows windows(samples, nodes, modes, order);
        detail::laplace_of_parts<Value, S> sum(weight::checked_s(s), windows.direction(),
                                               windows.common_step());
        windows.for_each([&](const auto& pieces, std::size_t first, std::size_t last,
                             const auto& offset) { sum.add(pieces, first, last, offset); });
        return sum.value(windows.origin());
    };
    return detail::under_policy<typename weight::Real>(
        "sard::laplace<%1%>", policy, body, detail::error_value<typename weight::result>());
}

/// As above, with an integer order and the default space.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class S, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::unless_ends<Samples, Spacing> = 0>
auto laplace(const Samples& y, const Spacing& spacing, const S& s, Order order,
             const Policy& policy = {})
{
    return sard::laplace(y, spacing, s, space<>(), detail::whole_order(order), policy);
}

/// Either of the above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>, class S,
          class... Options, detail::if_ends<First, Last> = 0>
auto laplace(const First& first, const Last& last, const Spacing& spacing, const S& s,
             const Options&... options)
{
    return sard::laplace(detail::between(first, last), spacing, s, options...);
}

/// A `std::vector` whose entry i is the integral of y(t) exp(-k (x_i - t)) from the first node to
/// node i. The other arguments are those of `laplace`. After bad input under a policy that does not
/// throw, the result is a single NaN.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class K, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto convolve_exponential(const Samples& y, const Spacing& spacing, const K& k,
                          const space<Rate>& modes = {}, order_argument order = automatic_order,
                          const Policy& policy = {})
{
    using Value = detail::value_for<Samples, Spacing>;
    using weight = detail::exponential_weight<Value, K>;
    const auto body = [&] {
        const auto& samples = detail::readable_twice(y);
        const auto& nodes = detail::readable_twice(spacing);
        detail::spline_windows windows(samples, nodes, modes, order);
        detail::convolution_of_parts<Value, K> sums(weight::checked_k(k), windows.direction(),
                                                    windows.common_step(), windows.nodes().size());
        windows.for_each([&](const auto& pieces, std::size_t first, std::size_t last,
                             const auto& /*offset*/) { sums.add(pieces, first, last); });
        return std::move(sums).values();
    };
    return detail::under_policy<typename weight::Real>(
        "sard::convolve_exponential<%1%>", policy, body, [](const auto& nan) {
            return std::vector<typename weight::result>(
                1, detail::error_value<typename weight::result>()(nan));
        });
}

/// As above, with an integer order and the default space.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class K, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0,
          detail::unless_ends<Samples, Spacing> = 0>
auto convolve_exponential(const Samples& y, const Spacing& spacing, const K& k, Order order,
                          const Policy& policy = {})
{
    return sard::convolve_exponential(y, spacing, k, space<>(), detail::whole_order(order), policy);
}

/// Either of the above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>, class K,
          class... Options, detail::if_ends<First, Last> = 0>
auto convolve_exponential(const First& first, const Last& last, const Spacing& spacing, const K& k,
                          const Options&... options)
{
    return sard::convolve_exponential(detail::between(first, last), spacing, k, options...);
}

} // namespace sard

#endif
