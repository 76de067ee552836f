// `adaptive` with options, with the arguments of other integrators, and with functions that throw.

#include "runs.hpp"

#include <boost/math/distributions/chi_squared.hpp>

#include <numeric>

BOOST_AUTO_TEST_SUITE(options)

using namespace support;

namespace {

using function = std::function<double(double)>;
using settings = sard::adaptive_options<double>;

settings with_points(const doubles& points, double relative = 1e-10)
{
    settings chosen;
    chosen.relative = relative;
    chosen.points = points;
    return chosen;
}

/// Fails the test if a point is evaluated twice or is a break point, or if the count is wrong.
auto run_with(const function& f, double a, double b, const settings& chosen)
{
    std::set<double> seen(chosen.points.begin(), chosen.points.end());
    const std::size_t named = seen.size();
    const auto watched = [&](double x) {
        if (!seen.insert(x).second)
            BOOST_ERROR("evaluated at " << x);
        return f(x);
    };
    const auto found = sard::adaptive(watched, a, b, chosen);
    BOOST_CHECK_EQUAL(found.evaluations, seen.size() - named);
    BOOST_CHECK_LE(found.evaluations, chosen.max_evaluations);
    return found;
}

/// For a function that keeps its sign. Returns the evaluations.
std::size_t check_meets(const function& f, double a, double b, const settings& chosen, double exact)
{
    BOOST_TEST_INFO_SCOPE("the integral " << exact << " to " << chosen.relative);
    const auto found = run_with(f, a, b, chosen);
    BOOST_CHECK(found.converged);
    CHECK_RELATIVE(found.value, exact, chosen.relative);
    return found.evaluations;
}

double chi_density(double x)
{
    return pdf(boost::math::chi_squared(1), x);
}

} // namespace

BOOST_AUTO_TEST_CASE(forty_named_jumps_take_one_grid_each)
{
    random_source random(1);
    for (int draw = 0; draw < 30; ++draw)
    {
        doubles points(40);
        double exact = std::expm1(1.0);
        for (double& point : points)
            exact += std::exp(1.0) - std::exp(point = random.uniform(0, 1));
        const auto stairs = [&](double x) {
            const auto is_passed = [x](double point) { return x >= point; };
            return std::exp(x) * double(1 + std::count_if(points.begin(), points.end(), is_passed));
        };
        BOOST_CHECK_LE(check_meets(stairs, 0, 1, with_points(points), exact), 1200U);
    }
    // The caller's tenths are not quite where the function jumps.
    doubles tenths;
    for (int k = 0; k <= 41; ++k)
        tenths.push_back(k * 0.1);
    const auto square = [](double x) { return std::fmod(std::floor(10 * x), 2); };
    BOOST_CHECK_LE(check_meets(square, 0, tenths.back(), with_points(tenths), 2), 1200U);
    doubles wholes(40);
    std::iota(wholes.begin(), wholes.end(), 1);
    const auto unit_square = [](double x) { return std::fmod(std::floor(x), 2); };
    BOOST_CHECK_LE(check_meets(unit_square, 0, 41, with_points(wholes), 20), 1200U);
}

BOOST_AUTO_TEST_CASE(a_break_point_may_be_a_pole_a_kink_or_the_start_of_a_layer)
{
    random_source random(2);
    for (int draw = 0; draw < 100; ++draw)
    {
        const double at = draw == 0 ? 0 : random.uniform(-0.9, 0.9);
        const double power = random.uniform(-0.7, 1.5);
        const settings chosen = with_points({at, 5, at}, 1e-8);
        check_meets([=](double x) { return std::pow(std::abs(x - at), power); }, -1, 1, chosen,
                    (std::pow(1 + at, power + 1) + std::pow(1 - at, power + 1)) / (power + 1));
        const double rate = log_uniform(random, 1, 1e6);
        const auto dose = [=](double x) { return x < at ? 0 : rate * std::exp(rate * (at - x)); };
        check_meets([&](double x) { return 1 + dose(x); }, 1, -1, chosen,
                    std::expm1(rate * (at - 1)) - 2);
        check_meets(dose, -infinity, infinity, chosen, 1);
    }
    const auto two_cusps = [](double x) {
        return std::exp(-std::abs(x + 300)) + std::exp(-std::abs(x - 2));
    };
    check_meets(two_cusps, -infinity, infinity, with_points({2, -300}), 4);
    BOOST_CHECK(!run_with([](double x) { return 1 / x; }, -1, 1, with_points({0})).converged);
}

