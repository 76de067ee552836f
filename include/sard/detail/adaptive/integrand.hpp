// The function that `adaptive` integrates, with its budget, and the variables it is sampled in.

#ifndef SARD_DETAIL_ADAPTIVE_INTEGRAND_HPP
#define SARD_DETAIL_ADAPTIVE_INTEGRAND_HPP

#include <sard/detail/core/values.hpp>

#include <array>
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
                [](const Real& x) { return convert<Real>(convert<Given>(x)); }};
    }

    Real epsilon;
    Real least;
    Real largest;
    Real (*rounded)(const Real&);
};

template <class Value, class Real>
struct integrand
{
    std::function<Value(const Real&)> f;
    number_format<Real> argument;
    /// The relative rounding of the values.
    Real rounding;
    /// The evaluations that are left once the first grid is sampled.
    std::size_t spare;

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
    /// Whether its area was still growing where the survey ended.
    bool diverges;
};

/// A stretch of the variable t, which is x itself unless there is a `tail`.
template <class Real>
struct piece
{
    Real from;
    Real to;
    /// Its length, where that of the finite part of the range is 1.
    Real share;
    std::optional<far_side<Real>> tail;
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
            return std::max(Real(format.epsilon * absolute(t)), format.least);
        const Real overflowing = absolute(tail->reach) / format.largest;
        return std::max(
            {Real(format.epsilon * t * (1 + t * absolute(Real(tail->origin / tail->reach)))),
             overflowing, format.least});
    }

    /// From a value of the function to one of the integrand in t.
    template <class Value>
    Value weighted(const Value& y, const Real& t) const
    {
        if (!tail)
            return y;
        return t < tail->dead_below && !detail::is_finite_value(y) ? Value(0) : Value(y / t / t);
    }

    /// The integrand at t. It is not evaluated again at a point among the `known`, nor at infinity.
    template <class Value>
    Value sample(const integrand<Value, Real>& g, const Real& t,
                 const std::vector<probe<Value, Real>>& known) const
    {
        if (tail && !(t > 0))
            return Value(no_number());
        const Real x = x_at(t, g.argument);
        for (const probe<Value, Real>& each : known)
            if (each.x == x)
                return each.y;
        return weighted(!tail || is_finite(x) ? g.f(x) : Value(no_number()), t);
    }

    static Real no_number()
    {
        return convert<Real>(as_rounded(std::numeric_limits<double>::quiet_NaN()));
    }
};

} // namespace sard::detail

#endif
