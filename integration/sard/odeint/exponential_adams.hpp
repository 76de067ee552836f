// A multistep Odeint stepper for systems with a stiff linear part.

#ifndef SARD_ODEINT_EXPONENTIAL_ADAMS_HPP
#define SARD_ODEINT_EXPONENTIAL_ADAMS_HPP

#include <sard/detail/odeint/methods/multistep.hpp>
#include <sard/odeint/dense_output_stepper.hpp>

namespace sard {

/// Solves the systems that `exponential_stepper` solves, with far fewer evaluations: two a step, at
/// an order from 2 to 12. It chooses its own steps, so hand it to `odeint::make_controlled` or
/// `odeint::make_dense_output`. It starts afresh whenever x or t is not what the last step left,
/// or a driver sets its own dt and the system has changed.
template <class State, class Value = double, class Deriv = State, class Time = Value,
          class Algebra = typename detail::default_algebra<State>::type,
          class Operations =
              typename boost::numeric::odeint::operations_dispatcher<State>::operations_type,
          class Resizer = boost::numeric::odeint::initially_resizer>
class exponential_adams : public detail::stepper_base<detail::multistep<State, Deriv, Algebra>,
                                                      Value, Time, Algebra, Operations, Resizer>
{
    using base = typename exponential_adams::stepper_base;
    using number = detail::component_of<State>;

public:
    using stepper_category = boost::numeric::odeint::stepper_tag;

    /// With a rate of 0, which makes it the classical Adams method.
    exponential_adams() : exponential_adams(0) {}

    /// `rate` is one finite number, or one for each component, as a `State` or as a range, a
    /// `rate_matrix`, or `automatic_rates`. Bad rates throw std::domain_error.
    template <class Rate>
    explicit exponential_adams(const Rate& rate, const Algebra& algebra = Algebra())
        : base(std::in_place, rate, algebra)
    {}

    /// As above, for a braced list.
    explicit exponential_adams(std::initializer_list<number> rates)
        : exponential_adams(std::vector<number>(rates))
    {}

    /// Does not compile, and says why.
    template <class... Arguments>
    void do_step(const Arguments&... /*arguments*/)
    {
        static_assert(sizeof...(Arguments) == 0,
                      "sard: exponential_adams chooses its own steps. Pass it to make_controlled "
                      "or make_dense_output, or use exponential_stepper for fixed steps.");
    }
};

} // namespace sard

template <class... Parameters>
struct boost::numeric::odeint::get_controller<sard::exponential_adams<Parameters...>>
{
    using type = sard::controlled_exponential_stepper<sard::exponential_adams<Parameters...>>;
};

template <class... Parameters>
struct boost::numeric::odeint::get_dense_output<sard::exponential_adams<Parameters...>>
{
    using type = sard::dense_output_exponential_stepper<sard::exponential_adams<Parameters...>>;
};

#endif
