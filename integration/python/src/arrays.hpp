// NumPy's arrays as rows of numbers, read in place.

#ifndef SARD_PYTHON_ARRAYS_HPP
#define SARD_PYTHON_ARRAYS_HPP

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <complex>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

namespace sard::python {

namespace nb = nanobind;

template <class T>
struct contiguous
{
    const T* data() const { return first; }
    std::size_t size() const { return count; }
    const T* begin() const { return first; }
    const T* end() const { return first + count; }

    const T* first;
    std::size_t count;
};

template <class T>
contiguous(T*, std::size_t) -> contiguous<T>;

/// An aligned array in the machine's byte order. Its rows run along the last axis.
class array_view
{
public:
    // The buffer protocol takes a fifth of the time of nb::ndarray, which a short row would notice.
    explicit array_view(nb::handle array)
    {
        if (PyObject_GetBuffer(array.ptr(), &buffer_, PyBUF_RECORDS_RO) != 0)
            throw nb::python_error();
    }

    array_view(const array_view&) = delete;
    array_view& operator=(const array_view&) = delete;
    ~array_view() { PyBuffer_Release(&buffer_); }

    int axes() const { return buffer_.ndim; }
    std::ptrdiff_t extent(int axis) const { return buffer_.shape[axis]; }
    std::ptrdiff_t stride(int axis) const { return buffer_.strides[axis] / buffer_.itemsize; }
    std::size_t length() const { return std::size_t(extent(axes() - 1)); }

    std::size_t rows() const
    {
        std::size_t count = 1;
        for (int axis = 0; axis + 1 < axes(); ++axis)
            count *= std::size_t(extent(axis));
        return count;
    }

    /// Rows count in C's order. An array of one axis has the same row for every index.
    template <class T>
    const T* start(std::size_t row) const
    {
        const T* place = static_cast<const T*>(buffer_.buf);
        for (int axis = axes() - 1; axis-- > 0; row /= std::size_t(extent(axis)))
            place += std::ptrdiff_t(row % std::size_t(extent(axis))) * stride(axis);
        return place;
    }

    /// One that is not contiguous is gathered in `scratch`.
    template <class T>
    contiguous<T> row(std::size_t index, std::vector<T>& scratch) const
    {
        const T* const first = start<T>(index);
        const std::ptrdiff_t step = stride(axes() - 1);
        if (step == 1)
            return {first, length()};
        scratch.resize(length());
        for (std::size_t i = 0; i < length(); ++i)
            scratch[i] = first[std::ptrdiff_t(i) * step];
        return {scratch.data(), length()};
    }

    /// Each calls `use` with a number of the array's type.
    template <class Use>
    auto as_samples(const Use& use) const
    {
        if (has_format("d"))
            return use(0.0);
        if (has_format("f"))
            return use(0.0F);
        if (has_format("Zd"))
            return use(std::complex<double>());
        return use(std::complex<float>());
    }

    template <class Use>
    auto as_nodes(const Use& use) const
    {
        if (has_format("d"))
            return use(0.0);
        if (has_format("f"))
            return use(0.0F);
        return use(std::int64_t(0));
    }

private:
    /// A mark of the byte order may stand before the type.
    bool has_format(std::string_view type) const
    {
        const std::string_view format = buffer_.format;
        return format.substr(format.find_first_not_of("@=<>")) == type;
    }

    Py_buffer buffer_{};
};

/// An array of one axis, which takes over the memory.
template <class T>
nb::object to_numpy(std::vector<T> values)
{
    // NumPy takes no null pointer, even for an empty array.
    values.reserve(1);
    auto kept = std::make_unique<std::vector<T>>(std::move(values));
    const nb::capsule owner(kept.get(),
                            [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
    std::vector<T>& held = *kept.release();
    return nb::ndarray<nb::numpy, T>(held.data(), {held.size()}, owner).cast();
}

void bind_samples(nb::module_& module);

} // namespace sard::python

#endif
