// The type in which the values of an observed function are kept.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_OBSERVED_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_OBSERVED_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <functional>

namespace sard::detail {

template <class T, bool = is_eigen<T>>
struct stored
{
    using type = std::conditional_t<std::is_integral_v<T>, double, evaluated_t<T>>;
};

template <class T>
struct stored<T, true>
{
    using type = typename T::PlainObject;
};

template <class T>
using stored_t = typename stored<std::decay_t<T>>::type;

/// What g returns. A generic lambda does not say until it is called, so it is taken to be `double`.
template <class G, class = void>
struct observed
{
    using type = double;
};

template <class G>
struct observed<G, std::void_t<decltype(std::function(std::declval<G>()))>>
    : stored<std::decay_t<typename decltype(std::function(std::declval<G>()))::result_type>>
{};

/// The numbers in a value, which lie side by side.
template <class Value>
auto components_of(Value& y)
{
    using Plain = std::remove_const_t<Value>;
    static_assert(
        is_number<Plain> || has_flat_data<Plain>,
        "sard: g must return a number, or a std::array, std::vector or Eigen object of numbers.");
    return std::pair(detail::flat_data(y), static_cast<std::size_t>(detail::component_count(y)));
}

inline void require_same_components(std::size_t count, std::size_t before)
{
    if (count != before)
        reject("The integrand has {} components, but had {} before.", count, before);
}

} // namespace sard::detail

#endif
