// sard::estimate beside the trapezoid and Simpson rules on the same samples, and the paper's table.

#include <sard/sard.hpp>

#include <cmath>
#include <cstdio>
#include <vector>

namespace {

constexpr int intervals = 64;

/// Returns whether the estimate is within its error bar, and has at most `share` of the error of
/// the trapezoid rule.
bool compare(const char* name, double (*f)(double), double exact, double share)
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
    const double miss = std::abs(value - exact);
    std::printf("\n%s, whose area is %.15f\n", name, exact);
    std::printf("  sard::estimate  %.15f, off by %.0e, with an error bar of %.0e\n", value, miss,
                error);
    std::printf("  Simpson         %.15f, off by %.0e\n", simpson, std::abs(simpson - exact));
    std::printf("  trapezoid       %.15f, off by %.0e\n", trapezoid, std::abs(trapezoid - exact));
    return miss <= error && miss <= share * std::abs(trapezoid - exact);
}

bool gains_on_smooth_curves()
{
    std::printf("The area under %d samples on [0, 1], with nothing else given\n", intervals + 1);
    constexpr double share = 1e-6;
    const std::complex<double> ring(2, 30);
    bool holds = compare(
        "100 exp(-200x) + cos x", [](double x) { return 100 * std::exp(-200 * x) + std::cos(x); },
        0.5 + std::sin(1.0), share);
    holds &= compare(
        "exp(-2x) cos 30x", [](double x) { return std::exp(-2 * x) * std::cos(30 * x); },
        ((1.0 - std::exp(-ring)) / ring).real(), share);
    holds &= compare(
        "1/(1 + x)", [](double x) { return 1 / (1 + x); }, std::log(2.0), share);
    return holds;
}

bool stays_safe_on_awkward_ones()
{
    std::printf("\nWhere no model proves itself, it stays near the trapezoid rule, and says so\n");
    constexpr double share = 3;
    bool holds = compare(
        "1 - exp(-5 (x - 0.02)), after a dead time of 0.02",
        [](double x) { return x > 0.02 ? -std::expm1(-5 * (x - 0.02)) : 0; },
        0.98 + std::expm1(-4.9) / 5, share);
    holds &= compare(
        "exp(-8x), read as 0 below 0.01",
        [](double x) { return std::exp(-8 * x) < 0.01 ? 0 : std::exp(-8 * x); },
        -std::expm1(-8.0) / 8, share);
    return holds;
}

void print_error_norms()
{
    std::printf("\nThe norm of the error functional (Section 5 of the paper)\n\n");
    std::printf("%3s %14s %14s %14s\n", "m", "N = 10", "N = 50", "N = 100");
    for (int m = 1; m <= 4; ++m)
    {
        std::printf("%3d", m);
        for (const int n : {10, 50, 100})
            std::printf(" %14.6e", sard::uniform_rule<double>(m, n).error_norm());
        std::printf("\n");
    }
}

} // namespace

int main()
{
    const bool gains = gains_on_smooth_curves();
    const bool is_safe = stays_safe_on_awkward_ones();
    print_error_norms();
    return gains && is_safe ? 0 : 1;
}
