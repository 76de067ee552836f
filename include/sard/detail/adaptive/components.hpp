// The numbers within a vector or within a value with derivatives.

#ifndef SARD_DETAIL_ADAPTIVE_COMPONENTS_HPP
#define SARD_DETAIL_ADAPTIVE_COMPONENTS_HPP

#include <sard/detail/core/values.hpp>

#include <array>
#include <vector>

namespace sard::detail {

/// For a type that is made of parts, which may have parts again: the type that `holds` it, the type
/// of a `part`, and the parts as a pointer with their rows and columns.
template <class T, class = void>
struct composite
{
    using holds = evaluated_t<T>;
};

template <class Part>
struct part_table
{
    Part* data;
    std::size_t rows;
    std::size_t columns = 1;
};

template <class T, std::size_t Size>
struct composite<std::array<T, Size>>
{
    using holds = std::array<T, Size>;
    using part = T;
    static part_table<T> parts(holds& x) { return {x.data(), Size}; }
    static holds smallest() { return {}; }
};

template <class T, class Allocator>
struct composite<std::vector<T, Allocator>>
{
    using holds = std::vector<T, Allocator>;
    using part = T;
    static part_table<T> parts(holds& x) { return {x.data(), x.size()}; }
    static holds smallest() { return holds(1); }
};

template <class T>
struct composite<T,
                 std::enable_if_t<is_eigen<T>, std::void_t<decltype(T::PlainObject::Zero(1, 1))>>>
{
    using holds = typename T::PlainObject;
    using part = typename T::Scalar;

    static part_table<part> parts(holds& x)
    {
        return {x.data(), std::size_t(x.rows()), std::size_t(x.cols())};
    }

    static holds smallest()
    {
        return holds::Zero((std::max)(int(T::RowsAtCompileTime), 1),
                           (std::max)(int(T::ColsAtCompileTime), 1));
    }
};

/// Boost's `fvar`. An integral is linear, so it acts on each Taylor coefficient by itself.
template <template <class, std::size_t> class Series, class T, std::size_t Order>
struct composite<Series<T, Order>, std::void_t<typename Series<T, Order>::root_type>>
{
    using holds = Series<T, Order>;
    using part = T;

    static part_table<T> parts(holds& x)
    {
        // It lends its coefficients only as constants, but x is none.
        return {const_cast<T*>(&x[0]), Order + 1}; // NOLINT(cppcoreguidelines-pro-type-const-cast)
    }

    static holds smallest() { return holds(0); }
};

template <class T, class = void>
inline constexpr bool is_composite = false;

template <class T>
inline constexpr bool is_composite<T, std::void_t<typename composite<T>::part>> = true;

template <class T, bool = is_composite<T>>
struct innermost
{
    using type = T;
};

template <class T>
struct innermost<T, true> : innermost<typename composite<T>::part>
{};

/// The type of the numbers in a `T`.
template <class T>
using number_in = typename innermost<T>::type;

/// Calls `number` on each number in x, and `shape` on each count of rows or columns.
template <class T, class Number, class Shape>
void for_each_number(T& x, const Number& number, [[maybe_unused]] const Shape& shape)
{
    if constexpr (is_composite<T>)
    {
        const auto [data, rows, columns] = composite<T>::parts(x);
        shape(rows);
        shape(columns);
        for (std::size_t i = 0; i < rows * columns; ++i)
            detail::for_each_number(data[i], number, shape);
    }
    else
        number(x);
}

/// x with the number `value(k)` as its component k.
template <class T, class Value>
T with_components(T x, const Value& value)
{
    std::size_t k = 0;
    detail::for_each_number(
        x, [&](number_in<T>& each) { each = value(k++); }, [](std::size_t) {});
    return x;
}

/// The result of a failed call, from the number that the policy returned.
template <class T, class Real>
T failed_value(const Real& x)
{
    if constexpr (is_composite<T>)
        return detail::with_components(composite<T>::smallest(),
                                       [&](std::size_t) { return error_value<number_in<T>>()(x); });
    else
        return error_value<T>()(x);
}

} // namespace sard::detail

#endif
