#include "../support/checks.hpp"
#include "../support/grids.hpp"
#include "../support/reference.hpp"

#include <chrono>
#include <list>

BOOST_AUTO_TEST_SUITE(laplace)

using namespace support;

namespace {

using complex = std::complex<double>;
using wide = std::complex<long double>;

/// The integral of exp(z x) from a to b.
wide under(const wide& z, long double a, long double b)
{
    const wide turn = z * (b - a);
    if (abs(turn) < 1e-3L)
        return std::exp(z * a) * (b - a) *
               (1.L + turn / 2.L * (1.L + turn / 3.L * (1.L + turn / 4.L * (1.L + turn / 5.L))));
    return (std::exp(z * b) - std::exp(z * a)) / z;
}

/// A sum of the real parts of height * exp(rate x).
struct exponentials
{
    double operator()(double x) const
    {
        double sum = 0;
        for (const auto& [height, rate] : terms)
            sum += (height * std::exp(rate * x)).real();
        return sum;
    }

    complex laplace(const complex& s, double a, double b) const
    {
        wide sum = 0;
        for (const auto& [height, rate] : terms)
            sum += (wide(height) * under(wide(rate) - wide(s), a, b) +
                    wide(conj(height)) * under(wide(conj(rate)) - wide(s), a, b)) /
                   2.L;
        return complex(sum);
    }

    std::vector<std::pair<complex, complex>> terms;
};

exponentials draw_wave_on_exponential(random_source& r)
{
    return {{{r.uniform(2, 3), r.uniform(-2, 2)},
             {std::polar(1.0, r.uniform(0, 6)), {r.uniform(-1, 1), r.uniform(0, 5)}}}};
}

/// The peer: straight lines, exactly weighted.
complex by_lines(const doubles& y, const doubles& x, const complex& given)
{
    const wide s = given;
    wide sum = 0;
    for (std::size_t i = 0; i + 1 < x.size(); ++i)
    {
        const long double h = x[i + 1] - x[i];
        const wide mean = under(-s * h, 0, 1);
        const wide right =
            abs(s * h) < 1e-6L ? 0.5L - s * h / 3.L : (mean - std::exp(-s * h)) / (s * h);
        sum +=
            std::exp(-s * wide(x[i])) * h * ((mean - right) * wide(y[i]) + right * wide(y[i + 1]));
    }
    return complex(sum);
}

doubles at_random(std::size_t count, random_source& r)
{
    doubles x = sample([&](double) { return r.uniform(0, 1); }, doubles(count));
    std::sort(x.begin(), x.end());
    x.front() = 0;
    x.back() = 1;
    return x;
}

double decades(random_source& r, double from, double to)
{
    return std::pow(10, r.uniform(from, to));
}

} // namespace

BOOST_AUTO_TEST_CASE(smooth_functions_under_any_exponential)
{
    for (const bool is_equal : {true, false})
    {
        random_source r(1);
        doubles errors;
        for (int draw = 0; draw < 600; ++draw)
        {
            const exponentials f = draw_wave_on_exponential(r);
            const doubles x = is_equal ? equispaced(65) : at_random(65, r);
            const double decay = draw % 2 == 0 ? decades(r, -12, 9) : -decades(r, -12, 2.69);
            // Every tenth has a period that equals the step.
            const double turn = draw % 10 == 1 ? 128 * pi : decades(r, -12, 5);
            const complex s(draw % 3 == 1 ? 0 : decay, draw % 3 == 0 ? 0 : turn);
            const doubles y = sample(f, x);
            const complex found =
                draw % 3 == 0 ? sard::laplace(y, x, s.real()) : sard::laplace(y, x, s);
            const double usual = (f(0) + std::abs(f(1)) * std::exp(-s.real())) / (1 + abs(s));
            errors.push_back(abs(found - f.laplace(s, 0, 1)) / usual);
        }
        BOOST_TEST_MESSAGE("median " << quantile(errors, 0.5) << ", worst " << quantile(errors, 1));
        BOOST_CHECK_LE(quantile(errors, 0.5), 1e-12);
        BOOST_CHECK_LE(quantile(errors, 1), 1e-8);
    }
}

