#include "../support/checks.hpp"
#include "etdrk4.hpp"
#include "stiff_problems.hpp"

BOOST_AUTO_TEST_SUITE(stiff)

using namespace comparison;

BOOST_AUTO_TEST_CASE(evaluations_against_dopri5_at_no_worse_error)
{
    const std::vector<problem> problems = stiff_problems();
    const double least_gain[] = {500, 30, 500, 0.5};
    for (std::size_t i = 0; i < problems.size(); ++i)
    {
        const problem& p = problems[i];
        BOOST_TEST_INFO_SCOPE(p.name);
        const doubles exact = reference_state(p);
        const solution theirs = with_dopri5(p, 1e-6);
        const auto solver = [&](double tolerance) { return with_one_step(p, tolerance); };
        const solution ours = solver(tolerance_for(solver, exact, theirs.error(exact)));
        BOOST_TEST_MESSAGE(p.name << ": " << ours.evaluations << " evaluations, error "
                                  << ours.error(exact) << "; dopri5 " << theirs.evaluations << ", "
                                  << theirs.error(exact));
        BOOST_CHECK_LE(ours.error(exact), theirs.error(exact));
        BOOST_CHECK_GE(theirs.evaluations / ours.evaluations, least_gain[i]);
        BOOST_CHECK_LE(solver(1e-11).error(exact), 1e-9);
    }
}

BOOST_AUTO_TEST_CASE(adams_needs_no_more_than_dopri5_where_nothing_is_stiff)
{
    const problem p = stiff_problems().back();
    const doubles exact = reference_state(p);
    const auto solver = [&](double tolerance) { return with_adams(p, tolerance); };
    for (const double tolerance : {1e-4, 1e-6, 1e-8, 1e-10})
    {
        const solution theirs = with_dopri5(p, tolerance);
        BOOST_CHECK_LE(solver(tolerance_for(solver, exact, theirs.error(exact))).evaluations,
                       theirs.evaluations);
    }
}

BOOST_AUTO_TEST_CASE(adams_on_the_spectral_problems)
{
    const std::vector<spectral_problem> problems = spectral_problems();
    const long most[] = {500, 220, 800, 550};
    const auto adams = solve_spectral<sard::exponential_adams>;
    for (std::size_t i = 0; i < problems.size(); ++i)
    {
        const spectral_problem& p = problems[i];
        BOOST_TEST_INFO_SCOPE(p.name);
        const spectrum exact = reference_spectrum(p);
        const double tolerance = tolerance_for_8_digits(adams, p, exact);
        BOOST_REQUIRE_GT(tolerance, 0);
        BOOST_TEST_MESSAGE(p.name << ": " << adams(p, tolerance).evaluations);
        BOOST_CHECK_LE(adams(p, tolerance).evaluations, most[i]);
        // With twice as many evaluations, ETDRK4 is not there yet.
        BOOST_CHECK_GT(relative_miss(etdrk4_with<complex>(p, int(most[i] / 2)).state, exact), 1e-8);
    }
}

BOOST_AUTO_TEST_CASE(slow_modes_that_ring_are_no_stall)
{
    // At order 6, a tolerance that is 64 times tighter takes twice the steps.
    const spectral_problem p = schroedinger();
    const auto work = [&](double tolerance) {
        return double(solve_spectral<sard::exponential_stepper>(p, tolerance).evaluations);
    };
    const double loose = work(1e-7);
    for (const double tolerance : {4.5e-10, 1.5e-10, 2.2e-11})
        BOOST_CHECK_LE(work(tolerance), 1.25 * loose * std::pow(1e-7 / tolerance, 1.0 / 6));
}

BOOST_AUTO_TEST_CASE(measured_orders_when_stiff)
{
    const spectral_problem p = spectral_problems().front();
    const spectrum exact = reference_spectrum(p);
    const auto fixed = [&](std::size_t steps) {
        spectrum x = p.start;
        odeint::integrate_n_steps(
            sard::exponential_stepper<spectrum>(p.rates),
            [&](const spectrum& y, spectrum& slope, double) { p.whole(y.data(), slope.data()); }, x,
            0.0, p.end / double(steps), steps);
        return relative_miss(x, exact);
    };
    CHECK_NEAR(std::log2(fixed(160) / fixed(640)) / 2, 5.0, 0.3);
    const spectral_solution coarse = solve_spectral<sard::exponential_adams>(p, 1e-5);
    const spectral_solution fine = solve_spectral<sard::exponential_adams>(p, 1e-10);
    const double order =
        std::log(relative_miss(coarse.state, exact) / relative_miss(fine.state, exact)) /
        std::log(double(fine.evaluations) / double(coarse.evaluations));
    CHECK_NEAR(order, 11.0, 2);
}

BOOST_AUTO_TEST_SUITE_END()
