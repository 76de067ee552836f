// Grids, samples, and the hand-written rules that sard replaces.

#ifndef SARD_TESTS_SUPPORT_SAMPLING_HPP
#define SARD_TESTS_SUPPORT_SAMPLING_HPP

#include <cmath>
#include <complex>
#include <random>
#include <vector>

namespace support {

using doubles = std::vector<double>;

inline constexpr double pi = 3.14159265358979323846;

template <class A, class B>
double distance(const A& a, const B& b)
{
    using std::abs;
    return static_cast<double>(abs(a - b));
}

template <class A, class B>
double relative_error(const A& actual, const B& expected)
{
    using std::abs;
    return static_cast<double>(abs(actual - expected) / abs(expected));
}

/// Seeded, and the same with every standard library.
class random_source
{
public:
    explicit random_source(std::uint64_t seed) : engine_(seed) {}

    double uniform(double low, double high)
    {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
    }
    std::size_t whole(std::size_t low, std::size_t high)
    {
        return low + engine_() % (high - low + 1);
    }
    double normal()
    {
        const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
        return radius * std::cos(uniform(0, 2 * pi));
    }
    doubles values(std::size_t count)
    {
        doubles y(count);
        for (double& value : y)
            value = uniform(-1, 1);
        return y;
    }

private:
    std::mt19937_64 engine_;
};

inline doubles equispaced(std::size_t count, double a = 0, double b = 1)
{
    doubles x(count);
    for (std::size_t i = 0; i < count; ++i)
        x[i] = a + (b - a) * static_cast<double>(i) / static_cast<double>(count - 1);
    return x;
}

/// On [0, 1], with each inner node moved by up to `share` of a step.
inline doubles jittered(std::size_t count, double share, std::uint64_t seed)
{
    random_source random(seed);
    doubles x = equispaced(count);
    for (std::size_t i = 1; i + 1 < count; ++i)
        x[i] += random.uniform(-share, share) / static_cast<double>(count - 1);
    return x;
}

template <class F>
auto sample(const F& f, const doubles& x)
{
    std::vector<decltype(f(0.0))> y;
    y.reserve(x.size());
    for (const double node : x)
        y.push_back(f(node));
    return y;
}

inline double trapezoid(const doubles& y, const doubles& x)
{
    double sum = 0;
    for (std::size_t i = 1; i < y.size(); ++i)
        sum += (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2;
    return sum;
}

/// For an odd count of nodes, which may be uneven.
inline double simpson(const doubles& y, const doubles& x)
{
    double sum = 0;
    for (std::size_t i = 0; i + 2 < y.size(); i += 2)
    {
        const double p = x[i + 1] - x[i];
        const double q = x[i + 2] - x[i + 1];
        sum +=
            (p + q) / 6 *
            ((2 - q / p) * y[i] + (p + q) * (p + q) / (p * q) * y[i + 1] + (2 - p / q) * y[i + 2]);
    }
    return sum;
}

} // namespace support

#endif
