// When to probe for a stall, and what to do about one.

#ifndef SARD_DETAIL_ODEINT_STALL_GUARD_HPP
#define SARD_DETAIL_ODEINT_STALL_GUARD_HPP

#include <sard/detail/odeint/stall_probe.hpp>

namespace sard::detail {

/// A loss that goes on is judged as if it did so for at least this many steps.
inline constexpr int least_stalled_steps = 1000;

/// For controlled steps. Once it has found a stall, it holds the loss over the whole run to the
/// tolerance, and not that of each step. That keeps the steps near 1 / r.
template <class Step>
class stall_guard
{
    using Real = typename Step::Real;

public:
    void fit_to(const Step& step)
    {
        probe_.fit_to(step);
        run_ = {};
    }

    /// The error to add to a step that has passed its own test.
    template <class System, class Time>
    Real error(System& system, const Step& step, typename Step::gauge_type& gauge, const Time& t)
    {
        const Real length = absolute(step.dt);
        const Real far = step.dt * stall_probe<Step>::longer;
        if (run_.stalled_at == 0 && 16 * step.linear.fastest() * length < 1)
            return 0;
        const auto probe = [&](const Real& at) {
            const bool stalls =
                probe_.stalls(system, step, gauge, t, at, run_.allowance / length / 2) &&
                (run_.stalled_at != 0 || probe_.acts_within(step, gauge));
            run_.stalled_at = stalls ? at : Real(0);
            run_.allowance = stalls ? least_allowance() : Real(1);
            run_.suspected = 0;
        };
        const bool is_due = ++run_.steps_since >= run_.wait;
        if (is_due)
        {
            // Steps near 1 / r do converge, but there are so many that their errors add up.
            const Real loss = probe_.take_defect(step, gauge, false) * length * run_.wait;
            if (loss > 16 || run_.stalled_at != 0)
                probe(absolute(run_.stalled_at) > absolute(far) ? run_.stalled_at : far);
            run_.steps_since = 0;
            run_.wait = std::min(2 * run_.wait, longest_wait);
        }
        else if (run_.stalled_at == 0)
        {
            Real loss = probe_.take_defect(step, gauge, true) * length;
            if (run_.suspected + loss > run_.allowance)
                loss = probe_.keep_damped(step, gauge, step.dt) * length;
            run_.suspected += loss;
            if (run_.suspected > run_.allowance)
                probe(far);
        }
        if (run_.stalled_at == 0)
            return 0;
        probe_.take_defect(step, gauge, false);
        const Real speed = probe_.keep_damped(step, gauge, step.dt);
        return std::min(Real(speed * std::max(run_.elapsed, Real(least_stalled_steps * length))),
                        Real(gauge.not_finite() / 2));
    }

    /// Notes an accepted step. Returns false once the stall has cost too many of them, which is
    /// soon if they are getting nowhere.
    bool can_afford(const Step& step, typename Step::gauge_type& gauge, bool was_held_back)
    {
        constexpr long trial = 1L << 13;
        constexpr long budget = 1L << 20;
        run_.elapsed += absolute(step.dt);
        if (!was_held_back)
            return true;
        // Later on, a state that hardly moves may simply have come to rest.
        if (run_.held_back % trial == 0 && run_.held_back <= 3 * trial)
        {
            const bool is_stuck =
                run_.held_back > 0 && gauge.distance(step.algebra(), step.start, before_trial_) *
                                              int(budget / trial / 2) <
                                          gauge.size(step.algebra(), step.start);
            if (is_stuck)
                return false;
            before_trial_ = step.start;
        }
        return ++run_.held_back < budget;
    }

private:
    static constexpr int longest_wait = 1024;

    /// Odeint's drivers may begin each interval with a new copy, which must not spend much.
    static Real least_allowance() { return Real(1) / least_stalled_steps; }

    struct progress
    {
        Real elapsed = 0;
        /// The loss that no probe has ruled out yet, and how much of it may pass.
        Real suspected = 0;
        Real allowance = least_allowance();
        int steps_since = 0;
        int wait = 32;
        /// The step at which a probe stalled, or 0.
        Real stalled_at = 0;
        long held_back = 0;
    };

    stall_probe<Step> probe_;
    progress run_;
    typename Step::state_type before_trial_{};
};

/// For fixed steps, which have no tolerance and no remedy.
template <class Step>
class fixed_step_guard
{
    using Real = typename Step::Real;

public:
    void fit_to(const Step& step)
    {
        if (std::exchange(is_sized_, true) && gauge_.fits(step.start))
            return;
        probe_.fit_to(step);
        gauge_.fit_to(step.start);
    }

    /// Whether steps like this would soon be off by a hundredth of the state.
    template <class System, class Time>
    bool is_frozen(System& system, const Step& step, const Time& t)
    {
        const Real length = absolute(step.dt);
        if (step.linear.fastest() * length < 4)
            return false;
        gauge_.rel_tol = Real(1) / 100;
        gauge_.abs_tol = gauge_.largest(step.algebra(), step.last_node) / 10000;
        gauge_.set(step.algebra(), step.start, step.last_node);
        const Real harmless = 1 / (least_stalled_steps * length);
        return probe_.take_defect(step, gauge_, true) > harmless &&
               probe_.keep_damped(step, gauge_, step.dt) > harmless &&
               probe_.stalls(system, step, gauge_, t, Real(step.dt * stall_probe<Step>::longer),
                             harmless);
    }

private:
    stall_probe<Step> probe_;
    typename Step::gauge_type gauge_;
    bool is_sized_ = false;
};

} // namespace sard::detail

#endif
