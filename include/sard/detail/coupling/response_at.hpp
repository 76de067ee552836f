// The exact response of x' = -r x + g to a polynomial g.

#ifndef SARD_DETAIL_COUPLING_RESPONSE_AT_HPP
#define SARD_DETAIL_COUPLING_RESPONSE_AT_HPP

#include <sard/detail/core/phi_functions.hpp>

namespace sard::detail {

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
