// The system is x' = -2x from x(0) = 1. The limits on errors are far above the tolerances, so that
// the steppers are free to choose other steps.

#include "common.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint.hpp>

using namespace released_0_3;
namespace odeint = boost::numeric::odeint;
using adams = sard::exponential_adams<doubles>;

namespace {

void decay(const doubles& x, doubles& slope, double /*t*/)
{
    slope[0] = -2 * x[0];
}

bool is_at(const doubles& x, double t)
{
    return is(x.at(0), std::exp(-2 * t), 1e-6);
}

} // namespace

BOOST_AUTO_TEST_SUITE(release_0_3)

BOOST_AUTO_TEST_CASE(automatic_rates)
{
    static_assert(std::is_same_v<decltype(sard::automatic_rates), const sard::automatic_rates_t>);
    const adams named(sard::automatic_rates);
    for (const adams& st : {named, adams(sard::automatic_rates_t(), named.algebra())})
    {
        doubles x{1};
        odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, st), decay, x, 0., 1., 0.1);
        BOOST_CHECK(is_at(x, 1));
        odeint::integrate_adaptive(odeint::make_dense_output(1e-9, 1e-9, 0.5, st), decay, x, 1., 2.,
                                   0.1);
        BOOST_CHECK(is_at(x, 2));
    }
}

BOOST_AUTO_TEST_CASE(forgetting_the_past_steps)
{
    auto controlled = odeint::make_controlled(1e-9, 1e-9, adams(2));
    doubles x{1};
    double t = 0;
    double dt = 0.25;
    controlled.initialize(decay, x, t);
    controlled.initialize(doubles{-2});
    controlled.reset();
    while (controlled.try_step(decay, x, t, dt) == odeint::fail)
        ;
    BOOST_CHECK(t > 0 && is_at(x, t));

    auto dense = odeint::make_dense_output(1e-9, 1e-9, adams(2));
    dense.initialize(x, t, dt);
    dense.do_step(decay);
    dense.reset();
    BOOST_CHECK(dense.current_time() > t && is_at(dense.current_state(), dense.current_time()));
}

BOOST_AUTO_TEST_CASE(transforms_of_eigen_vectors)
{
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(4, 0, 3);
    BOOST_CHECK(is(sard::laplace(2 * x, x, 0.0), 9.0));
    BOOST_CHECK(is(sard::convolve_exponential(2 * x, x, 0.0).back(), 9.0));
}

BOOST_AUTO_TEST_SUITE_END()
