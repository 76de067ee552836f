// The optimal rule on any nodes.

#ifndef SARD_IRREGULAR_RULE_HPP
#define SARD_IRREGULAR_RULE_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/sum/weighted_sum.hpp>
#include <sard/summation.hpp>

namespace sard {

/// The Sard-optimal rule of order m on monotone nodes, built in O(N) time and memory. With
/// `automatic_order` it holds the weights of `integrate(y, x)`. Immutable, cheap to copy and safe
/// to share between threads. After bad input it is empty, as `uniform_rule` is.
template <class Real, class Policy = boost::math::policies::policy<>>
class irregular_rule
{
public:
    /// Needs 1 <= m <= 24, and a range `x` of at least m nodes, or of a single one. A repeated node
    /// is a jump, and m nodes are then needed between any two.
    template <class Range = std::initializer_list<Real>>
    irregular_rule(order_argument m, const Range& x, const space<Real>& s = {})
    {
        detail::construct_under_policy<Real, Policy>(name, [&] {
            detail::check_space_and_order(s, m);
            auto built = std::make_shared<contents>(contents{m, s, {}, {}, {}, 1});
            built->grid = detail::read_grid<Real>(x, &built->nodes);
            built->condition = detail::find_weights_and_condition(
                built->grid, s, m, detail::append_to(built->weights, built->grid.size()));
            contents_ = std::move(built);
        });
    }

    /// The number of nodes.
    std::size_t size() const { return contents_ ? contents_->nodes.size() : 0; }

    /// Node i < size().
    Real node(std::size_t i) const { return element(&contents::nodes, i); }

    /// The weight of node i < size().
    Real weight(std::size_t i) const { return element(&contents::weights, i); }

    /// The least C with |error| <= C ||Lf|| in L2 for every f. Takes O(N) time on each call, and
    /// needs a given order.
    Real error_norm() const
    {
        return checked<Real>([&] {
            const detail::grid<Real>& g = contents_->grid;
            if (!contents_->order.given())
                detail::reject(
                    "error_norm() needs a given order: automatic_order may mix several.");
            Real norm = 0;
            detail::for_each_scheme(
                g, contents_->rates, contents_->order,
                [&](const auto& scheme, std::size_t first, std::size_t intervals) {
                    using std::sqrt;
                    const Real own = detail::irregular_norm(scheme, &g.steps[first], intervals);
                    const Real larger = (std::max)(norm, own);
                    const Real ratio = larger > 0 ? Real((std::min)(norm, own) / larger) : Real(0);
                    norm = larger * sqrt(1 + ratio * ratio);
                });
            return norm;
        });
    }

    /// sum |w| over the length of the grid: the gain on noise in the samples. A rule in which
    /// it leaves under four digits can be inspected, but applying it is an error.
    Real condition() const
    {
        return checked<Real>([&] { return contents_->condition; });
    }

    /// The integral from a range of `size()` samples.
    template <class Range = std::initializer_list<Real>>
    auto integrate(const Range& y) const
    {
        return sum(y, 0, true);
    }

    /// The terms of the nodes `first`, `first + 1`, ..., whose samples are `y`.
    template <class Range = std::initializer_list<Real>>
    auto partial_sum(const Range& y, std::size_t first) const
    {
        return sum(y, first, false);
    }

private:
    static constexpr const char* name = "sard::irregular_rule<%1%>";

    struct contents
    {
        order_argument order;
        space<Real> rates;
        detail::grid<Real> grid;
        std::vector<Real> nodes;
        std::vector<Real> weights;
        Real condition;
    };

    template <class Range>
    auto sum(const Range& y, std::size_t first, bool whole) const
    {
        using Value = detail::summand_over<detail::sample_type<Range>, Real>;
        return checked<Value>([&] {
            detail::sample_reader<Range> reader(y);
            if (whole)
                detail::require_one_sample_per_node(reader.size(), size());
            detail::require_within_rule(first, reader.size(), size());
            detail::require_digits_left(contents_->condition);
            return detail::apply_weights<Value>(contents_->weights.data() + first, reader);
        });
    }

    Real element(std::vector<Real> contents::*list, std::size_t i) const
    {
        return checked<Real>([&] {
            detail::require_node_index(i, size());
            return ((*contents_).*list)[i];
        });
    }

    template <class Value, class Body>
    auto checked(const Body& body) const
    {
        return detail::unwrapped(detail::use_under_policy<Real, Policy>(
            name, contents_ != nullptr, body, detail::error_value<Value>()));
    }

    std::shared_ptr<const contents> contents_;
};

} // namespace sard

#endif
