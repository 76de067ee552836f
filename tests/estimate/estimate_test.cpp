#include "../support/checks.hpp"
#include "../support/families.hpp"
#include "../support/grids.hpp"

#include <chrono>
#include <list>
#include <string_view>

BOOST_AUTO_TEST_SUITE(estimate)

using namespace support;

namespace {

/// Medians over the draws of a family, with errors relative to the integral.
struct score
{
    double error;
    /// The better of the trapezoid's and Simpson's.
    double classical;
    double bar_over_error;
    /// The share of draws whose bar is above 1e4 times the error and above 1e-11 of the value.
    double too_wide;
    double covered;
};

/// `noise` gives each draw's standard deviation.
template <class Noise>
score sweep(const family& drawn, grid_kind kind, const Noise& noise)
{
    constexpr int draws = 300;
    std::array<doubles, 4> columns;
    score result{};
    for (int seed = 0; seed < draws; ++seed)
    {
        random_source random(7000 + std::uint64_t(seed));
        const doubles x = grid_of(kind, 2 * random.whole(32, 49) + 1, random);
        const auto [f, exact] = drawn.draw(random);
        doubles y = sample(f, x);
        const double deviation = noise(random);
        for (double& value : y)
            value += deviation * random.normal();
        const auto [value, error] = sard::estimate(y, x);
        const double miss = distance(value, exact);
        columns[0].push_back(relative_error(value, exact));
        columns[1].push_back(relative_error(trapezoid(y, x), exact));
        columns[2].push_back(relative_error(simpson(y, x), exact));
        columns[3].push_back(error / miss);
        result.too_wide += error > std::max(1e4 * miss, 1e-11 * std::abs(exact)) ? 1.0 / draws : 0;
        result.covered += miss <= error ? 1.0 / draws : 0;
    }
    result.error = quantile(columns[0], 0.5);
    result.classical = std::min(quantile(columns[1], 0.5), quantile(columns[2], 0.5));
    result.bar_over_error = quantile(columns[3], 0.5);
    return result;
}

/// Differences cannot tell such a peak from a kink, so its bar must cover but may be wide.
bool is_coarse_peak(const family& drawn)
{
    return std::string_view(drawn.name).find("coarse") == 0;
}

score clean(const family& drawn, grid_kind kind = grid_kind::even)
{
    const score found = sweep(drawn, kind, [](random_source&) { return 0.0; });
    BOOST_CHECK_GE(found.covered, 0.95);
    if (!is_coarse_peak(drawn))
        BOOST_CHECK_LT(found.too_wide, 0.5);
    return found;
}

void check_under_noise(const family& drawn, grid_kind kind, double factor)
{
    for (const double level : {1e-8, 1e-5, 1e-3, 1e-1})
    {
        BOOST_TEST_INFO_SCOPE("noise " << level);
        const score found = sweep(drawn, kind, [=](random_source&) { return level; });
        BOOST_CHECK_LE(found.error, factor * found.classical);
        BOOST_CHECK_GE(found.covered, 0.95);
        // The weakest noise is met by the highest orders, which amplify it in their misses at an
        // end. The bar must keep those misses, or it would not cover a kink in the last interval.
        if (!is_coarse_peak(drawn))
            BOOST_CHECK_LE(found.bar_over_error, level < 1e-5 ? 60 : 30);
    }
}

void check_covers(const doubles& y, const doubles& x, double exact, double widest)
{
    const auto [value, error] = sard::estimate(y, x);
    CHECK_NEAR(value, exact, error);
    BOOST_CHECK_LE(error, widest);
}

} // namespace

BOOST_AUTO_TEST_CASE(reaches_rounding_with_no_rates_given)
{
    for (const family& drawn : resolved_families())
    {
        BOOST_TEST_INFO_SCOPE(drawn.name);
        BOOST_CHECK_LE(clean(drawn).error, 1e-12);
        check_under_noise(drawn, grid_kind::even, 1.5);
    }
}

BOOST_AUTO_TEST_CASE(keeps_up_where_the_classical_rules_are_at_their_best)
{
    for (const family& drawn : awkward_families())
    {
        BOOST_TEST_INFO_SCOPE(drawn.name);
        const score found = clean(drawn);
        BOOST_CHECK_LE(found.error, std::max(3 * found.classical, 4 * eps));
        check_under_noise(drawn, grid_kind::even, 1.5);
    }
    const auto flat = [](double t) { return std::exp(-t * t / 2); };
    CHECK_RELATIVE(sard::estimate(sample(flat, equispaced(21, 0, 10)), 0.5).value,
                   std::sqrt(pi / 2), 4 * eps);
}

