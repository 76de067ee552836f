// Each claim that the README and docs/comparison.md make about integrals. Those about noise and the
// error bar are in estimate_test.cpp, and those about steppers in stiff_test.cpp.

#include "../support/checks.hpp"
#include "function_sweeps.hpp"
#include "peers.hpp"
#include "rough_grids.hpp"

#include <map>

BOOST_AUTO_TEST_SUITE(claims)

using namespace comparison;

namespace {

using scores = std::map<std::string, double>;

/// Calls `check(errors on 65 samples, evaluations at 1e-10)` for each integrand of the families.
template <class Check>
void for_families(const std::vector<std::string>& families, const Check& check)
{
    for (const std::string& family : families)
    {
        int seen = 0;
        for (const integrand& item : catalogue())
        {
            if (item.family != family)
                continue;
            BOOST_TEST_INFO_SCOPE(item.name);
            scores error;
            scores evaluations;
            for (const sample_method& method : sample_methods())
                error[method.name] = error_on_samples(method, item, 65);
            if (item.noise == 0)
                for (const function_method& method : function_methods())
                    evaluations[method.name] = cost_at_tolerance(method, item, 1e-10).evaluations;
            check(std::as_const(error), std::as_const(evaluations));
            ++seen;
        }
        BOOST_CHECK_GE(seen, 3);
    }
}

double best_peer(const scores& all)
{
    double best = support::infinity;
    for (const auto& [name, score] : all)
        if (name.rfind("sard", 0) != 0)
            best = std::min(best, score);
    return best;
}

} // namespace

BOOST_AUTO_TEST_CASE(the_peers_are_what_they_are_called)
{
    const doubles x = support::equispaced(17);
    const doubles quintic = support::sample([](double t) { return std::pow(t, 5); }, x);
    CHECK_NEAR(gregory(quintic, x[1]), 1.0 / 6, 1e-15);
    CHECK_NEAR(romberg(support::sample([](double t) { return std::pow(t, 9); }, x), x[1]), 0.1,
               1e-15);
    CHECK_NEAR(support::simpson(support::sample([](double t) { return t * t * t; }, x), x), 0.25,
               1e-15);
}

BOOST_AUTO_TEST_CASE(the_closed_forms_are_right)
{
    BOOST_CHECK_GE(catalogue().size(), 30U);
    for (const integrand& item : catalogue())
    {
        BOOST_TEST_INFO_SCOPE(item.name);
        CHECK_RELATIVE(gsl().qag(item.f, 1e-13), item.exact, 1e-12);
    }
}

BOOST_AUTO_TEST_CASE(known_rates_beat_every_peer)
{
    for_families(
        {"boundary layer", "several exponentials", "ringing"},
        [](const scores& error, const scores& evaluations) {
            BOOST_CHECK_LT(1e5 * error.at("sard integrate, rates given"), best_peer(error));
            BOOST_CHECK_LT(evaluations.at("sard adaptive, rates given"), best_peer(evaluations));
        });
    for_families({"exponential times smooth"}, [](const scores& error, const scores&) {
        BOOST_CHECK_LT(50 * error.at("sard integrate, rates given"), best_peer(error));
        BOOST_CHECK_LT(10 * error.at("sard integrate, rate fitted"), best_peer(error));
    });
}

BOOST_AUTO_TEST_CASE(estimate_needs_no_rates)
{
    for_families(
        {"smooth", "exponential times smooth", "several exponentials", "ringing", "periodic"},
        [](const scores& error, const scores&) {
            BOOST_CHECK_LT(error.at("sard estimate"), 1e-13);
        });
    for_families({"exponential times smooth", "several exponentials", "ringing"},
                 [](const scores&, const scores& evaluations) {
                     BOOST_CHECK_LT(evaluations.at("sard adaptive"), 1.1 * best_peer(evaluations));
                 });
}

BOOST_AUTO_TEST_CASE(a_misjudged_rate_still_helps_and_fitting_helps_more)
{
    for_families({"rate off by 10%"}, [](const scores& error, const scores&) {
        BOOST_CHECK_LT(4 * error.at("sard integrate, rates given"), error.at("sard integrate"));
        BOOST_CHECK_LT(100 * error.at("sard integrate, rate fitted"),
                       error.at("sard integrate, rates given"));
    });
}

BOOST_AUTO_TEST_CASE(without_a_rate_it_is_level_with_gregory)
{
    for_families({"smooth", "boundary layer", "exponential times smooth", "several exponentials"},
                 [](const scores& error, const scores&) {
                     BOOST_CHECK_LT(error.at("sard integrate"), error.at("Gregory"));
                     BOOST_CHECK_GT(4 * error.at("sard integrate"), error.at("Gregory"));
                     BOOST_CHECK_LT(error.at("sard integrate"),
                                    std::min(error.at("Trapezoid"), error.at("GSL spline")));
                 });
}

