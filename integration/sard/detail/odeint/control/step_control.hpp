// Decides whether a step of either method passes, and how long the next one is. Read this first.
//
// Odeint tells a stepper nothing but x, t and dt. So an attempt begins by finding out whether it
// goes on from the last step: x and t must be what that step left, and if the driver has changed
// dt, the system must be the same too. Otherwise a new run starts, with no history.
//
// The method then makes the step and estimates its error, in tolerances: 1 is just good enough.
// That estimate compares two results that rest on the same rates and the same nodes, so there are
// faults that it cannot see. A step that passes it therefore meets a guard for each of them.
//
//     The fault                                Its guard     The remedy
//     a transient before a run's first node    spot_checks   a shorter step
//     rounding from the modes of a matrix      modes_guard   new rates, or the form by doubling
//     rates that freeze the state              stall_guard   new rates, or steps near 1 / r
//     a term that turns with a fast wave       wave_guard    none
//     times that are rounded too coarsely      time_guard    two evaluations for a node
//
// A step that fails is shortened. Where there is no remedy, or dt has vanished beside t, the run
// ends with an error that names the cause. Otherwise Odeint's driver would go on for ever.

#ifndef SARD_DETAIL_ODEINT_CONTROL_STEP_CONTROL_HPP
#define SARD_DETAIL_ODEINT_CONTROL_STEP_CONTROL_HPP

#include <sard/detail/odeint/control/driver_habits.hpp>
#include <sard/detail/odeint/control/modes_guard.hpp>
#include <sard/detail/odeint/control/spot_checks.hpp>
#include <sard/detail/odeint/control/stall_guard.hpp>
#include <sard/detail/odeint/control/time_guard.hpp>
#include <sard/detail/odeint/control/wave_guard.hpp>
#include <sard/detail/odeint/control/work_count.hpp>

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
        gauge_.set_tolerances(abs_tol, rel_tol);
    }

    template <class Given>
    void set_absolute_tolerance(const Given& given, typename Step::algebra_type& algebra)
    {
        gauge_.set_absolute(given, algebra);
        is_sized_ = false;
    }

    Real looser_tolerance() const { return gauge_.looser(); }

    /// The error that the last step was allowed, as a share of the state.
    Real share_allowed(const Step& step)
    {
        const Real size = gauge_.largest(step.algebra(), step.start);
        const Real abs_tol = gauge_.absolute(step.algebra());
        return gauge_.relative() + (size > abs_tol ? Real(abs_tol / size) : Real(0));
    }

    step_statistics statistics() const { return work_.total(); }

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
        Step& step = method.step();
        follow(step, x, t);
        limit(dt);
        if (dt == 0)
            return stay(x, t);
        const bool is_dictated = proposal_ != dt;
        if (is_dictated && has_result_ && !has_failed_)
            has_result_ = spots_.is_same_system(timed_system(system, t, dt, step, work_.own), step,
                                                x, gauge_);
        if (!has_result_)
            start_run(step, x, dt);
        bool has_passed = false;
        if (!is_dictated || !overreach_.cuts(dt))
        {
            has_passed = try_step(method, system, x, t, dt, is_dense);
            overreach_.note(is_dictated, has_passed, has_result_, dt);
        }
        proposal_ = dt;
        has_failed_ = !has_passed;
        ++(has_passed ? work_.own.accepted : work_.own.rejected);
        return has_passed;
    }

