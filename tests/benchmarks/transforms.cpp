// `laplace` and `convolve_exponential` on a kept interpolant, beside the loops that people write.

#include "../support/grids.hpp"
#include "peers.hpp"

#include <sard/sard.hpp>

using namespace support;

namespace {

template <class Number>
Number weighted_trapezoid(const doubles& y, const doubles& x, const Number& s)
{
    Number sum = 0;
    Number before = y[0] * std::exp(-s * x[0]);
    for (std::size_t i = 1; i < y.size(); ++i)
    {
        const Number now = y[i] * std::exp(-s * x[i]);
        sum += (x[i] - x[i - 1]) * (before + now);
        before = now;
    }
    return sum / 2.0;
}

/// For straight lines. On equal steps the weights are found once.
doubles usual_recursion(const doubles& y, const doubles& x, double k, bool is_equal)
{
    doubles found(y.size());
    double sum = 0;
    double decay = 0;
    double left = 0;
    double right = 0;
    for (std::size_t i = 1; i < y.size(); ++i)
    {
        if (!is_equal || i == 1)
        {
            const double z = k * (x[i] - x[i - 1]);
            decay = std::exp(-z);
            right = (1 - (1 - decay) / z) / k;
            left = (1 - decay) / k - right;
        }
        found[i] = sum = decay * sum + (left * y[i - 1] + right * y[i]);
    }
    return found;
}

} // namespace

void benchmarks::transforms()
{
    const auto curve = [](double t) { return 1 / (1 + t) + std::cos(3 * t); };
    const std::complex<double> turning(1, 300);
    for (const bool is_equal : {true, false})
    {
        const std::string name = is_equal ? "transform equal/" : "transform uneven/";
        const doubles x = is_equal ? equispaced(1025) : jittered(1025, 0.4, 1);
        const doubles y = sample(curve, x);
        const sard::interpolant<double> u(x, y);
        add(name + "real", [=] { return u.laplace(30.0); });
        add(name + "real loop", [=] { return weighted_trapezoid(y, x, 30.0); });
        add(name + "complex", [=] { return u.laplace(turning).real(); });
        add(name + "complex loop", [=] { return weighted_trapezoid(y, x, turning).real(); });
        add(name + "convolution", [=] { return u.convolve_exponential(3.0).back(); });
        add(name + "recursion", [=] { return usual_recursion(y, x, 3, is_equal).back(); });
    }
    for (const std::size_t count : {100000U, 1000000U})
    {
        const doubles x = jittered(count, 0.4, 1);
        const doubles y = sample(curve, x);
        add("transform " + std::to_string(count), [=] { return sard::laplace(y, x, 30.0); });
        if (count == 1000000)
            add("transform interpolant", [=] { return sard::interpolant<double>(x, y)(0.5); });
    }
}
