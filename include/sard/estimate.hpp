// The integral of samples about which nothing is known, with an error bar.

#ifndef SARD_ESTIMATE_HPP
#define SARD_ESTIMATE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/record/curve.hpp>

namespace sard {

/// An integral, and how far it may be from the true one.
template <class Value, class Real = detail::real_of<Value>>
struct estimated
{
    Value value;
    Real error;
};

/// The integral of the samples by a safe rule, improved where a model predicts them better. It is
/// not a smooth function of them. The error covers noise, rounded digits, and whatever the samples
/// show but do not resolve. `y` and `spacing` are as for `integrate`, in `float`, `double` or
/// `long double`. If a sample is not finite, nor is the value, and the error is infinite.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::unless_ends<Samples, Spacing> = 0>
auto estimate(const Samples& y, const Spacing& spacing, const Policy& policy = {})
{
    return detail::estimate_under_policy<estimated>(
        "sard::estimate<%1%>", y, spacing, policy,
        [](const auto& part) { return detail::estimate_integral(part); });
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::if_ends<First, Last> = 0>
auto estimate(const First& first, const Last& last, const Spacing& spacing,
              const Policy& policy = {})
{
    return sard::estimate(detail::between(first, last), spacing, policy);
}

/// The ends of a part of the range, as numbers or std::chrono times. Write `sard::limits(12, 24)`.
template <class A, class B>
struct limits
{
    limits(const A& from, const B& to) : a(from), b(to) {}

    A a;
    B b;
};

/// The integral from a to b, with an error of its own. Adjacent parts add up to the whole. With a
/// step, the first node is at 0. A limit may lie outside the nodes by up to the end step, and
/// anywhere beyond the last node, up to infinity, if the samples decay. Further out is a domain
/// error.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class A, class B,
          class Policy = boost::math::policies::policy<>, detail::unless_ends<Samples, Spacing> = 0>
auto estimate(const Samples& y, const Spacing& spacing, const limits<A, B>& range,
              const Policy& policy = {})
{
    const auto& nodes = detail::readable_twice(spacing);
    return detail::estimate_under_policy<estimated>(
        "sard::estimate<%1%>", y, nodes, policy,
        [&](const auto& part) { return detail::estimate_from_to(part, nodes, range.a, range.b); });
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>, class A, class B,
          class Policy = boost::math::policies::policy<>, detail::if_ends<First, Last> = 0>
auto estimate(const First& first, const Last& last, const Spacing& spacing,
              const limits<A, B>& range, const Policy& policy = {})
{
    return sard::estimate(detail::between(first, last), spacing, range, policy);
}

/// As `estimate`, from the first node to infinity in the direction of the nodes. The tail continues
/// the decay of the last samples. Samples that do not decay, or too slowly, are a domain error.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::unless_ends<Samples, Spacing> = 0>
auto estimate_to_infinity(const Samples& y, const Spacing& spacing, const Policy& policy = {})
{
    return detail::estimate_under_policy<estimated>(
        "sard::estimate_to_infinity<%1%>", y, spacing, policy, [](const auto& part) {
            return detail::estimate_between(part, {0, 0}, detail::at_infinity(part));
        });
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::if_ends<First, Last> = 0>
auto estimate_to_infinity(const First& first, const Last& last, const Spacing& spacing,
                          const Policy& policy = {})
{
    return sard::estimate_to_infinity(detail::between(first, last), spacing, policy);
}

} // namespace sard

#endif
