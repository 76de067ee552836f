// Decides whether a step of either method passes, and how long the next one is.

#ifndef SARD_DETAIL_ODEINT_STEP_CONTROL_HPP
#define SARD_DETAIL_ODEINT_STEP_CONTROL_HPP

#include <sard/detail/odeint/control/stall_guard.hpp>
#include <sard/detail/odeint/methods/timed_system.hpp>

#include <boost/numeric/odeint/util/odeint_error.hpp>
#include <boost/throw_exception.hpp>

namespace sard::detail {

template <class Method, class Time>
class step_control
{
    using Step = typename Method::step_type;
    using State = typename Step::state_type;
    using Number = typename Step::Number;
    using Real = typename Step::Real;

public:
    step_control(const Real& abs_tol, const Real& rel_tol, const Time& max_dt)
        : max_dt_(absolute(max_dt))
    {
        if (is_nan(abs_tol) || is_nan(rel_tol) || abs_tol < 0 || rel_tol < 0 ||
            abs_tol + rel_tol == 0)
            reject("The tolerances are {} and {}, but neither may be negative and one must be "
                   "positive.",
                   abs_tol, rel_tol);
        gauge_.abs_tol = abs_tol;
        gauge_.rel_tol = rel_tol;
    }

    Real looser_tolerance() const { return std::max(gauge_.abs_tol, gauge_.rel_tol); }

    /// The error that the last step was allowed, as a share of the state.
    Real share_allowed(const Step& step)
    {
        const Real size = gauge_.largest(step.algebra(), step.start);
        return gauge_.rel_tol + (size > gauge_.abs_tol ? Real(gauge_.abs_tol / size) : Real(0));
    }

    /// The last step's estimated error in a component x is at most the first plus the second * |x|.
    std::pair<Real, Real> error_made() const
    {
        return {gauge_.abs_tol * last_error_, gauge_.rel_tol * last_error_};
    }

    /// Where the last accepted step ended.
    const State& result() const { return result_; }

    /// The next step will know nothing of those before.
    void forget() { has_result_ = false; }

    /// The next step will check that the system is still the same.
    void doubt() { proposal_.reset(); }

