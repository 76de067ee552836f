#include "../support/checks.hpp"

#include <sard/eigen.hpp>

#include <unsupported/Eigen/AutoDiff>

BOOST_AUTO_TEST_SUITE(eigen)

using namespace support;
using row_major = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

namespace {

/// Column j holds (j + 1) x^2 on [0, 1].
Eigen::MatrixXd parabolas(const Eigen::VectorXd& x, Eigen::Index columns)
{
    return x.cwiseAbs2() * Eigen::RowVectorXd::LinSpaced(columns, 1, double(columns));
}

} // namespace

BOOST_AUTO_TEST_CASE(any_vector_expression)
{
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(301, 0, 1);
    const Eigen::MatrixXd m = parabolas(x, 4);
    const row_major strided = m;
    const double dx = 1.0 / 300;
    CHECK_NEAR(sard::integrate(m.col(2), dx), 1.0, 8 * eps);
    CHECK_NEAR(sard::integrate(strided.col(2), dx), 1.0, 8 * eps);
    CHECK_NEAR(sard::integrate(strided.block(0, 2, 301, 1), x), 1.0, 8 * eps);
    CHECK_NEAR(sard::integrate(3 * x.array().square().transpose(), dx), 1.0, 8 * eps);
    CHECK_NEAR(sard::integrate(m * Eigen::Vector4d(1, 1, 0, 0), dx), 1.0, 8 * eps);
    CHECK_NEAR(
        sard::integrate(Eigen::Map<const Eigen::VectorXd, 0, Eigen::InnerStride<2>>(x.data(), 151),
                        2 * dx),
        0.5, 8 * eps);
    CHECK_NEAR(sard::cumulative(strided.col(2), x)[150], 0.125, 8 * eps);
    CHECK_NEAR(sard::integrate(Eigen::Vector4i(0, 1, 4, 9), 1), 9.0, 16 * eps);
    CHECK_REJECTS(sard::integrate(m, dx), "301 by 4 matrix");

    sard::accumulator<double> stream(dx);
    CHECK_REJECTS(stream.push(m), "must be a vector");
    stream.push(strided.col(2));
    CHECK_NEAR(stream.value(), 1.0, 8 * eps);
}

BOOST_AUTO_TEST_CASE(columns_and_rows_in_both_storage_orders)
{
    const doubles uneven = jittered(603, 0.2, 15);
    const auto check = [](const Eigen::VectorXd& x, const auto& spacing) {
        const Eigen::MatrixXd m = parabolas(x, 19);
        const row_major r = m;
        const Eigen::VectorXd exact = Eigen::VectorXd::LinSpaced(19, 1, 19) / 3;
        BOOST_CHECK(sard::integrate_columns(m, spacing).isApprox(exact, 1e-14));
        BOOST_CHECK(sard::integrate_columns(r, spacing).isApprox(exact, 1e-14));
        BOOST_CHECK(
            sard::integrate_rows(Eigen::MatrixXd(m.transpose()), spacing).isApprox(exact, 1e-14));
        BOOST_CHECK(sard::integrate_columns(r.middleCols(3, 5), spacing)
                        .isApprox(exact.segment(3, 5), 1e-14));
        BOOST_CHECK(sard::integrate_columns(m * std::complex<double>(0, 1), spacing)
                        .imag()
                        .isApprox(exact, 1e-14));
    };
    check(Eigen::VectorXd::LinSpaced(603, 0, 1), 1.0 / 602);
    check(Eigen::Map<const Eigen::VectorXd>(uneven.data(), 603), uneven);

    const Eigen::MatrixXd ones = Eigen::MatrixXd::Ones(3, 2);
    CHECK_REJECTS(sard::integrate_rows(ones, doubles{0, 1, 2}), "y has 2 samples");
    BOOST_CHECK(
        sard::integrate_columns(ones, infinity, {}, 2, quiet_policy()).array().isNaN().all());
    BOOST_CHECK(sard::integrate_columns(ones.topRows(1), 1).isZero());
}

BOOST_AUTO_TEST_CASE(slices_and_reshaped_rows)
{
    // Entry (i, j) is i + 10 j, so each integral is a mean times a length.
    const auto entry = [](Eigen::Index i, Eigen::Index j) { return double(i + 10 * j); };
    const auto check = [](const auto& m) {
        const auto slice = m(Eigen::seq(0, 8, 2), Eigen::seq(0, 8));
        BOOST_CHECK(sard::integrate_rows(slice, 1.0, sard::polynomial())
                        .isApprox(8 * Eigen::VectorXd::LinSpaced(5, 40, 48), 1e-14));
        BOOST_CHECK(sard::integrate_columns(slice.array(), 1.0)
                        .isApprox(4 * Eigen::VectorXd::LinSpaced(9, 4, 84), 1e-14));
        BOOST_CHECK(sard::integrate_columns(m.row(1).head(6).reshaped(3, 2), 1.0)
                        .isApprox(Eigen::Vector2d(22, 82), 1e-14));
    };
    check(row_major(row_major::NullaryExpr(9, 9, entry)));
    check(Eigen::MatrixXd(Eigen::MatrixXd::NullaryExpr(9, 9, entry)));
}

