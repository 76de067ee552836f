// Samples as they are handed to the fits in src/, which are compiled for the built-in types.

#ifndef SARD_DETAIL_RECORD_CURVE_HPP
#define SARD_DETAIL_RECORD_CURVE_HPP

#include <sard/detail/input/grid_point.hpp>
#include <sard/detail/rule/sampling.hpp>

namespace sard::detail {

/// Real samples, or one part of complex ones.
template <class Real>
struct curve
{
    const Real* y;
    std::size_t stride;
    std::size_t size;
    /// The step, with its sign. It is not used if there are `nodes`.
    Real step;
    const grid<Real>* nodes;
    /// The relative rounding of the samples as they were given.
    double epsilon;
    /// Of complex samples, with the same stride.
    const Real* other_part = nullptr;
};

template <class Real>
struct curve_integral
{
    Real value;
    Real error;
};

/// The work ends once the error is below the share `enough` of the integral of |y|.
template <class Real>
curve_integral<Real> estimate_integral(const curve<Real>& c, double enough = 0);

/// Between two points in the order of the nodes. What lies outside the nodes is left out.
template <class Real>
curve_integral<Real> estimate_within(const curve<Real>& c, const grid_point<Real>& from,
                                     const grid_point<Real>& to);

/// The same with what lies outside.
template <class Real>
curve_integral<Real> estimate_between(const curve<Real>& c, const grid_point<Real>& from,
                                      const grid_point<Real>& to);

/// The rates that stand above the noise, slowest first. If `stride` is 2 they are those of both
/// parts.
template <class Real>
rate_list<Real> find_rates(const curve<Real>& c);

template <class Real>
inline constexpr bool has_fits = std::is_floating_point_v<Real>;

/// The real parts of `size` values. Their imaginary parts begin one number later.
template <class Real, class Value>
curve<Real> curve_of(const Value* y, std::size_t size, const Real& step, const grid<Real>* nodes,
                     double epsilon)
{
    return {reinterpret_cast<const Real*>(y), is_real<Value> ? 1U : 2U, size, step, nodes, epsilon};
}

template <class Real>
grid_point<Real> at_infinity(const curve<Real>& c)
{
    return {c.size - 1, std::numeric_limits<Real>::infinity()};
}

/// The integral from a to b. `spacing` must be that of the curve, and readable once more.
template <class Real, class Spacing, class A, class B>
curve_integral<Real> estimate_from_to(const curve<Real>& c, const Spacing& spacing, const A& a,
                                      const B& b)
{
    const Real direction = (c.nodes ? c.nodes->direction : c.step) < 0 ? -1 : 1;
    const grid_point<Real> from = detail::locate<Real>(spacing, c.size, direction, a);
    const grid_point<Real> to = detail::locate<Real>(spacing, c.size, direction, b);
    if (!(to < from))
        return detail::estimate_between(c, from, to);
    const curve_integral<Real> reversed = detail::estimate_between(c, to, from);
    return {-reversed.value, reversed.error};
}

/// Applies `integral` to each part of the samples, and returns their value and its error.
template <class Value, class Real, class Integral>
std::pair<Value, Real> by_parts(curve<Real> c, const Integral& integral)
{
    c.other_part = is_real<Value> ? nullptr : c.y + 1;
    const curve_integral<Real> re = integral(c);
    if constexpr (is_real<Value>)
        return {re.value, re.error};
    else
    {
        std::swap(c.y, c.other_part);
        const curve_integral<Real> im = integral(c);
        return {Value(re.value, im.value), detail::magnitude(Value(re.error, im.error))};
    }
}

/// Checks the arguments as `integrate` does, and returns `use(curve)`.
template <class Result, class Samples, class Spacing, class Use>
Result with_curve(const Samples& y, const Spacing& spacing, const Use& use)
{
    using Real = real_for<Samples, Spacing>;
    using Value = value_for<Samples, Spacing>;
    if constexpr (!has_fits<Real> || !value_traits<Value>::is_number)
    {
        refuse<made_with<Samples, mistake::no_fits>>();
        return {};
    }
    else
    {
        sample_reader<Samples> reader(y);
        const sampling<Real> on(reader.size(), spacing, space<Real>(), automatic_order);
        const Value* const all = detail::contiguous<Value>(reader);
        const std::vector<Value> copy =
            all ? std::vector<Value>() : detail::read_all<Value>(reader);
        using Given = working_real<sample_type<Samples>>;
        return use(detail::curve_of(all ? all : copy.data(), reader.size(), on.step,
                                    on.equispaced ? nullptr : &on.nodes,
                                    convert<double>(epsilon<Given>())));
    }
}

/// `integral` of each part of the caller's samples, as an `Estimated` of their type.
template <template <class, class> class Estimated, class Samples, class Spacing, class Policy,
          class Integral>
auto estimate_under_policy(const char* function, const Samples& y, const Spacing& spacing,
                           const Policy& policy, const Integral& integral)
{
    using Real = real_for<Samples, Spacing>;
    using Value = value_for<Samples, Spacing>;
    using Result = Estimated<Value, real_of<Value>>;
    const auto body = [&] {
        return detail::with_curve<Result>(y, spacing, [&](const auto& samples) {
            const auto [value, error] = detail::by_parts<Value>(samples, integral);
            return Result{value, error};
        });
    };
    return detail::under_policy<Real>(function, policy, body, [](const Real& nan) {
        return Result{error_value<Value>()(nan), nan};
    });
}

} // namespace sard::detail

#endif
