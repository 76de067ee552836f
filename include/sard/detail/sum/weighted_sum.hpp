// Applying weights to samples.

#ifndef SARD_DETAIL_SUM_WEIGHTED_SUM_HPP
#define SARD_DETAIL_SUM_WEIGHTED_SUM_HPP

#include <sard/detail/input/samples.hpp>
#include <sard/detail/sum/linear_value.hpp>
#include <sard/detail/sum/weighted_run.hpp>
#include <sard/detail/weights/uniform_weights.hpp>

namespace sard::detail {

/// Adds the terms of samples `first` to `first + count - 1` of an equispaced rule.
template <class Summation = in_blocks, class Real, class Value>
void add_terms(compensated_total<Value>& total, const uniform_weights<Real>& w, const Real& step,
               std::size_t first, const Value* y, std::size_t count)
{
    w.require_usable();
    const auto add = [&](std::size_t begin, std::size_t end, const Real& scale,
                         const Real* weights) {
        const std::size_t from = (std::max)(begin, first);
        const std::size_t to = (std::min)(end, first + count);
        if (from < to)
            detail::add_run(total,
                            weighted_run<Real, Value>{scale,
                                                      weights ? weights + (from - begin) : nullptr,
                                                      y + (from - first), to - from},
                            Summation());
    };
    add(0, w.head, step, w.ends.data());
    add(w.head, w.count - w.tail, Real(w.interior * step), nullptr);
    add(w.count - w.tail, w.count, step, w.ends.data() + w.head);
}

/// The whole rule, from samples of which only the ends were kept: `kept` holds up to `head` from
/// the start and then the last ones. Those between lie where the weight is constant, and `middle`
/// is their sum times the step.
template <class Real, class Value>
Value sum_from_ends(const uniform_weights<Real>& w, const Real& step,
                    const std::vector<Value>& kept, std::size_t head, const Value& middle)
{
    if (kept.size() == w.count)
        head = w.count;
    const std::size_t tail = kept.size() - head;
    compensated_total<Value> total;
    detail::add_terms(total, w, step, 0, kept.data(), head);
    if (head < w.count)
    {
        total.add(Value(middle * w.interior));
        detail::add_terms(total, w, step, w.count - tail, kept.data() + head, tail);
    }
    return total.value();
}

/// The terms of the samples in `reader`, the first of which is number `offset` of the rule.
template <class Value, class Real, class Reader>
BOOST_NOINLINE Value sum_in_blocks(const uniform_weights<Real>& w, const Real& step,
                                   std::size_t offset, Reader& reader)
{
    compensated_total<Value> total;
    detail::for_each_block<Value>(reader,
                                  [&](std::size_t first, const Value* y, std::size_t count) {
                                      detail::add_terms(total, w, step, offset + first, y, count);
                                  });
    return total.value();
}

/// The whole rule. Contiguous samples take a single call of a kernel.
template <class Value, class Real, class Reader>
BOOST_FORCEINLINE Value apply_weights(const uniform_weights<Real>& w, const Real& step,
                                      Reader& reader)
{
    if constexpr (kernels_sum<Real, Value>)
        if (const Value* y = detail::contiguous<Value>(reader))
        {
            const Value sum =
                kernel_sum(y, w.ends.data(), w.head, w.count - w.head - w.tail, w.tail, w.interior);
            if (w.is_usable && detail::is_finite_value(sum))
                return sum * step;
        }
    return detail::sum_in_blocks<Value>(w, step, 0, reader);
}

/// The sum of weights[i] times sample i.
template <class Value, class Real, class Reader>
Value apply_weights(const Real* weights, Reader& reader)
{
    compensated_total<Value> total;
    detail::for_each_block<Value>(
        reader, [&](std::size_t first, const Value* y, std::size_t count) {
            detail::add_run(total, weighted_run<Real, Value>{Real(1), weights + first, y, count});
        });
    return total.value();
}

inline void require_within_rule(std::size_t first, std::size_t count, std::size_t size)
{
    if (first > size || count > size - first)
        reject("A part of {} samples that starts at index {} does not fit the rule's {} nodes.",
               count, first, size);
}

inline void require_node_index(std::size_t i, std::size_t size)
{
    if (i >= size)
        reject("The index i is {}, but must be below the number of nodes, {}.", i, size);
}

} // namespace sard::detail

#endif
