// Functions that are not finite everywhere, and ranges that are not finite.

#include "runs.hpp"

BOOST_AUTO_TEST_SUITE(singular)

using namespace support;

namespace {

using function = std::function<double(double)>;

constexpr double largest = std::numeric_limits<double>::max();

void check_meets(const function& f, double a, double b, double exact)
{
    for (const double tolerance : {1e-3, std::sqrt(eps), 1e-11})
    {
        BOOST_TEST_INFO_SCOPE("the integral " << exact << " to " << tolerance);
        const outcome found = run(f, a, b, tolerance);
        CHECK_NEAR(found.value, exact, tolerance * found.l1);
        BOOST_CHECK_LE(found.error, tolerance * found.l1);
    }
}

void check_misses(const function& f, double a, double b)
{
    for (const double tolerance : {0.1, 1e-3, 1e-9})
        for (const std::size_t refinements : {7U, 12U, 17U})
        {
            BOOST_TEST_INFO_SCOPE(a << " to " << b << ", " << tolerance << ", " << refinements);
            const outcome found = run(f, a, b, tolerance, {}, refinements);
            BOOST_CHECK_GT(found.error, tolerance * found.l1);
        }
}

} // namespace

BOOST_AUTO_TEST_CASE(a_kink_on_a_curve)
{
    check_meets([](double x) { return std::exp(-4 * std::abs(x - 0.536)); }, 0, 1,
                (2 - std::exp(-4 * 0.536) - std::exp(-4 * 0.464)) / 4);
}

BOOST_AUTO_TEST_CASE(a_lone_point_without_a_value_is_worked_round)
{
    const double sine_integral = 0.946083070367183015;
    const auto sinc = [](double x) { return std::sin(x) / x; };
    check_meets(sinc, 0, 1, sine_integral);
    check_meets(sinc, -1, 1, 2 * sine_integral);
    BOOST_CHECK_LE(run(sinc, 0, 1, 1e-12).calls, 23U);
    check_meets([](double x) { return std::log(x); }, 0, 1, -1);
    check_meets([](double x) { return 1 / std::sqrt(x); }, 1, 0, -2);
    check_meets([](double x) { return 1 / std::sqrt(1 - x * x); }, -1, 1, pi);
    check_meets([](double x) { return 1 / std::sqrt(std::abs(x)); }, -1, 3, 2 + 2 * std::sqrt(3.0));
    check_meets([](double x) { return x == std::floor(x) ? not_a_number : x; }, 0, 16, 128);
    CHECK_NEAR(
        sard::adaptive([](double x) { return std::complex(std::log(x), 1 / std::sqrt(x)); }, 0, 1),
        std::complex(-1.0, 2.0), 3e-8);
}

BOOST_AUTO_TEST_CASE(a_formula_may_cancel_beside_its_pole)
{
    const double bose =
        std::sqrt(pi) / 2 * 2.612375348685488; // The gamma and zeta functions at 3/2.
    for (double tolerance = 1e-3; tolerance > 1e-9; tolerance /= 2)
        CHECK_RELATIVE(
            run([](double x) { return std::sqrt(x) / (std::exp(x) - 1); }, 0, infinity, tolerance)
                .value,
            bose, tolerance);
}

BOOST_AUTO_TEST_CASE(in_float_no_singular_end_passes_for_rounding)
{
    random_source random(1);
    const float tolerance = 3e-4F;
    for (int draw = 0; draw < 300; ++draw)
    {
        const auto power = float(random.uniform(-0.5, 1));
        const auto end = float(random.uniform(0.5, 10));
        const double rise = power + 1.0;
        float error = 0;
        float l1 = 0;
        const auto f = [power](float x) { return std::pow(x, power) * std::log(x); };
        const float found = sard::adaptive(f, 0.F, end, tolerance, 12, &error, &l1);
        BOOST_CHECK_LE(error, tolerance * l1);
        CHECK_NEAR(found, std::pow(double(end), rise) * (std::log(double(end)) - 1 / rise) / rise,
                   tolerance * l1);
    }
    const auto arcsine = [](float x) { return 1 / std::sqrt((x - 2.53F) * (2.64F - x)); };
    CHECK_RELATIVE(sard::adaptive(arcsine, 2.53F, 2.64F, 1e-2F), pi, 1e-2);
}

BOOST_AUTO_TEST_CASE(an_unreachable_tolerance_does_not_spoil_the_value)
{
    const outcome found = run([](double x) { return std::pow(0.7 - x, -0.6); }, 0.1, 0.7, 1e-15);
    CHECK_RELATIVE(found.value, std::pow(0.6, 0.4) / 0.4, 1e-8);
    BOOST_CHECK_LE(found.calls, 2053U * 3 / 4);
}

BOOST_AUTO_TEST_CASE(rounding_is_not_taken_for_a_jump)
{
    random_source random(5);
    for (int draw = 0; draw < 50; ++draw)
    {
        const drawn_integrand g = gaussian(random.uniform(0.3, 0.7), random.uniform(0.2, 1));
        const outcome found = run(g.f, 0, 1, 1e-14);
        BOOST_CHECK_LE(found.error, 1e-14 * found.l1);
        CHECK_RELATIVE(found.value, g.exact, 1e-14);
    }
}

