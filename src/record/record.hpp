// Real samples as the fits see them: in `double`, and scaled by powers of two so that the largest
// sample and the longest step are near 1. No decision can then depend on the caller's units.

#ifndef SARD_SRC_RECORD_RECORD_HPP
#define SARD_SRC_RECORD_RECORD_HPP

#include <sard/detail/core/compensated_total.hpp>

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

/// Calls `visit(x, y, count)` for consecutive blocks of the record.
template <class Visit>
void walk_nodes(const record& r, const Visit& visit)
{
    const std::size_t block = std::min<std::size_t>(512, r.size);
    std::vector<double> room(3 * block);
    double* const x = room.data();
    double* const y = x + block;
    double* const steps = y + block;
    double start = 0;
    double lost = 0;
    for (std::size_t first = 0; first < r.size; first += block)
    {
        const std::size_t count = std::min(block, r.size - first);
        r.read_samples(first, count, y);
        r.read_steps(first, std::min(count, r.intervals() - first), steps);
        for (std::size_t i = 0; i < count; ++i)
        {
            x[i] = start + lost;
            const auto [sum, dropped] = two_sum(start, steps[i]);
            start = sum;
            lost += dropped;
        }
        visit(x, y, count);
    }
}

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
