// `cumulative` with the automatic order.

#include "../support/checks.hpp"
#include "../support/grids.hpp"

BOOST_AUTO_TEST_SUITE(cumulative)

using namespace support;

namespace {

/// Noise, sparse spikes, steps, or smooth bumps between stretches of zeros.
doubles never_negative(std::size_t count, random_source& random)
{
    const std::size_t style = random.whole(0, 4);
    const double width = random.uniform(0.5, 8);
    doubles y(count);
    double level = 0;
    for (std::size_t i = random.whole(0, count / 2); i < count; ++i)
    {
        const bool event = random.uniform(0, 1) < 0.15;
        level = event ? double(random.whole(0, 3)) : level;
        const double wave = std::sin(double(i) / width);
        const std::array<double, 5> styles{
            random.uniform(0, 1), event ? std::exp(random.uniform(-20, 5)) : 0, level,
            std::pow(std::max(wave, 0.0), 4), std::exp(-30 * wave * wave)};
        y[i] = styles.at(style);
    }
    return y;
}

/// The first index at which two results differ by more than `tolerance`, or either is not finite.
std::size_t first_difference(const doubles& a, const doubles& b, double tolerance)
{
    const auto same = [=](double p, double q) { return distance(p, q) <= tolerance; };
    return std::size_t(std::mismatch(a.begin(), a.end(), b.begin(), same).first - a.begin());
}

template <class Primitive>
double worst_error(const doubles& running, const doubles& x, const Primitive& primitive)
{
    double worst = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
        worst = std::max(distance(running[i], primitive(x[i]) - primitive(x[0])), worst);
    return worst;
}

double smooth(double t)
{
    return std::exp(t) * std::cos(3 * t);
}

double smooth_primitive(double t)
{
    return std::exp(t) * (std::cos(3 * t) + 3 * std::sin(3 * t)) / 10;
}

doubles running_trapezoid(const doubles& y, const doubles& x)
{
    doubles plain{0};
    for (std::size_t i = 1; i < x.size(); ++i)
        plain.push_back(plain.back() + (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2);
    return plain;
}

/// From the acceleration of a burst of tones, sampled at 100 Hz, to its displacement. Returns the
/// worst error over the trapezoid rule's.
double burst_over_trapezoid(const doubles& hertz, const doubles& phases)
{
    const auto burst = [&](double t, bool differentiated) {
        double sum = 0;
        for (std::size_t k = 0; k < hertz.size(); ++k)
        {
            const double w = 2 * pi * hertz[k];
            const std::complex<double> slope(8 - t, w);
            sum += std::imag(std::polar(1 / (w * w), w * t + phases[k]) *
                             (differentiated ? slope * slope - 1.0 : 1.0));
        }
        return std::exp(-(t - 8) * (t - 8) / 2) * sum;
    };
    const auto displacement = [&](double t) { return burst(t, false); };
    const doubles x = equispaced(2001, 0, 20);
    const doubles y = sample([&](double t) { return burst(t, true); }, x);
    return worst_error(sard::cumulative(sard::cumulative(y, 0.01), 0.01), x, displacement) /
           worst_error(running_trapezoid(running_trapezoid(y, x), x), x, displacement);
}

/// exp(-rate * t) on some nodes, and its running integral.
struct exponential_record
{
    exponential_record(doubles nodes, double k)
        : x(std::move(nodes)), rate(k), y(sample([k](double t) { return std::exp(-k * t); }, x)),
          running(sard::cumulative(y, x))
    {}

    double step(std::size_t i) const { return x[i + 1] - x[i]; }
    double exact(std::size_t i) const { return -y[i] * std::expm1(-rate * step(i)) / rate; }
    double plain(std::size_t i) const { return step(i) * (y[i] + y[i + 1]) / 2; }
    double found(std::size_t i) const { return running[i + 1] - running[i]; }
    /// Of a difference of two entries.
    double rounding() const { return 4 * eps * std::abs(running.back()); }

    doubles x;
    double rate;
    doubles y;
    doubles running;
};

/// A decay or a growth by up to exp(25), and by up to e a mean step, in either direction.
exponential_record draw_exponential(grid_kind kind, std::size_t count, random_source& random)
{
    doubles x = grid_of(kind, count, random);
    if (random.whole(0, 1) == 0)
        std::reverse(x.begin(), x.end());
    const double rate = std::min(25.0, double(count) * std::exp(random.uniform(-3, 0)));
    return {x, random.whole(0, 1) == 0 ? rate : -rate};
}

} // namespace

BOOST_AUTO_TEST_CASE(a_step_a_spike_a_peak_and_a_nan)
{
    const doubles step = sard::cumulative({0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, 1);
    for (std::size_t i = 0; i < 12; ++i)
        CHECK_NEAR(step[i], std::max(double(i) - 5.5, 0.0), i < 6 ? 0 : 0.05);

    doubles y(1000, 0);
    y[4] = 1;
    const doubles spike = sard::cumulative(y, 1);
    BOOST_CHECK(spike[1] == 0 && spike[3] == 0);
    CHECK_NEAR(spike[6], sard::integrate(y, 1), 4 * eps);

    const doubles peak = sard::cumulative(
        sample([](double i) { return std::exp(-(i - 10) * (i - 10) / 2); }, equispaced(21, 0, 20)),
        1);
    BOOST_CHECK(std::is_sorted(peak.begin(), peak.end()));
    CHECK_NEAR(peak[10], std::sqrt(pi / 2), 0.01);

    y.assign(1000, 1);
    y.back() = not_a_number;
    const doubles broken = sard::cumulative(y, 1);
    CHECK_NEAR(broken[995], 995.0, 1e-12);
    BOOST_CHECK(std::isnan(broken.back()));
    y.back() = 1;
    y[500] = infinity;
    BOOST_CHECK_EQUAL(sard::cumulative(y, 1)[700], infinity);
}

BOOST_AUTO_TEST_CASE(it_never_falls_and_stays_zero_until_the_samples_leave_it)
{
    for_each_kind(150, [](grid_kind kind, random_source& random) {
        doubles x = grid_of(kind, random.whole(2, random.whole(0, 9) == 0 ? 1000 : 60), random);
        if (kind != grid_kind::even)
            for (std::size_t repeats = random.whole(0, 2); repeats > 0; --repeats)
            {
                const auto place = x.begin() + std::ptrdiff_t(random.whole(0, x.size() - 1));
                x.insert(place, double(*place));
            }
        const doubles y = never_negative(x.size(), random);
        const doubles running = sard::cumulative(y, x);
        BOOST_CHECK(std::is_sorted(running.begin(), running.end()));
        BOOST_CHECK_EQUAL(running.back(), sard::integrate(y, x));
        const std::size_t zeros = first_difference(y, doubles(y.size(), 0), 0);
        BOOST_CHECK_EQUAL(running[std::max<std::size_t>(zeros, 1) - 1], 0);

        // Negated samples on negated nodes have the same integral.
        const auto negated = [](const doubles& v) {
            return sample([](double t) { return -t; }, v);
        };
        BOOST_CHECK(sard::cumulative(negated(y), negated(x)) == running);
        const std::vector<float> narrow = sard::cumulative(std::vector<float>(y.begin(), y.end()),
                                                           std::vector<float>(x.begin(), x.end()));
        BOOST_CHECK(std::is_sorted(narrow.begin(), narrow.end()));
    });
}

BOOST_AUTO_TEST_CASE(a_nan_spoils_only_a_few_entries_before_it)
{
    for_each_kind(60, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, random.whole(30, 400), random);
        const std::size_t place = random.whole(13, x.size() - 1);
        // Steps may differ by 1e5, and so multiply the rounding of the samples.
        const auto line = [](double t) { return 1 + t; };
        doubles y = sample(line, x);
        y[place] = not_a_number;
        const doubles exact = sample([](double t) { return t + t * t / 2; }, x);
        BOOST_CHECK_GE(first_difference(sard::cumulative(y, x), exact, 1e-10) + 2, place);
        y = sample([](double t) { return std::exp(-3 * t); }, x);
        y[place] = not_a_number;
        const doubles decayed = sample([](double t) { return -std::expm1(-3 * t) / 3; }, x);
        BOOST_CHECK_GE(
            first_difference(sard::cumulative(y, x, sard::decay(3)), decayed, 1e-10) + 12, place);
    });
}

