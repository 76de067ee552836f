#include "common.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint.hpp>

using namespace released_0_2;
namespace odeint = boost::numeric::odeint;
using Eigen::MatrixXd;
using Eigen::VectorXd;

BOOST_AUTO_TEST_SUITE(release_0_2)

BOOST_AUTO_TEST_CASE(eigen)
{
    const VectorXd x = VectorXd::LinSpaced(4, 0, 3);
    const MatrixXd z = x.cwiseAbs2() * x.transpose();
    static_assert(std::is_same_v<decltype(sard::integrate_columns(z, x, 4)), VectorXd>);
    static_assert(std::is_same_v<decltype(sard::integrate_rows(z, x, 4)), VectorXd>);
    BOOST_CHECK(is(sard::integrate_columns(z, x, 4)(1), 9.0));
    BOOST_CHECK(sard::integrate_columns(z, x, 9, quiet()).hasNaN());
    BOOST_CHECK(is(sard::integrate_rows(z, 1, 4)(1), 4.5));
    BOOST_CHECK(sard::integrate_rows(z, 1, 9, quiet()).hasNaN());

    const VectorXd t = VectorXd::LinSpaced(65, 0, 4);
    BOOST_CHECK(is_estimate_of(sard::estimate(2 * t, t), 16.0));
    BOOST_CHECK(is(sard::fit_modes((-2 * t).array().exp(), t).rate(), 2.0, 1e-6));
}

// A chain of two equal rates, whose matrix has no basis of eigenvectors: x = (1, t) exp(-t).
BOOST_AUTO_TEST_CASE(rate_matrix)
{
    MatrixXd R(2, 2);
    R << 1, 0, -1, 1;
    const auto chain = [&](const VectorXd& x, VectorXd& slope, double) { slope = -R * x; };
    const auto is_at = [](const VectorXd& x, double t) {
        return is(x(0), std::exp(-t), 1e-6) && is(x(1), t * std::exp(-t), 1e-6);
    };
    const auto rates = sard::rate_matrix(R);
    VectorXd x = Eigen::Vector2d(1, 0);
    sard::exponential_stepper<VectorXd> fixed(rates);
    fixed.do_step(chain, x, 0, 0.5);
    fixed.do_step(chain, Eigen::Map<VectorXd>(x.data(), 2), 0.5, 0.25);
    fixed.do_step(chain, x.head(2), 0.75, 0.25);
    BOOST_CHECK(is_at(x, 1));

    const sard::exponential_adams<VectorXd> adams(sard::rate_matrix(R.topRows(2)));
    const auto area = sard::integrate_along(odeint::make_dense_output(1e-9, 1e-9, adams), chain, x,
                                            1, 2, 0.1, [](const VectorXd& y, double) { return y; });
    static_assert(std::is_same_v<decltype(area), const sard::estimated<VectorXd, double>>);
    BOOST_CHECK(is_at(x, 2) && is(area.value(0), std::exp(-1.0) - std::exp(-2.0), 1e-6));
    BOOST_CHECK_THROW(sard::rate_matrix(R.topRows(1)), std::domain_error);
}

BOOST_AUTO_TEST_SUITE_END()
