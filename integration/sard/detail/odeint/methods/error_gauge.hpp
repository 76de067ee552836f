// Measures vectors against the tolerance.

#ifndef SARD_DETAIL_ODEINT_METHODS_ERROR_GAUGE_HPP
#define SARD_DETAIL_ODEINT_METHODS_ERROR_GAUGE_HPP

#include <sard/detail/odeint/states/per_component.hpp>

#include <boost/math/tools/precision.hpp>

namespace sard::detail {

/// A size of 1 is the absolute tolerance plus the relative one times |x|, in some component.
template <class State, class Algebra>
class error_gauge
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    /// Stands for NaN, which Odeint's norms skip.
    static Real not_finite() { return Real(1e30F); }

    bool fits(const State& x) const { return detail::same_shape(inverse_, x); }

    void fit_to(const State& x)
    {
        absolute_.fit_to(x, "absolute tolerances");
        inverse_ = scratch_ = x;
    }

    void set_tolerances(const Real& absolute, const Real& relative)
    {
        absolute_.common = Number(absolute);
        relative_ = relative;
    }

    /// Takes a number, or one for each component. The gauge must then be fitted again.
    template <class Given>
    void set_absolute(const Given& given, Algebra& algebra)
    {
        const auto is_valid = [this](const Number& each) {
            const Real size = detail::real_part(each);
            return is_finite(size) && Number(size) == each && size >= 0 && size + relative_ > 0;
        };
        per_component<State> checked;
        if (!checked.assign(given, algebra, is_valid))
            reject("Each absolute tolerance must be finite and not negative, and positive if the "
                   "relative tolerance is 0.");
        absolute_ = std::move(checked);
    }

    const Real& relative() const { return relative_; }

    /// The looser of the two tolerances that all components share. It needs no state.
    Real looser() const { return (std::max)(Real(detail::real_part(absolute_.common)), relative_); }

    /// The largest absolute tolerance.
    Real absolute(Algebra& algebra)
    {
        return absolute_.each ? largest(algebra, *absolute_.each)
                              : detail::real_part(absolute_.common);
    }

    /// The error that component i of a flat state may have at this size. It is never 0.
    Real allowed(std::size_t i, const Real& size) const
    {
        return allowed_by(absolute_.each ? detail::flat_data(*absolute_.each)[i] : absolute_.common,
                          size);
    }

    /// |x| is the larger of a step's two ends.
    void set(Algebra& algebra, const State& start, const State& end)
    {
        const auto invert = [this](auto& out, const Number& own, const Number& a, const Number& b) {
            out = Number(Real(1 / allowed_by(own, (std::max)(rough_size(a), rough_size(b)))));
        };
        const auto invert_common = [&](auto& out, const Number& a, const Number& b) {
            invert(out, absolute_.common, a, b);
        };
        if (absolute_.each)
            detail::for_each_component(algebra, invert, inverse_, *absolute_.each, start, end);
        else
            detail::for_each_component(algebra, invert_common, inverse_, start, end);
    }

    /// The size of the vector `part(inputs...)`, which is taken componentwise.
    template <class Part, class... Inputs>
    Real size(Algebra& algebra, const Part& part, const Inputs&... inputs)
    {
        const auto measure = [&](const Number& inverse, const auto&... in) {
            const Real miss = rough_size(Number(part(in...)));
            const Real ratio = miss * detail::real_part(inverse);
            return detail::is_finite(ratio)  ? (std::min)(ratio, Real(not_finite() / 2))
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

private:
    Real allowed_by(const Number& absolute, const Real& size) const
    {
        return (std::max)(Real(detail::real_part(absolute) + relative_ * size),
                          boost::math::tools::min_value<Real>());
    }

    per_component<State> absolute_;
    Real relative_ = 0;
    State inverse_{};
    State scratch_{};
};

} // namespace sard::detail

#endif
