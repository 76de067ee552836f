// What a `space` holds.

#ifndef SARD_DETAIL_CORE_RATES_HPP
#define SARD_DETAIL_CORE_RATES_HPP

#include <sard/detail/core/arguments.hpp>
#include <sard/detail/core/values.hpp>

#include <array>

namespace sard::detail {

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

/// A list of rates that never allocates. It counts the rates beyond `highest_order` but drops them,
/// so that the excess can be reported through a policy later.
template <class Real>
class rate_list
{
public:
    void push_back(const complex_rate<Real>& rate)
    {
        if (size_ < highest_order)
            rates_[size_] = rate;
        ++size_;
    }

    std::size_t size() const { return size_; }
    const complex_rate<Real>* begin() const { return rates_.data(); }
    const complex_rate<Real>* end() const { return begin() + (std::min)(size_, highest_order); }

private:
    std::size_t size_ = 0;
    std::array<complex_rate<Real>, highest_order> rates_{};
};

enum class space_kind
{
    unnamed,
    unit_decay,
    listed
};

template <class Real>
struct space_definition
{
    space_kind kind = space_kind::unnamed;
    /// Empty unless the kind is `listed`.
    rate_list<Real> rates;

    template <class Other>
    space_definition<Other> in() const
    {
        space_definition<Other> result{kind, {}};
        for (const auto& rate : rates)
            result.rates.push_back({convert<Other>(rate.real), convert<Other>(rate.imag)});
        while (result.rates.size() < rates.size())
            result.rates.push_back({});
        return result;
    }
};

} // namespace sard::detail

#endif
