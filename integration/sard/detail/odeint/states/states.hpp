// Componentwise work on Odeint's states, through its algebras.

#ifndef SARD_DETAIL_ODEINT_STATES_STATES_HPP
#define SARD_DETAIL_ODEINT_STATES_STATES_HPP

#include <sard/detail/input/samples.hpp>

#include <boost/numeric/odeint/algebra/algebra_dispatcher.hpp>
#include <boost/numeric/odeint/util/is_resizeable.hpp>
#include <boost/numeric/odeint/util/resize.hpp>
#include <boost/numeric/odeint/util/same_size.hpp>
#include <boost/numeric/odeint/util/ublas_wrapper.hpp>
#include <boost/preprocessor/cat.hpp>
#include <boost/preprocessor/repetition/repeat_from_to.hpp>
#include <boost/range/distance.hpp>

namespace sard::detail {

namespace odeint = boost::numeric::odeint;

template <class T, class = void>
inline constexpr bool is_ublas = false;

template <class T>
inline constexpr bool is_ublas<T, std::void_t<typename T::closure_type>> = true;

template <class T>
inline constexpr bool is_number =
    !is_eigen<T> &&
    (std::numeric_limits<std::conditional_t<std::is_array_v<T>, void*, T>>::is_specialized ||
     has_imaginary_part<T>);

template <class State, bool = is_number<State>>
struct component
{
    using type = State;
};

template <class State>
struct component<State, false> : component<typename State::value_type>
{};

/// The numbers that a state is made of, however deeply they are nested.
template <class State>
using component_of = typename component<State>::type;

template <class State, bool = is_number<State> || is_eigen<State>>
struct default_algebra
{
    using type = odeint::vector_space_algebra;
};

template <class State>
struct default_algebra<State, false>
{
    using type = typename odeint::algebra_dispatcher<State>::algebra_type;
};

/// An algebra may hand over a whole Eigen or uBLAS object where others hand over one number.
template <class Operation>
struct componentwise
{
    Operation operation;

