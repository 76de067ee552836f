// Summation policies: how weighted samples are added up.

#ifndef SARD_SUMMATION_HPP
#define SARD_SUMMATION_HPP

#include <sard/detail/sum/compensated_total.hpp>
#include <sard/detail/sum/kernels.hpp>

namespace sard {

namespace detail {

/// Samples that are not contiguous in memory are gathered this many at a time.
inline constexpr std::size_t block_size = 256;

/// Consecutive terms scale * weights[i] * y[i]. Null weights stand for ones.
template <class Real, class Value>
struct weighted_run
{
    Real scale;
    const Real* weights;
    const Value* y;
    std::size_t count;

    void add_one_by_one(compensated_total<Value>& total) const
    {
        for (std::size_t i = 0; i < count; ++i)
            total.add(Value(y[i] * (weights ? Real(weights[i] * scale) : scale)));
    }

    Value unscaled_sum() const
    {
        if constexpr (has_kernels<Real> && std::is_same_v<Real, Value>)
            return best_kernels<Real>().weighted_sum(y, weights, weights ? count : 0,
                                                     weights ? 0 : count, 0, 1);
        else
        {
            detail::require_shape_of(y[0], y, count);
            return pairwise(0, count);
        }
    }

    Value pairwise(std::size_t first, std::size_t last) const
    {
        if (last - first > 32)
        {
            const std::size_t middle = first + (last - first) / 2;
            return pairwise(first, middle) + pairwise(middle, last);
        }
        Value sum = weights ? Value(y[first] * weights[first]) : y[first];
        for (std::size_t i = first + 1; i < last; ++i)
            sum += weights ? Value(y[i] * weights[i]) : y[i];
        return sum;
    }
};

struct serial_evaluation
{
    template <class Body>
    static void for_each_index(std::size_t count, const Body& body)
    {
        for (std::size_t i = 0; i < count; ++i)
            body(i);
    }
};

} // namespace detail

/// The default: SIMD sums of blocks, whose totals are compensated. The rounding error does not grow
/// with the number of samples.
struct blocked_summation
{
    /// Not for users: the hooks that the library calls.
    struct detail_hooks : detail::serial_evaluation
    {
        template <class Real, class Value>
        static void add(detail::compensated_total<Value>& total,
                        const detail::weighted_run<Real, Value>& run)
        {
            const Value sum = run.unscaled_sum();
            // The sum may overflow where the integral does not.
            if (detail::is_finite_value(sum))
                total.add(Value(sum * run.scale));
            else
                run.add_one_by_one(total);
        }
    };
};

/// Compensates every term: slower, but keeps small terms beside large ones that cancel.
struct compensated_summation
{
    /// Not for users: the hooks that the library calls.
    struct detail_hooks : detail::serial_evaluation
    {
        template <class Real, class Value>
        static void add(detail::compensated_total<Value>& total,
                        const detail::weighted_run<Real, Value>& run)
        {
            run.add_one_by_one(total);
        }
    };
};

} // namespace sard

#endif
