// Four initial value problems, of which A, B and C are stiff, and how to measure a solver on them.

#ifndef SARD_TESTS_COMPARISON_STIFF_PROBLEMS_HPP
#define SARD_TESTS_COMPARISON_STIFF_PROBLEMS_HPP

#include "../support/sampling.hpp"

#include <sard/odeint.hpp>

#include <unsupported/Eigen/FFT>

namespace comparison {

namespace odeint = boost::numeric::odeint;
using support::doubles;

struct problem
{
    std::string name;
    std::function<void(const doubles&, doubles&, double)> system;
    doubles rates;
    doubles start;
    double end;
    /// The solution at `end`, where it has a closed form.
    doubles exact = {};
};

/// A periodic field on 128 points, held as the real and imaginary parts of 65 Fourier coefficients.
class fourier_field
{
public:
    static constexpr std::size_t points = 128;
    static constexpr std::size_t modes = points / 2 + 1;

    fourier_field()
    {
        fft_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
        fft_.SetFlag(Eigen::FFT<double>::Unscaled);
    }

    const doubles& values(const double* coefficients)
    {
        fft_.inv(values_.data(), reinterpret_cast<const std::complex<double>*>(coefficients),
                 points);
        return values_;
    }

    /// The coefficients of f(point index), valid until the next call.
    template <class F>
    const doubles& transform(const F& f)
    {
        for (std::size_t j = 0; j < points; ++j)
            mapped_[j] = f(j) / points;
        fft_.fwd(reinterpret_cast<std::complex<double>*>(coefficients_.data()), mapped_.data(),
                 points);
        return coefficients_;
    }

private:
    Eigen::FFT<double> fft_;
    doubles values_ = doubles(points);
    doubles mapped_ = doubles(points);
    doubles coefficients_ = doubles(2 * modes);
};

/// u_t = -rate(k) u + n(u), where n is `local(u)` or, with `differentiate`, its derivative in x.
struct spectral_equation
{
    double length;
    double (*rate)(double k);
    double (*local)(double u);
    double (*local_slope)(double u);
    bool differentiate;
    double (*initial)(double x);

    double wavenumber(std::size_t entry) const
    {
        const std::size_t mode = entry / 2;
        return 2 * support::pi / length * static_cast<double>(mode);
    }

    /// Entry i of n, from the coefficients c of `local`.
    double nonlinear(const doubles& c, std::size_t i) const
    {
        if (!differentiate)
            return c[i];
        return i + 2 >= c.size() ? 0 : wavenumber(i) * (i % 2 == 0 ? -c[i + 1] : c[i - 1]);
    }

    problem as_problem(const std::string& name) const
    {
        fourier_field field;
        doubles rates(2 * fourier_field::modes);
        for (std::size_t i = 0; i < rates.size(); ++i)
            rates[i] = rate(wavenumber(i));
        const doubles start = field.transform(
            [this](std::size_t j) { return initial(length * double(j) / fourier_field::points); });
        const auto system = [*this, rates, work = std::make_shared<fourier_field>()](
                                const doubles& x, doubles& slope, double) {
            const doubles& u = work->values(x.data());
            const doubles& c = work->transform([&](std::size_t j) { return local(u[j]); });
            for (std::size_t i = 0; i < x.size(); ++i)
                slope[i] = nonlinear(c, i) - rates[i] * x[i];
        };
        return {name, system, rates, start, 5};
    }
};

inline spectral_equation allen_cahn()
{
    return {2 * support::pi,
            [](double k) { return k * k / 2; },
            [](double u) { return 4 * (u - u * u * u); },
            [](double u) { return 4 - 12 * u * u; },
            false,
            [](double x) { return std::sin(x) / 2 + 0.3 * std::cos(3 * x); }};
}

inline spectral_equation kuramoto_sivashinsky()
{
    return {8 * support::pi,
            [](double k) { return k * k * (k * k - 1); },
            [](double u) { return -u * u / 2; },
            [](double u) { return -u; },
            true,
            [](double x) { return std::cos(x / 4) * (1 + std::sin(x / 4)); }};
}

inline std::vector<problem> stiff_problems()
{
    const auto tracking = [](const doubles& x, doubles& slope, double t) {
        const double c = std::cos(t);
        slope[0] = -1e4 * (x[0] - c) - std::sin(t) + x[0] * x[0] - c * c;
    };
    const auto van_der_pol = [](const doubles& x, doubles& slope, double) {
        slope[0] = x[1];
        slope[1] = (1 - x[0] * x[0]) * x[1] - x[0];
    };
    return {{"A", tracking, {1e4}, {2}, 10, {std::cos(10.0)}},
            allen_cahn().as_problem("B"),
            kuramoto_sivashinsky().as_problem("C"),
            {"D", van_der_pol, {0, 0}, {2, 0}, 10}};
}

struct solution
{
    doubles state;
    double evaluations = 0;

    double error(const doubles& exact) const
    {
        double largest = 0;
        for (std::size_t i = 0; i < state.size(); ++i)
            largest =
                std::isnan(state[i]) ? HUGE_VAL : std::max(largest, std::abs(state[i] - exact[i]));
        return largest;
    }
};

template <class Stepper>
solution solve(const problem& p, const Stepper& stepper, double tolerance)
{
    solution result{p.start};
    const auto counted = [&](const doubles& x, doubles& slope, double t) {
        ++result.evaluations;
        p.system(x, slope, t);
    };
    odeint::integrate_adaptive(odeint::make_controlled(tolerance, tolerance, stepper), counted,
                               result.state, 0.0, p.end, 0.01);
    return result;
}

inline solution with_one_step(const problem& p, double tolerance)
{
    return solve(p, sard::exponential_stepper<doubles>(p.rates), tolerance);
}

inline solution with_adams(const problem& p, double tolerance)
{
    return solve(p, sard::exponential_adams<doubles>(p.rates), tolerance);
}

inline solution with_dopri5(const problem& p, double tolerance)
{
    return solve(p, odeint::runge_kutta_dopri5<doubles>(), tolerance);
}

/// The closed form, or else Odeint's Runge-Kutta-Fehlberg 7(8) at a tight tolerance.
inline doubles reference_state(const problem& p)
{
    return p.exact.empty() ? solve(p, odeint::runge_kutta_fehlberg78<doubles>(), 1e-13).state
                           : p.exact;
}

/// The loosest tolerance, in steps of a factor of 2, at which `solver(tolerance)` is this accurate.
template <class Solver>
double tolerance_for(const Solver& solver, const doubles& exact, double error)
{
    double tolerance = 1e-3;
    while (tolerance > 1e-14 && !(solver(tolerance).error(exact) <= error))
        tolerance /= 2;
    return tolerance;
}

} // namespace comparison

#endif
