// Runs Newton's series on parts of a long grid, with the SIMD kernels where the type has them.

#ifndef SARD_DETAIL_SERIES_LOCAL_SERIES_HPP
#define SARD_DETAIL_SERIES_LOCAL_SERIES_HPP

#include <sard/detail/core/cache_line_allocator.hpp>
#include <sard/detail/core/values.hpp>
#include <sard/detail/core/windows.hpp>
#include <sard/detail/pieces/piecewise.hpp>
#include <sard/detail/series/series_judge.hpp>

#include <vector>

namespace sard::detail {

/// The number of intervals in one call of a kernel. Its scratch then fits the first-level cache.
inline constexpr std::size_t series_length = 192;

/// The intervals from `first` to `last` of `intervals`, and the nodes that a series of this degree
/// uses for them.
inline window series_reach(std::size_t first, std::size_t last, std::size_t intervals,
                           std::size_t degree = local_degree)
{
    degree = std::min(degree, intervals);
    const auto start = [&](std::size_t i) {
        return std::min(difference_or_zero(i, degree / 2), intervals - degree);
    };
    return {start(first), first, last, start(last - 1) + degree};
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

/// The rows that the verdicts take, and those that the series does.
inline constexpr std::size_t verdict_rows = 6;

constexpr std::size_t series_rows(std::size_t degree)
{
    return 2 * degree + 1;
}

template <class Work>
step_verdicts<Work> verdicts_in(Work* room, std::size_t row, bool in_full)
{
    return {room,           room + row,    room + 2 * row, in_full ? room + 3 * row : nullptr,
            room + 4 * row, room + 5 * row};
}

template <class Work>
class local_series
{
public:
    /// `steps` are those that the window sees. Returns what its own intervals add to the trapezoid
    /// weight of each of its nodes.
    const Work* weigh(const Work* steps, const window& w)
    {
        const series_window<Work> own = prepare(steps, w, unit_near(steps[w.seen() / 2]), 1);
        if constexpr (has_kernels<Work>)
            best_kernels<Work>().series.weigh(own, room_.data());
        else
            weigh_locally<one_lane<Work>>(own, room_.data());
        return room_.data();
    }

    /// `steps` and `y` are those that the window sees; with no `steps`, all are `step`. The
    /// verdicts are for its own intervals, and have the doubts if `in_full`.
    step_verdicts<Work> judge(const Work* steps, const Work& step, const Work* y, const window& w,
                              bool in_full)
    {
        return judge(steps, step, y, w, in_full, false);
    }

    /// As `judge` in full, but with no degrees, and with corrections that cannot swing. An interval
    /// that is not resolved has that of a monotone cubic.
    step_verdicts<Work> judge_safely(const Work* steps, const Work& step, const Work* y,
                                     const window& w)
    {
        return judge(steps, step, y, w, true, true);
    }

private:
    step_verdicts<Work> judge(const Work* steps, const Work& step, const Work* y, const window& w,
                              bool in_full, bool safely)
    {
        const series_window<Work> own =
            prepare(steps, w, steps ? unit_near(steps[w.seen() / 2]) : step, verdict_rows);
        step_verdicts<Work> out = verdicts_in(room_.data(), series_row(w.seen()), in_full);
        if (safely)
            out.degree = nullptr;
        if constexpr (has_kernels<Work>)
            best_kernels<Work>().series.judge(own, y, out);
        else
            judge_locally<one_lane<Work>>(own, y, out);
        return out;
    }

    series_window<Work> prepare(const Work* steps, const window& w, const Work& unit,
                                std::size_t output_rows)
    {
        const std::size_t row = series_row(w.seen());
        const std::size_t scratch_rows = steps ? series_rows(local_degree) : 1;
        room_.resize(std::max(room_.size(), (output_rows + scratch_rows) * row));
        return {steps,
                w.seen(),
                w.first - w.origin,
                w.last - w.origin,
                unit,
                &room_[output_rows * row]};
    }

    /// The output, and then the scratch.
    std::vector<Work, cache_line_allocator<Work>> room_;
};

} // namespace sard::detail

#endif
