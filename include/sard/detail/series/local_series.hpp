// Runs Newton's series on parts of a long grid, with the SIMD kernels where the type has them.

#ifndef SARD_DETAIL_SERIES_LOCAL_SERIES_HPP
#define SARD_DETAIL_SERIES_LOCAL_SERIES_HPP

#include <sard/detail/core/cache_line_allocator.hpp>
#include <sard/detail/core/values.hpp>
#include <sard/detail/core/windows.hpp>
#include <sard/detail/pieces/piecewise.hpp>
#include <sard/detail/series/newton_series.hpp>
#include <sard/detail/series/node_corrections.hpp>

#include <vector>

namespace sard::detail {

/// The `Lanes` for one number at a time. The kernels have wider ones.
template <class Real>
struct one_lane
{
    using real = Real;
    using type = Real;
    using single = one_lane;
    static constexpr std::size_t width = 1;

    static const Real& load(const Real* from) { return *from; }
    static Real load(const float* from) { return convert<Real>(*from); }
    static void store(Real* to, const Real& value) { *to = value; }
    static void store(float* to, const Real& value) { *to = convert<float>(value); }
    static Real all(const Real& x) { return x; }
    static Real size(const Real& x) { return x < 0 ? Real(-x) : x; }
    /// These two give `a` if either is NaN.
    static Real larger(const Real& a, const Real& b) { return a < b ? b : a; }
    static Real smaller(const Real& a, const Real& b) { return b < a ? b : a; }
};

/// The number of intervals in one call of a kernel. Its scratch then fits the first-level cache.
inline constexpr std::size_t series_length = 192;

/// The intervals from `first` to `last` of `intervals`, and the nodes that a series of this degree
/// uses for them.
inline window series_reach(std::size_t first, std::size_t last, std::size_t intervals,
                           std::size_t degree = local_degree)
{
    degree = (std::min)(degree, intervals);
    const auto start = [&](std::size_t i) {
        return (std::min)(difference_or_zero(i, degree / 2), intervals - degree);
    };
    return {start(first), first, last, start(last - 1) + degree};
}

/// The same for `find_areas`.
inline window areas_reach(std::size_t first, std::size_t last, std::size_t intervals)
{
    window w = series_reach(first, last + 1, intervals, node_degree);
    w.last = last;
    return w;
}

/// Shows `count` numbers, `stride` apart, as an array of `Work`. It copies them if it must.
template <class Work, class Real>
const Work* as_work(const Real* values, std::size_t count, std::vector<Work>& copy,
                    std::size_t stride = 1)
{
    if constexpr (std::is_same_v<Work, Real>)
        if (stride == 1)
            return values;
    copy.resize(count);
    for (std::size_t i = 0; i < count; ++i)
        copy[i] = convert<Work>(values[i * stride]);
    return copy.data();
}

template <class Work>
class local_series
{
public:
    /// `steps` are those that the window sees. Returns what its own intervals add to the trapezoid
    /// weight of each of its nodes.
    const Work* weigh(const Work* steps, const window& w)
    {
        const series_window<Work> own = prepare(steps, w, 1, series_rows(local_degree));
        if constexpr (has_kernels<Work>)
            best_kernels<Work>().series.weigh(own, room_.data());
        else
            weigh_locally<one_lane<Work>>(own, room_.data());
        return room_.data();
    }

    /// `steps` and `y` are those that the window sees. Returns the areas of its own intervals, and
    /// their doubts. It is for `double` alone.
    std::pair<const Work*, const Work*> find_areas(const Work* steps, const Work* y,
                                                   const window& w)
    {
        const series_window<Work> own = prepare(steps, w, 2, node_rows + series_rows(node_degree));
        Work* const doubts = &room_[series_row(w.seen())];
        best_kernels<Work>().series.find_areas(own, y, room_.data(), doubts);
        return {room_.data(), doubts};
    }

private:
    series_window<Work> prepare(const Work* steps, const window& w, std::size_t output_rows,
                                std::size_t scratch_rows)
    {
        const std::size_t row = series_row(w.seen());
        room_.resize((std::max)(room_.size(), (output_rows + scratch_rows) * row));
        return {steps,
                w.seen(),
                w.first - w.origin,
                w.last - w.origin,
                unit_near(steps[w.seen() / 2]),
                &room_[output_rows * row]};
    }

    /// The output, and then the scratch.
    std::vector<Work, cache_line_allocator<Work>> room_;
};

} // namespace sard::detail

#endif
