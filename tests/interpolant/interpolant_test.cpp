// `interpolant` with the automatic order, and its time stamps.

#include "../support/checks.hpp"
#include "../support/shapes.hpp"

BOOST_AUTO_TEST_SUITE(interpolant)

using namespace support;
using automatic = sard::interpolant<double>;

BOOST_AUTO_TEST_CASE(a_sparse_drug_curve)
{
    const doubles t{0, 0.25, 0.5, 1, 2, 4, 8, 12, 24};
    const doubles y = sample(
        [](double x) { return std::round(100 * (std::exp(-0.3 * x) - std::exp(-2 * x))) / 100; },
        t);
    const double exact = std::expm1(-48.0) / 2 - std::expm1(-7.2) / 0.3;
    const double area = automatic(t, y).integrate(0, 24);
    CHECK_RELATIVE(area, exact, 0.06);
    BOOST_CHECK_LT(distance(area, exact), distance(trapezoid(y, t), exact));
}

BOOST_AUTO_TEST_CASE(a_sparse_exponential_or_power_is_followed)
{
    const doubles hours{0, 1, 2, 4, 8, 12, 24, 48};
    const automatic plain(hours, sample(shapes::decay(0.2, 100).f, hours));
    CHECK_RELATIVE(plain.integrate(12, 24), 500 * (std::exp(-2.4) - std::exp(-4.8)), 1e-9);
    CHECK_RELATIVE(plain.integrate(24, 48), 500 * (std::exp(-4.8) - std::exp(-9.6)), 1e-9);

    random_source r(1);
    for (int draw = 0; draw < 200; ++draw)
    {
        const bool is_power = draw % 2 == 0;
        const double sign = draw % 4 < 2 ? 1 : -1;
        const shape curve =
            is_power ? shapes::power(-r.uniform(0.2, 4)) : shapes::decay(r.uniform(0.2, 10));
        doubles x = is_power ? log_spaced(r.whole(4, 9), 1e-4, 1e4) : hours;
        if (draw % 3 == 0)
            std::reverse(x.begin(), x.end());
        const automatic u(sample([=](double t) { return sign * t; }, x), sample(curve.f, x));
        const std::size_t i = r.whole(0, x.size() - 2);
        const double t = x[i] + r.uniform(0, 1) * (x[i + 1] - x[i]);
        CHECK_RELATIVE(u(sign * t), curve.f(t), 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(the_late_intervals_of_a_dose_are_those_of_estimate)
{
    random_source r(2);
    doubles errors;
    for (const doubles& x : {doubles{0, 0.5, 1, 2, 3, 6, 10, 24, 36},
                             {0, 0.5, 1, 2, 4, 8, 12, 24},
                             {0, 1, 2, 4, 8, 24, 48}})
        for (int draw = 0; draw < 100; ++draw)
        {
            const shape curve = shapes::dose(r.uniform(0.05, 0.3), r.uniform(0.6, 3));
            const doubles y = sample(curve.f, x);
            const std::size_t i = x.size() - r.whole(2, 3);
            const double area = automatic(x, y).integrate(x[i], x[i + 1]);
            errors.push_back(relative_error(area, curve.area({x[i], x[i + 1]})));
            CHECK_RELATIVE(area, sard::estimate(y, x, sard::limits(x[i], x[i + 1])).value, 1e-4);
        }
    BOOST_TEST_MESSAGE("median " << quantile(errors, 0.5) << ", worst " << quantile(errors, 1));
    BOOST_CHECK_LT(quantile(errors, 0.5), 0.01);
    BOOST_CHECK_LT(quantile(errors, 1), 0.1);
}

BOOST_AUTO_TEST_CASE(resolved_samples_get_a_high_order)
{
    for (std::uint64_t seed = 0; seed < 100; ++seed)
    {
        random_source random(seed);
        const doubles x = with_gaps(81, 0.2, random);
        const double lift = double(seed % 2);
        const automatic u(x, sample([=](double t) { return lift + std::sin(4 * t); }, x));
        double errors = 0;
        for (const double t : equispaced(300))
            errors = std::max(distance(u(t), lift + std::sin(4 * t)) +
                                  distance(u.integrate(0, t), lift * t + (1 - std::cos(4 * t)) / 4),
                              errors);
        BOOST_CHECK_LT(errors, 1e-8);
    }
}

BOOST_AUTO_TEST_CASE(other_samples_do_not_ring)
{
    doubles overshoots;
    for_each_kind(40, [&](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, random.whole(2, 60), random);
        const bool stepped = random.whole(0, 1) == 0;
        const double edge = random.uniform(0, 1);
        const doubles y = sample(
            [&](double t) {
                return stepped ? double(t > edge) : std::max(random.uniform(-0.5, 1), 0.0);
            },
            x);
        const automatic u(x, y);
        double lowest = 0;
        double highest = 0;
        for (std::size_t i = 0; i + 1 < x.size(); ++i)
            for (const double t : equispaced(8, x[i], x[i + 1]))
            {
                lowest = std::min(u(t), lowest);
                highest = std::max(u(t), highest);
            }
        BOOST_CHECK_EQUAL(lowest, 0);
        BOOST_CHECK_EQUAL(u(x[x.size() / 2]), y[x.size() / 2]);
        if (stepped && x.size() > 4)
            BOOST_CHECK_LE(highest, 1 + 8 * eps);
        overshoots.push_back(highest - 1);
    });
    // Noise may look like a smooth peak by chance.
    BOOST_CHECK_LT(quantile(overshoots, 0.95), 0.05);
    BOOST_CHECK_LT(quantile(overshoots, 1), 1);
}

BOOST_AUTO_TEST_CASE(its_integral_is_that_of_its_values)
{
    for_each_kind(40, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, 30, random);
        const double noise = std::pow(10.0, random.uniform(-8, 0));
        const doubles y =
            sample([&](double t) { return std::cos(5 * t) + noise * random.normal(); }, x);
        const automatic u(x, y, random.whole(0, 1) == 0 ? sard::space<>() : sard::decay(2));
        const std::size_t i = random.whole(0, 28);
        const double from = x[i] + 0.2 * (x[i + 1] - x[i]);
        const doubles fine = equispaced(201, from, x[i + 1]);
        CHECK_NEAR(u.integrate(from, x[i + 1]), simpson(sample(u, fine), fine), 1e-8);
    });
}

