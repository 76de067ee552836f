// The adapters for Eigen. With this header every call takes any Eigen vector expression as samples
// or nodes, without a copy, and `quadrature` takes integrands that return Eigen vectors or
// matrices.

#ifndef SARD_EIGEN_HPP
#define SARD_EIGEN_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/eigen/columns.hpp>
#include <sard/detail/eigen/given_matrix.hpp>
#include <sard/sard.hpp>

namespace sard {

/// The integral of each column, as a column vector. The other arguments are those of `integrate`.
/// After bad input under a policy that does not throw, every entry is NaN.
template <class Matrix, class Spacing, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_columns(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing,
                       const space<Rate>& s = {}, order_argument order = automatic_order,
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
        {
            // The type that `eval()` gives is unsound for a reshaped row. Eigen 3.4 checks a
            // transposed slice for aliasing with a data() that it lacks, unless another expression
            // wraps it.
            using Scalar = typename Matrix::Scalar;
            const Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic> plain =
                y.derived().matrix().unaryExpr([](const Scalar& each) { return each; });
            return detail::integrate_each_column<Value>(plain, on);
        }
    };
    return detail::under_policy<Real>(
        "sard::integrate_columns<%1%>", policy, body, [&](const Real& nan) {
            return detail::column_of<Value>::Constant(y.cols(), Value(nan)).eval();
        });
}

/// As above, with an integer order and the default space.
template <class Matrix, class Spacing, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0>
auto integrate_columns(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing, Order order,
                       const Policy& policy = {})
{
    return sard::integrate_columns(y, spacing, space<>(), detail::whole_order(order), policy);
}

/// The integral of each row, as a column vector.
template <class Matrix, class Spacing, class Rate = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_rows(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing,
                    const space<Rate>& s = {}, order_argument order = automatic_order,
                    const Policy& policy = {})
{
    return sard::integrate_columns(y.derived().transpose(), spacing, s, order, policy);
}

/// As above, with an integer order and the default space.
template <class Matrix, class Spacing, int&..., class Order,
          class Policy = boost::math::policies::policy<>, detail::if_order<Order> = 0>
auto integrate_rows(const Eigen::DenseBase<Matrix>& y, const Spacing& spacing, Order order,
                    const Policy& policy = {})
{
    return sard::integrate_rows(y, spacing, space<>(), detail::whole_order(order), policy);
}

/// The tensor-product rule for z(i, j) = f(x_i, y_j). Each of `x` and `y` is a step or a range of
/// nodes, and has its own space.
template <class Matrix, class X, class Y, class RateX = double, class RateY = double,
          class Policy = boost::math::policies::policy<>>
auto integrate_grid(const Eigen::DenseBase<Matrix>& z, const X& x, const Y& y,
                    const space<RateX>& x_space = {}, const space<RateY>& y_space = {},
                    order_argument order = automatic_order, const Policy& policy = {})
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

/// The rates of x' = -R x + g, for `exponential_stepper` and `exponential_adams`. R is real or
/// complex, and may be singular or lack a basis of eigenvectors. It is copied. Up to about 100 rows
/// are sensible. Throws std::domain_error if R is not square, or an entry is not finite.
template <class Matrix>
auto rate_matrix(const Eigen::DenseBase<Matrix>& R)
{
    return detail::throwing("sard::rate_matrix",
                            [&] { return detail::given_rate_matrix<typename Matrix::Scalar>(R); });
}

/// The type of `automatic_rates`.
struct automatic_rates_t : detail::automatic_rates_tag
{};

/// Stands in for the rates of `exponential_adams`, which then finds its matrix of rates from the
/// system, and renews it as the stiffness changes. The state must be a `float`, `double` or `long
/// double`, or one vector of them. Up to about 100 components are sensible, and over 500 are
/// refused.
inline constexpr automatic_rates_t automatic_rates{};

} // namespace sard

#endif
