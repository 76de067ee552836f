// The two forms of `adaptive`: with Boost's arguments, and with options.

#ifndef SARD_DETAIL_ADAPTIVE_CALL_FORMS_HPP
#define SARD_DETAIL_ADAPTIVE_CALL_FORMS_HPP

#include <sard/detail/adaptive/to_tolerance.hpp>

namespace sard::detail {

/// What `adaptive` returns when it is given options.
template <class Value, class Real>
struct adaptive_outcome
{
    Value value;
    Real error;
    bool converged;
    std::size_t evaluations;
};

/// Boost takes at most 2^(max_refinements - 1) intervals from a first grid of 2^4, and four probes
/// come on top. A finer first grid raises that in proportion.
template <class Real>
std::size_t budget_for(const task<Real>& given, std::size_t max_refinements)
{
    // Fewer would not hold the first grids of the finite part and of two tails.
    constexpr std::size_t least_for_infinity = 7;
    const std::size_t refinements = std::clamp<std::size_t>(
        max_refinements, given.is_infinite() ? least_for_infinity : least_level + 1,
        finest_level + 1);
    const std::size_t level = detail::level_for_width(given.a, given.b, given.narrowest,
                                                      number_format<Real>::template of<Real>());
    const std::size_t last_level =
        std::min<std::size_t>(level + refinements - 1 - least_level, finest_level);
    return (std::size_t(1) << last_level) + 1 + probe_fractions.size();
}

/// `width` is that of the narrowest feature, or null.
template <class F, class Real, class Rate, class Policy>
auto adapt_under_policy(F& f, const Real& a, const Real& b, const space<Rate>& s, const Real* width,
                        const Real& tol, std::size_t max_refinements, Real* error, Real* L1,
                        const Policy& policy)
{
    using Result = adaptive_result<F, Real>;
    const auto body = [&] {
        if (width && !(*width > 0))
            reject("The narrowest width is {}, but must be above 0.", *width);
        return detail::integrate_to_tolerance<Result>(
            f, task<Real>{a, b, tol, Real(0), width ? *width : Real(0), {}}, space<Real>(s),
            [&](const task<Real>& given) { return detail::budget_for(given, max_refinements); });
    };
    measured<Result, Real> found =
        detail::under_policy<Real>("sard::adaptive<%1%>", policy, body, [](const Real& x) {
            return measured<Result, Real>{detail::failed_value<Result>(x), x, x};
        });
    if (error)
        *error = found.error;
    if (L1)
        *L1 = found.L1;
    return std::move(found.value);
}

template <class F, class Real, class Rate, class Options, class Policy>
auto adapt_with_options(F& f, const Real& a, const Real& b, const space<Rate>& s,
                        const Options& options, const Policy& policy)
{
    using Result = adaptive_result<F, Real>;
    using outcome = adaptive_outcome<Result, Real>;
    const auto checked = [](const auto& field, const char* message) {
        if (!is_finite(field) || field < 0)
            reject(message, field);
        return convert<Real>(field);
    };
    const auto body = [&] {
        task<Real> given{a,
                         b,
                         checked(options.relative,
                                 "The option relative is {}, but must be finite and at least 0."),
                         checked(options.absolute,
                                 "The option absolute is {}, but must be finite and at least 0."),
                         checked(options.narrowest,
                                 "The option narrowest is {}, but must be finite and at least 0."),
                         {}};
        for (const auto& point : options.points)
            if (is_finite(point))
                given.points.push_back(convert<Real>(point));
            else if (is_nan(point) || (convert<Real>(point) != a && convert<Real>(point) != b))
                reject("The option points holds {}, but each must be finite or a bound.", point);
        measured<Result, Real> found = detail::integrate_to_tolerance<Result>(
            f, std::move(given), space<Real>(s),
            [&](const task<Real>&) { return options.max_evaluations; });
        return outcome{std::move(found.value), found.error, found.converged, found.evaluations};
    };
    return detail::under_policy<Real>("sard::adaptive<%1%>", policy, body, [](const Real& x) {
        return outcome{detail::failed_value<Result>(x), x, false, 0};
    });
}

} // namespace sard::detail

#endif
