// `fit_modes`, in the caller's units.

#include "../record/scaled_curve.hpp"
#include "mode_search.hpp"

namespace sard::detail {

namespace {

/// A mix of the parts of complex samples has the modes of both, unless one cancels in just this
/// ratio, which no simple phase gives.
template <class Real>
std::vector<Real> mixed_parts(const curve<Real>& c)
{
    constexpr auto real_share = Real(0.5698402909980532);
    std::vector<Real> mixed(c.size);
    for (std::size_t i = 0; i < c.size; ++i)
        mixed[i] = c.y[2 * i] * real_share + c.y[2 * i + 1] * (1 - real_share);
    return mixed;
}

} // namespace

template <class Real>
rate_list<Real> find_rates(const curve<Real>& c)
{
    if (c.stride == 2)
        return find_rates(
            curve<Real>{mixed_parts(c).data(), 1, c.size, c.step, c.nodes, c.epsilon});
    const fit::scaled_curve<Real> scaled(c);
    rate_list<Real> rates;
    if (!scaled.is_finite() || scaled.spans_nothing())
        return rates;
    fit::mode_fit found = fit::search_modes(scaled.whole());
    std::sort(found.modes.begin(), found.modes.end(),
              [](const auto& a, const auto& b) { return std::abs(a.rate) < std::abs(b.rate); });
    for (const fit::decay_mode& mode : found.modes)
    {
        const auto rate = static_cast<Real>(mode.rate * scaled.direction() / scaled.x_unit());
        const auto frequency = static_cast<Real>(mode.frequency / scaled.x_unit());
        if (!is_finite(rate + frequency))
            continue;
        rates.push_back({rate, frequency});
        if (frequency != 0)
            rates.push_back({rate, -frequency});
    }
    return rates;
}

template rate_list<float> find_rates(const curve<float>&);
template rate_list<double> find_rates(const curve<double>&);
template rate_list<long double> find_rates(const curve<long double>&);

} // namespace sard::detail
