// Defines the builders that uniform_weights.hpp declares.

#ifndef SARD_DETAIL_WEIGHTS_BUILD_UNIFORM_HPP
#define SARD_DETAIL_WEIGHTS_BUILD_UNIFORM_HPP

#include <sard/detail/core/thread_singleton.hpp>
#include <sard/detail/optimal/explicit_weights.hpp>
#include <sard/detail/optimal/precision.hpp>
#include <sard/detail/optimal/running_filter.hpp>
#include <sard/detail/weights/uniform_weights.hpp>

#include <optional>

namespace sard::detail {

/// The error norm in the caller's units, from its square where the unit of length is `unit`. The
/// factors may lie outside the range of `Real` though their product does not.
template <class Real, class Work>
Real rescaled_norm(const Work& square, std::size_t order, const Work& unit)
{
    const auto length = convert<widest_work<Real>>(absolute(unit));
    auto product = convert<widest_work<Real>>(square);
    for (std::size_t i = 0; i <= 2 * order; ++i)
        product *= length;
    return convert<Real>(widest_work<Real>(sqrt(product)));
}

/// Refuses two rates that differ by a multiple of 2 pi i per step, as their samples are equal.
template <class Real>
void require_no_aliasing(const scheme<Real>& s)
{
    if (!has_complex_rate(s))
        return;
    const long double turn = 2 * std::acos(-1.0L);
    // A frequency times a step has been rounded a few times; nearer misses end in huge weights,
    // which are refused later.
    constexpr int roundings = 1024;
    const long double tolerance = roundings * convert<long double>(epsilon<Real>());
    const auto rates = solver_rates<std::complex<long double>>(s, 1);
    for (const auto& a : rates)
        for (const auto& b : rates)
        {
            const long double turns = std::round((a - b).imag() / turn);
            if (turns > 0 &&
                std::abs(a - b - std::complex<long double>(0, turns * turn)) < tolerance * turns)
                reject("Two modes have frequencies of {} and {} radians a step, so the grid cannot "
                       "tell them apart. Use a finer grid.",
                       convert<Real>(a.imag()), convert<Real>(b.imag()));
        }
}

/// Finds a working type that is accurate for this lattice, and calls `use(tag, solve)`, where
/// `solve()` returns the solution and `tag` names the type.
template <class Real, class Use>
void solve_lattice(const scheme<Real>& s, std::size_t intervals, const Use& use)
{
    require_no_aliasing(s);
    const int m = static_cast<int>(s.order);
    // The least guard rules out `double` for `double`, whose last bits the weights must have right.
    constexpr int least_guard = 8;
    const int guard = (std::max)(bits_lost_to_order(s.order) - 3, least_guard);
    // The Gram matrix shrinks like rate^-(2m + 1), and its entries are multiplied in pairs.
    const precision_need need{bits<Real>() + guard,
                              (4 * m + 2) * std::log2((std::max)(fastest_rate(s), 1.0L)),
                              has_complex_rate(s)};
    solve_in_enough_precision<Real>(need, [&](auto tag) {
        using Scalar = typename decltype(tag)::type;
        using Work = work_of<Scalar>;
        const Work eps = convert<Work>(epsilon<Real>());
        const auto solve = [&](const Work& step) {
            return solve_uniform(solver_rates<Scalar>(s, 1 / step), step, intervals, eps);
        };
        if (s.rates.size() <= 1)
        {
            use(tag, [&] { return solve(1); });
            return true;
        }
        // What several rates cost is not known beforehand.
        constexpr int promised_roundings = 4;
        uniform_solution<Work> solution = solve(1);
        if (solution.weights.empty())
            reject("The end layers exceed {} weights: the grid can hardly tell the modes apart. "
                   "Use a finer grid.",
                   max_layer);
        if (!agree(solution.weights, solve(other_unit<Work>()).weights,
                   Work(promised_roundings * eps)))
            return false;
        use(tag, [&] { return solution; });
        return true;
    });
}

/// Keeps the weights that differ from the interior one, in lengths that suit the SIMD kernels.
template <class Real, class Work>
void store_end_layers(const uniform_solution<Work>& solution, uniform_weights<Real>& out)
{
    const std::vector<Work>& weights = solution.weights;
    // Less than half a unit in the last place, on either side of a power of two.
    const Work negligible = convert<Work>(epsilon<Real>()) / 4 * absolute(solution.interior);
    const auto differs = [&](const Work& w) {
        return absolute(Work(w - solution.interior)) > negligible;
    };
    const std::size_t half = weights.size() / 2;
    std::size_t head = half;
    while (head > 0 && !differs(weights[head - 1]))
        --head;
    std::size_t tail = weights.size() - half;
    while (tail > 0 && !differs(weights[weights.size() - tail]))
        --tail;

    // A shorter middle saves less than the kernel's extra loops cost.
    constexpr std::size_t shortest_middle = 4 * kernel_group;
    out.head = (std::min)(whole_groups(head), out.count);
    const std::size_t middle =
        difference_or_zero(out.count, out.head + tail) / kernel_group * kernel_group;
    if (middle < shortest_middle)
        out.head = out.count;
    else
        out.tail = out.count - out.head - middle;

    out.interior = convert<Real>(solution.interior);
    out.ends.assign(out.head + out.tail, out.interior);
    for (std::size_t i = 0; i < head; ++i)
        out.ends[i] = convert<Real>(weights[i]);
    for (std::size_t i = 1; i <= tail; ++i)
        out.ends[out.ends.size() - i] = convert<Real>(weights[weights.size() - i]);
}

template <class Real, class Work>
void store_difference(std::vector<Work> difference, uniform_weights<Real>& out)
{
    if (difference.size() > out.count)
    {
        difference.assign(out.count, Work(1));
        for (std::size_t k = 1; k < out.count; ++k)
            difference[k] = -difference[k - 1] * Work(out.count - k) / Work(k);
    }
    Work total = 0;
    for (const Work& weight : difference)
        total += absolute(weight);
    for (const Work& weight : difference)
        out.difference.push_back(convert<Real>(Work(weight / total)));
}

template <class Real, class Work>
shared_weights<Real> stored_weights(const scheme<Real>& s, std::size_t intervals,
                                    uniform_solution<Work> solution)
{
    if (is_mirrored(s))
    {
        std::reverse(solution.weights.begin(), solution.weights.end());
        std::reverse(solution.difference.begin(), solution.difference.end());
    }
    Work total = absolute(solution.interior) * Work(intervals + 1 - solution.weights.size());
    for (const Work& weight : solution.weights)
        total += absolute(weight);
    const Work condition = total / Work(intervals);
    require_distinguishable(s, condition);

    auto result = std::make_shared<uniform_weights<Real>>();
    result->count = intervals + 1;
    result->scheme = s;
    result->condition = convert<Real>(condition);
    result->is_usable = leaves_digits(result->condition);
    store_end_layers(solution, *result);
    store_difference(std::move(solution.difference), *result);
    return result;
}

template <class Real>
shared_weights<Real> build_uniform_weights(const scheme<Real>& s, std::size_t intervals)
{
    if constexpr (bits<Real>() <= max_explicit_bits)
        if (s.rates.size() <= 1 && s.order >= 2 && s.order <= max_explicit_order &&
            fastest_rate(s) <= max_explicit_rate)
            return stored_weights(s, intervals,
                                  explicit_weights(s.order, fastest_rate(s), intervals,
                                                   convert<long double>(epsilon<Real>())));

    shared_weights<Real> result;
    solve_lattice(s, intervals, [&](auto /*tag*/, const auto& solve) {
        result = detail::stored_weights(s, intervals, solve());
    });
    return result;
}

template <class Real>
Real uniform_norm(const scheme<Real>& s, std::size_t intervals, const Real& step)
{
    Real result = 0;
    solve_lattice(s, intervals, [&](auto tag, const auto& solve) {
        using Work = work_of<typename decltype(tag)::type>;
        result = detail::rescaled_norm<Real>(solve().squared_norm, s.order, convert<Work>(step));
    });
    return result;
}

template <class Real>
void integrate_each_step(const scheme<Real>& s, const Real* y, std::size_t intervals, Real* areas)
{
    struct remembered
    {
        scheme<Real> key;
        std::size_t intervals = 0;
        std::optional<running_filter<Real>> filter;
    };
    // A filter costs as much to build as to run over thousands of samples.
    std::optional<remembered> spare;
    remembered* const held = thread_singleton<remembered>::get();
    remembered& last = held != nullptr ? *held : spare.emplace(remembered{});
    if (last.intervals != intervals || !(last.key == s))
    {
        last.intervals = 0;
        solve_lattice(s, intervals, [&](auto tag, const auto& /*solve*/) {
            using Scalar = typename decltype(tag)::type;
            using Work = work_of<Scalar>;
            last.filter.emplace(lattice<Scalar>(solver_rates<Scalar>(s, 1), Work(1), intervals,
                                                convert<Work>(epsilon<Real>())));
        });
        last.key = s;
        last.intervals = intervals;
    }

    if (!is_mirrored(s))
        return last.filter->apply(y, intervals, areas);
    const std::vector<Real> mirrored(std::make_reverse_iterator(y + intervals + 1),
                                     std::make_reverse_iterator(y));
    last.filter->apply(mirrored.data(), intervals, areas);
    std::reverse(areas, areas + intervals);
}

} // namespace sard::detail

#endif
