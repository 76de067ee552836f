// The exact response of x' = -r x + g to a polynomial g.

#ifndef SARD_DETAIL_ODEINT_PHI_FUNCTIONS_HPP
#define SARD_DETAIL_ODEINT_PHI_FUNCTIONS_HPP

#include <sard/detail/odeint/states.hpp>

#include <array>
#include <vector>

namespace sard::detail {

/// `Terms` is the number of coefficients that g may have.
template <class Real, std::size_t Terms>
class phi_functions
{
public:
    /// phi_0(z) = exp(z) up to phi_Terms(z), where phi_(k+1)(z) = (phi_k(z) - 1 / k!) / z.
    template <class Number>
    std::array<Number, Terms + 1> operator()(const Number& z) const
    {
        using std::exp;
        std::array<Number, Terms + 1> phi;
        const Real size = detail::rough_size(z);
        // The recurrence is stable upward for large z and downward for small. At 2 each loses
        // about as much as the other. What the highest functions lose there meets the smallest
        // coefficients. Below 1 / 4, where slow components are, fewer terms will do.
        if (size >= 2)
        {
            const Number inverse = reciprocal(z, size);
            phi[0] = exp(z);
            for (std::size_t k = 0; k < Terms; ++k)
                phi[k + 1] = (phi[k] - inverse_factorial_[k]) * inverse;
            return phi;
        }
        Number value(0);
        for (std::size_t k = 4 * size < 1 ? terms_below_quarter_ : inverse_factorial_.size();
             k-- > 0;)
        {
            value = value * z + inverse_factorial_[k];
            if (k <= Terms)
                phi[k] = value;
        }
        return phi;
    }

    static const phi_functions& instance()
    {
        // Never freed, since the destructor of a static object may still take a step.
        static const phi_functions* const shared = new phi_functions;
        return *shared;
    }

private:
    // The compiler's complex division guards against far more than can happen here.
    template <class Number>
    static Number reciprocal(const Number& z, [[maybe_unused]] const Real& size)
    {
        if constexpr (is_real<Number>)
            return 1 / z;
        else
        {
            const Real re = z.real() / size;
            const Real im = z.imag() / size;
            const Real scale = 1 / ((re * re + im * im) * size);
            return Number(Real(re * scale), Real(-im * scale));
        }
    }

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

/// Entry 0 multiplies x(0), and entry k + 1 the coefficient of (t / dt)^k in g, to give x(theta
/// dt).
template <class Real, std::size_t Terms>
class response_at
{
public:
    response_at(const Real& theta, const Real& dt) : elapsed_(theta * dt)
    {
        factors_[0] = 1;
        factors_[1] = elapsed_;
        for (std::size_t k = 1; k < Terms; ++k)
            factors_[k + 1] = factors_[k] * theta * Real(int(k));
    }

    template <class Number>
    std::array<Number, Terms + 1> operator()(const Number& rate) const
    {
        std::array<Number, Terms + 1> result;
        const auto scale = [&](const auto& phi) {
            for (std::size_t k = 0; k <= Terms; ++k)
                result[k] = phi[k] * factors_[k];
        };
        if constexpr (!is_real<Number>)
            if (rate.imag() == 0)
            {
                scale(phi_(Real(-rate.real() * elapsed_)));
                return result;
            }
        scale(phi_(Number(-rate * elapsed_)));
        return result;
    }

private:
    const phi_functions<Real, Terms>& phi_ = phi_functions<Real, Terms>::instance();
    Real elapsed_;
    std::array<Real, Terms + 1> factors_;
};

} // namespace sard::detail

#endif
