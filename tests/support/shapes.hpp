// Curves on [0, 1] of the kinds that people measure, each with an antiderivative, and the ways in
// which an instrument spoils them.

#ifndef SARD_TESTS_SUPPORT_SHAPES_HPP
#define SARD_TESTS_SUPPORT_SHAPES_HPP

#include "grids.hpp"

#include <functional>
#include <string>

namespace support {

struct shape
{
    std::function<double(double)> f;
    std::function<double(double)> antiderivative;

    double area(const doubles& x) const
    {
        return antiderivative(x.back()) - antiderivative(x.front());
    }

    shape operator+(const shape& other) const
    {
        return {[a = f, b = other.f](double x) { return a(x) + b(x); },
                [a = antiderivative, b = other.antiderivative](double x) { return a(x) + b(x); }};
    }

    /// height * f((x - centre) / width).
    shape placed(double centre, double width = 1, double height = 1) const
    {
        return {
            [=, g = f](double x) { return height * g((x - centre) / width); },
            [=, g = antiderivative](double x) { return height * width * g((x - centre) / width); }};
    }

    /// It stays at `level` before `start`.
    shape held_until(double start, double level) const
    {
        return {[=, g = f](double x) { return x > start ? g(x) : level; },
                [=, g = antiderivative](double x) {
                    return x > start ? g(x) - g(start) : level * (x - start);
                }};
    }
};

namespace shapes {

inline shape line(double height, double slope = 0)
{
    return {[=](double x) { return height + slope * x; },
            [=](double x) { return (height + slope * x / 2) * x; }};
}

inline shape decay(double rate, double height = 1)
{
    return {[=](double x) { return height * std::exp(-rate * x); },
            [=](double x) { return -height * std::exp(-rate * x) / rate; }};
}

inline shape wave(double frequency, double phase, double rate = 0)
{
    const std::complex<double> z(-rate, frequency);
    const auto at = [=](double x) { return std::exp(z * x + std::complex<double>(0, phase)); };
    return {[=](double x) { return at(x).real(); }, [=](double x) { return (at(x) / z).real(); }};
}

inline shape power(double p)
{
    return {[=](double x) { return std::pow(x, p); },
            [=](double x) { return std::pow(x, p + 1) / (p + 1); }};
}

inline shape gaussian()
{
    return {[](double u) { return std::exp(-u * u / 2); },
            [](double u) { return std::sqrt(pi / 2) * std::erf(u / std::sqrt(2.0)); }};
}

inline shape lorentzian()
{
    return {[](double u) { return 1 / (1 + u * u); }, [](double u) { return std::atan(u); }};
}

inline shape logistic()
{
    return {[](double u) { return 1 / (1 + std::exp(-u)); },
            [](double u) { return std::max(u, 0.0) + std::log1p(std::exp(-std::abs(u))); }};
}

inline shape log_normal(double median, double sigma)
{
    const auto u = [=](double x) { return std::log(x / median) / sigma; };
    return {[=](double x) { return x > 0 ? gaussian().f(u(x)) / x : 0; },
            [=](double x) { return sigma * gaussian().antiderivative(u(x)); }};
}

inline shape weibull(double k)
{
    return {[=](double u) { return k * std::pow(u, k - 1) * std::exp(-std::pow(u, k)); },
            [=](double u) { return -std::exp(-std::pow(u, k)); }};
}

/// A drug's level after a dose by mouth at `start`.
inline shape dose(double slow, double fast, double start = 0)
{
    return (decay(slow) + decay(fast, -1)).placed(start).held_until(start, 0);
}

/// A Gaussian whose top is cut off within `half` of its centre.
inline shape clipped(double half)
{
    const shape g = gaussian();
    return {[=](double u) { return g.f(std::max(std::abs(u), half)); },
            [=](double u) {
                const double inner = std::clamp(u, -half, half);
                return g.antiderivative(u) - g.antiderivative(inner) + inner * g.f(half);
            }};
}

} // namespace shapes

struct shape_family
{
    std::string name;
    /// From three numbers between 0 and 1.
    shape (*make)(double, double, double);

