// Your own function or samples through the classical rules, Boost's and sard's, as one table.
//
//     your_own             compares them on the function below
//     your_own FILE        compares them on samples: a node and a value on each line
//     your_own FILE AREA   the same, where you know the true area

#include <sard/sard.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <functional>
#include <iterator>
#include <optional>
#include <sstream>

namespace {

// ---- Your problem ----

double integrand(double x)
{
    return 20 * std::exp(-60 * x) + std::cos(3 * x);
}

constexpr double from = 0;
constexpr double to = 1;
constexpr std::size_t sample_count = 65;
constexpr double tolerance = 1e-10;
/// The true integral, if you know it. Otherwise it is found with Boost's rules, as well as they
/// can.
const std::optional<double> known_integral;

// ---- The comparison ----

namespace boost_rules = boost::math::quadrature;
using doubles = std::vector<double>;

struct samples
{
    doubles x;
    doubles y;
};

double trapezoid(const samples& s)
{
    double sum = 0;
    for (std::size_t i = 1; i < s.x.size(); ++i)
        sum += (s.x[i] - s.x[i - 1]) * (s.y[i] + s.y[i - 1]) / 2;
    return sum;
}

/// A parabola through each three nodes. An interval that is left over uses the last three.
double simpson(const samples& s)
{
    double sum = trapezoid(s);
    for (std::size_t i = 0; i + 1 < s.x.size() && s.x.size() > 2; ++i)
    {
        const std::size_t k = std::min(i - i % 2, s.x.size() - 3);
        const double before = s.x[k + 1] - s.x[k];
        const double after = s.x[k + 2] - s.x[k + 1];
        const double step = s.x[i + 1] - s.x[i];
        if (before != 0 && after != 0)
            sum -= ((s.y[k + 2] - s.y[k + 1]) / after - (s.y[k + 1] - s.y[k]) / before) /
                   (before + after) * step * step * step / 6;
    }
    return sum;
}

/// `method` returns its value and its own estimate of the error, or a negative number for none.
void print_row(const char* name, double truth, const std::size_t& values_used,
               const std::function<sard::estimated<double>()>& method)
{
    using clock = std::chrono::steady_clock;
    try
    {
        const auto [value, claimed] = method();
        const std::size_t used = values_used;
        const auto start = clock::now();
        int calls = 0;
        for (; clock::now() - start < std::chrono::milliseconds(20); ++calls)
            method();
        const std::chrono::duration<double, std::micro> time = clock::now() - start;
        std::printf("%-22s %22.15g %9.1e ", name, value, std::abs(value - truth));
        claimed < 0 ? std::printf("%9s", "-") : std::printf("%9.1e", claimed);
        std::printf(" %9zu %12.2f\n", used, time.count() / calls);
    }
    catch (const std::exception& error)
    {
        std::printf("%-22s failed: %s\n", name, error.what());
    }
}

void compare_on_samples(const samples& s, double truth)
{
    std::printf("\n%-22s %22s %9s %9s %9s %12s\n", "method", "value", "error", "claimed", "values",
                "microseconds");
    const auto row = [&](const char* name, const auto& rule) {
        print_row(name, truth, s.x.size(), [&] { return sard::estimated<double>{rule(s), -1}; });
    };
    row("trapezoid", trapezoid);
    row("Simpson", simpson);
    row("sard::integrate", [](const samples& own) { return sard::integrate(own.y, own.x); });
    print_row("sard::estimate", truth, s.x.size(), [&] { return sard::estimate(s.y, s.x); });
}

/// By whichever of Boost's two best rules claims the smaller error.
double reference_integral()
{
    double kronrod_error = 0;
    double tanh_sinh_error = 0;
    const double kronrod = boost_rules::gauss_kronrod<double, 61>::integrate(
        integrand, from, to, 15, 1e-14, &kronrod_error);
    const double tanh_sinh =
        boost_rules::tanh_sinh<double>().integrate(integrand, from, to, 1e-14, &tanh_sinh_error);
    return kronrod_error <= tanh_sinh_error ? kronrod : tanh_sinh;
}

void compare_on_function()
{
    const double truth = known_integral ? *known_integral : reference_integral();
    std::printf("The errors are distances from %.15g. The first four methods share %zu samples,\n"
                "and the others choose their own for a tolerance of %g.\n",
                truth, sample_count, tolerance);
    samples s;
    for (std::size_t i = 0; i < sample_count; ++i)
    {
        s.x.push_back(from + (to - from) * double(i) / double(sample_count - 1));
        s.y.push_back(integrand(s.x.back()));
    }
    compare_on_samples(s, truth);

    std::size_t evaluations = 0;
    const auto f = [&evaluations](double x) { return ++evaluations, integrand(x); };
    const auto row = [&](const char* name, const auto& rule) {
        print_row(name, truth, evaluations, [&] {
            evaluations = 0;
            double claimed = 0;
            const double value = rule(&claimed);
            return sard::estimated<double>{value, claimed};
        });
    };
    constexpr std::size_t halvings = 21;
    boost_rules::tanh_sinh<double> tanh_sinh;
    row("Boost trapezoidal",
        [&](double* e) { return boost_rules::trapezoidal(f, from, to, tolerance, halvings, e); });
    row("Boost gauss_kronrod", [&](double* e) {
        return boost_rules::gauss_kronrod<double, 21>::integrate(f, from, to, 15, tolerance, e);
    });
    row("Boost tanh_sinh",
        [&](double* e) { return tanh_sinh.integrate(f, from, to, tolerance, e); });
    row("sard::adaptive",
        [&](double* e) { return sard::adaptive(f, from, to, tolerance, halvings, e); });
}

// ---- Reading samples ----

std::optional<double> as_number(const std::string& word)
{
    char* end = nullptr;
    const double value = std::strtod(word.c_str(), &end);
    return !word.empty() && *end == '\0' ? std::optional(value) : std::nullopt;
}

/// The fields may be set apart by commas, semicolons or blanks, and may be in quotes.
std::vector<std::string> fields_of(std::string line)
{
    const auto is_filler = [](char c) { return c == ',' || c == ';' || c == '"'; };
    std::replace_if(line.begin(), line.end(), is_filler, ' ');
    std::istringstream words(line);
    return {std::istream_iterator<std::string>(words), {}};
}

/// Skips blank lines, and text before the first sample. Rows whose value is NaN are dropped and
/// counted.
samples read_samples(const std::string& path)
{
    std::ifstream in(path);
    if (!in)
        throw std::runtime_error("Cannot open " + path + ".");
    samples s;
    std::size_t dropped = 0;
    std::string line;
    for (int number = 1; std::getline(in, line); ++number)
    {
        if (number == 1 && line.rfind("\xEF\xBB\xBF", 0) == 0)
            line.erase(0, 3);
        const std::vector<std::string> fields = fields_of(line);
        if (fields.empty())
            continue;
        const std::optional<double> x = as_number(fields.front());
        const std::optional<double> y = as_number(fields.back());
        if (s.x.empty() && dropped == 0 && !x && !y)
            continue;
        if (fields.size() != 2 || !x || !y)
            throw std::runtime_error("Line " + std::to_string(number) +
                                     " must hold two numbers, with decimal points: " + line);
        dropped += std::isnan(*y) ? 1U : 0U;
        if (std::isnan(*y))
            continue;
        s.x.push_back(*x);
        s.y.push_back(*y);
    }
    if (s.x.size() < 2)
        throw std::runtime_error(path + " holds fewer than two samples.");
    std::printf("Read %zu samples from x = %g to %g, and dropped %zu that were NaN.\n", s.x.size(),
                s.x.front(), s.x.back(), dropped);
    return s;
}

} // namespace

int main(int count, char** arguments)
try
{
    if (count < 2)
        return compare_on_function(), 0;
    const std::optional<double> area = count > 2 ? as_number(arguments[2]) : std::nullopt;
    if (count > 3 || (count > 2 && !area))
        throw std::runtime_error("Usage: your_own [FILE [AREA]]");
    const samples s = read_samples(arguments[1]);
    const double best = sard::estimate(s.y, s.x).value;
    if (!area)
        std::printf("The true area is not known, so the errors are distances from sard::estimate.\n"
                    "They mean little where they are below the error that it claims.\n");
    compare_on_samples(s, area.value_or(best));
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
