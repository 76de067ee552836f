// The integral of samples, in one line.

#ifndef SARD_INTEGRATE_HPP
#define SARD_INTEGRATE_HPP

#include <sard/cache.hpp>
#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

namespace sard {

namespace detail {

template <class Spacing, bool = is_range<Spacing>>
struct coordinate
{
    using type = Spacing;
};

template <class Spacing>
struct coordinate<Spacing, true>
{
    using type = sample_type<Spacing>;
};

/// The types in which `Samples` are integrated over `Spacing`, which is a step or a range of nodes.
template <class Samples, class Spacing>
using real_for = working_real<sample_type<Samples>, typename coordinate<Spacing>::type>;

template <class Samples, class Spacing>
using value_for = value_over<sample_type<Samples>, real_for<Samples, Spacing>>;

/// The nodes of some samples, and the rule that the caller asked for on them, all checked.
template <class Real>
struct sampling
{
    template <class Spacing, class Rate>
    sampling(std::size_t count, const Spacing& spacing, const space<Rate>& s,
             const order_argument& m)
        : intervals(count - 1), rates(s), order(m)
    {
        require_solvers<Real>();
        check_space_and_order(rates, order);
        require_samples(count);
        if constexpr (is_range<Spacing>)
        {
            nodes = detail::read_grid<Real>(spacing, !order.given());
            require_one_sample_per_node(count, nodes.size());
            step = nodes.direction * nodes.common_step(0, intervals);
            equispaced = step != 0;
        }
        else
        {
            step = detail::to_value<Real>(spacing);
            require_finite_step(step);
        }
        choose_order(rates, order, count);
    }

    /// Whether the integral is 0 whatever the samples.
    bool spans_nothing() const { return intervals == 0 || (equispaced && step == 0); }

    scheme<Real> uniform_scheme() const
    {
        return make_uniform_scheme(rates, order, intervals, step);
    }

    const shared_weights<Real>& uniform() const
    {
        return cache_access::find<shared_cache<Real>>(uniform_scheme(), intervals);
    }

    std::vector<Real> irregular() const { return grid_weights(nodes, rates, order); }

    template <class Value, class Reader>
    Value integrate(Reader& reader) const
    {
        if (spans_nothing())
            return detail::zero_like(detail::to_value<Value>(reader.next()));
        if (!equispaced)
            return detail::apply_weights<Value>(irregular().data(), reader);
        // A range that computes its samples may integrate too, and so replace the borrowed weights.
        if (!detail::contiguous<Value>(reader))
            return detail::sum_in_blocks<Value>(*shared_weights<Real>(uniform()), step, 0, reader);
        return detail::apply_weights<Value>(*uniform(), step, reader);
    }

    std::size_t intervals;
    space<Real> rates;
    order_argument order;
    bool equispaced = true;
    Real step = 0;
    grid<Real> nodes;
};

} // namespace detail

/// The integral of the samples `y`, a range of real, complex or integer values. `spacing` is the
/// step dx, or a monotone range x of nodes; a repeated node is a jump if no order is given.
/// The result has the wider of the two floating-point types, or `double` if there is none.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>, class Rate,
          class Policy = boost::math::policies::policy<>>
detail::value_for<Samples, Spacing>
integrate(const Samples& y, const Spacing& spacing, const space<Rate>& s,
          detail::order_argument order = automatic_order, const Policy& policy = {})
{
    using Real = detail::real_for<Samples, Spacing>;
    using Value = detail::value_for<Samples, Spacing>;
    const auto body = [&] {
        detail::sample_reader<Samples> reader(y);
        return detail::sampling<Real>(reader.size(), spacing, s, order)
            .template integrate<Value>(reader);
    };
    return detail::under_policy<Real>("sard::integrate<%1%>", policy, body,
                                      detail::error_value<Value>());
}

namespace detail {

/// Out of line, so that the common case below stays small enough to inline.
template <class Samples, class Spacing>
BOOST_NOINLINE value_for<Samples, Spacing> integrate_by_default(const Samples& y,
                                                                const Spacing& spacing)
{
    return sard::integrate(y, spacing, space<real_for<Samples, Spacing>>());
}

} // namespace detail

/// As above, in the default space and with the automatic order.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>>
detail::value_for<Samples, Spacing> integrate(const Samples& y, const Spacing& spacing)
{
    using Real = detail::real_for<Samples, Spacing>;
    if constexpr (std::is_arithmetic_v<Spacing> && detail::has_data<Samples> &&
                  std::is_same_v<detail::sample_type<Samples>, Real>)
    {
        const auto body = [&] {
            detail::sample_reader<Samples> reader(y);
            const auto step = detail::convert<Real>(spacing);
            if (reader.size() > 1 && reader.data() && step != 0 && detail::is_finite(step))
                return detail::apply_weights<Real>(
                    detail::cache_access::find_default<Real>(reader.size() - 1), step, reader);
            return detail::integrate_by_default(y, spacing);
        };
        return detail::throwing("sard::integrate", body);
    }
    else
        return detail::integrate_by_default(y, spacing);
}

} // namespace sard

#endif
