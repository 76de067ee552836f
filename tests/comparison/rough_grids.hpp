// The classical rules and sard's calls on seeded smooth functions, over kinds of uneven grid.

#ifndef SARD_TESTS_COMPARISON_ROUGH_GRIDS_HPP
#define SARD_TESTS_COMPARISON_ROUGH_GRIDS_HPP

#include "../support/classical.hpp"
#include "../support/families.hpp"
#include "../support/grids.hpp"

#include <sard/sard.hpp>

namespace comparison {

struct rough_grid
{
    std::string name;
    support::grid_kind kind;
    double noise;
};

inline std::vector<rough_grid> rough_grids()
{
    using support::grid_kind;
    return {{"Jittered by up to 30%", grid_kind::jittered, 0},
            {"A fifth dropped", grid_kind::gaps, 0},
            {"Random nodes", grid_kind::random, 0},
            {"A fifth dropped, noise 1e-3", grid_kind::gaps, 1e-3},
            {"Random nodes, noise 1e-3", grid_kind::random, 1e-3}};
}

/// Each method's median relative error over 200 draws of 65 samples.
inline std::vector<std::pair<std::string, double>> median_errors(const rough_grid& grid)
{
    using namespace support;
    using in = const doubles&;
    const std::vector<std::pair<std::string, double (*)(in, in)>> methods{
        {"Trapezoid", trapezoid},
        {"Simpson", any_simpson},
        {"Cubic spline", cubic_spline},
        {"Monotone cubic", monotone_cubic},
        {"sard integrate", [](in y, in x) { return sard::integrate(y, x); }},
        {"sard estimate", [](in y, in x) { return sard::estimate(y, x).value; }}};
    std::vector<std::pair<std::string, double>> found;
    for (const auto& [name, method] : methods)
    {
        random_source random(11);
        doubles errors;
        for (int draw = 0; draw < 200; ++draw)
        {
            const doubles x = grid_of(grid.kind, 65, random);
            const drawn_integrand g = draw_smooth(random);
            const doubles y =
                sample([&](double t) { return g.f(t) + grid.noise * random.normal(); }, x);
            errors.push_back(relative_error(method(y, x), g.exact));
        }
        found.emplace_back(name, std::max(quantile(errors, 0.5), 1e-16));
    }
    return found;
}

} // namespace comparison

#endif
