// Samples that can only be added and multiplied by a real, such as those with derivatives.

#include "../support/checks.hpp"

#include <Eigen/Core>
#include <boost/math/differentiation/autodiff.hpp>
#include <unsupported/Eigen/AutoDiff>

BOOST_AUTO_TEST_SUITE(linear_values)

using namespace support;
using boost::math::differentiation::make_fvar;

namespace {

/// It has no default constructor and no size, and is multiplied from the left only.
struct measured
{
    measured(double own_mean, double own_variance) : mean(own_mean), variance(own_variance) {}

    friend measured operator+(const measured& a, const measured& b)
    {
        return {a.mean + b.mean, a.variance + b.variance};
    }
    friend measured operator*(double w, const measured& a)
    {
        return {w * a.mean, w * w * a.variance};
    }

    double mean;
    double variance;
};

/// It would turn into a `double` at the least excuse.
struct eager
{
    eager(double own = 0, double own_slope = 0) : value(own), slope(own_slope) {}
    operator double() const { return value; }

    friend eager operator+(const eager& a, const eager& b)
    {
        return {a.value + b.value, a.slope + b.slope};
    }
    friend eager operator*(const eager& a, double w) { return {a.value * w, a.slope * w}; }

    double value;
    double slope;
};

/// Calls `check` with the integral of f over [0, 1] by each of the four calls. With 301 nodes the
/// sums take more than one block.
template <class Value, class F, class Check>
void for_each_call(const F& f, const Check& check)
{
    const auto at = [&](const doubles& x) {
        std::vector<Value> y;
        for (const double each : x)
            y.emplace_back(f(each));
        return y;
    };
    const doubles uneven = jittered(301, 0.2, 1);
    const std::vector<Value> y = at(equispaced(301));
    const sard::uniform_rule<double> rule(6, 300);
    static_assert(std::is_same_v<decltype(sard::quadrature<double>(6, 300).integrate(f)), Value>);
    static_assert(std::is_same_v<decltype(sard::integrate(y, 1)), Value>);
    check(sard::quadrature<double>(6, 300).integrate(f));
    check(rule.integrate(y));
    check(Value(rule.partial_sum(std::vector<Value>(y.begin(), y.begin() + 7), 0) +
                rule.partial_sum(std::vector<Value>(y.begin() + 7, y.end()), 7)));
    check(sard::irregular_rule<double>(6, uneven).integrate(at(uneven)));
    check(sard::integrate(y, 1.0 / 300));
    check(sard::integrate(at(uneven), uneven));
}

// The integral of exp(-kx) over [0, 1] at k = 2, and its first two derivatives by k.
const double area = (1 - std::exp(-2.0)) / 2;
const double slope = (3 * std::exp(-2.0) - 1) / 4;
const double bend = (1 - 5 * std::exp(-2.0)) / 4;
constexpr double tolerance = 1e-11;

} // namespace

BOOST_AUTO_TEST_CASE(boosts_fvar)
{
    using value = boost::math::differentiation::autodiff_fvar<double, 2>;
    const value k = make_fvar<double, 2>(2.0);
    const auto f = [&](double x) { return exp(-k * x); };
    for_each_call<value>(f, [](const value& found) {
        CHECK_NEAR(found.derivative(0), area, tolerance);
        CHECK_NEAR(found.derivative(1), slope, tolerance);
        CHECK_NEAR(found.derivative(2), bend, tolerance);
    });

    const sard::quadrature<double, quiet_policy> q(4, 8);
    double error = 0;
    double l1 = 0;
    const value coarse = q.integrate(f, 1, 0, &error, &l1);
    CHECK_NEAR(coarse.derivative(0), -area, error);
    BOOST_CHECK_LT(error, 0.01);
    CHECK_NEAR(l1, area, error);
    BOOST_CHECK_EQUAL(q.integrate(f, 1, 1).derivative(1), 0);
    BOOST_CHECK(std::isnan(q.integrate(f, 0, infinity).derivative(0)));
}

