// The states that Odeint's own steppers take, with x_i' = -(i + 1) x_i from x_i = 1.

#include "../support/checks.hpp"

#include <sard/odeint.hpp>

#include <Eigen/Core>

BOOST_AUTO_TEST_SUITE(foreign_states)

using namespace support;
namespace odeint = boost::numeric::odeint;
namespace ublas = boost::numeric::ublas;

namespace {

const auto decay = [](const auto& x, auto& slope, double) {
    for (int i = 0; i < 2; ++i)
        slope.data()[i] = -(i + 1) * x.data()[i];
};

/// `x` stands for the two numbers at `stored`.
template <class Stepper, class Given>
void check(Stepper stepper, Given&& x, double* stored)
{
    const auto is_at = [stored](double t) {
        const bool right =
            distance(stored[0], std::exp(-t)) + distance(stored[1], std::exp(-2 * t)) < 1e-7;
        stored[0] = stored[1] = 1;
        return right;
    };
    stored[0] = stored[1] = 1;
    stepper.do_step(decay, x, 0, 0.05);
    BOOST_CHECK(is_at(0.05));
    typename Stepper::state_type other;
    stepper.do_step(decay, x, 0, 0.05, other);
    BOOST_CHECK(is_at(0.05) && std::abs(other.data()[1]) < 1e-7);
    stepper.do_step(decay, x, 0, other, 0.05);
    stepper.do_step(decay, other, 0.05, x, 0.05);
    BOOST_CHECK(is_at(0.1));
    odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, stepper), decay, x, 0., 1., 0.5);
    BOOST_CHECK(is_at(1));
    const sard::exponential_adams<typename Stepper::state_type> adams(1);
    odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, adams), decay, x, 0., 1., 0.5);
    BOOST_CHECK(is_at(1));
    auto dense = odeint::make_dense_output(1e-9, 1e-9, stepper);
    dense.initialize(x, 0, 0.01);
    dense.do_step(decay);
    dense.calc_state(0.004, x);
    BOOST_CHECK(is_at(0.004));
}

} // namespace

// Before Boost 1.75, uBLAS itself does not compile as C++20.
#if __cplusplus < 202002L || BOOST_VERSION >= 107500
BOOST_AUTO_TEST_CASE(ublas_vectors_and_matrices)
{
    ublas::vector<double> x(2);
    // These steppers assign to x, which leaves its storage in place while the size holds.
    check(sard::exponential_stepper<ublas::vector<double>>({1, 1.5}), x, &x[0]);
    ublas::matrix<double> m(1, 2);
    check(sard::exponential_stepper<ublas::matrix<double>>(1), m, &m(0, 0));
}
#endif

BOOST_AUTO_TEST_CASE(maps_blocks_and_ranges)
{
    Eigen::Vector4d all(7, 0, 0, 7);
    double* const part = &all(1);
    const sard::exponential_stepper<Eigen::VectorXd> dynamic({1, 1.5});
    check(dynamic, Eigen::Map<Eigen::VectorXd>(part, 2), part);
    check(dynamic, all.segment(1, 2), part);
    check(sard::exponential_stepper<doubles>(1), boost::make_iterator_range(part, part + 2), part);
    sard::exponential_stepper<std::array<double, 2>> fixed(1);
    const auto ends = std::make_pair(part, part + 2);
    check(fixed, ends, part);
    fixed.do_step(decay, std::make_pair(part, part + 2), 0, 1);
    CHECK_NEAR(part[0], std::exp(-1.0), 4 * eps);
    CHECK_REJECTS(fixed.do_step(decay, std::make_pair(part, part + 3), 0, 1), "3 components");
    BOOST_CHECK(all(0) == 7 && all(3) == 7);
}

BOOST_AUTO_TEST_CASE(steppers_have_default_constructors)
{
    using stepper = sard::exponential_stepper<doubles>;
    doubles x{1, 1};
    odeint::integrate_adaptive(odeint::result_of::make_controlled<stepper>::type(), decay, x, 0.,
                               1., 1.);
    odeint::integrate_adaptive(odeint::result_of::make_dense_output<stepper>::type(), decay, x, 1.,
                               2., 1.);
    CHECK_NEAR(x[1], std::exp(-4.0), 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
