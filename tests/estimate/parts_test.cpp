// `estimate` between limits. With --log_level=message it prints the figures of docs/estimate.md.

#include "trials.hpp"

#include <chrono>
#include <list>

BOOST_AUTO_TEST_SUITE(parts)

using namespace support;
using sard::limits;

namespace {

const doubles hours{0, 0.5, 1, 2, 4, 6, 8, 12, 24};
const doubles levels{0, 4.79, 6.82, 7.69, 6.68, 5.49, 4.49, 3.01, 0.907};
/// The curve that they were rounded from.
const shape drug = shapes::dose(0.1, 1.5).placed(0, 1, 10);

/// The errors of many parts.
struct part_errors
{
    void add(const doubles& y, const doubles& x, const shape& curve, double a, double b)
    {
        const auto [value, error] = sard::estimate(y, x, limits(a, b));
        const double exact = curve.area({a, std::min(b, 1e100)});
        // The true area is a difference too.
        const double rounding = 16 * eps * std::abs(curve.antiderivative(a));
        relative.push_back(relative_error(value, exact));
        over_bar.push_back(distance(value, exact) / (error + rounding + 1e-300));
        over_both_bars.push_back(distance(value, exact) /
                                 (error + rounding + sard::estimate(y, x).error));
    }

    double covered() const { return 1 - outcomes::share_above(over_bar, 1); }

    doubles relative;
    doubles over_bar;
    /// With that of the whole.
    doubles over_both_bars;
};

} // namespace

BOOST_AUTO_TEST_CASE(a_table_of_a_drugs_areas)
{
    for (const auto& [a, b, share] : {std::array{0.0, 12.0, 0.002},
                                      {12.0, 24.0, 0.002},
                                      {3.0, 3.1, 0.005},
                                      {24.0, 24.1, 0.002},
                                      {24.0, 48.0, 0.01}})
    {
        const auto [value, error] = sard::estimate(levels, hours, limits(a, b));
        CHECK_NEAR(value, drug.area({a, b}), std::min(error, share * value));
    }
    const auto whole = sard::estimate(levels, hours);
    const auto all = sard::estimate(levels, hours, limits(0, 24));
    BOOST_CHECK(all.value == whole.value && all.error == whole.error);
    const auto to_infinity = sard::estimate_to_infinity(levels, hours);
    const auto unbounded = sard::estimate(levels, hours, limits(0, infinity));
    BOOST_CHECK(unbounded.value == to_infinity.value && unbounded.error == to_infinity.error);
    const auto late = sard::estimate(levels, hours, limits(12, 24));
    const auto reversed = sard::estimate(levels, hours, limits(24, 12));
    BOOST_CHECK(reversed.value == -late.value && reversed.error == late.error);
    for (const double t : {-0.2, 5.0, 30.0})
        BOOST_CHECK_EQUAL(sard::estimate(levels, hours, limits(t, t)).error, 0);
}

BOOST_AUTO_TEST_CASE(adjacent_parts_add_up)
{
    for_each_kind(25, [](grid_kind kind, random_source& r) {
        doubles x = grid_of(kind, r.whole(0, 20) == 0 ? 3000 : r.whole(5, 60), r);
        if (r.whole(0, 2) == 0)
        {
            const auto place = x.begin() + std::ptrdiff_t(r.whole(0, x.size() - 4));
            x.insert(place, double(*place));
        }
        doubles y = sample(shapes::dose(r.uniform(2, 6), r.uniform(10, 40)).f, x);
        (r.whole(0, 1) == 0 ? noises::none : noises::proportional)(y, r);
        // Nodes that rise from 0, fall from it, rise to it, and fall to it.
        const double sign = r.whole(0, 1) == 0 ? 1 : -1;
        const double shift = double(r.whole(0, 1));
        const auto placed = [&](double t) { return sign * (t - shift); };
        const doubles nodes = sample(placed, x);
        const auto sum_over = [&](doubles cuts) {
            std::sort(cuts.begin(), cuts.end());
            double sum = 0;
            for (std::size_t k = 1; k < cuts.size(); ++k)
                sum += sard::estimate(y, nodes, limits(placed(cuts[k - 1]), placed(cuts[k]))).value;
            return sum;
        };
        const double a = r.uniform(0, 1);
        CHECK_RELATIVE(sum_over({0, a, a * 0.999, x[r.whole(0, x.size() - 1)], 1}),
                       sard::estimate(y, nodes).value, 1e-13);
        const double total = sard::estimate_to_infinity(y, nodes, quiet_policy()).value;
        if (!std::isnan(total))
            CHECK_RELATIVE(sum_over({0, a, 1 + a / 1000, 1 + a, infinity}), total, 1e-13);
    });
}

