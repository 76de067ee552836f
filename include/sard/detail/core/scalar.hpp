// Arithmetic shared by the solvers. Their `Scalar` is a working real type, or a complex one when
// some rate is complex. Their `Order` is a `std::size_t`, or `fixed<m>` to unroll every inner loop.

#ifndef SARD_DETAIL_CORE_SCALAR_HPP
#define SARD_DETAIL_CORE_SCALAR_HPP

#include <sard/detail/core/unroll.hpp>
#include <sard/detail/core/values.hpp>
#include <sard/detail/core/windows.hpp>

#include <array>
#include <complex>
#include <utility>
#include <vector>

namespace sard::detail {

template <class Scalar>
struct scalar_traits
{
    using real = Scalar;

    static Scalar make(const real& re, const real& /*im*/) { return re; }
    static Scalar exponential(const Scalar& x)
    {
        using std::exp;
        // Multiprecision exp does not survive arguments far beyond its underflow.
        return 2 * x < std::numeric_limits<real>::min_exponent ? Scalar(0) : Scalar(exp(x));
    }
};

template <class Work>
struct scalar_traits<std::complex<Work>>
{
    using real = Work;
    using complex = std::complex<Work>;

    static complex make(const real& re, const real& im) { return {re, im}; }
    static complex exponential(const complex& x)
    {
        using std::cos;
        using std::sin;
        const real modulus = scalar_traits<real>::exponential(x.real());
        return {modulus * cos(x.imag()), modulus * sin(x.imag())};
    }
};

template <class Scalar>
using work_of = typename scalar_traits<Scalar>::real;

/// The sum of n >= 1 products, without conjugation: every kernel that the solvers pair is real.
template <class Scalar>
Scalar inner(const Scalar* a, const Scalar* b, std::size_t n)
{
    Scalar total = a[0] * b[0];
    for (std::size_t i = 1; i < n; ++i)
        total += a[i] * b[i];
    return total;
}

/// A scale for samples, whose differences near either end of the range would overflow or vanish.
template <class Work, class Real>
Work power_of_two_near_largest(const Real* y, std::size_t count)
{
    Real largest = 0;
    for (std::size_t i = 0; i < count; ++i)
        if (is_finite(y[i]))
            largest = (std::max)(largest, absolute(y[i]));
    return unit_near(convert<Work>(largest));
}

/// Room for (m + 1)(m + 2) numbers, on the stack if the order is fixed.
template <class T>
std::vector<T> workspace(std::size_t m)
{
    return std::vector<T>((m + 1) * (m + 2));
}

template <class T, std::size_t M>
std::array<T, (M + 1) * (M + 2)> workspace(fixed<M> /*m*/)
{
    std::array<T, (M + 1) * (M + 2)> unset;
    return unset;
}

/// The first of the `degree + 1` nodes that best surround interval i.
constexpr std::size_t local_stencil_start(std::size_t i, std::size_t degree, std::size_t intervals)
{
    return (std::min)(i - (std::min)(i, degree / 2), intervals - degree);
}

} // namespace sard::detail

#endif
