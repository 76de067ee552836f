// Decides for a controlled run when its times are too coarse.

#ifndef SARD_DETAIL_ODEINT_CONTROL_TIME_GUARD_HPP
#define SARD_DETAIL_ODEINT_CONTROL_TIME_GUARD_HPP

#include <sard/detail/odeint/methods/timed_system.hpp>

namespace sard::detail {

inline constexpr const char* coarse_time_advice =
    "times that large are rounded by more than the tolerance allows. Count the time from the start "
    "of the run, or loosen the tolerance";

template <class Step, class Time>
class time_guard
{
    using Real = typename Step::Real;

public:
    void fit_to(const typename Step::state_type& x)
    {
        detail::shape_like(bridge_.other, x);
        bridge_.scratch = x;
    }

    /// Null unless the state moves by a fair part of the tolerance within a rounding of t.
    time_bridge<Step>* bridge_for(const Time& t, const Time& dt)
    {
        constexpr int proof_of_no_time = 8;
        is_bridged_ =
            least_matter * speed_ * convert<Real, Time>(epsilon<Time>() * absolute(t)) > 1 &&
            bridge_.equal_pairs < proof_of_no_time;
        return is_bridged_ && !is_least_step(t, dt) ? &bridge_ : nullptr;
    }

    void note_attempt(const Step& step, typename Step::gauge_type& gauge,
                      const typename Step::state_type& end, const Time& t, bool has_passed)
    {
        const Real length = absolute(step.dt);
        const auto rounding = convert<Real, Time>(epsilon<Time>() * absolute(t));
        // No step moves the state by more than twice its size.
        speed_ = 2 * least_matter * rounding < gauge.relative() * length
                     ? Real(0)
                     : Real(gauge.distance(step.algebra(), step.start, end) / length);
        if (!has_passed)
            bridge_.equal_pairs = 0;
        else
            cramped_ = is_bridged_ && length < cramped_roundings * rounding ? cramped_ + 1 : 0;
    }

    /// Whether the steps have long been only some roundings of t, as they are if the system does
    /// its own rounding of t.
    bool is_hopeless() const { return cramped_ > most_cramped_steps; }

private:
    /// A rounding of t is noise in the step if the state moves by the tolerance over this in it.
    static constexpr int least_matter = 64;
    /// A run is crawling if this many steps in a row are each below that many roundings of t.
    static constexpr int most_cramped_steps = 2048;
    static constexpr int cramped_roundings = 256;

    time_bridge<Step> bridge_;
    /// In tolerances for each unit of time.
    Real speed_ = 0;
    bool is_bridged_ = false;
    int cramped_ = 0;
};

} // namespace sard::detail

#endif