BOOST_AUTO_TEST_CASE(a_spike_or_a_jump_leaves_earlier_entries_sound)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::jittered, grid_kind::gaps})
    {
        doubles ratios;
        random_source random(5);
        for (int draw = 0; draw < 300; ++draw)
        {
            doubles x = grid_of(kind, random.whole(40, 400), random);
            const std::size_t place = random.whole(25, x.size() - 1);
            doubles y = sample(smooth, x);
            for (std::size_t i = place; i < (draw % 2 == 0 ? y.size() : place + 1); ++i)
                y[i] -= 50;
            const doubles running = sard::cumulative(y, x);
            const doubles plain = running_trapezoid(y, x);
            x.resize(place - 12);
            ratios.push_back(worst_error(running, x, smooth_primitive) /
                             worst_error(plain, x, smooth_primitive));
        }
        BOOST_CHECK_LT(quantile(ratios, 0.5), 1e-3);
        BOOST_CHECK_LT(quantile(ratios, 1), 1);
    }
}

BOOST_AUTO_TEST_CASE(a_spike_at_the_end_takes_its_own_error)
{
    for (const double late : {0.0, 0.1})
        for (std::size_t place = 95; place <= 100; ++place)
        {
            doubles x = equispaced(101, 0, 100);
            x[50] += late;
            doubles y = sample([](double t) { return 2 + std::sin(pi * t / 5); }, x);
            y[place] = 1e6;
            // The trapezoid rule is off by up to 0.1.
            CHECK_NEAR(sard::cumulative(y, x)[80], 160.0, 1e-3);
        }
}

