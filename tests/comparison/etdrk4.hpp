// Krogstad's ETDRK4, as its users run it: equal steps, coefficients found once, and only the
// nonlinear term evaluated.

#ifndef SARD_TESTS_COMPARISON_ETDRK4_HPP
#define SARD_TESTS_COMPARISON_ETDRK4_HPP

#include "spectral_problems.hpp"

namespace comparison {

/// exp(z) and the three phi functions after it.
inline std::array<complex, 4> phi_functions(const complex& z)
{
    std::array<complex, 4> phi{std::exp(z)};
    const std::array<double, 3> inverse_factorial{1, 1, 0.5};
    if (std::norm(z) > 0.25)
    {
        for (std::size_t k = 0; k < 3; ++k)
            phi[k + 1] = (phi[k] - inverse_factorial[k]) / z;
        return phi;
    }
    phi[3] = 1;
    for (int k = 16; k > 3; --k)
        phi[3] = 1.0 + phi[3] * z / double(k);
    phi[3] /= 6;
    phi[2] = 0.5 + z * phi[3];
    phi[1] = 1.0 + z * phi[2];
    return phi;
}

/// `Rate` is `double` where all the rates are real, which halves the arithmetic.
template <class Rate>
spectral_solution etdrk4_with(const spectral_problem& p, int steps)
{
    struct coefficients
    {
        Rate half, whole, a1, a2, b1, b2, w1, w2, w3;
    };
    const auto as_rate = [](const complex& z) {
        if constexpr (std::is_same_v<Rate, double>)
            return z.real();
        else
            return z;
    };
    const double h = p.end / steps;
    const std::size_t n = p.rates.size();
    std::vector<coefficients> c;
    for (const complex& rate : p.rates)
    {
        const auto half = phi_functions(-rate * h / 2.0);
        const auto phi = phi_functions(-rate * h);
        c.push_back({as_rate(half[0]), as_rate(phi[0]), as_rate(h / 2 * half[1]),
                     as_rate(h * half[2]), as_rate(h * phi[1]), as_rate(2 * h * phi[2]),
                     as_rate(h * (phi[1] - 3.0 * phi[2] + 4.0 * phi[3])),
                     as_rate(h * (2.0 * phi[2] - 4.0 * phi[3])),
                     as_rate(h * (4.0 * phi[3] - phi[2]))});
    }
    spectrum x = p.start;
    spectrum stage(n);
    std::array<spectrum, 4> g{stage, stage, stage, stage};
    for (int step = 0; step < steps; ++step)
    {
        p.nonlinear(x.data(), g[0].data());
        for (std::size_t i = 0; i < n; ++i)
            stage[i] = c[i].half * x[i] + c[i].a1 * g[0][i];
        p.nonlinear(stage.data(), g[1].data());
        for (std::size_t i = 0; i < n; ++i)
            stage[i] += c[i].a2 * (g[1][i] - g[0][i]);
        p.nonlinear(stage.data(), g[2].data());
        for (std::size_t i = 0; i < n; ++i)
        {
            x[i] *= c[i].whole;
            stage[i] = x[i] + c[i].b1 * g[0][i] + c[i].b2 * (g[2][i] - g[0][i]);
        }
        p.nonlinear(stage.data(), g[3].data());
        for (std::size_t i = 0; i < n; ++i)
            x[i] += c[i].w1 * g[0][i] + c[i].w2 * (g[1][i] + g[2][i]) + c[i].w3 * g[3][i];
    }
    return {x, 4L * steps};
}

/// Its error is about in proportion to `tolerance`, so that it can be tuned like the others.
inline spectral_solution with_etdrk4(const spectral_problem& p, double tolerance)
{
    const int steps = int(std::ceil(std::pow(tolerance, -0.25) * 10));
    const auto is_real = [](const complex& r) { return r.imag() == 0; };
    return std::all_of(p.rates.begin(), p.rates.end(), is_real) ? etdrk4_with<double>(p, steps)
                                                                : etdrk4_with<complex>(p, steps);
}

/// Richardson's extrapolation from two runs. It is good to 1e-10 or better.
inline spectrum reference_spectrum(const spectral_problem& p)
{
    const int steps = p.name == "Schroedinger" ? 10000 : 2000;
    spectrum x = etdrk4_with<complex>(p, 2 * steps).state;
    const spectrum coarse = etdrk4_with<complex>(p, steps).state;
    for (std::size_t i = 0; i < x.size(); ++i)
        x[i] += (x[i] - coarse[i]) / 15.0;
    return x;
}

} // namespace comparison

#endif
