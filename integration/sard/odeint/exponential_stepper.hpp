// A one-step Odeint stepper for systems with a stiff linear part.

#ifndef SARD_ODEINT_EXPONENTIAL_STEPPER_HPP
#define SARD_ODEINT_EXPONENTIAL_STEPPER_HPP

#include <sard/detail/odeint/control/fixed_step_guard.hpp>
#include <sard/detail/odeint/methods/collocation.hpp>
#include <sard/detail/odeint/methods/stepper_base.hpp>
#include <sard/detail/odeint/methods/timed_system.hpp>
#include <sard/summation.hpp>

#include <boost/throw_exception.hpp>

#include <stdexcept>

namespace sard {

/// Solves x' = f(x, t) where f is -r x plus a term that is not stiff. The system is the ordinary
/// one, whole. Models Odeint's Stepper and ErrorStepper, with its template parameters.
///
/// A step has order 6, or about 5 when stiff, and takes 16 evaluations. Coefficients are kept while
/// dt holds, and nothing is allocated while the state keeps its size. Bad rates throw
/// std::domain_error before x is touched, and so do rates that would freeze it or hide a term of
/// the system. To check for those can take further evaluations.
template <class State, class Value = double, class Deriv = State, class Time = Value,
          class Algebra = typename detail::default_algebra<State>::type,
          class Operations =
              typename boost::numeric::odeint::operations_dispatcher<State>::operations_type,
          class Resizer = boost::numeric::odeint::initially_resizer>
class exponential_stepper : public detail::stepper_base<detail::collocation<State, Deriv, Algebra>,
                                                        Value, Time, Algebra, Operations, Resizer>
{
    using base = typename exponential_stepper::stepper_base;
    using method = detail::collocation<State, Deriv, Algebra>;
    using number = detail::component_of<State>;
    using base::foreign_;

public:
    using typename base::order_type;
    using stepper_category = boost::numeric::odeint::error_stepper_tag;

    static constexpr order_type order_value = 6;
    static constexpr order_type stepper_order_value = 6;
    static constexpr order_type error_order_value = 5;

    /// With a rate of 0.
    exponential_stepper() : exponential_stepper(0) {}

    /// `rate` is one finite number, or one for each component, as a `State` or as a range, or a
    /// `rate_matrix`. Each extra sweep costs 5 evaluations and moves the step closer to the
    /// collocation solution.
    template <class Rate>
    explicit exponential_stepper(const Rate& rate, std::size_t extra_sweeps = 0,
                                 const Algebra& algebra = Algebra())
        : base(std::in_place, rate, extra_sweeps, algebra)
    {}

    /// As above, for a braced list.
    explicit exponential_stepper(std::initializer_list<number> rates, std::size_t extra_sweeps = 0)
        : exponential_stepper(std::vector<number>(rates), extra_sweeps)
    {}

    order_type order() const { return order_value; }
    order_type stepper_order() const { return stepper_order_value; }
    order_type error_order() const { return error_order_value; }

    /// Advances x from t to t + dt. Here and below, a state may also be an Eigen map or block, a
    /// pair of iterators or another range. The system is always called with a `State`.
    template <class System, class InOut, detail::if_output<State, InOut> = 0>
    void do_step(System system, InOut&& x, Time t, Time dt)
    {
        finish(solve(system, x, t, dt), x);
    }

    /// Also estimates the error of the step. Where `State` is `Time`, five arguments mean this
    /// form.
    template <class System, class InOut, class Error, detail::if_output<State, InOut> = 0,
              detail::if_output<State, Error> = 0>
    void do_step(System system, InOut&& x, Time t, Time dt, Error&& error)
    {
        do_step<System&>(system, x, t, x, dt, error);
    }

    /// Writes the new state to `out`, which may be `in`.
    template <class System, class In = State, class Out, detail::if_output<State, Out> = 0,
              std::enable_if_t<!std::is_same_v<In, Time>, int> = 0>
    void do_step(System system, const In& in, Time t, Out&& out, Time dt)
    {
        finish(solve(system, in, t, dt), out);
    }

    /// Writes the new state to `out`, and an estimate of its error to `error`.
    template <class System, class In = State, class Out, class Error>
    void do_step(System system, const In& in, Time t, Out&& out, Time dt, Error&& error)
    {
        const State& start = solve(system, in, t, dt);
        detail::fill_state(error, start, foreign_, [this](State& difference) {
            using real = detail::real_of<number>;
            this->method_.end_state(difference);
            this->algebra().for_each3(difference, difference, this->method_.lower_end_state(),
                                      typename Operations::template scale_sum2<real, real>(1, -1));
        });
        finish(start, out);
    }

private:
    // Returns x as a `State`.
    template <class System, class Given>
    const State& solve(System& system, const Given& given, const Time& t, const Time& dt)
    {
        const State& x = detail::as_state(given, foreign_);
        this->adjust_size(x);
        const auto& step = this->method_.step();
        guard_.fit_to(step);
        detail::step_statistics unused;
        const detail::timed_system timed(detail::referred_to(system), t, dt, step, unused);
        this->method_.solve(timed, x);
        if constexpr (detail::can_measure<Algebra, State>())
            if (const std::optional<std::string> fault = guard_.fault(timed, step))
                boost::throw_exception(std::domain_error(
                    "sard::exponential_stepper cannot step from t = " + detail::spell(t) + ": " +
                    *fault + "."));
        return x;
    }

    template <class Out>
    void finish(const State& start, Out& out)
    {
        detail::fill_state(out, start, foreign_, [this](State& x) { this->method_.end_state(x); });
    }

    detail::fixed_step_guard<typename method::step_type> guard_;
};

} // namespace sard

#endif