BOOST_AUTO_TEST_CASE(sparse_decays_gain_on_straight_lines)
{
    random_source r(2);
    // The errors of sard and of the lines, beside the integral of |f|.
    using errors = std::array<doubles, 2>;
    errors on_decades;
    errors on_drug;
    const auto note = [](errors& found, const exponentials& f, const doubles& x, const complex& s) {
        const complex exact = f.laplace(s, x.front(), x.back());
        const double size = f.laplace(s.real(), x.front(), x.back()).real();
        found[0].push_back(abs(sard::laplace(sample(f, x), x, s) - exact) / size);
        found[1].push_back(abs(by_lines(sample(f, x), x, s) - exact) / size);
    };
    for (int draw = 0; draw < 300; ++draw)
    {
        const complex direction = draw % 2 == 0 ? complex(1, 0) : complex(0, 1);
        doubles x = sample([](double t) { return std::pow(10, 5 * t - 3); }, equispaced(41));
        const exponentials two{{{1, -decades(r, -1, 0)}, {r.uniform(0.3, 3), -decades(r, 0.5, 2)}}};
        note(on_decades, two, x, direction * decades(r, -2, 2));
        x = {0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24};
        x.resize(std::size_t(r.whole(11, 13)));
        const exponentials drug{{{1, -r.uniform(0.05, 0.4)}, {-1, -r.uniform(0.8, 3)}}};
        note(on_drug, drug, x, direction * decades(r, -2, 1));
    }
    for (const auto& [found, gain] : {std::pair(on_decades, 100), std::pair(on_drug, 100)})
    {
        BOOST_TEST_MESSAGE("median " << quantile(found[0], 0.5) << " against "
                                     << quantile(found[1], 0.5) << ", worst "
                                     << quantile(found[0], 1) << " against "
                                     << quantile(found[1], 1));
        BOOST_CHECK_LE(gain * quantile(found[0], 0.5), quantile(found[1], 0.5));
        BOOST_CHECK_LE(gain * quantile(found[0], 1), quantile(found[1], 1));
    }
}

// One draw's error may vanish by chance, so each s has the root mean square of many.
BOOST_AUTO_TEST_CASE(rough_samples_do_about_as_well_as_straight_lines)
{
    for (int kind = 0; kind < 6; ++kind)
        for (const complex s : {complex(0), complex(-30), complex(8), complex(300), complex(0, 30),
                                complex(0, 200), complex(0, 3000)})
        {
            BOOST_TEST_INFO_SCOPE("kind " << kind << ", s " << s);
            random_source r(3);
            double ours = 0;
            double theirs = 0;
            for (int draw = 0; draw < 100; ++draw)
            {
                const doubles x = kind % 2 == 0 ? equispaced(65) : at_random(65, r);
                const exponentials f = draw_wave_on_exponential(r);
                const double at = r.uniform(0, 1);
                const exponentials step{{{1, 0}}};
                const exponentials kink{{{std::exp(-at), 1}, {-1, 0}}};
                const exponentials& after = kind / 2 == 1 ? step : kink;
                const doubles y = sample(
                    [&](double t) {
                        return f(t) + (kind < 2 ? 0.01 * r.normal() : t > at ? after(t) : 0);
                    },
                    x);
                const complex exact = f.laplace(s, 0, 1) + (kind < 2 ? 0 : after.laplace(s, at, 1));
                ours += norm(sard::laplace(y, x, s) - exact);
                theirs += norm(by_lines(y, x, s) - exact);
            }
            BOOST_TEST_MESSAGE("ratio " << std::sqrt(ours / theirs));
            BOOST_CHECK_LE(std::sqrt(ours / theirs), 2);
        }
}

