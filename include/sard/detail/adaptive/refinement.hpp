// The loop of `adaptive`.

#ifndef SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP
#define SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP

#include <sard/detail/adaptive/aliasing_probe.hpp>
#include <sard/detail/adaptive/dyadic_samples.hpp>
#include <sard/detail/adaptive/fitted_mean.hpp>
#include <sard/detail/cache/weight_cache.hpp>
#include <sard/detail/rule/instances.hpp>
#include <sard/detail/sum/error_estimate.hpp>

#include <functional>
#include <optional>

namespace sard::detail {

/// The order for a grid. Higher ones amplify rounding, so they wait for more samples and digits:
/// two more with each halving while the grid is short, then four, and at most two for ten bits.
template <class Real>
std::size_t adaptive_order(std::size_t intervals)
{
    constexpr auto ceiling =
        std::clamp(std::size_t(bits<Real>() / 10 * 2), default_order, max_order);
    std::size_t order = default_order;
    for (std::size_t n = 8; n < intervals; n *= 2)
        order += n < 64 ? 2 : 4;
    return std::min(order, ceiling);
}

/// Boost's `trapezoidal` takes at least 2^4 intervals.
inline constexpr std::size_t least_level = 4;

/// When to stop. Level k has 2^k intervals.
template <class Real>
struct stopping_rule
{
    Real tolerance;
    std::size_t first_level;
    std::size_t last_level;
    /// The relative rounding of the function's values and arguments.
    Real rounding;
};

/// The mean of a function over an interval, its error, and the mean of its size.
template <class Value, class Real>
struct refined_mean
{
    Value value;
    Real change;
    Real norm;
};

/// Integrates over [a, b], a < b, following the trapezoid rule and the Sard rule side by side.
/// Where neither has converged, it fits a space to the samples. All integrals here are means: over
/// an interval of length 1.
template <class Value, class Real>
class refinement
{
    using estimate = refined_mean<Value, Real>;
    using function = std::function<Value(const Real&)>;

public:
    refinement(const function& f, const Real& a, const Real& b, const space<Real>& s,
               const stopping_rule<Real>& stop)
        : refinement(f, a, b, s, stop, {f(a), f(b)})
    {}

    estimate run()
    {
        for (std::size_t level = 1;; ++level)
        {
            halve();
            if (level + 1 < stop_.first_level)
                continue;
            estimate best = compare_with_last_grid(level == stop_.last_level);
            if (level < stop_.first_level)
                continue;
            if (!is_finite(best.norm))
                return best;
            if (meets(best))
                best.change = std::max(best.change, surprise(best, margin_for_rule));
            else if (const std::optional<estimate> fitted = fit())
                return *fitted;
            if (meets(best) || level == stop_.last_level)
                return best;
        }
    }

private:
    /// A probe's prediction adds up many samples, each with its own rounding.
    static constexpr int probe_roundings = 16;
    /// A miss at one point overstates the error of a mean, so it must pass the tolerance clearly.
    static constexpr int probe_allowance = 2;
    /// A fast wave makes the prediction converge slowly. A rule that has converged on it is right,
    /// but a fit would follow its aliases just as well.
    static constexpr int margin_for_rule = 12;
    static constexpr int margin_for_fit = 3;

    /// A kink beside an end shows only in part, in the roughness as in a fit.
    static constexpr int end_kink_factor = 4;

    /// Longer than the end layers of any order that `adaptive_order` pairs with this precision.
    static constexpr auto layer = 16 * std::size_t(bits<Real>());

    refinement(const function& f, const Real& a, const Real& b, const space<Real>& s,
               const stopping_rule<Real>& stop, const std::array<Value, 2>& ends)
        : f_(f), a_(a), b_(b), space_(s), stop_(stop), values_(ends[0], ends[1], layer),
          sizes_(detail::magnitude(ends[0]), detail::magnitude(ends[1]), layer),
          // Fractional parts of square roots of primes: far from every short dyadic fraction.
          probes_{{{0.2360679774997897, ends[0], ends[1]},
                   {0.4142135623730951, ends[0], ends[1]},
                   {0.6055512754639893, ends[0], ends[1]},
                   {0.7320508075688773, ends[0], ends[1]}}}
    {}

    /// A NaN tolerance is met by anything, as in Boost.
    bool meets(const estimate& e) const { return !(e.change > stop_.tolerance * e.norm); }

    void halve()
    {
        intervals_ *= 2;
        step_ = step_between(a_, b_, intervals_);
        values_.halve();
        sizes_.halve();
        for (auto& probe : probes_)
            probe.halve();
        // The new samples are a grid with the last step, and show its roughness as they pass.
        std::optional<error_estimate<Real, Value>> passing;
        if (!values_.all() && !difference_.empty())
            passing.emplace(difference_);
        for (std::size_t i = 1; i < intervals_; i += 2)
        {
            const Value y = f_(uniform_node(a_, b_, step_, intervals_, i));
            values_.add(i, y);
            sizes_.add(i, detail::magnitude(y));
            for (auto& probe : probes_)
                probe.add(i, y);
            if (passing)
                passing->add(&y, 1);
        }
        passed_roughness_ = passing ? Real(2 * passing->value()) : Real(0);
    }

    // Null where the grid is still too coarse for the caller's modes.
    const uniform_weights<Real>* find_weights()
    {
        const std::size_t order = std::max(adaptive_order<Real>(intervals_), least_order(space_));
        if (order > intervals_ + 1)
            return nullptr;
        const auto find = [&]() -> const uniform_weights<Real>* {
            const auto& weights = weight_cache<Real>::borrow(
                make_scheme(space_, order, step_, convert<Real>(intervals_), false), intervals_,
                spare_);
            const bool fits =
                intervals_ < 2 * layer || std::max(weights->head, weights->tail) <= layer;
            return fits && weights->is_usable ? weights.get() : nullptr;
        };
        return detail::catch_bad_input(find, [](const bad_input&) { return nullptr; });
    }

