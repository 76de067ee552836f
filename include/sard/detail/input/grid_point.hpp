// Where a limit of integration lies among the nodes.

#ifndef SARD_DETAIL_INPUT_GRID_POINT_HPP
#define SARD_DETAIL_INPUT_GRID_POINT_HPP

#include <sard/detail/input/position.hpp>

namespace sard::detail {

template <class Real>
struct grid_point
{
    /// The last node that it has reached, or the first if it lies before them all.
    std::size_t node;
    /// How far it lies beyond that node, in the direction of the nodes.
    Real beyond;

    bool operator<(const grid_point& other) const
    {
        return node != other.node ? node < other.node : beyond < other.beyond;
    }
};

/// `spacing` is a step or `count` nodes, which have been checked and run in `direction`.
template <class Real, class Spacing, class Limit>
grid_point<Real> locate(const Spacing& spacing, std::size_t count, const Real& direction,
                        const Limit& limit)
{
    const Real rounded = to_coordinate<Real>(limit);
    if (!is_finite(rounded))
    {
        if (is_nan(rounded))
            reject("A limit is {}, but must be a number or infinite.", rounded);
        return {(rounded < 0) == (direction < 0) ? count - 1 : 0, rounded * direction};
    }
    if constexpr (is_range<Spacing>)
    {
        const position<Real> at(limit);
        sample_reader<Spacing> nodes(spacing);
        const auto past_next = [&]() -> Real {
            return (at - position<Real>(nodes.next())) * direction;
        };
        grid_point<Real> found{0, past_next()};
        while (found.node + 1 < count)
        {
            const Real beyond = past_next();
            if (beyond < 0)
                break;
            found = {found.node + 1, beyond};
        }
        return found;
    }
    else
    {
        if (is_time_point<Limit>)
            reject("A limit is a time point, but with a step the first node is at 0. Pass a "
                   "duration.");
        const Real step = absolute(read_step<Real>(spacing));
        const Real along = rounded * direction;
        const Real steps =
            step > 0 ? std::clamp<Real>(std::floor(along / step), 0, Real(count - 1)) : 0;
        const std::size_t node = (std::min)(static_cast<std::size_t>(steps), count - 1);
        const Real beyond = along - Real(node) * step;
        return {node, node > 0 ? (std::max)(beyond, Real(0)) : beyond};
    }
}

} // namespace sard::detail

#endif
