// The function that `adaptive` integrates, with its budget, and the variables it is sampled in.

#ifndef SARD_DETAIL_ADAPTIVE_INTEGRAND_HPP
#define SARD_DETAIL_ADAPTIVE_INTEGRAND_HPP

#include <sard/detail/core/values.hpp>
#include <sard/detail/weights/uniform_weights.hpp>

#include <array>
#include <exception>
#include <functional>
#include <optional>
#include <vector>

namespace sard::detail {

/// The caller's number type, which may be narrower than the `Real` that the sums are in.
template <class Real>
struct number_format
{
    template <class Given>
    static number_format of()
    {
        namespace tools = boost::math::tools;
        return {convert<Real>(detail::epsilon<Given>()), convert<Real>(tools::min_value<Given>()),
                convert<Real>(tools::max_value<Given>()),
                std::is_same_v<Given, Real> ? nullptr : &through<Given>};
    }

    template <class Given>
    static Real through(const Real& x)
    {
        return convert<Real>(convert<Given>(x));
    }

    Real rounded(const Real& x) const { return narrow ? narrow(x) : x; }

    Real epsilon;
    Real least;
    Real largest;
    Real (*narrow)(const Real&);
};

template <class Real>
Real no_number()
{
    return convert<Real>(as_rounded(std::numeric_limits<double>::quiet_NaN()));
}

/// Whether a value is 0 or subnormal. Eigen's exp stops at a subnormal number, which on an infinite
/// range would diverge.
template <class Value>
bool has_underflowed(const Value& y)
{
    return detail::is_finite_value(y) &&
           detail::rough_size(y) < boost::math::tools::min_value<real_of<Value>>();
}

/// Returns `body()`, or `otherwise()` if that throws as Boost's special functions do at a pole.
template <class Body, class Otherwise>
auto catch_pole(const Body& body, const Otherwise& otherwise)
{
    const auto handle = [&](const std::exception&) { return otherwise(); };
    return detail::catching<std::domain_error>(
        [&] { return detail::catching<std::overflow_error>(body, handle); }, handle);
}

/// An integrand throws this where several loops share a budget, and that is spent.
struct BOOST_SYMBOL_VISIBLE out_of_budget
{};

/// Runs `body` until it ends or the budget does.
template <class Body>
void within_budget(const Body& body)
{
    detail::catching<out_of_budget>(body, [](const out_of_budget&) {});
}

template <class Value, class Real>
struct integrand
{
    std::function<Value(const Real&)> f;
    number_format<Real> argument;
    /// The relative rounding of the values.
    Real rounding;
    /// The evaluations that are not yet spoken for.
    std::size_t spare;

    /// Where the function `may_fail`, the exception of a pole is a value that is not finite.
    Value operator()(const Real& x, bool may_fail) const
    {
        if (!may_fail)
            return f(x);
        return detail::catch_pole([&] { return f(x); }, [] { return Value(no_number<Real>()); });
    }

    /// Takes `count` evaluations from the budget, if it has them.
    bool afford(std::size_t count)
    {
        const bool can = count <= spare;
        spare -= can ? count : 0;
        return can;
    }
};

/// A sample off the grids. It stands for at most `span` of the variable t around it.
template <class Value, class Real>
struct probe
{
    Real t;
    Real x;
    Value y;
    Real span;
    /// Whether a value that is not finite means nothing here, as where a formula may cancel.
    bool may_fail;
    /// Within the layer of a named mode.
    bool is_in_layer = false;

    /// Whether it stands for whatever panel it lies on.
    bool is_general() const { return span == boost::math::tools::max_value<Real>(); }
};

/// The part of an infinite range that lies beyond origin + reach, as x = origin + reach / t.
template <class Real>
struct far_side
{
    Real origin;
    /// Negative on the way to minus infinity.
    Real reach;
    /// Below this t the function has died away, and what is not finite there has overflowed.
    Real dead_below;
};

/// A stretch of the variable t, which is x itself unless there is a `tail`.
template <class Real>
struct piece
{
    Real from;
    Real to;
    std::optional<far_side<Real>> tail{};
    /// Whether its start and its end are break points, whose own values are not trusted.
    std::array<bool, 2> is_open{};
    /// Of its first grid.
    std::size_t intervals = 0;
    /// Its length, where that of the longest finite piece is 1.
    Real share = 1;
    /// The fastest named rates that fall away from its start and from its end, or 0.
    std::array<Real, 2> layers{};

    Real x_at(const Real& t, const number_format<Real>& format) const
    {
        return format.rounded(tail ? Real(tail->origin + tail->reach / t) : t);
    }

    /// How far the rounding of x can move a point, in t.
    Real blur(const Real& t, const number_format<Real>& format) const
    {
        if (!tail)
            return (std::max)(Real(format.epsilon * absolute(t)), format.least);
        const Real overflowing = absolute(tail->reach) / format.largest;
        return (std::max)(
            {Real(format.epsilon * t * (1 + t * absolute(Real(tail->origin / tail->reach)))),
             overflowing, format.least});
    }

    /// From a value of the function to one of the integrand in t.
    template <class Value>
    Value weighted(const Value& y, const Real& t) const
    {
        if (!tail)
            return y;
        const bool is_dead =
            detail::has_underflowed(y) || (t < tail->dead_below && !detail::is_finite_value(y));
        return is_dead ? Value(0) : Value(y / t / t);
    }

    /// The integrand at t. It is not evaluated again at a point among the `known`, nor at infinity.
    template <class Value>
    Value sample(const integrand<Value, Real>& g, const Real& t,
                 const std::vector<probe<Value, Real>>& known, bool may_fail = false) const
    {
        if (tail && !(t > 0))
            return Value(no_number<Real>());
        const Real x = x_at(t, g.argument);
        for (const probe<Value, Real>& each : known)
            if (each.x == x)
                return each.y;
        if (!tail)
            return g(x, may_fail);
        return weighted(
            is_finite(x) ? g(x, may_fail || t < tail->dead_below) : Value(no_number<Real>()), t);
    }

    /// A point beside its start, at index 0, or its end. It is further inside than the caller's
    /// arithmetic may have misplaced a jump.
    Real just_inside(std::size_t index, const number_format<Real>& format) const
    {
        constexpr int roundings = 4;
        const Real& end = index == 0 ? from : to;
        const Real half = step_between(from, to, 2);
        const Real inside = roundings * (std::max)(blur(end, format), Real(format.epsilon * half));
        return end + (std::min)(inside, half) * (index == 0 ? 1 : -1);
    }

    /// Where the first grid takes the value of that end.
    Real edge(std::size_t index, const number_format<Real>& format) const
    {
        return is_open[index] ? just_inside(index, format) : index == 0 ? from : to;
    }
};

} // namespace sard::detail

#endif
