#include "../support/checks.hpp"
#include "stiff_problems.hpp"

using namespace comparison;

BOOST_AUTO_TEST_SUITE(stiff)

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
        const auto solver = [&](double tolerance) { return with_sard(p, tolerance); };
        const solution ours =
            solver(p.name == "D" ? tolerance_for(solver, exact, theirs.error(exact)) : 1e-6);
        BOOST_TEST_MESSAGE(p.name << ": " << ours.evaluations << " evaluations, error "
                                  << ours.error(exact) << "; dopri5 " << theirs.evaluations << ", "
                                  << theirs.error(exact));
        BOOST_CHECK_LE(ours.error(exact), theirs.error(exact));
        BOOST_CHECK_GE(theirs.evaluations / ours.evaluations, least_gain[i]);
        BOOST_CHECK_LE(solver(1e-11).error(exact), 1e-9);
    }
}

BOOST_AUTO_TEST_SUITE_END()