BOOST_AUTO_TEST_CASE(the_rounding_of_the_nodes_does_not_make_a_pole_converge)
{
    random_source random(7);
    for (int draw = 0; draw < 1000; ++draw)
    {
        const auto a = float(log_uniform(random, 0.01, 1000));
        const auto b = float(a + log_uniform(random, 0.01, 10));
        float error = 0;
        float l1 = 0;
        sard::adaptive([a](float x) { return 1 / (x - a); }, a, b, 0.3F, 12, &error, &l1);
        BOOST_CHECK_GT(error, 0.3F * l1);
    }
}

BOOST_AUTO_TEST_CASE(infinite_ranges)
{
    const auto planck = [](double x) { return x * x * x / (std::exp(x) - 1); };
    for (const double end : {infinity, largest, 1e5})
    {
        check_meets([](double x) { return x * std::exp(-x); }, 0, end, 1);
        check_meets(planck, 0, end, std::pow(pi, 4) / 15);
        check_meets(planck, end, 0, -std::pow(pi, 4) / 15);
        check_meets([](double x) { return std::exp(-x * x); }, -end, end, std::sqrt(pi));
        check_meets([](double x) { return std::exp(x); }, -end, 2, std::exp(2.0));
    }
    // From x = 710 on, this is infinity over infinity.
    check_meets([](double x) { return std::pow(x, 4) * std::exp(x) / std::pow(std::expm1(x), 2); },
                0, infinity, 4 * std::pow(pi, 4) / 15);
    check_meets([](double x) { return 1 / (1 + x * x); }, -infinity, infinity, pi);
    check_meets([](double x) { return std::pow(x, -1.5); }, 4, infinity, 1);
    check_meets([](double x) { return std::exp(-x) / std::sqrt(x); }, 0, infinity, std::sqrt(pi));
    CHECK_NEAR(
        sard::adaptive([](double x) { return std::exp(std::complex(-x, 3 * x)); }, 0.0, infinity),
        1.0 / std::complex(1.0, -3.0), 2e-8);
    const outcome underflowing = run([](double x) { return std::exp(-x); }, 700, infinity, 1e-9);
    CHECK_NEAR(underflowing.value, std::exp(-700.0), underflowing.error);
    CHECK_REJECTS(sard::adaptive(planck, infinity, infinity), "same infinity");
}

BOOST_AUTO_TEST_CASE(a_function_that_is_zero_is_believed_in_the_end)
{
    for (const double end : {1.0, infinity})
    {
        const outcome found = run([](double) { return 0; }, -end, end, 1e-9);
        BOOST_CHECK(found.value == 0 && found.error == 0 && found.l1 == 0);
    }
    check_meets([](double x) { return std::abs(x - 0.3) < 0.004 ? 1 : 0; }, 0, 1, 0.008);
}

BOOST_AUTO_TEST_CASE(a_stretch_without_values_is_a_miss)
{
    for (const double bad : {not_a_number, infinity})
        for (const auto& [from, to] : {std::pair(0.0, 1e-4), std::pair(0.5, 0.6),
                                       std::pair(0.414, 0.415), std::pair(0.9, 1.0)})
            check_misses([bad, a = from, b = to](double x) { return a <= x && x <= b ? bad : x; },
                         0, 1);
    check_misses([](double x) { return std::sqrt(50 - x) / (1 + x * x); }, 0, infinity);
    BOOST_CHECK(std::isnan(run([](double x) { return std::sqrt(x - 0.2); }, 0, 1, 1e-6).value));
}

BOOST_AUTO_TEST_CASE(a_divergent_integral_is_a_miss)
{
    for (const double power : {1.0, 1.01, 1.5, 3.0})
    {
        BOOST_TEST_INFO_SCOPE(power);
        const auto pole = [=](double x) { return std::pow(std::abs(x), -power); };
        check_misses(pole, 0, 1);
        check_misses(pole, -1, 1);
        check_misses([&](double x) { return pole(x - 0.7); }, 0.1, 0.7);
        check_misses([&](double x) { return 1 + 1e-6 * pole(x); }, 0, 1);
        check_misses([&](double x) { return x > 0 ? pole(x) : 0; }, 0, 1);
        check_misses([=](double x) { return std::pow(x, power - 2); }, 1, infinity);
    }
    check_misses([](double x) { return 1 / x; }, -1, 1);
    const outcome offset = run([](double x) { return std::exp(-x) + 1e-12; }, 0, infinity, 1e-3);
    BOOST_CHECK_GT(offset.error, 1e-3 * offset.l1);
    check_misses([](double x) { return std::sin(x); }, 0, infinity);
    check_misses([](double x) { return std::exp(x); }, 0, infinity);
    check_misses([](double x) { return x / (1 + x * x); }, -infinity, infinity);
}

BOOST_AUTO_TEST_SUITE_END()
