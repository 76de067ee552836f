// Spaces: what a rule integrates exactly.

#ifndef SARD_SPACE_HPP
#define SARD_SPACE_HPP

#include <sard/detail/input/listed_rates.hpp>
#include <sard/order.hpp>

#include <array>
#include <initializer_list>
#include <vector>

namespace sard {

/// The rates r of the operator L = (D + r_1)...(D + r_m) for which a rule is optimal. Make one with
/// `unit_decay`, `decay`, `polynomial`, `modes`, `fit_modes` or `fit_decay`. The call that uses a
/// space checks it, under that call's policy.
template <class Real = double>
class space
{
public:
    /// No choice: `unit_decay()`, or polynomials where the automatic order meets uneven steps or
    /// under six samples.
    space() = default;

    /// The same space with rates of another type.
    template <class Other>
    space(const space<Other>& other) : definition_(definition_of(other).template in<Real>())
    {}

    /// For the functions that make spaces.
    explicit space(detail::space_definition<Real> definition) : definition_(std::move(definition))
    {}

    /// Whether this is `space()`, which a fit returns when it finds no exponential.
    bool is_default() const { return definition_.kind == detail::space_kind::unnamed; }

    /// The real part of the first rate that was given, or of the slowest that was fitted. It is 0
    /// if there is none.
    Real rate() const
    {
        return definition_.rates.size() == 0 ? Real(0) : definition_.rates.begin()->real;
    }

    /// Every rate that was given or fitted, in that order. A ringing mode has two.
    std::vector<std::complex<Real>> rates() const
    {
        std::vector<std::complex<Real>> all;
        for (const auto& each : definition_.rates)
            all.emplace_back(each.real, each.imag);
        return all;
    }

private:
    friend const detail::space_definition<Real>& definition_of(const space& s)
    {
        return s.definition_;
    }

    detail::space_definition<Real> definition_;
};

/// The paper's space on [a, b]: exact on degree m - 2 and on exp(-(x - a) / (b - a)).
inline space<> unit_decay()
{
    return space<>(detail::space_definition<double>{detail::space_kind::unit_decay, {}});
}

/// Sard's classical space: exact on degree m - 1.
inline space<> polynomial()
{
    return space<>(detail::space_definition<double>{detail::space_kind::listed, {}});
}

/// Exact on exp(-kx) for each k in `rates`, and on polynomials with the rest of the order.
/// A repeated rate adds x exp(-kx). Complex rates must come in conjugate pairs.
template <class Range>
auto modes(const Range& rates)
{
    return space(detail::list_rates(rates));
}

/// As above, for a braced list.
template <class Rate>
auto modes(std::initializer_list<Rate> rates)
{
    return sard::modes<std::initializer_list<Rate>>(rates);
}

/// As above, for a braced list of mixed types such as {1, 2.5}. The rates are taken as `double`.
inline space<> modes(std::initializer_list<std::complex<double>> rates)
{
    return space(detail::list_rates(rates));
}

/// Exact on degree m - 2 and on exp(-kx). `k` is real and finite, in the units of 1 / x.
template <class Rate>
auto decay(const Rate& k)
{
    using given = detail::evaluated_t<Rate>;
    static_assert(detail::is_real<given> || detail::is_refused<given>,
                  "For complex rates, give modes() a conjugate pair.");
    return sard::modes(std::array<given, 1>{given(k)});
}

} // namespace sard

#endif
