// Eigen's vectors in a file that does not include <sard/eigen.hpp>.

#include "../support/checks.hpp"

#include <Eigen/Core>

#ifdef SARD_EIGEN_HPP
#error "This suite must be in a program without the Eigen adapter."
#endif

BOOST_AUTO_TEST_SUITE(no_adapter)

BOOST_AUTO_TEST_CASE(vectors_and_expressions_are_ranges)
{
    Eigen::VectorXd v = Eigen::VectorXd::LinSpaced(9, 0, 8);
    CHECK_NEAR(sard::integrate(v, v), 32.0, 1e-13);
    CHECK_NEAR(sard::integrate(v.head(5), 1.0), 8.0, 1e-13);
    CHECK_NEAR(sard::integrate(2 * v.tail(5), v(Eigen::seq(0, 8, 2))), 96.0, 1e-13);
}

BOOST_AUTO_TEST_SUITE_END()
