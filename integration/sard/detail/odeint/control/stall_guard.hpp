// When to probe for a stall, and what to do about one.

#ifndef SARD_DETAIL_ODEINT_STALL_GUARD_HPP
#define SARD_DETAIL_ODEINT_STALL_GUARD_HPP

#include <sard/detail/odeint/control/stall_probe.hpp>
#include <sard/detail/odeint/control/wave_guard.hpp>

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
    template <class System>
    Real error(const System& system, const Step& step, typename Step::gauge_type& gauge)
    {
        const Real length = absolute(step.dt);
        const Real far = step.dt * stall_probe<Step>::longer;
        if (run_.stalled_at == 0 && 16 * step.linear.fastest() * length < 1)
            return 0;
        const auto probe = [&](const Real& at) {
            const bool stalls =
                probe_.stalls(system, step, gauge, at, run_.allowance / length / 2) &&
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

    /// For new rates.
    void forget_stall() { run_.stalled_at = 0; }

    /// Notes an attempt. Returns false if a stall has cost many evaluations, and the state is
    /// getting nowhere. That is decided once, since later on it may simply have come to rest.
    bool can_afford(const Step& step, typename Step::gauge_type& gauge, bool has_passed,
                    long evaluations)
    {
        constexpr long trial = 80000;
        run_.elapsed += has_passed ? absolute(step.dt) : Real(0);
        if (run_.spent >= trial || run_.stalled_at == 0)
            return true;
        // The first half may hold a transient.
        if (run_.spent < trial / 2)
            before_trial_ = step.start;
        run_.spent += evaluations;
        run_.has_moved =
            run_.has_moved || 8 * gauge.distance(step.algebra(), step.start, before_trial_) >
                                  gauge.size(step.algebra(), step.start);
        return run_.spent < trial || run_.has_moved;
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
        /// The evaluations while there was a stall.
        long spent = 0;
        bool has_moved = false;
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
        has_end_ = false;
    }

    /// What is wrong, if steps like this are or would soon be off by a hundredth of the state.
    template <class System>
    std::optional<std::string> fault(const System& system, const Step& step)
    {
        const Real length = absolute(step.dt);
        if (step.linear.fastest() * length < 4)
            return std::nullopt;
        gauge_.rel_tol = Real(1) / 100;
        gauge_.abs_tol = gauge_.largest(step.algebra(), step.last_node) / 10000;
        gauge_.set(step.algebra(), step.start, step.last_node);
        const Real harmless = 1 / (least_stalled_steps * length);
        if (probe_.take_defect(step, gauge_, true) > harmless &&
            probe_.keep_damped(step, gauge_, step.dt) > harmless &&
            probe_.stalls(system, step, gauge_, Real(step.dt * stall_probe<Step>::longer),
                          harmless))
            return detail::stall_advice(step);
        // One stepper may serve many runs, whose losses do not add up.
        if (!has_end_ || gauge_.distance(step.algebra(), step.start, end_) > 1)
            waves_.start();
        has_end_ = wave_guard<Step>::could_lose(step);
        if (has_end_)
            end_ = step.last_node;
        // Against the whole state, since a wave takes each component through 0.
        gauge_.abs_tol *= 100;
        gauge_.set(step.algebra(), step.start, step.last_node);
        if (!waves_.has_lost(system, step, gauge_, Real(1)))
            return std::nullopt;
        has_end_ = false;
        return detail::wave_advice(step);
    }

private:
    stall_probe<Step> probe_;
    typename Step::gauge_type gauge_;
    bool is_sized_ = false;
    wave_guard<Step> waves_;
    typename Step::state_type end_{};
    bool has_end_ = false;
};

} // namespace sard::detail

#endif
