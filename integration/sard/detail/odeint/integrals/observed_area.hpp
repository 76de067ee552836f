// The area under the samples that a solver gave, and its error.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_OBSERVED_AREA_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_OBSERVED_AREA_HPP

#include <sard/estimate.hpp>

namespace sard::detail {

/// What a solver of order 4 would get wrong on these steps. The samples cannot show the solver's
/// own error, since it is as smooth as the solution.
template <class Real, class Number>
Real solver_allowance(const std::vector<Real>& t, std::vector<Number> y)
{
    constexpr std::size_t order = 4;
    Real norm = 0;
    for (std::size_t i = 1; i < t.size(); ++i)
        norm += std::abs(t[i] - t[i - 1]) * (std::abs(y[i]) + std::abs(y[i - 1])) / 2;
    const Real unit = (t.back() - t.front()) / Real(t.size());
    for (std::size_t k = 1; k <= order; ++k)
        for (std::size_t i = 0; i + k < t.size(); ++i)
            y[i] = (y[i + 1] - y[i]) * (unit / (t[i + k] - t[i]));
    Real total = 0;
    for (std::size_t i = 0; i + order < t.size(); ++i)
    {
        const Real step = std::abs(t[i + order] - t[i]) / order;
        total += 2 * std::abs(y[i]) * step * std::pow(step / unit, Real(order));
    }
    // Steps that are long enough for more than this are those of a solver of higher order.
    constexpr int least_accuracy = 10000;
    return total < norm / least_accuracy ? total : norm / least_accuracy;
}

/// For the samples at the indices `piece`, whose times differ. Wider types are judged in `double`.
template <class Real, class Number>
estimated<Number> observed_area(const std::vector<Real>& times, const std::vector<Number>& samples,
                                const std::vector<std::size_t>& piece)
{
    using Fit = std::conditional_t<has_fits<Real>, Real, double>;
    using Sample = std::conditional_t<is_real<Number>, Fit, std::complex<Fit>>;
    std::vector<Fit> t;
    std::vector<Sample> y;
    for (const std::size_t i : piece)
    {
        t.push_back(
            convert<Fit, Real>(has_fits<Real> ? times[i] : Real(times[i] - times[piece[0]])));
        if constexpr (is_real<Number>)
            y.push_back(convert<Fit>(samples[i]));
        else
            y.emplace_back(convert<Fit, Real>(samples[i].real()),
                           convert<Fit, Real>(samples[i].imag()));
    }
    const auto [value, error] = sard::estimate(y, t);
    const Real allowed = error + solver_allowance(t, std::move(y));
    if constexpr (is_real<Number>)
        return {Number(value), allowed};
    else
        return {Number(Real(value.real()), Real(value.imag())), allowed};
}

} // namespace sard::detail

#endif
