// Your own function or samples through the classical rules, Boost's and sard's, as one table.
//
//     your_own             compares them on the function below
//     your_own FILE        compares them on samples: a node and a value on each line
//     your_own FILE AREA   the same, where you know the true area
//
// After those, --columns 2,3 chooses the nodes and the values, and --no-thousands says that 1,234
// is between 1 and 2. --dates or --numbers says what a node such as 20240125 is.

#include "read_samples.hpp"

#include <sard/sard.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>

#include <chrono>
#include <cstdio>
#include <functional>
#include <iostream>
#include <optional>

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
using example::samples;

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

// ---- The command line ----

struct request
{
    std::string path;
    std::optional<double> area;
    example::reading_options options;
};

request parse(const std::vector<std::string>& words)
{
    request found;
    const std::regex two_columns("([1-9][0-9]{0,5}),([1-9][0-9]{0,5})");
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        std::smatch match;
        if (words[i] == "--columns" && i + 1 < words.size() &&
            std::regex_match(words[i + 1], match, two_columns))
        {
            found.options.columns = {std::stoul(match[1]) - 1, std::stoul(match[2]) - 1};
            ++i;
        }
        else if (words[i] == "--no-thousands")
            found.options.no_thousands = true;
        else if (words[i] == "--dates" || words[i] == "--numbers")
            found.options.packed_dates = words[i] == "--dates";
        else if (i == 0 && !boost::starts_with(words[i], "-"))
            found.path = words[i];
        else if (i == 1 && example::as_number(words[i]))
            found.area = example::as_number(words[i]);
        else
            found.path.clear();
    }
    if (found.path.empty())
        throw std::runtime_error(
            "Usage: your_own [FILE [AREA] [--columns X,Y] [--no-thousands] [--dates | --numbers]]");
    return found;
}

void print_tail(const samples& s)
{
    try
    {
        const auto [area, error] = sard::estimate_to_infinity(s.y, s.x);
        std::printf("\nIf the decay at the end goes on, sard::estimate_to_infinity gives %.15g +- "
                    "%.1e.\n",
                    area, error);
    }
    catch (const std::domain_error&)
    {
        std::printf("\nThe samples do not end in a decay, so there is no area to infinity.\n");
    }
}

} // namespace

int main(int count, char** arguments)
try
{
    if (count < 2)
        return compare_on_function(), 0;
    const auto [path, area, options] = parse({arguments + 1, arguments + count});
    const samples s = example::read_samples(path, options, std::cout);
    const double best = sard::estimate(s.y, s.x).value;
    if (!area)
        std::printf("The true area is not known, so the errors are distances from sard::estimate.\n"
                    "They mean little where they are below the error that it claims.\n");
    compare_on_samples(s, area.value_or(best));
    print_tail(s);
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
