// `fit_modes` and the tail of `estimate_to_infinity`, in the caller's units.

#include "../record/scaled_curve.hpp"
#include "mode_search.hpp"
#include "tail.hpp"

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

template <class Real>
curve_integral<Real> estimate_tail(const curve<Real>& c)
{
    const fit::scaled_curve<Real> scaled(c);
    if (!scaled.is_finite())
        return {std::numeric_limits<Real>::quiet_NaN(), std::numeric_limits<Real>::infinity()};
    const std::size_t first =
        c.nodes && !c.nodes->repeats.empty() ? c.nodes->repeats.back() + 1 : 0;
    const std::size_t count = c.size - first;
    if (count < fit::least_tail_size || scaled.spans_nothing())
        reject("The record ends in {} samples at different nodes, but a tail needs at least {}.",
               scaled.spans_nothing() ? 1 : count, fit::least_tail_size);
    Real other_height = 0;
    for (std::size_t i = 0; c.other_part && i < c.size; ++i)
        other_height = std::max(other_height, std::abs(c.other_part[2 * i]));
    const auto tail = fit::tail_of(scaled.whole().part(first, count),
                                   static_cast<double>(other_height / scaled.y_unit()));
    if (!tail)
        reject("The samples end at {} and do not decay towards 0, or too slowly to have an "
               "integral to infinity. Subtract any baseline, or record for longer.",
               c.y[(c.size - 1) * c.stride]);
    return {scaled.unscaled(tail->area * scaled.direction()), scaled.unscaled(tail->error)};
}

template rate_list<float> find_rates(const curve<float>&);
template rate_list<double> find_rates(const curve<double>&);
template rate_list<long double> find_rates(const curve<long double>&);
template curve_integral<float> estimate_tail(const curve<float>&);
template curve_integral<double> estimate_tail(const curve<double>&);
template curve_integral<long double> estimate_tail(const curve<long double>&);

} // namespace sard::detail
