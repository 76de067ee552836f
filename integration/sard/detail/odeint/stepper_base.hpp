// The types and the members that both steppers show to Odeint.

#ifndef SARD_DETAIL_ODEINT_STEPPER_BASE_HPP
#define SARD_DETAIL_ODEINT_STEPPER_BASE_HPP

#include <sard/detail/odeint/foreign_states.hpp>

#include <boost/numeric/odeint/algebra/operations_dispatcher.hpp>
#include <boost/numeric/odeint/stepper/stepper_categories.hpp>
#include <boost/numeric/odeint/util/resizer.hpp>
#include <boost/numeric/odeint/util/unwrap_reference.hpp>

namespace sard::detail {

struct stepper_access;

template <class Method, class Value, class Time, class Algebra, class Operations, class Resizer>
class stepper_base
{
    static_assert(!has_units<typename Method::step_type::state_type> && !has_units<Time>,
                  "sard: Boost.Units quantities are not supported. Use their value() as the state "
                  "and the time.");

public:
    using state_type = typename Method::step_type::state_type;
    using value_type = Value;
    using deriv_type = typename Method::step_type::deriv_type;
    using time_type = Time;
    using algebra_type = Algebra;
    using operations_type = Operations;
    using resizer_type = Resizer;
    using order_type = unsigned short;

    Algebra& algebra() const { return method_.step().algebra(); }

    /// Sizes the scratch space now. A step does so whenever it has to, whatever the `Resizer`.
    template <class Given = state_type>
    void adjust_size(const Given& given)
    {
        const state_type& x = detail::as_state(given, foreign_);
        if (!method_.step().fits(x))
            detail::throwing(Method::name, [&] { method_.fit_to(x); });
    }

protected:
    template <class... Arguments>
    explicit stepper_base(std::in_place_t /*tag*/, const Arguments&... arguments)
        : method_(detail::throwing(Method::name, [&] { return Method(arguments...); }))
    {}

    Method method_;
    /// The copy of a state of another type.
    state_type foreign_{};

private:
    friend struct stepper_access;
};

/// For the classes and calls that are built on a stepper.
struct stepper_access
{
    template <class Stepper>
    static auto& method(Stepper& stepper)
    {
        return stepper.method_;
    }

    /// The fastest rate in a dense stepper's last step, and the share of the state that its error
    /// may be. Odeint's own steppers tell neither, and take no step over a transient.
    template <class Dense>
    static auto known_of_step(Dense& dense) -> decltype(dense.known_of_step())
    {
        return dense.known_of_step();
    }

    template <class... Other>
    static std::pair<double, double> known_of_step(const Other&... /*dense*/)
    {
        return {0, 0};
    }
};

template <class Stepper>
using method_of = std::decay_t<decltype(stepper_access::method(std::declval<Stepper&>()))>;

} // namespace sard::detail

#endif
