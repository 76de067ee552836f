// Turns the areas of the intervals into a running integral.

#ifndef SARD_DETAIL_RUNNING_PREFIX_SUMS_HPP
#define SARD_DETAIL_RUNNING_PREFIX_SUMS_HPP

#include <sard/detail/rule/running_integral.hpp>

#include <tuple>

namespace sard::detail {

/// Entry i + 1 of `out` holds the area of interval i, and becomes `scale` times the sum up to it.
/// The last becomes `total`, which must be that sum but for rounding. If the areas and the total
/// `have_one_sign`, the entries are monotone.
template <class Work, class Real>
void prefix_sums(const strided<Real> out, std::size_t intervals, const Real& scale,
                 const Real& total, bool have_one_sign)
{
    // The sum is kept in two parts, so that rounding errors do not grow with the length.
    constexpr std::size_t block = 64;
    const Work factor = convert<Work>(scale);
    Work base = 0;
    Work within = 0;
    const auto write = [&](std::size_t i, const Work& sum) {
        out[i] = convert<Real>(Work((base + sum) * factor));
    };
    for (std::size_t i = 1; i < intervals;)
    {
        // Two areas at a time, which halves the chain of additions that wait for each other.
        for (const std::size_t last = (std::min)(i + block, intervals); i < last; i += 2)
        {
            const Work first = convert<Work>(out[i]);
            const Work both = first + convert<Work>(out[i + 1]);
            write(i, Work(within + first));
            write(i + 1, within += both);
        }
        std::tie(base, within) = two_sum(base, within);
        within = is_finite(base) ? within : Work(0);
    }
    out[intervals] = total;
    // Entries that have passed the total by a rounding are brought back.
    for (std::size_t i = intervals - 1; have_one_sign && absolute(out[i]) > absolute(total); --i)
        out[i] = total;
}

} // namespace sard::detail

#endif
