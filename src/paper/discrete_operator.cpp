// Section 4 of the paper: the equispaced grid.

#include "common.hpp"

#include <sard/detail/optimal/roots.hpp>

namespace sard::paper {

using sard::detail::reject;

real fundamental_solution(int m, const real& x)
{
    return detail::checked("sard::paper::fundamental_solution", m, [&] {
        if (!(abs(x) <= 1e4))
            reject("x is {}, but must be at most 10000 in magnitude.", x);
        return detail::green(m, x);
    });
}

std::vector<real> euler_frobenius(int k)
{
    return detail::checked("sard::paper::euler_frobenius", 1, [&] {
        const std::size_t degree = sard::detail::count_argument(k).checked(
            "The degree k is {}, but must be from {} to {}.", 0, 60);
        std::vector<real> eulerian(degree + 1, real(0));
        eulerian[0] = 1;
        for (std::size_t n = 1; n <= degree; ++n)
            for (std::size_t s = n; s > 0; --s)
                eulerian[s] = eulerian[s] * (s + 1) + eulerian[s - 1] * (n + 1 - s);
        return eulerian;
    });
}

// (4.12) is -2 e^h (1 - 2 z cosh h + z^2)(1 - z)^(2m-2) times the series of 2 G(h (n + 1)) z^n.
// In that form the powers of h do not cancel.
std::vector<real> characteristic_polynomial(int m, const real& h)
{
    return detail::checked("sard::paper::characteristic_polynomial", m, [&] {
        if (!isfinite(h) || h <= 0 || h > 1)
            reject("The step h is {}, but must lie in (0, 1].", h);
        std::vector<real> p;
        p.reserve(static_cast<std::size_t>(2 * m - 1));
        for (int n = 1; n < 2 * m; ++n)
            p.emplace_back(-4 * exp(h) * detail::green(m, h * n));
        for (int factor = 0; factor < 2 * m; ++factor)
        {
            const real root = factor == 0 ? exp(h) : factor == 1 ? exp(-h) : real(1);
            for (std::size_t n = p.size(); n-- > 1;)
                p[n] -= root * p[n - 1];
        }
        return p;
    });
}

std::vector<real> inner_roots(int m, const real& h)
{
    return sard::detail::inner_roots(characteristic_polynomial(m, h));
}

discrete_operator::discrete_operator(int m, const real& h) : roots_(inner_roots(m, h))
{
    const std::vector<real> p = characteristic_polynomial(m, h);
    const real& leading = p.back();
    const real second = m > 1 ? p[p.size() - 2] : real(0);
    const real e = exp(h);
    at_zero_ = 2 * (1 + (2 * m - 2) * e + e * e + e * second / leading) / leading;
    at_one_ = -2 * e / leading;
    for (const real& root : roots_)
    {
        amplitudes_.emplace_back(2 * pow(1 - root, 2 * m - 2) *
                                 (root * (e * e + 1) - e * (root * root + 1)) /
                                 (root * sard::detail::value_and_slope(p, root).second));
    }
}

real discrete_operator::operator()(long beta) const
{
    const real distance = abs(real(beta));
    real value = distance == 0 ? at_zero_ : distance == 1 ? at_one_ : real(0);
    for (std::size_t k = 0; k < roots_.size(); ++k)
        value += amplitudes_[k] * (beta % 2 == 0 ? -1 : 1) * pow(-roots_[k], distance - 1);
    return value;
}

} // namespace sard::paper
