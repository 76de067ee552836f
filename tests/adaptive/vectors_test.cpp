// Integrands of `adaptive` that have several components.

#include "runs.hpp"

BOOST_AUTO_TEST_SUITE(vectors)

using namespace support;

namespace {

using integrands = std::vector<drawn_integrand>;

constexpr double tolerance = 1e-9;

/// Checks each component, which must keep its sign, and returns the evaluations.
std::size_t check_together(const integrands& parts, double b)
{
    std::set<double> seen;
    const auto f = [&](double x) {
        if (!seen.insert(x).second)
            BOOST_ERROR("evaluated twice at " << x);
        doubles y;
        for (const drawn_integrand& part : parts)
            y.push_back(part.f(x));
        return y;
    };
    sard::adaptive_options<double> options;
    options.relative = tolerance;
    const auto found = sard::adaptive(f, 0, b, options);
    BOOST_CHECK(found.converged);
    BOOST_CHECK_EQUAL(found.evaluations, seen.size());
    for (std::size_t k = 0; k < parts.size(); ++k)
        CHECK_RELATIVE(found.value.at(k), parts[k].exact, tolerance);
    return found.evaluations;
}

} // namespace

BOOST_AUTO_TEST_CASE(each_component_meets_the_tolerance_for_little_more_than_the_hardest)
{
    random_source random(1);
    for (int draw = 0; draw < 60; ++draw)
    {
        const double at = random.uniform(0.2, 0.8);
        integrands parts;
        std::size_t hardest = 0;
        for (int k = 0; k < 10; ++k)
        {
            const double height = log_uniform(random, 1e-30, 1e30);
            const double power = random.uniform(0.2, 3);
            const drawn_integrand g = draw % 3 == 0   ? gaussian(at, random.uniform(0.01, 0.1))
                                      : draw % 3 == 1 ? damped_wave(1, log_uniform(random, 1, 100))
                                                      : power_at_start(power);
            parts.push_back({[=](double x) { return height * g.f(x); }, height * g.exact});
            hardest = std::max(hardest, run(parts.back().f, 0, 1, tolerance).calls);
        }
        BOOST_CHECK_LE(double(check_together(parts, 1)), 1.5 * double(hardest));
    }
    integrands moments;
    for (int k = 0; k < 10; ++k)
        moments.push_back(
            {[k](double x) { return std::pow(x, k) * std::exp(-x); }, std::tgamma(k + 1)});
    check_together(moments, infinity);
}

BOOST_AUTO_TEST_CASE(a_miss_of_one_component_shows_and_spares_the_others)
{
    std::size_t calls = 0;
    const auto f = [&](double x) {
        return ++calls, std::array{1e-9 * std::sin(1e9 * x), std::sqrt(x), 1e6 * std::exp(x)};
    };
    double error = 0;
    double l1 = 0;
    const auto found = sard::adaptive(f, 1, 0, tolerance, 13, &error, &l1);
    BOOST_CHECK_GT(error, tolerance * l1);
    BOOST_CHECK_LE(calls, 4096U + 5);
    CHECK_RELATIVE(found[1], -2.0 / 3, tolerance);
    CHECK_RELATIVE(found[2], -1e6 * std::expm1(1.0), tolerance);
}

BOOST_AUTO_TEST_CASE(the_shape_is_kept_and_checked)
{
    const auto line = [](double x) { return doubles{x, 2 * x}; };
    BOOST_CHECK(sard::adaptive(line, 1, 1) == doubles({0, 0}));
    BOOST_CHECK(sard::adaptive([](double) { return doubles(); }, 0, 1).empty());
    CHECK_REJECTS(sard::adaptive([](double x) { return doubles(x < 0.7 ? 2 : 3, x); }, 0, 1),
                  "one shape");
    const auto turning = [](double x) { return std::array{std::polar(1.0, x)}; };
    CHECK_NEAR(sard::adaptive(turning, 0, pi)[0], std::complex(0.0, 2.0), 3e-8);

    int at_pole = 0;
    const auto throwing = [&](double x) {
        if (x == 0 && ++at_pole > 0)
            throw std::overflow_error("pole");
        return doubles{1 / std::sqrt(x), std::log(x)};
    };
    const doubles found = sard::adaptive(throwing, 0, 1, tolerance);
    CHECK_RELATIVE(found.at(0), 2.0, tolerance);
    CHECK_RELATIVE(found.at(1), -1.0, tolerance);
    BOOST_CHECK_EQUAL(at_pole, 1);
}

BOOST_AUTO_TEST_SUITE_END()
