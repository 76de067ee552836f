// Sections 2 and 3 of the paper: any nodes.

#include "../own_eigen.hpp"
#include "common.hpp"

#include <Eigen/LU>

namespace sard::paper {

namespace {

using sard::detail::reject;
using matrix = Eigen::Matrix<real, Eigen::Dynamic, Eigen::Dynamic>;
using column = Eigen::Matrix<real, Eigen::Dynamic, 1>;

/// (3.4): the integral of G(t - x) for t from 0 to 1.
real green_moment(int m, const real& x)
{
    return (detail::series_tail(2 * m, x) + detail::series_tail(2 * m, 1 - x)) / 2;
}

void require_in_interval(const real& x)
{
    if (!(x >= 0 && x <= 1))
        reject("A point is {}, but must lie in [0, 1].", x);
}

void check_nodes(int m, const std::vector<real>& nodes)
{
    if (nodes.size() < static_cast<std::size_t>(m))
        reject("There are {} nodes, but the order m = {} needs at least as many.", nodes.size(), m);
    for (std::size_t i = 0; i < nodes.size(); ++i)
    {
        require_in_interval(nodes[i]);
        if (std::count(nodes.begin(), nodes.end(), nodes[i]) > 1)
            reject("The node at index {} is {}, which is repeated.", i, nodes[i]);
    }
}

/// The Lagrange system (3.1)-(3.3), with `kernel(i, j)` and `moment(i)` as its first block.
template <class Kernel, class Moment>
std::vector<real> solve_exact_on_space(int m, const std::vector<real>& nodes, const Kernel& kernel,
                                       const Moment& moment)
{
    const auto n = static_cast<Eigen::Index>(nodes.size());
    matrix system = matrix::Zero(n + m, n + m);
    column right(n + m);
    for (std::size_t i = 0; i < nodes.size(); ++i)
    {
        const auto row = static_cast<Eigen::Index>(i);
        for (std::size_t j = 0; j < nodes.size(); ++j)
            system(row, static_cast<Eigen::Index>(j)) = kernel(i, j);
        for (int k = 0; k < m; ++k)
            system(row, n + k) = system(n + k, row) =
                k == m - 1 ? exp(-nodes[i]) : pow(nodes[i], k);
        right(row) = moment(i);
    }
    for (int k = 0; k < m; ++k)
        right(n + k) = k == m - 1 ? 1 - exp(real(-1)) : 1 / real(k + 1);

    const Eigen::PartialPivLU<matrix> factors(system);
    const column solution = factors.solve(right);
    // One step of refinement in the same precision changes the solution by about its error.
    const column change = factors.solve(right - system.lazyProduct(solution));
    for (Eigen::Index i = 0; i < n; ++i)
        if (!(abs(change(i)) < 1e-50))
            reject("The system on these {} nodes is too ill-conditioned to give 50 digits.", n);
    return {solution.data(), solution.data() + n};
}

/// (2.21) and Theorem 2.1 hold for exact weights only. For rounded ones their error would be as
/// large as the rounding, and the squared norm is far smaller.
std::vector<real> nearest_exact(int m, const std::vector<real>& nodes,
                                const std::vector<real>& weights)
{
    check_nodes(m, nodes);
    if (weights.size() != nodes.size())
        reject("There are {} weights, but must be one for each of the {} nodes.", weights.size(),
               nodes.size());
    std::vector<real> exact = solve_exact_on_space(
        m, nodes, [](std::size_t i, std::size_t j) { return real(i == j ? 1 : 0); },
        [&](std::size_t i) { return weights[i]; });
    for (std::size_t i = 0; i < exact.size(); ++i)
        if (!(abs(exact[i] - weights[i]) * nodes.size() < 1e-6))
            reject("The weight at index {} is off by {} from a rule that is exact on the space, so "
                   "the norm is infinite.",
                   i, real(weights[i] - exact[i]));
    return exact;
}

/// The error functional applied to G(x - t) as a function of t.
real convolution(int m, const std::vector<real>& nodes, const std::vector<real>& weights,
                 const real& x)
{
    real value = green_moment(m, x);
    for (std::size_t i = 0; i < nodes.size(); ++i)
        value -= weights[i] * detail::green(m, x - nodes[i]);
    return m % 2 == 0 ? value : -value;
}

} // namespace

std::vector<real> optimal_weights(int m, const std::vector<real>& nodes)
{
    return detail::checked("sard::paper::optimal_weights", m, [&] {
        check_nodes(m, nodes);
        return solve_exact_on_space(
            m, nodes,
            [&](std::size_t i, std::size_t j) { return detail::green(m, nodes[i] - nodes[j]); },
            [&](std::size_t i) { return green_moment(m, nodes[i]); });
    });
}

real error_norm(int m, const std::vector<real>& nodes, const std::vector<real>& weights)
{
    return detail::checked("sard::paper::error_norm", m, [&] {
        const std::vector<real> exact = nearest_exact(m, nodes, weights);
        const int sign = m % 2 == 0 ? 1 : -1;
        real square = sign * detail::series_tail(2 * m + 1, 1);
        for (std::size_t i = 0; i < nodes.size(); ++i)
            square -= exact[i] *
                      (sign * green_moment(m, nodes[i]) + convolution(m, nodes, exact, nodes[i]));
        return real(sqrt(square));
    });
}

real extremal_function(int m, const std::vector<real>& nodes, const std::vector<real>& weights,
                       const real& x)
{
    return detail::checked("sard::paper::extremal_function", m, [&] {
        require_in_interval(x);
        sard::detail::require_one_sample_per_node(weights.size(), nodes.size());
        std::for_each(nodes.begin(), nodes.end(), require_in_interval);
        return convolution(m, nodes, weights, x);
    });
}

} // namespace sard::paper
