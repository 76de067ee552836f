// The 21 integrals of D. Kahaner, "Comparison of numerical quadrature formulas" (1971).

#ifndef SARD_TESTS_ADAPTIVE_KAHANER_HPP
#define SARD_TESTS_ADAPTIVE_KAHANER_HPP

#include "../support/integrands.hpp"

namespace support {

/// The values with no closed form are from mpmath's `quad` at 30 digits, on 400 equal parts.
inline std::vector<ranged_integrand> kahaner_integrals()
{
    using namespace std;
    const auto sech = [](double x) { return 1 / cosh(x); };
    return {
        {{[](double x) { return exp(x); }, expm1(1.0)}},
        {{[](double x) { return x > 0.3 ? 1 : 0; }, 0.7}},
        {{[](double x) { return sqrt(x); }, 2.0 / 3}},
        {{[](double x) { return 0.92 * cosh(x) - cos(x); }, 1.84 * sinh(1.0) - 2 * sin(1.0)},
         -1,
         1},
        {{[](double x) { return 1 / (pow(x, 4) + x * x + 0.9); }, 1.58223296372967293}, -1, 1},
        {{[](double x) { return x * sqrt(x); }, 0.4}},
        {{[](double x) { return 1 / sqrt(x); }, 2}},
        {{[](double x) { return 1 / (1 + pow(x, 4)); }, (pi + 2 * asinh(1.0)) / sqrt(32.0)}},
        {{[](double x) { return 2 / (2 + sin(10 * pi * x)); }, 2 / sqrt(3.0)}},
        {{[](double x) { return 1 / (1 + x); }, log(2.0)}},
        {{[](double x) { return 1 / (1 + exp(x)); }, log(2 / (1 + exp(-1.0)))}},
        {{[](double x) { return x / (exp(x) - 1); }, 0.777504634112248276}},
        {{[](double x) { return sin(100 * pi * x) / (pi * x); }, 0.00909863753916684292}, 0.1, 1},
        {{[](double x) { return sqrt(50.0) * exp(-50 * pi * x * x); }, 0.5}, 0, 10},
        {{[](double x) { return 25 * exp(-25 * x); }, 1}, 0, 10},
        {{[](double x) { return 50 / (pi * (2500 * x * x + 1)); }, atan(500.0) / pi}, 0, 10},
        {{[](double x) { return 50 * pow(sin(50 * pi * x) / (50 * pi * x), 2); },
          0.11213930374163741},
         0.01,
         1},
        {{[](double x) {
              return cos(cos(x) + 3 * sin(x) + 2 * cos(2 * x) + 3 * sin(2 * x) + 3 * cos(3 * x));
          },
          0.838676342694429615},
         0,
         pi},
        {{[](double x) { return log(x); }, -1}},
        {{[](double x) { return 1 / (x * x + 1.005); }, 2 * atan(1 / sqrt(1.005)) / sqrt(1.005)},
         -1,
         1},
        {{[=](double x) {
              return pow(sech(10 * (x - 0.2)), 2) + pow(sech(100 * (x - 0.4)), 4) +
                     pow(sech(1000 * (x - 0.6)), 6);
          },
          0.210802735500549277}},
    };
}

} // namespace support

#endif
