// The choice of a working type for the solvers.

#ifndef SARD_DETAIL_OPTIMAL_PRECISION_HPP
#define SARD_DETAIL_OPTIMAL_PRECISION_HPP

#include <sard/detail/optimal/irregular_solver.hpp>
#include <sard/detail/optimal/spline_solver.hpp>
#include <sard/detail/optimal/uniform_solver.hpp>
#include <sard/detail/space/scheme.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace sard::detail {

template <unsigned Bits>
using binary_float = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<Bits, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

using quad_work = binary_float<128>;
using wide_work = binary_float<512>;

/// The last resort for results in `Real`. The library's own 512 bits serve while they leave 128 to
/// spare, which is four times what the highest order costs.
template <class Real>
using widest_work = std::conditional_t<(bits<Real>() + 128 <= bits<wide_work>()), wide_work,
                                       binary_float<unsigned(bits<Real>() + 256)>>;

template <class T>
using type_tag = boost::mp11::mp_identity<T>;

/// What a problem asks of the working type.
struct precision_need
{
    int bits;
    long double exponent_range;
    bool complex;
};

template <class Real>
bool has_complex_rate(const scheme<Real>& s)
{
    return std::any_of(s.rates.begin(), s.rates.end(), [](const auto& r) { return r.imag != 0; });
}

template <class Real>
long double fastest_rate(const scheme<Real>& s)
{
    long double fastest = 0;
    for (const auto& rate : s.rates)
        fastest = (std::max)({fastest, convert<long double>(absolute(rate.real)),
                              convert<long double>(absolute(rate.imag))});
    return fastest;
}

/// The solvers are stable for decay, so a problem whose fastest rate grows is solved mirrored.
template <class Real>
bool is_mirrored(const scheme<Real>& s)
{
    Real fastest = 0;
    for (const auto& rate : s.rates)
        if (absolute(rate.real) > absolute(fastest))
            fastest = rate.real;
    return fastest < 0;
}

/// All m rates times `unit`, mirrored if need be, and in the order that keeps `local_basis` stable:
/// those that grow, then those that decay, the fastest first in each group.
template <class Scalar, class Real>
std::vector<Scalar> solver_rates(const scheme<Real>& s, const work_of<Scalar>& unit)
{
    using Work = work_of<Scalar>;
    const Work factor = is_mirrored(s) ? Work(-unit) : unit;
    std::vector<Scalar> rates;
    rates.reserve(s.order);
    for (const auto& rate : s.rates)
        rates.push_back(scalar_traits<Scalar>::make(convert<Work>(rate.real) * factor,
                                                    convert<Work>(rate.imag) * factor));
    std::sort(rates.begin(), rates.end(), [](const Scalar& a, const Scalar& b) {
        const Work x = real_part(a);
        const Work y = real_part(b);
        return (x < 0) != (y < 0) ? x < 0 : absolute(x) > absolute(y);
    });
    rates.resize(s.order, Scalar(0));
    return rates;
}

/// Calls `attempt(type_tag<Scalar>())` with ever wider types that meet the need, until it returns
/// true.
template <class Real, class Attempt>
void solve_in_enough_precision(const precision_need& need, const Attempt& attempt)
{
    const auto in = [&](auto tag) {
        using Work = work_of<typename decltype(tag)::type>;
        if constexpr (bits<Work>() >= bits<Real>())
            return bits<Work>() >= need.bits &&
                   std::numeric_limits<Work>::max_exponent >= need.exponent_range && attempt(tag);
        else
            return false;
    };
    const bool solved = need.complex
                            ? in(type_tag<std::complex<long double>>()) ||
                                  in(type_tag<std::complex<widest_work<Real>>>())
                            : in(type_tag<double>()) || in(type_tag<long double>()) ||
                                  in(type_tag<quad_work>()) || in(type_tag<widest_work<Real>>());
    if (!solved)
        reject("The rates are too fast for these steps: no weight could be found accurately. "
               "Use a finer grid, fewer modes or a lower order.");
}

/// The bits that one rate costs at this order, less a constant. Measured against 100 digits for
/// m = 1 to 24, the loss grows by a little under 1.2 bits an order.
inline int bits_lost_to_order(std::size_t m)
{
    return 6 * static_cast<int>(m) / 5;
}

/// Another unit of length changes every rounding error and nothing else, unless it differs by a
/// power of two. So a second solution in this unit measures the error of the first.
template <class Work>
Work other_unit()
{
    return Work(7) / 10;
}

/// Whether two solutions are finite and agree, relative to the largest entry.
template <class Work>
bool agree(const std::vector<Work>& a, const std::vector<Work>& b, const Work& tolerance)
{
    Work largest = 0;
    for (const Work& x : a)
        largest = (std::max)(largest, absolute(x));
    const Work allowed = tolerance * largest;
    return is_finite(largest) &&
           std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](const Work& x, const Work& y) {
               return absolute(Work(x - y)) <= allowed;
           });
}

/// Refuses weights so large that three quarters of the samples' digits would cancel.
template <class Real, class Work>
void require_distinguishable(const scheme<Real>& s, const Work& condition)
{
    using std::ldexp;
    if (s.rates.size() > 1 && !(condition < ldexp(Work(1), bits<Real>() * 3 / 4)))
        reject("The weights sum to {} times the interval in magnitude: the grid cannot tell the "
               "modes apart. Use a finer grid or fewer modes.",
               convert<double>(condition));
}

// The library holds these, so that a multiprecision user does not compile them again.
#define SARD_DETAIL_SOLVERS(prefix, Scalar)                                                        \
    prefix uniform_solution<work_of<Scalar>> solve_uniform(                                        \
        const std::vector<Scalar>&, const work_of<Scalar>&, std::size_t, const work_of<Scalar>&);  \
    prefix class lattice_spline<Scalar>;                                                           \
    prefix class lattice<Scalar>;                                                                  \
    prefix class irregular_system<Scalar, std::size_t>;                                            \
    prefix class spline_solution<Scalar>

SARD_DETAIL_SOLVERS(extern template, double);
SARD_DETAIL_SOLVERS(extern template, long double);
SARD_DETAIL_SOLVERS(extern template, std::complex<long double>);
SARD_DETAIL_SOLVERS(extern template, quad_work);
SARD_DETAIL_SOLVERS(extern template, wide_work);
SARD_DETAIL_SOLVERS(extern template, std::complex<wide_work>);
extern template class irregular_system<double, fixed<default_order>>;

} // namespace sard::detail

#endif
