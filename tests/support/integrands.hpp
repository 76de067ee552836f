// Seeded families that `adaptive` must refine locally, each with its integral in closed form.

#ifndef SARD_TESTS_SUPPORT_INTEGRANDS_HPP
#define SARD_TESTS_SUPPORT_INTEGRANDS_HPP

#include "families.hpp"

#include <limits>

namespace support {

inline constexpr std::array<double, 4> sweep_tolerances{1e-3, 1e-6, 1e-9, 1e-12};

struct ranged_integrand
{
    drawn_integrand g;
    double a = 0;
    double b = 1;
};

struct ranged_family
{
    std::string name;
    std::function<ranged_integrand(random_source&)> draw;
};

inline double log_uniform(random_source& r, double least, double most)
{
    return least * std::pow(most / least, r.uniform(0, 1));
}

/// abs(x - p)^power.
inline drawn_integrand cusp(double p, double power)
{
    return {[=](double x) { return std::pow(std::abs(x - p), power); },
            (std::pow(p, power + 1) + std::pow(1 - p, power + 1)) / (power + 1)};
}

/// x^power (1 + x).
inline drawn_integrand power_at_start(double power)
{
    return {[=](double x) { return std::pow(x, power) * (1 + x); },
            1 / (power + 1) + 1 / (power + 2)};
}

inline drawn_integrand draw_peaks(random_source& r, int count)
{
    const double width = log_uniform(r, 1e-3, 3e-2);
    drawn_integrand sum = lorentzian(r.uniform(0, 1), width);
    for (int k = 1; k < count; ++k)
        sum = sum + lorentzian(r.uniform(0, 1), width);
    return sum;
}

/// On [0, 1]. The first has a pole inside the range.
inline std::vector<ranged_family> rough_families()
{
    using R = random_source&;
    using drawn = ranged_integrand;
    const auto pole = [](R r) {
        const auto [p, power] = std::array{r.uniform(0, 1), r.uniform(-0.5, 0)};
        return drawn{cusp(p, power)};
    };
    const auto kinked = [](R r) {
        const double p = r.uniform(0, 1);
        const double k = r.uniform(0.01, 4);
        return drawn{{[=](double x) { return std::exp(-k * std::abs(x - p)); },
                      -(std::expm1(-k * p) + std::expm1(-k * (1 - p))) / k}};
    };
    const auto step = [](R r) {
        const double p = r.uniform(0, 1);
        const double k = r.uniform(0.01, 1);
        return drawn{{[=](double x) { return x > p ? std::exp(k * x) : 0; },
                      std::exp(k * p) * std::expm1(k * (1 - p)) / k}};
    };
    const auto edge = [](R r) {
        const double p = r.uniform(0, 1);
        return drawn{{[=](double x) { return std::sqrt(std::max(x - p, 0.0)); },
                      std::pow(1 - p, 1.5) / 1.5}};
    };
    const auto chirp = [](R r) {
        const double p = r.uniform(0, 1);
        const double b = r.uniform(60, 100) / std::max(p * p, (1 - p) * (1 - p));
        return drawn{{[=](double x) { return 2 * b * (x - p) * std::cos(b * (x - p) * (x - p)); },
                      std::sin(b * (1 - p) * (1 - p)) - std::sin(b * p * p)}};
    };
    const auto logarithm = [](R r) {
        const double power = r.uniform(-0.5, 1.5);
        return drawn{{[=](double x) { return std::pow(x, power) * std::log(x); },
                      -1 / ((power + 1) * (power + 1))}};
    };
    return {{"a pole inside", pole},
            {"a kink", kinked},
            {"a step", step},
            {"a square-root edge", edge},
            {"one peak", [](R r) { return drawn{draw_peaks(r, 1)}; }},
            {"four peaks", [](R r) { return drawn{draw_peaks(r, 4)}; }},
            {"a chirp", chirp},
            {"a root at an end", [](R r) { return drawn{power_at_start(r.uniform(0.1, 1.5))}; }},
            {"a pole at an end", [](R r) { return drawn{power_at_start(r.uniform(-0.6, -0.1))}; }},
            {"a logarithm at an end", logarithm}};
}

/// From 0 to infinity, at scales from 1e-3 to 1e3.
inline std::vector<ranged_family> decay_families()
{
    using R = random_source&;
    const auto at_any_scale = [](auto shape) {
        return [shape](R r) {
            const drawn_integrand g = shape(r);
            const double k = log_uniform(r, 1e-3, 1e3);
            return ranged_integrand{{[f = g.f, k](double x) { return f(k * x); }, g.exact / k},
                                    0,
                                    std::numeric_limits<double>::infinity()};
        };
    };
    const auto maxwell = [](R) {
        return drawn_integrand{[](double x) { return x * x * std::exp(-x * x); },
                               std::sqrt(pi) / 4};
    };
    const auto planck = [](R) {
        return drawn_integrand{[](double x) { return x * x * x / (std::exp(x) - 1); },
                               std::pow(pi, 4) / 15};
    };
    const auto fermi = [](R r) {
        const double level = r.uniform(0, 30);
        return drawn_integrand{[=](double x) { return 1 / (std::exp(x - level) + 1); },
                               std::log1p(std::exp(level))};
    };
    const auto gamma = [](R r) {
        const double power = r.uniform(0, 6);
        return drawn_integrand{[=](double x) { return std::pow(x, power) * std::exp(-x); },
                               std::tgamma(power + 1)};
    };
    const auto ringing = [](R r) {
        const double w = r.uniform(0, 30);
        return drawn_integrand{[=](double x) { return std::exp(-x) * std::cos(w * x); },
                               1 / (1 + w * w)};
    };
    const auto power_law = [](R r) {
        const double power = r.uniform(2, 4);
        return drawn_integrand{[=](double x) { return std::pow(1 + x, -power); }, 1 / (power - 1)};
    };
    return {{"Maxwell", at_any_scale(maxwell)}, {"Planck", at_any_scale(planck)},
            {"Fermi", at_any_scale(fermi)},     {"gamma", at_any_scale(gamma)},
            {"ringing", at_any_scale(ringing)}, {"a power law", at_any_scale(power_law)}};
}

} // namespace support

#endif
