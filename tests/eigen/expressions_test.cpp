// Eigen's usual expressions in every call that takes a range. Each holds the numbers 1 to 9.

#include "../support/checks.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint/exponential_stepper.hpp>

BOOST_AUTO_TEST_SUITE(expressions)

using namespace support;
using Eigen::seq;
using Eigen::VectorXd;

namespace {

const doubles numbers{1, 2, 3, 4, 5, 6, 7, 8, 9};

/// As samples and as nodes, so that the function is x on [1, 9].
template <class Expression>
void check_calls(const Expression& e)
{
    const double tolerance = 1e-12;
    const double transform = 2 * std::exp(-1.0) - 10 * std::exp(-9.0);
    CHECK_NEAR(sard::integrate(e, 1.0), 40.0, tolerance);
    CHECK_NEAR(sard::integrate(e, e), 40.0, tolerance);
    CHECK_NEAR(sard::cumulative(e, e).at(2), 4.0, tolerance);
    CHECK_NEAR(sard::estimate(e, e).value, 40.0, tolerance);
    CHECK_REJECTS(sard::estimate_to_infinity(e, e), "decay");
    CHECK_NEAR(sard::laplace(e, e, 1.0), transform, tolerance);
    CHECK_NEAR(sard::convolve_exponential(e, e, 0.0).at(2), 4.0, tolerance);
    BOOST_CHECK(sard::fit_decay(e, e).rates() == sard::fit_decay(numbers, numbers).rates());
    BOOST_CHECK(sard::fit_modes(e, e).rates() == sard::fit_modes(numbers, numbers).rates());
    BOOST_CHECK(sard::modes(e).rates() == sard::modes(numbers).rates());
    CHECK_NEAR(sard::interpolant<double>(e, e)(2.5), 2.5, tolerance);
    CHECK_NEAR(sard::irregular_rule<double>(4, e).integrate(e), 40.0, tolerance);
    CHECK_NEAR(sard::uniform_rule<double>(4, 8, 1, 9).partial_sum(e, 0), 40.0, tolerance);
    if constexpr (Expression::ColsAtCompileTime == 1)
        CHECK_NEAR(sard::integrate_columns(e, e)(0), 40.0, tolerance);
    sard::accumulator<double> stream(1);
    stream.push(e);
    CHECK_NEAR(stream.value(), 40.0, tolerance);
}

/// One step is exact only if each component has its own rate.
template <class Expression>
void check_rates(const Expression& e)
{
    const std::function<void(const doubles&, doubles&, double)> decay = [](const doubles& x,
                                                                           doubles& slope, double) {
        for (std::size_t i = 0; i < x.size(); ++i)
            slope[i] = -numbers[i] * x[i];
    };
    doubles x(9, 1);
    sard::exponential_stepper<doubles>(e).do_step(decay, x, 0, 1);
    CHECK_RELATIVE(x[8], std::exp(-9.0), 1e-11);
}

template <class... Expressions>
void check(const Expressions&... each)
{
    (check_calls(each), ...);
    (check_rates(each), ...);
}

} // namespace

BOOST_AUTO_TEST_CASE(parts_of_a_vector)
{
    VectorXd v = VectorXd::LinSpaced(12, 1, 12);
    const VectorXd w = VectorXd::LinSpaced(12, -2, 9);
    const VectorXd halves = VectorXd::LinSpaced(17, 1, 9);
    check(v.head(9), w.tail(9), w.segment(3, 9), v.head<9>(), v(seq(0, 8)), halves(seq(0, 16, 2)),
          w(std::vector<int>{3, 4, 5, 6, 7, 8, 9, 10, 11}));
    CHECK_NEAR(sard::integrate(v.head(5), 1.0), 12.0, 1e-14);
}

BOOST_AUTO_TEST_CASE(parts_of_a_matrix)
{
    const Eigen::MatrixXd m = VectorXd::LinSpaced(10, 1, 10).replicate(1, 10);
    const Eigen::MatrixXd turned = m.transpose();
    check(turned.row(1).head(9), m.diagonal().head(9), m.topRows(9).rowwise().mean());
}

BOOST_AUTO_TEST_CASE(arithmetic_and_views)
{
    const VectorXd v = VectorXd::LinSpaced(9, 9, 1);
    const Eigen::Ref<const VectorXd> rising = v.reverse();
    check(rising, v.reverse(), (10 - v.array()).head(9), VectorXd::LinSpaced(9, 1, 9));
    CHECK_NEAR(sard::integrate(Eigen::RowVectorXd::Ones(11), 0.1), 1.0, 1e-15);
}

BOOST_AUTO_TEST_SUITE_END()
