// Rules on the caller's grid, with a given or an automatic order.

#ifndef SARD_DETAIL_RULE_GRID_RULE_HPP
#define SARD_DETAIL_RULE_GRID_RULE_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/input/grid.hpp>
#include <sard/detail/weights/irregular_weights.hpp>

#include <functional>

namespace sard::detail {

/// Takes the weights of `count` nodes from node `first` on.
template <class Real>
using weight_sink = std::function<void(std::size_t first, const Real* weights, std::size_t count)>;

/// Hands over one signed weight for each node, from left to right. The automatic order does so a
/// few thousand at a time. The space and the order must have been checked, and with a given order
/// the grid must hold its own steps.
template <class Real>
void find_weights(const grid<Real>& g, const space<Real>& s, const order_argument& order,
                  const weight_sink<Real>& sink);

/// Gives the x of a node. A sum of steps would lose the digits of one that is near 0.
template <class Real>
using node_values = std::function<local_work<Real>(std::size_t)>;

/// The interpolant of real samples, as if the grid rose. It needs at least two nodes.
template <class Real>
std::unique_ptr<const spline<Real>> grid_spline(const grid<Real>& g, const node_values<Real>& x,
                                                const space<Real>& s, const order_argument& order,
                                                const Real* y);

/// That of the automatic order, on a grid that may be part of a longer one. `sign` is that of
/// `piecewise`, for all the samples.
template <class Real>
std::unique_ptr<const spline<Real>> local_spline(const grid<Real>& g, const node_values<Real>& x,
                                                 const scheme<Real>& named, int sign,
                                                 const Real* y);

/// The operator of a given order on a whole grid of at least two nodes.
template <class Real>
scheme<Real> whole_grid_scheme(const grid<Real>& g, const space<Real>& s, const order_argument& m)
{
    return make_uneven_scheme(s, choose_order(s, m, g.size()), g.direction, g.length, false);
}

/// Calls `visit(that operator, first node, intervals)` for each stretch between repeated nodes.
template <class Real, class Visit>
void for_each_scheme(const grid<Real>& g, const space<Real>& s, const order_argument& m,
                     const Visit& visit)
{
    if (g.length == 0 && !g.repeats.empty() && m.checked() > 1)
        reject("x at index 1 repeats, and so do all the others, but the order m = {} needs as many "
               "different nodes.",
               m.checked());
    for_each_stretch(g, [&](std::size_t first, std::size_t last) {
        const scheme<Real> whole = whole_grid_scheme(g, s, m);
        if (last - first + 1 < whole.order)
            reject("x at index {} repeats, which leaves {} samples beside the jump, but the order "
                   "m = {} needs at least as many.",
                   first > 0 ? first : last + 1, last - first + 1, whole.order);
        visit(whole, first, last - first);
    });
}

/// The rates that the caller named, for the automatic order on uneven steps. With none, it is
/// polynomial.
template <class Real>
scheme<Real> named_scheme(const grid<Real>& g, const space<Real>& s)
{
    return make_uneven_scheme(s, max_order, g.direction, g.length, true);
}

/// Passes weights on, and finds the sum of their magnitudes over the length of the grid.
template <class Real>
Real find_weights_and_condition(const grid<Real>& g, const space<Real>& s,
                                const order_argument& order, const weight_sink<Real>& sink)
{
    compensated_total<Real> total;
    find_weights<Real>(g, s, order, [&](std::size_t first, const Real* weights, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i)
            total.add(absolute(weights[i]));
        sink(first, weights, count);
    });
    return g.length == 0 ? Real(1) : Real(total.value() / g.length);
}

/// `find_weights` for a call that applies them, and must not return if rounding destroys the
/// result.
template <class Real>
void use_weights(const grid<Real>& g, const space<Real>& s, const order_argument& order,
                 const weight_sink<Real>& sink)
{
    // No weight is negative then.
    if (!order.given() && s.is_default())
        return find_weights(g, s, order, sink);
    require_digits_left(find_weights_and_condition(g, s, order, sink));
}

/// `named_scheme` for an interpolant. Whatever the rule refuses, that cannot be exact on either.
template <class Real>
scheme<Real> checked_named_scheme(const grid<Real>& g, const space<Real>& s)
{
    scheme<Real> named = named_scheme(g, s);
    if (named.rates.size() > 0)
        use_weights<Real>(g, s, automatic_order, [](auto...) {});
    return named;
}

template <class Real>
weight_sink<Real> append_to(std::vector<Real>& all, std::size_t size)
{
    all.reserve(size);
    return [&all](std::size_t, const Real* weights, std::size_t count) {
        all.insert(all.end(), weights, weights + count);
    };
}

template <class Real>
std::vector<Real> usable_weights(const grid<Real>& g, const space<Real>& s,
                                 const order_argument& order)
{
    std::vector<Real> weights;
    use_weights(g, s, order, append_to(weights, g.size()));
    return weights;
}

} // namespace sard::detail

#endif
