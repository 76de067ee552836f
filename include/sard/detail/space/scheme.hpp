// From the caller's space and order to the operator that a solver is given.

#ifndef SARD_DETAIL_SPACE_SCHEME_HPP
#define SARD_DETAIL_SPACE_SCHEME_HPP

#include <sard/space.hpp>

#include <algorithm>

namespace sard::detail {

/// The operator L: `order` factors, of which those with a nonzero rate are listed.
template <class Real>
struct scheme
{
    std::size_t order = 0;
    rate_list<Real> rates;
    /// On uneven steps, the length that the rates are per. On equal steps they are per step.
    Real unit = 1;

    bool operator==(const scheme& other) const
    {
        return order == other.order &&
               std::equal(rates.begin(), rates.end(), other.rates.begin(), other.rates.end());
    }
};

/// Checks all that does not depend on the grid.
template <class Real>
void check_space_and_order(const space<Real>& s, const order_argument& order)
{
    require_solvers<Real>();
    const rate_list<Real>& rates = definition_of(s).rates;
    const std::size_t most = order.given() ? order.checked() : max_order;
    if (rates.size() > most)
        reject("The space has {} rates, but must have no more than the order, {}.", rates.size(),
               most);
    for (const complex_rate<Real>& rate : rates)
    {
        if (!is_finite(rate.real) || !is_finite(rate.imag))
            reject("A rate is {}, but must be finite.",
                   is_finite(rate.real) ? rate.imag : rate.real);
        const complex_rate<Real> conjugate{rate.real, Real(-rate.imag)};
        if (rate.imag != 0 && std::count(rates.begin(), rates.end(), rate) !=
                                  std::count(rates.begin(), rates.end(), conjugate))
            reject("The rate ({}, {}) is complex, so it must come with its conjugate.", rate.real,
                   rate.imag);
    }
}

/// The lowest order that is exact on the space's exponentials and on constants.
template <class Real>
std::size_t least_order(const space<Real>& s)
{
    if (definition_of(s).kind == space_kind::unit_decay)
        return 2;
    const rate_list<Real>& rates = definition_of(s).rates;
    const bool has_constants =
        std::any_of(rates.begin(), rates.end(), [](const auto& rate) { return rate.is_zero(); });
    return (std::min)(rates.size() + (has_constants ? 0 : 1), max_order);
}

/// Refuses `count` samples if no rule on them is exact on the space's exponentials and on
/// constants.
template <class Real>
void require_room_for_modes(const space<Real>& s, std::size_t count)
{
    const rate_list<Real>& rates = definition_of(s).rates;
    const auto is_mode = [](const auto& rate) { return !rate.is_zero(); };
    const auto modes = static_cast<std::size_t>(std::count_if(rates.begin(), rates.end(), is_mode));
    if (modes == max_order)
        reject("The space has {} rates, which leaves no room for constants. Give the order, or "
               "fewer rates.",
               modes);
    if (count > 1 && count <= modes)
        reject("There are {} samples, in all or between repeated nodes, but to be exact on {} "
               "rates and on constants takes at least {}. Give more samples or fewer rates.",
               count, modes, modes + 1);
}

/// The order to use on `count` samples of a smooth grid. One sample spans nothing and suits any.
template <class Real>
std::size_t choose_order(const space<Real>& s, const order_argument& order, std::size_t count)
{
    if (!order.given())
    {
        require_room_for_modes(s, count);
        return (std::min)((std::max)(default_order, least_order(s)), count);
    }
    const std::size_t m = order.checked();
    if (count > 1 && count < m)
        reject("There are {} samples (N + 1), but the order m = {} needs at least as many.", count,
               m);
    return m;
}

/// The operator in a coordinate whose unit is the signed length `unit`, for a grid that is `length`
/// units long. If `reduced`, the default space is polynomial.
template <class Real>
scheme<Real> make_scheme(const space<Real>& s, std::size_t order, const Real& unit,
                         const Real& length, bool reduced)
{
    scheme<Real> result;
    result.order = order;
    const space_kind kind = definition_of(s).kind;
    if (kind == space_kind::unit_decay || (kind == space_kind::unnamed && !reduced))
        result.rates.push_back({Real(1 / length), Real(0)});

    for (const complex_rate<Real>& rate : definition_of(s).rates)
    {
        const complex_rate<Real> scaled{Real(rate.real * unit), absolute(Real(rate.imag * unit))};
        if (!is_finite(scaled.real) || !is_finite(scaled.imag))
            reject("The rate {} times the step {} overflows, but must be finite.",
                   is_finite(scaled.real) ? rate.imag : rate.real, unit);
        if (rate.imag < 0 || scaled.is_zero())
            continue;
        result.rates.push_back(scaled);
        if (rate.imag != 0)
            result.rates.push_back({scaled.real, Real(-scaled.imag)});
    }
    return result;
}

/// The operator for uneven steps, on a grid of this length that runs in this direction.
template <class Real>
scheme<Real> make_uneven_scheme(const space<Real>& s, std::size_t order, const Real& direction,
                                const Real& length, bool reduced)
{
    // The paper's rate is 1 / length, which overflows on a subnormal grid.
    const Real unit = length < boost::math::tools::min_value<Real>() ? length : Real(1);
    scheme<Real> result =
        make_scheme(s, order, Real(unit * direction), Real(length / unit), reduced);
    result.unit = unit;
    return result;
}

/// The operator for `intervals` equal steps of `step`, in units of the step.
template <class Real>
scheme<Real> make_uniform_scheme(const space<Real>& s, const order_argument& order,
                                 std::size_t intervals, const Real& step)
{
    const std::size_t m = choose_order(s, order, intervals + 1);
    return make_scheme(s, m, step, convert<Real>(intervals), !order.given() && m < default_order);
}

} // namespace sard::detail

#endif
