// The kinds of range that a caller may hold samples or nodes in.

#ifndef SARD_DETAIL_INPUT_RANGES_HPP
#define SARD_DETAIL_INPUT_RANGES_HPP

#include <sard/detail/core/refusals.hpp>

#include <iterator>
#include <type_traits>
#include <valarray>
#include <vector>

namespace sard::detail {

template <class Range>
using iterator_of = decltype(std::begin(std::declval<Range&>()));

template <class T, class = void>
inline constexpr bool is_iterator = false;

/// An array is a range here, though it would decay to a pointer.
template <class T>
inline constexpr bool
    is_iterator<T, std::void_t<decltype(*std::declval<T&>()), decltype(++std::declval<T&>())>> =
        true;

template <class Range, class = void>
inline constexpr bool is_iterable = false;

template <class Range>
inline constexpr bool is_iterable<Range, std::enable_if_t<is_iterator<iterator_of<Range>>>> = true;

/// What arithmetic on a `std::valarray`, or a slice of one, gives.
template <class T, class = void>
inline constexpr bool is_valarray_expression = false;

template <class T>
inline constexpr bool is_valarray_expression<T, std::void_t<typename T::value_type>> =
    std::is_convertible_v<const T&, std::valarray<typename T::value_type>>;

/// Asking Eigen for an iterator fails to compile on some of its own expressions.
template <class T, bool = is_eigen<T>>
inline constexpr bool is_eigen_expression = false;

template <class T>
inline constexpr bool is_eigen_expression<T, true> = !std::is_same_v<T, typename T::PlainObject>;

template <class T>
constexpr bool check_range()
{
    if constexpr (is_eigen<T>)
        return true;
    else
        return is_iterable<const T> || is_iterable<T> || is_valarray_expression<T>;
}

template <class T>
inline constexpr bool is_range = check_range<T>();

template <class Range, class = void>
inline constexpr bool is_multi_pass = false;

template <class Range>
inline constexpr bool is_multi_pass<
    Range,
    std::void_t<typename std::iterator_traits<iterator_of<const Range>>::iterator_category>> =
    std::is_same_v<iterator_of<const Range>, decltype(std::end(std::declval<const Range&>()))> &&
    !std::is_same_v<typename std::iterator_traits<iterator_of<const Range>>::iterator_category,
                    std::input_iterator_tag>;

/// A C++20 iterator that cannot be copied has no `iterator_traits`.
template <class Iterator, class = void>
struct element
{
    using type = std::decay_t<decltype(*std::declval<Iterator&>())>;
};

template <class Iterator>
struct element<Iterator, std::void_t<typename std::iterator_traits<Iterator>::value_type>>
{
    using type = std::remove_cv_t<typename std::iterator_traits<Iterator>::value_type>;
};

template <class Iterator>
using element_of = typename element<Iterator>::type;

template <class Range, class = void>
inline constexpr bool has_data = false;

template <class Range>
inline constexpr bool
    has_data<Range, std::void_t<decltype(std::data(std::declval<const Range&>()))>> =
        std::is_pointer_v<decltype(std::data(std::declval<const Range&>()))>;

/// C++17 cannot ask an iterator whether it is contiguous, but these are the usual ones.
template <class Iterator>
constexpr bool is_vector_iterator()
{
    using vector = std::vector<element_of<Iterator>>;
    return !std::is_same_v<element_of<Iterator>, bool> &&
           (std::is_same_v<Iterator, typename vector::iterator> ||
            std::is_same_v<Iterator, typename vector::const_iterator>);
}

template <class First, class Last>
struct iterator_pair
{
    First first;
    Last last;

    First begin() const { return first; }
    Last end() const { return last; }
};

template <class Range>
inline constexpr bool is_iterator_pair = false;

template <class First, class Last>
inline constexpr bool is_iterator_pair<iterator_pair<First, Last>> = true;

/// Whether two arguments are the ends of a range, and not samples and their spacing. The first may
/// be an array, as in (y, y + n), and the last a sentinel.
template <class First, class Last, class = void>
inline constexpr bool are_ends = false;

template <class First, class Last>
inline constexpr bool are_ends<
    First, Last,
    std::enable_if_t<
        is_iterator<std::decay_t<const First>> && !is_range<Last> && !std::is_arithmetic_v<Last>,
        std::void_t<decltype(std::declval<const First&>() != std::declval<const Last&>())>>> = true;

template <class First, class Last>
using if_ends = std::enable_if_t<are_ends<First, Last>, int>;

template <class First, class Last>
using unless_ends = std::enable_if_t<!are_ends<First, Last>, int>;

template <class First, class Last>
auto between(const First& first, const Last& last)
{
    if constexpr (std::is_pointer_v<Last>)
    {
        using pointer = const std::remove_pointer_t<Last>*;
        return iterator_pair<pointer, pointer>{first, last};
    }
    else
        return iterator_pair<std::decay_t<const First>, Last>{first, last};
}

} // namespace sard::detail

#endif
