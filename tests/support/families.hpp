// Seeded families of integrands on [0, 1], each with its integral in closed form.

#ifndef SARD_TESTS_SUPPORT_FAMILIES_HPP
#define SARD_TESTS_SUPPORT_FAMILIES_HPP

#include "sampling.hpp"

#include <array>
#include <functional>
#include <string>

namespace support {

struct drawn_integrand
{
    std::function<double(double)> f;
    double exact;

    drawn_integrand operator+(const drawn_integrand& other) const
    {
        return {[a = f, b = other.f](double x) { return a(x) + b(x); }, exact + other.exact};
    }
};

struct family
{
    std::string name;
    std::function<drawn_integrand(random_source&)> draw;
};

/// height * exp(-rate x) cos(frequency x + phase).
inline drawn_integrand damped_wave(double height, double rate, double frequency = 0,
                                   double phase = 0)
{
    const std::complex<long double> z(-rate, frequency);
    const auto area = std::polar<long double>(1, phase) * (std::exp(z) - 1.0L) / z;
    return {
        [=](double x) { return height * std::exp(-rate * x) * std::cos(frequency * x + phase); },
        height * static_cast<double>(area.real())};
}

inline drawn_integrand mirrored(const drawn_integrand& g)
{
    return {[f = g.f](double x) { return f(1 - x); }, g.exact};
}

inline drawn_integrand lorentzian(double centre, double width)
{
    return {[=](double x) { return 1 / (1 + (x - centre) * (x - centre) / (width * width)); },
            width * (std::atan((1 - centre) / width) + std::atan(centre / width))};
}

inline drawn_integrand gaussian(double centre, double width)
{
    const double scale = width * std::sqrt(2.0);
    return {[=](double x) { return std::exp(-(x - centre) * (x - centre) / (scale * scale)); },
            scale * std::sqrt(pi) / 2 *
                (std::erf((1 - centre) / scale) + std::erf(centre / scale))};
}

inline drawn_integrand kink(double at)
{
    return {[=](double x) { return std::abs(x - at); }, (at * at + (1 - at) * (1 - at)) / 2};
}

inline drawn_integrand draw_smooth(random_source& r)
{
    const auto [height, frequency, phase, rate, centre, width] =
        std::array{r.uniform(0.2, 1), r.uniform(1, 10),     r.uniform(0, 6),
                   r.uniform(-2, 2),  r.uniform(-0.5, 1.5), r.uniform(0.5, 2)};
    return damped_wave(height, 0, frequency, phase) + damped_wave(2, rate) +
           lorentzian(centre, width);
}

inline drawn_integrand draw_layer(random_source& r)
{
    const double height = r.uniform(1, 100);
    const drawn_integrand layer = damped_wave(height, r.uniform(40, 300));
    return layer + damped_wave(1, 0, r.uniform(0.5, 2));
}

inline drawn_integrand draw_three_rates(random_source& r)
{
    drawn_integrand sum = damped_wave(1, r.uniform(0.5, 3));
    for (const double rate : {15, 60})
    {
        const double height = r.uniform(0.5, 5);
        sum = sum + damped_wave(height, rate * r.uniform(0.4, 1.6));
    }
    return sum;
}

inline drawn_integrand draw_ringing(random_source& r)
{
    const double rate = r.uniform(0, 10);
    const double frequency = r.uniform(15, 70);
    const drawn_integrand wave = damped_wave(1, rate, frequency, r.uniform(0, 6));
    return wave + damped_wave(1, r.uniform(0.5, 2));
}

/// Those that 65 samples resolve, given the right space.
inline std::vector<family> resolved_families()
{
    const auto both_ends = [](random_source& r) {
        const drawn_integrand left = draw_layer(r);
        return left + mirrored(damped_wave(1, r.uniform(40, 300)));
    };
    const auto modulated = [](random_source& r) {
        // The derivative of -exp(-kx) / (c + x).
        const double k = r.uniform(10, 100);
        const double c = r.uniform(0.5, 2);
        return drawn_integrand{
            [=](double x) { return std::exp(-k * x) * (k + 1 / (c + x)) / (c + x); },
            1 / c - std::exp(-k) / (c + 1)};
    };
    return {{"smooth", draw_smooth},   {"a layer", draw_layer},
            {"two layers", both_ends}, {"three rates", draw_three_rates},
            {"ringing", draw_ringing}, {"exponential times smooth", modulated}};
}

/// Those on which the trapezoid rule or Simpson's is hard to beat.
inline std::vector<family> awkward_families()
{
    const auto periodic = [](random_source& r) {
        const double a = r.uniform(1.1, 3);
        const double phase = r.uniform(0, 6);
        return drawn_integrand{[=](double x) { return 1 / (a - std::cos(2 * pi * x + phase)); },
                               1 / std::sqrt(a * a - 1)};
    };
    const auto flat = [](random_source& r) { return gaussian(0, r.uniform(0.025, 0.1)); };
    const auto peak = [](random_source& r) {
        const double centre = r.uniform(0.2, 0.8);
        return gaussian(centre, r.uniform(0.005, 0.02));
    };
    const auto line = [](random_source& r) {
        const double centre = r.uniform(0.1, 0.9);
        return lorentzian(centre, r.uniform(0.005, 0.04));
    };
    const auto kinked = [](random_source& r) {
        const drawn_integrand corner = kink(r.uniform(0, 1));
        return corner + damped_wave(1, r.uniform(-1, 1));
    };
    const auto singular = [](random_source& r) {
        const double power = r.uniform(0.1, 1.9);
        return drawn_integrand{[=](double x) { return std::pow(x, power); }, 1 / (power + 1)};
    };
    return {{"periodic", periodic},      {"flat end", flat}, {"coarse Gaussian", peak},
            {"coarse Lorentzian", line}, {"a kink", kinked}, {"singular end", singular}};
}

/// Samples with independent normal noise of that standard deviation.
template <class F>
doubles noisy(const F& f, const doubles& x, double noise, random_source& random)
{
    return sample([&](double t) { return f(t) + noise * random.normal(); }, x);
}

} // namespace support

#endif
