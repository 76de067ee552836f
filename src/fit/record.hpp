// Real samples as the fits see them: in `double`, and scaled by powers of two so that the largest
// sample and the longest step are near 1. No decision can then depend on the caller's units.

#ifndef SARD_SRC_FIT_RECORD_HPP
#define SARD_SRC_FIT_RECORD_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace sard::detail::fit {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double square(double x)
{
    return x * x;
}

/// The caller's numbers, converted a few at a time so that no long record is copied.
class sample_source
{
public:
    virtual void read_samples(std::size_t first, std::size_t count, double* out) const = 0;
    virtual void read_steps(std::size_t first, std::size_t count, double* out) const = 0;

protected:
    ~sample_source() = default;
};

/// A view of consecutive samples, in either direction.
struct record
{
    const sample_source* source;
    std::size_t offset;
    std::size_t size;
    bool is_mirrored;
    /// The relative rounding of a sample.
    double epsilon;

    std::size_t intervals() const { return size - 1; }

    record mirrored() const { return {source, offset, size, !is_mirrored, epsilon}; }

    record part(std::size_t first, std::size_t count) const
    {
        return {source, offset + (is_mirrored ? size - first - count : first), count, is_mirrored,
                epsilon};
    }

    void read_samples(std::size_t first, std::size_t count, double* out) const
    {
        source->read_samples(part(first, count).offset, count, out);
        if (is_mirrored)
            std::reverse(out, out + count);
    }

    void read_steps(std::size_t first, std::size_t count, double* out) const
    {
        source->read_steps(part(first, count + 1).offset, count, out);
        if (is_mirrored)
            std::reverse(out, out + count);
    }
};

/// A copy of a record's samples, to be changed and then shown on steps of 1.
class held_samples final : public sample_source
{
public:
    explicit held_samples(const record& r) : y(r.size), epsilon_(r.epsilon)
    {
        r.read_samples(0, r.size, y.data());
    }

    record whole() const { return {this, 0, y.size(), false, epsilon_}; }

    void read_samples(std::size_t first, std::size_t count, double* out) const override
    {
        std::copy_n(&y[first], count, out);
    }

    void read_steps(std::size_t /*first*/, std::size_t count, double* out) const override
    {
        std::fill_n(out, count, 1.0);
    }

    std::vector<double> y;

private:
    double epsilon_;
};

/// An area in the record's units, and a bound on its error.
struct bounded_area
{
    double area = 0;
    double error = 0;
};

} // namespace sard::detail::fit

#endif
