// An integral along a solution, from the dense output of its steps.

#ifndef SARD_ODEINT_INTEGRATE_ALONG_HPP
#define SARD_ODEINT_INTEGRATE_ALONG_HPP

#include <sard/detail/odeint/integrals/observed.hpp>
#include <sard/detail/odeint/integrals/solution_error.hpp>
#include <sard/detail/odeint/integrals/step_quadrature.hpp>
#include <sard/estimate.hpp>
#include <sard/odeint/dense_output_stepper.hpp>

namespace sard {

/// Solves the system from t0 to t1, starting with a step of |dt|, and leaves the last state in x.
/// Returns the integral of g(x, t), which may be a number, or a `std::array`, `std::vector` or
/// Eigen object of them. The stepper is any with dense output, and the system is evaluated no more
/// often than by `integrate_adaptive`. The error is that of the worst component, and includes what
/// can be seen of the solver's own. Throws std::domain_error for a time that is not finite, a dt
/// of 0, or a stepper that goes the wrong way or nowhere.
template <class Stepper, class System, class State, class G,
          class Dense = typename boost::numeric::odeint::unwrap_reference<Stepper>::type>
auto integrate_along(Stepper stepper, System system, State&& x, const typename Dense::time_type& t0,
                     const typename Dense::time_type& t1, const typename Dense::time_type& dt, G g)
{
    using Time = typename Dense::time_type;
    using Own = typename Dense::state_type;
    using Value = detail::stored_t<decltype(g(std::declval<const Own&>(), t0))>;
    using Component = detail::component_of<Value>;
    using Real = detail::working_real<Component, Time>;
    using Number = detail::value_over<Component, Real>;
    constexpr const char* name = "sard::integrate_along";
    detail::throwing(name, [&] {
        if (!detail::is_finite(t0) || !detail::is_finite(t1) || !detail::is_finite(dt) || dt == 0)
            detail::reject("The times are {} and {} and dt is {}, but all must be finite, and dt "
                           "must not be 0.",
                           t0, t1, dt);
    });

    Dense& dense = stepper;
    dense.initialize(x, t0, t1 < t0 ? Time(-detail::absolute(dt)) : detail::absolute(dt));
    Own within = dense.current_state();
    estimated<Value, Real> result{Value(g(std::as_const(within), t0)), 0};
    const auto out = detail::components_of(result.value);
    const auto state_at = [&](const Real& t) -> Own& {
        dense.calc_state(detail::convert<Time>(t), within);
        return within;
    };
    const auto append = [&](const Own& state, const Real& t, std::vector<Number>& values) {
        const Value y(g(state, detail::convert<Time>(t)));
        const auto own = detail::components_of(y);
        detail::throwing(name, [&] { detail::require_same_components(own.second, out.second); });
        for (std::size_t c = 0; c < own.second; ++c)
            values.push_back(detail::to_value<Number>(own.first[c]));
    };
    const auto sample = [&](const Real& t, std::vector<Number>& values) {
        append(state_at(t), t, values);
    };

    detail::step_quadrature<Number> sum;
    detail::solution_error<Own, Number> drift;
    bool has_steps = false;
    Real from_solver = 0;
    Time dt_at_standstill = 0;
    for (Time left = t1 - t0; left != 0 && (!has_steps || !detail::is_rounding(t1, left));
         left = t1 - dense.current_time())
    {
        if (detail::absolute(left) < detail::absolute(dense.current_time_step()))
            dense.initialize(dense.current_state(), dense.current_time(), left);
        const auto span = dense.do_step(system);
        const auto from = detail::convert<Real>(span.first);
        const auto to = detail::convert<Real>(span.second);
        detail::throwing(name, [&] {
            if (to != from && (to < from) != (left < 0))
                detail::reject("The stepper went from {} to {}, away from the end at {}. Odeint's "
                               "steppers need a max_dt with the sign of the run.",
                               span.first, span.second, t1);
            if (to == from && detail::absolute(dense.current_time_step()) <= dt_at_standstill)
                detail::reject("The stepper's dt is {}, which is too short to change the time {}. "
                               "Count the time from the start of the run, or give a longer max_dt.",
                               dense.current_time_step(), span.first);
        });
        // A step below the rounding of the time has no area, and the next must be longer.
        dt_at_standstill = to == from ? detail::absolute(dense.current_time_step()) : Time(0);
        if (to == from)
            continue;
        const auto facts = detail::stepper_access::known_of_step(dense);
        const Real before = sum.norm();
        sum.add_step(sample, from, to, detail::convert<Real>(facts.fastest_rate), facts.can_turn);
        from_solver += drift.add_step(state_at, append, from, to, facts, Real(sum.norm() - before));
        has_steps = true;
    }

    result.error = sum.error() + from_solver;
    for (std::size_t c = 0; c < out.second; ++c)
    {
        out.first[c] = has_steps ? detail::to_value<Component>(sum.value(c)) : Component(0);
        if (!detail::is_finite_value(out.first[c]))
            result.error = boost::math::tools::max_value<Real>();
    }
    detail::store_state(dense.current_state(), x);
    return result;
}

} // namespace sard

#endif
