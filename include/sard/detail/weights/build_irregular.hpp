// Defines the builders that irregular_weights.hpp declares.

#ifndef SARD_DETAIL_WEIGHTS_BUILD_IRREGULAR_HPP
#define SARD_DETAIL_WEIGHTS_BUILD_IRREGULAR_HPP

#include <sard/detail/weights/build_uniform.hpp>
#include <sard/detail/weights/resampling.hpp>

#include <numeric>

namespace sard::detail {

template <class Work, class Real>
std::vector<Work> oriented(const Real* values, std::size_t count, const Work& unit, bool mirrored)
{
    std::vector<Work> result(count);
    for (std::size_t i = 0; i < count; ++i)
        result[mirrored ? count - 1 - i : i] = convert<Work>(values[i]) / unit;
    return result;
}

/// A problem as the solvers take it: mirrored if it grows, and in a unit of length near its steps.
template <class Scalar>
struct irregular_problem
{
    using Work = work_of<Scalar>;

    template <class Real>
    irregular_problem(const scheme<Real>& s, const Real* given, std::size_t intervals, Work length)
        : unit(std::move(length)), mirrored(is_mirrored(s)),
          rates(solver_rates<Scalar>(s, unit / convert<Work>(s.unit))),
          steps(oriented(given, intervals, unit, mirrored))
    {}

    /// Calls `use` with the solved system, in the unrolled form where there is one.
    template <class Use>
    auto solve(const Use& use) const
    {
        if constexpr (std::is_same_v<Scalar, double>)
            if (rates.size() == default_order)
                return use(irregular_system<Scalar, fixed<default_order>>(rates, {}, steps));
        return use(irregular_system<Scalar, std::size_t>(rates, rates.size(), steps));
    }

    /// In the caller's unit and direction.
    std::vector<Work> weights() const
    {
        std::vector<Work> result = solve([](const auto& system) { return system.weights(); });
        for (Work& weight : result)
            weight *= unit;
        if (mirrored)
            std::reverse(result.begin(), result.end());
        return result;
    }

    Work unit;
    bool mirrored;
    std::vector<Scalar> rates;
    std::vector<Work> steps;
};

/// Finds a working type that is accurate on these steps, and calls `use(problem, weights,
/// condition)`.
template <class Real, class Use>
void solve_on_steps(const scheme<Real>& s, const Real* steps, std::size_t intervals, const Use& use)
{
    // The weights may be off by 2^12 eps of the largest, so that `double` serves the default order.
    constexpr int allowed_loss = 12;
    // What uneven steps cost on top of the order. That holds for one rate while rate * step is
    // within `tame_reach`, where the exponential still leaves a trace across the longest step.
    constexpr int uneven_loss = 5;
    constexpr int tame_reach = 4;
    const auto extremes = std::minmax_element(steps, steps + intervals);
    const auto shortest = convert<long double>(*extremes.first);
    const auto longest = convert<long double>(*extremes.second);
    const long double reach = fastest_rate(s) * (longest / convert<long double>(s.unit));
    const int m = static_cast<int>(s.order);
    const precision_need need{
        bits<Real>() + bits_lost_to_order(s.order) + uneven_loss - allowed_loss,
        (2 * m + 1) * (std::log2(longest / shortest) + 2 * std::log2((std::max)(reach, 1.0L))),
        has_complex_rate(s)};

    solve_in_enough_precision<Real>(need, [&](auto tag) {
        using std::ldexp;
        using Scalar = typename decltype(tag)::type;
        using Work = work_of<Scalar>;
        const Work unit = ldexp(Work(1), (std::ilogb(shortest) + std::ilogb(longest)) / 2);
        const irregular_problem<Scalar> problem(s, steps, intervals, unit);
        std::vector<Work> weights = problem.weights();
        Work total = 0;
        for (const Work& weight : weights)
            total += absolute(weight);
        const Work condition =
            total / unit / std::accumulate(problem.steps.begin(), problem.steps.end(), Work(0));
        // The allowed loss is multiplied by the condition, and must leave half the digits.
        if (bits<Work>() < need.bits + allowed_loss &&
            !(condition < ldexp(Work(1), bits<Work>() - bits<Real>() / 2 - allowed_loss)))
            return false;
        // Several rates, or a fast one where short steps meet long, cost digits that are not known
        // beforehand.
        if (s.rates.size() > 1 || reach > tame_reach)
        {
            const irregular_problem<Scalar> again(s, steps, intervals, unit * other_unit<Work>());
            if (!agree(weights, again.weights(),
                       Work(ldexp(convert<Work>(epsilon<Real>()), allowed_loss - 2))))
                return false;
            require_distinguishable(s, condition);
        }
        use(problem, weights, convert<Real>(condition));
        return true;
    });
}

template <class Real>
std::vector<Real> weights_in_one_solve(const scheme<Real>& s, const Real* steps,
                                       std::size_t intervals)
{
    std::vector<Real> result;
    solve_on_steps(s, steps, intervals,
                   [&](const auto& /*problem*/, auto& weights, const Real& /*condition*/) {
                       if constexpr (std::is_same_v<decltype(weights), std::vector<Real>&>)
                           result.swap(weights);
                       else
                           for (const auto& weight : weights)
                               result.push_back(convert<Real>(weight));
                   });
    return result;
}

/// Returns nothing if two windows disagree where they meet, which extreme grading can cause.
template <class Real>
std::vector<Real> weights_by_windows(const scheme<Real>& s, const Real* steps,
                                     const std::vector<window>& windows)
{
    // A quarter of the loss that `solve_on_steps` allows.
    const Real seam_tolerance = 1024 * epsilon<Real>();
    std::vector<Real> result(windows.back().last + 1);
    for (const window& w : windows)
    {
        const std::vector<Real> own = weights_in_one_solve(s, steps + w.origin, w.seen());
        const auto seam = [&](const Real* end) { return std::vector<Real>(end - s.order, end); };
        const Real* begin = &own[w.first - w.origin];
        if (w.first > 0 && !agree(seam(&result[w.first]), seam(begin), seam_tolerance))
            return {};
        std::copy_n(begin, w.last - w.first + 1, &result[w.first]);
    }
    return result;
}

template <class Real>
std::vector<Real> irregular_weights(const scheme<Real>& s, const Real* steps, std::size_t intervals)
{
    // An end layer has about m * bits / 3 weights, and uneven steps may double it.
    const std::size_t margin = s.order * bits<Real>() * 2 / 3;
    const std::vector<window> windows = overlapping_windows(intervals, margin);
    std::vector<Real> result;
    // Several rates may need the grid's true start.
    if (s.rates.size() <= 1 && windows.size() > 1)
        result = weights_by_windows(s, steps, windows);
    if (result.empty())
        result = weights_in_one_solve(s, steps, intervals);
    return result;
}

template <class Real>
Real irregular_norm(const scheme<Real>& s, const Real* steps, std::size_t intervals)
{
    Real result = 0;
    solve_on_steps(s, steps, intervals,
                   [&](const auto& problem, const auto& /*weights*/, const Real& /*condition*/) {
                       const auto square =
                           problem.solve([](const auto& system) { return system.squared_norm(); });
                       result = detail::rescaled_norm<Real>(square, s.order, problem.unit);
                   });
    return result;
}

template <class Real, class Scalar>
class spline_in final : public spline<Real>
{
    using Work = work_of<Scalar>;

public:
    spline_in(const irregular_problem<Scalar>& problem, const Real* y)
        : unit_(problem.unit), mirrored_(problem.mirrored), last_(problem.steps.size() - 1),
          scale_(power_of_two_near_largest<Work>(y, last_ + 2)),
          solution_(problem.rates, problem.steps, oriented(y, last_ + 2, scale_, mirrored_))
    {}

