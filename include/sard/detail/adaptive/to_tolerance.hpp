// Runs the loop of `adaptive` on a number or on each component, and scales what it finds.

#ifndef SARD_DETAIL_ADAPTIVE_TO_TOLERANCE_HPP
#define SARD_DETAIL_ADAPTIVE_TO_TOLERANCE_HPP

#include <sard/detail/adaptive/call_types.hpp>
#include <sard/detail/adaptive/sample_table.hpp>

namespace sard::detail {

/// An integral with its error and the integral of its size.
template <class Value, class Real>
struct measured
{
    Value value;
    Real error;
    Real L1;
    bool converged = true;
    std::size_t evaluations = 0;
};

/// The outputs are in the bounds' type. If the integral of |f| does not fit it, both are scaled
/// down alike, so that `error > tol * L1` still tells a miss.
template <class Real, class Work>
std::pair<Real, Real> error_and_l1(const Work& change, const Work& norm, const Work& half_length)
{
    const auto largest = convert<Work>(boost::math::tools::max_value<Real>());
    const Work whole = norm * half_length * 2;
    const Work scaled =
        whole > largest ? Work(change / norm * largest) : Work(change * half_length * 2);
    // A miss must not round to an error of 0.
    const Work least =
        change > 0 && !(whole > 0) ? convert<Work>(boost::math::tools::min_value<Real>()) : Work(0);
    return {
        convert<Real>(change < unbounded<Work>() ? std::clamp(scaled, least, largest) : largest),
        convert<Real>((std::min)(whole, largest))};
}

/// A bound, with infinity as the largest number of its sign.
template <class Real>
Real checked_bound(const Real& bound, const Real& other, const char* message)
{
    if (is_finite(bound))
        return bound;
    if (is_nan(bound) || (!is_finite(other) && !is_nan(other) && (bound < 0) == (other < 0)))
        reject(message, bound);
    return boost::math::tools::max_value<Real>() * (bound < 0 ? -1 : 1);
}

/// The integral of a function whose values are real or complex.
template <class Number, class Real, class F>
measured<Number, Real> integrate_number(const F& f, const task<Real>& given, const space<Real>& s,
                                        std::size_t budget)
{
    using Work = adaptive_real<Number, Real>;
    using Value = value_over<Number, Work>;
    const Work rounding =
        (std::max)(convert<Work>(epsilon<Real>()), convert<Work>(epsilon<real_of<Number>>()));
    std::size_t evaluations = 0;
    integrand<Value, Work> g{
        [&](const Work& x) { return ++evaluations, to_value<Value>(f(convert<Real>(x))); },
        number_format<Work>::template of<Real>(), rounding, budget};
    // An error that is rounding alone will get no smaller.
    const auto relative = convert<Work>(given.relative);
    task<Work> wider{convert<Work>(given.a),
                     convert<Work>(given.b),
                     relative >= 0 ? (std::max)(relative, Work(2 * rounding)) : relative,
                     convert<Work>(given.absolute),
                     convert<Work>(given.narrowest),
                     {}};
    for (const Real& point : given.points)
        wider.points.push_back(convert<Work>(point));
    const space<Work>& rates = s;
    const auto [found, half] = detail::refine<Value, Work>(g, rates, wider);

    // On a range that is far too long, the mean of the function may all but underflow. On an
    // infinite one, values that underflow count as 0.
    constexpr int underflowing_terms = 1024;
    const Work lost = given.is_infinite() ? Work(1) : Work(rounding * underflowing_terms);
    const Work underflow =
        found.norm > 0 ? Work(boost::math::tools::min_value<Work>() * lost) : Work(0);
    const auto [error, size] =
        is_finite(found.norm)
            ? detail::error_and_l1<Real>(
                  (std::max)({found.error, Work(2 * rounding * found.norm), underflow}), found.norm,
                  half)
            : detail::error_and_l1<Real>(unbounded<Work>(), Work(0), half);
    // Half the length first, since the whole may overflow.
    const auto value = detail::to_value<Number>(Value(found.value * half * Work(2)));
    return {value, error, size,
            detail::is_finite_value(value) && error < unbounded<Real>() &&
                (error <= given.absolute || error <= given.relative * size),
            evaluations};
}

/// One loop for each component. The error is the largest of theirs, and so is L1, unless a
/// component missed the tolerance. L1 is then that component's, so that `error > tol * L1` shows
/// the miss.
template <class Result, class Real, class F>
measured<Result, Real> integrate_components(F& f, const task<Real>& given, const space<Real>& s,
                                            std::size_t budget)
{
    using Number = number_in<Result>;
    // A component that cannot converge leaves this share of the budget to those after it.
    constexpr std::size_t kept_back = 8;
    sample_table<Result, Real> table;
    std::vector<Number> values;
    measured<Result, Real> all{table.model(), Real(0), Real(0)};
    for (std::size_t k = 0; k == 0 || k < table.components(); ++k)
    {
        const std::size_t left = budget - table.points();
        const auto component = [&](const Real& x) {
            const bool can_wait = k + 1 < table.components() && left > kept_back * long_panel;
            return table.at(f, x, k, budget - (can_wait ? left / kept_back : 0));
        };
        measured<Number, Real> one{Number(no_number<real_of<Number>>()), unbounded<Real>(), Real(0),
                                   false};
        detail::within_budget([&] { one = integrate_number<Number>(component, given, s, budget); });
        values.push_back(one.value);
        all.error = (std::max)(all.error, one.error);
        if (all.converged)
            all.L1 = one.converged ? (std::max)(all.L1, one.L1) : one.L1;
        all.converged = all.converged && one.converged;
    }
    all.value = detail::with_components(table.model(), [&](std::size_t k) { return values[k]; });
    all.evaluations = table.points();
    return all;
}

/// The integral from a to a. It calls f only to learn the shape of a vector.
template <class Result, class Real, class F>
measured<Result, Real> integrate_nothing([[maybe_unused]] F& f, [[maybe_unused]] const Real& a)
{
    auto shape = detail::failed_value<Result>(Real(0));
    if constexpr (is_composite<Result>)
        shape = detail::catch_pole([&] { return Result(f(a)); }, [&] { return shape; });
    return {detail::with_components(shape, [](std::size_t) { return number_in<Result>(0); }),
            Real(0), Real(0), true, is_composite<Result> ? 1U : 0U};
}

/// `given` has the bounds as the caller wrote them. `budget(given)` is the most
/// evaluations.
template <class Result, class F, class Real, class Budget>
measured<Result, Real> integrate_to_tolerance(F& f, task<Real> given, const space<Real>& s,
                                              const Budget& budget)
{
    const Real a =
        checked_bound(given.a, given.b,
                      "The bound a is {}, but must be a number, and not the same infinity as b.");
    const Real b = checked_bound(given.b, given.a, "The bound b is {}, but must be a number.");
    check_space_and_order(s, automatic_order);
    if (a == b)
        return detail::integrate_nothing<Result>(f, a);
    given.a = (std::min)(a, b);
    given.b = (std::max)(a, b);
    if (given.narrowest > 0 && given.is_infinite())
        reject(
            "The narrowest width is {}, but no grid on an infinite range is that fine. Integrate "
            "the part around the feature by itself.",
            given.narrowest);
    measured<Result, Real> found = [&] {
        if constexpr (is_composite<Result>)
            return detail::integrate_components<Result>(f, given, s, budget(given));
        else
            return detail::integrate_number<Result>([&f](const Real& x) { return f(Real(x)); },
                                                    given, s, budget(given));
    }();
    if (b < a)
        detail::for_each_number(
            found.value, [](number_in<Result>& each) { each = -each; }, [](std::size_t) {});
    return found;
}

} // namespace sard::detail

#endif
