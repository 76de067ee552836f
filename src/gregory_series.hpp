// The coefficients of Gregory's end correction.

#ifndef SARD_SRC_GREGORY_SERIES_HPP
#define SARD_SRC_GREGORY_SERIES_HPP

#include <array>
#include <cstddef>

namespace sard::detail {

/// Entry j multiplies the j-th forward difference. It is the integral less the sum of C(i, j) over
/// i >= 0, and the series is that of 1 / delta - 1 / log(1 + delta).
template <class Real, std::size_t Count>
constexpr std::array<Real, Count> gregory_series()
{
    std::array<Real, Count> c{};
    for (std::size_t j = 0; j < Count; ++j)
    {
        c[j] = (j % 2 == 0 ? -1 : 1) / Real(j + 2);
        for (std::size_t k = 1; k <= j; ++k)
            c[j] += (k % 2 == 0 ? -1 : 1) * c[j - k] / Real(k + 1);
    }
    return c;
}

} // namespace sard::detail

#endif
