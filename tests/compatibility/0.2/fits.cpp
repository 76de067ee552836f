// The calls that read a space off the samples. These are a line or clean exponentials, which any
// method must get right.

#include "common.hpp"

#include <sard/sard.hpp>

#include <chrono>
#include <limits>
#include <list>

using namespace released_0_2;
using namespace std::chrono_literals;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

double line(double x)
{
    return x;
}

double falling(double x)
{
    return std::exp(-2 * x);
}

} // namespace

BOOST_AUTO_TEST_SUITE(release_0_2)

BOOST_AUTO_TEST_CASE(estimated)
{
    static_assert(std::is_same_v<sard::estimated<float>, sard::estimated<float, float>>);
    static_assert(std::is_same_v<sard::estimated<complex>, sard::estimated<complex, double>>);
    sard::estimated<complex> found{{1, 2}, 3};
    found.error += 1;
    const auto [value, error] = found;
    BOOST_CHECK(is(value, complex(1, 2)) && is(error, 4.0));
}

BOOST_AUTO_TEST_CASE(estimate)
{
    const doubles x = sampled(line, 17, 0.25);
    static_assert(std::is_same_v<decltype(sard::estimate(x, x)), sard::estimated<double>>);
    BOOST_CHECK(is_estimate_of(sard::estimate(x, 0.25), 8.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(x, -0.25), -8.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(x, x, loud()), 8.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(x, 250ms), 8.0));
    BOOST_CHECK(is_estimate_of(sard::estimate({2, 2, 2}, {0, 1, 2}), 4.0));
    BOOST_CHECK(is_estimate_of(sard::estimate({1, 1, 3, 3}, {0, 1, 1, 2}), 4.0));
    BOOST_CHECK(is_estimate_of(sard::estimate({3}, 1), 0.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(x.begin(), x.end(), x), 8.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(x.data(), x.data() + 2, {0, 8}, loud()), 1.0));
    BOOST_CHECK(
        is_estimate_of(sard::estimate(sampled(falling, 65, 0.0625), 0.0625), (1 - falling(4)) / 2));

    const std::vector<float> single(x.begin(), x.end());
    BOOST_CHECK(is_estimate_of(sard::estimate(single, 0.25F), 8.F, 1e-4));
    BOOST_CHECK(is_estimate_of(sard::estimate(x, 0.25L), 8.L));
    BOOST_CHECK(is_estimate_of(sard::estimate(std::list<int>(9, 2), 1), 16.0));
    BOOST_CHECK(is_estimate_of(sard::estimate(std::vector<complex>(17, {1, 2}), x), complex(4, 8)));

    BOOST_CHECK_THROW(sard::estimate({1, 2, 3}, {0, 2, 1}), std::domain_error);
    const auto failed = sard::estimate<doubles, doubles, quiet>(x, {0, 1});
    BOOST_CHECK(std::isnan(failed.value) && std::isnan(failed.error));
    const auto spoilt = sard::estimate({1, infinity, 3}, 1);
    BOOST_CHECK(!std::isfinite(spoilt.value) && spoilt.error == infinity);
}

BOOST_AUTO_TEST_CASE(estimate_to_infinity)
{
    const doubles x = sampled(line, 65, 0.0625);
    const doubles y = sampled(falling, 65, 0.0625);
    static_assert(
        std::is_same_v<decltype(sard::estimate_to_infinity(y, x)), sard::estimated<double>>);
    static_assert(std::is_same_v<decltype(sard::estimate_to_infinity({4, 2, 1}, {0, 1, 2})),
                                 sard::estimated<double>>);
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(y, 0.0625), 0.5, 1e-6));
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(y, -0.0625L), -0.5L, 1e-6));
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(y, x, loud()), 0.5, 1e-6));
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(y, 62500us), 0.5, 1e-6));
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(y.begin(), y.end(), x), 0.5, 1e-6));
    const std::vector<float> single(y.begin(), y.end());
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(single, 0.0625F), 0.5F, 1e-3));
    const auto z = sampled([](double t) { return complex(2, 4) * falling(t); }, 65, 0.0625);
    BOOST_CHECK(is_estimate_of(sard::estimate_to_infinity(z, x), complex(1, 2), 1e-6));

    // Samples that grow have no such area.
    BOOST_CHECK_THROW(sard::estimate_to_infinity(x, x), std::domain_error);
    BOOST_CHECK(std::isnan(sard::estimate_to_infinity<doubles, double, quiet>(x, 1).value));
    BOOST_CHECK(std::isnan(sard::estimate_to_infinity(x.begin(), x.end(), 1, quiet()).error));
}

BOOST_AUTO_TEST_CASE(fit_modes)
{
    const doubles x = sampled(line, 65, 0.0625);
    const doubles y = sampled(falling, 65, 0.0625);
    static_assert(std::is_same_v<decltype(sard::fit_modes(y, x)), sard::space<>>);
    BOOST_CHECK(is(sard::fit_modes(y, x, loud()).rate(), 2.0, 1e-6));
    BOOST_CHECK(is(sard::fit_modes(y, 62500us).rate(), 2.0, 1e-6));
    BOOST_CHECK(is(sard::fit_modes(y, 0.125L).rate(), 1.L, 1e-6));
    BOOST_CHECK(is(sard::fit_modes(y.begin(), y.end(), x).rate(), 2.0, 1e-6));
    const std::vector<float> single(y.begin(), y.end());
    BOOST_CHECK(is(sard::fit_modes(single, 0.0625F).rate(), 2.F, 1e-2));

    const auto pair = [](double t) { return 3 * std::exp(-7 * t) + std::exp(-t) + 0.2; };
    const auto two = sard::fit_modes(sampled(pair, 65, 0.0625), x).rates();
    BOOST_CHECK(two.size() == 2 && is(two[0], complex(1), 1e-6) && is(two[1], complex(7), 1e-6));
    const auto wave = [](double t) { return std::exp(complex(-1, 5) * t); };
    const auto ringing = sard::fit_modes(sampled(wave, 65, 0.0625), x).rates();
    BOOST_REQUIRE_EQUAL(ringing.size(), 2U);
    BOOST_CHECK(ringing[0] == std::conj(ringing[1]) && is(ringing[0].real(), 1.0, 1e-6) &&
                is(std::abs(ringing[0].imag()), 5.0, 1e-6));

    BOOST_CHECK(sard::fit_modes(x, x).is_default());
    BOOST_CHECK(sard::fit_modes({1, 1, 1}, {0, 1, 2}).is_default());
    BOOST_CHECK_THROW(sard::fit_modes(y, infinity), std::domain_error);
    BOOST_CHECK(std::isnan(sard::fit_modes<doubles, doubles, quiet>(y, {0, 1}).rate()));
    BOOST_CHECK(std::isnan(sard::fit_modes(y.begin(), y.end(), {0, 1}, quiet()).rate()));
}

BOOST_AUTO_TEST_CASE(fit_decay)
{
    const doubles y = sampled(falling, 20, 0.5);
    BOOST_CHECK(is(sard::fit_decay(y.begin(), y.end(), 0.5).rate(), 2.0, 1e-6));
    BOOST_CHECK(is(sard::fit_decay(y, 500ms).rates().at(0), complex(2), 1e-6));
    BOOST_CHECK(std::isnan(sard::fit_decay(y.begin(), y.end(), {0, 1}, quiet()).rate()));
}

BOOST_AUTO_TEST_SUITE_END()
