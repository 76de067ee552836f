// `estimate` on the samples that `adaptive` has taken.

#ifndef SARD_DETAIL_ADAPTIVE_FITTED_MEAN_HPP
#define SARD_DETAIL_ADAPTIVE_FITTED_MEAN_HPP

#include <sard/detail/record/curve.hpp>

#include <utility>

namespace sard::detail {

/// The mean over the interval, and its error. `rounding` is the samples' epsilon.
template <class Real, class Value>
std::pair<Value, Real> fitted_mean(const std::vector<Value>& y, const Real& tolerance,
                                   double rounding)
{
    const Real step = 1 / convert<Real>(y.size() - 1);
    // The bar adds rounding and more to the error at which the work ends.
    const double enough = convert<double>(tolerance) / 4;
    const auto integral = [&](const curve<Real>& part) { return estimate_integral(part, enough); };
    return detail::by_parts<Value>(
        detail::curve_of<Real>(y.data(), y.size(), step, nullptr, rounding), integral);
}

} // namespace sard::detail

#endif
