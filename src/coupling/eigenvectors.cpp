// Rates that span many decades keep their digits only if the matrix is balanced first, and if
// what is triangular in it stays so. Eigen's solver does neither by itself.

#include "../own_eigen.hpp"

#include "eigenvectors.hpp"

#include <Eigen/Eigenvalues>

#include <array>
#include <numeric>
#include <vector>

namespace sard::detail {

namespace {

using index = Eigen::Index;
using matrix = Eigen::MatrixXd;

/// An order of the components in which as much of the matrix as can be is upper triangular.
std::vector<index> triangular_order(const matrix& a)
{
    std::vector<index> order(std::size_t(a.rows()));
    std::iota(order.begin(), order.end(), 0);
    auto first = order.begin();
    auto last = order.end();
    const auto is_alone = [&](index i, bool in_row) {
        return std::all_of(first, last,
                           [&](index j) { return i == j || (in_row ? a(i, j) : a(j, i)) == 0; });
    };
    for (auto each = first; each != last;)
        if (is_alone(*each, true))
        {
            std::iter_swap(each, --last);
            each = first;
        }
        else if (is_alone(*each, false))
        {
            std::iter_swap(each, first++);
            each = first;
        }
        else
            ++each;
    return order;
}

/// Parlett and Reinsch's balancing, by powers of two. Returns the scale of each component.
Eigen::VectorXd balance(matrix& a)
{
    // Beyond this ratio a factor of two is sure to bring a row and its column closer.
    constexpr double balanced = 8;
    Eigen::VectorXd scales = Eigen::VectorXd::Ones(a.rows());
    for (bool has_changed = true; has_changed;)
    {
        has_changed = false;
        for (index i = 0; i < a.rows(); ++i)
        {
            const double column = a.col(i).cwiseAbs().sum();
            const double row = a.row(i).cwiseAbs().sum();
            if (!(column > 0 && row > 0) || (row < balanced * column && column < balanced * row))
                continue;
            const double factor = std::ldexp(1.0, (std::ilogb(row) - std::ilogb(column)) / 2);
            a.col(i) *= factor;
            a.row(i) /= factor;
            scales(i) *= factor;
            has_changed = true;
        }
    }
    return scales;
}

/// Eigen reports success with false vectors for some matrices that have a double eigenvalue.
bool has_small_residual(const matrix& a, const Eigen::EigenSolver<matrix>& solver)
{
    const matrix vectors =
        solver.pseudoEigenvectors() / solver.pseudoEigenvectors().cwiseAbs().maxCoeff();
    matrix residual = a * vectors;
    const auto& values = solver.eigenvalues();
    const double allowed =
        std::sqrt(std::numeric_limits<double>::epsilon()) * a.cwiseAbs().maxCoeff();
    for (index j = 0, width = 0; j < a.rows(); j += width)
    {
        width = values(j).imag() != 0 ? 2 : 1;
        residual.middleCols(j, width) -= values(j).real() * vectors.middleCols(j, width);
        if (width == 2)
        {
            residual.col(j) += values(j).imag() * vectors.col(j + 1);
            residual.col(j + 1) -= values(j).imag() * vectors.col(j);
        }
        if (!(residual.middleCols(j, width).norm() <=
              allowed * vectors.middleCols(j, width).norm()))
            return false;
    }
    return true;
}

} // namespace

std::optional<eigensystem> find_eigenvectors(const matrix& given)
{
    if (!given.allFinite())
        return std::nullopt;
    const index n = given.rows();
    const std::vector<index> order = triangular_order(given);
    const auto original = [&](index i) { return order[std::size_t(i)]; };
    matrix balanced(n, n);
    for (index j = 0; j < n; ++j)
        for (index i = 0; i < n; ++i)
            balanced(i, j) = given(original(i), original(j));
    const Eigen::VectorXd scales = balance(balanced);
    const Eigen::EigenSolver<matrix> solver(balanced);
    if (solver.info() != Eigen::Success || !has_small_residual(balanced, solver))
        return std::nullopt;

    const auto& values = solver.eigenvalues();
    eigensystem found{Eigen::VectorXd(n), matrix(n, n), (values.imag().array() != 0).count()};
    std::array<index, 2> next{0, found.first_real};
    for (index j = 0, width = 0; j < n; j += width)
    {
        width = values(j).imag() != 0 ? 2 : 1;
        for (index k = 0; k < width; ++k)
        {
            const index place = next[width == 2 ? 0 : 1]++;
            found.values(place) = k == 0 ? values(j).real() : values(j).imag();
            for (index i = 0; i < n; ++i)
                found.vectors(original(i), place) =
                    solver.pseudoEigenvectors()(i, j + k) * scales(i);
        }
    }
    return found;
}

} // namespace sard::detail
