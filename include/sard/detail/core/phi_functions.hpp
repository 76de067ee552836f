// The integrals of powers against an exponential: k! phi_(k+1)(z) is that of t^k exp(z (1 - t))
// from 0 to 1.

#ifndef SARD_DETAIL_CORE_PHI_FUNCTIONS_HPP
#define SARD_DETAIL_CORE_PHI_FUNCTIONS_HPP

#include <sard/detail/core/scalar.hpp>
#include <sard/detail/core/values.hpp>

#include <array>
#include <vector>

namespace sard::detail {

/// Without the recovery from infinities that makes a product of complex numbers slow.
template <class Number>
Number times(const Number& a, const Number& b)
{
    if constexpr (is_real<Number>)
        return a * b;
    else
        return Number(a.real() * b.real() - a.imag() * b.imag(),
                      a.real() * b.imag() + a.imag() * b.real());
}

template <class Number>
Number exp_of(const Number& z)
{
    using std::exp;
    return exp(z);
}

/// The exp of libc++ takes only complex numbers of the built-in types.
template <class Real>
std::complex<Real> exp_of(const std::complex<Real>& z)
{
    if constexpr (std::is_floating_point_v<Real>)
        return std::exp(z);
    else
        return scalar_traits<std::complex<Real>>::exponential(z);
}

/// phi_0(z) = exp(z) up to phi_Terms(z), where phi_(k+1)(z) = (phi_k(z) - 1 / k!) / z.
template <class Real, std::size_t Terms>
class phi_functions
{
public:
    /// The recurrence is stable upward for large z and downward for small. At this size each loses
    /// about as much as the other. What the highest functions lose there meets the smallest
    /// coefficients.
    static constexpr int large = 2;

    template <class Number>
    std::array<Number, Terms + 1> operator()(const Number& z) const
    {
        const Real size = detail::rough_size(z);
        if (size >= large)
            return upward(z, exp_of(z), Number(1));
        std::array<Number, Terms + 1> phi;
        downward(std::array<Number, 1>{z}, size,
                 [&](std::size_t k, const auto& values) { phi[k] = values[0]; });
        return phi;
    }

    /// All of them times `factor`, for a large z. `first` is `factor` times exp(z), which may fit
    /// the type though exp(z) does not.
    template <class Number>
    std::array<Number, Terms + 1> upward(const Number& z, const Number& first,
                                         const Number& factor) const
    {
        const Number inverse = reciprocal(z);
        std::array<Number, Terms + 1> phi;
        phi[0] = first;
        for (std::size_t k = 0; k < Terms; ++k)
            phi[k + 1] = times(Number(phi[k] - factor * inverse_factorial_[k]), inverse);
        return phi;
    }

    /// For several z side by side, none above `size`, which is below `large`. Calls `take(k, phi_k
    /// of each)` from the highest k down.
    template <class Number, std::size_t Lanes, class Take>
    void downward(const std::array<Number, Lanes>& z, const Real& size, const Take& take) const
    {
        std::array<Number, Lanes> values;
        values.fill(Number(0));
        const auto lower_to = [&](std::size_t k) {
            const Real& constant = inverse_factorial_[k];
            for (std::size_t lane = 0; lane < Lanes; ++lane)
                values[lane] = times(values[lane], z[lane]) + constant;
        };
        // Below 1 / 4, where most are, fewer terms will do.
        for (std::size_t k = 4 * size < 1 ? terms_below_quarter_ : inverse_factorial_.size();
             --k > Terms;)
            lower_to(k);
        for (std::size_t k = Terms + 1; k-- > 0;)
        {
            lower_to(k);
            take(k, values);
        }
    }

    static const phi_functions& instance()
    {
        // Never freed, since the destructor of a static object may still need it.
        static const phi_functions* const shared = new phi_functions;
        return *shared;
    }

    /// The compiler's complex division guards against far more than can happen here.
    template <class Number>
    static Number reciprocal(const Number& z)
    {
        if constexpr (is_real<Number>)
            return 1 / z;
        else
        {
            const Real size = detail::rough_size(z);
            const Real re = z.real() / size;
            const Real im = z.imag() / size;
            const Real scale = 1 / ((re * re + im * im) * size);
            return Number(Real(re * scale), Real(-im * scale));
        }
    }

private:
    phi_functions() : inverse_factorial_(1, Real(1))
    {
        Real term_at_two = 1;
        Real term_at_quarter = 1;
        for (int k = 1; term_at_two > epsilon<Real>(); ++k)
        {
            inverse_factorial_.push_back(Real(inverse_factorial_.back() / Real(k)));
            if (term_at_quarter > epsilon<Real>())
                terms_below_quarter_ = inverse_factorial_.size();
            if (k > int(Terms))
            {
                term_at_two *= 2 / Real(k);
                term_at_quarter /= Real(4 * k);
            }
        }
    }

    std::vector<Real> inverse_factorial_;
    std::size_t terms_below_quarter_ = 0;
};

} // namespace sard::detail

#endif
