// Real samples as the fits see them: in `double`, and scaled by powers of two so that the largest
// sample and the longest step are near 1. No decision can then depend on the caller's units.

#ifndef SARD_SRC_RECORD_RECORD_HPP
#define SARD_SRC_RECORD_RECORD_HPP

#include <sard/detail/core/compensated_total.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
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

/// Goes through a record one node at a time, for work that does not know how far it will get.
class node_walker
{
public:
    /// It starts at the first node.
    explicit node_walker(const record& r) : record_(r) { r.read_samples(0, 1, &y_); }

    /// Returns false, and stays, at the last node.
    bool advance()
    {
        if (is_at_end())
            return false;
        const std::size_t k = passed_ % block;
        if (k == 0)
        {
            const std::size_t count = std::min(block, record_.intervals() - passed_);
            record_.read_steps(passed_, count, steps_.data());
            record_.read_samples(passed_ + 1, count, samples_.data());
        }
        ++passed_;
        y_ = samples_[k];
        distance_ += step_ = steps_[k];
        return true;
    }

    bool is_at_end() const { return passed_ == record_.intervals(); }
    double y() const { return y_; }
    /// From the node before, and from the first.
    double step() const { return step_; }
    double distance() const { return distance_; }

private:
    static constexpr std::size_t block = 16;

    record record_;
    std::size_t passed_ = 0;
    double y_ = 0;
    double step_ = 0;
    double distance_ = 0;
    std::array<double, block> steps_{};
    std::array<double, block> samples_{};
};

inline double length_of(const record& r)
{
    double length = 0;
    walk_nodes(
        r, [&](const double* x, const double* /*y*/, std::size_t count) { length = x[count - 1]; });
    return length;
}

inline double largest_size(const double* y, std::size_t count)
{
    const auto [low, high] = std::minmax_element(y, y + count);
    return std::max(-*low, *high);
}

/// An area in the record's units, and a bound on its error.
struct bounded_area
{
    double area = 0;
    double error = 0;
};

/// An error is this many standard deviations of the noise in an area. It is more than 2 because the
/// noise is measured as the least of several differences, and so runs low.
inline constexpr double deviations = 3.5;

/// Areas whose errors are independent, and so add in squares.
class independent_sum
{
public:
    void add(const bounded_area& part)
    {
        area_ += part.area;
        squares_ += square(part.error);
    }

    bounded_area total() const { return {area_, std::sqrt(squares_)}; }

private:
    double area_ = 0;
    double squares_ = 0;
};

} // namespace sard::detail::fit

#endif
