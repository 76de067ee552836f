// Finds the effects that a step loses when it spans many turns of a wave.
//
// If a rate makes the state turn quickly, a term of g that depends on the state turns with it. No
// polynomial follows that, and the error estimate divides the miss by the rate. But a term in tune
// with the wave pushes it the same way on every turn, as a damping does, and its effect grows with
// time. The probe follows a few turns closely, and averages g as the wave itself sees it.

#ifndef SARD_DETAIL_ODEINT_CONTROL_WAVE_GUARD_HPP
#define SARD_DETAIL_ODEINT_CONTROL_WAVE_GUARD_HPP

#include <sard/detail/odeint/methods/step.hpp>

#include <boost/math/constants/constants.hpp>

#include <string>

namespace sard::detail {

template <class Step>
std::string wave_advice(const Step& step)
{
    return std::string(
               "the rates make the state turn many times in a step, and a term of the system "
               "turns with it, so that its effect would be lost. ") +
           (step.linear.is_automatic()
                ? "Give"
                : "Put that term into the rates. If it is not linear, give") +
           " a dt or a max_dt below a tenth of a turn";
}

template <class Step>
class wave_guard
{
    using State = typename Step::state_type;
    using Deriv = typename Step::deriv_type;
    using Number = typename Step::Number;
    using Real = typename Step::Real;
    using gauge_type = typename Step::gauge_type;

public:
    void start() { run_ = {}; }

    /// Whether the step may hold the turns that a probe needs. With fewer, the error estimate sees
    /// a fair part of what is lost.
    static bool could_lose(const Step& step)
    {
        return step.linear.can_turn() && step.linear.fastest() * absolute(step.dt) > window;
    }

    /// Notes a step, and returns whether the run has lost more than `allowed` tolerances.
    template <class System>
    bool has_lost(const System& system, const Step& step, gauge_type& gauge, const Real& allowed)
    {
        const Real length = absolute(step.dt);
        if (!could_lose(step))
            return false;
        // The loss is in proportion to the wave, which shows in the slope.
        const Real force = gauge.size(step.algebra(), step.last_slope);
        run_.pending += force * length;
        // A probe costs as much as 13 steps of Adams.
        constexpr int longest_wait = 32;
        // A wave that grows is probed again once it has added this part to its way.
        constexpr int probes_in_way = 4;
        const bool is_due = ++run_.steps >= longest_wait ||
                            run_.pending > allowed + run_.way / probes_in_way ||
                            run_.lost + run_.share.value_or(Real(0)) * run_.pending > allowed;
        if (!is_due || !(force > 0))
            return false;
        const Real share = probe(system, step, gauge) / force;
        // A wave may have died since the last probe, or have begun only in this step.
        run_.lost += (std::max)(Real((std::min)(share, run_.share.value_or(share)) * run_.pending),
                                Real(share * force * length));
        run_.share = share;
        run_.way += run_.pending;
        run_.steps = 0;
        run_.pending = 0;
        return run_.lost > allowed;
    }

private:
    /// Four turns, and the points that third differences need on top.
    static constexpr int points_in_turn = 6;
    static constexpr int points = 4 * points_in_turn;
    static constexpr int warm_up = 3;
    static constexpr auto copy = [](auto& out, const Number& in) { out = in; };
    /// In radians.
    static constexpr int window = 29;

