// Spaces: what a rule integrates exactly.

#ifndef SARD_SPACE_HPP
#define SARD_SPACE_HPP

#include <sard/detail/core/values.hpp>
#include <sard/order.hpp>

#include <array>
#include <initializer_list>
#include <iterator>

namespace sard {

namespace detail {

template <class Real>
struct complex_rate
{
    Real real;
    Real imag;

    bool is_zero() const { return real == 0 && imag == 0; }
    bool operator==(const complex_rate& other) const
    {
        return real == other.real && imag == other.imag;
    }
};

/// A list of rates that never allocates. It counts the rates beyond `max_order` but drops them,
/// so that the excess can be reported through a policy later.
template <class Real>
class rate_list
{
public:
    void push_back(const complex_rate<Real>& rate)
    {
        if (size_ < max_order)
            rates_[size_] = rate;
        ++size_;
    }

    std::size_t size() const { return size_; }
    const complex_rate<Real>* begin() const { return rates_.data(); }
    const complex_rate<Real>* end() const { return begin() + std::min(size_, max_order); }

private:
    std::size_t size_ = 0;
    std::array<complex_rate<Real>, max_order> rates_{};
};

enum class space_kind
{
    unnamed,
    unit_decay,
    listed
};

struct space_access;

} // namespace detail

/// The rates r of the operator L = (D + r_1)...(D + r_m) for which a rule is optimal. Make one with
/// `unit_decay`, `decay`, `polynomial`, `modes` or `fit_decay`. The call that uses a space checks
/// it, under that call's policy.
template <class Real = double>
class space
{
public:
    /// No choice: `unit_decay()`, or `polynomial()` where the order is lowered or the grid cut.
    space() = default;

    /// The same space with rates of another type.
    template <class Other>
    space(const space<Other>& other) : kind_(other.kind_)
    {
        for (const auto& rate : other.rates_)
            rates_.push_back({detail::convert<Real>(rate.real), detail::convert<Real>(rate.imag)});
        while (rates_.size() < other.rates_.size())
            rates_.push_back({});
    }

    /// Whether this is `space()`, which `fit_decay` returns when it finds no exponential.
    bool is_default() const { return kind_ == detail::space_kind::unnamed; }

    /// The real part of the first rate given to `decay` or `modes`, or found by `fit_decay`; else
    /// 0.
    Real rate() const { return rates_.size() == 0 ? Real(0) : rates_.begin()->real; }

private:
    template <class Other>
    friend class space;
    friend struct detail::space_access;

    detail::space_kind kind_ = detail::space_kind::unnamed;
    detail::rate_list<Real> rates_;
};

namespace detail {

struct space_access
{
    template <class Real>
    static space<Real> make(space_kind kind, const rate_list<Real>& rates = {})
    {
        space<Real> result;
        result.kind_ = kind;
        result.rates_ = rates;
        return result;
    }

    template <class Real>
    static space_kind kind(const space<Real>& s)
    {
        return s.kind_;
    }

    template <class Real>
    static const rate_list<Real>& rates(const space<Real>& s)
    {
        return s.rates_;
    }
};

} // namespace detail

/// The paper's space on [a, b]: exact on degree m - 2 and on exp(-(x - a) / (b - a)).
inline space<> unit_decay()
{
    return detail::space_access::make<double>(detail::space_kind::unit_decay);
}

/// Sard's classical space: exact on degree m - 1.
inline space<> polynomial()
{
    return detail::space_access::make<double>(detail::space_kind::listed);
}

/// Exact on exp(-kx) for each k in `rates`, and on polynomials with the rest of the order.
/// A repeated rate adds x exp(-kx). Complex rates must come in conjugate pairs.
template <class Range>
auto modes(const Range& rates)
{
    using given = std::decay_t<decltype(*std::begin(rates))>;
    using Real = detail::working_real<given>;
    detail::rate_list<Real> list;
    for (const given& rate : rates)
    {
        if constexpr (detail::is_real<given>)
            list.push_back({detail::convert<Real>(rate), Real(0)});
        else
            list.push_back({Real(rate.real()), Real(rate.imag())});
    }
    return detail::space_access::make(detail::space_kind::listed, list);
}

/// As above, for a braced list.
template <class Rate>
auto modes(std::initializer_list<Rate> rates)
{
    return sard::modes<std::initializer_list<Rate>>(rates);
}

/// Exact on degree m - 2 and on exp(-kx). `k` is real and finite, in the units of 1 / x.
template <class Rate>
auto decay(const Rate& k)
{
    using given = detail::evaluated_t<Rate>;
    static_assert(detail::is_real<given>, "For complex rates, give modes() a conjugate pair.");
    return sard::modes(std::array<given, 1>{given(k)});
}

} // namespace sard

#endif