BOOST_AUTO_TEST_CASE(a_burst_integrated_twice_does_not_drift)
{
    BOOST_CHECK_LT(burst_over_trapezoid({2, 27}, {0, 0}), 1);
    // A harmonic of each of these has the samples of a constant.
    for (const double hertz : {20.0, 25.0, 100.0 / 3, 37.5, 40.0})
        for (const double phase : {0.0, 1.0})
            BOOST_CHECK_LT(burst_over_trapezoid({hertz}, {phase}), 1.01);
    random_source random(3);
    for (const auto& [top, median, worst] :
         {std::array{10.0, 0.01, 0.01}, {25.0, 0.5, 1.5}, {40.0, 1.5, 3.0}})
    {
        doubles ratios;
        for (int draw = 0; draw < 121; ++draw)
        {
            doubles hertz;
            doubles phases;
            while (hertz.size() < 12)
            {
                hertz.push_back(random.uniform(1, top));
                phases.push_back(random.uniform(0, 2 * pi));
            }
            ratios.push_back(burst_over_trapezoid(hertz, phases));
        }
        BOOST_TEST_MESSAGE("up to " << top << " Hz: " << quantile(ratios, 0.5) << ", at worst "
                                    << quantile(ratios, 1));
        BOOST_CHECK_LT(quantile(ratios, 0.5), median);
        BOOST_CHECK_LT(quantile(ratios, 1), worst);
    }
}

BOOST_AUTO_TEST_CASE(the_shortest_records_are_exact_on_their_polynomials)
{
    CHECK_NEAR(sard::cumulative({0, 1, 4}, 1.0, sard::polynomial())[1], 1.0 / 3, 4 * eps);
    CHECK_NEAR(sard::cumulative({0, 1, 8, 27, 64}, 1.0, sard::polynomial())[1], 0.25, 64 * eps);
}

