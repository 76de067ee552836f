// Seeded grids of each kind that people have, on [0, 1].

#ifndef SARD_TESTS_SUPPORT_GRIDS_HPP
#define SARD_TESTS_SUPPORT_GRIDS_HPP

#include "sampling.hpp"

#include <algorithm>
#include <array>

namespace support {

inline doubles scaled_to_one(doubles x)
{
    const double length = x.back();
    for (double& node : x)
        node /= length;
    return x;
}

/// From 0, with steps `step(i)`.
template <class Step>
doubles from_steps(std::size_t count, const Step& step)
{
    doubles x{0};
    while (x.size() < count)
        x.push_back(x.back() + step(x.size() - 1));
    return scaled_to_one(x);
}

inline doubles random_nodes(std::size_t count, random_source& random)
{
    return from_steps(count, [&](std::size_t) { return -std::log(1 - random.uniform(0, 1)); });
}

/// `count` are left of equispaced nodes, of which `share` were dropped at random.
inline doubles with_gaps(std::size_t count, double share, random_source& random)
{
    return from_steps(count, [&](std::size_t) {
        double step = 1;
        while (random.uniform(0, 1) < share)
            ++step;
        return step;
    });
}

enum class grid_kind
{
    even,
    jittered,
    gaps,
    random,
    graded,
    two_rates,
    outages,
    wild
};

inline constexpr std::array<grid_kind, 8> grid_kinds{
    grid_kind::even,   grid_kind::jittered,  grid_kind::gaps,    grid_kind::random,
    grid_kind::graded, grid_kind::two_rates, grid_kind::outages, grid_kind::wild};

inline doubles grid_of(grid_kind kind, std::size_t count, random_source& random)
{
    const double amount = random.uniform(0, 1);
    switch (kind)
    {
    case grid_kind::even:
        return equispaced(count);
    case grid_kind::jittered:
        return jittered(count, 0.3 * amount, random.whole(0, 1000000));
    case grid_kind::gaps:
        return with_gaps(count, 0.2, random);
    case grid_kind::random:
        return random_nodes(count, random);
    case grid_kind::graded:
        return from_steps(
            count, [&](std::size_t i) { return std::exp(8 * amount * double(i) / double(count)); });
    case grid_kind::two_rates:
        return from_steps(count, [&](std::size_t i) { return 2 * i < count ? 1 : 1 + 9 * amount; });
    case grid_kind::outages:
        return from_steps(count, [&](std::size_t) {
            return random.uniform(0, 1) < 0.02 ? random.uniform(5, 200) : 1;
        });
    default:
        return from_steps(count, [&](std::size_t) { return std::exp(random.uniform(-6, 6)); });
    }
}

/// The value that `share` of the others are below.
inline double quantile(doubles values, double share)
{
    std::sort(values.begin(), values.end());
    return values.at(static_cast<std::size_t>(share * double(values.size() - 1)));
}

} // namespace support

#endif