    template <class First, class... Rest>
    void operator()(First&& first, Rest&&... rest) const
    {
        if constexpr (is_eigen<std::decay_t<First>>)
            for (decltype(first.size()) i = 0; i < first.size(); ++i)
                operation(first(i), rest(i)...);
        else if constexpr (is_ublas<std::decay_t<First>>)
            for (std::size_t i = 0; i < first.data().size(); ++i)
                operation(first.data()[i], rest.data()[i]...);
        else
            operation(first, rest...);
    }
};

/// A component of a state that the library owns. Odeint's `array_algebra` passes all but the first
/// state as const, so an operation with several outputs needs this.
template <class Number>
Number& output(const Number& component)
{
    return const_cast<Number&>(component);
}

inline constexpr auto as_it_is = [](const auto& component) { return component; };

/// Calls `operation` on corresponding components of up to 15 states.
template <class Algebra, class Operation, class... States>
void for_each_component(Algebra& algebra, const Operation& operation, States&... states)
{
    const componentwise<Operation> each{operation};
    static_assert(sizeof...(States) <= 15);
#define SARD_DETAIL_FOR_EACH(z, n, unused)                                                         \
    if constexpr (sizeof...(States) == (n))                                                        \
        algebra.BOOST_PP_CAT(for_each, n)(states..., each);
    BOOST_PP_REPEAT_FROM_TO(1, 16, SARD_DETAIL_FOR_EACH, ~)
#undef SARD_DETAIL_FOR_EACH
}

template <class Algebra, class State>
void set_to_zero(Algebra& algebra, State& x)
{
    detail::for_each_component(
        algebra, [](auto& each) { each = std::decay_t<decltype(each)>(0); }, x);
}

template <class Algebra>
inline constexpr bool is_serial = std::is_same_v<Algebra, odeint::vector_space_algebra> ||
                                  std::is_same_v<Algebra, odeint::range_algebra> ||
                                  std::is_same_v<Algebra, odeint::array_algebra>;

/// The largest value of `measure` on corresponding components, which must be real and not negative.
/// Odeint's own norms do not compile for several states, so they serve only where the algebra may
/// be parallel. Then the values pass through `scratch`.
template <class Algebra, class State, class Measure, class... States>
real_of<component_of<State>> largest_of(Algebra& algebra, State& scratch, const Measure& measure,
                                        States&... states)
{
    using Real = real_of<component_of<State>>;
    if constexpr (is_serial<Algebra>)
    {
        Real largest = 0;
        const auto compare = [&](const auto& /*unused*/, const auto&... each) {
            largest = std::max<Real>(largest, measure(each...));
        };
        // Odeint's `array_algebra` takes no const state in first place.
        detail::for_each_component(algebra, compare, scratch, states...);
        return largest;
    }
    else
    {
        const auto store = [&](auto& out, const auto&... each) {
            out = component_of<State>(measure(each...));
        };
        detail::for_each_component(algebra, store, scratch, states...);
        return algebra.norm_inf(scratch);
    }
}

template <class Algebra, class State, class Vector>
real_of<component_of<State>> largest_size(Algebra& algebra, State& scratch, const Vector& x)
{
    const auto size = [](const component_of<State>& each) { return detail::rough_size(each); };
    return detail::largest_of(algebra, scratch, size, x);
}

template <class Algebra, class State, class = void>
inline constexpr bool has_norm = false;

template <class Algebra, class State>
inline constexpr bool
    has_norm<Algebra, State,
             std::void_t<decltype(std::declval<Algebra&>().norm_inf(std::declval<State&>()))>> =
        std::is_floating_point_v<real_of<component_of<State>>>;

/// Whether `largest_of` is sure to compile.
template <class Algebra, class State>
constexpr bool can_measure()
{
    if constexpr (is_serial<Algebra>)
        return true;
    else
        return has_norm<Algebra, State>;
}

/// For a number, or a range or Eigen object of numbers.
template <class State>
std::ptrdiff_t component_count([[maybe_unused]] const State& x)
{
    if constexpr (is_number<State>)
        return 1;
    else if constexpr (is_eigen<State>)
        return x.size();
    else
        return boost::distance(x);
}

template <class State, class = void>
inline constexpr bool has_flat_data = false;

template <class State>
inline constexpr bool has_flat_data<State, std::void_t<decltype(std::declval<State&>().data())>> =
    std::is_same_v<decltype(std::declval<State&>().data()), component_of<State>*>;

/// Whether a state is a number or keeps its numbers side by side. It may be any type at all.
template <class State, class = void>
inline constexpr bool is_one_vector = is_number<State>;

template <class State>
inline constexpr bool is_one_vector<
    State, std::enable_if_t<!is_number<State> && is_number<typename State::value_type>>> =
    is_ublas<State> || has_flat_data<State>;

/// The components of a state that keeps them side by side, and null for any other.
template <class State>
auto flat_data([[maybe_unused]] State& x)
{
    using Plain = std::remove_const_t<State>;
    using Pointer = std::conditional_t<std::is_const_v<State>, const component_of<Plain>*,
                                       component_of<Plain>*>;
    if constexpr (is_number<Plain>)
        return Pointer(&x);
    else if constexpr (is_ublas<Plain>)
        return Pointer(&x.data()[0]);
    else if constexpr (has_flat_data<Plain>)
        return Pointer(x.data());
    else
        return Pointer();
}

/// How many components lie at `flat_data(x)`.
template <class State>
std::size_t flat_count(const State& x)
{
    if constexpr (is_ublas<State>)
        return x.data().size();
    else
        return std::size_t(detail::component_count(x));
}

template <class A, class B>
bool same_shape(const A& a, const B& b)
{
    if constexpr (is_eigen<A>)
        return a.rows() == b.rows() && a.cols() == b.cols();
    else if constexpr (odeint::is_resizeable<A>::value)
        return odeint::same_size(a, b);
    else
        return true;
}

/// Copies where it can, since resizing would not carry over an MPI state's communicator.
template <class Scratch, class State>
void shape_like(Scratch& scratch, const State& x)
{
    if constexpr (std::is_assignable_v<Scratch&, const State&>)
        scratch = x;
    else if constexpr (odeint::is_resizeable<Scratch>::value)
        odeint::resize(scratch, x);
}

} // namespace sard::detail

#endif
