// Steps and nodes, which are numbers or std::chrono times. Times count in seconds.

#ifndef SARD_DETAIL_INPUT_COORDINATES_HPP
#define SARD_DETAIL_INPUT_COORDINATES_HPP

#include <sard/detail/input/samples.hpp>

#include <cstdint>

namespace sard::detail {

template <class T, class = void>
inline constexpr bool is_time_point = false;

template <class T>
inline constexpr bool is_time_point<T, std::void_t<typename T::clock>> = is_time<T>;

/// The number in a coordinate, in its own unit.
template <class T>
auto ticks([[maybe_unused]] const T& x)
{
    if constexpr (is_time_point<T>)
        return x.time_since_epoch().count();
    else if constexpr (is_time<T>)
        return x.count();
    else if constexpr (is_real<evaluated_t<T>>)
        return evaluated_t<T>(x);
    else
    {
        refuse<mistake_of<T>(mistake::no_step)>();
        return 0.0;
    }
}

/// A number of `T`'s ticks, in seconds if `T` is a time.
template <class T, class Real>
Real from_ticks(const Real& count)
{
    if constexpr (is_time<T>)
        return count * convert<Real>(T::period::num) / convert<Real>(T::period::den);
    else
        return count;
}

template <class Real, class T>
Real to_coordinate(const T& x)
{
    return from_ticks<T>(convert<Real>(detail::ticks(x)));
}

template <class Real, class Step>
Real read_step(const Step& dx)
{
    if constexpr (is_time_point<Step>)
        refuse<made_with<Step, mistake::no_step>>();
    return to_coordinate<Real>(dx);
}

/// |b - a|, taken before converting: 64-bit time stamps do not fit a `double`, but their steps do.
template <class Real, class Number>
Real distance_between(const Number& a, const Number& b)
{
    if constexpr (std::is_integral_v<Number>)
        return convert<Real>(static_cast<std::uintmax_t>((std::max)(a, b)) -
                             static_cast<std::uintmax_t>((std::min)(a, b)));
    else
    {
        using Wider = wider_real<Number, Real>;
        return convert<Real>(absolute(as_rounded<Wider>(convert<Wider>(b) - convert<Wider>(a))));
    }
}

template <class T, bool = is_time<T>>
struct tick
{
    using type = T;
};

template <class T>
struct tick<T, true>
{
    using type = typename T::rep;
};

/// The type of the numbers in `Spacing`, which is a step or a range of nodes.
template <class Spacing>
using tick_of =
    typename tick<std::conditional_t<is_range<Spacing>, sample_type<Spacing>, Spacing>>::type;

/// The types in which `Samples` are integrated over `Spacing`.
template <class Samples, class Spacing>
using real_for = working_real<sample_type<Samples>, tick_of<Spacing>>;

template <class Samples, class Spacing>
using value_for = value_over<sample_type<Samples>, real_for<Samples, Spacing>>;

} // namespace sard::detail

#endif