BOOST_AUTO_TEST_CASE(a_load_that_switches_stays_near_its_levels)
{
    CHECK_NEAR(sard::cumulative({10, 10, 0, 0, 0, 0, 0, 0}, 1.0)[1], 10.0, 0.5);
    CHECK_NEAR(sard::cumulative({20, 20, 10, 10, 20, 20, 10}, {0, 4, 5, 9, 10, 17, 28})[1] / 4,
               20.0, 0.5);
    random_source random(4);
    for (const auto& [count, is_even] :
         {std::pair(7U, false), {15U, false}, {60U, false}, {7U, true}, {15U, true}, {60U, true}})
    {
        doubles overshoots;
        for (int draw = 0; draw < 1000; ++draw)
        {
            const doubles x =
                is_even ? equispaced(count)
                : draw % 2 == 0
                    ? random_nodes(count, random)
                    : from_steps(count, [&](std::size_t) { return double(random.whole(1, 11)); });
            const double chance = random.uniform(0.1, 0.5);
            double level = 0;
            const doubles y = sample(
                [&](double) {
                    return 10 + 10 * (level = random.uniform(0, 1) < chance ? 1 - level : level);
                },
                x);
            const doubles running = sard::cumulative(y, x);
            double& worst = overshoots.emplace_back();
            for (std::size_t i = 1; i < count; ++i)
                worst = std::max(
                    worst, distance((running[i] - running[i - 1]) / (x[i] - x[i - 1]), 15.0) - 5);
        }
        BOOST_TEST_MESSAGE(count << " nodes: " << quantile(overshoots, 0.99) << ", at worst "
                                 << quantile(overshoots, 1));
        // The levels are 10 apart. Close samples 10, 20, 20, 10 may as well be a smooth peak, and
        // with steps of 1 : 2 : 1 its parabola has a mean of 22.2.
        BOOST_CHECK_LT(quantile(overshoots, is_even ? 1 : 0.99), 2.25);
        BOOST_CHECK_LT(quantile(overshoots, 1), 5);
    }
}

BOOST_AUTO_TEST_CASE(a_steep_exponential_near_the_named_one_keeps_every_entry)
{
    const auto worst_share = [](const doubles& x, double rate, double named) {
        const doubles y = sample([=](double t) { return std::exp(rate * t); }, x);
        const doubles running = sard::cumulative(y, x, sard::decay(-named));
        double worst = 0;
        // The last entry is that of `integrate`.
        for (std::size_t i = 1; i + 1 < x.size(); ++i)
            worst = std::max(worst, relative_error(running[i], std::expm1(rate * x[i]) / rate));
        return worst;
    };
    BOOST_CHECK_LT(worst_share(equispaced(61, 0, 5), 99.9, 100), 0.05);
    doubles shares;
    random_source random(6);
    for (int draw = 0; draw < 200; ++draw)
    {
        const doubles x = grid_of(draw % 2 == 0 ? grid_kind::even : grid_kind::jittered,
                                  random.whole(10, 60), random);
        const double rate = random.uniform(1, 10) * double(x.size());
        shares.push_back(worst_share(x, rate, rate * random.uniform(0.999, 1.001)));
    }
    BOOST_CHECK_LT(quantile(shares, 0.5), 0.005);
    BOOST_CHECK_LT(quantile(shares, 1), 0.05);
}

BOOST_AUTO_TEST_CASE(complex_samples_are_two_real_records)
{
    for_each_kind(3, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, 500, random);
        const doubles re = sample([](double t) { return t < 0.5 ? -1.0 : 2.0; }, x);
        const doubles im = sample(smooth, x);
        std::vector<std::complex<double>> z;
        for (std::size_t i = 0; i < x.size(); ++i)
            z.emplace_back(re[i], im[i]);
        const auto running = sard::cumulative(z, x);
        BOOST_CHECK_EQUAL(running.back(), sard::integrate(z, x));
        const doubles re_running = sard::cumulative(re, x);
        const doubles im_running = sard::cumulative(im, x);
        for (std::size_t i = 0; i < x.size(); i += 7)
        {
            CHECK_NEAR(running[i], std::complex<double>(re_running[i], im_running[i]), 1e-14);
            if (x[std::min(i + 12, x.size() - 1)] < 0.5)
                CHECK_NEAR(running[i].real(), -x[i], 1e-14);
        }
    });
}

BOOST_AUTO_TEST_CASE(smooth_data_is_accurate_at_every_node)
{
    for (const grid_kind kind :
         {grid_kind::even, grid_kind::jittered, grid_kind::gaps, grid_kind::random})
    {
        doubles errors;
        doubles near_zeros;
        for (std::uint64_t seed = 0; seed < 100; ++seed)
        {
            random_source random(seed);
            const doubles x = grid_of(kind, random.whole(65, seed % 10 == 0 ? 7000 : 100), random);
            errors.push_back(
                worst_error(sard::cumulative(sample(smooth, x), x), x, smooth_primitive));
            // Touching 0 must not cost a function that is never negative its accuracy.
            const double root = random.uniform(0, 1);
            const doubles y = sample([=](double t) { return std::pow(std::sin(t - root), 2); }, x);
            near_zeros.push_back(worst_error(sard::cumulative(y, x), x, [=](double t) {
                return t / 2 - std::sin(2 * (t - root)) / 4;
            }));
        }
        const double share = kind == grid_kind::random ? 0.5 : 0.95;
        BOOST_CHECK_LT(quantile(errors, share), 3e-11);
        BOOST_CHECK_LT(quantile(near_zeros, share), 3e-11);
    }
}

