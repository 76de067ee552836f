// `integrate` on the sampling times that people choose, whose steps have round ratios, and on
// repeated nodes with a given order.

#include "../support/checks.hpp"
#include "../support/grids.hpp"

BOOST_AUTO_TEST_SUITE(schedules)

using namespace support;

namespace {

/// Some of the hours at which a drug is sampled.
doubles drug_schedule(random_source& random)
{
    const doubles usual{0.25, 0.5, 0.75, 1,  1.5, 2,  2.5, 3,  4,  5, 6,
                        8,    10,  12,   16, 18,  24, 36,  48, 72, 96};
    const double share = random.uniform(0.3, 0.9);
    doubles x{0};
    for (const double hour : usual)
        if (random.uniform(0, 1) < share || hour == 24 || hour == 4)
            x.push_back(hour);
    return x;
}

/// A logger whose step is changed now and then.
doubles logger_schedule(random_source& random)
{
    const doubles usual{1, 2, 3, 4, 5, 6, 10, 12, 15, 16, 20, 30, 60};
    const std::size_t choices = random.whole(0, 1) == 0 ? 3 : usual.size() - 1;
    const double chance = random.uniform(0.05, 0.6);
    doubles x{0};
    double step = 1;
    for (const std::size_t count = random.whole(3, 60); x.size() < count;)
    {
        step = random.uniform(0, 1) < chance ? usual[random.whole(0, choices)] : step;
        x.push_back(x.back() + step);
    }
    return x;
}

/// The largest change in the result, as a share of it, over some origins and units.
double spread(const doubles& y, const doubles& x)
{
    const double plain = sard::integrate(y, x);
    double worst = 0;
    for (const double origin : {0.0, 8.3, 1000.1})
        for (const double unit : {1.0, 1 / 24.0, 0.1})
        {
            const doubles moved = sample([=](double t) { return (t + origin) * unit; }, x);
            worst = std::max(worst, relative_error(sard::integrate(y, moved) / unit, plain));
        }
    return worst;
}

struct dose
{
    double operator()(double t) const { return std::exp(-out * t) - std::exp(-in * t); }
    double area(double t) const { return std::expm1(-in * t) / in - std::expm1(-out * t) / out; }

    double out;
    double in;
};

} // namespace

BOOST_AUTO_TEST_CASE(the_origin_and_the_unit_do_not_matter)
{
    // The origin rounds a step of 0.25 by 1e-12 of itself.
    const double rounding = 1e-10;
    BOOST_CHECK_LT(spread({0, 4.3, 5.9, 6.2, 4.5, 3, 0.9, 0.1}, {0, 1, 2, 4, 8, 12, 24, 48}),
                   rounding);
    BOOST_CHECK_LT(spread({0, 6, 7, 3, 0.3}, {0, 1, 3, 7, 15}), rounding);
    random_source random(1);
    for (int draw = 0; draw < 1000; ++draw)
    {
        const doubles x = draw % 2 == 0 ? drug_schedule(random) : logger_schedule(random);
        BOOST_CHECK_LT(spread(sample([&](double) { return random.uniform(1, 2); }, x), x),
                       rounding);
    }
}

BOOST_AUTO_TEST_CASE(nor_do_they_matter_on_random_nodes)
{
    random_source random(4);
    for (int draw = 0; draw < 500; ++draw)
    {
        const doubles x = random_nodes(40, random);
        // Another rule would move such samples' area by a percent. The origin rounds the shortest
        // steps by up to 1e-7 of themselves.
        BOOST_CHECK_LT(spread(sample([&](double) { return random.uniform(1, 2); }, x), x), 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(a_late_sample_does_not_make_the_result_jump)
{
    random_source random(2);
    doubles jumps;
    for (int draw = 0; draw < 150; ++draw)
    {
        doubles x = drug_schedule(random);
        const double out = random.uniform(2, 8) / x.back();
        const dose f{out, out * random.uniform(4, 20)};
        const std::size_t late = draw % 2 == 0 ? x.size() - 1 : random.whole(1, x.size() - 2);
        const double earlier = x[late] - x[late - 1];
        const double step =
            late + 1 < x.size() ? std::min(earlier, x[late + 1] - x[late]) : earlier;
        const auto share = [&] { return sard::integrate(sample(f, x), x) / f.area(x.back()); };
        x[late] -= step / 10;
        double& largest = jumps.emplace_back();
        double before = share();
        for (int move = 0; move < 200; ++move)
        {
            x[late] += step / 1000;
            const double now = share();
            largest = std::max(largest, distance(std::exchange(before, now), now));
        }
    }
    BOOST_TEST_MESSAGE("jumps: " << quantile(jumps, 0.5) << ", " << quantile(jumps, 0.95) << ", "
                                 << quantile(jumps, 1));
    // The trapezoid rule's error on these schedules is about 3%.
    BOOST_CHECK_LT(quantile(jumps, 0.95), 0.003);
    BOOST_CHECK_LT(quantile(jumps, 1), 0.03);
}

BOOST_AUTO_TEST_CASE(order_1_on_ties_is_the_trapezoid_rule)
{
    const doubles x{0, 0, 0.25, 0.25, 0.5, 1};
    const doubles y{0, 0.5, 0.5, 0.75, 1, 1};
    CHECK_NEAR(sard::integrate(y, x, sard::polynomial(), 1), 0.84375, eps);
    random_source random(3);
    for (int draw = 0; draw < 200; ++draw)
    {
        doubles ties{0};
        for (const std::size_t count = random.whole(2, 40); ties.size() < count;)
            ties.push_back(ties.back() + double(random.whole(0, 2)) * (draw % 2 == 0 ? 1 : -1));
        const doubles values = random.values(ties.size());
        const double plain = trapezoid(values, ties);
        CHECK_NEAR(sard::integrate(values, ties, sard::polynomial(), 1), plain, 1e-13);
        const doubles running = sard::cumulative(values, ties, sard::polynomial(), 1);
        for (std::size_t i = 1; i < ties.size(); ++i)
            CHECK_NEAR(running[i] - running[i - 1],
                       (ties[i] - ties[i - 1]) * (values[i] + values[i - 1]) / 2, 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(a_given_order_takes_each_side_of_a_jump_by_itself)
{
    const doubles x{0, 1, 3, 4, 4, 5, 6, 8};
    const doubles y{0, 1, 9, 16, -16, -25, -36, -64};
    CHECK_NEAR(sard::integrate(y, x, sard::polynomial(), 3), -128.0, 1e-12);
    CHECK_NEAR(sard::cumulative(y, x, sard::polynomial(), 3)[5], 1.0, 1e-12);
    // For order 1, the square of the norm is the sum of h^3 / 12.
    CHECK_NEAR(sard::irregular_rule<double>(1, x, sard::polynomial()).error_norm(),
               std::sqrt(20.0 / 12), 1e-14);
    CHECK_REJECTS(sard::integrate(y, x, sard::polynomial(), 5), "index 4 repeats");
    CHECK_REJECTS(sard::interpolant<double>(2, x, y), "index 4 repeats");
    CHECK_REJECTS(sard::laplace(y, x, 1.0, 2), "index 4 repeats");
}

BOOST_AUTO_TEST_SUITE_END()