    Real area(std::size_t i) const override
    {
        return as_area(solution_.areas()[mirrored_ ? last_ - i : i]);
    }

    std::array<Real, 3> at(std::size_t i, const Real& before, const Real& after) const override
    {
        const Work first = convert<Work>(before) / unit_;
        const Work second = convert<Work>(after) / unit_;
        spline_point<Work> point =
            mirrored_ ? solution_.at(last_ - i, second, first) : solution_.at(i, first, second);
        if (mirrored_)
            std::swap(point.integral_before, point.integral_after);
        return {convert<Real>(Work(point.value * scale_)), as_area(point.integral_before),
                as_area(point.integral_after)};
    }

    const piecewise<local_work<Real>>& pieces() const override
    {
        require_quick_pieces();
        return pieces_.get(*this, [this] {
            using Local = local_work<Real>;
            piecewise<Local> outline;
            outline.scale = convert<Local>(scale_);
            for (const Work& step : solution_.steps())
                outline.steps.push_back(convert<Local>(Work(step * unit_)));
            for (const Work& y : solution_.samples())
                outline.y.push_back(convert<Local>(y));
            if (mirrored_)
            {
                std::reverse(outline.steps.begin(), outline.steps.end());
                std::reverse(outline.y.begin(), outline.y.end());
            }
            return outline;
        });
    }

private:
    // Each value costs as much as the solve of an interval, and a piece needs a dozen.
    void require_quick_pieces() const
    {
        // Above this order a built-in type is solved in software. This much work then takes over
        // ten seconds.
        constexpr std::size_t highest_quick = 12;
        constexpr std::size_t most_work = 1U << 19U;
        const std::size_t m = solution_.order();
        if (std::is_floating_point_v<Real> && m > highest_quick && last_ >= most_work / (m * m * m))
            reject("The order m = {} is too slow under an exponential on more than {} intervals. "
                   "Use at most {}.",
                   m, most_work / (m * m * m), highest_quick);
    }

    Real as_area(const Work& x) const { return convert<Real>(Work(x * unit_ * scale_)); }

    Work unit_;
    bool mirrored_;
    std::size_t last_;
    Work scale_;
    spline_solution<Scalar> solution_;
    lazy_pieces<Real> pieces_;
};

template <class Real, class Scalar>
std::unique_ptr<const spline<Real>> make_spline(const irregular_problem<Scalar>& problem,
                                                const Real* y)
{
    return std::make_unique<spline_in<Real, Scalar>>(problem, y);
}

template <class Real>
std::unique_ptr<const spline<Real>> build_spline(const scheme<Real>& s, const Real* steps,
                                                 std::size_t intervals, const Real* y)
{
    std::unique_ptr<const spline<Real>> result;
    solve_on_steps(s, steps, intervals,
                   [&](const auto& problem, const auto& /*weights*/, const Real& condition) {
                       require_digits_left(condition);
                       result = detail::make_spline(problem, y);
                   });
    return result;
}

} // namespace sard::detail

#endif
