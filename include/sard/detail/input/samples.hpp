// Reading samples from any range.

#ifndef SARD_DETAIL_INPUT_SAMPLES_HPP
#define SARD_DETAIL_INPUT_SAMPLES_HPP

#include <sard/detail/core/values.hpp>
#include <sard/detail/input/ranges.hpp>

#include <array>
#include <vector>

namespace sard::detail {

/// Samples that are not contiguous in memory are gathered this many at a time: few enough for the
/// stack, and enough to hide the cost of calling a kernel.
inline constexpr std::size_t block_size = 256;

/// A range with a `const` iterator that can be run over twice, and ends in another.
template <class Range>
class in_place_reader
{
    using iterator = iterator_of<const Range>;

public:
    using value_type = element_of<iterator>;

    explicit in_place_reader(const Range& range)
        : next_(std::begin(range)), size_(checked_distance(next_, std::end(range)))
    {
        if constexpr (std::is_pointer_v<iterator>)
            data_ = next_;
        // A strided view has data() too, so look at where its second element is.
        else if constexpr (has_data<Range> && std::is_lvalue_reference_v<decltype(*next_)>)
        {
            if (size_ < 2 || &*std::next(next_) == std::data(range) + 1)
                data_ = std::data(range);
        }
        else if constexpr (is_vector_iterator<iterator>())
            data_ = size_ > 0 ? &*next_ : nullptr;
    }

    std::size_t size() const { return size_; }

    /// Null unless the samples are contiguous in memory.
    const value_type* data() const { return data_; }

    /// Has a contiguous range read through `next`, as any other is.
    void hide_data() { data_ = nullptr; }

    value_type next()
    {
        value_type value = *next_;
        ++next_;
        return value;
    }

private:
    static std::size_t checked_distance(const iterator& first, const iterator& last)
    {
        const auto distance = std::distance(first, last);
        if constexpr (is_iterator_pair<Range>)
            if (distance < 0)
                reject("last - first is {}, but must not be negative.", distance);
        return static_cast<std::size_t>(distance);
    }

    iterator next_;
    std::size_t size_;
    const value_type* data_ = nullptr;
};

/// The base of a reader whose data() dies with it.
struct owns_samples
{};

/// Any other range is run over once, into a copy.
template <class Element>
class copying_reader : owns_samples
{
public:
    /// A `std::vector<bool>` has no data().
    using value_type = std::conditional_t<std::is_same_v<Element, bool>, unsigned char, Element>;

    template <class Range>
    explicit copying_reader([[maybe_unused]] const Range& range)
    {
        if constexpr (is_eigen_expression<Range>)
            *this = copying_reader(typename Range::PlainObject(range));
        else if constexpr (is_iterable<const Range>)
            copy(range);
        // A filter remembers its start, and so changes. One that cannot be copied was never
        // declared `const`, since then nobody could read it.
        else if constexpr (is_iterable<Range> && std::is_copy_constructible_v<Range>)
            copy(Range(range));
        else if constexpr (is_iterable<Range>)
            copy(const_cast<Range&>(range));
        else if constexpr (is_valarray_expression<Range>)
            copy(std::valarray<Element>(range));
        else
            refuse<mistake_of<Range>(mistake::no_range)>();
    }

    std::size_t size() const { return copy_.size(); }
    const value_type* data() const { return copy_.data(); }
    value_type next() { return copy_[next_++]; }

private:
    template <class Range>
    void copy(Range&& range)
    {
#ifdef __cpp_lib_ranges
        if constexpr (std::is_same_v<decltype(std::end(range)), std::unreachable_sentinel_t>)
            refuse<made_with<Range, mistake::endless_range>>();
#endif
        auto next = std::begin(range);
        for (const auto end = std::end(range); next != end; ++next)
            copy_.push_back(*next);
    }

    std::vector<value_type> copy_;
    std::size_t next_ = 0;
};

template <class Range>
auto* choose_reader()
{
    if constexpr (is_eigen_expression<Range>)
        return static_cast<copying_reader<typename Range::Scalar>*>(nullptr);
    else if constexpr (is_multi_pass<Range>)
        return static_cast<in_place_reader<Range>*>(nullptr);
    else if constexpr (is_iterable<const Range>)
        return static_cast<copying_reader<element_of<iterator_of<const Range>>>*>(nullptr);
    else if constexpr (is_iterable<Range>)
        return static_cast<copying_reader<element_of<iterator_of<Range>>>*>(nullptr);
    else if constexpr (is_valarray_expression<Range>)
        return static_cast<copying_reader<typename Range::value_type>*>(nullptr);
    else
        return static_cast<copying_reader<double>*>(nullptr);
}

/// Reads a range once, from its start. Adapters specialise it.
template <class Range, class = void>
struct sample_reader : std::remove_pointer_t<decltype(choose_reader<Range>())>
{
    explicit sample_reader(const Range& range)
        : std::remove_pointer_t<decltype(choose_reader<Range>())>(range)
    {}
};

template <class Range>
using sample_type = typename sample_reader<Range>::value_type;

/// The samples as an array of `Value`, or null if they need gathering or converting.
template <class Value, class Reader>
const Value* contiguous(const Reader& reader)
{
    if constexpr (std::is_same_v<typename Reader::value_type, Value>)
        return reader.data();
    else
        return nullptr;
}

/// Calls `visit(index of the first, values, count)` for consecutive blocks of the samples.
template <class Value, class Reader, class Visit>
void for_each_block(Reader& reader, const Visit& visit)
{
    if (const Value* all = detail::contiguous<Value>(reader))
        return visit(std::size_t(0), all, reader.size());
    std::array<Value, block_size> block;
    for (std::size_t first = 0; first < reader.size(); first += block_size)
    {
        const std::size_t count = (std::min)(block_size, reader.size() - first);
        for (std::size_t i = 0; i < count; ++i)
            block[i] = detail::to_value<Value>(reader.next());
        visit(first, static_cast<const Value*>(block.data()), count);
    }
}

template <class Value, class Reader>
std::vector<Value> read_all(Reader& reader)
{
    std::vector<Value> values;
    values.reserve(reader.size());
    detail::for_each_block<Value>(reader, [&](std::size_t, const Value* y, std::size_t count) {
        values.insert(values.end(), y, y + count);
    });
    return values;
}

/// The real parts of `values` if `part` is 0, else the imaginary parts.
template <class Value>
std::vector<real_of<Value>> parts_of(const Value* values, std::size_t count, int part)
{
    std::vector<real_of<Value>> parts(count);
    for (std::size_t i = 0; i < count; ++i)
        parts[i] = part == 0 ? values[i].real() : values[i].imag();
    return parts;
}

/// A real `Value` has only the first part.
template <class Value>
Value from_parts(const real_of<Value>& re, [[maybe_unused]] const real_of<Value>& im)
{
    if constexpr (is_real<Value>)
        return re;
    else
        return Value(re, im);
}

/// The range itself if it can be read twice, and otherwise a copy. A step is left as it is.
template <class Range>
decltype(auto) readable_twice(const Range& range)
{
    if constexpr (std::is_base_of_v<owns_samples,
                                    sample_reader<std::conditional_t<is_range<Range>, Range,
                                                                     std::vector<double>>>>)
    {
        sample_reader<Range> reader(range);
        return std::vector<sample_type<Range>>(reader.data(), reader.data() + reader.size());
    }
    else
        return (range);
}

} // namespace sard::detail

#endif