    estimate compare_with_last_grid(bool is_last)
    {
        const Value trapezoid = values_.trapezoid_mean();
        estimate plain{trapezoid, detail::magnitude(Value(trapezoid - last_trapezoid_)),
                       sizes_.trapezoid_mean()};
        last_trapezoid_ = trapezoid;

        const uniform_weights<Real>* weights = find_weights();
        const std::optional<Value> last = std::exchange(last_sard_, std::nullopt);
        if (weights == nullptr)
            return plain;
        last_sard_ = values_.mean(*weights);
        if (intervals_ >= layer)
            difference_ = weights->difference;
        if (!last)
            return plain;
        // Where both change alike the cause is in the middle, and the end corrections only add
        // error.
        const Real change = detail::magnitude(Value(*last_sard_ - *last));
        if (!(2 * change < plain.change && plain.change > 2 * stop_.rounding * plain.norm))
            return plain;
        estimate best{*last_sard_, change,
                      std::max(sizes_.mean(*weights), detail::magnitude(*last_sard_))};
        // Two sums may agree by chance, so the samples themselves must look resolved too.
        if (meets(best) || is_last)
            best.change = std::max(change, roughness(*weights, best.norm));
        if (meets(best))
            return best;
        if (meets(plain))
            return plain;
        if (is_last)
            best.change = std::min(
                best.change, Real(plain.change + detail::magnitude(Value(best.value - trapezoid))));
        return best;
    }

    Real roughness(const uniform_weights<Real>& weights, const Real& norm) const
    {
        Real sum = passed_roughness_;
        if (const std::vector<Value>* all = values_.all())
        {
            error_estimate<Real, Value> seen(weights.difference);
            seen.add(all->data(), all->size());
            sum = seen.value();
        }
        const Real mean = sum / convert<Real>(intervals_);
        return mean > probe_roundings * stop_.rounding * norm ? Real(mean * end_kink_factor)
                                                              : Real(0);
    }

    // Nothing unless it meets the tolerance, and the probes agree.
    std::optional<estimate> fit()
    {
        // Fewer samples can hide a peak. With more, the Sard rule needs no help that repays a fit.
        constexpr std::size_t fewest = 32;
        constexpr std::size_t most = 1024;
        if constexpr (has_fits<Real>)
        {
            const std::vector<Value>* all = values_.all();
            if (!all || intervals_ < fewest || intervals_ > most || !(stop_.tolerance > 0))
                return std::nullopt;
            const auto [value, error] = detail::fitted_mean(
                *all, Real(stop_.tolerance / end_kink_factor), convert<double>(stop_.rounding));
            // The trapezoid rule overstates the integral of |f| over a layer as it does that of f.
            const Real excess = detail::magnitude(Value(value - last_trapezoid_));
            const estimate found{
                value, error * end_kink_factor,
                std::max(detail::magnitude(value), sizes_.trapezoid_mean() - excess)};
            if (is_finite(error) && meets(found) && surprise(found, margin_for_fit) == 0)
                return found;
        }
        return std::nullopt;
    }

    // The largest miss of a probe, or 0 if rounding or the tolerance could explain it.
    Real surprise(const estimate& e, int margin)
    {
        const Real allowed = probe_allowance * stop_.tolerance * e.norm;
        Real largest = 0;
        for (std::size_t k = 0; k < probes_.size(); ++k)
        {
            const Real fraction = convert<Real>(probes_[k].fraction());
            if (!off_grid_[k])
                off_grid_[k] = f_(std::clamp(Real(a_ * (1 - fraction) + b_ * fraction), a_, b_));
            if (!detail::is_finite_value(*off_grid_[k]))
                return boost::math::tools::max_value<Real>();
            const Real miss =
                probes_[k].surprise(*off_grid_[k], margin, Real(allowed / Real(4 * margin)));
            if (miss > probe_roundings * stop_.rounding * detail::magnitude(*off_grid_[k]))
                largest = std::max(largest, miss);
        }
        return largest > allowed ? largest : Real(0);
    }

    const function& f_;
    Real a_;
    Real b_;
    const space<Real>& space_;
    stopping_rule<Real> stop_;
    std::size_t intervals_ = 1;
    Real step_ = 0;
    end_samples<Real, Value> values_;
    end_samples<Real, Real> sizes_;
    std::array<aliasing_probe<Real, Value>, 4> probes_;
    std::array<std::optional<Value>, 4> off_grid_;
    Value last_trapezoid_{};
    std::optional<Value> last_sard_;
    shared_weights<Real> spare_;
    /// These two serve grids that are too long to keep.
    std::vector<Real> difference_;
    Real passed_roughness_ = 0;
};

/// The loop does not know the integrand's type, so that the library can hold it compiled.
template <class Value, class Real>
refined_mean<Value, Real> refine(const std::function<Value(const Real&)>& f, const Real& a,
                                 const Real& b, const space<Real>& s,
                                 const stopping_rule<Real>& stop)
{
    return refinement<Value, Real>(f, a, b, s, stop).run();
}

#define SARD_DETAIL_REFINE(prefix, Real)                                                           \
    prefix refined_mean<Real, Real> refine(const std::function<Real(const Real&)>&, const Real&,   \
                                           const Real&, const space<Real>&,                        \
                                           const stopping_rule<Real>&)

SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_REFINE, extern template);

} // namespace sard::detail

#endif
