// Dense output for sard's steppers: what odeint::make_dense_output returns.

#ifndef SARD_ODEINT_DENSE_OUTPUT_STEPPER_HPP
#define SARD_ODEINT_DENSE_OUTPUT_STEPPER_HPP

#include <sard/detail/odeint/control/driver_habits.hpp>
#include <sard/odeint/controlled_stepper.hpp>

#include <boost/numeric/odeint/stepper/generation/make_dense_output.hpp>

#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>

namespace sard {

/// Models Odeint's Dense Output Stepper. The state between steps comes from the step's own
/// polynomial: it is under error control, and costs no evaluation of the system.
template <class Stepper>
class dense_output_exponential_stepper
{
    using real = detail::real_of<detail::component_of<typename Stepper::state_type>>;

public:
    using stepper_type = Stepper;
    using state_type = typename Stepper::state_type;
    using value_type = typename Stepper::value_type;
    using deriv_type = typename Stepper::deriv_type;
    using time_type = typename Stepper::time_type;
    using stepper_category = boost::numeric::odeint::dense_output_stepper_tag;

    /// With a rate of 0, and Odeint's default tolerances of 1e-6.
    dense_output_exponential_stepper() = default;

    dense_output_exponential_stepper(const value_type& abs_tol, const value_type& rel_tol,
                                     const Stepper& stepper = Stepper())
        : control_(abs_tol, rel_tol, stepper)
    {}

    /// No step is longer than |max_dt|, unless that is 0.
    dense_output_exponential_stepper(const value_type& abs_tol, const value_type& rel_tol,
                                     const time_type& max_dt, const Stepper& stepper = Stepper())
        : control_(abs_tol, rel_tol, max_dt, stepper)
    {}

    /// Starts from x at time t. Given its own `current_state()` and `current_time()`, as by
    /// Odeint's drivers before the last step, it goes on instead, unless the system has changed,
    /// and tries dt next.
    template <class Given = state_type>
    void initialize(const Given& given, const time_type& t, const time_type& dt)
    {
        const state_type& x = detail::as_state(given, foreign_);
        finish_ = nullptr;
        if (&x == &state_ && t == time_)
        {
            dt_ = request_.answer(dt);
            control_.control_.doubt();
            return;
        }
        control_.stepper().adjust_size(x);
        reset();
        request_.clear();
        blind_steps_.start(t, dt);
        state_ = x;
        time_ = t;
        dt_ = dt;
        has_step_ = false;
    }

    /// Forgets the past steps. The current state and time stay.
    void reset() { control_.reset(); }

    /// These two are those of `controlled_exponential_stepper`.
    template <class Tolerances = std::initializer_list<real>>
    void set_absolute_tolerance(const Tolerances& tolerances)
    {
        control_.set_absolute_tolerance(tolerances);
    }

    auto statistics() const { return control_.statistics(); }

    /// Makes one accepted step, and returns the times at which it started and ended.
    template <class System>
    std::pair<time_type, time_type> do_step(System system)
    {
        const time_type start = time_;
        const time_type aim = detail::as_rounded<time_type>(time_ + dt_);
        const bool is_last = request_.clear();
        if (!is_last && dt_ != 0)
            dt_ = blind_steps_.limit(time_, dt_);
        finish_ = nullptr;
        take_step(system);
        if (is_last && time_ != aim)
            promise(aim, std::move(system));
        return {start, time_};
    }

    /// The state at a time within the last `do_step`. Throws std::logic_error for any other.
    ///
    /// There is one exception, which `integrate_const` relies on. If a step that was set by going
    /// on fell short, the rest of it is solved here, with the system that it was given.
    template <class Out>
    void calc_state(const time_type& t, Out&& x) const
    {
        if (detail::is_finite(t) && t == time_)
            return detail::store_state(state_, x);
        if (!has_step_ && lies_between(t, time_, time_))
        {
            require_too_soon_to_matter(t);
            return detail::store_state(state_, x);
        }
        if (!has_step_)
            boost::throw_exception(std::logic_error(
                "sard: dense output was asked for a state before any step, so it has never seen "
                "the system. odeint::integrate_const does this when the range holds a single dt. "
                "Use integrate_n_steps, integrate_times or a smaller dt."));
        if (!lies_between(t, previous_time_, time_))
        {
            if (!finish_ || !lies_between(t, time_, promised_))
                boost::throw_exception(
                    std::logic_error("sard: dense output was asked for t = " + detail::spell(t) +
                                     ", which lies outside the last step."));
            dense_output_exponential_stepper ahead = *this;
            finish_(ahead, t);
            return detail::store_state(ahead.state_, x);
        }
        // Going back from the start, even by rounding, would amplify a stiff component.
        const real theta = (std::max)(
            real(detail::convert<real, time_type>(t - previous_time_) / step().dt), real(0));
        detail::fill_state(x, state_, foreign_,
                           [&](state_type& out) { step().state_within(theta, out); });
    }