BOOST_AUTO_TEST_CASE(covers_narrow_peaks_and_kinked_pulses)
{
    // `area` is an antiderivative of `shape`.
    const auto pulses = [](const char* name, double (*shape)(double), double (*area)(double)) {
        return family{name, [=](random_source& r) {
                          const double at = r.uniform(0.2, 0.8);
                          const double width = r.uniform(0.005, 0.04);
                          return drawn_integrand{[=](double x) { return shape((x - at) / width); },
                                                 width *
                                                     (area((1 - at) / width) - area(-at / width))};
                      }};
    };
    const auto on_a_background = [](random_source& r) {
        const double at = r.uniform(0.2, 0.8);
        const drawn_integrand line = lorentzian(at, r.uniform(0.005, 0.04));
        return line + draw_smooth(r);
    };
    const family spectral_line{"coarse line on a background", on_a_background};
    clean(spectral_line);
    check_under_noise(spectral_line, grid_kind::even, 1);
    const score squared_secant = clean(pulses(
        "coarse sech^2", [](double u) { return std::pow(std::cosh(u), -2); },
        [](double u) { return std::tanh(u); }));
    BOOST_CHECK_LE(squared_secant.error, squared_secant.classical);
    clean(pulses(
        "cusp", [](double u) { return std::exp(-std::abs(u)); },
        [](double u) { return u < 0 ? std::exp(u) : 2 - std::exp(-u); }));
    clean(pulses(
        "triangle", [](double u) { return std::max(0.0, 1 - std::abs(u) / 2); },
        [](double u) { return u < 0 ? 0.0 : 2.0; }));
}

BOOST_AUTO_TEST_CASE(covers_waves_of_barely_over_two_samples_a_period)
{
    random_source random(2);
    const doubles x = equispaced(65);
    for (int draw = 0; draw < 200; ++draw)
    {
        const double frequency = 64 * random.uniform(1.5, 3);
        const drawn_integrand g = damped_wave(1, 2, frequency, random.uniform(0, 6));
        check_covers(sample(g.f, x), x, g.exact, 1);
    }
}

BOOST_AUTO_TEST_CASE(on_uneven_nodes)
{
    for (const grid_kind kind : {grid_kind::random, grid_kind::gaps, grid_kind::graded})
    {
        BOOST_TEST_INFO_SCOPE("kind " << int(kind));
        BOOST_CHECK_LE(clean({"smooth", draw_smooth}, kind).error, 1e-10);
        check_under_noise({"smooth", draw_smooth}, kind, 2);
    }
}

BOOST_AUTO_TEST_CASE(powers_on_log_spaced_nodes)
{
    random_source random(1);
    for (int draw = 0; draw < 50; ++draw)
    {
        const double power = draw == 0 ? 2 : random.uniform(1.2, 3);
        doubles x = sample([](double t) { return std::pow(10, t); }, equispaced(19, 0, 6));
        doubles y = sample([=](double t) { return std::pow(t, -power); }, x);
        const double exact = (1 - std::pow(1e6, 1 - power)) / (power - 1);
        check_covers(y, x, exact, 1e-10);
        std::reverse(x.begin(), x.end());
        std::reverse(y.begin(), y.end());
        check_covers(y, x, -exact, 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(spectra_on_log_spaced_nodes)
{
    for (const double noise : {0.0, 1e-3})
    {
        random_source random(3);
        doubles gains;
        int covered = 0;
        for (int draw = 0; draw < 200; ++draw)
        {
            const double corner = std::pow(10, random.uniform(1, 5));
            const double p = random.uniform(1, 3);
            // The derivative of -corner / (1 + u^p), or a Lorentzian.
            const auto f = [&](double t) {
                const double u = t / corner;
                const double clean = draw % 2 == 0
                                         ? 1 / (1 + u * u)
                                         : p * std::pow(u, p - 1) / std::pow(1 + std::pow(u, p), 2);
                return clean * (1 + noise * random.normal());
            };
            const auto area = [&](double t) {
                return corner *
                       (draw % 2 == 0 ? std::atan(t / corner) : -1 / (1 + std::pow(t / corner, p)));
            };
            const doubles x = sample([](double t) { return std::pow(10, t); },
                                     equispaced(random.whole(19, 61), 0, 6));
            const doubles y = sample(f, x);
            const double exact = area(1e6) - area(1);
            const auto [value, error] = sard::estimate(y, x);
            covered += distance(value, exact) <= error ? 1 : 0;
            gains.push_back(distance(trapezoid(y, x), exact) / distance(value, exact));
        }
        BOOST_CHECK_GE(covered, 190);
        BOOST_CHECK_GE(quantile(gains, 0.5), noise == 0 ? 1e4 : 50);
    }
}

BOOST_AUTO_TEST_CASE(sees_trouble_anywhere_in_a_long_record)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::jittered})
        for (std::uint64_t seed = 0; seed < 20; ++seed)
        {
            BOOST_TEST_INFO_SCOPE("kind " << int(kind) << ", seed " << seed);
            random_source random(seed);
            const doubles x = grid_of(kind, random.whole(130, 9000), random);
            const double step = 1 / double(x.size());
            const double at = random.uniform(0.05, 0.95);
            const drawn_integrand smooth = draw_smooth(random);
            const auto check = [&](const drawn_integrand& g, double widest) {
                check_covers(sample(g.f, x), x, g.exact, widest);
            };
            check(smooth, 1e-11);
            check(smooth + kink(at), 30 * step * step);
            check(smooth + gaussian(at, 0.4 * step), 30 * step);
            check(smooth + drawn_integrand{[=](double t) { return t < at ? 1 : 0; }, at},
                  30 * step);
        }
}

