// Four partial differential equations on which exponential integrators are usually compared. Their
// states are Fourier coefficients.

#ifndef SARD_TESTS_COMPARISON_SPECTRAL_PROBLEMS_HPP
#define SARD_TESTS_COMPARISON_SPECTRAL_PROBLEMS_HPP

#include "../support/sampling.hpp"

#include <sard/odeint.hpp>

#include <unsupported/Eigen/FFT>

#include <functional>
#include <memory>
#include <string>

namespace comparison {

using complex = std::complex<double>;
using spectrum = std::vector<complex>;

/// x' = -rates x + nonlinear(x).
struct spectral_problem
{
    std::string name;
    spectrum rates;
    spectrum start;
    double end;
    std::function<void(const complex* x, complex* out)> nonlinear;

    void whole(const complex* x, complex* slope) const
    {
        nonlinear(x, slope);
        for (std::size_t i = 0; i < rates.size(); ++i)
            slope[i] -= rates[i] * x[i];
    }
};

struct spectral_solution
{
    spectrum state;
    long evaluations = 0;
};

template <template <class...> class Stepper>
spectral_solution solve_spectral(const spectral_problem& p, double tolerance)
{
    namespace odeint = boost::numeric::odeint;
    spectral_solution found{p.start};
    const auto system = [&](const spectrum& x, spectrum& slope, double) {
        ++found.evaluations;
        p.whole(x.data(), slope.data());
    };
    odeint::integrate_adaptive(
        odeint::make_controlled(tolerance, tolerance, Stepper<spectrum>(p.rates)), system,
        found.state, 0.0, p.end, p.end / 100);
    return found;
}

/// The root of the summed squares of the difference, over that of `exact`.
inline double relative_miss(const spectrum& found, const spectrum& exact)
{
    double miss = 0;
    double size = 0;
    for (std::size_t i = 0; i < exact.size(); ++i)
    {
        miss += std::norm(found[i] - exact[i]);
        size += std::norm(exact[i]);
    }
    return std::isnan(miss) ? HUGE_VAL : std::sqrt(miss / size);
}

/// The loosest tolerance at which `solver(p, tolerance)` has a relative error of 1e-8, or 0 if
/// there is none within 100,000 evaluations. It is found to a factor of 1.3.
template <class Solver>
double tolerance_for_8_digits(const Solver& solver, const spectral_problem& p,
                              const spectrum& exact)
{
    for (double tolerance = 1e-4; tolerance > 1e-15;)
    {
        const spectral_solution found = solver(p, tolerance);
        const double miss = relative_miss(found.state, exact);
        if (miss <= 1e-8)
            return tolerance;
        if (found.evaluations > 100000)
            break;
        tolerance /= miss > 1e-6 ? 8 : miss > 4e-8 ? 2 : 1.3;
    }
    return 0;
}

/// u_t = -rate(k) u - u u_x for a real u, on `points` points from `left` over `length`.
inline spectral_problem advected(const std::string& name, std::size_t points, double left,
                                 double length, double end, complex (*rate)(double),
                                 double (*initial)(double))
{
    const auto fft = std::make_shared<Eigen::FFT<double>>();
    fft->SetFlag(Eigen::FFT<double>::HalfSpectrum);
    fft->SetFlag(Eigen::FFT<double>::Unscaled);
    const std::size_t modes = points / 2 + 1;
    const auto count = static_cast<Eigen::Index>(points);
    const auto u = std::make_shared<support::doubles>(points);
    spectral_problem p{name, spectrum(modes), spectrum(modes), end, {}};
    for (std::size_t j = 0; j < points; ++j)
        (*u)[j] = initial(left + length * double(j) / double(points)) / double(points);
    fft->fwd(p.start.data(), u->data(), count);
    const double unit = 2 * support::pi / length;
    for (std::size_t k = 0; k + 1 < modes; ++k)
        p.rates[k] = rate(unit * double(k));
    p.nonlinear = [=](const complex* x, complex* out) {
        fft->inv(u->data(), x, count);
        for (double& value : *u)
            value *= value;
        fft->fwd(out, u->data(), count);
        const double factor = unit / 2 / double(points);
        for (std::size_t k = 0; k < modes; ++k)
            out[k] = complex(out[k].imag(), -out[k].real()) * (factor * double(k % (modes - 1)));
    };
    return p;
}

/// u_t = i u_xx + i |u|^2 u.
inline spectral_problem schroedinger()
{
    constexpr std::size_t points = 256;
    const auto fft = std::make_shared<Eigen::FFT<double>>();
    fft->SetFlag(Eigen::FFT<double>::Unscaled);
    const auto u = std::make_shared<spectrum>(points);
    spectral_problem p{"Schroedinger", spectrum(points), spectrum(points), 2, {}};
    for (std::size_t j = 0; j < points; ++j)
    {
        const double x = support::pi * (2 * double(j) / points - 1);
        (*u)[j] = (4 / (2 - std::sqrt(2.0) * std::cos(2 * x)) - 2) / points;
        const auto k = double(std::min(j, points - j));
        p.rates[j] = {0, k * k};
    }
    fft->fwd(p.start.data(), u->data(), points);
    p.nonlinear = [=](const complex* x, complex* out) {
        fft->inv(u->data(), x, points);
        for (complex& v : *u)
            v = complex(-v.imag(), v.real()) *
                ((v.real() * v.real() + v.imag() * v.imag()) / points);
        fft->fwd(out, u->data(), points);
    };
    return p;
}

inline std::vector<spectral_problem> spectral_problems()
{
    using support::pi;
    const auto solitons = [](double x) {
        return 1875 / std::pow(std::cosh(12.5 * (x + 2)), 2) +
               768 / std::pow(std::cosh(8 * (x + 1)), 2);
    };
    return {advected(
                "Kuramoto-Sivashinsky", 128, 0, 32 * pi, 30,
                [](double k) { return complex(k * k * (k * k - 1)); },
                [](double x) { return std::cos(x / 16) * (1 + std::sin(x / 16)); }),
            advected(
                "Burgers", 512, -pi, 2 * pi, 1, [](double k) { return complex(0.03 * k * k); },
                [](double x) { return std::exp(-10 * std::pow(std::sin(x / 2), 2)); }),
            advected(
                "Korteweg-de Vries", 512, -pi, 2 * pi, 0.001,
                [](double k) { return complex(0, -k * k * k); }, solitons),
            schroedinger()};
}

} // namespace comparison

#endif
