// The caller's system, which may come in a pair with its Jacobian, as for Odeint's `rosenbrock4`.

#ifndef SARD_DETAIL_ODEINT_METHODS_GIVEN_SYSTEM_HPP
#define SARD_DETAIL_ODEINT_METHODS_GIVEN_SYSTEM_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <boost/numeric/odeint/util/unwrap_reference.hpp>

namespace sard::detail {

/// The work of a stepper.
struct step_statistics
{
    std::size_t accepted = 0;
    std::size_t rejected = 0;
    /// Of the system, with those that go into a Jacobian by differences.
    std::size_t evaluations = 0;
    std::size_t jacobians = 0;
};

template <class System>
inline constexpr bool has_jacobian = false;

template <class Slope, class Jacobian>
inline constexpr bool has_jacobian<std::pair<Slope, Jacobian>> = true;

template <class System>
inline constexpr bool has_jacobian<const System> = has_jacobian<System>;

/// What a `std::ref` refers to, or the function itself.
template <class Function>
auto& referred_to(Function& function)
{
    using Plain = std::remove_const_t<Function>;
    if constexpr (std::is_same_v<typename odeint::unwrap_reference<Plain>::type, Plain>)
        return function;
    else
        return function.get();
}

template <class System>
auto& slope_of(System& system)
{
    if constexpr (has_jacobian<System>)
        return detail::referred_to(system.first);
    else
        return system;
}

template <class State, class Real, bool = is_eigen<State>>
struct square_matrix
{
    using type = boost::numeric::ublas::matrix<Real>;
    using of_any_size = type;
};

template <class State, class Real>
struct square_matrix<State, Real, true>
{
    using Column = decltype(std::declval<const State&>().reshaped().matrix().eval());
    using type =
        typename decltype(std::declval<Column>() * std::declval<Column>().transpose())::PlainObject;
    using of_any_size = typename decltype(std::declval<type>().replicate(1, 1))::PlainObject;
};

/// Has the Jacobian fill a matrix of zeros, and stores minus its entries by columns.
template <class Matrix, class Jacobian, class Vector, class Time, class Deriv, class Real>
void read_jacobian_in(Jacobian& jacobian, const Vector& x, const Time& t, Deriv& by_time,
                      std::vector<Real>& rates)
{
    using Index = std::conditional_t<is_eigen<Matrix>, std::ptrdiff_t, std::size_t>;
    const auto n = static_cast<Index>(detail::flat_count(x));
    Matrix matrix;
    matrix.resize(n, n);
    std::fill_n(detail::flat_data(matrix), rates.size(), Real(0));
    jacobian(x, matrix, t, by_time);
    Real* rate = rates.data();
    for (Index j = 0; j < n; ++j)
        for (Index i = 0; i < n; ++i)
            *rate++ = -matrix(i, j);
}

/// The kinds of matrix and vector that a Jacobian may take, in the order in which they are tried.
template <class Jacobian, class State, class Time, class Deriv>
struct jacobian_forms
{
    using Real = component_of<State>;
    using Own = typename square_matrix<State, Real>::type;
    using Resizable = typename square_matrix<State, Real>::of_any_size;
    using Matrix = boost::numeric::ublas::matrix<Real>;
    using Vector = boost::numeric::ublas::vector<Real>;

    template <class X, class J, class ByTime>
    using takes = std::is_invocable<Jacobian&, const X&, J&, const Time&, ByTime&>;

    static constexpr bool has_one =
        std::disjunction_v<takes<State, Own, Deriv>, takes<State, Resizable, Deriv>,
                           takes<State, Matrix, Deriv>, takes<Vector, Matrix, Vector>>;

    static void read(Jacobian& jacobian, const State& x, const Time& t, Deriv& by_time,
                     std::vector<Real>& rates)
    {
        if constexpr (takes<State, Own, Deriv>::value)
            detail::read_jacobian_in<Own>(jacobian, x, t, by_time, rates);
        else if constexpr (takes<State, Resizable, Deriv>::value)
            detail::read_jacobian_in<Resizable>(jacobian, x, t, by_time, rates);
        else if constexpr (takes<State, Matrix, Deriv>::value)
            detail::read_jacobian_in<Matrix>(jacobian, x, t, by_time, rates);
        else if constexpr (has_one)
        {
            Vector copy(detail::flat_count(x));
            std::copy_n(detail::flat_data(x), copy.size(), detail::flat_data(copy));
            Vector unused = copy;
            detail::read_jacobian_in<Matrix>(jacobian, copy, t, unused, rates);
        }
    }
};

template <class Pair, class State, class Time, class Deriv>
using jacobian_of = jacobian_forms<
    std::remove_reference_t<decltype(detail::referred_to(std::declval<Pair&>().second))>, State,
    Time, Deriv>;

} // namespace sard::detail

#endif
