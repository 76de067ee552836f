// Times that are within a few roundings of each other.

#ifndef SARD_DETAIL_ODEINT_STATES_TIMES_HPP
#define SARD_DETAIL_ODEINT_STATES_TIMES_HPP

#include <sard/detail/core/numbers.hpp>

namespace sard::detail {

/// In epsilons of t. A driver's time is a product and a sum, on each side of a comparison.
inline constexpr int time_roundings = 4;
/// In those. A least step has room for the margin at its end, and the nodes before it.
inline constexpr int least_step_length = 8;
inline constexpr int cramped_step_length = 1024;

/// The time at which a step's last node is evaluated. It is a rounding short of the end, so that a
/// system that switches just there is seen from the step's own side.
template <class Time>
Time just_before_end(const Time& t, const Time& dt)
{
    const Time end = t + dt;
    const Time margin = (std::min)(Time(2 * epsilon<Time>() * absolute(end)),
                                   Time(absolute(dt) / least_step_length));
    return dt < 0 ? Time(end + margin) : Time(end - margin);
}

/// Whether a difference of times near t is only rounding.
template <class Time>
bool is_rounding(const Time& t, const Time& difference)
{
    return absolute(difference) <= time_roundings * epsilon<Time>() * absolute(t);
}

/// Whether a step is so short that the times within it are mostly rounding.
template <class Time>
bool is_least_step(const Time& t, const Time& dt)
{
    return is_rounding(t, Time(dt / least_step_length));
}

/// Whether a step is within a few thousand roundings of t, and so cannot be made much shorter.
template <class Time>
bool is_cramped_step(const Time& t, const Time& dt)
{
    return is_rounding(t, Time(dt / cramped_step_length));
}

} // namespace sard::detail

#endif
