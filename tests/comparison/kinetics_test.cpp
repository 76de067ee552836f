#include "../support/checks.hpp"
#include "kinetics.hpp"

using namespace comparison;

BOOST_AUTO_TEST_SUITE(kinetics)

BOOST_AUTO_TEST_CASE(the_reference_agrees_with_the_test_set)
{
    const std::vector<network> all = kinetic_problems();
    const auto first_of = [&](std::size_t k) { return reference_state(all.at(k)).at(0); };
    CHECK_RELATIVE(first_of(1), 0.2083340149701255e-7, 1e-11);
    CHECK_RELATIVE(first_of(2), 0.7371312573325668e-3, 1e-11);
    CHECK_RELATIVE(first_of(3), 0.1000814870318523e1, 1e-11);
    CHECK_RELATIVE(first_of(5), 0.5646255480022769e-1, 1e-11);
}

// At 1e-9, the rounding of E5's own slopes breaks its conservation law by some hundred tolerances.
BOOST_AUTO_TEST_CASE(all_are_solved_with_no_rates)
{
    for (const network& p : kinetic_problems())
    {
        const doubles exact = reference_state(p);
        for (const double tolerance : {1e-4, 1e-6, 1e-9})
        {
            BOOST_TEST_INFO_SCOPE(p.name << " at " << tolerance);
            const kinetic_solution found = with_automatic_rates(p, tolerance);
            const bool is_rounded = p.name == "E5" && tolerance < 1e-8;
            BOOST_CHECK_LE(found.error(p, exact), (is_rounded ? 1000 : 10) * tolerance);
            BOOST_CHECK_LE(found.evaluations, 5000);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
