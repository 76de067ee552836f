// The caller's system, as a method sees it during one step.

#ifndef SARD_DETAIL_ODEINT_METHODS_TIMED_SYSTEM_HPP
#define SARD_DETAIL_ODEINT_METHODS_TIMED_SYSTEM_HPP

#include <sard/detail/odeint/methods/given_system.hpp>
#include <sard/detail/odeint/states/times.hpp>

namespace sard::detail {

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
    static constexpr bool gives_jacobian = has_jacobian<System>;

    /// The calls are added to `work`. `bridge` is null where times are fine enough.
    timed_system(System& system, const Time& t, const Time& dt, const Step& step,
                 step_statistics& work, time_bridge<Step>* bridge = nullptr)
        : system_(system), t_(t), dt_(dt), step_(step), work_(work), bridge_(bridge)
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

    /// Minus the caller's Jacobian at the start, by columns.
    void rates_at_start(const State& x, Deriv& scratch, std::vector<Real>& rates) const
    {
        jacobian_of<System, State, Time, Deriv>::read(detail::referred_to(system_.second), x, t_,
                                                      scratch, rates);
    }

    void count_jacobian() const { ++work_.jacobians; }

private:
    void evaluate(const State& x, Deriv& slope, const Time& t) const
    {
        ++work_.evaluations;
        detail::slope_of(system_)(x, slope, t);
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
    step_statistics& work_;
    time_bridge<Step>* bridge_;
};

} // namespace sard::detail

#endif
