// The types and the members that both steppers show to Odeint.

#ifndef SARD_DETAIL_ODEINT_METHODS_STEPPER_BASE_HPP
#define SARD_DETAIL_ODEINT_METHODS_STEPPER_BASE_HPP

#include <sard/detail/odeint/states/foreign_states.hpp>

#include <boost/numeric/odeint/algebra/operations_dispatcher.hpp>
#include <boost/numeric/odeint/stepper/stepper_categories.hpp>
#include <boost/numeric/odeint/util/resizer.hpp>

#include <functional>

namespace sard::detail {

struct stepper_access;

template <class State, class = void>
inline constexpr bool is_multi_array = false;

template <class State>
inline constexpr bool is_multi_array<State, std::void_t<decltype(State::dimensionality)>> = true;

/// What a dense stepper of sard knows of its last step.
template <class State>
struct step_facts
{
    double fastest_rate = 0;
    /// Whether that may be the rate of a wave.
    bool can_turn = false;
    /// The share of the state that its error may be.
    double tolerance = 0;
    /// The estimated error of each component, with its sign. Null for Odeint's own steppers.
    const State* error = nullptr;
    /// Applies the step's matrix of rates to an error, and is empty if there is none.
    std::function<void(State&)> damp;
    /// The fastest growth that the matrix is known to hold.
    double growth = 0;
};

/// A function, since clang reports more errors after an assertion that fails in a base class.
template <class State>
constexpr bool is_fit_state()
{
    static_assert(!is_multi_array<State>,
                  "sard: a boost::multi_array cannot be the state, since assigning to one does not "
                  "resize it. Use a std::vector, and a multi_array_ref to it inside the system.");
    return true;
}

template <class Method, class Value, class Time, class Algebra, class Operations, class Resizer>
class stepper_base
{
    static_assert(!has_units<typename Method::step_type::state_type> && !has_units<Time>,
                  "sard: Boost.Units quantities are not supported. Use their value() as the state "
                  "and the time.");
    static_assert(is_fit_state<typename Method::step_type::state_type>());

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

    /// Odeint's own steppers tell nothing, and take no step over a transient.
    template <class Dense>
    static auto known_of_step(Dense& dense) -> decltype(dense.known_of_step())
    {
        return dense.known_of_step();
    }

    template <class Dense, class... None>
    static step_facts<typename Dense::state_type> known_of_step(const Dense& /*dense*/,
                                                                None... /*none*/)
    {
        return {};
    }
};

template <class Stepper>
using method_of = std::decay_t<decltype(stepper_access::method(std::declval<Stepper&>()))>;

} // namespace sard::detail

#endif
