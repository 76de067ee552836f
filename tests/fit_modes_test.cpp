// `fit_modes`, and the tail that `estimate_to_infinity` takes from it.

#include "support/checks.hpp"
#include "support/families.hpp"
#include "support/grids.hpp"

using namespace support;

namespace {

template <class F>
doubles noisy(const F& f, const doubles& x, double noise, random_source& random)
{
    return sample([&](double t) { return f(t) + noise * random.normal(); }, x);
}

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

BOOST_AUTO_TEST_SUITE(fit_modes)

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

BOOST_AUTO_TEST_CASE(the_tail_of_exponentials)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::gaps})
        for (const auto& [noise, usual] :
             {std::pair(0.0, 1e-9), std::pair(1e-6, 1e-3), std::pair(1e-3, 0.02)})
        {
            BOOST_TEST_INFO_SCOPE("kind " << int(kind) << ", noise " << noise);
            doubles errors;
            int covered = 0;
            for (std::uint64_t seed = 0; seed < 100; ++seed)
            {
                random_source random(seed);
                const doubles x = grid_of(kind, random.whole(60, 300), random);
                const auto [slow, fast, height, frequency] =
                    std::array{random.uniform(1.5, 6), random.uniform(10, 25),
                               random.uniform(-1, 2), random.uniform(10, 30) * double(seed % 2)};
                const auto g = damped_wave(1, slow) + damped_wave(height, fast, frequency);
                const double exact =
                    1 / slow + height * fast / (fast * fast + frequency * frequency);
                const auto [value, error] =
                    sard::estimate_to_infinity(noisy(g.f, x, noise, random), x);
                errors.push_back(relative_error(value, exact));
                covered += distance(value, exact) <= error ? 1 : 0;
            }
            BOOST_CHECK_LE(quantile(errors, 0.5), usual);
            BOOST_CHECK_GE(covered, 95);
        }
    CHECK_NEAR(sard::estimate_to_infinity({8, 4, 2, 1, 0.5}, -1).value, -8 / std::log(2.0), 1e-9);
    BOOST_CHECK_EQUAL(sard::estimate_to_infinity(doubles(20, 0), 1).value, 0);
}

BOOST_AUTO_TEST_CASE(a_power_tail_shows_in_the_bar)
{
    int covered_under_noise = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const double power = random.uniform(1.5, 4);
        const double end = std::exp(random.uniform(1, 5));
        const std::size_t count = random.whole(20, 200);
        const doubles x =
            seed % 2 == 0 ? equispaced(count, 1, end)
                          : sample([=](double t) { return std::pow(end, t); }, equispaced(count));
        const auto f = [=](double t) { return std::pow(t, -power); };
        const auto [value, error] = sard::estimate_to_infinity(sample(f, x), x);
        CHECK_NEAR(value, 1 / (power - 1), error);
        const auto rough = sard::estimate_to_infinity(noisy(f, x, 1e-3, random), x);
        covered_under_noise += distance(rough.value, 1 / (power - 1)) <= rough.error ? 1 : 0;
    }
    BOOST_CHECK_GE(covered_under_noise, 57);
}

BOOST_AUTO_TEST_CASE(samples_that_do_not_decay_are_refused)
{
    for (std::uint64_t seed = 0; seed < 40; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const doubles x = equispaced(random.whole(30, 300));
        const double rate = random.uniform(4, 20);
        const double noise = seed % 2 == 0 ? 0 : 1e-3;
        const drawn_integrand level{[](double) { return 0.2; }, 0};
        for (const auto& g : {level, damped_wave(1, -rate), level + damped_wave(1, rate),
                              level + damped_wave(-0.2, rate), damped_wave(1, 0, 4 * rate, 1)})
            CHECK_REJECTS(sard::estimate_to_infinity(noisy(g.f, x, noise, random), x),
                          "do not decay");
        CHECK_REJECTS(sard::estimate_to_infinity(random.values(x.size()), x), "do not decay");
    }
    CHECK_REJECTS(sard::estimate_to_infinity({2, 1}, 1), "at least 3");
    BOOST_CHECK(std::isnan(sard::estimate_to_infinity({1, 2, 3}, 1, quiet_policy()).value));
    BOOST_CHECK_EQUAL(sard::estimate_to_infinity({4, not_a_number, 1}, 1).error, infinity);
}

BOOST_AUTO_TEST_SUITE_END()
