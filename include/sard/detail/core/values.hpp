// What the library asks of a sample: real, complex, integer, or a vector taught by an adapter.

#ifndef SARD_DETAIL_CORE_VALUES_HPP
#define SARD_DETAIL_CORE_VALUES_HPP

#include <sard/detail/core/errors.hpp>

#include <complex>
#include <utility>

namespace sard::detail {

/// The type that holds the value of `T`, which may be an expression template.
template <class T, class = void>
struct evaluated
{
    using type = T;
};

template <class T>
struct evaluated<T, std::void_t<typename T::result_type>>
{
    using type = typename T::result_type;
};

template <class T>
struct with_plain_derivatives
{
    using type = T;
};

template <template <class> class Scalar, class Derivatives>
struct with_plain_derivatives<Scalar<Derivatives>>
{
    using type = Scalar<typename std::decay_t<Derivatives>::PlainObject>;
};

/// Eigen's `AutoDiffScalar`, whose derivatives may be an expression. It is known by its member,
/// since clang 19 also matches `Scalar<Derivatives>` to templates with default arguments.
template <class T>
struct evaluated<T, std::enable_if_t<!std::is_void_v<typename T::DerType>>>
    : with_plain_derivatives<T>
{};

template <class T>
using evaluated_t = typename evaluated<std::decay_t<T>>::type;

namespace lookup {
using std::abs;

template <class T>
auto absolute_value(const T& x, int /*preferred*/) -> evaluated_t<decltype(abs(x))>
{
    return abs(x);
}

template <class T>
void absolute_value(const T& x, long);
} // namespace lookup

/// What `abs` gives, or `void`.
template <class T>
using absolute_type = decltype(lookup::absolute_value(std::declval<const T&>(), 0));

template <class T, class = void>
inline constexpr bool has_imaginary_part = false;

template <class T>
inline constexpr bool
    has_imaginary_part<T, std::void_t<decltype(std::declval<const T&>().imag())>> = true;

template <class T>
constexpr bool check_number_class()
{
    if constexpr (is_eigen<T> || has_units<T> || is_time<T>)
        return false;
    else if constexpr (std::is_same_v<absolute_type<T>, T>)
        return is_bare_number<T>;
    else
        return is_bare_number<absolute_type<T>> && has_imaginary_part<T>;
}

template <class T>
inline constexpr bool is_number_class = check_number_class<T>();

template <class Value>
struct number_class_traits
{
    using real = absolute_type<Value>;
    template <class Real>
    using over = std::conditional_t<std::is_same_v<real, Value>, Real, Value>;
    static constexpr bool is_number = true;

    static real magnitude(const Value& x) { return abs(x); }
    static Value filled(const real& x) { return Value(x); }
};

struct refused_traits
{
    using real = double;
    template <class Real>
    using over = Real;
    static constexpr bool is_number = true;

    template <class Value>
    static real filled(const Value& /*x*/)
    {
        return 0;
    }
};

/// `real` is the type of a value's magnitude, and `over<Real>` the type that holds the value when
/// the arithmetic is in `Real`.
template <class Value, class = void>
struct value_traits
    : std::conditional_t<is_number_class<Value>, number_class_traits<Value>, refused_traits>
{};

template <class Raw>
inline constexpr bool is_refused =
    std::is_base_of_v<refused_traits, value_traits<evaluated_t<Raw>>>;

template <class Value>
struct value_traits<Value, std::enable_if_t<std::is_arithmetic_v<Value>>>
{
    using real = Value;
    template <class Real>
    using over = Real;
    static constexpr bool is_number = true;

    static real magnitude(Value x) { return std::abs(x); }
    static Value filled(real x) { return x; }
};

template <class Part>
struct value_traits<std::complex<Part>, std::enable_if_t<is_bare_number<Part>>>
{
    using real = Part;
    template <class Real>
    using over = std::complex<Real>;
    static constexpr bool is_number = true;

