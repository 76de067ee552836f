// `estimate_to_infinity`.

#include "../support/families.hpp"
#include "trials.hpp"

BOOST_AUTO_TEST_SUITE(tail)

using namespace support;

namespace {

const doubles hours{0, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24};

void check_total(const doubles& y, const doubles& x, double exact, double share, double widest)
{
    const auto [value, error] = sard::estimate_to_infinity(y, x);
    CHECK_NEAR(value, exact, std::min(error, share * exact));
    BOOST_CHECK_LE(error, widest * exact);
}

/// Decays over 24 hours, whose antiderivatives have a limit.
std::vector<shape_family> decays()
{
    using namespace shapes;
    using u = double;
    return {{"one rate", [](u a, u, u) { return decay(0.05 + 0.2 * a); }},
            {"two rates",
             [](u a, u b, u c) { return decay(0.04 + 0.1 * a) + decay(0.5 + 2 * b, 1 + 9 * c); }},
            {"dose", [](u a, u b, u c) { return dose(0.06 + 0.2 * a, 0.6 + 2 * b, 0.7 * c); }},
            {"Gaussian", [](u a, u b, u) { return gaussian().placed(4 * b, 5 + 6 * a); }},
            {"Weibull", [](u a, u b, u) { return weibull(1.1 + a).placed(0, 5 + 8 * b); }},
            {"log-normal", [](u a, u b, u) { return log_normal(2 + 4 * a, 0.4 + 0.5 * b); }},
            {"Lorentzian", [](u a, u, u) { return lorentzian().placed(0, 2 + 4 * a); }},
            {"power law", [](u a, u b, u) { return power(-1.5 - 2.5 * a).placed(-1 - 3 * b); }}};
}

} // namespace

BOOST_AUTO_TEST_CASE(every_kind_of_decay_is_covered)
{
    const std::array<doubles, 4> grids{doubles{0, 0.5, 1, 2, 4, 8, 12, 24}, hours,
                                       equispaced(25, 0, 24), equispaced(200, 0, 24)};
    for (const shape_family& family : decays())
    {
        BOOST_TEST_INFO_SCOPE(family.name);
        random_source r(1);
        doubles errors;
        doubles over_bar;
        for (const doubles& x : grids)
            for (const noise_maker spoil : {noises::none, noises::few_digits, noises::lasting<0>,
                                            noises::proportional, noises::detection_limit})
                for (int draw = 0; draw < 10; ++draw)
                {
                    const shape curve = family.draw(r);
                    doubles y = sample(curve.f, x);
                    spoil(y, r);
                    const double exact = curve.area({0, 1e100});
                    const auto [value, error] = sard::estimate_to_infinity(y, x);
                    errors.push_back(relative_error(value, exact));
                    over_bar.push_back(distance(value, exact) / (error + 16 * eps * exact));
                }
        BOOST_TEST_MESSAGE(family.name << ": covered " << 1 - outcomes::share_above(over_bar, 1)
                                       << ", at worst " << quantile(over_bar, 1) << " bars, error "
                                       << quantile(errors, 0.5) << " to " << quantile(errors, 1));
        BOOST_CHECK_LE(quantile(over_bar, 0.9), 1);
        BOOST_CHECK_LE(quantile(over_bar, 1), 10);
        BOOST_CHECK_LE(quantile(errors, 0.5), 0.1);
        BOOST_CHECK_LE(quantile(errors, 1), 1);
    }
}

BOOST_AUTO_TEST_CASE(a_slow_last_phase_is_not_dropped)
{
    using shapes::decay;
    const doubles y = sample((decay(1.5, 80) + decay(0.02, 5) + decay(3, -85)).f, hours);
    check_total(y, hours, 275, 0.005, 0.25);
    check_total(noises::to_digits(y, 3), hours, 275, 0.005, 0.25);
    // This one is a hundredth of the last sample, and holds more than the rest of the tail.
    const doubles x = equispaced(50, 0, 5);
    check_total(sample((decay(1) + decay(0.01, 1e-4)).f, x), x, 1.01, 1e-9, 1e-6);
}

