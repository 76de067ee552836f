// What the one-line calls share: the checks of their arguments, and the choice between the
// equispaced and the uneven rule.

#ifndef SARD_DETAIL_RULE_SAMPLING_HPP
#define SARD_DETAIL_RULE_SAMPLING_HPP

#include <sard/detail/cache/weight_cache.hpp>
#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

namespace sard::detail {

/// The nodes of some samples, and the rule that the caller asked for on them, all checked. It
/// must not outlive the spacing.
template <class Real>
struct sampling
{
    template <class Spacing, class Rate>
    sampling(std::size_t count, const Spacing& spacing, const space<Rate>& s,
             const order_argument& m)
        : intervals(count - 1), rates(s), order(m)
    {
        check_space_and_order(rates, order);
        if constexpr (is_range<Spacing>)
        {
            sample_reader<Spacing> x(spacing);
            require_one_sample_per_node(count, x.size());
            require_samples(count);
            nodes = detail::read_nodes<Real>(x, {nullptr, !order.given()});
            step = nodes.direction * nodes.common_step;
            equispaced = step != 0;
        }
        else
        {
            require_samples(count);
            step = detail::read_step<Real>(spacing);
            require_finite_step(step);
        }
        if (order.given())
            choose_order(rates, order, count);
    }

    /// Whether the integral is 0 whatever the samples.
    bool spans_nothing() const { return intervals == 0 || (equispaced && step == 0); }

    scheme<Real> uniform_scheme() const
    {
        return make_uniform_scheme(rates, order, intervals, step);
    }

    shared_weights<Real> uniform() const { return cached_weights(uniform_scheme(), intervals); }

    std::vector<Real> irregular() const { return usable_weights(nodes, rates, order); }

    template <class Value, class Reader>
    Value integrate(Reader& reader) const
    {
        if (spans_nothing())
            return detail::zero_like(detail::to_value<Value>(reader.next()));
        if (!equispaced)
            return integrate_uneven<Value>(reader);
        // A range that computes its samples may integrate too, and so replace borrowed weights.
        if (!detail::contiguous<Value>(reader))
            return detail::sum_in_blocks<Value>(*uniform(), step, 0, reader);
        shared_weights<Real> spare;
        return detail::apply_weights<Value>(
            *weight_cache<Real>::borrow(uniform_scheme(), intervals, spare), step, reader);
    }

    template <class Value, class Reader>
    Value integrate_uneven(Reader& reader) const
    {
        const Value* const all = detail::contiguous<Value>(reader);
        std::vector<Value> gathered;
        compensated_total<Value> total;
        const auto add = [&](std::size_t first, const Real* weights, std::size_t count) {
            gathered.clear();
            while (!all && gathered.size() < count)
                gathered.push_back(detail::to_value<Value>(reader.next()));
            detail::add_run(total, weighted_run<Real, Value>{
                                       1, weights, all ? all + first : gathered.data(), count});
        };
        use_weights<Real>(nodes, rates, order, std::cref(add));
        return total.value();
    }

    std::size_t intervals;
    space<Real> rates;
    order_argument order;
    bool equispaced = true;
    Real step = 0;
    grid<Real> nodes;
};

/// `real_for`, for `integrate`, whose samples need not be numbers.
template <class Samples, class Spacing>
using integral_real = summing_real<sample_type<Samples>, tick_of<Spacing>>;

template <class Samples, class Spacing>
using integral_of = sum_over<sample_type<Samples>, integral_real<Samples, Spacing>>;

template <class Samples, class Spacing, class Rate, class Policy>
integral_of<Samples, Spacing> integrate_samples(const Samples& y, const Spacing& spacing,
                                                const space<Rate>& s, const order_argument& order,
                                                const Policy& policy)
{
    using Real = integral_real<Samples, Spacing>;
    using Value = summand_over<sample_type<Samples>, Real>;
    const auto body = [&] {
        sample_reader<Samples> reader(y);
        return sampling<Real>(reader.size(), spacing, s, order).template integrate<Value>(reader);
    };
    return detail::unwrapped(
        detail::under_policy<Real>("sard::integrate<%1%>", policy, body, error_value<Value>()));
}

/// Out of line, so that the common case below stays small enough to inline.
template <class Samples, class Spacing>
BOOST_NOINLINE integral_of<Samples, Spacing> integrate_in_general(const Samples& y,
                                                                  const Spacing& spacing)
{
    return detail::integrate_samples(y, spacing, space<integral_real<Samples, Spacing>>(),
                                     automatic_order, boost::math::policies::policy<>());
}

/// In the default space and order. Contiguous samples with a plain step skip building a key.
template <class Samples, class Spacing>
integral_of<Samples, Spacing> integrate_by_default(const Samples& y, const Spacing& spacing)
{
    using Real = integral_real<Samples, Spacing>;
    using Value = summand_over<sample_type<Samples>, Real>;
    if constexpr (std::is_arithmetic_v<Spacing> && has_data<Samples> &&
                  std::is_same_v<sample_type<Samples>, Value>)
    {
        const auto body = [&] {
            sample_reader<Samples> reader(y);
            const auto step = convert<Real>(spacing);
            if (reader.size() > 1 && reader.data() && step != 0 && is_finite(step))
                if (const auto* weights = weight_cache<Real>::borrow_default(reader.size() - 1))
                    return detail::apply_weights<Value>(*weights, step, reader);
            return detail::integrate_in_general(y, spacing);
        };
        return detail::throwing("sard::integrate", body);
    }
    else
        return detail::integrate_in_general(y, spacing);
}

} // namespace sard::detail

#endif
