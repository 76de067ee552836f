// The caller's system, as a method sees it during one step.

#ifndef SARD_DETAIL_ODEINT_TIMED_SYSTEM_HPP
#define SARD_DETAIL_ODEINT_TIMED_SYSTEM_HPP

#include <sard/detail/odeint/states/states.hpp>
#include <sard/detail/odeint/states/times.hpp>

namespace sard::detail {

inline constexpr const char* coarse_time_advice =
    "times that large are rounded by more than the tolerance allows. Count the time from the start "
    "of the run, or loosen the tolerance";

/// Far from t = 0, a node's time is rounded by enough to pass for noise in the system. The system
/// is then evaluated at two times around the node, and the value between them is taken.
template <class Step>
struct time_bridge
{
    typename Step::deriv_type other{};
    typename Step::state_type scratch{};
    /// How many pairs in a row have given equal values, as they do if the system ignores t.
    int equal_pairs = 0;
};

template <class System, class Time, class Step>
class timed_system
{
    using State = typename Step::state_type;
    using Deriv = typename Step::deriv_type;
    using Number = typename Step::Number;
    using Real = typename Step::Real;

public:
    /// `bridge` is null where times are fine enough.
    timed_system(System& system, const Time& t, const Time& dt, const Step& step,
                 time_bridge<Step>* bridge = nullptr)
        : system_(system), t_(t), dt_(dt), step_(step), bridge_(bridge)
    {}

    Real length() const { return convert<Real>(dt_); }
    bool is_least() const { return is_least_step(t_, dt_); }

    bool is_cramped() const { return is_cramped_step(t_, dt_); }

    void at_start(const State& x, Deriv& slope) const { evaluate(x, slope, t_); }

    /// After the given share of the step.
    template <class Share>
    void at(const State& x, Deriv& slope, const Share& share) const
    {
        const Time elapsed = dt_ * convert<Time>(share);
        const Time t = t_ + elapsed;
        evaluate(x, slope, t);
        if (bridge_ && as_rounded(t) - t_ != elapsed)
        {
            const Time gap = 2 * epsilon<Time>() * absolute(t);
            carry(x, slope, t, t - t_ < elapsed ? Time(t + gap) : Time(t - gap), elapsed);
        }
    }

    /// At the end, as seen from within the step.
    void at_end(const State& x, Deriv& slope) const
    {
        const Time t = just_before_end(t_, dt_);
        evaluate(x, slope, t);
        if (bridge_)
            carry(x, slope, t, Time(t - as_rounded<Time>(as_rounded<Time>(t_ + dt_) - t)), dt_);
    }

    /// Of the system, so far.
    long evaluations() const { return evaluations_; }

private:
    void evaluate(const State& x, Deriv& slope, const Time& t) const
    {
        ++evaluations_;
        system_(x, slope, t);
    }

    /// Moves the slope from its value at t to that at `elapsed`, along its change towards `beside`.
    void carry(const State& x, Deriv& slope, const Time& t, const Time& beside,
               const Time& elapsed) const
    {
        if constexpr (can_measure<typename Step::algebra_type, State>())
        {
            evaluate(x, bridge_->other, beside);
            const auto differs = [](const Number& a, const Number& b) {
                return Real(a == b ? 0 : 1);
            };
            const bool is_equal = detail::largest_of(step_.algebra(), bridge_->scratch, differs,
                                                     slope, bridge_->other) == 0;
            bridge_->equal_pairs = is_equal ? bridge_->equal_pairs + 1 : 0;
            const auto share = convert<Real, Time>((elapsed - as_rounded<Time>(t - t_)) /
                                                   as_rounded<Time>(beside - t));
            detail::for_each_component(
                step_.algebra(), [&](auto& f, const Number& other) { f += (other - f) * share; },
                slope, bridge_->other);
        }
    }

    System& system_;
    Time t_;
    Time dt_;
    const Step& step_;
    time_bridge<Step>* bridge_;
    mutable long evaluations_ = 0;
};

/// Decides for a controlled run when its times are too coarse.
template <class Step, class Time>
class time_watch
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
        is_bridged_ = 64 * speed_ * convert<Real, Time>(epsilon<Time>() * absolute(t)) > 1 &&
                      bridge_.equal_pairs < proof_of_no_time;
        return is_bridged_ && !is_least_step(t, dt) ? &bridge_ : nullptr;
    }

    void note_attempt(const Step& step, typename Step::gauge_type& gauge,
                      const typename Step::state_type& end, const Time& t, bool has_passed)
    {
        const Real length = absolute(step.dt);
        const auto rounding = convert<Real, Time>(epsilon<Time>() * absolute(t));
        // No step moves the state by more than twice its size.
        speed_ = 128 * rounding < gauge.rel_tol * length
                     ? Real(0)
                     : Real(gauge.distance(step.algebra(), step.start, end) / length);
        if (!has_passed)
            bridge_.equal_pairs = 0;
        else
            cramped_ = is_bridged_ && length < 256 * rounding ? cramped_ + 1 : 0;
    }

    /// Whether the steps have long been only some roundings of t, as they are if the system does
    /// its own rounding of t.
    bool is_hopeless() const { return cramped_ > 2048; }

private:
    time_bridge<Step> bridge_;
    /// In tolerances for each unit of time.
    Real speed_ = 0;
    bool is_bridged_ = false;
    int cramped_ = 0;
};

} // namespace sard::detail

#endif