    /// The speed at which the step's result drifts. It evaluates the system only if there is a
    /// wave.
    template <class System>
    Real probe(const System& system, const Step& step, gauge_type& gauge)
    {
        using std::sin;
        using std::sqrt;
        // The weights leak a 250th of a term that is out of tune.
        constexpr int leak = 50;
        const Real& pi = boost::math::constants::pi<Real>();
        auto& algebra = step.algebra();
        fit_to(step);
        detail::for_each_component(algebra, copy, sum_, step.last_slope);
        keep_unseen(step, sum_);
        const Real unseen = gauge.size(algebra, sum_);
        const Real wave = surviving(step, gauge, sum_);
        sum_ = state_;
        const Real frequency = sqrt(Real(gauge.size(algebra, twice_by_rates(step, sum_)) / wave));
        if (!(frequency * absolute(step.dt) > window) || leak * wave < unseen)
            return 0;

        const Real stride = 2 * pi / points_in_turn / frequency / absolute(step.dt);
        step.linear.evaluate(response_, 1, Real(stride * step.dt));
        detail::set_to_zero(algebra, sum_);
        for (Deriv& each : earlier_)
            detail::set_to_zero(algebra, each);
        Real largest = 0;
        for (int j = 1; j < points + warm_up; ++j)
        {
            // At the end of the step, since a term may set in during it.
            const Real theta = 1 - stride * (points + warm_up - j);
            step.state_within(theta, state_);
            system.at(state_, slope_, theta);
            step.remove_rates(slope_, state_);
            // Differences take out what the polynomial does follow. At six points a turn they leave
            // the wave as it is.
            const auto subtract = [](auto& g, const Number& before) {
                const Number now = g;
                g -= before;
                detail::output(before) = now;
            };
            for (Deriv& each : earlier_)
                detail::for_each_component(algebra, subtract, slope_, each);
            if (j <= warm_up)
                continue;
            // The fourth power of a sine has a mean of three eighths.
            const Real s = sin(Real(pi * (j - warm_up) / points));
            const Real weight = s * s * s * s * 8 / (3 * points);
            step.linear.template advance<1>(sum_, sum_, response_, nothing_);
            detail::for_each_component(
                algebra, [&](auto& sum, const Number& g) { sum += g * weight; }, sum_, slope_);
            largest = (std::max)(largest, gauge.size(algebra, slope_));
        }
        keep_unseen(step, sum_);
        // The rounding of the state, times the rates, turns with the wave too.
        constexpr int roundings = 16;
        const Real rounding =
            roundings * epsilon<Real>() * frequency * gauge.size(algebra, step.last_node);
        const Real drift = gauge.size(algebra, sum_);
        return leak * drift > largest && drift > rounding ? drift : Real(0);
    }

    /// Takes from v the parts that the nodes can follow.
    void keep_unseen(const Step& step, State& v)
    {
        constexpr int radians_followed = 8;
        const Real length = step.dt / radians_followed;
        step.linear.evaluate(weight_, length);
        for (int pass = 0; pass < 2; ++pass)
        {
            step.linear.respond(state_, weight_, as_it_is, v);
            detail::for_each_component(
                step.algebra(), [&](auto& u, const Number& slow) { u -= slow / length; }, v,
                state_);
        }
    }

    const Deriv& twice_by_rates(const Step& step, const State& v)
    {
        state_ = v;
        for (int pass = 0; pass < 2; ++pass)
        {
            detail::set_to_zero(step.algebra(), slope_);
            step.linear.remove_from(slope_, state_);
            detail::for_each_component(step.algebra(), copy, state_, slope_);
        }
        return slope_;
    }

    /// The size of what the rates leave of v after the step, which is then in `state_`.
    Real surviving(const Step& step, gauge_type& gauge, const State& v)
    {
        step.linear.evaluate(response_, 1, step.dt);
        step.linear.template advance<1>(state_, v, response_, nothing_);
        return gauge.size(step.algebra(), state_);
    }

    /// Not before it is needed, since most runs have no waves.
    void fit_to(const Step& step)
    {
        sum_ = state_ = step.start;
        for (Deriv* scratch : {nothing_.data(), &slope_})
            detail::shape_like(*scratch, step.start);
        earlier_.fill(slope_);
        detail::set_to_zero(step.algebra(), nothing_[0]);
        step.linear.size(response_);
        step.linear.size(weight_);
    }

    struct progress
    {
        Real lost = 0;
        /// The way that the state has gone since the last probe, and before it.
        Real pending = 0;
        Real way = 0;
        int steps = 0;
        /// Of the slope, that the last probe found to be lost.
        std::optional<Real> share;
    };

    progress run_;
    typename Step::linear_type::response response_;
    typename Step::linear_type::weight weight_;
    std::array<Deriv, 1> nothing_ = std::array<Deriv, 1>();
    std::array<Deriv, warm_up> earlier_ = std::array<Deriv, warm_up>();
    Deriv slope_{};
    State sum_{};
    State state_{};
};

} // namespace sard::detail

#endif
