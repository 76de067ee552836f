// Measures vectors against the tolerance.

#ifndef SARD_DETAIL_ODEINT_ERROR_GAUGE_HPP
#define SARD_DETAIL_ODEINT_ERROR_GAUGE_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <boost/math/tools/precision.hpp>

namespace sard::detail {

/// A size of 1 is abs_tol + rel_tol * |x| in some component.
template <class State, class Algebra>
class error_gauge
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    /// Stands for NaN, which Odeint's norms skip.
    static Real not_finite() { return Real(1e30F); }

    bool fits(const State& x) const { return detail::same_shape(inverse_, x); }
    void fit_to(const State& x) { inverse_ = scratch_ = x; }

    /// |x| is the larger of a step's two ends.
    void set(Algebra& algebra, const State& start, const State& end)
    {
        const Real least = boost::math::tools::min_value<Real>();
        const auto invert = [&](auto& out, const Number& a, const Number& b) {
            const Real allowed = abs_tol + rel_tol * std::max(rough_size(a), rough_size(b));
            out = Number(Real(1 / std::max(allowed, least)));
        };
        detail::for_each_component(algebra, invert, inverse_, start, end);
    }

    /// The size of the vector `part(inputs...)`, which is taken componentwise.
    template <class Part, class... Inputs>
    Real size(Algebra& algebra, const Part& part, const Inputs&... inputs)
    {
        const auto measure = [&](const Number& inverse, const auto&... in) {
            const Real miss = rough_size(Number(part(in...)));
            const Real ratio = miss * detail::real_part(inverse);
            return detail::is_finite(ratio)  ? std::min(ratio, Real(not_finite() / 2))
                   : detail::is_finite(miss) ? Real(not_finite() / 2)
                                             : not_finite();
        };
        return detail::largest_of(algebra, scratch_, measure, inverse_, inputs...);
    }

    template <class Vector>
    Real size(Algebra& algebra, const Vector& v)
    {
        return size(algebra, as_it_is, v);
    }

    Real distance(Algebra& algebra, const State& a, const State& b)
    {
        return size(
            algebra, [](const Number& x, const Number& y) { return Number(x - as_rounded(y)); }, a,
            b);
    }

    /// The largest component, whatever the tolerance.
    template <class Vector>
    Real largest(Algebra& algebra, const Vector& x)
    {
        return detail::largest_size(algebra, scratch_, x);
    }

    Real abs_tol = 0;
    Real rel_tol = 0;

private:
    State inverse_{};
    State scratch_{};
};

} // namespace sard::detail

#endif
