// The automatic order of `integrate` on uneven grids.

#include "../support/checks.hpp"
#include "../support/grids.hpp"

#include <numeric>

BOOST_AUTO_TEST_SUITE(rough_grid)

using namespace support;

namespace {

double exponential(double x)
{
    return std::exp(x);
}

double error_on_exp(const doubles& x)
{
    return relative_error(sard::integrate(sample(exponential, x), x), std::expm1(1.0));
}

template <class Real>
std::vector<Real> weights_on(const std::vector<Real>& x)
{
    const sard::irregular_rule<Real> rule(sard::automatic_order, x);
    std::vector<Real> w(x.size());
    for (std::size_t i = 0; i < w.size(); ++i)
        w[i] = rule.weight(i);
    return w;
}

double noise_over_trapezoid(const doubles& w, const doubles& x)
{
    double own = 0;
    double plain = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
    {
        own += w[i] * w[i];
        plain += std::pow((x[std::min(i + 1, x.size() - 1)] - x[i > 0 ? i - 1 : 0]) / 2, 2);
    }
    return std::sqrt(own / plain);
}

} // namespace

BOOST_AUTO_TEST_CASE(random_nodes_and_gaps_keep_the_order)
{
    for (const grid_kind kind : {grid_kind::random, grid_kind::gaps, grid_kind::jittered})
    {
        doubles errors;
        doubles against_simpson;
        for (std::uint64_t seed = 0; seed < 400; ++seed)
        {
            random_source random(seed);
            const doubles x = grid_of(kind, 2 * random.whole(32, 49) + 1, random);
            errors.push_back(error_on_exp(x));
            against_simpson.push_back(
                errors.back() /
                relative_error(simpson(sample(exponential, x), x), std::expm1(1.0)));
        }
        BOOST_CHECK_LT(quantile(errors, 0.5), 1e-10);
        BOOST_CHECK_LT(quantile(against_simpson, 0.95), 1);
    }
}

BOOST_AUTO_TEST_CASE(no_ratio_of_alternating_steps_is_special)
{
    for (const double ratio : {1.5, 1.9, 2.0, 2.1, 3.0, 10.0, 100.0})
        for (const std::size_t count : {65U, 80U})
            BOOST_CHECK_LT(error_on_exp(from_steps(
                               count, [=](std::size_t i) { return i % 2 == 0 ? 1 : ratio; })),
                           1e-13);
}

BOOST_AUTO_TEST_CASE(weights_are_positive_and_quiet_on_every_grid)
{
    for_each_kind(60, [](grid_kind kind, random_source& random) {
        const std::size_t count =
            random.whole(0, 29) == 0 ? random.whole(3000, 10000) : random.whole(2, 120);
        const doubles x = grid_of(kind, count, random);
        const doubles w = weights_on(x);
        BOOST_CHECK_GT(*std::min_element(w.begin(), w.end()), 0);
        BOOST_CHECK_LE(noise_over_trapezoid(w, x), 1.6);
        CHECK_NEAR(sard::integrate(sample([](double t) { return 1 + t; }, x), x), 1.5, 1e-13);
        const doubles y = random.values(count);
        CHECK_NEAR(sard::integrate(y, x), std::inner_product(w.begin(), w.end(), y.begin(), 0.0),
                   1e-14);
    });
}