private:
    /// Without dense output the inside of a step matters only if g jumps there, which sets off a
    /// transient. So its error may be this many tolerances.
    static constexpr int inside_slack = 100;
    /// A wave may lose as many tolerances as its run has steps, and this many more.
    static constexpr int least_wave_loss = 10;
    /// A jump is passed within this many least steps, with an error below the state over the
    /// second.
    static constexpr int most_forced_steps = 4;
    static constexpr int small_part = 1000;

    template <class System>
    bool try_step(Method& method, System& function, const State& x, Time& t, Time& dt,
                  bool is_dense)
    {
        Step& step = method.step();
        fit_to_times(t, dt);
        const std::size_t spent = work_.own.evaluations;
        const timed_system system(function, t, dt, step, work_.own, times_.bridge_for(t, dt));
        const step_errors<Real> own = method.attempt(system, x, has_result_, gauge_, trial_);
        Real error =
            (std::max)(own.at_end, is_dense ? own.inside : Real(own.inside / inside_slack));
        if (error > 1 && is_least_step(t, dt) && is_at_jump(step, own))
            return advance(method, t, dt, Real(1) / small_part);

        double most = 1;
        if (error <= 1 && method.is_first())
            error = (std::max)(error, spots_.error_at_start(system, step, gauge_, most));
        if constexpr (can_find_rates<State>)
            if (error <= 1 && modes_.leaks(system, step, trial_, gauge_))
            {
                if (!method.renews_rates())
                    step.linear.use(nullptr);
                return false;
            }
        const Real stalled = error <= 1 ? stalls_.error(system, step, gauge_) : Real(0);
        if (stalled > 0 && method.renews_rates())
        {
            stalls_.forget_stall();
            return false;
        }
        const bool passes = error <= 1 && stalled <= 1;
        times_.note_attempt(step, gauge_, trial_, t, passes);
        if (!stalls_.can_afford(step, gauge_, passes, work_.own.evaluations - spent))
            give_up(detail::stall_advice(step), t);
        if (!passes)
            return shorten(method, t, dt, (std::max)(error, stalled), most, stalled > 1);

        if (waves_.has_lost(system, step, gauge_, convert<Real>(least_wave_loss + ++steps_)))
            give_up(detail::wave_advice(step), t);
        if (times_.is_hopeless())
            give_up(coarse_time_advice, t);
        forced_ = 0;
        return advance(method, t, dt, (std::max)(error, stalled));
    }

    /// Notes whether x and t are what the last step left.
    void follow(const Step& step, const State& x, const Time& t)
    {
        if (!is_sized_ || !detail::same_shape(result_, x))
        {
            detail::throwing(Method::name, [&] { gauge_.fit_to(x); });
            result_ = trial_ = x;
            times_.fit_to(x);
            is_sized_ = true;
            has_result_ = false;
        }
        if (!has_result_ || !step.is_in_use)
        {
            stalls_.fit_to(step);
            spots_.fit_to(step);
        }
        // The drivers recompute the time, which changes its last digits.
        has_result_ =
            has_result_ && step.is_in_use && is_rounding(t, Time(t - time_)) && is_result(step, x);
        step.is_in_use = true;
    }

    bool is_result(const Step& step, const State& x)
    {
        const auto differs = [](const Number& a, const Number& b) { return Real(a == b ? 0 : 1); };
        return detail::largest_of(step.algebra(), trial_, differs, x, result_) == 0;
    }

    void start_run(Step& step, const State& x, const Time& dt)
    {
        // A first step that is tried again keeps the form to which it was driven.
        if constexpr (can_find_rates<State>)
            if (!has_failed_)
                modes_.start(step, x, gauge_, convert<Real>(dt));
        waves_.start();
        steps_ = 0;
        overreach_ = {};
    }

    void limit(Time& dt) const
    {
        if (max_dt_ > 0)
            dt = std::clamp(dt, Time(-max_dt_), max_dt_);
    }

    /// The time must move, and the state by as much.
    static void fit_to_times(const Time& t, Time& dt)
    {
        while (is_finite(t) && as_rounded<Time>(t + dt) == t)
            dt *= 2;
        if (const Time exact = as_rounded<Time>(t + dt) - t; is_finite(exact))
            dt = exact;
    }

    /// A jump in the system cannot be placed more closely than times are rounded. A singularity
    /// differs from it by a large error, or by failing step after step.
    bool is_at_jump(const Step& step, const step_errors<Real>& own)
    {
        const Real tolerance = gauge_.absolute(step.algebra()) + gauge_.relative();
        return own.inside < gauge_.not_finite() &&
               (own.at_end <= 1 || small_part * own.at_end * tolerance < 1) &&
               ++forced_ <= most_forced_steps;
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
        // Adams starts afresh on a least step, and would never raise its order.
        while (is_least_step(t, dt) && dt != 0)
            dt *= 2;
        limit(dt);
        return true;
    }

    /// Leaves at most the share `most` of dt, or gives up. Returns false.
    bool shorten(Method& method, const Time& t, Time& dt, const Real& error, double most,
                 bool has_stalled)
    {
        const Step& step = method.step();
        if (error >= gauge_.not_finite() && !is_finite_at_start(step))
            give_up("the state or the system's value is not finite", t);
        const bool was_cramped = is_cramped_step(t, dt);
        dt *= convert<Time>((std::min)(most, method.reject(convert<double>(error))));
        // A cramped step is judged in another way, so the longest of them must not be skipped.
        constexpr int longest_cramped = 4;
        while (!was_cramped && dt != 0 && is_cramped_step(t, Time(longest_cramped * dt)))
            dt *= 2;
        if (!is_rounding(t, dt) && is_finite(dt))
            return false;
        if (!is_finite(dt) || dt == 0 || is_least_step(t, convert<Time>(step.dt)))
            give_up(has_stalled
                        ? detail::stall_advice(step)
                        : "the step has vanished beside t, and the result is still inaccurate "
                          "or not finite. The solution may be singular there, or change faster "
                          "than times that large can resolve",
                    t);
        constexpr int half_a_least_step = time_roundings * least_step_length / 2;
        dt = half_a_least_step * epsilon<Time>() * (dt < 0 ? Time(-absolute(t)) : absolute(t));
        return false;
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
    work_count work_;

    spot_checks<Method> spots_;
    modes_guard<Step> modes_;
    stall_guard<Step> stalls_;
    wave_guard<Step> waves_;
    time_guard<Step, Time> times_;
    overreach<Time> overreach_;

    bool is_sized_ = false;
    /// Whether the next attempt goes on from `result_` at `time_`.
    bool has_result_ = false;
    State result_{};
    Time time_ = 0;
    State trial_{};
    /// The dt that the last attempt left, and whether it failed.
    std::optional<Time> proposal_;
    bool has_failed_ = false;
    long steps_ = 0;
    /// The least steps in a row that were let through.
    int forced_ = 0;
};

} // namespace sard::detail

#endif
