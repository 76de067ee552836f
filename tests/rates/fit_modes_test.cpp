// `fit_modes`.

#include "../support/checks.hpp"
#include "../support/families.hpp"
#include "../support/grids.hpp"

BOOST_AUTO_TEST_SUITE(fit_modes)

using namespace support;

namespace {

/// The largest relative error in the rates, or infinity if their number is wrong.
double rate_error(const sard::space<>& found, const std::vector<std::complex<double>>& expected)
{
    const auto rates = found.rates();
    double worst = rates.size() == expected.size() ? 0 : infinity;
    for (std::size_t k = 0; k < rates.size() && k < expected.size(); ++k)
        worst = std::max(worst, relative_error(rates[k], expected[k]));
    return worst;
}

} // namespace

BOOST_AUTO_TEST_CASE(finds_real_and_ringing_rates_on_any_grid)
{
    for (const grid_kind kind :
         {grid_kind::even, grid_kind::random, grid_kind::gaps, grid_kind::graded})
    {
        BOOST_TEST_INFO_SCOPE("kind " << int(kind));
        doubles real_errors;
        doubles ringing_errors;
        for (std::uint64_t seed = 0; seed < 60; ++seed)
        {
            random_source random(seed);
            const doubles x = grid_of(kind, random.whole(60, 600), random);
            const auto [slow, middle, fast, frequency, phase] =
                std::array{random.uniform(1, 3), random.uniform(5, 10), random.uniform(20, 50),
                           random.uniform(10, 60), random.uniform(0, 6)};
            const drawn_integrand base{[=](double) { return 0.4 * double(seed % 2); }, 0};
            const auto three = base + damped_wave(1, slow) +
                               damped_wave(seed % 3 == 0 ? -1 : 2, middle) + damped_wave(1, fast);
            real_errors.push_back(
                rate_error(sard::fit_modes(sample(three.f, x), x), {slow, middle, fast}));
            const auto ring =
                base + damped_wave(1, slow) + damped_wave(1, middle, frequency, phase);
            ringing_errors.push_back(rate_error(sard::fit_modes(noisy(ring.f, x, 1e-6, random), x),
                                                {slow, {middle, frequency}, {middle, -frequency}}));
        }
        BOOST_CHECK_LE(quantile(real_errors, 0.95), 1e-6);
        BOOST_CHECK_LE(quantile(ringing_errors, 0.95), 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(one_rate_under_noise)
{
    for (const bool is_relative : {false, true})
    {
        doubles errors;
        for (std::uint64_t seed = 0; seed < 200; ++seed)
        {
            random_source random(seed);
            const double rate = random.uniform(1, 15);
            const auto f = [&](double t) {
                const double y = std::exp(-rate * t);
                return y + 0.01 * random.normal() * (is_relative ? y : 1);
            };
            errors.push_back(
                rate_error(sard::fit_modes(sample(f, equispaced(300)), 1.0 / 299), {rate}));
        }
        BOOST_CHECK_LE(quantile(errors, 0.95), 0.02);
    }
}

BOOST_AUTO_TEST_CASE(long_records_keep_their_fast_ringing)
{
    random_source random(1);
    const doubles x = equispaced(4096);
    for (const double frequency : {30, 400, 2500})
    {
        const auto g = damped_wave(1, 2) + damped_wave(1, 5, frequency, 1);
        BOOST_CHECK_LE(rate_error(sard::fit_modes(noisy(g.f, x, 0.01, random), x),
                                  {2, {5, frequency}, {5, -frequency}}),
                       0.02);
    }
}

BOOST_AUTO_TEST_CASE(noise_gives_the_default_space)
{
    int fitted = 0;
    for_each_kind(40, [&](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, std::size_t(std::exp(random.uniform(1, 7))), random);
        const double level = random.uniform(-3, 3);
        fitted +=
            sard::fit_modes(noisy([=](double) { return level; }, x, 1, random), x).is_default() ? 0
                                                                                                : 1;
    });
    BOOST_CHECK_LE(fitted, 1);
    for (const double constant : {0.0, 5.0, not_a_number})
        BOOST_CHECK(sard::fit_modes(doubles(50, constant), 0.1).is_default());
    BOOST_CHECK(sard::fit_modes(equispaced(50, 1, 2), 0.1).is_default());
}

BOOST_AUTO_TEST_CASE(its_space_serves_every_call)
{
    const doubles x = equispaced(33);
    const auto g = damped_wave(1, 3) + damped_wave(5, 90) + damped_wave(1, 6, 25);
    const doubles y = sample(g.f, x);
    const auto space = sard::fit_modes(y.begin(), y.end(), x);
    CHECK_RELATIVE(space.rate(), 3, 1e-8);
    CHECK_RELATIVE(sard::integrate(y, x, space), g.exact, 1e-10);
    CHECK_NEAR(sard::interpolant<double>(x, y, space)(0.01), g.f(0.01), 1e-8);
    CHECK_RELATIVE(sard::fit_modes(y, -x[1]).rate(), -3, 1e-8);
    CHECK_RELATIVE(
        sard::fit_modes(doubles(y.rbegin(), y.rend()), doubles(x.rbegin(), x.rend())).rate(), 3,
        1e-8);

    const std::complex<float> z(2, 15);
    const auto spiral = sample([=](double t) { return std::exp(-z * float(t)); }, x);
    BOOST_CHECK_LE(rate_error(sard::fit_modes(spiral, 1.0F / 32), {{2, 15}, {2, -15}}), 1e-5);

    CHECK_REJECTS(sard::fit_modes({1, 2, 3}, {0, 2, 1}), "monotone");
    BOOST_CHECK(std::isnan(sard::fit_modes({1, 2, 3}, infinity, quiet_policy()).rate()));
    BOOST_CHECK(sard::space<>().rates().empty());
}

BOOST_AUTO_TEST_SUITE_END()
