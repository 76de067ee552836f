// Every public header after the macros that a user's program may have defined.

#define EIGEN_DEFAULT_TO_ROW_MAJOR

// What sard includes of others. Not every standard library survives the macros below.
#include <host_headers.hpp>

#include <boost/test/unit_test.hpp>

// Those of <windows.h> that are in lower case.
#ifndef _WIN32
#define cdecl
#define far
#define hyper long long
#define interface struct
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define near
#define pascal
#define small char
#else
#include <windows.h>
#endif

#include <public_headers.hpp>

BOOST_AUTO_TEST_SUITE(macros)

namespace odeint = boost::numeric::odeint;
using state = std::vector<double>;

BOOST_AUTO_TEST_CASE(a_matrix_of_rates_does_not_depend_on_eigens_storage_order)
{
    const Eigen::Matrix2d rates{{3, 0}, {-3, 1}};
    static_assert(Eigen::Matrix2d::IsRowMajor);
    const auto system = [](const state& x, state& slope, double) {
        slope = {1 - 3 * x[0], 3 * x[0] - x[1]};
    };
    using adams = sard::exponential_adams<state>;
    for (const adams& stepper : {adams(sard::rate_matrix(rates)), adams(sard::automatic_rates)})
    {
        state x{1, 0};
        odeint::integrate_adaptive(odeint::make_controlled(1e-10, 1e-10, stepper), +system, x, 0.0,
                                   1.0, 0.1);
        BOOST_CHECK_SMALL(x[0] - (1 + 2 * std::exp(-3.0)) / 3, 1e-8);
        BOOST_CHECK_SMALL(x[1] - (1 - std::exp(-3.0)), 1e-8);
    }

    // A chain of equal rates has no basis of eigenvectors, and so takes another way.
    const auto chain = [](const state& x, state& slope, double) {
        slope = {-x[0], 1e7 * (x[0] - x[1]), 1e7 * (x[1] - x[2]), 1e7 * (x[2] - x[3])};
    };
    state x{1, 0, 0, 0};
    const auto found = odeint::make_controlled(1e-9, 1e-9, adams(sard::automatic_rates));
    BOOST_CHECK_LT(odeint::integrate_adaptive(found, +chain, x, 0.0, 1.0, 0.1), 1000U);
    BOOST_CHECK_SMALL(x[3] - std::exp(-1.0) / std::pow(1 - 1e-7, 3), 1e-8);
}

BOOST_AUTO_TEST_CASE(nor_do_the_integrals_of_columns)
{
    const Eigen::MatrixXd y{{0, 1}, {1, 1}, {4, 1}};
    BOOST_CHECK(sard::integrate_columns(y, 1).isApprox(Eigen::Vector2d(8.0 / 3, 2), 1e-14));
    BOOST_CHECK(sard::integrate_rows(2 * y, 1).isApprox(Eigen::Vector3d(1, 2, 5), 1e-14));
}

BOOST_AUTO_TEST_SUITE_END()