BOOST_AUTO_TEST_CASE(noise_costs_little_more_than_it_costs_the_trapezoid)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::gaps, grid_kind::random})
        for (const double noise : {1e-6, 1e-3, 1e-1})
        {
            doubles ratios;
            for (std::uint64_t seed = 0; seed < 60; ++seed)
            {
                random_source random(seed);
                const doubles x = grid_of(kind, 100, random);
                const doubles y =
                    sample([&](double t) { return smooth(t) + noise * random.normal(); }, x);
                const doubles plain = running_trapezoid(y, x);
                ratios.push_back(worst_error(sard::cumulative(y, x), x, smooth_primitive) /
                                 worst_error(plain, x, smooth_primitive));
            }
            BOOST_CHECK_LT(quantile(ratios, 0.5), 1.5);
        }
}

BOOST_AUTO_TEST_CASE(the_tail_of_a_decay_gets_none_of_the_error_of_its_start)
{
    const exponential_record even(equispaced(81, 0, 40), 1);
    // The trapezoid is 2% too high.
    CHECK_RELATIVE(even.running[80] - even.running[40], std::exp(-20) - std::exp(-40),
                   even.plain(0) / even.exact(0) - 1);

    // A rate that is only near the true one leaves areas that look exact.
    const exponential_record fine(equispaced(401, 0, 40), 1);
    const doubles named = sard::cumulative(fine.y, fine.x, sard::decay(0.5));
    CHECK_RELATIVE(named[400] - named[200], std::exp(-20) - std::exp(-40),
                   fine.plain(0) / fine.exact(0) - 1);

    // `integrate` is 5% too low here, and the intervals that it is wrong about must bear that.
    const exponential_record sparse({0, 1, 2, 4, 8, 12, 24, 48}, 0.2);
    const double missing = (1 - sparse.y.back()) / 0.2 - sparse.running.back();
    for (std::size_t i = 0; i < 7; ++i)
        CHECK_NEAR(sparse.found(i), sparse.exact(i),
                   i < 5 ? sparse.plain(i) - sparse.exact(i) : missing + sparse.exact(6) / 2);
    CHECK_RELATIVE(sparse.found(6), sparse.exact(6), 0.5);
}

BOOST_AUTO_TEST_CASE(every_interval_of_an_exponential_has_a_sound_area)
{
    for (const grid_kind kind : grid_kinds)
        for (const std::size_t most : {14U, 400U})
        {
            BOOST_TEST_INFO_SCOPE("kind " << int(kind) << ", up to " << most << " samples");
            doubles ratios;
            for (std::uint64_t seed = 0; seed < 100; ++seed)
            {
                random_source random(seed);
                const exponential_record r = draw_exponential(kind, random.whole(4, most), random);
                double worst = 0;
                double plain = 0;
                for (std::size_t i = 0; i + 1 < r.x.size(); ++i)
                {
                    const double error = distance(r.found(i), r.exact(i)) - r.rounding();
                    worst = std::max(worst, error / std::abs(r.exact(i)));
                    plain = std::max(plain, relative_error(r.plain(i), r.exact(i)));
                }
                ratios.push_back(worst / plain);
            }
            // Across an outage or the gaps of random nodes `integrate` is the trapezoid rule, and
            // elsewhere it can be several times worse.
            const bool has_long_gaps = kind == grid_kind::random || kind >= grid_kind::outages;
            BOOST_CHECK_LT(quantile(ratios, 0.5), has_long_gaps ? 1.25 : 1);
            BOOST_CHECK_LT(quantile(ratios, 1), 10);
        }
}

