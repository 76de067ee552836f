// The integral of a stream of equispaced samples.

#ifndef SARD_ACCUMULATOR_HPP
#define SARD_ACCUMULATOR_HPP

#include <sard/cache.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

namespace sard {

/// Gives at any moment what `integrate` would for the samples so far, to within rounding. It keeps
/// the samples at both ends, where the weights vary, and one sum for all between, so its memory is
/// bounded. `Value` is a real or a complex type. After bad input it is empty, as `uniform_rule` is.
template <class Value, class Policy = boost::math::policies::policy<>>
class accumulator
{
    using Real = detail::real_of<Value>;

public:
    explicit accumulator(const Real& dx, const space<Real>& s = {},
                         detail::order_argument m = automatic_order)
        : step_(dx), space_(s), order_(m)
    {
        detail::construct_under_policy<Real, Policy>(name, [&] {
            detail::check_space_and_order(s, m);
            detail::require_finite_step(dx);
            // No shorter run has longer end layers than an endless one.
            const std::size_t endless = detail::max_intervals;
            const auto& weights = detail::cache_access::find<shared_cache<Real>>(
                detail::make_uniform_scheme(s, m, endless, dx), endless);
            layer_ = std::max(weights->head, weights->tail) + max_order;
        });
    }

    /// Appends one sample, or a range of them.
    template <class Samples = std::initializer_list<Value>>
    void push(const Samples& y)
    {
        if constexpr (detail::is_range<Samples>)
        {
            const auto body = [&] {
                detail::sample_reader<Samples> reader(y);
                detail::for_each_block<Value>(reader, [this](std::size_t, const Value* block,
                                                             std::size_t n) { append(block, n); });
            };
            detail::under_policy<Real>(name, Policy(), body,
                                       [this](const Real& nan) { this->push(nan); });
        }
        else
        {
            kept_.push_back(detail::to_value<Value>(y));
            if (kept_.size() >= 2 * layer_ + detail::block_size)
                retire_kept(kept_.size() - 2 * layer_);
        }
    }

    /// The number of samples so far.
    std::size_t size() const { return retired_count_ + kept_.size(); }

    /// The integral so far. Like `integrate`, it needs one sample, or m if an order was given.
    Value value() const
    {
        const auto body = [&] {
            detail::require_samples(size());
            const std::size_t intervals = size() - 1;
            if (intervals == 0)
                return Value(0);
            // Each count comes once in a stream, so caching it would only evict other rules.
            const auto weights = detail::cache_access::find<no_cache<Real>>(
                detail::make_uniform_scheme(space_, order_, intervals, step_), intervals);
            const std::size_t head = std::min(layer_, kept_.size());
            detail::compensated_total<Value> total;
            total.add(Value(retired_.value() * weights->interior));
            detail::add_terms(total, *weights, step_, 0, kept_.data(), head);
            detail::add_terms(total, *weights, step_, head + retired_count_, kept_.data() + head,
                              kept_.size() - head);
            return total.value();
        };
        return detail::use_under_policy<Real, Policy>(name, layer_ > 0, body,
                                                      detail::error_value<Value>());
    }

    /// Forgets the samples, and keeps the step, the space and the order.
    void reset()
    {
        kept_.clear();
        retired_ = {};
        retired_count_ = 0;
    }

private:
    static constexpr const char* name = "sard::accumulator<%1%>";

    void append(const Value* y, std::size_t count)
    {
        const Value* const end = y + count;
        const std::size_t for_head = std::min(count, layer_ - std::min(layer_, kept_.size()));
        kept_.insert(kept_.end(), y, y + for_head);
        y += for_head;
        if (count - for_head > layer_)
        {
            retire_kept(kept_.size() - layer_);
            retire(y, count - for_head - layer_);
            y = end - layer_;
        }
        kept_.insert(kept_.end(), y, end);
        if (kept_.size() >= 2 * layer_ + detail::block_size)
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
        if (count > 0)
            blocked_summation::detail_hooks::add(
                retired_, detail::weighted_run<Real, Value>{step_, nullptr, y, count});
        retired_count_ += count;
    }

    Real step_;
    space<Real> space_;
    detail::order_argument order_;
    std::size_t layer_ = 0;
    /// The first `layer_` samples, then the latest.
    std::vector<Value> kept_;
    detail::compensated_total<Value> retired_;
    std::size_t retired_count_ = 0;
};

} // namespace sard

#endif