BOOST_AUTO_TEST_CASE(a_given_order_is_the_optimal_weighted_rule)
{
    const std::vector<reference_case> cases = reference_cases("weighted_weights.txt");
    BOOST_REQUIRE_EQUAL(cases.size(), 7U);
    for (const reference_case& c : cases)
    {
        BOOST_TEST_INFO_SCOPE(c.name);
        const std::vector<complex> weights = parse<complex>(c.weights);
        double largest = 0;
        for (const complex& each : weights)
            largest = std::max(largest, abs(each));
        for (std::size_t i = 0; i < weights.size(); ++i)
        {
            doubles y(weights.size(), 0);
            y[i] = 1;
            CHECK_NEAR(sard::laplace(y, parse<double>(c.nodes), parse<complex>(c.norm),
                                     sard::modes(c.rates), c.order()),
                       weights[i], 1e-12 * largest);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_named_space_stays_exact)
{
    random_source r(4);
    for (int draw = 0; draw < 20; ++draw)
    {
        const double rate = decades(r, 0, 5);
        const exponentials f{{{1, 0}, {rate, -rate}}};
        const doubles x = draw % 2 == 0 ? equispaced(17) : jittered(17, 0.3, 1);
        const complex s(r.uniform(-5, 5), decades(r, 0, 4));
        CHECK_RELATIVE(sard::laplace(sample(f, x), x, s, sard::decay(rate)), f.laplace(s, 0, 1),
                       1e-9);
        CHECK_RELATIVE(sard::laplace(sample(f, x), x, s, sard::decay(rate), 3), f.laplace(s, 0, 1),
                       1e-9);
        CHECK_RELATIVE(sard::convolve_exponential(sample(f, x), x, 2, sard::decay(rate)).at(8),
                       std::exp(-2 * x[8]) * f.laplace(-2, 0, x[8]).real(), 1e-9);
    }
}

BOOST_AUTO_TEST_CASE(a_named_space_takes_noise_on_random_nodes)
{
    random_source r(8);
    for (const double noise : {1e-3, 1e-6, 1e-9})
    {
        const doubles x = at_random(10000, r);
        const doubles y =
            sample([&](double t) { return std::exp(-8 * t) + noise * r.normal(); }, x);
        // Five standard deviations. Faint noise on random nodes counts up to ten times.
        CHECK_NEAR(sard::laplace(y, x, 1, sard::decay(8)), -std::expm1(-9.0) / 9,
                   (noise < 1e-3 ? 0.5 : 0.05) * noise);
    }
}

BOOST_AUTO_TEST_CASE(a_convolution_is_right_at_every_node)
{
    random_source r(5);
    for (int draw = 0; draw < 100; ++draw)
    {
        const exponentials f = draw_wave_on_exponential(r);
        const doubles x = draw % 2 == 0 ? equispaced(129) : jittered(129, 0.4, 2);
        const complex k(draw % 5 == 0 ? -decades(r, -9, 1) : decades(r, -9, 3.5),
                        draw % 3 == 0 ? 0 : decades(r, -3, 3));
        const std::vector<complex> found = sard::convolve_exponential(sample(f, x), x, k);
        BOOST_REQUIRE_EQUAL(found.size(), x.size());
        for (std::size_t i = 0; i < x.size(); i += 8)
        {
            // From the node backwards, which cannot overflow.
            exponentials back = f;
            for (auto& [height, rate] : back.terms)
                height *= std::exp(std::exchange(rate, -rate) * x[i]);
            CHECK_NEAR(found[i], back.laplace(k, 0, x[i]),
                       1e-10 * std::max(1.0, std::exp(-k.real())) / (1 + abs(k)));
        }
    }
}

// These records are longer than a window, and have jumps, both signs and rough stretches.
BOOST_AUTO_TEST_CASE(windows_give_what_the_kept_interpolant_does)
{
    random_source r(6);
    for (int draw = 0; draw < 6; ++draw)
    {
        doubles x = jittered(9000, draw % 3 == 0 ? 0 : 0.4, 3);
        if (draw % 3 == 2)
            for (const std::size_t i : {100U, 4090U, 4096U, 8200U})
                x[i + 1] = x[i];
        doubles y = sample(
            [&](double t) {
                return std::pow(std::sin(900 * t), 2) + (t > 0.4 && t < 0.5 ? r.uniform(0, 1) : 0);
            },
            x);
        y.back() = draw % 2 == 0 ? 1 : -1;
        if (draw > 2)
            std::reverse(x.begin(), x.end());
        const sard::interpolant<double> u(x, y);
        const complex s(3, 500);
        CHECK_NEAR(sard::laplace(y, x, s), u.laplace(s), 1e-15);
        CHECK_RELATIVE(u.laplace(0), u.integrate(x.front(), x.back()), 1e-14);
        const doubles free = sard::convolve_exponential(y, x, 2.5);
        const doubles kept = u.convolve_exponential(2.5);
        const doubles areas = u.convolve_exponential(0);
        for (std::size_t i = 0; i < x.size(); i += 37)
        {
            CHECK_NEAR(free.at(i), kept.at(i), 1e-14);
            CHECK_NEAR(areas.at(i), u.integrate(x.front(), x[i]), 1e-14);
        }
    }
}

BOOST_AUTO_TEST_CASE(samples_that_are_not_negative_give_no_negative_result)
{
    random_source r(7);
    for (int draw = 0; draw < 300; ++draw)
    {
        const doubles x = at_random(std::size_t(r.whole(2, 40)), r);
        const double at = r.uniform(0, 1);
        const doubles y = sample(
            [&](double t) {
                return draw % 2 == 0 ? std::pow(std::max(t - at, 0.0), 3)
                                     : std::max(r.normal(), 0.0);
            },
            x);
        const double s = draw % 3 == 0 ? -decades(r, 0, 2.5) : decades(r, 0, 9);
        BOOST_CHECK_GE(sard::laplace(y, x, s), 0);
        const doubles found = sard::convolve_exponential(y, x, s);
        BOOST_CHECK_GE(*std::min_element(found.begin(), found.end()), 0);
    }
}

BOOST_AUTO_TEST_CASE(only_the_result_must_fit_the_type)
{
    const doubles x = sample([](double t) { return 1000 * t; }, equispaced(10001));
    const doubles decay = sample([](double t) { return std::exp(-t); }, x);
    CHECK_RELATIVE(sard::laplace(decay, x, -0.9), 10.0, 1e-9);
    CHECK_RELATIVE(sard::laplace({1e-300, 1e-300}, {1000, 1001}, -1),
                   std::exp(1000 + std::log(1e-300)) * std::expm1(1.0), 1e-12);
    CHECK_RELATIVE(sard::laplace({1e300, 1e300}, {1000, 1001}, 1),
                   std::exp(std::log(1e300) - 1000) * -std::expm1(-1.0), 1e-12);
    CHECK_RELATIVE(sard::laplace({1, 1, 0, 0, 0}, {0, 1, 1, 5e3, 1e4}, -1), std::expm1(1.0), 1e-14);
    CHECK_RELATIVE(sard::laplace(std::vector{1.F, 1.F}, 1e-30F, 1e35), 1e-35F, 1e-6);
    BOOST_CHECK_EQUAL(sard::laplace({1, 1}, {0, 1}, -1e150), infinity);
    BOOST_CHECK_EQUAL(sard::laplace({1, 1}, {1, 2}, 1e150), 0);
    CHECK_RELATIVE(sard::laplace({0, 1e300, 2e300}, {0, 1, 2}, 1e150), 1.0, 1e-14);
    for (const double gap : {700.0, 744.0, 750.0, 1000.0, 1380.0})
        CHECK_RELATIVE(
            sard::convolve_exponential({1e300, 1e300, 0, 0}, {0.0, 1.0, 1.0, 1 + gap}, 1).back(),
            std::exp(std::log(1e300) - gap) * -std::expm1(-1.0), 1e-12);

    const doubles level = sard::convolve_exponential(doubles(100000, 3), 50, 2);
    CHECK_RELATIVE(level.back(), 1.5, 4 * eps);
    CHECK_RELATIVE(sard::convolve_exponential(doubles(100001, 0.1), 0.1, 1e-5).back(),
                   -1e4 * std::expm1(-0.1), 1e-14);
    CHECK_RELATIVE(sard::convolve_exponential({0, 0, 0, 1, 1}, {0, 2e3, 4e3, 4e3, 4001}, -1).back(),
                   std::expm1(1.0), 1e-14);
}

BOOST_AUTO_TEST_CASE(takes_what_cumulative_takes)
{
    using namespace std::chrono_literals;
    const exponentials f{{{2, -1}}};
    const doubles x = equispaced(33);
    const doubles y = sample(f, x);
    const double exact = f.laplace(3, 0, 1).real();
    static_assert(std::is_same_v<decltype(sard::laplace(y, x, 3)), double>);
    static_assert(std::is_same_v<decltype(sard::laplace(std::vector{1.F, 2.F}, 1, complex())),
                                 std::complex<float>>);
    CHECK_RELATIVE(sard::laplace(y, 1.0 / 32, 3), exact, 1e-14);
    CHECK_RELATIVE(sard::laplace(y.begin(), y.end(), x, 3, 6), exact, 1e-13);
    CHECK_RELATIVE(sard::laplace(std::list(y.begin(), y.end()), 31250us, 3), exact, 1e-14);
    CHECK_RELATIVE(sard::laplace(doubles(y.rbegin(), y.rend()), doubles(x.rbegin(), x.rend()), 3),
                   -exact, 1e-14);
    CHECK_RELATIVE(sard::laplace(y, -1.0 / 32, -3), -exact, 1e-14);
    CHECK_RELATIVE(sard::laplace(y, sample([](double t) { return t + 64; }, x), 3),
                   exact * std::exp(-192.0), 1e-13);

    std::vector<std::chrono::system_clock::time_point> stamps;
    std::vector<complex> turned;
    for (std::size_t i = 0; i < y.size(); ++i)
    {
        stamps.push_back(std::chrono::system_clock::time_point(1700000000s) + int(i) * 31250us);
        turned.push_back(complex(1, 2) * y[i]);
    }
    CHECK_RELATIVE(sard::laplace(y, stamps, 3), exact, 1e-14);
    CHECK_RELATIVE(sard::interpolant<double>(stamps, y).laplace(3), exact, 1e-14);
    CHECK_RELATIVE(sard::laplace(turned, x, 3), complex(1, 2) * exact, 1e-14);
    const complex s(1, 50);
    CHECK_RELATIVE(sard::interpolant<complex>(x, turned).laplace(s),
                   complex(1, 2) * f.laplace(s, 0, 1), 1e-13);
    CHECK_RELATIVE(sard::convolve_exponential(turned.begin(), turned.end(), x, -s).back(),
                   complex(1, 2) * std::exp(s) * f.laplace(s, 0, 1), 1e-13);

    std::istringstream text("1 1 1");
    CHECK_RELATIVE(
        sard::laplace(std::istream_iterator<double>(text), std::istream_iterator<double>(), 0.5, 1),
        -std::expm1(-1.0), 1e-15);
}

BOOST_AUTO_TEST_CASE(bad_input)
{
    using quiet = boost::math::policies::policy<
        boost::math::policies::domain_error<boost::math::policies::ignore_error>>;
    const doubles y{1, 2, 3};
    CHECK_REJECTS(sard::laplace(y, 1, not_a_number), "s is nan");
    CHECK_REJECTS(sard::convolve_exponential(y, 1, complex(0, infinity)), "k is inf");
    CHECK_REJECTS(sard::laplace(y, 1, 1e200), "times a step is 1e+200");
    CHECK_REJECTS(sard::convolve_exponential(y, {0.0, 1e10, 3e10}, 1e300), "times a step is inf");
    CHECK_REJECTS(sard::laplace(y, {0, 2, 1}, 1), "monotone");
    CHECK_REJECTS(sard::laplace(y, {0, 1}, 1), "3 samples");
    CHECK_REJECTS(sard::laplace(y, {0, 1, 1}, 1, 2), "repeats");
    CHECK_REJECTS(sard::laplace(y, 1, 1, 4), "order m = 4");
    CHECK_REJECTS(sard::laplace(doubles(40, 1), 1, 1, 24), "Use at most 12");
    CHECK_REJECTS(sard::laplace(doubles(), 1, 1), "at least 1");
    BOOST_CHECK(std::isnan(sard::laplace(y, infinity, 1, {}, sard::automatic_order, quiet())));
    BOOST_CHECK(std::isnan(sard::convolve_exponential(y, 1, infinity, 2, quiet()).at(0)));
    BOOST_CHECK(std::isnan(sard::interpolant<double, quiet>(y, y).laplace(infinity)));
    BOOST_CHECK(std::isnan(sard::laplace({1, not_a_number, 1}, 1, 1)));
    BOOST_CHECK_EQUAL(sard::laplace({5}, 1, 1), 0);
    BOOST_CHECK(sard::convolve_exponential(y, 0, 1) == doubles(3, 0));
}

BOOST_AUTO_TEST_SUITE_END()
