// The optimal weights on equal steps, in time and memory that do not grow with their number.
//
// This is the projection G c = b of irregular_solver.hpp. On an endless grid all c_j are equal.
// Once that constant is taken out, b is 0 except within m steps of an end, and the rest of c dies
// away from each end like lambda^j, for the inner roots lambda of the paper's (4.12). So it is
// enough to solve on a grid that holds both end layers, and to let its middle stand for all the
// rest.

#ifndef SARD_DETAIL_OPTIMAL_UNIFORM_SOLVER_HPP
#define SARD_DETAIL_OPTIMAL_UNIFORM_SOLVER_HPP

#include <sard/detail/optimal/lattice.hpp>

namespace sard::detail {

template <class Work>
struct uniform_solution
{
    /// The weights over the step. On a long grid the middle is left out; there they are `interior`.
    /// Empty if the end layers are too long to store.
    std::vector<Work> weights;
    Work interior = 0;
    Work squared_norm = 0;
    std::vector<Work> difference;
};

/// An exact rule that is optimal except within m steps of an end: the local rules, less the
/// constant multiple of all B-splines that is best on an endless grid. Returns the state of its
/// kernel on each interval.
template <class Scalar>
std::vector<Scalar> nearly_optimal_kernel(const detail::lattice<Scalar>& lattice,
                                          std::size_t intervals)
{
    const std::size_t m = lattice.basis().order();
    const std::size_t n = m + 1;
    const std::size_t span = lattice.basis().error_span();
    Scalar overlap(0);
    Scalar energy(0);
    std::vector<Scalar> all_splines(n, Scalar(0));
    std::vector<Scalar> all_errors(n, Scalar(0));
    for (std::size_t offset = 0; offset < m; ++offset)
        for (std::size_t l = 0; l < n; ++l)
        {
            all_splines[l] += lattice.spline(offset)[l];
            if (offset < span)
                all_errors[l] += lattice.error((m - 1) / 2, offset)[l];
        }
    for (std::size_t offset = 0; offset < m; ++offset)
    {
        overlap += lattice.pair_with_spline(all_errors.data(), offset);
        energy += lattice.pair_with_spline(all_splines.data(), offset);
    }
    const Scalar multiple = overlap / energy;

    std::vector<Scalar> states(intervals * n, Scalar(0));
    for (std::size_t i = 0; i < intervals; ++i)
    {
        const std::size_t start = local_stencil_start(i, m - 1, intervals);
        const Scalar* error = lattice.error(i - start, 0);
        for (std::size_t k = 0; k < span * n; ++k)
            states[start * n + k] += error[k];
        if (i + m <= intervals)
            for (std::size_t k = 0; k < m * n; ++k)
                states[i * n + k] -= multiple * lattice.spline(0)[k];
    }
    return states;
}

/// Solves for `intervals` steps of length `step`, neglecting end effects below `tolerance`.
template <class Scalar>
uniform_solution<work_of<Scalar>> solve_uniform(const std::vector<Scalar>& rates,
                                                const work_of<Scalar>& step, std::size_t intervals,
                                                const work_of<Scalar>& tolerance)
{
    using Work = work_of<Scalar>;
    const std::size_t m = rates.size();
    const detail::lattice<Scalar> lattice(rates, step, intervals, tolerance);
    if (lattice.gram().rows() > max_layer)
        return {};

    // Three stencils are enough to hold both ends and a middle that only repeats.
    const std::size_t sampled = (std::min)(intervals, 3 * m);
    const std::vector<Scalar> states = nearly_optimal_kernel(lattice, sampled);
    std::vector<Scalar> weights(sampled + 1, Scalar(0));
    std::vector<Scalar> multiples(sampled + 1 - m, Scalar(0));
    std::vector<Scalar> weighted(m + 1);
    Scalar squared_norm(0);
    for (std::size_t i = 0; i < sampled; ++i)
    {
        const Scalar* state = &states[i * (m + 1)];
        lattice.basis().add_weights(0, state, &weights[i]);
        lattice.basis().apply_mass(0, state, weighted.data());
        const std::size_t repeats = i == sampled / 2 ? intervals - sampled + 1 : 1;
        squared_norm += inner(state, weighted.data(), m + 1) * Work(repeats);
        for (std::size_t j = difference_or_zero(i + 1, m); j <= i && j < multiples.size(); ++j)
            multiples[j] += lattice.pair_with_spline(state, i - j);
    }

    const bool exact_on_constants = std::count(rates.begin(), rates.end(), Scalar(0)) > 0;
    const Scalar middle = exact_on_constants ? Scalar(-step) : weights[sampled / 2];
    const std::size_t inserted = (std::min)(intervals - sampled, 2 * lattice.gram().rows());
    if (inserted > 0)
    {
        weights.insert(weights.begin() + std::ptrdiff_t(sampled / 2), inserted, middle);
        multiples.insert(multiples.begin() + std::ptrdiff_t(m), inserted, Scalar(0));
    }
    squared_norm -= lattice.gram().solve(multiples.data(), multiples.size());

    // So far these are the weights of the error functional, which subtracts the rule.
    uniform_solution<Work> result;
    result.weights.reserve(weights.size());
    for (std::size_t i = 0; i < weights.size(); ++i)
    {
        Scalar weight = -weights[i];
        for (std::size_t j = difference_or_zero(i, m); j <= i && j < multiples.size(); ++j)
            weight += multiples[j] * lattice.difference()[i - j];
        result.weights.push_back(real_part(weight) / step);
    }
    result.interior = -real_part(middle) / step;
    result.squared_norm = real_part(squared_norm);
    for (const Scalar& weight : lattice.difference())
        result.difference.push_back(real_part(weight));
    return result;
}

} // namespace sard::detail

#endif
