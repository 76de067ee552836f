// The four uses of sard, each beside the classical method, and then the paper's table.

#include <sard/odeint.hpp>
#include <sard/sard.hpp>

#include <boost/math/quadrature/trapezoidal.hpp>

#include <cmath>
#include <cstdio>
#include <vector>

namespace {

constexpr int intervals = 64;
constexpr double dx = 1.0 / intervals;

double spike(double x)
{
    return 100 * std::exp(-200 * x) + std::cos(x);
}

const double spike_area = 0.5 + std::sin(1.0);

std::vector<double> samples_of(double (*f)(double))
{
    std::vector<double> y;
    for (int i = 0; i <= intervals; ++i)
        y.push_back(f(i * dx));
    return y;
}

/// Returns the error.
double print_row(const char* method, double value, double exact)
{
    std::printf("  %-26s %.15f, off by %.0e", method, value, std::abs(value - exact));
    return std::abs(value - exact);
}

/// Returns the error of the better one.
double print_classical_rules(const std::vector<double>& y, double exact)
{
    double trapezoid = 0;
    double simpson = 0;
    for (std::size_t i = 0; i < y.size(); ++i)
    {
        const bool end = i == 0 || i + 1 == y.size();
        trapezoid += y[i] * dx * (end ? 0.5 : 1);
        simpson += y[i] * dx / 3 * (end ? 1 : i % 2 == 0 ? 2 : 4);
    }
    const double simpson_error = print_row("Simpson", simpson, exact);
    std::puts("");
    const double trapezoid_error = print_row("trapezoid", trapezoid, exact);
    std::puts("");
    return std::min(simpson_error, trapezoid_error);
}

bool rule_beats_simpson()
{
    std::printf("1. The Sard-optimal rule on %d points: 100 exp(-200x) + cos x on [0, 1]\n\n",
                intervals + 1);
    const sard::quadrature<double> rule(6, intervals, sard::decay(200));
    const double miss = print_row("sard::quadrature", rule.integrate(spike, 0, 1), spike_area);
    std::puts(", told the rate 200");
    return miss < 1e-6 * print_classical_rules(samples_of(spike), spike_area);
}

bool adaptive_replaces_trapezoidal()
{
    std::printf(
        "\n2. In place of Boost's trapezoidal: exp x on [0, 1], to a tolerance of 1e-10\n\n");
    int evaluations = 0;
    const auto f = [&evaluations](double x) { return ++evaluations, std::exp(x); };
    const double exact = std::expm1(1.0);
    const double miss = print_row("sard::adaptive", sard::adaptive(f, 0.0, 1.0, 1e-10, 20), exact);
    const int own = std::exchange(evaluations, 0);
    std::printf(", after %d evaluations\n", own);
    print_row("trapezoidal", boost::math::quadrature::trapezoidal(f, 0.0, 1.0, 1e-10, 20), exact);
    std::printf(", after %d\n", evaluations);
    return miss < 1e-10 && own < evaluations;
}

/// Returns whether the estimate is within its error bar, and has at most `share` of the error of
/// the better classical rule.
bool compare(const char* name, double (*f)(double), double exact, double share)
{
    const std::vector<double> y = samples_of(f);
    const auto [value, error] = sard::estimate(y, dx);
    std::printf("\n%s\n", name);
    const double miss = print_row("sard::estimate", value, exact);
    std::printf(", with an error bar of %.0e\n", error);
    print_row("sard::integrate", sard::integrate(y, dx), exact);
    std::puts("");
    const double classical = print_classical_rules(y, exact);
    return miss <= error && miss <= share * classical;
}

bool gains_on_smooth_curves()
{
    std::printf("\n3. The area under %d samples on [0, 1], with no rate given\n", intervals + 1);
    constexpr double share = 1e-4;
    const std::complex<double> ring(2, 30);
    bool holds = compare("100 exp(-200x) + cos x", spike, spike_area, share);
    holds &= compare(
        "exp(-2x) cos 30x", [](double x) { return std::exp(-2 * x) * std::cos(30 * x); },
        ((1.0 - std::exp(-ring)) / ring).real(), share);
    holds &= compare(
        "1/(1 + x)", [](double x) { return 1 / (1 + x); }, std::log(2.0), share);
    return holds;
}

bool stays_safe_on_awkward_ones()
{
    std::printf(
        "\nWhere no model proves itself, estimate stays near the trapezoid rule, and says so\n");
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

bool stepper_beats_runge_kutta()
{
    namespace odeint = boost::numeric::odeint;
    std::printf(
        "\n4. The rule inside Odeint: x' = -10000 (x - cos t) - sin t, from 1 to t = 1\n\n");
    int evaluations = 0;
    const auto system = [&evaluations](double x, double& slope, double t) {
        ++evaluations;
        slope = -1e4 * (x - std::cos(t)) - std::sin(t);
    };
    const auto solve = [&](const char* name, auto stepper) {
        evaluations = 0;
        double x = 1;
        odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, stepper), system, x, 0.0,
                                   1.0, 0.01);
        const double miss = print_row(name, x, std::cos(1.0));
        std::printf(", after %d evaluations\n", evaluations);
        return std::pair(miss, evaluations);
    };
    const auto own = solve("sard::exponential_stepper", sard::exponential_stepper<double>(1e4));
    const auto peer = solve("runge_kutta_dopri5", odeint::runge_kutta_dopri5<double>());
    return own.first < 1e-8 && own.second < peer.second;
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
    bool holds = rule_beats_simpson();
    holds &= adaptive_replaces_trapezoidal();
    holds &= gains_on_smooth_curves();
    holds &= stays_safe_on_awkward_ones();
    holds &= stepper_beats_runge_kutta();
    print_error_norms();
    return holds ? 0 : 1;
}
