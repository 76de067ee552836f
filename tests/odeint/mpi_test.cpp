// Run on two ranks.

#include "../support/checks.hpp"

#include <sard/odeint.hpp>

#include <boost/mpi.hpp>
#include <boost/numeric/odeint/external/mpi/mpi.hpp>

using namespace support;
namespace odeint = boost::numeric::odeint;

namespace {

struct mpi_session
{
    boost::mpi::environment environment;
};

std::size_t first_owned(std::size_t count)
{
    return boost::mpi::communicator().rank() == 0 ? 0 : count / 3;
}

doubles owned(const doubles& all)
{
    const bool first = boost::mpi::communicator().rank() == 0;
    return {all.data() + first_owned(all.size()),
            all.data() + (first ? all.size() / 3 : all.size())};
}

void relax(const doubles& x, doubles& slope, const doubles& rates, double t)
{
    for (std::size_t i = 0; i < x.size(); ++i)
        slope[i] = -rates[i] * x[i] + std::sin(x[i] + t);
}

} // namespace

BOOST_TEST_GLOBAL_FIXTURE(mpi_session);

BOOST_AUTO_TEST_SUITE(mpi)

BOOST_AUTO_TEST_CASE(partial_sums_add_up)
{
    const boost::mpi::communicator world;
    BOOST_REQUIRE_EQUAL(world.size(), 2);
    const doubles y = random_source(13).values(1001);
    const sard::uniform_rule<double> rule(6, 1000);
    CHECK_NEAR(boost::mpi::all_reduce(world, rule.partial_sum(owned(y), first_owned(y.size())),
                                      std::plus<>()),
               rule.integrate(y), 4 * eps);
}

template <template <class...> class Stepper>
static void check_against_serial()
{
    const doubles rates{0, 1, 5, 40, 300, 1e4};
    doubles serial(rates.size(), 1);
    const auto serial_steps = odeint::integrate_adaptive(
        odeint::make_controlled(1e-9, 1e-9, Stepper<doubles>(rates)),
        [&](const doubles& x, doubles& slope, double t) { relax(x, slope, rates, t); }, serial, 0.0,
        3.0, 0.1);

    using state = odeint::mpi_state<doubles>;
    state local_rates;
    local_rates() = owned(rates);
    state x;
    x() = doubles(local_rates().size(), 1);
    const auto steps = odeint::integrate_adaptive(
        odeint::make_controlled(1e-9, 1e-9, Stepper<state>(local_rates)),
        [&](const state& y, state& slope, double t) { relax(y(), slope(), local_rates(), t); }, x,
        0.0, 3.0, 0.1);
    BOOST_CHECK_EQUAL(steps, serial_steps);
    for (std::size_t i = 0; i < x().size(); ++i)
        CHECK_NEAR(x()[i], owned(serial)[i], 1e-14);
}

BOOST_AUTO_TEST_CASE(the_steppers_match_the_serial_ones)
{
    check_against_serial<sard::exponential_stepper>();
    check_against_serial<sard::exponential_adams>();
}

BOOST_AUTO_TEST_SUITE_END()
