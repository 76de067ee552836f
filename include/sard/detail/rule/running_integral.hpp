// The work of `cumulative`. running/build_running_sums.hpp defines its real part.

#ifndef SARD_DETAIL_RULE_RUNNING_INTEGRAL_HPP
#define SARD_DETAIL_RULE_RUNNING_INTEGRAL_HPP

#include <sard/detail/rule/sampling.hpp>

namespace sard::detail {

/// Real numbers that are `stride` apart, such as one part of complex ones.
template <class Real>
struct strided
{
    Real* data;
    std::size_t stride;

    Real& operator[](std::size_t i) const { return data[i * stride]; }
};

/// Writes the running integral of real samples, whose last entry is `total`. `out` starts as zeros.
template <class Real>
void running_sums(const sampling<Real>& on, strided<const Real> y, const Real& total,
                  strided<Real> out);

template <class Value, class Real, class Reader>
std::vector<Value> running_integral(const sampling<Real>& on, Reader& reader)
{
    const std::size_t count = reader.size();
    if (on.spans_nothing())
        return std::vector<Value>(count, Value(0));
    // Gathered samples are added in another order, and the last entry must match to the bit.
    const Value* const given = detail::contiguous<Value>(reader);
    const std::vector<Value> copy = given ? std::vector<Value>() : detail::read_all<Value>(reader);
    sample_reader<std::vector<Value>> gathered(copy);
    gathered.hide_data();
    const Value* const y = given ? given : copy.data();
    std::vector<Value> result(count);
    const Value total =
        given ? on.template integrate<Value>(reader) : on.template integrate<Value>(gathered);

    if constexpr (is_real<Value>)
        running_sums<Real>(on, {y, 1}, total, {result.data(), 1});
    else if constexpr (std::is_floating_point_v<Real>)
        for (std::size_t part = 0; part < 2; ++part)
            running_sums<Real>(on, {reinterpret_cast<const Real*>(y) + part, 2},
                               part == 0 ? total.real() : total.imag(),
                               {reinterpret_cast<Real*>(result.data()) + part, 2});
    else
    {
        std::vector<Real> re(count, Real(0));
        std::vector<Real> im = re;
        running_sums<Real>(on, {detail::parts_of(y, count, 0).data(), 1}, total.real(),
                           {re.data(), 1});
        running_sums<Real>(on, {detail::parts_of(y, count, 1).data(), 1}, total.imag(),
                           {im.data(), 1});
        std::transform(re.begin(), re.end(), im.begin(), result.begin(), from_parts<Value>);
    }
    return result;
}

} // namespace sard::detail

#endif
