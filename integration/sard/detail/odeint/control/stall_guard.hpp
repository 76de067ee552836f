// When to probe for a stall, and what to do about one.

#ifndef SARD_DETAIL_ODEINT_CONTROL_STALL_GUARD_HPP
#define SARD_DETAIL_ODEINT_CONTROL_STALL_GUARD_HPP

#include <sard/detail/odeint/control/stall_probe.hpp>

namespace sard::detail {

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
        const Real long_dt = step.dt * stall_probe<Step>::longer;
        if (run_.stalled_at == 0 && least_action * step.linear.fastest() * length < 1)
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
            if (loss > suspect_loss || run_.stalled_at != 0)
                probe(absolute(run_.stalled_at) > absolute(long_dt) ? run_.stalled_at : long_dt);
            run_.steps_since = 0;
            run_.wait = (std::min)(2 * run_.wait, longest_wait);
        }
        else if (run_.stalled_at == 0)
        {
            Real loss = probe_.take_defect(step, gauge, true) * length;
            if (run_.suspected + loss > run_.allowance)
                loss = probe_.keep_damped(step, gauge, step.dt) * length;
            run_.suspected += loss;
            if (run_.suspected > run_.allowance)
                probe(long_dt);
        }
        if (run_.stalled_at == 0)
            return 0;
        probe_.take_defect(step, gauge, false);
        const Real speed = probe_.keep_damped(step, gauge, step.dt);
        return (std::min)(
            Real(speed * (std::max)(run_.elapsed, Real(least_stalled_steps * length))),
            Real(gauge.not_finite() / 2));
    }

    /// For new rates.
    void forget_stall() { run_.stalled_at = 0; }

    /// Notes an attempt. Returns false if a stall has cost many evaluations, and the state is
    /// getting nowhere. That is decided once, since later on it may simply have come to rest.
    bool can_afford(const Step& step, typename Step::gauge_type& gauge, bool has_passed,
                    std::size_t evaluations)
    {
        constexpr std::size_t trial = 80000;
        run_.elapsed += has_passed ? absolute(step.dt) : Real(0);
        if (run_.spent >= trial || run_.stalled_at == 0)
            return true;
        // The first half may hold a transient.
        if (run_.spent < trial / 2)
            before_trial_ = step.start;
        run_.spent += evaluations;
        run_.has_moved =
            run_.has_moved ||
            least_progress * gauge.distance(step.algebra(), step.start, before_trial_) >
                gauge.size(step.algebra(), step.start);
        return run_.spent < trial || run_.has_moved;
    }

private:
    /// The steps between routine checks, which double. A check probes if those steps may have lost
    /// this many tolerances.
    static constexpr int first_wait = 32;
    static constexpr int longest_wait = 1024;
    static constexpr int suspect_loss = 16;
    /// A state that has moved by its size over this is getting somewhere.
    static constexpr int least_progress = 8;

    /// Odeint's drivers may begin each interval with a new copy, which must not spend much.
    static Real least_allowance() { return Real(1) / least_stalled_steps; }

    struct progress
    {
        Real elapsed = 0;
        /// The loss that no probe has ruled out yet, and how much of it may pass.
        Real suspected = 0;
        Real allowance = least_allowance();
        int steps_since = 0;
        int wait = first_wait;
        /// The step at which a probe stalled, or 0.
        Real stalled_at = 0;
        /// The evaluations while there was a stall.
        std::size_t spent = 0;
        bool has_moved = false;
    };

    stall_probe<Step> probe_;
    progress run_;
    typename Step::state_type before_trial_{};
};

} // namespace sard::detail

#endif
