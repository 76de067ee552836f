// Seeded nonlinear stiff systems with known solutions.

#ifndef SARD_TESTS_ODEINT_STIFF_FAMILIES_HPP
#define SARD_TESTS_ODEINT_STIFF_FAMILIES_HPP

#include "../support/sampling.hpp"

#include <Eigen/Dense>

#include <functional>

namespace support {

/// In the coordinates y = mixing * x, each d = y - path(t) follows
///
///     d' = -rate(t) |y|^bend (d + d^3) + d times the next d,
///
/// so the path is a solution, and one that starts on it must stay there.
struct drawn_system
{
    std::size_t size;
    Eigen::MatrixXd mixing;
    Eigen::MatrixXd unmixing;
    doubles frequencies;
    doubles phases;
    std::function<double(std::size_t, double)> rate;
    /// How much the rates depend on the state itself.
    double bend = 0;

    Eigen::VectorXd path(double t, bool of_slopes = false) const
    {
        Eigen::VectorXd y(size);
        for (std::size_t i = 0; i < size; ++i)
        {
            const double angle = frequencies[i] * t + phases[i];
            y(Eigen::Index(i)) = of_slopes ? frequencies[i] * std::cos(angle) : 2 + std::sin(angle);
        }
        return y;
    }

    doubles solution(double t) const
    {
        const Eigen::VectorXd x = unmixing * path(t);
        return {x.data(), x.data() + size};
    }

    void operator()(const doubles& x, doubles& slope, double t) const
    {
        const auto n = Eigen::Index(size);
        const Eigen::VectorXd y = mixing * Eigen::Map<const Eigen::VectorXd>(x.data(), n);
        const Eigen::VectorXd d = y - path(t);
        Eigen::VectorXd change = path(t, true);
        for (Eigen::Index i = 0; i < n; ++i)
            change(i) += d((i + 1) % n) * d(i) - rate(std::size_t(i), t) *
                                                     std::pow(std::abs(y(i)), bend) * d(i) *
                                                     (1 + d(i) * d(i));
        Eigen::Map<Eigen::VectorXd>(slope.data(), n) = unmixing * change;
    }
};

enum class stiffness
{
    steady,
    of_the_state,
    with_growth,
    switched,
    coming_and_going
};

inline drawn_system draw_system(stiffness kind, random_source& random)
{
    const auto size = std::size_t(random.whole(1, 6));
    const auto n = Eigen::Index(size);
    const auto each = [&](double least, double most) {
        return sample([&](double) { return random.uniform(least, most); }, doubles(size));
    };
    Eigen::MatrixXd mixing = Eigen::MatrixXd::Identity(n, n);
    for (Eigen::Index i = 0; i < n * n; ++i)
        mixing(i) += random.uniform(-0.7, 0.7) / std::sqrt(double(n));
    drawn_system drawn{size, mixing, mixing.inverse(), each(0.2, 3), each(0, 6), {}};
    const doubles decades = each(0, 8);
    const doubles times = each(0.5, 4.5);
    drawn.bend = kind == stiffness::of_the_state ? random.uniform(1, 4) : 0;
    drawn.rate = [=](std::size_t i, double t) {
        if (kind == stiffness::with_growth && i == 0)
            return -0.3;
        if (kind == stiffness::switched)
            return (t < times[i]) == (i % 2 == 0) ? std::pow(10, decades[i]) : 0.1;
        if (kind == stiffness::coming_and_going)
            return std::pow(10, (decades[i] + 1) * std::pow(std::sin(t + times[i]), 2) - 1);
        return std::pow(10, decades[i]);
    };
    return drawn;
}

} // namespace support

#endif