BOOST_AUTO_TEST_CASE(tensor_product_and_weight_vectors)
{
    const sard::uniform_rule<double> along_x(6, 16, 0, 1, sard::decay(40));
    const sard::irregular_rule<double> along_y(4, jittered(11, 0.2, 16));
    const Eigen::VectorXd y = sard::node_vector(along_y);
    const Eigen::MatrixXd z =
        (-40 * sard::node_vector(along_x).array()).exp().matrix() * y.cwiseAbs2().transpose();
    CHECK_RELATIVE(sard::integrate_grid(z, 1.0 / 16, y, sard::decay(40)), 1.0 / 120, 1e-14);
    CHECK_RELATIVE(sard::weight_vector(along_x).dot(z * sard::weight_vector(along_y)), 1.0 / 120,
                   1e-14);
}

BOOST_AUTO_TEST_CASE(vector_and_matrix_integrands)
{
    const sard::quadrature<double> q(6, 600);
    const Eigen::MatrixXd a = Eigen::MatrixXd::Identity(2, 3);
    double error = 1;
    double l1 = 0;
    BOOST_CHECK(q.integrate([&](double x) { return a * std::exp(x); }, 0, 1, &error, &l1)
                    .isApprox(a * std::expm1(1.0), 1e-14));
    BOOST_CHECK_LT(error, 1e-13);
    CHECK_NEAR(l1, std::expm1(1.0), 1e-14);
    BOOST_CHECK(q.integrate([](double x) {
                     return Eigen::Vector2d(1, x);
                 }).isApprox(Eigen::Vector2d(1, 0.5), 1e-14));
    BOOST_CHECK(q.integrate([&](double x) { return a * x; }, 1, 1) == 0 * a);
    const auto ragged = [](double x) { return Eigen::VectorXd::Ones(x < 0.5 ? 2 : 3); };
    CHECK_REJECTS(q.integrate(ragged), "one shape");
    CHECK_REJECTS(q.integrate(ragged, 0, 1, &error), "one shape");

    const std::vector<Eigen::Vector2d> path{{0, 1}, {1, 1}, {4, 1}};
    BOOST_CHECK(sard::integrate(path, 1).isApprox(Eigen::Vector2d(8.0 / 3, 2), 1e-14));
}

BOOST_AUTO_TEST_CASE(adaptive_takes_matrices_and_expressions)
{
    const Eigen::ArrayXd rates = Eigen::ArrayXd::LinSpaced(5, 1, 9);
    const Eigen::ArrayXd areas =
        sard::adaptive([&](double x) { return (-rates * x).exp(); }, 0, infinity, 1e-10);
    BOOST_CHECK_LE((areas * rates - 1).abs().maxCoeff(), 1e-10);

    const auto wide = [](double x) {
        return (Eigen::Matrix<double, 2, 3, Eigen::RowMajor>() << 0, 1, x, x * x, -x, 2).finished();
    };
    Eigen::Matrix<double, 2, 3> exact;
    exact << 0, 3, 4.5, 9, -4.5, 6;
    const auto found = sard::adaptive(wide, 0, 3, sard::adaptive_options<double>());
    BOOST_CHECK(found.converged && found.value.isApprox(exact, 1e-14));
    const auto turned = [](double x) -> Eigen::MatrixXd {
        return Eigen::MatrixXd::Constant(x < 0.5 ? 2 : 3, x < 0.5 ? 3 : 2, x);
    };
    CHECK_REJECTS(sard::adaptive(turned, 0, 1), "one shape");
}

BOOST_AUTO_TEST_CASE(vectors_of_values_with_derivatives)
{
    using scalar = Eigen::AutoDiffScalar<Eigen::Vector2d>;
    using vector = Eigen::Matrix<scalar, 3, 1>;
    const scalar k(2, 2, 1);
    const auto powers = [&](double x) { return vector(k * 0.0, k * x, k * (4 * x * x)); };
    CHECK_NEAR(sard::integrate(powers(1), 1).derivatives()(1), 8.0 / 3, 1e-14);
    CHECK_NEAR(sard::quadrature<double>(4, 8).integrate(powers)(2).derivatives()(1), 4.0 / 3,
               1e-14);
}

BOOST_AUTO_TEST_SUITE_END()
