#include "runs.hpp"

#include <sard/detail/input/grid.hpp>

#include <numeric>

namespace sard::detail::fit {

namespace {

/// How many steps from the start of `outward` are within `share` of `step`.
std::size_t count_alike(const record& outward, double step, double share)
{
    node_walker nodes(outward);
    std::size_t count = 0;
    while (nodes.advance() && std::abs(nodes.step() - step) <= share * step)
        ++count;
    return count;
}

/// The steps around interval `seed` that are like its own. It reaches back to node `from` at most.
run grow_run(const record& r, std::size_t from, std::size_t seed, double share)
{
    double step = 0;
    r.read_steps(seed, 1, &step);
    const std::size_t first =
        seed - count_alike(r.part(from, seed - from + 1).mirrored(), step, share);
    const std::size_t last = seed + count_alike(r.part(seed, r.size - seed), step, share);
    return {first, last, length_of(r.part(first, last - first + 1)) / double(last - first)};
}

bool is_equal_run(const record& r, const run& found)
{
    const auto steps_at = [&](std::size_t first, std::size_t count, std::vector<double>& room) {
        room.resize(count);
        r.read_steps(found.first + first, count, room.data());
        return room.data();
    };
    // Nothing is known of the digits to which the nodes were printed.
    return are_equal_steps(steps_at, found.last - found.first, found.step, infinity);
}

} // namespace

std::vector<run> find_runs(const record& r, std::size_t least_size)
{
    // The first admits all that can pass the test of equal steps. The second leaves out a step or
    // two that are a little off, and that would spoil a whole run.
    constexpr std::array<double, 2> shares{0.13, 0.013};
    std::vector<run> runs;
    // Steps that drift or alternate would be walked again from every seed.
    std::array<std::size_t, shares.size()> tried_until{};
    // Each run that is long enough holds one of these intervals.
    for (std::size_t seed = least_size - 2; seed < r.intervals(); seed += least_size - 1)
        for (std::size_t k = 0; k < shares.size(); ++k)
        {
            if (seed < tried_until.at(k))
                continue;
            const run found = grow_run(r, runs.empty() ? 0 : runs.back().last, seed, shares.at(k));
            if (found.size() < least_size)
                break;
            const bool is_run = is_equal_run(r, found);
            tried_until.at(k) = found.last;
            if (is_run)
            {
                runs.push_back(found);
                tried_until.fill(0);
            }
            if (is_run || k + 1 == shares.size())
            {
                seed = found.last - 1;
                break;
            }
        }
    return runs;
}

double misplacement(const record& r, double step)
{
    node_walker nodes(r);
    double drift = 0;
    double change = 0;
    double squares = 0;
    for (double before = nodes.y(); nodes.advance(); before = nodes.y())
    {
        // Summed by parts, the difference of the two trapezoid sums ignores a constant in y.
        const double shift = (2 * drift + (nodes.step() - step)) / 2 * (nodes.y() - before);
        drift += nodes.step() - step;
        change += shift;
        squares += square(shift);
    }
    return std::abs(change) + deviations * std::sqrt(squares);
}

in_log_x::in_log_x(const record& r, double origin) : epsilon_(r.epsilon)
{
    node_walker nodes(r);
    values_.push_back(origin * nodes.y());
    double x = origin;
    for (double y = nodes.y(); nodes.advance(); y = nodes.y())
    {
        steps_.push_back(std::log1p(nodes.step() / x));
        x = origin + nodes.distance();
        const double in_log = steps_.back() * (values_.back() + x * nodes.y());
        changes_.push_back((in_log - nodes.step() * (y + nodes.y())) / 2);
        values_.push_back(x * nodes.y());
    }
}

double in_log_x::change_of_trapezoid(const run& part) const
{
    return std::accumulate(changes_.data() + part.first, changes_.data() + part.last, 0.0);
}

void in_log_x::read_samples(std::size_t first, std::size_t count, double* out) const
{
    std::copy_n(values_.data() + first, count, out);
}

void in_log_x::read_steps(std::size_t first, std::size_t count, double* out) const
{
    std::copy_n(steps_.data() + first, count, out);
}

} // namespace sard::detail::fit