BOOST_AUTO_TEST_CASE(the_bar_covers_parts_of_any_size)
{
    using named = std::pair<const char*, noise_maker>;
    for (const auto& [name, spoil] : {named{"clean", noises::none},
                                      {"noisy", noises::lasting<0>},
                                      {"proportional", noises::proportional},
                                      {"bits", noises::converter},
                                      {"digits", noises::few_digits},
                                      {"limit", noises::detection_limit}})
    {
        BOOST_TEST_INFO_SCOPE(name);
        random_source r(1);
        // Any two points, one interval, two points within one, and a little outside the nodes.
        std::array<part_errors, 4> found;
        for (const shape_family& family : measured_shapes())
            for (const grid_kind kind :
                 {grid_kind::even, grid_kind::jittered, grid_kind::gaps, grid_kind::random,
                  grid_kind::two_rates, grid_kind::graded})
                for (int draw = 0; draw < 8; ++draw)
                {
                    const shape curve = family.draw(r);
                    const doubles x = grid_of(kind, r.whole(9, draw % 2 == 0 ? 20 : 100), r);
                    doubles y = sample(curve.f, x);
                    spoil(y, r);
                    const std::array u{r.uniform(0, 1), r.uniform(0, 1)};
                    const std::size_t i = r.whole(0, x.size() - 2);
                    const double step = x[i + 1] - x[i];
                    found[0].add(y, x, curve, u[0], u[1]);
                    found[1].add(y, x, curve, x[i], x[i + 1]);
                    found[2].add(y, x, curve, x[i] + u[0] * step, x[i] + u[1] * step);
                    found[3].add({y.begin() + 1, y.end()}, {x.begin() + 1, x.end()}, curve,
                                 x[1] - u[0] * std::min(x[1], x[2] - x[1]), x[1]);
                }
        BOOST_TEST_MESSAGE(name << ": " << found[0].covered() << ", " << found[1].covered() << ", "
                                << found[2].covered() << ", " << found[3].covered());
        for (const part_errors& each : found)
            BOOST_CHECK_GE(each.covered(), 0.92);
        // A part may lie wholly among samples that show no error, and then has no bar to speak of.
        BOOST_CHECK_LE(quantile(found[0].over_bar, 0.99), 3);
        BOOST_CHECK_LE(quantile(found[0].over_both_bars, 1), 10);
        if (spoil != noises::none)
            BOOST_CHECK_LE(1 / quantile(found[0].over_bar, 0.5), 100);
    }
}

BOOST_AUTO_TEST_CASE(clean_sparse_doses)
{
    random_source r(2);
    part_errors inside;
    part_errors beyond;
    for (const doubles& x :
         {hours, doubles{0, 0.5, 1, 2, 3, 6, 10, 24, 36}, doubles{0, 1, 2, 4, 8, 12, 24, 48}})
        for (int draw = 0; draw < 100; ++draw)
        {
            const shape curve = shapes::dose(r.uniform(0.05, 0.3), r.uniform(0.6, 3));
            const std::array t{r.uniform(0, x.back()), r.uniform(0, x.back())};
            inside.add(sample(curve.f, x), x, curve, t[0], t[1]);
            beyond.add(sample(curve.f, x), x, curve, x.back() + t[0],
                       draw % 4 == 0 ? infinity : x.back() + t[1]);
        }
    for (const part_errors& found : {inside, beyond})
    {
        BOOST_TEST_MESSAGE("median " << quantile(found.relative, 0.5) << ", worst "
                                     << quantile(found.relative, 1) << ", covered "
                                     << found.covered() << ", at worst "
                                     << quantile(found.over_bar, 1));
        BOOST_CHECK_LE(quantile(found.relative, 0.5), 0.003);
        BOOST_CHECK_LE(quantile(found.relative, 1), 0.1);
        BOOST_CHECK_GE(found.covered(), 0.92);
    }
}