BOOST_AUTO_TEST_CASE(the_weights_are_as_precise_as_the_samples)
{
    const auto k = make_fvar<long double, 1>(2);
    const std::vector y{k * 0, k * 1, k * 4};
    CHECK_NEAR(sard::integrate(y, 1.F).derivative(1), 8.L / 3,
               8 * std::numeric_limits<long double>::epsilon());
}

BOOST_AUTO_TEST_CASE(eigens_auto_diff_scalar)
{
    using value = Eigen::AutoDiffScalar<Eigen::VectorXd>;
    const value height(1, 2, 0);
    const value k(2, 2, 1);
    const auto f = [&](double x) -> value { return height * exp(-k * x); };
    for_each_call<value>(f, [](const value& found) {
        CHECK_NEAR(found.value(), area, tolerance);
        BOOST_CHECK(found.derivatives().isApprox(Eigen::Vector2d(area, slope), tolerance));
    });

    double l1 = 0;
    const auto expression = [&](double x) { return k * x; };
    const auto found = sard::quadrature<double>(4, 8).integrate(expression, 0, 1, nullptr, &l1);
    static_assert(std::is_same_v<decltype(found), const value>);
    BOOST_CHECK(found.derivatives().isApprox(Eigen::Vector2d(0, 0.5), tolerance));
    CHECK_NEAR(l1, 1.0, tolerance);
}

BOOST_AUTO_TEST_CASE(a_type_with_nothing_but_the_two_operations)
{
    const auto f = [](double x) { return measured(std::exp(-2 * x), 1); };
    for_each_call<measured>(f, [](const measured& found) {
        CHECK_NEAR(found.mean, area, tolerance);
        // The sum of the squared weights, which are all near 1 / 300.
        CHECK_RELATIVE(found.variance, 1.0 / 300, 0.25);
    });
    double error = 0;
    CHECK_REJECTS(sard::quadrature<double>(4, 8).integrate(f, 0, 1, &error), "size of a value");
    CHECK_REJECTS(sard::integrate(std::vector<measured>(), 1, 2, quiet_policy()),
                  "default constructor");
}

BOOST_AUTO_TEST_CASE(a_type_that_converts_to_double_is_not_converted)
{
    const auto f = [](double x) { return eager(std::exp(-2 * x), -x * std::exp(-2 * x)); };
    for_each_call<eager>(f, [](const eager& found) { CHECK_NEAR(found.slope, slope, tolerance); });
}

BOOST_AUTO_TEST_CASE(a_narrow_number_class_is_still_summed_in_the_wider_type)
{
    const std::vector<Eigen::half> y(4097, Eigen::half(1));
    static_assert(std::is_same_v<decltype(sard::integrate(y, 1.0)), double>);
    CHECK_NEAR(sard::integrate(y, 1.0), 4096.0, 1e-11);
}

BOOST_AUTO_TEST_CASE(adaptive_meets_the_tolerance_in_each_derivative)
{
    namespace autodiff = boost::math::differentiation;
    const auto rate = autodiff::make_fvar<double, 2>(2.0);
    const auto area =
        sard::adaptive([&](double x) { return exp(-rate * x); }, 0, support::infinity, 1e-11);
    CHECK_RELATIVE(area.derivative(0), 0.5, 1e-11);
    CHECK_RELATIVE(area.derivative(1), -0.25, 1e-11);
    CHECK_RELATIVE(area.derivative(2), 0.25, 1e-11);

    // The integral of c x^p is c / (p + 1).
    const auto power = autodiff::make_fvar<double, 1>(-0.5);
    const auto height = autodiff::make_fvar<double, 0, 1>(3.0);
    const auto both = sard::adaptive([&](double x) { return height * exp(power * std::log(x)); }, 0,
                                     1, sard::adaptive_options<double>());
    BOOST_CHECK(both.converged);
    CHECK_RELATIVE(both.value.derivative(0, 1), 2.0, 2e-8);
    CHECK_RELATIVE(both.value.derivative(1, 1), -4.0, 2e-8);
}

BOOST_AUTO_TEST_SUITE_END()
