// The rule as a Boost.Math-style quadrature object.

#ifndef SARD_QUADRATURE_HPP
#define SARD_QUADRATURE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/sum/function_sum.hpp>
#include <sard/uniform_rule.hpp>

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
    /// What f returns: a number with its real parts in `Real`, or any other value as it is.
    template <class F>
    using value_of = detail::sum_over<std::invoke_result_t<F&, Real>, Real>;

public:
    /// Needs 1 <= m <= 24 and N >= max(m - 1, 1).
    quadrature(order_argument m, count_argument N, const space<Real>& s = {}) : order_(m), space_(s)
    {
        detail::construct_under_policy<Real, Policy>(name, [&] {
            const std::size_t intervals = detail::checked_intervals(N);
            detail::check_space_and_order(s, m);
            const auto scheme = detail::make_uniform_scheme(s, m, intervals, Real(1));
            // With a rate, the weights depend on the bounds and must wait for them.
            if (definition_of(s).rates.size() == 0)
                fixed_weights_ = detail::weights_from<Cache>(scheme, intervals);
            intervals_ = intervals;
        });
    }

    /// The rule that `integrate` applies on [a, b].
    uniform_rule<Real, Policy> rule(const Real& a = 0, const Real& b = 1) const
    {
        const auto make = [&](detail::shared_weights<Real> weights, const Real& step) {
            return uniform_rule<Real, Policy>(std::move(weights), a, b, step);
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
        using Value = detail::summand_over<std::invoke_result_t<F&, Real>, Real>;
        const auto body = [&] {
            const Real step = detail::step_between(a, b, intervals_);
            if (a == b)
                return detail::empty_integral<Value>(f, a, error, L1);
            const auto sum = [&](const auto& weights) {
                return detail::sum_function<Value, Summation>(f, *weights, a, b, step, error, L1);
            };
            return fixed_weights_ ? sum(fixed_weights_) : sum(weights_for(step));
        };
        return detail::unwrapped(detail::use_under_policy<Real, Policy>(
            name, intervals_ > 0, body, detail::failed_integral<Value, Real>{error, L1}));
    }

    /// Bounds that are no plain numbers, such as those with derivatives, are refused.
    template <class F, class A, class B, class... Rest,
              std::enable_if_t<!std::is_convertible_v<A, Real> || !std::is_convertible_v<B, Real>,
                               int> = 0>
    std::decay_t<std::invoke_result_t<F&, Real>> integrate(F&& f, const A& /*a*/, const B& /*b*/,
                                                           Rest... /*rest*/) const
    {
        detail::refuse<detail::mistake_of<A>(detail::mistake::no_number)>();
        return f(Real(0));
    }

private:
    static constexpr const char* name = "sard::quadrature<%1%>";

    detail::shared_weights<Real> weights_for(const Real& step) const
    {
        if (fixed_weights_)
            return fixed_weights_;
        return detail::weights_from<Cache>(
            detail::make_uniform_scheme(space_, order_, intervals_, step), intervals_);
    }

    order_argument order_;
    space<Real> space_;
    std::size_t intervals_ = 0;
    detail::shared_weights<Real> fixed_weights_;
};

} // namespace sard

#endif