BOOST_AUTO_TEST_CASE(a_few_noisy_samples_do_not_look_clean_by_chance)
{
    random_source r(5);
    part_errors found;
    for (const doubles& x : {hours, doubles{0, 1, 2, 4, 8, 12, 24}})
        for (int draw = 0; draw < 200; ++draw)
        {
            const double out = r.uniform(0.1, 0.3);
            const shape curve =
                draw % 2 == 0 ? shapes::decay(out) : shapes::dose(out, r.uniform(0.8, 3));
            const doubles y =
                sample([&](double t) { return curve.f(t) * (1 + 0.05 * r.normal()); }, x);
            for (std::size_t i = 1; i < x.size(); ++i)
                found.add(y, x, curve, x[i - 1], x[i]);
        }
    BOOST_TEST_MESSAGE("covered " << found.covered() << ", at worst "
                                  << quantile(found.over_bar, 1));
    BOOST_CHECK_GE(found.covered(), 0.95);
    BOOST_CHECK_LE(quantile(found.over_bar, 1), 10);
    BOOST_CHECK_LE(1 / quantile(found.over_bar, 0.5), 30);
}

BOOST_AUTO_TEST_CASE(no_part_of_a_noisy_dose_is_negative)
{
    const doubles x{0, 0.5, 1, 2, 4, 8, 12, 24, 48};
    BOOST_CHECK_EQUAL(
        sard::estimate({0.0, 5.0, 8.0, 7.0, 4.0, 1.5, 0.5, 0.0, 0.0}, x, limits(24, 48)).value, 0);
    random_source r(4);
    for (int draw = 0; draw < 200; ++draw)
    {
        const shape curve = shapes::dose(r.uniform(0.05, 0.4), r.uniform(0.6, 3));
        doubles y = sample([&](double t) { return curve.f(t) * std::exp(0.1 * r.normal()); }, x);
        (draw % 2 == 0 ? noises::none : noises::detection_limit)(y, r);
        for (double a = 0; a < 100; a += 9)
            BOOST_CHECK(!(sard::estimate(y, x, limits(a, a + 6), quiet_policy()).value < -1e-15));
    }
}

BOOST_AUTO_TEST_CASE(smooth_equal_steps)
{
    random_source r(3);
    part_errors found;
    for (int draw = 0; draw < 200; ++draw)
    {
        const shape curve =
            shapes::line(2) + shapes::wave(r.uniform(1, 10), r.uniform(0, 6), r.uniform(0, 4));
        const doubles x = equispaced(r.whole(33, 200));
        const double a = r.uniform(-x[1], 1);
        found.add(sample(curve.f, x), x, curve, a, r.uniform(0, 1 + x[1]));
    }
    BOOST_TEST_MESSAGE("median " << quantile(found.relative, 0.5) << ", worst "
                                 << quantile(found.relative, 1));
    BOOST_CHECK_LE(quantile(found.relative, 0.5), 1e-9);
    BOOST_CHECK_LE(quantile(found.relative, 1), 1e-6);
    BOOST_CHECK_GE(found.covered(), 0.92);
}

BOOST_AUTO_TEST_CASE(a_small_late_part_has_a_small_bar)
{
    const doubles x = equispaced(401, 0, 400);
    doubles y = sample(shapes::decay(1).f, x);
    y[3] *= 1.1;
    const auto [value, error] = sard::estimate(y, 1, limits(380.5, 390));
    CHECK_NEAR(value, std::exp(-380.5) - std::exp(-390), error);
    BOOST_CHECK_LT(error, 1e-10 * value);

    // Only the whole sees this spike well, and the first intervals get what it adds.
    const shape layer = shapes::decay(200, 100) + shapes::wave(1, 0);
    const auto half = sard::estimate(sample(layer.f, equispaced(65)), 1.0 / 64, limits(0, 0.5));
    CHECK_NEAR(half.value, layer.area({0, 0.5}), half.error);
    BOOST_CHECK_LT(half.error, 1e-10);
}

