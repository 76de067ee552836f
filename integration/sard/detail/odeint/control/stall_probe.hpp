// Finds out whether the rates hold a step back.
//
// Where a given rate r is far above the true one, g is itself stiff. Each correction then moves the
// state by about 1 / (r dt) of what it should, the corrections agree, and the error estimate passes
// a frozen state. The defect in g stays large, though, and a few evaluations along it show whether
// further corrections would shrink it.

#ifndef SARD_DETAIL_ODEINT_CONTROL_STALL_PROBE_HPP
#define SARD_DETAIL_ODEINT_CONTROL_STALL_PROBE_HPP

#include <sard/detail/odeint/methods/step.hpp>

#include <string>

namespace sard::detail {

/// A loss that goes on is judged as if it did so for at least this many steps.
inline constexpr int least_stalled_steps = 1000;

/// Rates that damp less than one part in this many within a step cannot hold it back.
inline constexpr int least_action = 16;

template <class Step>
std::string stall_advice(const Step& step)
{
    if (step.linear.is_automatic())
        return "the rates change too quickly to be found. A stiff term may have a kink or a switch "
               "there: round it off, or end one run there and start another. Or the solution is "
               "blowing up, as it can if a component that should be positive is below the absolute "
               "tolerance. If you gave a Jacobian, check it";
    return std::string("the rates do not describe the system. One of them is far above the rate at "
                       "which the system really moves. ") +
           (step.linear.matrix() ? "Correct the matrix"
                                 : "Give each component its own rate, or a sard::rate_matrix if "
                                   "the components exchange quickly") +
           ", or let the stepper find the rates: use sard::stiff_adams, or give "
           "sard::exponential_adams sard::automatic_rates";
}

template <class Step>
class stall_probe
{
    using State = typename Step::state_type;
    using Deriv = typename Step::deriv_type;
    using Number = typename Step::Number;
    using Real = typename Step::Real;
    using gauge_type = typename Step::gauge_type;

public:
    /// The probe asks about a step this many times longer, where a stall is certain.
    static constexpr int longer = 64;

    void fit_to(const Step& step)
    {
        moved_ = response_ = step.start;
        detail::shape_like(defect_, step.start);
        detail::shape_like(slope_, step.start);
        step.linear.size(weight_);
    }

    /// Takes the step's last defect, and returns the speed that it stands for. With `only_lasting`,
    /// it leaves out the components where the corrections were converging.
    Real take_defect(const Step& step, gauge_type& gauge, bool only_lasting)
    {
        if (only_lasting)
            step.linear.keep_lasting(defect_, step.later_defect, step.earlier_defect);
        // A motion below the rounding of g leaves no defect at all.
        const auto take = [](auto& out, const Number& defect, const Number& g) {
            out = defect + g * epsilon<Real>();
        };
        detail::for_each_component(step.algebra(), take, defect_,
                                   only_lasting ? defect_ : step.later_defect, step.g[0]);
        return gauge.size(step.algebra(), defect_);
    }

    /// Keeps the part of the defect that the rates damp within `length`, and returns its speed.
    Real keep_damped(const Step& step, gauge_type& gauge, const Real& length)
    {
        if (!step.linear.is_current(weight_, length))
            step.linear.evaluate(weight_, length);
        step.linear.respond(response_, weight_, as_it_is, defect_);
        const Real inverse = 1 / length;
        detail::for_each_component(
            step.algebra(), [&](auto& d, const Number& left) { d -= left * inverse; }, defect_,
            response_);
        return gauge.size(step.algebra(), defect_);
    }

    /// Whether the defect would survive any number of corrections in a step of `length`. A speed of
    /// `harmless` ends the search.
    template <class System>
    bool stalls(const System& system, const Step& step, gauge_type& gauge, const Real& length,
                const Real& harmless)
    {
        const Real first = keep_damped(step, gauge, length);
        const Real negligible = (std::min)(harmless, Real(first / converging));
        // The state is moved by the tolerance, or by enough to stand well above its rounding.
        const Real rounding = epsilon<Real>() * gauge.size(step.algebra(), step.last_node);
        const Real nudge = (std::max)(Real(1), Real(least_nudge * rounding));
        // Plain corrections come first, since a chain of fast components hands a defect on and
        // loses it at its end. With `keeps_half`, whatever merely goes round cancels too.
        bool keeps_half = false;
        int steady = 0;
        for (int batch = 0; batch < most_batches && first > 0 && steady < 2; ++batch)
        {
            const Real before = gauge.largest(step.algebra(), defect_);
            for (int k = 0; k < rounds; ++k)
            {
                const Real speed = correct(system, step, gauge, nudge, keeps_half);
                if (speed <= negligible || speed / explosion > first)
                    return false;
            }
            const Real ratio = gauge.largest(step.algebra(), defect_) / before;
            if (keeps_half && ratio > diverging)
                return false;
            steady = keeps_half && ratio > Real(least_steady) && ratio < Real(most_steady)
                         ? steady + 1
                         : 0;
            keeps_half = keeps_half || (batch > 0 && converging * ratio > 1);
        }
        return steady > 0;
    }

    /// Whether the rates damp the defect that `stalls` has left within the step itself. If not, the
    /// step is short enough to be an ordinary one, and its own error estimate holds.
    bool acts_within(const Step& step, gauge_type& gauge)
    {
        const Real whole = gauge.size(step.algebra(), defect_);
        return least_action * keep_damped(step, gauge, step.dt) > whole;
    }

private:
    /// The corrections come in batches, so that a defect that goes round is judged after a lap.
    static constexpr int rounds = 4;
    static constexpr int most_batches = 12;
    /// A batch that shrinks the defect by the first converges, and one that swells it by the second
    /// diverges, which the step's own estimate sees. So it does if any round swells it by the
    /// third.
    static constexpr int converging = 8;
    static constexpr int diverging = 4;
    static constexpr int explosion = 300;
    /// Between these, a batch has left the defect as it was.
    static constexpr double least_steady = 0.6;
    static constexpr double most_steady = 1.25;
    /// In roundings of the state, so that a difference of slopes keeps four digits.
    static constexpr int least_nudge = 10000;

    /// Replaces the defect by what one correction leaves of it, and returns its speed. To find
    /// that, it moves the state by `nudge` tolerances.
    template <class System>
    Real correct(const System& system, const Step& step, gauge_type& gauge, const Real& nudge,
                 bool keeps_half)
    {
        auto& algebra = step.algebra();
        step.linear.respond(response_, weight_, as_it_is, defect_);
        const Real distance = gauge.size(algebra, response_);
        if (distance == 0)
            return 0;
        const Real scale = nudge / distance;
        detail::for_each_component(
            algebra, [&](auto& out, const Number& x, const Number& v) { out = x + v * scale; },
            moved_, step.last_node, response_);
        system.at_end(moved_, slope_);
        detail::for_each_component(
            algebra, [&](auto& f, const Number& before) { f = (f - before) / scale; }, slope_,
            step.last_slope);
        step.linear.remove_from(slope_, response_);
        const auto replace = [keeps_half](auto& defect, const Number& left) {
            defect = keeps_half ? Number((defect + left) / Real(2)) : left;
        };
        detail::for_each_component(algebra, replace, defect_, slope_);
        return keep_damped(step, gauge, weight_.dt);
    }

    typename Step::linear_type::weight weight_;
    Deriv defect_{};
    Deriv slope_{};
    State response_{};
    State moved_{};
};

} // namespace sard::detail

#endif
