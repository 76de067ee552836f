// The guards for fixed steps, which have no tolerance and no remedy.

#ifndef SARD_DETAIL_ODEINT_CONTROL_FIXED_STEP_GUARD_HPP
#define SARD_DETAIL_ODEINT_CONTROL_FIXED_STEP_GUARD_HPP

#include <sard/detail/odeint/control/stall_probe.hpp>
#include <sard/detail/odeint/control/wave_guard.hpp>

namespace sard::detail {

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
        if (step.linear.fastest() * length < least_stiffness)
            return std::nullopt;
        const Real share = Real(1) / harmless_part;
        const Real of_largest = share * gauge_.largest(step.algebra(), step.last_node);
        gauge_.set_tolerances(Real(share * of_largest), share);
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
        gauge_.set_tolerances(of_largest, share);
        gauge_.set(step.algebra(), step.start, step.last_node);
        if (!waves_.has_lost(system, step, gauge_, Real(1)))
            return std::nullopt;
        has_end_ = false;
        return detail::wave_advice(step);
    }

private:
    /// The sweeps of a step whose rate times dt is below this converge, whatever the rate.
    static constexpr int least_stiffness = 4;
    /// An error of one part in this many is the caller's own choice of dt.
    static constexpr int harmless_part = 100;

    stall_probe<Step> probe_;
    typename Step::gauge_type gauge_;
    bool is_sized_ = false;
    wave_guard<Step> waves_;
    typename Step::state_type end_{};
    bool has_end_ = false;
};

} // namespace sard::detail

#endif