BOOST_AUTO_TEST_CASE(each_model_of_a_tail_keeps_its_shape)
{
    const doubles x = equispaced(60, 0, 12);
    const shape gamma{[](double t) { return std::sqrt(t) * std::exp(-t / 2); },
                      [](double t) {
                          return std::sqrt(2 * pi) * std::erf(std::sqrt(t / 2)) -
                                 2 * std::sqrt(t) * std::exp(-t / 2);
                      }};
    for (const shape& curve : {shapes::decay(0.1) + shapes::decay(0.3), shapes::wave(2, 1, 0.3),
                               shapes::power(-2).placed(-1), gamma})
    {
        const auto [value, error] = sard::estimate(sample(curve.f, x), x, limits(14, 20));
        CHECK_RELATIVE(value, curve.area({14, 20}), 1e-3);
        CHECK_NEAR(value, curve.area({14, 20}), error + 1e-12);
    }
}

BOOST_AUTO_TEST_CASE(a_limit_may_lie_one_step_outside)
{
    const doubles rising{1, 2, 3, 4};
    const doubles x{0.1, 0.2, 0.3, 0.4};
    CHECK_NEAR(sard::estimate(rising, x, limits(0, 0.5)).value, 1.25, 1e-14);
    CHECK_REJECTS(sard::estimate(rising, x, limits(-0.01, 0.4)), "before the first node");
    CHECK_REJECTS(sard::estimate(rising, x, limits(0.1, 0.51)),
                  "only by the end step, which is 0.1");
    CHECK_REJECTS(sard::estimate(rising, x, limits(0.1, infinity)), "do not decay");
    CHECK_REJECTS(sard::estimate(levels, hours, limits(-infinity, 1)), "before the first node");
    CHECK_REJECTS(sard::estimate(levels, hours, limits(1, not_a_number)), "limit is nan");
    CHECK_REJECTS(sard::estimate({1}, 1, limits(0, 1)), "end step, which is 0");
    BOOST_CHECK(std::isnan(sard::estimate(rising, x, limits(0, 9), quiet_policy()).value));
    BOOST_CHECK_EQUAL(sard::estimate({1, not_a_number, 3}, 1, limits(0, 9)).error, infinity);

    // These samples seem to decay, but their own curve is surer.
    const doubles t = equispaced(32, 0, 3.1);
    CHECK_NEAR(sard::estimate(sample(shapes::wave(1, -pi / 2).f, t), t, limits(0, pi)).value, 2.0,
               1e-10);
}

BOOST_AUTO_TEST_CASE(it_takes_what_estimate_takes)
{
    using namespace std::chrono_literals;
    const doubles y{0, 1, 2, 3, 4, 5, 6, 7, 8};
    CHECK_NEAR(sard::estimate(y, 500ms, limits(1s, 2250ms)).value, 4.0625, 1e-14);
    CHECK_NEAR(sard::estimate(y, -0.5, limits(-1, -2.25)).value, -4.0625, 1e-14);
    CHECK_NEAR(
        sard::estimate(y.begin(), y.end(), std::list(y.begin(), y.end()), limits(1, 3)).value, 4.0,
        1e-14);
    CHECK_NEAR(sard::estimate(std::vector{1.F, 2.F, 3.F}, 1, limits(0.5, 1.5)).value, 2.F, 1e-6);
    CHECK_NEAR(sard::estimate({1, 1, 3, 3}, {0, 1, 1, 2}, limits(0.5, 1.5)).value, 2.0, 1e-14);
    const std::vector<std::complex<double>> z{{0, 1}, {1, 1}, {2, 1}};
    CHECK_NEAR(sard::estimate(z, 1, limits(1, 2)).value, std::complex(1.5, 1.0), 1e-14);

    const std::chrono::time_point<std::chrono::system_clock, std::chrono::nanoseconds> start(
        1700000000s);
    const std::vector stamps{start, start + 100ns, start + 200ns, start + 300ns};
    const doubles halved{8, 4, 2, 1};
    CHECK_RELATIVE(sard::estimate(halved, stamps, limits(start + 50ns, infinity)).value,
                   8e-7 / std::sqrt(2.0) / std::log(2.0), 1e-9);
    CHECK_REJECTS(sard::estimate(halved, 1s, limits(start, infinity)), "time point");
}

BOOST_AUTO_TEST_SUITE_END()