BOOST_AUTO_TEST_CASE(sees_rounded_digits)
{
    int covered = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed)
    {
        random_source random(seed);
        const double quantum = std::pow(10, -double(random.whole(1, 6)));
        const drawn_integrand g = damped_wave(1, random.uniform(0.1, 30));
        const doubles x = equispaced(random.whole(30, seed % 4 == 0 ? 20000 : 2000));
        const doubles y =
            sample([&](double t) { return std::round(g.f(t) / quantum) * quantum; }, x);
        const auto [value, error] = sard::estimate(y, x);
        covered += distance(value, g.exact) <= error ? 1 : 0;
        BOOST_CHECK_LE(error, 3 * quantum);
    }
    BOOST_CHECK_GE(covered, 190);
    // Samples that are truly 0 for a while are not rounded.
    const doubles x = equispaced(10001);
    check_covers(sample([](double t) { return std::max(t - 0.30007, 0.0); }, x), x,
                 0.69993 * 0.69993 / 2, 1e-7);
}

BOOST_AUTO_TEST_CASE(few_samples_give_a_wide_bar)
{
    for (std::size_t count = 2; count < 8; ++count)
    {
        const doubles x = equispaced(count);
        BOOST_CHECK_GT(sard::estimate(doubles(count, 1), x).error, 1e-5);
        check_covers(sample([](double t) { return std::cos(2 * t); }, x), x, std::sin(2.0) / 2, 4);
    }
    // No node can be spared to check a high order, so it may be a little behind Simpson's rule.
    for (const std::size_t count : {3U, 5U, 7U})
    {
        const doubles x = equispaced(count);
        random_source random(count);
        doubles own;
        doubles of_simpson;
        for (int draw = 0; draw < 100; ++draw)
        {
            const drawn_integrand g =
                damped_wave(1, 0, 1, random.uniform(0, 6)) + damped_wave(2, 1);
            const doubles y = sample(g.f, x);
            own.push_back(distance(sard::estimate(y, x).value, g.exact));
            of_simpson.push_back(distance(simpson(y, x), g.exact));
        }
        BOOST_CHECK_LE(quantile(own, 0.5), 3 * quantile(of_simpson, 0.5));
    }
    BOOST_CHECK_EQUAL(sard::estimate({3.0}, 0.1).value, 0);
    BOOST_CHECK_EQUAL(sard::estimate({3.0, 4.0}, 0.0).value, 0);
    BOOST_CHECK_EQUAL(sard::estimate({3.0, 4.0}, {1.0, 1.0}).value, 0);
}

BOOST_AUTO_TEST_CASE(powers_of_two_scale_it_exactly)
{
    for_each_kind(10, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, random.whole(2, 200), random);
        const double noise = std::pow(10, random.uniform(-20, -1));
        const doubles y = sample(
            [&, g = draw_layer(random)](double t) { return g.f(t) + noise * random.normal(); }, x);
        const auto plain = sard::estimate(y, x);
        for (const auto& [up, along] :
             {std::pair(900, -40), std::pair(-700, 800), std::pair(3, -1)})
        {
            const auto scaled = [](const doubles& all, int by) {
                return sample([=](double v) { return std::ldexp(v, by); }, all);
            };
            const auto found = sard::estimate(scaled(y, up), scaled(x, along));
            BOOST_CHECK_EQUAL(found.value, std::ldexp(plain.value, up + along));
            BOOST_CHECK_EQUAL(found.error, std::ldexp(plain.error, up + along));
        }
    });
}

