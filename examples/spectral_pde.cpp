// Burgers' equation u_t + u u_x = nu u_xx on a circle, in Fourier space, where diffusion is a stiff
// diagonal term.

#include <sard/odeint.hpp>

#include <unsupported/Eigen/FFT>

#include <cstdio>

int main()
{
    namespace odeint = boost::numeric::odeint;
    using spectrum = std::vector<std::complex<double>>;
    const std::size_t points = 256;
    const double nu = 0.2;
    const double end = 4;

    // The Cole-Hopf transform of 1.1 + exp(-nu t) cos x is an exact solution.
    const auto exact = [=](std::size_t j, double t) {
        const double x = 2 * std::acos(-1.0) * static_cast<double>(j) / points;
        return 2 * nu * std::sin(x) / (1.1 * std::exp(nu * t) + std::cos(x));
    };
    Eigen::FFT<double> fft;
    fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
    std::vector<double> u(points);
    for (std::size_t j = 0; j < points; ++j)
        u[j] = exact(j, 0);
    spectrum start;
    fft.fwd(start, u);
    std::vector<double> rates(start.size());
    for (std::size_t k = 0; k < rates.size(); ++k)
        rates[k] = nu * static_cast<double>(k * k);

    int evaluations = 0;
    const auto burgers = [&](const spectrum& x, spectrum& slope, double) {
        ++evaluations;
        fft.inv(u, x);
        for (double& value : u)
            value *= value / 2;
        fft.fwd(slope, u);
        for (std::size_t k = 0; k < x.size(); ++k)
            slope[k] =
                std::complex<double>(0, -static_cast<double>(k)) * slope[k] - rates[k] * x[k];
    };
    const auto solve = [&](const char* name, const auto& stepper) {
        spectrum x = start;
        evaluations = 0;
        odeint::integrate_adaptive(odeint::make_controlled(1e-7, 1e-7, stepper), burgers, x, 0.0,
                                   end, 1e-3);
        fft.inv(u, x);
        double error = 0;
        for (std::size_t j = 0; j < points; ++j)
            error += std::abs(u[j] - exact(j, end)) / points;
        std::printf("%-20s %7d evaluations, mean error %.1e\n", name, evaluations, error);
        return error;
    };

    solve("runge_kutta_dopri5", odeint::runge_kutta_dopri5<spectrum>());
    return solve("exponential_adams", sard::exponential_adams<spectrum>(rates)) < 1e-7 ? 0 : 1;
}
