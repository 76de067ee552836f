// Reading the rates of a space from any range.

#ifndef SARD_DETAIL_INPUT_LISTED_RATES_HPP
#define SARD_DETAIL_INPUT_LISTED_RATES_HPP

#include <sard/detail/core/rates.hpp>
#include <sard/detail/input/samples.hpp>

namespace sard::detail {

/// The space of a range of real or complex rates.
template <class Range>
auto list_rates(const Range& rates)
{
    using given = sample_type<Range>;
    using Real = working_real<given>;
    auto reader = detail::throwing("sard::modes", [&] { return sample_reader<Range>(rates); });
    space_definition<Real> result{space_kind::listed, {}};
    for (std::size_t i = 0; i < reader.size(); ++i)
    {
        const given rate = reader.next();
        if constexpr (is_real<given> || is_refused<given>)
            result.rates.push_back({detail::to_value<Real>(rate), Real(0)});
        else
            result.rates.push_back({Real(rate.real()), Real(rate.imag())});
    }
    return result;
}

} // namespace sard::detail

#endif
