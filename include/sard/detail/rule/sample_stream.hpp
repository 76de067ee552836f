// Equispaced samples as they arrive, in bounded memory.

#ifndef SARD_DETAIL_RULE_SAMPLE_STREAM_HPP
#define SARD_DETAIL_RULE_SAMPLE_STREAM_HPP

#include <sard/detail/cache/weight_cache.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

namespace sard::detail {

/// Keeps the samples at both ends, where the weights vary, and one sum for all between.
template <class Value, class Real>
class sample_stream
{
public:
    sample_stream(const Real& step, const space<Real>& s, const order_argument& order)
        : step_(step), space_(s), order_(order)
    {}

    /// Checks the arguments, and finds how many samples to keep.
    void open()
    {
        check_space_and_order(space_, order_);
        require_finite_step(step_);
        // No shorter run has longer end layers than an endless one.
        const auto endless = cached_weights(
            make_uniform_scheme(space_, order_, max_intervals, step_), max_intervals);
        layer_ = (std::max)(endless->head, endless->tail) + max_order;
    }

    bool is_open() const { return layer_ > 0; }
    std::size_t size() const { return retired_count_ + kept_.size(); }

    void push(const Value& y)
    {
        kept_.push_back(y);
        retire_if_full();
    }

    void push(const Value* y, std::size_t count)
    {
        const Value* const end = y + count;
        const std::size_t for_head = (std::min)(count, layer_ - (std::min)(layer_, kept_.size()));
        kept_.insert(kept_.end(), y, y + for_head);
        y += for_head;
        if (count - for_head > layer_)
        {
            retire_kept(kept_.size() - layer_);
            retire(y, count - for_head - layer_);
            y = end - layer_;
        }
        kept_.insert(kept_.end(), y, end);
        retire_if_full();
    }

    Value integral() const
    {
        require_samples(size());
        const std::size_t intervals = size() - 1;
        if (intervals == 0)
            return Value(0);
        // Each count comes once in a stream, so caching it would only evict other rules.
        const auto weights =
            build_uniform_weights(make_uniform_scheme(space_, order_, intervals, step_), intervals);
        return detail::sum_from_ends(*weights, step_, kept_, layer_, retired_.value());
    }

    void clear()
    {
        kept_.clear();
        retired_ = {};
        retired_count_ = 0;
    }

private:
    void retire_if_full()
    {
        if (kept_.size() >= 2 * layer_ + block_size)
            retire_kept(kept_.size() - 2 * layer_);
    }

    // Moves the oldest samples after the head into the sum.
    void retire_kept(std::size_t count)
    {
        retire(kept_.data() + layer_, count);
        const auto first = kept_.begin() + static_cast<std::ptrdiff_t>(layer_);
        kept_.erase(first, first + static_cast<std::ptrdiff_t>(count));
    }

    void retire(const Value* y, std::size_t count)
    {
        detail::add_run(retired_, weighted_run<Real, Value>{step_, nullptr, y, count});
        retired_count_ += count;
    }

    Real step_;
    space<Real> space_;
    order_argument order_;
    std::size_t layer_ = 0;
    /// The first `layer_` samples, then the latest.
    std::vector<Value> kept_;
    compensated_total<Value> retired_;
    std::size_t retired_count_ = 0;
};

} // namespace sard::detail

#endif
