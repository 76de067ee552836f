// The optimal rule on equispaced nodes.

#ifndef SARD_UNIFORM_RULE_HPP
#define SARD_UNIFORM_RULE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/cache.hpp>
#include <sard/detail/sum/weighted_sum.hpp>
#include <sard/summation.hpp>

namespace sard {

/// The Sard-optimal rule of order m on the N + 1 equispaced nodes of [a, b]. Its size in memory
/// does not grow with N. Immutable, cheap to copy and safe to share between threads.
///
/// If a policy that does not throw is given bad input, the rule is empty: `size()` is 0 and every
/// other member raises the domain error again.
template <class Real, class Policy = boost::math::policies::policy<>>
class uniform_rule
{
public:
    /// Needs 1 <= m <= 24 and N >= max(m - 1, 1). With a > b the weights are negated.
    uniform_rule(order_argument m, count_argument N, const Real& a = 0, const Real& b = 1,
                 const space<Real>& s = {})
        : uniform_rule(m, N, a, b, s, shared_cache<Real>())
    {}

    /// As above, with the weights from `no_cache<Real>()` or `shared_cache<Real>()`.
    template <class Cache>
    uniform_rule(order_argument m, count_argument N, const Real& a, const Real& b,
                 const space<Real>& s, Cache /*cache*/)
        : a_(a), b_(b)
    {
        detail::construct_under_policy<Real, Policy>(name, [&] {
            const std::size_t intervals = detail::checked_intervals(N);
            detail::check_space_and_order(s, m);
            step_ = detail::step_between(a, b, intervals);
            weights_ = detail::weights_from<Cache>(
                detail::make_uniform_scheme(s, m, intervals, step_), intervals);
        });
    }

    /// The number of nodes, N + 1.
    std::size_t size() const { return weights_ ? weights_->count : 0; }

    /// The order m.
    std::size_t order() const { return weights_ ? weights_->scheme.order : 0; }

    /// Node i < size(). The first is a and the last is b, exactly.
    Real node(std::size_t i) const
    {
        return checked<Real>([&] {
            detail::require_node_index(i, size());
            return detail::uniform_node(a_, b_, step_, size() - 1, i);
        });
    }

    /// The weight of node i < size().
    Real weight(std::size_t i) const
    {
        return checked<Real>([&] {
            detail::require_node_index(i, size());
            return Real((*weights_)[i] * step_);
        });
    }

    /// The least C with |error| <= C ||Lf|| in L2(a, b) for every f. Computed on each call, in
    /// constant time.
    Real error_norm() const
    {
        return checked<Real>(
            [&] { return detail::uniform_norm(weights_->scheme, size() - 1, step_); });
    }

    /// sum |w| / |b - a|: the gain on noise in the samples. A rule in which
    /// it leaves under four digits can be inspected, but applying it is an error.
    Real condition() const
    {
        return checked<Real>([&] { return weights_->condition; });
    }

    /// The integral from a range of `size()` samples.
    template <class Range = std::initializer_list<Real>>
    auto integrate(const Range& y) const
    {
        using Value = detail::summand_over<detail::sample_type<Range>, Real>;
        return checked<Value>([&] {
            detail::sample_reader<Range> reader(y);
            detail::require_one_sample_per_node(reader.size(), weights_->count);
            return detail::apply_weights<Value>(*weights_, step_, reader);
        });
    }

    /// The terms of the nodes `first`, `first + 1`, ..., whose samples are `y`. The partial sums of
    /// parts that cover every node once add up to `integrate`.
    template <class Range = std::initializer_list<Real>>
    auto partial_sum(const Range& y, std::size_t first) const
    {
        using Value = detail::summand_over<detail::sample_type<Range>, Real>;
        return checked<Value>([&] {
            detail::sample_reader<Range> reader(y);
            detail::require_within_rule(first, reader.size(), size());
            return detail::sum_in_blocks<Value>(*weights_, step_, first, reader);
        });
    }

private:
    template <class, class, class, class>
    friend class quadrature;

    static constexpr const char* name = "sard::uniform_rule<%1%>";

    uniform_rule(detail::shared_weights<Real> weights, const Real& a, const Real& b,
                 const Real& step)
        : weights_(std::move(weights)), a_(a), b_(b), step_(step)
    {}

    template <class Value, class Body>
    auto checked(const Body& body) const
    {
        return detail::unwrapped(detail::use_under_policy<Real, Policy>(
            name, weights_ != nullptr, body, detail::error_value<Value>()));
    }

    detail::shared_weights<Real> weights_;
    Real a_;
    Real b_;
    Real step_ = 0;
};

} // namespace sard

#endif