BOOST_AUTO_TEST_CASE(takes_what_integrate_takes)
{
    const doubles x = equispaced(65);
    const drawn_integrand layer = damped_wave(100, 200) + damped_wave(1, 0, 1);
    const doubles y = sample(layer.f, x);
    const double value = sard::estimate(y, x[1]).value;
    CHECK_RELATIVE(value, layer.exact, 1e-14);
    BOOST_CHECK_EQUAL(sard::estimate(std::list<double>(y.begin(), y.end()), x).value, value);
    BOOST_CHECK_EQUAL(sard::estimate(y.data(), y.data() + 65, -x[1]).value, -value);
    BOOST_CHECK_EQUAL(sard::estimate(y, std::chrono::microseconds(15625)).value, value);
    CHECK_NEAR(sard::estimate(std::vector<int>{0, 1, 4, 9, 16, 25, 36, 49, 64, 81}, 1).value, 243,
               1e-12);

    const sard::estimated<float> narrow =
        sard::estimate(std::vector<float>(y.begin(), y.end()), 1.0F / 64);
    CHECK_NEAR(narrow.value, layer.exact, narrow.error);
    BOOST_CHECK_LT(narrow.error, 1e-3);
    const sard::estimated<long double> wide = sard::estimate(y, 1.0L / 64);
    CHECK_RELATIVE(wide.value, layer.exact, 1e-14);

    const std::complex<double> z(-3, 40);
    const auto [area, error] =
        sard::estimate(sample([=](double t) { return std::exp(z * t); }, x), x);
    CHECK_NEAR(area, (std::exp(z) - 1.0) / z, error);
    BOOST_CHECK_LT(error, 1e-13);

    // A repeated node is a jump.
    doubles nodes = equispaced(33, 0, 1);
    doubles jumping = sample([](double t) { return std::exp(-60 * t); }, nodes);
    for (const double t : equispaced(17, 1, 3))
    {
        nodes.push_back(t);
        jumping.push_back(std::exp(t));
    }
    check_covers(jumping, nodes, 1.0 / 60 + std::exp(3.0) - std::exp(1.0), 1e-11);
}

BOOST_AUTO_TEST_CASE(bad_input)
{
    CHECK_REJECTS(sard::estimate(doubles(), 1), "at least 1");
    CHECK_REJECTS(sard::estimate({1, 2, 3}, {0, 1}), "one sample a node");
    CHECK_REJECTS(sard::estimate({1, 2, 3}, {0, 2, 1}), "monotone");
    CHECK_REJECTS(sard::estimate({1, 2, 3}, infinity), "step dx");
    const auto failed = sard::estimate({1, 2, 3}, not_a_number, quiet_policy());
    BOOST_CHECK(std::isnan(failed.value) && std::isnan(failed.error));
    BOOST_CHECK(std::isnan(sard::estimate({not_a_number, 2, 3}, {0, 0, 1}).value));
    BOOST_CHECK(std::isnan(sard::estimate({not_a_number}, 1).value));
    for (const double bad : {not_a_number, infinity})
        for (const doubles& x : {equispaced(40), jittered(40, 0.3, 1)})
            for (const std::size_t at : {0U, 17U, 39U})
            {
                doubles y(40, 1);
                y[at] = bad;
                const auto [value, error] = sard::estimate(y, x);
                BOOST_CHECK(!std::isfinite(value) && error == infinity);
            }
}

BOOST_AUTO_TEST_CASE(any_finite_samples_give_finite_results)
{
    for_each_kind(25, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, random.whole(2, 60), random);
        const std::size_t style = random.whole(0, 3);
        const auto draw = [&](double) {
            const double v = random.uniform(-1, 1);
            return style == 0   ? v
                   : style == 1 ? std::round(v)
                   : style == 2 ? double(v > 0.9)
                                : std::pow(10, 300 * v);
        };
        const doubles y = sample(draw, x);
        const auto [value, error] = sard::estimate(y, x);
        BOOST_CHECK(std::isfinite(value + error));
        // Samples of wildly different size may lie on an exponential, far below their chord.
        if (style < 3)
            CHECK_NEAR(value, trapezoid(y, x), error);
        for (const std::complex<double>& rate : sard::fit_modes(y, x).rates())
            BOOST_CHECK(std::isfinite(std::abs(rate)));
        const auto tail = sard::estimate_to_infinity(y, x, quiet_policy());
        BOOST_CHECK_EQUAL(std::isnan(tail.value), std::isnan(tail.error));
        if (style == 3)
            return;

        // Whatever came before, a clean decay over the last half has a tail.
        doubles longer_x = x;
        doubles longer_y = y;
        const double step = (x.back() - x.front()) / double(x.size());
        for (int i = 0; i < std::max(12, int(x.size())); ++i)
        {
            longer_x.push_back(longer_x.back() + step);
            longer_y.push_back(2 * std::exp(-i / 4.0));
        }
        const auto whole = sard::estimate_to_infinity(longer_y, longer_x);
        BOOST_CHECK(std::isfinite(whole.error));
        CHECK_NEAR(whole.value,
                   sard::estimate(longer_y, longer_x).value + longer_y.back() * step * 4,
                   whole.error);
    });
}

BOOST_AUTO_TEST_SUITE_END()
