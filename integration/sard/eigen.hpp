// The adapters for Eigen. With this header every call takes any Eigen vector expression as samples
// or nodes, without a copy, and `quadrature` takes integrands that return Eigen vectors or
// matrices.

#ifndef SARD_EIGEN_HPP
#define SARD_EIGEN_HPP

#include <sard/detail/eigen/traits.hpp>
#include <sard/sard.hpp>

namespace sard {

namespace detail {

template <class Scalar>
using column_of = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

/// The weighted sum of the rows, for a matrix whose rows are contiguous. Blocks of rows are summed
/// apart, so that rounding errors do not grow with their number.
template <class Real, class Matrix>
column_of<Real> add_contiguous_rows(const Matrix& m, const std::vector<Real>& weights)
{
    compensated_total<column_of<Real>> total;
    column_of<Real> block(m.cols());
    for (std::size_t first = 0; first < weights.size(); first += block_size)
    {
        block.setZero();
        best_kernels<Real>().add_scaled_rows(block.data(), static_cast<std::size_t>(m.cols()),
                                             m.data() + Eigen::Index(first) * m.rowStride(),
                                             m.rowStride(), &weights[first],
                                             std::min(block_size, weights.size() - first));
        total.add(block);
    }
    return total.value();
}

template <class Value, class Real, class Matrix>
column_of<Value> integrate_each_column(const Matrix& m, const sampling<Real>& on)
{
    if (on.spans_nothing())
        return column_of<Value>::Zero(m.cols());
    const shared_weights<Real> uniform = on.equispaced ? on.uniform() : nullptr;
    std::vector<Real> listed = on.equispaced ? std::vector<Real>() : on.irregular();

    if constexpr (has_kernels<Real> && has_direct_access<Matrix> &&
                  std::is_same_v<typename Matrix::Scalar, Real>)
        if (m.colStride() == 1 && m.rowStride() != 1)
            return detail::add_contiguous_rows(m, uniform ? listed_weights(*uniform, on.step)
                                                          : listed);

    column_of<Value> result(m.cols());
    for (Eigen::Index j = 0; j < m.cols(); ++j)
    {
        const auto column = m.col(j);
        sample_reader<std::decay_t<decltype(column)>> reader(column);
        result(j) = uniform ? detail::apply_weights<Value>(*uniform, on.step, reader)
                            : detail::apply_weights<Value>(listed.data(), reader);
    }
    return result;
}

} // namespace detail

/// The integral of each column, as a column vector. The other arguments are those of `integrate`.
/// After bad input under a policy that does not throw, every entry is NaN.
template <class Matrix, class Spacing, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_columns(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing,
                       const space<Rate>& s = {}, detail::order_argument order = automatic_order,
                       const Policy& policy = {})
{
    using Real = detail::real_for<Matrix, Spacing>;
    using Value = detail::value_for<Matrix, Spacing>;
    const auto body = [&] {
        const detail::sampling<Real> on(static_cast<std::size_t>(y.rows()), spacing, s, order);
        // An expression with a product in it is evaluated once here, and not for each column.
        if constexpr (detail::has_direct_access<Matrix>)
            return detail::integrate_each_column<Value>(y.derived(), on);
        else
            return detail::integrate_each_column<Value>(y.eval(), on);
    };
    return detail::under_policy<Real>(
        "sard::integrate_columns<%1%>", policy, body, [&](const Real& nan) {
            return detail::column_of<Value>::Constant(y.cols(), Value(nan)).eval();
        });
}

/// The integral of each row, as a column vector.
template <class Matrix, class Spacing, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_rows(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing,
                    const space<Rate>& s = {}, detail::order_argument order = automatic_order,
                    const Policy& policy = {})
{
    return sard::integrate_columns(y.derived().transpose(), spacing, s, order, policy);
}

/// The tensor-product rule for z(i, j) = f(x_i, y_j). Each of `x` and `y` is a step or a range of
/// nodes, and has its own space.
template <class Matrix, class X, class Y, class RateX = double, class RateY = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_grid(const Eigen::DenseBase<Matrix>& z, const X& x, const Y& y,
                    const space<RateX>& x_space = {}, const space<RateY>& y_space = {},
                    detail::order_argument order = automatic_order, const Policy& policy = {})
{
    return sard::integrate(sard::integrate_columns(z, x, x_space, order, policy), y, y_space, order,
                           policy);
}

/// The weights of a `uniform_rule` or an `irregular_rule`.
template <class Rule>
auto weight_vector(const Rule& rule)
{
    using vector = detail::column_of<decltype(rule.weight(0))>;
    return vector(vector::NullaryExpr(Eigen::Index(rule.size()), [&](Eigen::Index i) {
        return rule.weight(static_cast<std::size_t>(i));
    }));
}

/// The nodes of a `uniform_rule` or an `irregular_rule`.
template <class Rule>
auto node_vector(const Rule& rule)
{
    using vector = detail::column_of<decltype(rule.node(0))>;
    return vector(vector::NullaryExpr(Eigen::Index(rule.size()), [&](Eigen::Index i) {
        return rule.node(static_cast<std::size_t>(i));
    }));
}

} // namespace sard

#endif
