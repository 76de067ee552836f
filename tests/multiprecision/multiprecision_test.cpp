#include "../support/checks.hpp"
#include "../support/reference.hpp"

#include <sard/multiprecision.hpp>

#include <boost/math/concepts/real_concept.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/multiprecision/cpp_complex.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

using namespace support;
using binary50 = boost::multiprecision::cpp_bin_float_50;
using decimal50 = boost::multiprecision::cpp_dec_float_50;
// The solvers' names for several types overflow the tables of one MinGW object file.
#ifdef __MINGW32__
using fifty_digits = std::tuple<binary50>;
using every_real = std::tuple<float, double, long double, binary50>;
#else
using fifty_digits = std::tuple<binary50, decimal50>;
using every_real = std::tuple<float, double, long double, binary50, decimal50,
                              boost::math::concepts::real_concept>;
#endif

BOOST_AUTO_TEST_SUITE(multiprecision)

BOOST_AUTO_TEST_CASE_TEMPLATE(every_call_keeps_the_digits, Real, fifty_digits)
{
    const Real k = Real(10) / 3;
    const auto f = [&](const Real& x) -> Real { return exp(-k * x) + x * x; };
    const auto area = [&](const Real& x) -> Real { return (1 - exp(-k * x)) / k + x * x * x / 3; };
    const auto space = sard::decay(k);
    Real error = 1;
    CHECK_RELATIVE(sard::quadrature<Real>(6, 20, space).integrate(f, 0, 2, &error), area(2), 1e-48);
    BOOST_CHECK_LT(error, 1e-45);

    std::vector<Real> x;
    std::vector<Real> uneven;
    std::vector<Real> even;
    sard::accumulator<Real> stream(Real(1) / 10, space);
    for (int i = 0; i <= 10; ++i)
    {
        x.emplace_back(Real(i * (i + 20)) / 300);
        uneven.push_back(f(x.back()));
        even.push_back(f(Real(i) / 10));
        stream.push(even.back());
    }
    CHECK_RELATIVE(sard::integrate(even, Real(1) / 10, space), area(1), 1e-48);
    CHECK_RELATIVE(sard::integrate(uneven, x, space), area(1), 1e-48);
    CHECK_RELATIVE(stream.value(), area(1), 1e-48);
    CHECK_RELATIVE(sard::cumulative(even, Real(1) / 10, space)[5], area(0.5), 1e-47);
    CHECK_RELATIVE(sard::interpolant<Real>(4, x, uneven, space).integrate(0, 0.5), area(0.5),
                   1e-47);
    CHECK_RELATIVE(sard::fit_decay(even, Real(1) / 10).rate(), k, 1e-10);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(adaptive_raises_the_order_with_the_precision, Real, fifty_digits)
{
    int calls = 0;
    const auto f = [&](const Real& x) -> Real { return ++calls, exp(x); };
    CHECK_RELATIVE(sard::adaptive(f, Real(0), Real(1), Real(1e-45)), Real(exp(Real(1)) - 1), 1e-45);
    BOOST_CHECK_LE(calls, 517);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_transforms_keep_the_digits, Real, fifty_digits)
{
    std::vector<Real> y;
    for (int i = 0; i <= 16; ++i)
        y.emplace_back(Real(i * i) / 256);
    const Real step = Real(1) / 16;
    const Real s = 40;
    const Real exact = (2 - exp(-s) * (s * s + 2 * s + 2)) / (s * s * s);
    CHECK_RELATIVE(sard::laplace(y, step, s), exact, 1e-45);
    CHECK_RELATIVE(sard::laplace(y, step, s, sard::polynomial(), 3), exact, 1e-45);
    CHECK_RELATIVE(sard::convolve_exponential(y, step, -s).back(), Real(exp(s) * exact), 1e-45);
    // A decimal type rounds the powers of two by which the sum is scaled, some up and some down.
    for (int power = -200; power <= 200; power += 25)
    {
        const Real unit = pow(Real(10), power);
        CHECK_RELATIVE(sard::laplace(y, Real(step * unit), Real(s / unit)), Real(exact * unit),
                       1e-45);
    }
}

BOOST_AUTO_TEST_CASE(complex_multiprecision_values)
{
    using complex = boost::multiprecision::cpp_complex_50;
    const auto f = [](const binary50& x) -> complex { return exp(complex(0, x)); };
    CHECK_NEAR(sard::adaptive(f, binary50(0), binary50(1)), complex((f(1) - 1) / complex(0, 1)),
               1e-25);
    const complex s(0, 40);
    CHECK_NEAR(sard::laplace(std::vector<binary50>(5, 1), binary50(0.25), s),
               complex((1 - exp(-s)) / s), 1e-45);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_automatic_order_keeps_the_digits, Real, fifty_digits)
{
    random_source random(23);
    std::vector<Real> x{0};
    while (x.size() < 30)
        x.emplace_back(x.back() + Real(random.whole(1, 9)) / 150);
    std::vector<Real> cubic;
    std::vector<Real> layer;
    for (const Real& t : x)
    {
        cubic.emplace_back(1 + t * t * t);
        layer.emplace_back(1 + exp(-9 * t));
    }
    const Real t = x[20];
    CHECK_RELATIVE(sard::cumulative(cubic, x)[20], Real(t + t * t * t * t / 4), 1e-45);
    CHECK_RELATIVE(sard::interpolant<Real>(x, cubic)(Real(1) / 2), Real(Real(9) / 8), 1e-45);
    CHECK_RELATIVE(sard::integrate(layer, x, sard::decay(9)),
                   Real(x.back() + (1 - exp(-9 * x.back())) / 9), 1e-45);
    CHECK_RELATIVE(sard::cumulative(layer, x, sard::decay(9))[20], Real(t + (1 - exp(-9 * t)) / 9),
                   1e-45);
}

BOOST_AUTO_TEST_SUITE_END()

// These take long, and so are run apart.
BOOST_AUTO_TEST_SUITE(many_digits)

BOOST_AUTO_TEST_CASE(matches_the_oracle_to_38_digits)
{
    int seen = 0;
    for (const reference_case& c : reference_cases())
    {
        BOOST_TEST_INFO_SCOPE(c.name);
        const auto check = [&](const auto& r) {
            BOOST_CHECK_LE(weight_error(r, parse<binary50>(c.weights)), 1e-38);
            CHECK_RELATIVE(r.error_norm(), parse<binary50>(c.norm), 1e-38);
            ++seen;
        };
        if (c.equispaced())
            check(sard::uniform_rule<binary50>(c.order(), c.nodes.size() - 1, 0, 1,
                                               sard::modes(c.rates)));
        else
            check(sard::irregular_rule<binary50>(c.order(), parse<double>(c.nodes),
                                                 sard::modes(c.rates)));
    }
    BOOST_CHECK_EQUAL(seen, 73);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(adaptive_matches_boost_on_periods_and_flat_ends, Real, every_real)
{
    using std::abs;
    using std::cos;
    using std::exp;
    const Real& turn = boost::math::constants::two_pi<Real>();
    const auto compare = [](const auto& f, const Real& a, const Real& b, const Real& exact) {
        int calls = 0;
        const auto counted = [&](Real x) -> Real { return ++calls, f(x); };
        const Real theirs = boost::math::quadrature::trapezoidal(counted, a, b);
        const int their_calls = std::exchange(calls, 0);
        const Real ours = sard::adaptive(counted, a, b);
        const Real allowed = abs(theirs - exact) + 4 * boost::math::tools::epsilon<Real>() * exact;
        BOOST_CHECK_LE(Real(abs(ours - exact)), allowed);
        BOOST_CHECK_LE(calls, their_calls + 8);
    };
    compare([](const Real& x) -> Real { return 1 / (5 - 4 * cos(x)); }, Real(0), turn,
            Real(turn / 3));
    compare([](const Real& x) -> Real { return cos(x) * cos(x); }, Real(0), turn, Real(turn / 2));
    // exp(-1/2) (K_1(1/2) - K_0(1/2)), from mpmath's besselk.
    const Real bump_area =
        parse<Real>("0.443993816168079437823048921170552663761201789045697497307");
    const auto bump = [](const Real& x) -> Real {
        return abs(x) < 1 ? Real(exp(-1 / (1 - x * x))) : Real(0);
    };
    // Within the default budget, the trapezoid rule gets 36 digits of it.
    const Real tolerance = std::max(boost::math::tools::epsilon<Real>(), Real(1e-21));
    BOOST_CHECK_LE(Real(abs(sard::adaptive(bump, Real(-1), Real(1), tolerance) - bump_area)),
                   Real(30 * tolerance * bump_area));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(adaptive_refines_locally_in_every_type, Real, every_real)
{
    using std::abs;
    using std::exp;
    using std::sqrt;
    const Real tolerance = std::max(boost::math::tools::root_epsilon<Real>(), Real(1e-18));
    const auto check = [&](const auto& f, const Real& b, const Real& exact) {
        Real error = 1;
        Real l1 = 0;
        const Real found = sard::adaptive(f, Real(0), b, tolerance, 12, &error, &l1);
        BOOST_CHECK_LE(Real(abs(found - exact)), Real(tolerance * exact));
        BOOST_CHECK_LE(error, Real(tolerance * l1));
    };
    const Real& half_turn = boost::math::constants::pi<Real>();
    check([](const Real& x) -> Real { return abs(3 * x - 1); }, Real(1), Real(Real(5) / 6));
    check([](const Real& x) -> Real { return 1 / sqrt(x); }, Real(1), Real(2));
    check([](const Real& x) -> Real { return x * x * x / (exp(x) - 1); },
          boost::math::tools::max_value<Real>(),
          Real(half_turn * half_turn * half_turn * half_turn / 15));
}

BOOST_AUTO_TEST_SUITE_END()
