// Checks of g at points where the method has not evaluated it.

#ifndef SARD_DETAIL_ODEINT_CONTROL_SPOT_CHECKS_HPP
#define SARD_DETAIL_ODEINT_CONTROL_SPOT_CHECKS_HPP

#include <sard/detail/odeint/methods/step.hpp>

namespace sard::detail {

template <class Method>
class spot_checks
{
    using Step = typename Method::step_type;
    using State = typename Step::state_type;
    using Number = typename Step::Number;
    using Real = typename Step::Real;
    using gauge_type = typename Step::gauge_type;

public:
    void fit_to(const Step& step)
    {
        state_ = step.start;
        detail::shape_like(slope_, step.start);
        step.linear.size(weight_);
    }

    /// Whether g at x, where the last step ended, is still what that step found.
    template <class System>
    bool is_same_system(const System& system, const Step& step, const State& x, gauge_type& gauge)
    {
        system.at_start(x, slope_);
        state_ = x;
        step.change_since_last_node(slope_, state_);
        return effect(step, gauge, system.length()) <= 1;
    }

    /// A first step may begin with a transient that is over before its first node. So g is checked
    /// at times that shrink towards 1 / r. If one fails, `most` becomes the share of dt to try.
    template <class System>
    Real error_at_start(const System& system, const Step& step, gauge_type& gauge, double& most)
    {
        // Of neighbouring times. That is the spacing of the one-step method's own nodes.
        constexpr int ratio = 5;
        const Real stiffness =
            (std::min)(Real(step.linear.fastest() * absolute(step.dt)), gauge.not_finite());
        const Real last = convert<Real>(Method::first_check);
        Real theta = last;
        while (theta * stiffness > 2)
            theta /= ratio;
        if (Method::has_inner_nodes && 2 * theta * stiffness < 1 && theta == last)
            return 0;
        Real largest = 0;
        for (; theta < 2 * last && largest <= 1; theta *= ratio)
        {
            step.state_within(theta, state_);
            system.at(state_, slope_, theta);
            step.remove_rates(slope_, state_);
            Real power = 1;
            for (std::size_t k = 0; k < step.terms; ++k, power *= theta)
                detail::for_each_component(
                    step.algebra(), [&](auto& d, const Number& a) { d -= a * power; }, slope_,
                    step.g[k]);
            largest = (std::max)(largest, effect(step, gauge, Real(2 * theta * step.dt)));
            most = largest > 1 ? ratio * convert<double>(theta) : 1;
        }
        return largest;
    }

private:
    /// In tolerances, of a change of g by `slope_` that lasts for `length`.
    Real effect(const Step& step, gauge_type& gauge, const Real& length)
    {
        step.linear.evaluate(weight_, length);
        step.linear.respond(state_, weight_, as_it_is, slope_);
        return gauge.size(step.algebra(), state_);
    }

    State state_{};
    typename Step::deriv_type slope_{};
    typename Step::linear_type::weight weight_;
};

} // namespace sard::detail

#endif