BOOST_AUTO_TEST_CASE(a_mean_lies_between_monotone_samples_if_the_total_allows_it)
{
    for_each_kind(100, [](grid_kind kind, random_source& random) {
        const exponential_record r = draw_exponential(kind, random.whole(3, 300), random);
        const double direction = r.step(0) < 0 ? -1 : 1;
        double least = 0;
        double most = 0;
        double outside = 0;
        for (std::size_t i = 0; i + 1 < r.x.size(); ++i)
        {
            const double low = std::abs(r.step(i)) * std::min(r.y[i], r.y[i + 1]);
            const double high = std::abs(r.step(i)) * std::max(r.y[i], r.y[i + 1]);
            least += low;
            most += high;
            outside =
                std::max({outside, low - direction * r.found(i), direction * r.found(i) - high});
        }
        const double total = direction * r.running.back();
        BOOST_CHECK_LE(outside, std::max({0.0, least - total, total - most}) + r.rounding());
    });
}

BOOST_AUTO_TEST_CASE(a_short_record_is_little_worse_than_its_total)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::jittered})
    {
        doubles ratios;
        for (std::uint64_t seed = 0; seed < 500; ++seed)
        {
            random_source random(seed);
            const doubles x = grid_of(kind, random.whole(8, 12), random);
            const double middle = random.uniform(0.2, 0.8);
            const double rate = random.uniform(4, 30);
            const doubles y = sample([=](double t) { return std::tanh(rate * (t - middle)); }, x);
            const auto primitive = [=](double t) {
                return std::log(std::cosh(rate * (t - middle))) / rate;
            };
            const doubles plain = running_trapezoid(y, x);
            const doubles running = sard::cumulative(y, x);
            const double forced = distance(running.back(), primitive(1) - primitive(0));
            ratios.push_back(worst_error(running, x, primitive) /
                             std::max(forced, worst_error(plain, x, primitive)));
        }
        BOOST_CHECK_LE(quantile(ratios, 0.5), 1 + 1e-9);
        BOOST_CHECK_LT(quantile(ratios, 1), 2);
    }
}

BOOST_AUTO_TEST_CASE(run_backward_the_area_that_remains_keeps_its_digits)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::jittered, grid_kind::gaps})
    {
        doubles errors;
        for (std::uint64_t seed = 0; seed < 10; ++seed)
        {
            // The samples fall to 1e-260 or so, by 5% a step.
            random_source random(seed);
            const double rate = random.uniform(500, 600);
            doubles x = grid_of(kind, 12000, random);
            std::reverse(x.begin(), x.end());
            const exponential_record r(x, rate);
            double worst = 0;
            for (std::size_t i = 1; i < x.size(); ++i)
                worst =
                    std::max(worst, relative_error(-r.running[i],
                                                   -r.y[i] * std::expm1(rate * (x[i] - 1)) / rate));
            errors.push_back(worst);
        }
        // The series is of order 8. The last entries share the error of `integrate`, of order 6.
        BOOST_CHECK_LT(quantile(errors, 0.5), std::pow(0.05, 8));
        BOOST_CHECK_LT(quantile(errors, 1), std::pow(0.05, 6));
    }
}

BOOST_AUTO_TEST_CASE(zeros_get_no_area)
{
    for_each_kind(300, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, random.whole(30, 80), random);
        const doubles y = never_negative(x.size(), random);
        const doubles running = sard::cumulative(y, x);
        const double rounding = 1e-12 * running.back();
        double on_zeros = 0;
        for (std::size_t i = 1; i < x.size(); ++i)
            on_zeros += y[i - 1] == 0 && y[i] == 0 ? running[i] - running[i - 1] : 0;
        BOOST_CHECK_LE(on_zeros, rounding);
    });
}

BOOST_AUTO_TEST_CASE(the_unit_of_length_does_not_matter)
{
    for (const grid_kind kind : {grid_kind::even, grid_kind::gaps})
        for (const double unit : {0x1p-700, 0x1p700})
        {
            random_source random(1);
            const exponential_record r(grid_of(kind, 300, random), 25);
            const auto scaled = [=](double t) { return t * unit; };
            BOOST_CHECK_EQUAL(first_difference(sard::cumulative(r.y, sample(scaled, r.x)),
                                               sample(scaled, r.running), r.rounding() * unit),
                              r.x.size());
        }
}

BOOST_AUTO_TEST_SUITE_END()
