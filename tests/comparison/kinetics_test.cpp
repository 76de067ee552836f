#include "../support/checks.hpp"
#include "kinetics.hpp"

#include <map>

BOOST_AUTO_TEST_SUITE(kinetics)

using namespace comparison;

namespace {

/// It takes seconds, so it is kept.
const doubles& reference_of(const network& p)
{
    static std::map<std::string, doubles> known;
    doubles& state = known[p.name];
    return state.empty() ? state = reference_state(p) : state;
}

} // namespace

BOOST_AUTO_TEST_CASE(the_reference_agrees_with_the_test_set)
{
    const std::vector<network> all = kinetic_problems();
    const auto first_of = [&](std::size_t k) { return reference_of(all.at(k)).at(0); };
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
        const doubles& exact = reference_of(p);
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

BOOST_AUTO_TEST_CASE(the_error_of_integrate_along_is_near_the_true_one)
{
    using long_state = std::vector<long double>;
    doubles ratios;
    for (const network& p : kinetic_problems())
    {
        // The integrals are further components, in a run with six more digits.
        const std::size_t n = p.start.size();
        long_state exact(p.start.begin(), p.start.end());
        exact.resize(2 * n);
        const auto with_integrals = [&](const long_state& x, long_state& slope, long double) {
            p.slope(x.data(), slope.data());
            std::copy_n(x.data(), n, slope.data() + n);
        };
        odeint::integrate_adaptive(
            odeint::make_controlled<sard::stiff_adams<long_state>>(1e-13L * p.scale, 1e-13L),
            with_integrals, exact, 0.0L, static_cast<long double>(p.end), 1e-6L);
        for (const double tolerance : {1e-5, 1e-7})
            for (std::size_t c = 0; c < n; c += 1 + n / 5)
            {
                const auto [value, error] = sard::integrate_along(
                    odeint::make_dense_output<sard::stiff_adams<doubles>>(tolerance * p.scale,
                                                                          tolerance),
                    [&](const doubles& x, doubles& slope, double) {
                        p.slope(x.data(), slope.data());
                    },
                    doubles(p.start), 0, p.end, first_kinetic_step,
                    [c](const doubles& x, double) { return x[c]; });
                ratios.push_back(error / double(std::abs(value - exact[n + c])));
            }
    }
    BOOST_TEST_MESSAGE("median " << support::quantile(ratios, 0.5) << ", least "
                                 << support::quantile(ratios, 0));
    BOOST_CHECK_LE(support::quantile(ratios, 0.5), 100);
    BOOST_CHECK_GE(support::quantile(ratios, 0.05), 1);
    BOOST_CHECK_GE(support::quantile(ratios, 0), 0.2);
}

BOOST_AUTO_TEST_SUITE_END()