    /// On success advances t. Either way dt becomes the step to try next. The method must fit x.
    template <class System>
    bool attempt(Method& method, System& system, const State& x, Time& t, Time& dt, bool is_dense)
    {
        const Step& step = method.step();
        follow(step, x, t);
        limit(dt);
        if (dt == 0)
            return stay(x, t);
        const bool is_dictated = proposal_ != dt;
        if (is_dictated && has_result_ && !std::exchange(is_checked_, true))
            has_result_ = is_same_system(system, step, x, t, dt);
        if (!has_result_)
            start_run();
        // Some of Odeint's iterators ask for the whole way to their next time after every step.
        if (is_dictated && overreaches_ && absolute(dt) > 2 * reach_)
        {
            proposal_ = dt = dt < 0 ? Time(-reach_) : reach_;
            return false;
        }
        const bool has_passed = try_step(method, system, x, t, dt, is_dense);
        proposal_ = dt;
        is_checked_ = !has_passed;
        overreaches_ = overreaches_ || (is_dictated && !has_passed && has_result_);
        reach_ = is_dictated && has_passed ? std::max(reach_, absolute(dt)) : absolute(dt);
        return has_passed;
    }

private:
    template <class System>
    bool try_step(Method& method, System& function, const State& x, Time& t, Time& dt,
                  bool is_dense)
    {
        const Step& step = method.step();
        // The state must move by the time that t does.
        if (const Time exact = as_rounded<Time>(t + dt) - t; exact != 0 && is_finite(exact))
            dt = exact;
        const timed_system system(function, t, dt, step, times_.bridge_for(t, dt));
        const step_errors<Real> own = method.attempt(system, x, has_result_, gauge_, trial_);
        // Without dense output the inside matters only if g jumps there, which sets off a
        // transient.
        constexpr int inside_slack = 100;
        Real error = std::max(own.at_end, is_dense ? own.inside : Real(own.inside / inside_slack));
        if (error > 1 && is_least_step(t, dt) && cannot_be_bettered(own))
            return advance(method, t, dt, Real(1) / 1000);

        double most = 1;
        if (error <= 1 && method.is_first())
            error = std::max(error, error_at_start(system, step, most));
        const Real stalled = error <= 1 ? guard_.error(system, step, gauge_) : Real(0);
        if (stalled > 0 && method.renews_rates())
        {
            guard_.forget_stall();
            return false;
        }
        const bool passes = error <= 1 && stalled <= 1;
        times_.note_attempt(step, gauge_, trial_, t, passes);
        if (!guard_.can_afford(step, gauge_, passes, system.evaluations()))
            give_up(detail::stall_advice(step), t);
        if (passes)
        {
            // A run may lose as much as its steps are allowed anyway, and a short one a little
            // more.
            constexpr int least_loss = 10;
            if (waves_.has_lost(system, step, gauge_, convert<Real>(least_loss + ++steps_)))
                give_up(detail::wave_advice(step), t);
            if (times_.is_hopeless())
                give_up(coarse_time_advice, t);
            forced_ = 0;
            last_error_ = error;
            return advance(method, t, dt, std::max(error, stalled));
        }

        if (error >= gauge_.not_finite() && !is_finite_at_start(step))
            give_up("the state or the system's value is not finite", t);
        const bool was_cramped = is_cramped_step(t, dt);
        dt *=
            convert<Time>(std::min(most, method.reject(convert<double>(std::max(error, stalled)))));
        // A cramped step is judged in another way, so that range must not be skipped.
        while (!was_cramped && dt != 0 && is_cramped_step(t, Time(4 * dt)))
            dt *= 2;
        if (!is_rounding(t, dt) && is_finite(dt))
            return false;
        if (!is_finite(dt) || dt == 0 || is_least_step(t, convert<Time>(step.dt)))
            give_up(stalled > 1
                        ? detail::stall_advice(step)
                        : "the step has vanished beside t, and the result is still inaccurate "
                          "or not finite. The solution may be singular there, or change faster "
                          "than times that large can resolve",
                    t);
        dt = 16 * epsilon<Time>() * (dt < 0 ? Time(-absolute(t)) : absolute(t));
        return false;
    }

    /// Notes whether x and t are what the last step left.
    void follow(const Step& step, const State& x, const Time& t)
    {
        if (!is_sized_ || !detail::same_shape(result_, x))
        {
            result_ = trial_ = scratch_ = x;
            detail::shape_like(slope_, x);
            gauge_.fit_to(x);
            times_.fit_to(x);
            is_sized_ = true;
            has_result_ = false;
        }
        if (!has_result_ || !step.is_in_use)
        {
            guard_.fit_to(step);
            step.linear.size(weight_);
        }
        // The drivers recompute the time, which changes its last digits.
        has_result_ =
            has_result_ && step.is_in_use && is_rounding(t, Time(t - time_)) && is_result(step, x);
        step.is_in_use = true;
    }

    /// A driver that sets its own dt may have begun a new run, with another system. If not, g is
    /// what the last step found at its end.
    template <class System>
    bool is_same_system(System& system, const Step& step, const State& x, const Time& t,
                        const Time& dt)
    {
        const auto subtract = [](auto& out, const Number& a, const Number& b) { out = a - b; };
        system(x, slope_, t);
        detail::for_each_component(step.algebra(), subtract, slope_, slope_, step.last_slope);
        detail::for_each_component(step.algebra(), subtract, scratch_, x, step.last_node);
        step.linear.remove_from(slope_, scratch_);
        step.linear.evaluate(weight_, convert<Real>(dt));
        step.linear.respond(scratch_, weight_, as_it_is, slope_);
        return gauge_.size(step.algebra(), scratch_) <= 1;
    }

    void start_run()
    {
        waves_.start();
        steps_ = 0;
        overreaches_ = false;
        reach_ = 0;
    }

    bool is_result(const Step& step, const State& x)
    {
        const auto differs = [](const Number& a, const Number& b) { return Real(a == b ? 0 : 1); };
        return detail::largest_of(step.algebra(), trial_, differs, x, result_) == 0;
    }

