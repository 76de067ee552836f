// The other methods, behind two common signatures.

#ifndef SARD_TESTS_COMPARISON_PEERS_HPP
#define SARD_TESTS_COMPARISON_PEERS_HPP

#include "catalogue.hpp"
#include "gsl_integrators.hpp"

#include <sard/sard.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>
#include <gsl/gsl_interp.h>

#include <numeric>

namespace comparison {

using support::doubles;

/// The trapezoid rule with differences up to the fifth at each end: six end weights.
inline double gregory(const doubles& y, double h)
{
    double sum = std::accumulate(y.begin(), y.end(), 0.0);
    for (doubles end : {doubles(y.begin(), y.begin() + 6), doubles(y.rbegin(), y.rbegin() + 6)})
        for (const double c :
             {-1.0 / 2, 1.0 / 12, -1.0 / 24, 19.0 / 720, -3.0 / 160, 863.0 / 60480})
        {
            sum += c * end[0];
            std::adjacent_difference(end.begin(), end.end(), end.begin());
            end.erase(end.begin());
        }
    return sum * h;
}

/// For 2^k + 1 samples.
inline double romberg(const doubles& y, double h)
{
    doubles row;
    for (std::size_t stride = y.size() - 1; stride > 0; stride /= 2)
    {
        double estimate = (y.front() + y.back()) / 2;
        for (std::size_t i = stride; i + 1 < y.size(); i += stride)
            estimate += y[i];
        estimate *= h * static_cast<double>(stride);
        double power = 1;
        for (double& coarser : row)
            estimate += (estimate - std::exchange(coarser, estimate)) / ((power *= 4) - 1);
        row.push_back(estimate);
    }
    return row.back();
}

inline double gsl_spline(const doubles& y, const doubles& x)
{
    const std::unique_ptr<gsl_interp, void (*)(gsl_interp*)> spline(
        gsl_interp_alloc(gsl_interp_cspline, y.size()), gsl_interp_free);
    gsl_interp_init(spline.get(), x.data(), y.data(), y.size());
    return gsl_interp_eval_integ(spline.get(), x.data(), y.data(), x.front(), x.back(), nullptr);
}

struct sample_method
{
    std::string name;
    double (*integrate)(const doubles& y, const doubles& x, const sard::space<>& known);
};

inline std::vector<sample_method> sample_methods()
{
    using in = const doubles&;
    using hint = const sard::space<>&;
    return {
        {"Trapezoid", [](in y, in x, hint) { return support::trapezoid(y, x); }},
        {"Simpson", [](in y, in x, hint) { return support::simpson(y, x); }},
        {"Gregory", [](in y, in x, hint) { return gregory(y, x[1]); }},
        {"Romberg", [](in y, in x, hint) { return romberg(y, x[1]); }},
        {"GSL spline", [](in y, in x, hint) { return gsl_spline(y, x); }},
        {"sard integrate", [](in y, in x, hint) { return sard::integrate(y, x[1]); }},
        {"sard integrate, rate fitted",
         [](in y, in x, hint) { return sard::integrate(y, x[1], sard::fit_decay(y, x[1])); }},
        {"sard estimate", [](in y, in x, hint) { return sard::estimate(y, x[1]).value; }},
        {"sard integrate, rates given",
         [](in y, in x, hint s) { return sard::integrate(y, x[1], s); }},
    };
}

/// What the README's picture shows.
inline bool is_pictured(const sample_method& method)
{
    return method.name == "Trapezoid" || method.name == "Simpson" || method.name == "sard estimate";
}

inline bool is_pictured(const integrand& item)
{
    return item.name == "100 exp(-200x) + cos x" || item.name == "exp(-2x) cos 30x" ||
           item.name == "sin 3x with noise 1e-4";
}

struct function_method
{
    std::string name;
    double (*integrate)(const function& f, double tolerance, const sard::space<>& known);
};

/// `trapezoidal` and `adaptive` have their cap lifted to 2^20 intervals.
inline std::vector<function_method> function_methods()
{
    namespace bq = boost::math::quadrature;
    using in = const function&;
    using hint = const sard::space<>&;
    return {
        {"trapezoidal",
         [](in f, double tol, hint) { return bq::trapezoidal(f, 0.0, 1.0, tol, 21); }},
        {"gauss_kronrod",
         [](in f, double tol, hint) {
             return bq::gauss_kronrod<double, 21>::integrate(f, 0.0, 1.0, 20, tol);
         }},
        {"tanh_sinh",
         [](in f, double tol, hint) {
             static bq::tanh_sinh<double> integrator;
             return integrator.integrate([&f](double x) { return f(x); }, 0.0, 1.0, tol);
         }},
        {"GSL qag", [](in f, double tol, hint) { return gsl().qag(f, tol); }},
        {"GSL qags", [](in f, double tol, hint) { return gsl().qags(f, 0, tol); }},
        {"GSL cquad", [](in f, double tol, hint) { return gsl().cquad(f, 0, tol); }},
        {"sard adaptive",
         [](in f, double tol, hint) { return sard::adaptive(f, 0.0, 1.0, tol, 21); }},
        {"sard adaptive, rates given",
         [](in f, double tol, hint s) { return sard::adaptive(f, 0.0, 1.0, s, tol, 21); }},
    };
}

/// The relative error on `count` samples, RMS over 200 seeded trials if they are noisy. An error
/// below 1e-16 is luck in rounding, and counts as 1e-16.
inline double error_on_samples(const sample_method& method, const integrand& item,
                               std::size_t count)
{
    const doubles x = support::equispaced(count);
    const int trials = item.noise > 0 ? 200 : 1;
    support::random_source random(17);
    double squares = 0;
    for (int trial = 0; trial < trials; ++trial)
    {
        const doubles y =
            support::sample([&](double t) { return item.f(t) + item.noise * random.normal(); }, x);
        squares +=
            std::pow(support::relative_error(method.integrate(y, x, item.known), item.exact), 2);
    }
    return std::max(std::sqrt(squares / trials), 1e-16);
}

struct cost
{
    double evaluations;
    double error;
};

inline cost cost_at_tolerance(const function_method& method, const integrand& item,
                              double tolerance)
{
    double calls = 0;
    const double value =
        method.integrate([&](double x) { return ++calls, item.f(x); }, tolerance, item.known);
    return {calls, std::max(support::relative_error(value, item.exact), 1e-16)};
}

} // namespace comparison

#endif
