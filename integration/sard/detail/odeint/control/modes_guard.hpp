// Lets a matrix of rates act by its modes for as long as their rounding does no harm.

#ifndef SARD_DETAIL_ODEINT_CONTROL_MODES_GUARD_HPP
#define SARD_DETAIL_ODEINT_CONTROL_MODES_GUARD_HPP

#include <sard/detail/odeint/methods/step.hpp>
#include <sard/detail/odeint/rates/leak_test.hpp>

namespace sard::detail {

/// Only for a state that `can_find_rates`, since others have no modes.
template <class Step>
class modes_guard
{
    using State = typename Step::state_type;
    using Real = typename Step::Real;
    using gauge_type = typename Step::gauge_type;

public:
    /// Chooses the form of a given matrix, for a run from x.
    void start(Step& step, const State& x, const gauge_type& gauge, const Real& dt)
    {
        steps_with_traces_ = 0;
        if (!step.linear.matrix() || step.linear.is_automatic())
            return;
        step.linear.use(test_.modes_for(*step.linear.matrix(), detail::flat_data(x), gauge, dt));
    }

    /// Whether the step that led to `end` must be made again, without these modes.
    template <class System>
    bool leaks(const System& system, const Step& step, const State& end, const gauge_type& gauge)
    {
        const modal_form<Real>* const modes =
            step.linear.matrix() ? step.linear.matrix()->modes_in_use() : nullptr;
        return modes &&
               (!test_.passes(*modes, detail::flat_data(step.start), detail::flat_data(end),
                              detail::flat_count(end), gauge, step.dt) ||
                (is_growth_in_doubt(step) && g_feeds_traces(system, step, end, gauge)));
    }

private:
    /// A matrix that was found holds all the growth, but a given one may leave it to g. To look
    /// there takes an evaluation, so the waits between looks double.
    bool is_growth_in_doubt(const Step& step)
    {
        if (!test_.has_traces() || step.linear.is_automatic())
            return false;
        const std::size_t before = steps_with_traces_++;
        return (before & steps_with_traces_) == 0;
    }

    /// Whether g rises in a trace when all the traces are raised.
    template <class System>
    bool g_feeds_traces(const System& system, const Step& step, const State& end,
                        const gauge_type& gauge)
    {
        const std::size_t n = detail::flat_count(end);
        const Real* const x = detail::flat_data(step.last_node);
        // Well above the rounding of the large components, and well below the components
        // themselves.
        Real rise = gauge.allowed(0, 0);
        for (std::size_t i = 0; i < n; ++i)
            rise = (std::max)(rise, std::sqrt(epsilon<Real>()) * std::abs(x[i]));
        moved_ = step.last_node;
        for (std::size_t i = 0; i < n; ++i)
            detail::flat_data(moved_)[i] += test_.is_trace(i, detail::flat_data(end)[i]) ? rise : 0;
        detail::shape_like(slope_, end);
        system.at_end(moved_, slope_);
        step.change_since_last_node(slope_, moved_);
        const Real rounding = std::sqrt(epsilon<Real>()) * step.linear.fastest() * rise;
        for (std::size_t i = 0; i < n; ++i)
            if (const Real gain = detail::flat_data(slope_)[i];
                detail::flat_data(moved_)[i] != 0 && !((step.dt < 0 ? -gain : gain) <= rounding))
                return true;
        return false;
    }

    leak_test<Real> test_;
    std::size_t steps_with_traces_ = 0;
    State moved_{};
    typename Step::deriv_type slope_{};
};

} // namespace sard::detail

#endif
