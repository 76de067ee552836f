// Calls of `adaptive` that are watched, one by one or over a seeded family.

#ifndef SARD_TESTS_ADAPTIVE_RUNS_HPP
#define SARD_TESTS_ADAPTIVE_RUNS_HPP

#include "../support/checks.hpp"
#include "../support/integrands.hpp"

#include <set>

namespace support {

struct outcome
{
    double value = 0;
    double error = -1;
    double l1 = -1;
    std::size_t calls = 0;
};

/// Fails the test if a point is evaluated twice or lies outside the range.
inline outcome run(const std::function<double(double)>& f, double a, double b, double tolerance,
                   const sard::space<>& s = {}, std::size_t refinements = 12)
{
    outcome result;
    doubles seen;
    const auto watched = [&](double x) { return seen.push_back(x), f(x); };
    result.value =
        sard::adaptive(watched, a, b, s, tolerance, refinements, &result.error, &result.l1);
    result.calls = seen.size();
    std::sort(seen.begin(), seen.end());
    if (const auto twice = std::adjacent_find(seen.begin(), seen.end()); twice != seen.end())
        BOOST_ERROR("evaluated twice at " << *twice);
    if (!std::isfinite(seen.front()) || !std::isfinite(seen.back()) ||
        seen.front() < std::min(a, b) || seen.back() > std::max(a, b))
        BOOST_ERROR("evaluated from " << seen.front() << " to " << seen.back());
    return result;
}

/// Shares of the runs, the worst false claim in tolerances, and a geometric mean.
struct tally
{
    double false_claims = 0;
    double misses = 0;
    double worst = 0;
    double evaluations = 1;
};

template <class Draw>
tally sweep(const Draw& draw, int draws, std::size_t refinements = 12)
{
    tally found;
    const double share = 1.0 / draws / double(sweep_tolerances.size());
    for (const double tolerance : sweep_tolerances)
    {
        random_source random(2024);
        for (int k = 0; k < draws; ++k)
        {
            const ranged_integrand drawn = draw(random);
            const outcome ours = run(drawn.g.f, drawn.a, drawn.b, tolerance, {}, refinements);
            const double overrun = distance(ours.value, drawn.g.exact) / (tolerance * ours.l1);
            if (!std::isfinite(ours.value))
                BOOST_ERROR("no value for draw " << k << " to " << tolerance);
            found.evaluations *= std::pow(double(ours.calls), share);
            if (ours.error > tolerance * ours.l1)
                found.misses += share;
            else if (!(overrun <= 1))
            {
                found.false_claims += share;
                found.worst = std::max(overrun, found.worst);
            }
        }
    }
    BOOST_TEST_MESSAGE("false " << found.false_claims << ", worst " << found.worst << ", missed "
                                << found.misses << ", evaluations " << found.evaluations);
    return found;
}

} // namespace support

#endif
