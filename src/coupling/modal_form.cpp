// Rates that span many decades keep their digits only if the matrix is balanced first, and if
// what is triangular in it stays so. Eigen's solver does neither by itself.

#include <sard/detail/core/modal_form.hpp>

// See least_squares.cpp.
#define Eigen sard_eigen
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include <numeric>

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
    Eigen::VectorXd scales = Eigen::VectorXd::Ones(a.rows());
    for (bool has_changed = true; has_changed;)
    {
        has_changed = false;
        for (index i = 0; i < a.rows(); ++i)
        {
            const double column = a.col(i).cwiseAbs().sum();
            const double row = a.row(i).cwiseAbs().sum();
            if (!(column > 0 && row > 0) || (row < 8 * column && column < 8 * row))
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

template <class Real, int N>
void multiply_fixed(const Real* a, const Real* x, Real* out)
{
    using vector = Eigen::Matrix<Real, N, 1>;
    Eigen::Map<vector>(out).noalias() =
        Eigen::Map<const Eigen::Matrix<Real, N, N>>(a).lazyProduct(Eigen::Map<const vector>(x));
}

} // namespace

template <class Real>
Real find_modes(const std::vector<Real>& R, const std::vector<Real>& units, modal_form<Real>& form)
{
    using own_matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
    const auto n = index(units.size());
    const auto at = [](index i) { return std::size_t(i); };
    const Eigen::Map<const Eigen::Matrix<Real, Eigen::Dynamic, 1>> unit(units.data(), n);
    // The matrix need only be near R, so `double` serves every type.
    const matrix given = Eigen::Map<const own_matrix>(R.data(), n, n).template cast<double>();
    if (!given.allFinite())
        return std::numeric_limits<Real>::infinity();
    const std::vector<index> order = triangular_order(given);
    matrix balanced(n, n);
    for (index j = 0; j < n; ++j)
        for (index i = 0; i < n; ++i)
            balanced(i, j) = given(order[at(i)], order[at(j)]);
    const Eigen::VectorXd scales = balance(balanced);
    const Eigen::EigenSolver<matrix> solver(balanced);
    if (solver.info() != Eigen::Success)
        return std::numeric_limits<Real>::infinity();

    form.rates.resize(at(n));
    form.from_modes.resize(at(n * n));
    form.to_modes.resize(at(n * n));
    Eigen::Map<own_matrix> from_modes(form.from_modes.data(), n, n);
    Eigen::Map<own_matrix> to_modes(form.to_modes.data(), n, n);
    const auto& rates = solver.eigenvalues();
    form.first_real = std::size_t((rates.imag().array() != 0).count());
    std::array<index, 2> next{0, index(form.first_real)};
    for (index j = 0; j < n;)
    {
        const index width = rates(j).imag() != 0 ? 2 : 1;
        index& place = next[width == 2 ? 0 : 1];
        for (index k = 0; k < width; ++k)
        {
            form.rates[at(place + k)] = Real(k == 0 ? rates(j).real() : rates(j).imag());
            for (index i = 0; i < n; ++i)
                from_modes(order[at(i)], place + k) =
                    Real(solver.pseudoEigenvectors()(i, j + k) * scales(i)) / unit(order[at(i)]);
        }
        from_modes.middleCols(place, width) /=
            from_modes.middleCols(place, width).cwiseAbs().maxCoeff();
        place += width;
        j += width;
    }
    to_modes = from_modes.partialPivLu().inverse();
    const Real condition =
        (from_modes.cwiseAbs() * to_modes.cwiseAbs().rowwise().sum()).sum() / Real(n);
    from_modes.array().colwise() *= unit.array();
    to_modes.array().rowwise() /= unit.array().transpose();
    return condition;
}

template <class Real>
void multiply_square(const Real* a, const Real* x, Real* out, std::size_t n)
{
    // A step takes a dozen of these, so for a few components the loops would cost more than the
    // sums.
    switch (n)
    {
    case 1:
        return multiply_fixed<Real, 1>(a, x, out);
    case 2:
        return multiply_fixed<Real, 2>(a, x, out);
    case 3:
        return multiply_fixed<Real, 3>(a, x, out);
    case 4:
        return multiply_fixed<Real, 4>(a, x, out);
    default:
        break;
    }
    using vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;
    using own_matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
    const auto size = index(n);
    Eigen::Map<vector>(out, size).noalias() =
        Eigen::Map<const own_matrix>(a, size, size) * Eigen::Map<const vector>(x, size);
}

#define SARD_MODAL_FORM(Real)                                                                      \
    template Real find_modes(const std::vector<Real>&, const std::vector<Real>&,                   \
                             modal_form<Real>&);                                                   \
    template void multiply_square(const Real*, const Real*, Real*, std::size_t)

SARD_MODAL_FORM(float);
SARD_MODAL_FORM(double);
SARD_MODAL_FORM(long double);

} // namespace sard::detail
