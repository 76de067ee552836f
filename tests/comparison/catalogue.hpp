// Integrands on [0, 1] with integrals in closed form, in families.

#ifndef SARD_TESTS_COMPARISON_CATALOGUE_HPP
#define SARD_TESTS_COMPARISON_CATALOGUE_HPP

#include "../support/sampling.hpp"

#include <sard/space.hpp>

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/expint.hpp>

#include <functional>
#include <string>

namespace comparison {

struct integrand
{
    std::string family;
    std::string name;
    std::function<double(double)> f;
    double exact;
    /// What a user who knows the problem would name.
    sard::space<> known = {};
    /// The standard deviation of the noise on each sample.
    double noise = 0;
};

inline std::vector<integrand> catalogue()
{
    using namespace std;
    using support::pi;
    using z = complex<double>;
    const auto decaying = [](auto k) { return (1.0 - exp(-k)) / k; };
    const auto layer = [](double x) { return 100 * exp(-200 * x) + cos(x); };
    const double layer_area = 0.5 + sin(1.0);
    const auto damped = [](double x) { return exp(-20 * x) / (1 + x); };
    const double damped_area =
        exp(20.0) * (boost::math::expint(1, 20.0) - boost::math::expint(1, 40.0));
    const auto pair = [](double k, double w) { return sard::modes({z(k, w), z(k, -w)}); };
    const auto growing = [](double x) { return exp(60 * (x - 1)) + x * sin(x); };
    const double growing_area = decaying(60.0) + sin(1.0) - cos(1.0);

    return {
        {"smooth", "exp x", [](double x) { return exp(x); }, expm1(1.0)},
        {"smooth", "1/(1 + x^2)", [](double x) { return 1 / (1 + x * x); }, pi / 4},
        {"smooth", "log(1 + x)", [](double x) { return log1p(x); }, 2 * log(2.0) - 1},
        {"smooth", "sin 10x", [](double x) { return sin(10 * x); }, (1 - cos(10.0)) / 10},
        {"smooth", "exp(-x^2)", [](double x) { return exp(-x * x); }, sqrt(pi) * erf(1.0) / 2},

        {"boundary layer", "100 exp(-200x) + cos x", layer, layer_area, sard::decay(200)},
        {"boundary layer", "1e4 exp(-1e4 x) + cos x",
         [](double x) { return 1e4 * exp(-1e4 * x) + cos(x); }, 1 + sin(1.0), sard::decay(1e4)},
        {"boundary layer", "exp(60(x - 1)) + x sin x", growing, growing_area, sard::decay(-60)},
        {"boundary layer", "(1 - exp(-80x)) + log(1 + x)",
         [](double x) { return log1p(x) - expm1(-80 * x); }, 2 * log(2.0) - decaying(80.0),
         sard::decay(80)},

        {"exponential times smooth", "exp(-20x)/(1 + x)", damped, damped_area,
         sard::modes({20, 20, 20})},
        {"exponential times smooth", "exp(-30x) cos x",
         [](double x) { return exp(-30 * x) * cos(x); }, decaying(z(30, 1)).real(),
         sard::modes({30, 30, 30})},
        {"exponential times smooth", "exp(-40x - x^2)",
         [](double x) { return exp(-40 * x - x * x); },
         sqrt(pi) / 2 * exp(400.0) * (erfc(20.0) - erfc(21.0)), sard::modes({40, 40, 40})},
        {"exponential times smooth", "exp(15x) sin x",
         [](double x) { return exp(15 * x) * sin(x); }, decaying(z(-15, -1)).imag(),
         sard::modes({-15, -15, -15})},

        {"several exponentials", "exp(-50x) + exp(-3x)",
         [](double x) { return exp(-50 * x) + exp(-3 * x); }, decaying(50.0) + decaying(3.0),
         sard::modes({50, 3})},
        {"several exponentials", "exp(-2x) - exp(-90x) + sin x",
         [](double x) { return exp(-2 * x) - exp(-90 * x) + sin(x); },
         decaying(2.0) - decaying(90.0) + 1 - cos(1.0), sard::modes({2, 90})},
        {"several exponentials", "exp(-70x) + exp(70(x - 1)) + cos x",
         [](double x) { return exp(-70 * x) + exp(70 * (x - 1)) + cos(x); },
         2 * decaying(70.0) + sin(1.0), sard::modes({70, -70})},

        {"ringing", "exp(-2x) cos 30x", [](double x) { return exp(-2 * x) * cos(30 * x); },
         decaying(z(2, 30)).real(), pair(2, 30)},
        {"ringing", "exp(-10x) sin 70x + exp x",
         [](double x) { return exp(-10 * x) * sin(70 * x) + exp(x); },
         decaying(z(10, -70)).imag() + expm1(1.0), pair(10, 70)},
        {"ringing", "cos 45x + 1/(2 + x)", [](double x) { return cos(45 * x) + 1 / (2 + x); },
         sin(45.0) / 45 + log(1.5), pair(0, 45)},

        {"rate off by 10%", "100 exp(-200x) + cos x as 220", layer, layer_area, sard::decay(220)},
        {"rate off by 10%", "exp(-20x)/(1 + x) as 18", damped, damped_area, sard::decay(18)},
        {"rate off by 10%", "exp(60(x - 1)) + x sin x as -54", growing, growing_area,
         sard::decay(-54)},

        {"noisy", "exp x with noise 1e-3", [](double x) { return exp(x); }, expm1(1.0), {}, 1e-3},
        {"noisy", "exp(-5x) with noise 1e-2", [](double x) { return exp(-5 * x); }, decaying(5.0),
         sard::decay(5), 1e-2},
        {"noisy",
         "sin 3x with noise 1e-4",
         [](double x) { return sin(3 * x); },
         (1 - cos(3.0)) / 3,
         {},
         1e-4},

        {"periodic", "exp(cos 2 pi x)", [](double x) { return exp(cos(2 * pi * x)); },
         boost::math::cyl_bessel_i(0, 1.0)},
        {"periodic", "1/(5 - 4 cos 2 pi x)", [](double x) { return 1 / (5 - 4 * cos(2 * pi * x)); },
         1.0 / 3},
        {"periodic", "sin(3 pi x)^4", [](double x) { return pow(sin(3 * pi * x), 4); }, 3.0 / 8},

        {"peaked", "1/(1 + 400(x - 0.3)^2)",
         [](double x) { return 1 / (1 + 400 * pow(x - 0.3, 2)); }, (atan(14.0) + atan(6.0)) / 20},
        {"peaked", "exp(-2500(x - 0.6)^2) + x",
         [](double x) { return exp(-2500 * pow(x - 0.6, 2)) + x; }, sqrt(pi) / 50 + 0.5},
        {"peaked", "1/(x + 0.01)", [](double x) { return 1 / (x + 0.01); }, log(101.0)},

        {"kinked", "abs(x - 1/3)", [](double x) { return abs(x - 1.0 / 3); }, 5.0 / 18},
        {"kinked", "exp(-5 abs(x - 0.7))", [](double x) { return exp(-5 * abs(x - 0.7)); },
         (2 - exp(-3.5) - exp(-1.5)) / 5},
        {"kinked", "max(x - 0.45, 0)^2", [](double x) { return pow(max(x - 0.45, 0.0), 2); },
         pow(0.55, 3) / 3},

        {"singular", "sqrt x", [](double x) { return sqrt(x); }, 2.0 / 3},
        {"singular", "x log x", [](double x) { return x > 0 ? x * log(x) : 0; }, -0.25},
        {"singular", "sqrt(1 - x^2)", [](double x) { return sqrt(1 - x * x); }, pi / 4},
        {"singular", "x^(3/2)", [](double x) { return x * sqrt(x); }, 0.4},
    };
}

} // namespace comparison

#endif
