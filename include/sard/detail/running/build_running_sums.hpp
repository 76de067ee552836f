// Defines what rule/running_integral.hpp declares.

#ifndef SARD_DETAIL_RUNNING_BUILD_RUNNING_SUMS_HPP
#define SARD_DETAIL_RUNNING_BUILD_RUNNING_SUMS_HPP

#include <sard/detail/running/automatic_sums.hpp>

namespace sard::detail {

/// The integral of the optimal interpolant of a given order over each interval, as if the grid
/// rose. On equal steps it is divided by the step.
template <class Real>
std::vector<Real> spline_areas(const sampling<Real>& on, const Real* y)
{
    std::vector<Real> areas(on.intervals, Real(0));
    if (on.equispaced)
        integrate_each_step(on.uniform_scheme(), y, on.intervals, areas.data());
    else
        for_each_scheme(on.nodes, on.rates, on.order,
                        [&](const scheme<Real>& own, std::size_t first, std::size_t intervals) {
                            const auto u =
                                build_spline(own, &on.nodes.steps[first], intervals, y + first);
                            for (std::size_t i = 0; i < intervals; ++i)
                                areas[first + i] = u->area(i);
                        });
    return areas;
}

template <class Real>
void spline_sums(const sampling<Real>& on, strided<const Real> y, const Real& total,
                 strided<Real> out)
{
    // Differences of samples near the top of the range would overflow.
    const Real headroom = convert<Real>(0x1p60);
    const Real limit = boost::math::tools::max_value<Real>() / headroom;
    std::vector<Real> copy;
    const Real* samples = as_work(y.data, on.intervals + 1, copy, y.stride);
    const Real* const end = samples + on.intervals + 1;
    const bool huge = std::any_of(samples, end, [&](const Real& v) { return absolute(v) > limit; });
    if (huge)
    {
        copy.resize(on.intervals + 1);
        std::transform(samples, end, copy.begin(),
                       [&](const Real& v) -> Real { return v / headroom; });
        samples = copy.data();
    }
    const std::vector<Real> areas = spline_areas(on, samples);
    const Real scale = on.equispaced ? on.step : on.nodes.direction;
    for (std::size_t i = 0; i < on.intervals; ++i)
        out[i + 1] = areas[i] * scale;
    prefix_sums<local_work<Real>>(out, on.intervals, huge ? headroom : Real(1), total, false);
}

template <class Real>
void running_sums(const sampling<Real>& on, strided<const Real> y, const Real& total,
                  strided<Real> out)
{
    if (on.order.given())
        spline_sums(on, y, total, out);
    else
        automatic_sums<Real>(on, y, out).run(total);
}

} // namespace sard::detail

#endif
