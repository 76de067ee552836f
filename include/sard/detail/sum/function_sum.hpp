// An equispaced rule applied to a function, with its error estimate.

#ifndef SARD_DETAIL_SUM_FUNCTION_SUM_HPP
#define SARD_DETAIL_SUM_FUNCTION_SUM_HPP

#include <sard/detail/sum/error_estimate.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

#include <optional>

namespace sard::detail {

template <class Body>
void for_each_index(in_blocks /*how*/, std::size_t count, const Body& body)
{
    for (std::size_t i = 0; i < count; ++i)
        body(i);
}

template <class Body>
void for_each_index(term_by_term /*how*/, std::size_t count, const Body& body)
{
    detail::for_each_index(in_blocks(), count, body);
}

/// Calls f once at each node of [a, b], a block at a time. `error` and `L1` may be null.
template <class Value, class Summation, class F, class Real>
Value sum_function(F& f, const uniform_weights<Real>& weights, const Real& a, const Real& b,
                   const Real& step, Real* error, Real* L1)
{
    compensated_total<Value> total;
    compensated_total<Real> absolute_total;
    std::optional<error_estimate<Real, Value>> estimate;
    if (error)
        estimate.emplace(weights.difference);

    std::array<Value, block_size> y;
    std::array<Real, block_size> sizes;
    for (std::size_t first = 0; first < weights.count; first += y.size())
    {
        const std::size_t count = (std::min)(y.size(), weights.count - first);
        for_each_index(Summation(), count, [&](std::size_t i) {
            y[i] =
                detail::to_value<Value>(f(uniform_node(a, b, step, weights.count - 1, first + i)));
        });
        detail::add_terms<Summation>(total, weights, step, first, y.data(), count);
        if (error)
            estimate->add(y.data(), count);
        if (error || L1)
        {
            std::transform(y.data(), y.data() + count, sizes.data(), detail::magnitude<Value>);
            detail::add_terms(absolute_total, weights, step, first, sizes.data(), count);
        }
    }

    Value result = total.value();
    if (!error && !L1)
        return result;
    // Negative weights can take the sum of magnitudes below the magnitude of the sum.
    const Real norm = (std::max)(absolute(absolute_total.value()), detail::magnitude(result));
    if (L1)
        *L1 = norm;
    if (error)
        *error =
            estimate->value() * absolute(step) + 2 * epsilon<Real>() * weights.condition * norm;
    return result;
}

} // namespace sard::detail

#endif
