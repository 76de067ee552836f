// sard::estimate beside the trapezoid and Simpson rules on the same samples, and the paper's table.

#include <sard/sard.hpp>

#include <cmath>
#include <cstdio>
#include <vector>

namespace {

constexpr int intervals = 64;

/// Returns whether the estimate is within its error bar, and the bar within both rules' errors.
bool compare(const char* name, double (*f)(double), double exact)
{
    const double dx = 1.0 / intervals;
    std::vector<double> y;
    double trapezoid = 0;
    double simpson = 0;
    for (int i = 0; i <= intervals; ++i)
    {
        y.push_back(f(i * dx));
        const bool end = i == 0 || i == intervals;
        trapezoid += y.back() * dx * (end ? 0.5 : 1);
        simpson += y.back() * dx / 3 * (end ? 1 : 2 + 2 * (i % 2));
    }

    const auto [value, error] = sard::estimate(y, dx);
    std::printf("\n%s, whose area is %.15f\n", name, exact);
    std::printf("  sard::estimate  %.15f +- %.0e\n", value, error);
    std::printf("  Simpson         %.15f, off by %.0e\n", simpson, std::abs(simpson - exact));
    std::printf("  trapezoid       %.15f, off by %.0e\n", trapezoid, std::abs(trapezoid - exact));
    return std::abs(value - exact) <= error &&
           error < std::min(std::abs(simpson - exact), std::abs(trapezoid - exact));
}

} // namespace

int main()
{
    std::printf("The area under %d samples on [0, 1], with nothing else given\n", intervals + 1);
    const std::complex<double> ring(2, 30);
    bool won = compare(
        "100 exp(-200x) + cos x", [](double x) { return 100 * std::exp(-200 * x) + std::cos(x); },
        0.5 + std::sin(1.0));
    won &= compare(
        "exp(-2x) cos 30x", [](double x) { return std::exp(-2 * x) * std::cos(30 * x); },
        ((1.0 - std::exp(-ring)) / ring).real());
    won &= compare(
        "1/(1 + x)", [](double x) { return 1 / (1 + x); }, std::log(2.0));

    std::printf("\nThe norm of the error functional (Section 5 of the paper)\n\n");
    std::printf("%3s %14s %14s %14s\n", "m", "N = 10", "N = 50", "N = 100");
    for (int m = 1; m <= 4; ++m)
    {
        std::printf("%3d", m);
        for (const int n : {10, 50, 100})
            std::printf(" %14.6e", sard::uniform_rule<double>(m, n).error_norm());
        std::printf("\n");
    }
    return won ? 0 : 1;
}