    static real magnitude(const std::complex<Part>& x)
    {
        // Under -ffast-math, std::abs squares the parts, which may overflow.
        if constexpr (std::is_floating_point_v<Part>)
            return std::hypot(x.real(), x.imag());
        else
            return std::abs(x);
    }
    static std::complex<Part> filled(const real& x) { return x; }
};

template <class Value>
using real_of = typename value_traits<evaluated_t<Value>>::real;

template <class Raw, class Real>
using value_over = typename value_traits<evaluated_t<Raw>>::template over<Real>;

template <class T>
inline constexpr bool is_integer = std::numeric_limits<T>::is_integer;

/// `long double` counts as wider than `double` even where it is not, so that result types are the
/// same on every platform.
template <class A, class B>
inline constexpr bool is_as_wide = bits<A>() >= bits<B>() &&
                                   !(std::is_same_v<A, double> && std::is_same_v<B, long double>);

template <class A, class B>
using wider_real = std::conditional_t<is_integer<A>, std::conditional_t<is_integer<B>, double, B>,
                                      std::conditional_t<is_integer<B> || is_as_wide<A, B>, A, B>>;

/// The type to compute in: the wider of the real types of two arguments, or `double` for integers.
template <class A, class B = A>
using working_real = wider_real<real_of<A>, real_of<B>>;

template <class Value>
inline constexpr bool holds_results = !is_integer<Value> && !is_refused<Value>;

/// `Value`, or the stand-in for one that `require_result_type` refuses.
template <class Value>
using result_type = std::conditional_t<holds_results<Value>, Value, double>;

template <class Value>
constexpr void require_result_type()
{
    if constexpr (!holds_results<Value>)
        refuse<is_integer<Value> ? mistake::integer_result
                                 : mistake_of<Value>(mistake::no_number)>();
}

template <class Value>
inline constexpr bool is_real = std::is_same_v<Value, real_of<Value>>;

template <class Value>
real_of<Value> magnitude(const Value& x)
{
    return value_traits<Value>::magnitude(x);
}

template <class Number>
real_of<Number> real_part(const Number& x)
{
    if constexpr (is_real<Number>)
        return x;
    else
        return x.real();
}

/// Within a factor of 1.5 of the modulus, and many times cheaper.
template <class Number>
real_of<Number> rough_size(const Number& x)
{
    using Real = real_of<Number>;
    if constexpr (is_real<Number>)
        return detail::absolute(x);
    else
        return detail::absolute(Real(x.real())) + detail::absolute(Real(x.imag()));
}

template <class Value>
bool is_finite_value([[maybe_unused]] const Value& x)
{
    if constexpr (is_refused<Value>)
        return require_result_type<Value>(), true;
    else if constexpr (is_real<Value>)
        return is_finite(x);
    else if constexpr (value_traits<Value>::is_number)
        return is_finite(real_of<Value>(x.real())) && is_finite(real_of<Value>(x.imag()));
    else
        return value_traits<Value>::is_finite(x);
}

/// Nothing but a number is ever converted to one.
template <class Value, class Raw>
Value to_value([[maybe_unused]] const Raw& x)
{
    if constexpr (!value_traits<Value>::is_number)
        return value_traits<Value>::from(x);
    else if constexpr (is_refused<Raw>)
    {
        refuse<mistake_of<Raw>(mistake::no_number)>();
        return Value(0);
    }
    else if constexpr (is_real<Value>)
        return convert<Value, evaluated_t<Raw>>(x);
    else
        return Value(x);
}

/// Vectors of different lengths cannot be added, and Eigen checks that only in a debug build.
template <class Value>
void require_shape_of([[maybe_unused]] const Value& model, [[maybe_unused]] const Value* y,
                      [[maybe_unused]] std::size_t count)
{
    if constexpr (!value_traits<Value>::is_number)
        for (std::size_t i = 0; i < count; ++i)
            value_traits<Value>::require_shape(model, y[i]);
}

/// Makes the result of a failed call from the number that the policy returned.
template <class Value>
struct error_value
{
    template <class Real>
    Value operator()(const Real& x) const
    {
        return value_traits<Value>::filled(convert<real_of<Value>>(x));
    }
};

/// Also fills the optional outputs of a failed integral, so that they cannot be taken for results.
template <class Value, class Real>
struct failed_integral
{
    Real* error;
    Real* L1;

    Value operator()(const Real& x) const
    {
        for (Real* output : {error, L1})
            if (output)
                *output = x;
        return error_value<Value>()(x);
    }
};

template <class Value>
Value zero_like([[maybe_unused]] const Value& shape)
{
    if constexpr (value_traits<Value>::is_number)
        return Value(0);
    else
        return value_traits<Value>::zero_like(shape);
}

/// The integral from a to a. It calls f only to learn the length of a vector.
template <class Value, class F, class Real>
Value empty_integral([[maybe_unused]] F& f, [[maybe_unused]] const Real& a, Real* error, Real* L1)
{
    Value zero = failed_integral<Value, Real>{error, L1}(Real(0));
    if constexpr (!value_traits<Value>::is_number)
        zero = detail::zero_like(detail::to_value<Value>(f(a)));
    return zero;
}

} // namespace sard::detail

#endif