BOOST_AUTO_TEST_CASE(all_pieces_share_the_tolerance_and_the_budget)
{
    const auto faint_noise = [](double x) { return x < 1 ? 1 + x : 1e-13 * std::sin(1e9 * x); };
    BOOST_CHECK_LE(check_meets(faint_noise, 0, 2, with_points({1}), 1.5), 2 * 22U);

    settings chosen = with_points({1, 2, 3});
    for (const double b : {4.0, infinity})
        for (chosen.max_evaluations = 110; chosen.max_evaluations < 9000;
             chosen.max_evaluations *= 3)
            BOOST_CHECK(
                !run_with([](double x) { return std::sin(1e6 * x * x); }, 0, b, chosen).converged);
}

BOOST_AUTO_TEST_CASE(an_absolute_tolerance_ends_rounding_noise_at_once)
{
    settings chosen;
    chosen.absolute = 1e-12;
    random_source random(3);
    doubles evaluations;
    for (int draw = 0; draw < 200; ++draw)
    {
        const auto noise = [](double x) {
            return std::sin(x) * std::sin(x) + std::cos(x) * std::cos(x) - 1;
        };
        const auto found = run_with(noise, 0, random.uniform(1, 10), chosen);
        BOOST_CHECK(found.converged);
        CHECK_NEAR(found.value, 0.0, chosen.absolute);
        evaluations.push_back(double(found.evaluations));
    }
    BOOST_CHECK_EQUAL(quantile(evaluations, 0.5), 21);
    // Noise that is 0 at nearly every sample is searched as any such function is.
    BOOST_CHECK_LE(quantile(evaluations, 1), 300);

    // The first grid sees only 1e-196.
    check_meets([](double x) { return std::exp(-x * x / 2); }, -30, 1e4, chosen, std::sqrt(2 * pi));
    chosen.relative = 0;
    chosen.absolute = 1e-3;
    const auto found = run_with([](double x) { return std::sqrt(x); }, 0, 900, chosen);
    BOOST_CHECK(found.converged && found.error <= chosen.absolute);
    CHECK_NEAR(found.value, 18000.0, chosen.absolute);
}

BOOST_AUTO_TEST_CASE(options_take_a_space_a_width_a_policy_and_any_bounds)
{
    const auto steep = [](double x) { return 1e4 * std::exp(-1e4 * x); };
    const auto named = sard::adaptive(steep, 0, 1, sard::decay(1e4), settings());
    CHECK_RELATIVE(named.value, 1.0, 1e-13);
    BOOST_CHECK_LE(named.evaluations, 22U);

    settings chosen = with_points({0.9});
    chosen.narrowest = 0.001;
    const drawn_integrand line = damped_wave(1, -1) + gaussian(0.33, 0.001);
    check_meets(line.f, 0, 1, chosen, line.exact);

    const auto same = [](auto x) { return x; };
    const auto wide = sard::adaptive(same, 0, 2, sard::adaptive_options<long double>());
    static_assert(std::is_same_v<decltype(wide.value), long double>);
    BOOST_CHECK_EQUAL(sard::adaptive(same, 2.0, 2.0, chosen).evaluations, 0U);

    namespace policies = boost::math::policies;
    chosen.relative = -1;
    const auto failed = sard::adaptive(
        same, 0, 1.0, chosen, policies::policy<policies::domain_error<policies::ignore_error>>());
    BOOST_CHECK(std::isnan(failed.value) && std::isnan(failed.error) && !failed.converged);
}

BOOST_AUTO_TEST_CASE(the_float_infinity_of_c_does_not_narrow_the_work)
{
    const auto f = [](double x) { return 1 / (1 + x * x); };
    double l1 = 0;
    CHECK_RELATIVE(sard::adaptive(f, 0, INFINITY, 1e-13), pi / 2, 1e-13);
    CHECK_RELATIVE(sard::adaptive(f, -INFINITY, INFINITY, 15, 1e-13), pi, 1e-13);
    CHECK_RELATIVE(sard::adaptive(f, -INFINITY, INFINITY, 15, 1e-13, nullptr, &l1), pi, 1e-13);
    CHECK_RELATIVE(l1, pi, 1e-9);
    BOOST_CHECK(sard::adaptive(f, -INFINITY, INFINITY, with_points({0, 1, infinity})).converged);
}