    shape draw(random_source& r) const
    {
        const std::array<double, 3> u{r.uniform(0, 1), r.uniform(0, 1), r.uniform(0, 1)};
        return make(u[0], u[1], u[2]);
    }
};

inline std::vector<shape_family> measured_shapes()
{
    using namespace shapes;
    using u = double;
    return {
        {"two decays", [](u a, u b, u c) { return decay(1 + 4 * a) + decay(8 + 30 * b, 3 * c); }},
        {"dose", [](u a, u b, u) { return dose(1 + 4 * a, 10 + 40 * b); }},
        {"late dose", [](u a, u b, u c) { return dose(1 + 4 * a, 10 + 40 * b, 0.1 * c); }},
        {"late rise",
         [](u a, u b, u) {
             return (line(1) + decay(2 + 20 * b, -1)).placed(0.15 * a).held_until(0.15 * a, 0);
         }},
        {"infusion",
         [](u a, u b, u) {
             const shape rise = line(1) + decay(3 + 10 * b, -1);
             const double end = 0.2 + 0.5 * a;
             return rise + rise.placed(end, 1, -1).held_until(end, 0);
         }},
        {"saturated",
         [](u a, u b, u) { return decay(2 + 8 * b).placed(0.4 * a).held_until(0.4 * a, 1); }},
        {"switched on",
         [](u a, u b, u) {
             return decay(1 + 3 * b).placed(0.1 + 0.8 * a).held_until(0.1 + 0.8 * a, 0);
         }},
        {"log-normal", [](u a, u b, u) { return log_normal(0.1 + 0.3 * a, 0.3 + 0.5 * b); }},
        {"Weibull", [](u a, u b, u) { return weibull(1.2 + 3 * a).placed(0, 0.2 + 0.5 * b); }},
        {"root", [](u a, u b, u) { return power(0.2 + a) + line(0, -b); }},
        {"power law", [](u a, u b, u) { return power(-1.2 - 2 * a).placed(-0.02 - 0.2 * b); }},
        {"threshold", [](u a, u b, u) { return logistic().placed(0.2 + 0.6 * a, 0.02 + 0.1 * b); }},
        {"spectral lines",
         [](u a, u b, u c) {
             return line(0.2, 0.1) + gaussian().placed(0.2 + 0.6 * a, 0.03 + 0.05 * c) +
                    lorentzian().placed(0.2 + 0.6 * b, 0.06, 0.5);
         }},
        {"clipped peak",
         [](u a, u b, u c) { return clipped(0.4 + a).placed(0.4 + 0.2 * b, 0.08 + 0.07 * c); }},
        {"ringing", [](u a, u b, u c) { return line(1) + wave(5 + 15 * a, 6 * b, 5 * c); }}};
}

/// Each of these spoils the samples, at a strength that it draws.
using noise_maker = void (*)(doubles& y, random_source&);

namespace noises {

inline double height_of(const doubles& y)
{
    const auto [low, high] = std::minmax_element(y.begin(), y.end());
    return std::max(-*low, *high);
}

inline double strength(const doubles& y, random_source& r)
{
    return height_of(y) * std::pow(10, r.uniform(-4, -1.5));
}

inline void none(doubles& /*y*/, random_source& /*r*/) {}

/// Neighbours have a correlation of `Tenths` / 10.
template <int Tenths>
void lasting(doubles& y, random_source& r)
{
    const double size = strength(y, r);
    constexpr double kept = Tenths / 10.0;
    double state = r.normal();
    for (double& each : y)
        each += size * (state = kept * state + std::sqrt(1 - kept * kept) * r.normal());
}

inline void mean_of_four(doubles& y, random_source& r)
{
    const double size = strength(y, r);
    std::array<double, 4> last{r.normal(), r.normal(), r.normal(), r.normal()};
    for (std::size_t i = 0; i < y.size(); ++i)
    {
        last[i % 4] = r.normal();
        y[i] += size * (last[0] + last[1] + last[2] + last[3]) / 2;
    }
}

inline void proportional(doubles& y, random_source& r)
{
    const double share = r.uniform(0.01, 0.15);
    for (double& each : y)
        each *= 1 + share * r.normal();
}

inline void converter(doubles& y, random_source& r)
{
    const double quantum = height_of(y) / std::exp2(r.uniform(7, 12));
    for (double& each : y)
        each = quantum * std::round(each / quantum);
}

inline doubles to_digits(doubles y, double digits)
{
    for (double& each : y)
        if (std::abs(each) > 1e-200)
        {
            const double unit = std::pow(10, std::ceil(std::log10(std::abs(each))) - digits);
            each = unit * std::round(each / unit);
        }
    return y;
}

inline void few_digits(doubles& y, random_source& r)
{
    y = to_digits(y, double(r.whole(2, 5)));
}

inline void detection_limit(doubles& y, random_source& r)
{
    const double limit = height_of(y) * std::pow(10, r.uniform(-3, -1.5));
    for (double& each : y)
        each = std::abs(each) < limit ? 0 : each;
}

} // namespace noises

inline doubles log_spaced(std::size_t count, double first, double last)
{
    return sample([](double t) { return std::exp(t); },
                  equispaced(count, std::log(first), std::log(last)));
}

inline doubles printed(doubles x, int places)
{
    for (double& node : x)
        node = std::round(node * std::pow(10, places)) / std::pow(10, places);
    return x;
}

} // namespace support

#endif