    const state_type& current_state() const { return state_; }
    time_type current_time() const { return time_; }
    time_type current_time_step() const { return dt_; }

    /// Where the last `do_step` started.
    const state_type& previous_state() const { return has_step_ ? step().start : state_; }
    time_type previous_time() const { return has_step_ ? previous_time_ : time_; }

private:
    friend struct detail::stepper_access;

    const auto& step() const { return detail::stepper_access::method(control_.stepper()).step(); }

    /// They hold until the next step.
    detail::step_facts<state_type> known_of_step()
    {
        const auto& linear = step().linear;
        detail::step_facts<state_type> facts;
        facts.fastest_rate = detail::convert<double>(linear.fastest());
        facts.can_turn = linear.can_turn();
        facts.tolerance = detail::convert<double>(control_.control_.share_allowed(step()));
        facts.error = &detail::stepper_access::method(control_.stepper()).error_of(state_);
        if constexpr (detail::can_find_rates<state_type>)
            if (linear.matrix())
            {
                facts.damp = [this](state_type& error) { step().damp(error); };
                if (const auto* const modes = linear.matrix()->modes())
                    facts.growth = detail::convert<double>(modes->growth(step().dt));
            }
        return facts;
    }

    template <class System>
    void take_step(System& system)
    {
        if (dt_ == 0)
            return;
        has_step_ = false;
        previous_time_ = time_;
        while (!control_.attempt(system, state_, time_, dt_, true))
            ;
        state_ = control_.control_.result();
        has_step_ = true;
    }

    template <class System>
    void promise(const time_type& end, System system)
    {
        promised_ = end;
        finish_ = [kept = std::make_shared<System>(std::move(system))](
                      dense_output_exponential_stepper& ahead, const time_type& t) {
            while (!detail::is_rounding(t, time_type(t - ahead.time_)))
            {
                if (detail::absolute(time_type(t - ahead.time_)) < detail::absolute(ahead.dt_))
                    ahead.dt_ = t - ahead.time_;
                ahead.take_step(*kept);
            }
        };
    }

    // The drivers count a time within an absolute epsilon of the start as reached. The system is
    // not known yet, so the first dt must stand for the time in which the state changes.
    void require_too_soon_to_matter(const time_type& t) const
    {
        if (!(detail::absolute(detail::convert<real, time_type>(t - time_)) <=
              control_.control_.looser_tolerance() *
                  detail::absolute(detail::convert<real, time_type>(dt_))))
            boost::throw_exception(std::logic_error(
                "sard: dense output was asked for t = " + detail::spell(t) +
                " before any step, since Odeint cannot tell that time from the start. Leave it "
                "out, or count time in a smaller unit."));
    }

    static bool lies_between(const time_type& t, const time_type& a, const time_type& b)
    {
        // The drivers' own comparisons allow an absolute epsilon.
        const time_type slack =
            2 * detail::time_roundings * detail::epsilon<time_type>() *
            (std::max)({time_type(1), detail::absolute(a), detail::absolute(b)});
        return detail::is_finite(t) && t >= (std::min)(a, b) - slack &&
               t <= (std::max)(a, b) + slack;
    }

    controlled_exponential_stepper<Stepper> control_;
    state_type state_{};
    /// The copy of a state of another type.
    mutable state_type foreign_{};
    time_type time_ = 0;
    time_type dt_ = 0;
    bool has_step_ = false;
    time_type previous_time_ = 0;
    detail::repeated_request<time_type> request_;
    detail::blind_steps<time_type> blind_steps_;
    /// If set, this takes a copy of the stepper on to any time up to `promised_`.
    std::function<void(dense_output_exponential_stepper&, const time_type&)> finish_;
    time_type promised_ = 0;
};

} // namespace sard

template <class... Parameters>
struct boost::numeric::odeint::get_dense_output<sard::exponential_stepper<Parameters...>>
{
    using type = sard::dense_output_exponential_stepper<sard::exponential_stepper<Parameters...>>;
};

#endif
