// The rule as a Boost.Math-style quadrature object.

#ifndef SARD_QUADRATURE_HPP
#define SARD_QUADRATURE_HPP

#include <sard/detail/sum/error_estimate.hpp>
#include <sard/uniform_rule.hpp>

#include <optional>

namespace sard {

/// Integrates functions with the rule of order m on N equal intervals. It is immutable, so threads
/// may share it.
///
/// `Policy` is a Boost.Math policy; `Cache` is `shared_cache<Real>` or `no_cache<Real>`;
/// `Summation` is `blocked_summation`, `compensated_summation` or `parallel_summation`.
template <class Real, class Policy = boost::math::policies::policy<>,
          class Cache = shared_cache<Real>, class Summation = blocked_summation>
class quadrature
{
    template <class F>
    using value_of = detail::value_over<std::invoke_result_t<F&, Real>, Real>;

public:
    /// Needs 1 <= m <= 24 and N >= max(m - 1, 1).
    quadrature(detail::order_argument m, detail::count_argument N, const space<Real>& s = {})
        : order_(m), space_(s)
    {
        detail::construct_under_policy<Real, Policy>(name, [&] {
            const std::size_t intervals = detail::checked_intervals(N);
            detail::check_space_and_order(s, m);
            const auto scheme = detail::make_uniform_scheme(s, m, intervals, Real(1));
            // With a rate, the weights depend on the bounds and must wait for them.
            if (detail::space_access::rates(s).size() == 0)
                fixed_weights_ = detail::cache_access::find<Cache>(scheme, intervals);
            intervals_ = intervals;
        });
    }

    /// The rule that `integrate` applies on [a, b].
    uniform_rule<Real, Policy> rule(const Real& a = 0, const Real& b = 1) const
    {
        const auto make = [&](detail::shared_weights<Real> weights, const Real& step) {
            return detail::rule_access::make<Policy>(std::move(weights), a, b, step);
        };
        const auto body = [&] {
            const Real step = detail::step_between(a, b, intervals_);
            return make(weights_for(step), step);
        };
        return detail::use_under_policy<Real, Policy>(name, intervals_ > 0, body,
                                                      [&](const Real&) { return make({}, 0); });
    }

    /// The integral over [0, 1].
    template <class F>
    value_of<F> integrate(F&& f) const
    {
        return integrate(f, Real(0), Real(1));
    }

    /// The integral from a to b, with one call of f at each node. `*error` receives an estimate of
    /// the absolute error, and `*L1` the rule applied to |f|. Allocates nothing once the weights
    /// are cached. Whatever f throws passes through.
    template <class F>
    value_of<F> integrate(F&& f, const Real& a, const Real& b, Real* error = nullptr,
                          Real* L1 = nullptr) const
    {
        const auto body = [&] {
            const Real step = detail::step_between(a, b, intervals_);
            if (a == b)
                return detail::empty_integral<value_of<F>>(f, a, error, L1);
            if (fixed_weights_)
                return sum(f, *fixed_weights_, a, b, step, error, L1);
            return sum(f, *weights_for(step), a, b, step, error, L1);
        };
        return detail::use_under_policy<Real, Policy>(
            name, intervals_ > 0, body, detail::failed_integral<value_of<F>, Real>{error, L1});
    }

private:
    static constexpr const char* name = "sard::quadrature<%1%>";

    detail::shared_weights<Real> weights_for(const Real& step) const
    {
        if (fixed_weights_)
            return fixed_weights_;
        return detail::cache_access::find<Cache>(
            detail::make_uniform_scheme(space_, order_, intervals_, step), intervals_);
    }

    template <class F>
    static value_of<F> sum(F& f, const detail::uniform_weights<Real>& weights, const Real& a,
                           const Real& b, const Real& step, Real* error, Real* L1)
    {
        using Value = value_of<F>;
        detail::compensated_total<Value> total;
        detail::compensated_total<Real> absolute_total;
        std::optional<detail::error_estimate<Real, Value>> estimate;
        if (error)
            estimate.emplace(weights);

        std::array<Value, detail::block_size> y;
        std::array<Real, detail::block_size> sizes;
        for (std::size_t first = 0; first < weights.count; first += y.size())
        {
            const std::size_t count = std::min(y.size(), weights.count - first);
            Summation::detail_hooks::for_each_index(count, [&](std::size_t i) {
                y[i] = detail::to_value<Value>(
                    f(detail::uniform_node(a, b, step, weights.count - 1, first + i)));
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
        // Negative weights can take the sum of magnitudes below the magnitude of the sum.
        const Real norm =
            std::max(detail::absolute(absolute_total.value()), detail::magnitude(result));
        if (L1)
            *L1 = norm;
        if (error)
            *error = estimate->value() * detail::absolute(step) +
                     2 * detail::epsilon<Real>() * weights.condition * norm;
        return result;
    }

    detail::order_argument order_;
    space<Real> space_;
    std::size_t intervals_ = 0;
    detail::shared_weights<Real> fixed_weights_;
};

} // namespace sard

#endif
