// Reading the dominant rate off the samples.

#ifndef SARD_FIT_DECAY_HPP
#define SARD_FIT_DECAY_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/rates/decay_space.hpp>
#include <sard/integrate.hpp>

namespace sard {

/// `decay(k)` for the exponential that dominates an end of the samples, with k < 0 if it grows;
/// `rate()` of the result is k. Where noise, or fewer than 8 samples, leave no clear rate, or
/// where naming it would do harm, the result is the default space. `spacing` is dx or x, as for
/// `integrate`. After bad input under a policy that does not throw, the rate is NaN.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::unless_ends<Samples, Spacing> = 0>
auto fit_decay(const Samples& y, const Spacing& spacing, const Policy& policy = {})
{
    using Real = detail::real_for<Samples, Spacing>;
    using Value = detail::value_for<Samples, Spacing>;
    const auto body = [&] {
        detail::sample_reader<Samples> reader(y);
        const detail::sampling<Real> on(reader.size(), spacing, space<Real>(), automatic_order);
        return detail::fit_decay_space<Value>(on, reader);
    };
    return detail::under_policy<Real>("sard::fit_decay<%1%>", policy, body,
                                      [](const Real& nan) { return sard::decay(nan); });
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::if_ends<First, Last> = 0>
auto fit_decay(const First& first, const Last& last, const Spacing& spacing,
               const Policy& policy = {})
{
    return sard::fit_decay(detail::between(first, last), spacing, policy);
}

} // namespace sard

#endif