    bool stay(const State& x, const Time& t)
    {
        result_ = x;
        time_ = t;
        return true;
    }

    bool advance(Method& method, Time& t, Time& dt, const Real& error)
    {
        using std::swap;
        swap(result_, trial_);
        time_ = t += dt;
        has_result_ = true;
        dt *= convert<Time>(method.accept(convert<double>(error)));
        limit(dt);
        return true;
    }

    void limit(Time& dt) const
    {
        if (max_dt_ > 0)
            dt = std::clamp(dt, Time(-max_dt_), max_dt_);
    }

    /// A jump in the system cannot be placed more closely than times are rounded. A singularity
    /// differs from it by a large error, or by failing step after step.
    bool cannot_be_bettered(const step_errors<Real>& own)
    {
        constexpr int most_in_a_row = 4;
        const Real share = own.at_end * (gauge_.abs_tol + gauge_.rel_tol);
        return own.inside < gauge_.not_finite() && (own.at_end <= 1 || 1000 * share < 1) &&
               ++forced_ <= most_in_a_row;
    }

    /// A first step may begin with a transient that is over before its first node. So g is checked
    /// at times that shrink towards 1 / r. If one fails, `most` becomes the share of dt to try.
    template <class System>
    Real error_at_start(const System& system, const Step& step, double& most)
    {
        constexpr int ratio = 5;
        const Real stiffness =
            std::min(Real(step.linear.fastest() * absolute(step.dt)), gauge_.not_finite());
        const Real last = convert<Real>(Method::first_check);
        Real theta = last;
        while (theta * stiffness > 2)
            theta /= ratio;
        if (Method::has_inner_nodes && 2 * theta * stiffness < 1 && theta == last)
            return 0;
        Real largest = 0;
        for (; theta < 2 * last && largest <= 1; theta *= ratio)
        {
            step.state_within(theta, scratch_);
            system.at(scratch_, slope_, theta);
            step.remove_rates(slope_, scratch_);
            Real power = 1;
            for (std::size_t k = 0; k < step.terms; ++k, power *= theta)
                detail::for_each_component(
                    step.algebra(), [&](auto& d, const Number& a) { d -= a * power; }, slope_,
                    step.g[k]);
            step.linear.evaluate(weight_, Real(2 * theta * step.dt));
            step.linear.respond(scratch_, weight_, as_it_is, slope_);
            largest = std::max(largest, gauge_.size(step.algebra(), scratch_));
            most = largest > 1 ? ratio * convert<double>(theta) : 1;
        }
        return largest;
    }

    bool is_finite_at_start(const Step& step)
    {
        const auto is_bad = [](const Number& x, const Number& g) {
            return Real(is_finite_value(x) && is_finite_value(g) ? 0 : 1);
        };
        return detail::largest_of(step.algebra(), trial_, is_bad, step.start, step.g[0]) == 0;
    }

    [[noreturn]] void give_up(const std::string& reason, const Time& t) const
    {
        boost::throw_exception(odeint::step_adjustment_error(
            std::string(Method::name) + " cannot advance from t = " + spell(t) + ": " + reason +
            "."));
    }

    Time max_dt_;
    typename Step::gauge_type gauge_;
    stall_guard<Step> guard_;
    wave_guard<Step> waves_;
    time_watch<Step, Time> times_;
    long steps_ = 0;
    Real last_error_ = 0;
    /// The dt that the last attempt left.
    std::optional<Time> proposal_;
    /// Whether the system was found to be the same since the last accepted step.
    bool is_checked_ = true;
    /// Whether the driver has asked for too long a step, and how long one can be.
    bool overreaches_ = false;
    Time reach_ = 0;
    bool is_sized_ = false;
    bool has_result_ = false;
    Time time_ = 0;
    State result_{};
    State trial_{};
    int forced_ = 0;
    State scratch_{};
    typename Step::deriv_type slope_{};
    typename Step::linear_type::weight weight_;
};

} // namespace sard::detail

#endif