BOOST_AUTO_TEST_CASE(jumps_nans_and_other_types)
{
    const automatic jump({0, 1, 1, 2}, {1, 1, 3, 3});
    BOOST_CHECK(jump(0.5) == 1 && jump(1) == 3);
    CHECK_NEAR(jump.integrate(2, 0.5), -3.5, 8 * eps);
    CHECK_NEAR(automatic({2, 1, 0}, {4, 1, 0}, sard::polynomial())(0.5), 0.25, 8 * eps);
    CHECK_NEAR(automatic({0, 1}, {1e308, -1e308})(0.25), 5e307, 1e293);
    CHECK_REJECTS(automatic({0}, {1}), "at least 2");

    doubles y = equispaced(101);
    y[50] = not_a_number;
    const automatic holed(equispaced(101), y);
    CHECK_NEAR(holed(0.405) + holed(0.595), 1.0, 8 * eps);

    using complex = std::complex<float>;
    const sard::interpolant<complex> z({0, 1, 2, 3},
                                       std::vector<complex>{{0, 1}, {1, 1}, {4, 1}, {9, 1}});
    CHECK_NEAR(z(1.5), complex(2.25, 1), 1e-6);
}

BOOST_AUTO_TEST_CASE(time_stamps_stay_exact)
{
    for (const std::int64_t start : {1700000000000000001, -1700000000000000001})
    {
        std::vector<std::int64_t> t;
        doubles y;
        for (std::int64_t i = 0; i <= 6; ++i)
        {
            t.push_back(start + 1000 * i);
            y.push_back(100 * double(i));
        }
        for (const automatic& u : {automatic(t, y), automatic(3, t, y)})
        {
            CHECK_RELATIVE(u.integrate(t.front(), t.back()), 1800000.0, 8 * eps);
            CHECK_RELATIVE(u(start + 1234), 123.4, 8 * eps);
            CHECK_REJECTS(u(start - 1), "must lie between");
        }
    }
    const std::uint64_t top = std::numeric_limits<std::uint64_t>::max();
    CHECK_NEAR(sard::interpolant<float>(std::array{top - 4, top}, {0, 4})(top - 1), 3.F, 1e-6);
}

BOOST_AUTO_TEST_CASE(a_named_space_stays_exact_on_the_shortest_grids)
{
    for_each_kind(12, [](grid_kind kind, random_source& random) {
        if (kind == grid_kind::wild)
            return;
        const doubles x = grid_of(kind, random.whole(2, 7), random);
        const double rate = random.uniform(0.5, 6);
        const auto f = [=](double t) { return 0.3 + std::exp(-rate * t); };
        const doubles y = sample(f, x);
        const double t = random.uniform(0, 1);
        CHECK_NEAR(sard::interpolant<double>(x, y, sard::decay(rate))(t), f(t), 1e-10);
        CHECK_NEAR(sard::cumulative(y, x, sard::decay(rate))[1],
                   0.3 * x[1] - std::expm1(-rate * x[1]) / rate, 1e-10);
    });
}

BOOST_AUTO_TEST_SUITE_END()