// Long grids are taken in sections, and a wave of 25 samples a period would show a cut between two.
BOOST_AUTO_TEST_CASE(long_grids_have_no_seams)
{
    for (const std::size_t count : {3073U, 3170U, 6200U, 20000U})
    {
        const doubles x = jittered(count, 0.05, count);
        const double frequency = double(count) / 4;
        const auto f = [=](double t) {
            return std::pow(std::sin(pi * t), 8) * std::cos(frequency * t);
        };
        CHECK_NEAR(sard::integrate(sample(f, x), x), 0.0, 1e-11);
        random_source random(count);
        BOOST_CHECK_LT(error_on_exp(with_gaps(count, 0.1, random)), 1e-13);
        BOOST_CHECK_LT(error_on_exp(random_nodes(count, random)), 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(smoothly_graded_grids_beat_simpson)
{
    doubles gains;
    for (std::uint64_t seed = 0; seed < 150; ++seed)
    {
        random_source random(seed);
        const std::size_t count = 2 * random.whole(10, 30) + 1;
        const double growth = random.uniform(1.05, 1.25);
        const doubles x = from_steps(count, [&](std::size_t i) {
            const double middle = (double(i) + 0.5) / double(count - 1);
            return seed % 3 == 0   ? std::sin(pi * middle)
                   : seed % 3 == 1 ? middle
                                   : std::pow(growth, double(i));
        });
        const double k = random.uniform(3, 20);
        const doubles y = sample([k](double t) { return std::exp(-k * t); }, x);
        const double exact = -std::expm1(-k) / k;
        gains.push_back(distance(simpson(y, x), exact) / distance(sard::integrate(y, x), exact));
    }
    BOOST_CHECK_GT(quantile(gains, 0.5), 30);
    BOOST_CHECK_GT(quantile(gains, 0.05), 1);
}

BOOST_AUTO_TEST_CASE(sparse_schedules_do_as_well_as_the_trapezoid)
{
    doubles own;
    doubles plain;
    for (std::uint64_t seed = 0; seed < 500; ++seed)
    {
        random_source random(seed);
        const double growth = random.uniform(1.2, 2.6);
        const doubles x = from_steps(random.whole(7, 15), [&](std::size_t i) {
            return std::pow(growth, double(i)) * random.uniform(0.7, 1.3);
        });
        const double out = random.uniform(2, 10);
        const double in = out * random.uniform(3, 20);
        const doubles y =
            sample([=](double t) { return std::exp(-out * t) - std::exp(-in * t); }, x);
        const double exact = std::expm1(-in) / in - std::expm1(-out) / out;
        own.push_back(relative_error(sard::integrate(y, x), exact));
        plain.push_back(relative_error(trapezoid(y, x), exact));
    }
    BOOST_CHECK_LT(quantile(own, 0.5), quantile(plain, 0.5));
    BOOST_CHECK_LT(quantile(own, 0.99), 1.5 * quantile(plain, 0.99));
}

BOOST_AUTO_TEST_CASE(a_step_between_two_close_nodes_stays_there)
{
    for (std::uint64_t seed = 0; seed < 300; ++seed)
    {
        random_source random(seed);
        doubles x = grid_of(grid_kinds.at(seed % 4), random.whole(2, 60), random);
        const std::size_t i = random.whole(1, x.size() - 1);
        const double gap = (x[i] - x[i - 1]) * random.uniform(1e-6, 0.05);
        const double edge = x[i];
        x.insert(x.begin() + std::ptrdiff_t(i), edge - gap);
        const doubles y = sample([=](double t) { return t < edge ? 0.0 : 1.0; }, x);
        CHECK_NEAR(sard::integrate(y, x), trapezoid(y, x), gap + 8 * eps);
    }
}

BOOST_AUTO_TEST_CASE(a_named_space_is_exact_in_every_call)
{
    using complex = std::complex<double>;
    for_each_kind(25, [](grid_kind kind, random_source& random) {
        doubles x = grid_of(kind, random.whole(20, 80), random);
        if (random.whole(0, 1) == 0)
            std::reverse(x.begin(), x.end());
        const double k = std::exp(random.uniform(-4, 3));
        const std::vector<std::vector<complex>> spaces{
            {k}, {-k}, {300 * k}, {k, 3 * k}, {{k / 3, k}, {k / 3, -k}}};
        const std::vector<complex>& rates =
            spaces.at(random.whole(0, kind == grid_kind::wild ? 2 : 4));
        const auto sum = [&](double t, bool integrated) {
            std::complex<long double> total = integrated ? t : 1;
            for (const std::complex<long double> r : rates)
            {
                const long double top = r.real() < 0 ? 1 : 0;
                total += integrated ? (std::exp(r * top) - std::exp(r * (top - t))) / r
                                    : std::exp(r * (top - t));
            }
            return static_cast<double>(total.real());
        };
        const doubles y = sample([&](double t) { return sum(t, false); }, x);
        const doubles running = sard::cumulative(y, x, sard::modes(rates));
        const sard::interpolant<double> u(x, y, sard::modes(rates));
        double worst = 0;
        for (std::size_t i = 1; i < x.size(); ++i)
        {
            const double t = x[i] + 0.3 * (x[i - 1] - x[i]);
            worst += distance(running[i], sum(x[i], true) - sum(x[0], true)) +
                     distance(u(t), sum(t, false)) + distance(u.integrate(0, t), sum(t, true));
        }
        BOOST_CHECK_LT(worst / double(x.size()), kind == grid_kind::wild ? 1e-9 : 1e-11);
    });
}

BOOST_AUTO_TEST_CASE(a_named_layer_leaves_the_rest_of_high_order)
{
    doubles errors;
    for (std::uint64_t seed = 0; seed < 100; ++seed)
    {
        random_source random(seed);
        const doubles x = grid_of(grid_kinds.at(1 + seed % 3), 65, random);
        const double k = random.uniform(50, 2000);
        const doubles y = sample([k](double t) { return k * std::exp(-k * t) + std::cos(t); }, x);
        errors.push_back(distance(sard::integrate(y, x, sard::decay(k)), 1 + std::sin(1.0)));
    }
    BOOST_CHECK_LT(quantile(errors, 0.5), 1e-12);
    BOOST_CHECK_LT(quantile(errors, 0.9), 1e-8);
}

BOOST_AUTO_TEST_CASE(direction_scale_and_type_do_not_matter)
{
    for_each_kind(6, [](grid_kind kind, random_source& random) {
        const doubles x = grid_of(kind, 70, random);
        const doubles y = random.values(x.size());
        const double plain = sard::integrate(y, x);
        for (const double scale : {-1.0, 0x1p-900, 0x1p900})
            CHECK_NEAR(sard::integrate(y, sample([=](double t) { return t * scale; }, x)) / scale,
                       plain, 1e-12);
        const std::vector<long double> wide(x.begin(), x.end());
        CHECK_NEAR(sard::integrate(wide, wide), 0.5L,
                   1000 * std::numeric_limits<long double>::epsilon());
        const std::vector<float> narrow(x.begin(), x.end());
        CHECK_NEAR(sard::integrate(narrow, narrow), 0.5F,
                   8 * std::numeric_limits<float>::epsilon());
    });
}

BOOST_AUTO_TEST_CASE(integer_stamps_are_exact)
{
    for (const std::int64_t start : {std::int64_t(0), std::int64_t(1700000000000000001)})
        for (const std::size_t count : {101U, 1000001U})
        {
            // Only one sample is not 0, and the trapezoid gives it half the two steps beside it.
            std::vector<std::int64_t> stamps;
            for (std::size_t i = 0; i < count; ++i)
                stamps.push_back(start + std::int64_t(1000 * i + (i == 51 ? 50 : 0)));
            std::vector<float> y(count);
            y[50] = 1;
            CHECK_RELATIVE(sard::integrate(y, stamps, sard::polynomial(), 1), 1025.F, 1e-6);
            BOOST_CHECK_GT(sard::integrate(y, stamps), 1020);
        }
}

BOOST_AUTO_TEST_SUITE_END()
