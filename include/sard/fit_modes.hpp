// Reading all the rates of a record off its samples.

#ifndef SARD_FIT_MODES_HPP
#define SARD_FIT_MODES_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/record/curve.hpp>

namespace sard {

/// The space of the exponentials, real or ringing, whose sum fits the samples, with or without a
/// constant baseline. It has as many as stand above the noise, up to 8, and the slowest first.
/// Where there are none, or a sample is not finite, it is the default space. `y` and `spacing` are
/// as for `estimate`. After bad input under a policy that does not throw, the rate is NaN.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::unless_ends<Samples, Spacing> = 0>
auto fit_modes(const Samples& y, const Spacing& spacing, const Policy& policy = {})
{
    using Real = detail::real_for<Samples, Spacing>;
    const auto body = [&] {
        return detail::with_curve<space<Real>>(y, spacing, [](const auto& samples) {
            const auto rates = detail::find_rates(samples);
            return rates.size() == 0 ? space<Real>()
                                     : space<Real>({detail::space_kind::listed, rates});
        });
    };
    return detail::under_policy<Real>("sard::fit_modes<%1%>", policy, body,
                                      [](const Real& nan) { return sard::decay(nan); });
}

/// As above, for the samples from the iterator or pointer `first` up to `last`.
template <class First, class Last, class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>, detail::if_ends<First, Last> = 0>
auto fit_modes(const First& first, const Last& last, const Spacing& spacing,
               const Policy& policy = {})
{
    return sard::fit_modes(detail::between(first, last), spacing, policy);
}

} // namespace sard

#endif
