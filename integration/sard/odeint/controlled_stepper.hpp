// Step-size control for sard's steppers: what odeint::make_controlled returns.

#ifndef SARD_ODEINT_CONTROLLED_STEPPER_HPP
#define SARD_ODEINT_CONTROLLED_STEPPER_HPP

#include <sard/detail/odeint/control/step_control.hpp>
#include <sard/odeint/exponential_stepper.hpp>

#include <boost/numeric/odeint/stepper/controlled_step_result.hpp>
#include <boost/numeric/odeint/stepper/generation/make_controlled.hpp>

namespace sard {

template <class Stepper>
class dense_output_exponential_stepper;

/// Models Odeint's Controlled Stepper. A step passes if each component's estimated error is at most
/// abs_tol + rel_tol * |x|. A step that gives NaN or infinity is rejected and shrunk; when no step
/// can pass, or the rates do not describe the system, `try_step` throws
/// `odeint::step_adjustment_error`.
template <class Stepper>
class controlled_exponential_stepper
{
    using real = detail::real_of<detail::component_of<typename Stepper::state_type>>;

public:
    using stepper_type = Stepper;
    using state_type = typename Stepper::state_type;
    using value_type = typename Stepper::value_type;
    using deriv_type = typename Stepper::deriv_type;
    using time_type = typename Stepper::time_type;
    using stepper_category = boost::numeric::odeint::controlled_stepper_tag;

    /// With a rate of 0, and Odeint's default tolerances of 1e-6.
    controlled_exponential_stepper()
        : controlled_exponential_stepper(value_type(1e-6), value_type(1e-6))
    {}

    controlled_exponential_stepper(const value_type& abs_tol, const value_type& rel_tol,
                                   const Stepper& stepper = Stepper())
        : controlled_exponential_stepper(abs_tol, rel_tol, time_type(0), stepper)
    {}

    /// No step is longer than |max_dt|, unless that is 0.
    controlled_exponential_stepper(const value_type& abs_tol, const value_type& rel_tol,
                                   const time_type& max_dt, const Stepper& stepper = Stepper())
        : stepper_(stepper), control_(detail::throwing("sard::controlled_exponential_stepper", [&] {
              return control(detail::convert<real>(abs_tol), detail::convert<real>(rel_tol),
                             max_dt);
          }))
    {}

    /// On success advances x and t. Either way dt becomes the step to try next.
    template <class System, class InOut, detail::if_output<state_type, InOut> = 0>
    boost::numeric::odeint::controlled_step_result try_step(System system, InOut&& x, time_type& t,
                                                            time_type& dt)
    {
        return try_step<System&>(system, x, t, x, dt);
    }

    /// As above, with the new state in `out`.
    template <class System, class In = state_type, class Out,
              detail::if_output<state_type, Out> = 0>
    boost::numeric::odeint::controlled_step_result try_step(System system, const In& in,
                                                            time_type& t, Out&& out, time_type& dt)
    {
        time_type reached = t;
        if (!attempt(system, detail::as_state(in, foreign_), reached, dt, false))
            return boost::numeric::odeint::fail;
        detail::store_state(control_.result(), out);
        t = reached;
        return boost::numeric::odeint::success;
    }

    /// Forgets the past steps. Call it if the system changes between two of your own `try_step`s. A
    /// change of x, t or dt is noticed without it.
    void reset() { control_.forget(); }

    /// The same, under the name and with the arguments of Odeint's steppers that keep a slope.
    template <class... Start>
    void initialize(const Start&... /*start*/)
    {
        reset();
    }

    /// Replaces the absolute tolerance by one for each component, given as a state or a range, or
    /// by one number. Throws std::domain_error if one is negative or not finite. The next step
    /// throws it if their count is not that of the components.
    template <class Tolerances = std::initializer_list<real>>
    void set_absolute_tolerance(const Tolerances& tolerances)
    {
        detail::throwing(detail::method_of<Stepper>::name,
                         [&] { control_.set_absolute_tolerance(tolerances, stepper_.algebra()); });
    }

    /// The work so far, in the members `accepted`, `rejected`, `evaluations` and `jacobians`.
    /// Odeint's drivers work on copies, so the work of a copy is added once that copy has been
    /// destroyed.
    auto statistics() const { return control_.statistics(); }

    /// The stepper that makes each attempt.
    Stepper& stepper() { return stepper_; }
    const Stepper& stepper() const { return stepper_; }

private:
    friend class dense_output_exponential_stepper<Stepper>;
    using control = detail::step_control<detail::method_of<Stepper>, time_type>;

    template <class System>
    bool attempt(System& system, const state_type& x, time_type& t, time_type& dt, bool is_dense)
    {
        using Given = std::remove_reference_t<decltype(detail::referred_to(system))>;
        if constexpr (detail::has_jacobian<Given> && detail::can_find_rates<state_type>)
            static_assert(detail::jacobian_of<Given, state_type, time_type, deriv_type>::has_one,
                          "sard: the Jacobian must take (const State& x, Matrix& J, Time t, State& "
                          "dfdt), where Matrix is a uBLAS matrix, or for an Eigen state a square "
                          "Eigen matrix.");
        stepper_.adjust_size(x);
        return control_.attempt(detail::stepper_access::method(stepper_),
                                detail::referred_to(system), x, t, dt, is_dense);
    }

    Stepper stepper_;
    control control_;
    /// The copy of a state of another type.
    state_type foreign_{};
};

} // namespace sard

template <class... Parameters>
struct boost::numeric::odeint::get_controller<sard::exponential_stepper<Parameters...>>
{
    using type = sard::controlled_exponential_stepper<sard::exponential_stepper<Parameters...>>;
};

#endif