BOOST_AUTO_TEST_CASE(power_laws)
{
    const doubles x = log_spaced(13, 1, 1000);
    for (const double p : {1.05, 1.2, 2.0, 3.5})
        check_total(sample(shapes::power(-p).f, x), x, 1 / (p - 1), 1e-5, 1e-4);
    const doubles t{0, 0.5, 1, 2, 4, 8, 12, 24};
    check_total(sample(shapes::power(-2).placed(-2, 2).f, t), t, 2, 1e-3, 0.01);

    random_source r(1);
    for (int draw = 0; draw < 60; ++draw)
    {
        const double p = draw % 3 == 0 ? 1 : r.uniform(0.2, 1);
        const doubles nodes = draw % 2 == 0 ? x : equispaced(r.whole(10, 200), 1, 20);
        const double noise = draw % 5 == 0 ? 1e-3 : 0;
        const auto f = [&](double u) { return std::pow(u, -p) * (1 + noise * r.normal()); };
        CHECK_REJECTS(sard::estimate_to_infinity(sample(f, nodes), nodes), "too slowly");
    }
}

BOOST_AUTO_TEST_CASE(a_decay_that_speeds_up)
{
    const doubles x = equispaced(41);
    const doubles y = sample([](double t) { return std::exp(-t * t * t); }, x);
    check_total(y, x, std::tgamma(4.0 / 3), 0.03, 0.25);
}

BOOST_AUTO_TEST_CASE(a_peak_just_before_the_last_sample)
{
    const auto f = [](double t) { return 10 * t * (std::exp(-0.1 * t) - std::exp(-1.5 * t)); };
    check_total(noises::to_digits(sample(f, hours), 3), hours, 1000 - 10 / 2.25, 0.01, 0.25);
}

BOOST_AUTO_TEST_CASE(positive_falling_samples_have_a_positive_tail)
{
    for_each_kind(100, [](grid_kind kind, random_source& r) {
        // A few clusters of nodes show too few values to tell this decay from one that levels off.
        if (kind == grid_kind::wild || kind == grid_kind::outages)
            return;
        const doubles x = grid_of(kind, r.whole(3, 30), r);
        doubles y{1};
        while (y.size() < x.size())
            y.push_back(y.back() * std::exp(-r.uniform(1, 6) * (x[y.size()] - x[y.size() - 1])));
        const auto [value, error] = sard::estimate_to_infinity(y, x);
        const auto body = sard::estimate(y, x);
        // The rate is never below 1.
        CHECK_NEAR(value - body.value, 0.55 * y.back(), 0.55 * y.back());
        BOOST_CHECK_LE(error, body.error + 2 * value);
    });
}

BOOST_AUTO_TEST_CASE(fast_ringing_in_a_long_record)
{
    const doubles x = equispaced(4096, 0, 2);
    check_total(sample(shapes::wave(900, 0, 1).f, x), x, 1 / 810001.0, 1e-6, 1e-4);
}

