// An Odeint stepper for stiff systems whose rates are not known.

#ifndef SARD_ODEINT_STIFF_ADAMS_HPP
#define SARD_ODEINT_STIFF_ADAMS_HPP

#include <sard/odeint/exponential_adams.hpp>

namespace sard {

/// `exponential_adams` with `automatic_rates` by default, to stand where `rosenbrock4` did. It
/// takes the system alone, or in a pair with its Jacobian. `Parameters` are those of
/// `exponential_adams`, but the value and the time are by default of the type of a component.
template <class State, class Value = detail::real_of<detail::component_of<State>>,
          class... Parameters>
class stiff_adams : public exponential_adams<State, Value, Parameters...>
{
    using base = exponential_adams<State, Value, Parameters...>;

public:
    using base::base;

    stiff_adams() : base(detail::automatic_rates_tag()) {}
};

} // namespace sard

template <class... Parameters>
struct boost::numeric::odeint::get_controller<sard::stiff_adams<Parameters...>>
{
    using type = sard::controlled_exponential_stepper<sard::stiff_adams<Parameters...>>;
};

template <class... Parameters>
struct boost::numeric::odeint::get_dense_output<sard::stiff_adams<Parameters...>>
{
    using type = sard::dense_output_exponential_stepper<sard::stiff_adams<Parameters...>>;
};

#endif
