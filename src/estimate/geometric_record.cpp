// Nodes in a constant ratio are equispaced in log x, where y dx = x y d(log x). The rules for equal
// steps are far more accurate there than any series on one interval.

#include "corrections.hpp"

namespace sard::detail::fit {

bounded_area correct_geometric(const record& r, double origin, double enough)
{
    // A longer record is fine enough for the series, and is not worth a copy.
    constexpr std::size_t longest = 4096;
    if (!(origin > 0) || r.size < least_even_size || r.size > longest)
        return {0, infinity};
    std::vector<double> x;
    walk_nodes(r, [&](const double* distance, const double* /*y*/, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i)
            x.push_back(origin + distance[i]);
    });
    const double log_step = std::log(x.back() / origin) / double(r.intervals());
    // Nodes that were printed to a few digits are a little out of place.
    double misplaced = 0;
    for (std::size_t i = 1; i < x.size() && 1000 * misplaced < log_step; ++i)
        misplaced = std::max(misplaced, std::abs(std::log(x[i] / origin) - double(i) * log_step));
    if (!(1000 * misplaced < log_step))
        return {0, infinity};

    held_samples stretched(r);
    std::vector<double>& y = stretched.y;
    compensated_total<double> change;
    double travel = 0;
    for (std::size_t i = 0; i < r.intervals(); ++i)
    {
        const double left = x[i] * y[i];
        const double right = x[i + 1] * y[i + 1];
        change.add((log_step * (left + right) - (x[i + 1] - x[i]) * (y[i] + y[i + 1])) / 2);
        travel += std::abs(right - left);
        y[i] = left;
    }
    y.back() *= x.back();
    const bounded_area found = correct_even(stretched.whole(), enough / log_step, infinity);
    return {change.value() + found.area * log_step, found.error * log_step + misplaced * travel};
}

} // namespace sard::detail::fit