BOOST_AUTO_TEST_CASE(an_empty_part_of_complex_samples_does_not_count)
{
    random_source r(1);
    for (int draw = 0; draw < 100; ++draw)
    {
        const doubles x = equispaced(r.whole(15, 200), 0, 3);
        const double noise = draw % 2 == 0 ? 0 : std::pow(10, r.uniform(-17, -3));
        const std::complex<double> turn = draw % 4 < 2 ? 1 : std::complex<double>(0, 1);
        const auto f = [&](double t) {
            return turn * std::complex<double>(std::exp(-t), 1e-17 + noise * r.normal());
        };
        const auto [value, error] = sard::estimate_to_infinity(sample(f, x), x);
        CHECK_NEAR(value, turn, 1e-13 + 10 * noise);
        BOOST_CHECK_LE(error, 1e-13 + 100 * noise);
    }
    const doubles x = equispaced(30, 0, 3);
    const auto offset = [](double t) { return std::complex<double>(std::exp(-t), 0.01); };
    CHECK_REJECTS(sard::estimate_to_infinity(sample(offset, x), x), "do not decay");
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

BOOST_AUTO_TEST_CASE(a_power_that_has_only_just_begun_is_covered)
{
    for (const bool is_relative : {false, true})
    {
        random_source r(1);
        doubles over_bar;
        for (int draw = 0; draw < 300; ++draw)
        {
            const double k = r.uniform(2, 5);
            const double end = r.uniform(1.5, 5);
            const doubles x = equispaced(r.whole(10, 100), 0, end);
            const auto f = [&](double t) {
                const double y = 1 / (1 + std::pow(t, k));
                return y + 0.002 * r.normal() * (is_relative ? y : 1);
            };
            const auto [value, error] = sard::estimate_to_infinity(sample(f, x), x);
            over_bar.push_back(distance(value, pi / k / std::sin(pi / k)) / error);
        }
        BOOST_TEST_MESSAGE("uncovered " << outcomes::share_above(over_bar, 1) << ", at worst "
                                        << quantile(over_bar, 1));
        BOOST_CHECK_LE(quantile(over_bar, 0.9), 1);
        BOOST_CHECK_LE(quantile(over_bar, 1), 10);
    }
}

BOOST_AUTO_TEST_CASE(a_time_that_was_read_twice_is_no_jump)
{
    for (const double noise : {0.0, 0.01})
    {
        random_source r(1);
        doubles once;
        doubles twice;
        for (int draw = 0; draw < 150; ++draw)
        {
            const double rate = r.uniform(1, 4);
            const auto f = [&](double t) { return std::exp(-rate * t) * (1 + noise * r.normal()); };
            doubles x = equispaced(100);
            doubles y = sample(f, x);
            once.push_back(relative_error(sard::estimate_to_infinity(y, x).value, 1 / rate));
            const std::size_t i = r.whole(90, 99);
            y.insert(y.begin() + std::ptrdiff_t(i), f(x[i]));
            x.insert(x.begin() + std::ptrdiff_t(i), double(x[i]));
            twice.push_back(relative_error(sard::estimate_to_infinity(y, x).value, 1 / rate));
        }
        BOOST_CHECK_LE(quantile(twice, 0.5), 1.5 * quantile(once, 0.5) + 4 * eps);
        // A last interval that stands alone gets the trapezoid rule.
        BOOST_CHECK_LE(quantile(twice, 1), 3 * quantile(once, 1) + 1e-6);
    }
    // 100 exp(-t / 5), with assays in duplicate. Those of the second get the trapezoid rule.
    check_total({100, 82, 67, 45, 20, 9.1, 9}, {0, 1, 2, 4, 8, 12, 12}, 500, 0.01, 0.1);
    check_total({101, 99, 83, 81, 66, 68, 44, 46, 20.5, 19.9, 9.2, 8.9},
                {0, 0, 1, 1, 2, 2, 4, 4, 8, 8, 12, 12}, 500, 0.03, 2);
    // A second dose is a jump.
    const doubles x{0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 10};
    doubles y = sample(shapes::decay(0.5).f, x);
    std::transform(&x[9], &x[11] + 1, &y[9], shapes::decay(2).placed(8, 1, 0.5).f);
    CHECK_NEAR(sard::estimate_to_infinity(y, x).value, 0.25 - 2 * std::expm1(-4.0), 1e-9);
}

BOOST_AUTO_TEST_CASE(a_noisy_level_and_mere_noise_are_refused)
{
    for (const double level : {1, 0})
    {
        random_source r(1);
        int accepted = 0;
        for (int draw = 0; draw < 1000; ++draw)
        {
            const doubles x = equispaced(r.whole(20, 150));
            const doubles y = noisy(shapes::line(level).f, x, std::pow(10, r.uniform(-5, -1)), r);
            accepted += std::isnan(sard::estimate_to_infinity(y, x, quiet_policy()).value) ? 0 : 1;
        }
        BOOST_TEST_MESSAGE("accepted at " << level << ": " << accepted);
        BOOST_CHECK_LE(accepted, level > 0 ? 5 : 20);
    }
}

BOOST_AUTO_TEST_CASE(clean_samples_that_exponentials_only_approximate_are_covered)
{
    random_source r(1);
    int covered = 0;
    const doubles x = equispaced(200, 0, 24);
    for (int draw = 0; draw < 40; ++draw)
    {
        const double k = r.uniform(0.3, 0.8);
        const auto planck = [=](double t) {
            return t > 0 ? std::pow(k * t, 3) / std::expm1(k * t) : 0;
        };
        const auto [value, error] = sard::estimate_to_infinity(sample(planck, x), x);
        covered += distance(value, std::pow(pi, 4) / 15 / k) <= error ? 1 : 0;
    }
    BOOST_CHECK_GE(covered, 36);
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