BOOST_AUTO_TEST_CASE(noise_is_not_amplified)
{
    for_families({"noisy"}, [](const scores& error, const scores&) {
        BOOST_CHECK_LT(
            std::max({error.at("sard integrate"), error.at("sard integrate, rate fitted"),
                      error.at("sard estimate"), error.at("sard integrate, rates given")}),
            1.1 * best_peer(error));
    });
}

BOOST_AUTO_TEST_CASE(where_others_are_better)
{
    int romberg_wins = 0;
    int kronrod_wins = 0;
    for_families({"smooth"}, [&](const scores& error, const scores& evaluations) {
        romberg_wins += error.at("Romberg") < error.at("sard integrate") ? 1 : 0;
        kronrod_wins += evaluations.at("gauss_kronrod") < evaluations.at("sard adaptive") ? 1 : 0;
        BOOST_CHECK_LT(900 * evaluations.at("sard adaptive"), evaluations.at("trapezoidal"));
    });
    BOOST_CHECK_LE(romberg_wins, 4);
    BOOST_CHECK_LE(kronrod_wins, 4);
    for_families({"periodic"}, [](const scores& error, const scores& evaluations) {
        BOOST_CHECK_LT(1e6 * error.at("Trapezoid"), error.at("sard integrate"));
        BOOST_CHECK_LE(evaluations.at("sard adaptive"), 2 * evaluations.at("trapezoidal") + 3);
    });
    for_families({"singular"}, [](const scores&, const scores& evaluations) {
        BOOST_CHECK_LT(evaluations.at("tanh_sinh"), evaluations.at("sard adaptive"));
    });
}

BOOST_AUTO_TEST_CASE(adaptive_needs_fewer_evaluations_than_quadpack)
{
    double logarithms = 0;
    const std::vector<support::ranged_family> families = swept_families();
    for (const support::ranged_family& family : families)
    {
        BOOST_TEST_INFO_SCOPE(family.name);
        const std::map<std::string, sweep_score> found = sweep_scores(family, 50);
        const double peer =
            found.at(found.count("GSL qagiu") ? "GSL qagiu" : "GSL cquad").evaluations;
        const double ratio = found.at("sard adaptive").evaluations / peer;
        BOOST_CHECK_LE(ratio, 1.25);
        logarithms += std::log(ratio);
    }
    BOOST_CHECK_LE(std::exp(logarithms / double(families.size())), 0.85);
}

BOOST_AUTO_TEST_CASE(on_rough_grids)
{
    for (const auto& grid : rough_grids())
    {
        BOOST_TEST_INFO_SCOPE(grid.name);
        const auto found = median_errors(grid);
        const scores error(found.begin(), found.end());
        if (grid.noise > 0)
            BOOST_CHECK_LT(std::max(error.at("sard integrate"), error.at("sard estimate")),
                           1.5 * best_peer(error));
        else
        {
            BOOST_CHECK_LT(10 * error.at("sard integrate"), best_peer(error));
            BOOST_CHECK_LT(1e4 * error.at("sard estimate"), best_peer(error));
        }
    }
}

BOOST_AUTO_TEST_CASE(the_figures_of_the_readme)
{
    const doubles x = support::equispaced(65);
    const doubles y =
        support::sample([](double t) { return 100 * std::exp(-200 * t) + std::cos(t); }, x);
    CHECK_NEAR(0.5 + std::sin(1.0), 1.341470984808, 5e-13);
    CHECK_NEAR(support::trapezoid(y, x), 1.69, 0.005);
    CHECK_NEAR(support::simpson(y, x), 1.46, 0.005);
    scores evaluations;
    for (const function_method& method : function_methods())
        evaluations[method.name] = cost_at_tolerance(method, catalogue().at(0), 1e-10).evaluations;
    BOOST_CHECK_EQUAL(evaluations.at("sard adaptive"), 21);
    BOOST_CHECK_EQUAL(evaluations.at("trapezoidal"), 65537);
}

// In the README's picture, from 33 samples on, `estimate` is behind by no more than noise or
// rounding.
BOOST_AUTO_TEST_CASE(the_picture_of_the_readme)
{
    int seen = 0;
    for (const integrand& item : catalogue())
        for (std::size_t n = 32; n <= 4096 && is_pictured(item); n *= 2, ++seen)
        {
            BOOST_TEST_INFO_SCOPE(item.name << ", " << n + 1 << " samples");
            scores error;
            for (const sample_method& method : sample_methods())
                if (is_pictured(method))
                    error[method.name] = error_on_samples(method, item, n + 1);
            BOOST_CHECK_LE(error.at("sard estimate"), std::max(1.2 * best_peer(error), 1e-13));
        }
    BOOST_CHECK_EQUAL(seen, 24);
}

BOOST_AUTO_TEST_SUITE_END()
