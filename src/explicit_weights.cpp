// Theorem 4.6 with the step scaled out: for 0 < i < N,
//
//     w_i = 1 + sum over k of a_k lambda_k^(i-1) + b_k lambda_k^(N-1-i).
//
// Its equations say that each end is exact by itself, with the sums continued to infinity. They are
// written here for the binomials C(i, j), j = 1..m-2, and for exp(-t i) = (1 + delta)^i less its
// expansion in those binomials. In that basis nothing cancels as t tends to 0.

#include "double_double.hpp"
#include "gregory_series.hpp"
#include "own_eigen.hpp"

#include <sard/detail/optimal/explicit_weights.hpp>
#include <sard/detail/optimal/precision.hpp>
#include <sard/detail/optimal/roots.hpp>

#include <Eigen/LU>

namespace sard::detail {

namespace {

/// Up to this |delta| Gregory's series reaches the rounding of 70 bits within its table.
/// Beyond it, the closed form loses under a bit for each term taken off.
constexpr double series_radius = 0.7;
constexpr std::size_t series_terms = 144;

/// Beyond this rate * step, the tail of the growing exponential is nearly the last binomial.
constexpr double steep_rate = 2;

template <class Work>
const std::array<Work, series_terms>& gregory()
{
    static const auto table = gregory_series<Work, series_terms>();
    return table;
}

/// Gregory's series from term `first` on, over delta^first, at delta = exp(-t) - 1.
template <class Work>
Work gregory_tail(std::size_t first, Work t, Work delta)
{
    const auto& c = gregory<Work>();
    Work tail = 0;
    if (absolute(delta) > series_radius)
    {
        tail = 1 / delta + 1 / t;
        for (std::size_t j = 0; j < first; ++j)
            tail = (tail - c[j]) / delta;
        return tail;
    }
    Work power = 1;
    for (std::size_t j = first; absolute(power) > epsilon<Work>() && j < c.size();
         ++j, power *= delta)
        tail += c[j] * power;
    return tail;
}

/// Adds amplitude * root^n to every `stride`-th weight from `first` on, while that matters.
template <class Work>
void add_mode(Work* first, std::ptrdiff_t stride, std::size_t count, Work amplitude, Work root,
              Work tolerance)
{
    for (; count > 0 && absolute(amplitude) > tolerance;
         --count, first += stride, amplitude *= root)
        *first += amplitude;
}

template <class Work>
uniform_solution<Work> solve(std::size_t m, Work t, std::size_t intervals, Work tolerance)
{
    using std::exp;
    using std::expm1;
    constexpr int most_unknowns = 2 * (max_explicit_order - 1);
    using matrix =
        Eigen::Matrix<Work, Eigen::Dynamic, Eigen::Dynamic, 0, most_unknowns, most_unknowns>;
    using column = Eigen::Matrix<Work, Eigen::Dynamic, 1, 0, most_unknowns>;
    std::vector<Work> rates(m, 0);
    rates[0] = t;
    const lattice_spline<Work> spline(rates, 1, kernel_families::splines);
    std::vector<Work> polynomial(spline.gram_row().rbegin(), spline.gram_row().rend());
    polynomial.insert(polynomial.end(), spline.gram_row().begin() + 1, spline.gram_row().end());
    // A steep rate takes the outer coefficients below their rounding, which may then change their
    // sign. This floor is too low to move any other root.
    const Work floor = polynomial[1] * epsilon<Work>() / 1024;
    polynomial.front() = polynomial.back() = std::max(polynomial.front(), floor);
    const std::vector<Work> roots = inner_roots(polynomial);

    // Rows n - 1 and 2n - 1 hold the exponential, which grows as seen from the right end.
    const auto n = static_cast<Eigen::Index>(roots.size());
    const Work decay = exp(-t);
    const Work delta = expm1(-t);
    // If it is steep it is kept whole, or two rows would be nearly equal.
    const bool steep = t > steep_rate;
    matrix system(2 * n, 2 * n);
    column right(2 * n);
    column across(n);
    for (Eigen::Index k = 0; k < n; ++k)
    {
        const Work root = roots[static_cast<std::size_t>(k)];
        across(k) = 1;
        Work square = root;
        for (std::size_t rest = intervals - 1; rest > 0; rest /= 2)
        {
            across(k) *= rest % 2 == 0 ? Work(1) : square;
            // Arithmetic that underflows is slow.
            square = absolute(square) < tolerance * tolerance ? Work(0) : square * square;
        }
        const Work scale = 1 / (1 - root);
        Work near = scale * scale;
        Work far = near * root * across(k);
        for (Eigen::Index j = 0; j + 1 < n; ++j, near *= root * scale, far *= -scale)
        {
            system(j, k) = system(n + j, n + k) = near;
            system(j, n + k) = system(n + j, k) = far;
            right(j) = right(n + j) = gregory<Work>()[static_cast<std::size_t>(j + 1)];
        }
        const Work slow = (1 - root) / (1 - root * decay);
        const Work fast = (1 - root) / (decay - root);
        system(n - 1, k) = near * slow;
        system(n - 1, n + k) = far * fast;
        system(2 * n - 1, n + k) = (steep ? scale * scale : near) * fast;
        system(2 * n - 1, k) = (steep ? scale * scale * root * across(k) : far) * slow;
    }
    right(n - 1) = gregory_tail(m - 1, t, delta);
    right(2 * n - 1) = steep ? (decay / delta + 1 / t - 0.5) / delta
                             : gregory_tail(m - 1, -t, -delta / decay) / decay;
    const Eigen::PartialPivLU<matrix> factors(system);
    column amplitudes = factors.solve(right);
    // The rows differ widely in scale, which one refinement makes up for.
    amplitudes += factors.solve(right - system.lazyProduct(amplitudes));

    // Ten modes are cut off at this size, and together must stay below the tolerance.
    const Work negligible = tolerance / 32;
    const auto layer =
        static_cast<std::size_t>(
            std::log(static_cast<double>(negligible / amplitudes.cwiseAbs().maxCoeff())) /
            std::log(static_cast<double>(-roots[0]))) +
        3;
    uniform_solution<Work> result{std::vector<Work>(std::min(intervals + 1, 2 * layer), 1), 1, 0,
                                  spline.difference()};
    std::vector<Work>& w = result.weights;
    // The first weight comes from the exponential, so that it stays accurate where it is tiny.
    w.front() = t > 1 ? 1 / t + decay / delta : 1 + gregory_tail(0, t, delta);
    w.back() = 0.5;
    // With a steep rate two roots are tiny, and their amplitudes large and opposite. They matter
    // only in the second weight, so that comes from the first equation, where they have a factor
    // lambda.
    Work second = 1 + gregory<Work>()[1];
    for (Eigen::Index k = 0; k < n; ++k)
    {
        const Work root = roots[static_cast<std::size_t>(k)];
        const Work a = amplitudes(k);
        const Work b = amplitudes(n + k);
        w.front() -= decay * (a / (1 - root * decay) + b * across(k) / (root - decay));
        w.back() -= (b - a * across(k)) / (1 - root);
        second += b * across(k) / root -
                  root * (a * (2 - root) + b * across(k)) / ((1 - root) * (1 - root));
        add_mode(&w[1], 1, w.size() - 2, a, root, negligible);
        add_mode(&w[w.size() - 2], -1, w.size() - 2, b, root, negligible);
    }
    if (steep && m > 2)
        w[1] = second;
    return result;
}

} // namespace

uniform_solution<long double> explicit_weights(std::size_t m, long double t, std::size_t intervals,
                                               long double tolerance, guard_digits guard)
{
    if (guard == guard_digits::in_hardware)
        return solve(m, t, intervals, tolerance);
    const auto found = solve<paired::double_double>(m, t, intervals, tolerance);
    const auto rounded = [](const auto& all) {
        return std::vector<long double>(all.begin(), all.end());
    };
    return {rounded(found.weights), 1, 0, rounded(found.difference)};
}

} // namespace sard::detail
