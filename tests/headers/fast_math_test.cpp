// Compiled with -Ofast, as a user's file may be.

#include "../support/checks.hpp"

#include <sard/odeint/dense_output_stepper.hpp>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>

#include <cstring>

using namespace support;
namespace odeint = boost::numeric::odeint;

static_assert(__FINITE_MATH_ONLY__, "This suite tests nothing without the flag.");

namespace {

/// Values that the compiler cannot foresee, and tests that it cannot remove.
double from_bits(std::uint64_t given)
{
    const volatile std::uint64_t hidden = given;
    const std::uint64_t bits = hidden;
    double x = 0;
    std::memcpy(&x, &bits, sizeof x);
    return x;
}

constexpr std::uint64_t infinite_bits = std::uint64_t(0x7FF) << 52U;
constexpr std::uint64_t nan_bits = std::uint64_t(0xFFF) << 51U;

bool is_near(double actual, double expected, double tolerance)
{
    const volatile double hidden = actual;
    const double x = hidden;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    return (bits & infinite_bits) != infinite_bits && distance(x, expected) <= tolerance;
}

} // namespace

BOOST_AUTO_TEST_SUITE(fast_math)

BOOST_AUTO_TEST_CASE(a_step_that_gives_nan_is_still_rejected)
{
    const auto root = [](double x, double& slope, double) { slope = -std::sqrt(x); };
    const sard::exponential_stepper<double> stepper;
    const auto control = odeint::make_controlled(1e-10, 1e-10, stepper);
    double x = 1;
    odeint::integrate_adaptive(control, root, x, 0.0, 1.9, 1.9);
    BOOST_CHECK(is_near(x, 0.0025, 1e-9));
    odeint::integrate_adaptive(odeint::make_dense_output(1e-10, 1e-10, stepper), root, x = 1, 0.0,
                               1.9, 1.9);
    BOOST_CHECK(is_near(x, 0.0025, 1e-9));
    BOOST_CHECK_THROW(odeint::integrate_adaptive(control, root, x = -1, 0.0, 1.0, 0.1),
                      odeint::step_adjustment_error);
    const auto blows_up = [](double y, double& slope, double) { slope = y * y; };
    BOOST_CHECK_THROW(odeint::integrate_adaptive(control, blows_up, x = 1, 0.0, 2.0, 0.1),
                      odeint::step_adjustment_error);
    CHECK_REJECTS(odeint::make_controlled(from_bits(nan_bits), 1e-6, stepper), "tolerances");
}

BOOST_AUTO_TEST_CASE(sums_are_still_compensated)
{
    constexpr int count = 10000000;
    constexpr double exact = double(0.1F) * count;
    constexpr double rounding = 4 * exact * std::numeric_limits<float>::epsilon();
    sard::accumulator<float> stream(1);
    sard::accumulator<std::complex<float>> complex_stream(1);
    for (int i = 0; i <= count; ++i)
    {
        stream.push(0.1F);
        complex_stream.push(std::complex<float>(0, 0.1F));
    }
    BOOST_CHECK(is_near(stream.value(), exact, rounding));
    BOOST_CHECK(is_near(complex_stream.value().imag(), exact, rounding));
    const std::vector<float> y(count + 2, 0.1F);
    BOOST_CHECK(is_near(sard::cumulative(y, 1)[count], exact, rounding));
    const sard::quadrature<float, boost::math::policies::policy<>, sard::shared_cache<float>,
                           sard::compensated_summation>
        q(6, count);
    BOOST_CHECK(is_near(q.integrate([](float) { return 0.1F; }, 0, count), exact, rounding));
    BOOST_CHECK(is_near(sard::integrate(doubles(10001, 1e308), 1e-5), 1e307, 1e293));
}

BOOST_AUTO_TEST_CASE(time_stamps_are_still_exact)
{
    const std::int64_t start = 1700000000000000001;
    const sard::interpolant<double> u(3, std::array{start, start + 1000, start + 2000}, {0, 1, 2});
    BOOST_CHECK(is_near(u(start + 501), 0.501, 8 * eps));
}

BOOST_AUTO_TEST_CASE(infinite_ranges_and_singular_ends_still_work)
{
    const double infinite = from_bits(infinite_bits);
    const auto pole = [](double x) { return std::exp(-x) / std::sqrt(x); };
    BOOST_CHECK(is_near(sard::adaptive(pole, 0.0, infinite), std::sqrt(pi), 3e-8));
    const auto found =
        sard::adaptive([&](double x) { return std::complex(1.0, 2.0) * pole(x); }, 0.0, infinite);
    BOOST_CHECK(is_near(found.imag(), 2 * std::sqrt(pi), 6e-8));
    CHECK_REJECTS(sard::adaptive(pole, 0.0, from_bits(nan_bits)), "bound b");
}

BOOST_AUTO_TEST_CASE(bad_input_is_still_refused)
{
    for (const double bad : {from_bits(nan_bits), from_bits(infinite_bits)})
    {
        const doubles y{1, 2, 3};
        CHECK_REJECTS(sard::integrate(y, bad), "step dx");
        CHECK_REJECTS(sard::estimate(y, bad), "step dx");
        double error = 0;
        double l1 = 0;
        sard::adaptive([bad](double x) { return x < 0.5 ? x : bad; }, 0.0, 1.0, 1e-8, 12, &error,
                       &l1);
        BOOST_CHECK_GT(error, 1e-8 * l1);
        // The loop for complex values is compiled here, and not in the library.
        sard::adaptive([bad](double x) { return std::complex(x, x < 0.5 ? x : bad); }, 0.0, 1.0,
                       1e-8, 12, &error, &l1);
        BOOST_CHECK_GT(error, 1e-8 * l1);
        CHECK_REJECTS(sard::integrate(y, static_cast<long double>(bad)), "step dx");
        CHECK_REJECTS(sard::integrate(y, doubles{0, bad, 2}), "index 1");
        CHECK_REJECTS(sard::integrate(y, 1, sard::decay(bad)), "must be finite");
        CHECK_REJECTS(sard::integrate(y, 1, {}, bad), "order m");
        CHECK_REJECTS(sard::adaptive([](double x) { return x; }, bad, bad), "bound a");
        CHECK_REJECTS(sard::interpolant<double>(2, y, y)(bad), "must lie between");
        CHECK_REJECTS(sard::exponential_stepper<double>{bad}, "must be finite");
        BOOST_CHECK(!is_near(sard::integrate({1, bad, 1}, 1), 0, 1e300));
        BOOST_CHECK(!is_near(
            sard::adaptive([bad](double x) { return x < 0.5 ? x : bad; }, 0.0, 1.0), 0, 1e300));
    }
}

BOOST_AUTO_TEST_SUITE_END()
