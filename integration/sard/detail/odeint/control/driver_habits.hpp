// What a stepper must do so that Odeint's drivers neither hang nor run past their end.

#ifndef SARD_DETAIL_ODEINT_CONTROL_DRIVER_HABITS_HPP
#define SARD_DETAIL_ODEINT_CONTROL_DRIVER_HABITS_HPP

#include <sard/detail/core/numbers.hpp>

#include <utility>

namespace sard::detail {

/// `integrate_adaptive` asks for its last step again and again while t + (end - t) rounds to more
/// than the end.
template <class Time>
class repeated_request
{
public:
    /// The step to take, given that dt is asked for.
    Time answer(const Time& dt)
    {
        constexpr int endless = 16;
        count_ = count_ > 0 && dt == asked_ ? count_ + 1 : 1;
        asked_ = dt;
        return count_ > endless ? Time(dt * (1 - 2 * (count_ - endless) * epsilon<Time>())) : dt;
    }

    /// Forgets the requests, and returns whether there were any.
    bool clear() { return std::exchange(count_, 0) > 0; }

private:
    int count_ = 0;
    Time asked_ = 0;
};

/// Some of Odeint's iterators ask for the whole way to their next time after every step. Once that
/// has failed, such a request is turned down without an attempt.
template <class Time>
class overreach
{
public:
    /// Whether dt is far too long, in which case it becomes the step to try.
    bool cuts(Time& dt) const
    {
        if (!has_failed_ || !(absolute(dt) > 2 * reach_))
            return false;
        dt = dt < 0 ? Time(-reach_) : reach_;
        return true;
    }

    /// Notes an attempt, after which the control proposes `next`.
    void note(bool was_dictated, bool has_passed, bool has_history, const Time& next)
    {
        has_failed_ = has_failed_ || (was_dictated && !has_passed && has_history);
        reach_ = was_dictated && has_passed ? (std::max)(reach_, absolute(next)) : absolute(next);
    }

private:
    bool has_failed_ = false;
    Time reach_ = 0;
};

/// `integrate_const` compares one step with its end time, then steps blindly until it has passed
/// its next output, and reports every output that those steps have passed, even beyond the end. So
/// after a step that passed no output, the next may pass one, but not two.
template <class Time>
class blind_steps
{
public:
    /// The outputs are at t, t + dt, and so on.
    void start(const Time& t, const Time& dt)
    {
        origin_ = t;
        spacing_ = dt;
        output_ = -1;
    }

    /// The step to take from t in place of dt.
    Time limit(const Time& t, const Time& dt)
    {
        using std::floor;
        // Of the spacing. The driver's output times differ from these by rounding.
        const Time slack = Time(1) / 1024;
        const Time place = (t - origin_) / spacing_;
        if (!(place < output_ + slack))
            output_ = floor(place + slack) + 1;
        else if (place + dt / spacing_ > output_ + 1 - slack)
            return (output_ + Time(1) / 2 - place) * spacing_;
        return dt;
    }

private:
    Time origin_ = 0;
    Time spacing_ = 1;
    /// The number of the output that the driver is stepping towards.
    Time output_ = -1;
};

} // namespace sard::detail

#endif
