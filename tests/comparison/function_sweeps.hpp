// `adaptive` beside the integrators that refine locally, over seeded families.

#ifndef SARD_TESTS_COMPARISON_FUNCTION_SWEEPS_HPP
#define SARD_TESTS_COMPARISON_FUNCTION_SWEEPS_HPP

#include "../support/integrands.hpp"
#include "gsl_integrators.hpp"

#include <sard/adaptive.hpp>

#include <boost/math/quadrature/exp_sinh.hpp>

#include <map>

namespace comparison {

inline std::vector<support::ranged_family> swept_families()
{
    std::vector<support::ranged_family> all = support::rough_families();
    for (const support::ranged_family& family : support::decay_families())
        all.push_back(family);
    return all;
}

/// The geometric mean of the evaluations, and shares of the runs.
struct sweep_score
{
    double evaluations = 1;
    double false_claims = 0;
    double misses = 0;
    /// Whether the range is.
    bool is_finite = true;
};

/// Every method is asked for the same error: the tolerance times the integral of |f|.
inline std::map<std::string, sweep_score> sweep_scores(const support::ranged_family& family,
                                                       int draws)
{
    static boost::math::quadrature::exp_sinh<double> exp_sinh;
    std::map<std::string, sweep_score> scores;
    const double share = 1.0 / draws / double(support::sweep_tolerances.size());
    for (const double tolerance : support::sweep_tolerances)
    {
        support::random_source random(2024);
        for (int k = 0; k < draws; ++k)
        {
            const support::ranged_integrand drawn = family.draw(random);
            double calls = 0;
            double l1 = 0;
            double error = 0;
            const auto f = [&](double x) { return ++calls, drawn.g.f(x); };
            const auto note = [&](const char* name, double value, const double& claimed) {
                sweep_score& score = scores[name];
                score.is_finite = std::isfinite(drawn.b);
                score.evaluations *= std::pow(std::exchange(calls, 0), share);
                if (!(claimed <= tolerance * l1))
                    score.misses += share;
                else if (!(std::abs(value - drawn.g.exact) <= tolerance * l1))
                    score.false_claims += share;
            };
            note("sard adaptive", sard::adaptive(f, 0.0, drawn.b, tolerance, 12, &error, &l1),
                 error);
            if (std::isfinite(drawn.b))
            {
                note("GSL cquad", gsl().cquad(f, tolerance * l1, 0), gsl().error());
                note("GSL qags", gsl().qags(f, tolerance * l1, 0), gsl().error());
                continue;
            }
            note("GSL qagiu", gsl().qagiu(f, tolerance * l1), gsl().error());
            // It stops at a value that is not finite, such as Planck's law has at both extremes.
            const auto guarded = [&](double x) {
                const double y = f(x);
                return std::isfinite(y) ? y : 0;
            };
            note("exp_sinh", exp_sinh.integrate(guarded, tolerance, &error), error);
        }
    }
    return scores;
}

} // namespace comparison

#endif