BOOST_AUTO_TEST_CASE(a_bad_option_is_named)
{
    const auto call = [](auto settings::*field, const auto& value) {
        settings chosen;
        chosen.*field = value;
        return sard::adaptive([](double x) { return x; }, 0, 1, chosen);
    };
    for (const double bad : {-1.0, not_a_number, infinity})
    {
        CHECK_REJECTS(call(&settings::relative, bad), "relative");
        CHECK_REJECTS(call(&settings::absolute, bad), "absolute");
        CHECK_REJECTS(call(&settings::narrowest, bad), "narrowest");
    }
    CHECK_REJECTS(call(&settings::points, doubles{0.5, not_a_number}), "points");
    for (const std::size_t few : {0U, 20U})
        CHECK_REJECTS(call(&settings::max_evaluations, few), "max_evaluations");
}

BOOST_AUTO_TEST_CASE(an_integer_before_the_tolerance_is_a_depth)
{
    const auto root = [](auto x) { return std::sqrt(x); };
    double error = 1;
    double l1 = 0;
    CHECK_RELATIVE(sard::adaptive(root, 0, 1, 15, 1e-9), 2.0 / 3, 1e-9);
    CHECK_RELATIVE(sard::adaptive(root, 0.0, 1.0, 15U, 1e-12, &error, &l1), 2.0 / 3, 1e-12);
    BOOST_CHECK_LE(error, 1e-12 * l1);
    CHECK_RELATIVE(sard::adaptive(root, 0.0F, 1.0F, 5, 1e-5), 2.0 / 3, 1e-5);
    CHECK_RELATIVE(sard::adaptive(root, 0, 1, 15), 2.0 / 3, std::sqrt(eps));
    CHECK_RELATIVE(sard::adaptive(root, 0, 1, 0), 2.0 / 3, 1e-14);
    CHECK_RELATIVE(sard::adaptive(root, 0, 1, 0, 12), 2.0 / 3, 1e-14);
    sard::adaptive(root, 0, 1.0, 0, 1e-12, &error, &l1);
    BOOST_CHECK_GT(error, 1e-12 * l1);
}

BOOST_AUTO_TEST_CASE(an_exception_at_a_pole_is_a_value_that_is_not_finite)
{
    const double two_sigma = std::erf(std::sqrt(2.0));
    for (const double a : {0.0, 10 * std::numeric_limits<double>::min(), 1e-100, 1e-30})
        check_meets(chi_density, a, 4, with_points({}), two_sigma);
    check_meets([](double x) { return chi_density(-x); }, -infinity, 0, with_points({}), 1);
    check_meets([](double x) { return chi_density(std::abs(x)); }, -4, 4, with_points({0}),
                2 * two_sigma);
    const auto overflowing = [](double x) {
        return x < 700 ? x * std::exp(-x) : throw std::overflow_error("far out");
    };
    check_meets(overflowing, 0, infinity, with_points({}), 1);
    // These bounds avoid no pole, since the area depends on them.
    check_meets([](double x) { return std::pow(x, -0.99); }, 1e-300, 1, with_points({}), 99.9);
    check_meets([](double x) { return 1 / x; }, 1e-40, 1, with_points({}), 40 * std::log(10.0));
}

BOOST_AUTO_TEST_CASE(any_other_exception_passes_through)
{
    const auto at_end = [](double x) { return x > 0 ? x : throw std::range_error("other"); };
    BOOST_CHECK_THROW(sard::adaptive(at_end, 0, 1), std::range_error);
    for (const double b : {2.0, infinity})
        for (const auto& [from, to] : {std::pair(0.0, 0.3), std::pair(0.6, 0.7)})
        {
            const auto inside = [low = from, high = to](double x) {
                return x < low || x > high ? std::exp(-x) : throw std::domain_error("a stretch");
            };
            CHECK_REJECTS(sard::adaptive(inside, 0, b), "a stretch");
        }
}

BOOST_AUTO_TEST_CASE(noise_in_the_values_ends_as_a_miss)
{
    const auto rounded = [](double x) { return double(float(std::exp(x))); };
    const outcome found = run(rounded, 0, 1, 1e-10, {}, 60);
    BOOST_CHECK_GT(found.error, 1e-10 * found.l1);
    CHECK_NEAR(found.value, std::expm1(1.0), found.error);
    CHECK_RELATIVE(found.value, std::expm1(1.0), 1e-7);
    BOOST_CHECK_LE(found.calls, 40000U);
    // A wave gains nothing either, until it is resolved.
    CHECK_NEAR(run([](double x) { return std::cos(1e5 * x); }, 0, 1, 1e-8, {}, 60).value,
               std::sin(1e5) / 1e5, 1e-8);
}

BOOST_AUTO_TEST_SUITE_END()
