// Samples that are no numbers, but can be added and multiplied by a real: those with derivatives,
// above all. A fixed rule is linear, so it needs no more of them.

#ifndef SARD_DETAIL_SUM_LINEAR_VALUE_HPP
#define SARD_DETAIL_SUM_LINEAR_VALUE_HPP

#include <sard/detail/core/compensated_total.hpp>

#include <optional>

namespace sard::detail {

/// An operation that gives a built-in number has converted its operands, and so lost something.
template <class Result, class T>
inline constexpr bool keeps_all_of =
    std::is_convertible_v<Result, T> && !std::is_arithmetic_v<Result>;

template <class T, class = void>
inline constexpr bool adds = false;

template <class T>
inline constexpr bool
    adds<T, std::enable_if_t<
                keeps_all_of<decltype(std::declval<const T&>() + std::declval<const T&>()), T>>> =
        true;

template <class A, class B, class T, class = void>
inline constexpr bool multiplies = false;

template <class A, class B, class T>
inline constexpr bool multiplies<
    A, B, T,
    std::enable_if_t<
        keeps_all_of<decltype(std::declval<const A&>() * std::declval<const B&>()), T>>> = true;

template <class T, class Real>
inline constexpr bool scales_by = multiplies<T, Real, T> || multiplies<Real, T, T>;

/// The real type that `T` is made of, if it says so as Boost's `fvar` and Eigen's types do.
template <class T, class = void>
struct stated_real
{
    using type = std::conditional_t<is_bare_number<T>, T, void>;
};

template <class T>
struct stated_real<T, std::void_t<typename T::root_type>> : stated_real<typename T::root_type>
{};

template <class T>
struct stated_real<T, std::enable_if_t<!std::is_void_v<typename T::Scalar>>>
    : stated_real<typename T::Scalar>
{};

/// The type by which a `T` is multiplied in a rule whose weights are `Real`.
template <class T, class Real, class Stated = typename stated_real<T>::type>
using factor_of = std::conditional_t<
    !std::is_void_v<Stated>, Stated,
    std::conditional_t<
        scales_by<T, Real>, Real,
        std::conditional_t<scales_by<T, double>, double,
                           std::conditional_t<scales_by<T, float>, float, long double>>>>;

template <class T>
constexpr bool check_linear()
{
    // A rule would give a quantity or a duration the wrong unit.
    if constexpr (!is_refused<T> || !std::is_class_v<T> || has_units<T> || is_time<T>)
        return false;
    // An Eigen object of numbers needs the adapter, which checks its shape.
    else if constexpr (is_eigen<T>)
        return is_refused<typename T::Scalar> && adds<T> && scales_by<T, factor_of<T, double>>;
    else
        return adds<T> && scales_by<T, factor_of<T, double>>;
}

template <class Raw>
inline constexpr bool is_linear = check_linear<evaluated_t<Raw>>();

/// Gives a `T` the operations that the sums use. An empty one is 0, which `T` may have no way to
/// spell.
template <class T, class Real>
struct linear_value
{
    linear_value& operator+=(const linear_value& other)
    {
        if (held && other.held)
        {
            T sum = std::as_const(*held) + *other.held;
            held = std::move(sum);
        }
        else if (other.held)
            held = other.held;
        return *this;
    }

    friend linear_value operator+(linear_value a, const linear_value& b) { return a += b; }

    friend linear_value operator*(const linear_value& a, const Real& weight)
    {
        return a.held ? linear_value{scaled(*a.held, weight)} : a;
    }

    static T scaled(const T& x, const Real& weight)
    {
        const auto factor = convert<factor_of<T, Real>>(weight);
        if constexpr (multiplies<T, factor_of<T, Real>, T>)
            return x * factor;
        else
            return factor * x;
    }

    std::optional<T> held;
};

template <class T, class = void>
inline constexpr bool has_value_member = false;

template <class T>
inline constexpr bool has_value_member<T, std::void_t<decltype(std::declval<const T&>().value())>> =
    true;

/// The size of a value apart from its derivatives.
template <class Real, class T>
Real plain_size([[maybe_unused]] const T& x)
{
    if constexpr (is_bare_number<absolute_type<T>>)
        return convert<Real>(lookup::absolute_value(x, 0));
    else if constexpr (is_eigen<T>)
    {
        Real largest = 0;
        for (decltype(x.size()) i = 0; i < x.size(); ++i)
            largest = (std::max)(largest, detail::plain_size<Real>(x.data()[i]));
        return largest;
    }
    else if constexpr (has_value_member<T>)
        return detail::plain_size<Real, evaluated_t<decltype(x.value())>>(x.value());
    else if constexpr (std::is_constructible_v<factor_of<T, Real>, const T&>)
        return convert<Real>(detail::absolute(static_cast<factor_of<T, Real>>(x)));
    else
        reject("The error and L1 need the size of a value. Give its type an abs that returns a "
               "real number, or do not ask for them.");
}

template <class T, class Real>
struct value_traits<linear_value<T, Real>>
{
    using value = linear_value<T, Real>;
    using real = Real;
    static constexpr bool is_number = false;

    static real magnitude(const value& x) { return x.held ? plain_size<Real>(*x.held) : real(0); }
    static bool is_finite(const value& /*x*/) { return true; }
    static value zero_like(const value& shape) { return shape * Real(0); }
    static void require_shape(const value& /*model*/, const value& /*x*/) {}

    /// For 0 and NaN. It is empty if `T` can only be had from a sample.
    static value filled([[maybe_unused]] const real& x)
    {
        if constexpr (std::is_convertible_v<factor_of<T, Real>, T>)
            return {T(convert<factor_of<T, Real>>(x))};
        else if constexpr (std::is_default_constructible_v<T>)
            return value{T()} * x;
        else
            return {};
    }

    static value from(const T& x) { return {x}; }
};

/// Each term enters once. Compensation would add it and take it away again, which widens an
/// interval or a variance.
template <class T, class Real>
class compensated_total<linear_value<T, Real>>
{
    using Value = linear_value<T, Real>;

public:
    void add(const Value& term) { sum_ += term; }
    void add(const compensated_total& other) { sum_ += other.sum_; }
    Value value() const { return sum_.held ? sum_ : value_traits<Value>::filled(0); }

private:
    Value sum_;
};

template <class Raw, class Real, bool = is_linear<Raw>>
struct summand
{
    using type = value_over<Raw, Real>;
    using result = type;
    using real = real_of<Raw>;
};

template <class Raw, class Real>
struct summand<Raw, Real, true>
{
    using result = evaluated_t<Raw>;
    using type = linear_value<result, Real>;
    using real = factor_of<result, double>;
};

/// The type in which a fixed rule sums samples of type `Raw`, and the one that it returns.
template <class Raw, class Real>
using summand_over = typename summand<Raw, Real>::type;

template <class Raw, class Real>
using sum_over = typename summand<Raw, Real>::result;

/// `working_real`, for the samples of a fixed rule.
template <class Raw, class Tick>
using summing_real = wider_real<typename summand<Raw, double>::real, real_of<Tick>>;

/// A sum as its caller gets it.
template <class Value>
Value unwrapped(Value sum)
{
    return sum;
}

template <class T, class Real>
T unwrapped(linear_value<T, Real> sum)
{
    if (!sum.held)
        throw_domain_error("sard", {"The result is 0 or NaN, but the values' type cannot be made "
                                    "without a sample. Give it a default constructor.",
                                    0});
    return std::move(*sum.held);
}

} // namespace sard::detail

#endif
