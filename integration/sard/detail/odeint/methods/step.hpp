// What the one-step and the multistep method have in common.

#ifndef SARD_DETAIL_ODEINT_METHODS_STEP_HPP
#define SARD_DETAIL_ODEINT_METHODS_STEP_HPP

#include <sard/detail/odeint/methods/error_gauge.hpp>
#include <sard/detail/odeint/rates/linear_part.hpp>
#include <sard/detail/odeint/states/times.hpp>

namespace sard::detail {

/// The errors of a step, as sizes of an `error_gauge`.
template <class Real>
struct step_errors
{
    Real at_end;
    /// A stiff component ends a step where g puts it, however badly g was interpolated on the way.
    Real inside;
};

/// A step writes x' = f as x' = -r x + g, takes a polynomial for g, and solves the rest exactly.
/// Rates that the stepper finds act on x less its value at the start, since r x would otherwise
/// dwarf f.
template <class State, class Deriv, class Algebra, std::size_t Terms>
struct polynomial_step
{
    using state_type = State;
    using deriv_type = Deriv;
    using Number = component_of<State>;
    using Real = real_of<Number>;
    using linear_type = linear_part<State, Algebra, Terms>;
    using algebra_type = Algebra;
    using gauge_type = error_gauge<State, Algebra>;

    template <class Rate>
    polynomial_step(const Rate& rate, const Algebra& algebra) : linear(rate, algebra)
    {}

    Algebra& algebra() const { return linear.algebra(); }
    bool fits(const State& x) const { return is_sized && detail::same_shape(start, x); }

    void fit_to(const State& x)
    {
        linear.fit_to(x);
        start = last_node = x;
        if (linear.is_automatic())
            offset = x;
        for (Deriv& coefficient : g)
            detail::shape_like(coefficient, x);
        for (Deriv* scratch : {&last_slope, &earlier_defect, &later_defect})
            detail::shape_like(*scratch, x);
        linear.size(anywhere);
        is_sized = true;
        is_in_use = false;
    }

    /// Errors count against the larger end of the step. But under a matrix a component may fall by
    /// many decades while it is coupled to others, and keeps its digits only against the later end.
    void set_gauge(gauge_type& gauge, const State& end) const
    {
        gauge.set(algebra(), linear.matrix() ? end : start, end);
    }

    /// Turns f at x into g.
    void remove_rates(Deriv& f, const State& x) const
    {
        if (!linear.is_automatic())
            return linear.remove_from(f, x);
        detail::for_each_component(
            algebra(), [](auto& out, const Number& a, const Number& b) { out = a - b; }, offset, x,
            start);
        linear.remove_from(f, offset);
    }

    /// Turns f at x into the change of g since the last node, and x into its distance from there.
    void change_since_last_node(Deriv& f, State& x) const
    {
        const auto subtract = [](auto& a, const Number& b) { a -= b; };
        detail::for_each_component(algebra(), subtract, f, last_slope);
        detail::for_each_component(algebra(), subtract, x, last_node);
        linear.remove_from(f, x);
    }

    /// The state at the response's time, from the first `count` coefficients of g.
    template <std::size_t Room>
    void advance(State& out, const typename linear_type::response& r, std::size_t count) const
    {
        if (!linear.is_automatic())
            return linear.template advance<Room>(out, start, r, g, count);
        detail::set_to_zero(algebra(), offset);
        linear.template advance<Room>(out, offset, r, g, count);
        detail::for_each_component(
            algebra(), [](auto& x, const Number& a) { x += a; }, out, start);
    }

    void state_within(const Real& theta, State& out) const
    {
        linear.evaluate(anywhere, theta, dt);
        advance<Terms>(out, anywhere, terms);
    }

    /// Replaces x by what a matrix of rates leaves of it after the step.
    void damp(State& x) const
    {
        if (!linear.is_current(anywhere, dt) || anywhere.theta != 1)
            linear.evaluate(anywhere, 1, dt);
        linear.decay(x, anywhere);
    }

    linear_type linear;
    bool is_sized = false;
    /// Set by the control, which thereby notices when its stepper has been replaced.
    mutable bool is_in_use = false;
    Real dt = 0;
    State start{};
    /// In powers of the fraction of the step. Those from `terms` on are 0.
    std::array<Deriv, Terms> g = std::array<Deriv, Terms>();
    std::size_t terms = Terms;
    /// Where the system was last evaluated, at the end of the step, and what it gave.
    State last_node{};
    Deriv last_slope{};
    /// What the last two evaluations there changed in g.
    Deriv earlier_defect{};
    Deriv later_defect{};
    mutable typename linear_type::response anywhere;
    mutable State offset{};
};

} // namespace sard::detail

#endif
