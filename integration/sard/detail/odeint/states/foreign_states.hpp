// States of another type than the stepper's: an Eigen map or block, a pair of iterators, any range.
// They are copied into a state of the stepper's type and back, which costs little beside a step.

#ifndef SARD_DETAIL_ODEINT_STATES_FOREIGN_STATES_HPP
#define SARD_DETAIL_ODEINT_STATES_FOREIGN_STATES_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <boost/range/begin.hpp>
#include <boost/range/end.hpp>

namespace sard::detail {

/// Whether a `Given` can stand where a `State` is written to.
template <class State, class Given>
using if_output = std::enable_if_t<std::is_convertible_v<Given, State&> ||
                                       (!is_number<State> && !is_number<std::decay_t<Given>>),
                                   int>;

template <class T, class = void>
inline constexpr bool has_resize = false;

template <class T>
inline constexpr bool has_resize<T, std::void_t<decltype(std::declval<T&>().resize(0))>> = true;

template <class From, class To>
void copy_components(const From& from, To& to)
{
    const std::ptrdiff_t count = detail::component_count(from);
    const auto check = [&] {
        if (count != detail::component_count(to))
            reject("One state has {} components and another {}, but they must have as many.", count,
                   detail::component_count(to));
    };
    detail::throwing("a stepper of sard", check);
    if constexpr (is_eigen<From> && is_eigen<To>)
        to = from;
    else if constexpr (is_eigen<From>)
        std::copy(from.begin(), from.end(), boost::begin(to));
    else if constexpr (is_eigen<To>)
        std::copy(boost::begin(from), boost::end(from), to.begin());
    else
        std::copy(boost::begin(from), boost::end(from), boost::begin(to));
}

/// `x` itself if it is a `State`, and otherwise its copy in `scratch`.
template <class State, class Given>
const State& as_state(const Given& x, [[maybe_unused]] State& scratch)
{
    if constexpr (std::is_convertible_v<const Given*, const State*>)
        return x;
    else if constexpr (!is_eigen<Given> && std::is_convertible_v<const Given&, State>)
        return scratch = static_cast<State>(x);
    else if constexpr (is_number<State>)
    {
        static_assert(
            sizeof(Given) == 0,
            "sard: the stepper's first template argument is the type of the state, where "
            "that of rosenbrock4 is the type of a component. Write stiff_adams<state_type>.");
        return scratch;
    }
    else
    {
        if constexpr (is_eigen<State> && is_eigen<Given>)
        {
            if constexpr (State::SizeAtCompileTime < 0)
                return scratch = x;
        }
        else if constexpr (is_eigen<State>)
        {
            if constexpr (State::SizeAtCompileTime < 0)
                scratch.resize(detail::component_count(x));
        }
        else if constexpr (has_resize<State>)
            scratch.resize(static_cast<std::size_t>(detail::component_count(x)));
        detail::copy_components(x, scratch);
        return scratch;
    }
}

/// Sets `out` to x. Only a `State` is resized.
template <class State, class Given>
void store_state(const State& x, Given& out)
{
    if constexpr (std::is_convertible_v<Given&, State&>)
        static_cast<State&>(out) = x;
    else
        detail::copy_components(x, out);
}

/// Has `fill` overwrite a state of the shape of `model`, and leaves the result in `out`.
template <class State, class Given, class Fill>
void fill_state(Given& out, const State& model, [[maybe_unused]] State& scratch, const Fill& fill)
{
    constexpr bool direct = std::is_convertible_v<Given&, State&>;
    State* target = &scratch;
    if constexpr (direct)
        target = &static_cast<State&>(out);
    if (target != &model)
        *target = model;
    fill(*target);
    if constexpr (!direct)
        detail::copy_components(scratch, out);
}

} // namespace sard::detail

#endif
