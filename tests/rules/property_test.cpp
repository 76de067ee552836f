// Seeded properties over order, count, rate, interval and grid.

#include "../support/checks.hpp"

BOOST_AUTO_TEST_SUITE(property)

using namespace support;

namespace {

struct trial
{
    explicit trial(std::uint64_t seed)
        : random(seed), m(random.whole(1, 8)),
          count(std::max<std::size_t>(m, 2) + random.whole(0, seed % 3 == 0 ? 1500 : 30)),
          a(random.uniform(-2, 2)), length(random.uniform(0.1, 3) * (seed % 4 == 0 ? -1 : 1)),
          rate(random.uniform(-30, 30)), dx(length / double(count - 1)), y(random.values(count)),
          x(sample([this](double s) { return a + length * s; }, jittered(count, 0.3, seed)))
    {}

    sard::space<> space() const { return sard::decay(rate); }

    random_source random;
    std::size_t m;
    std::size_t count;
    double a;
    double length;
    double rate;
    double dx;
    doubles y;
    doubles x;
};

template <class Body>
void for_each_trial(const Body& body)
{
    for (std::uint64_t seed = 0; seed < 60; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        trial t(seed);
        body(t, sard::uniform_rule<double>(t.m, t.count - 1, t.a, t.a + t.length, t.space()));
        body(t, sard::irregular_rule<double>(t.m, t.x, t.space()));
    }
}

template <class Rule>
doubles nodes_of(const Rule& rule)
{
    doubles x;
    for (std::size_t i = 0; i < rule.size(); ++i)
        x.push_back(rule.node(i));
    return x;
}

doubles random_grid(random_source& random, std::size_t count, double spread)
{
    doubles x{0};
    while (x.size() < count)
        x.push_back(x.back() + std::exp(random.uniform(-spread, spread)));
    return x;
}

} // namespace

BOOST_AUTO_TEST_CASE(linearity_and_partial_sums)
{
    for_each_trial([](trial& t, const auto& rule) {
        const double tolerance = 32 * eps * std::abs(t.length);
        const doubles z = t.random.values(t.count);
        doubles mixed(t.count);
        for (std::size_t i = 0; i < t.count; ++i)
            mixed[i] = 2 * t.y[i] - z[i];
        CHECK_NEAR(rule.integrate(mixed), 2 * rule.integrate(t.y) - rule.integrate(z), tolerance);

        double sum = 0;
        for (std::size_t first = 0, n = 0; first < t.count; first += n)
        {
            n = t.random.whole(0, t.count - first);
            sum += rule.partial_sum(doubles(t.y.data() + first, t.y.data() + first + n), first);
        }
        CHECK_NEAR(sum, rule.integrate(t.y), tolerance);
    });
}

BOOST_AUTO_TEST_CASE(exactness)
{
    for_each_trial([](trial& t, const auto& rule) {
        const double top = t.rate * t.length > 0 ? t.a : t.a + t.length;
        const auto degree = static_cast<double>(t.m) - 2;
        const auto f = [&](double x) {
            return std::exp(-t.rate * (x - top)) +
                   (t.m > 1 ? std::pow((x - t.a) / t.length, degree) : 0);
        };
        const double exact =
            -std::expm1(-std::abs(t.rate * t.length)) / std::abs(t.rate * t.length) +
            (t.m > 1 ? 1 / (degree + 1) : 0);
        CHECK_NEAR(rule.integrate(sample(f, nodes_of(rule))) / t.length, exact, 1e-13);
    });
}

BOOST_AUTO_TEST_CASE(the_error_bound_holds)
{
    for_each_trial([](trial& t, const auto& rule) {
        // For f = exp(s x), Lf = s^(m-1) (s + rate) f.
        const double s = t.random.uniform(-8, 8);
        const double b = t.a + t.length;
        const double size =
            std::sqrt(std::abs((std::exp(2 * s * b) - std::exp(2 * s * t.a)) / (2 * s)));
        const double bound =
            rule.error_norm() * std::abs(std::pow(s, double(t.m - 1)) * (s + t.rate)) * size;
        const doubles y = sample([s](double x) { return std::exp(s * x); }, nodes_of(rule));
        const double rounding = 64 * eps * std::abs(t.length) * std::max(y.front(), y.back());
        CHECK_NEAR(rule.integrate(y), (std::exp(s * b) - std::exp(s * t.a)) / s, bound + rounding);
    });
}

BOOST_AUTO_TEST_CASE(stream_and_running_integral_agree_with_the_batch)
{
    for (std::uint64_t seed = 0; seed < 60; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        trial t(seed);
        const auto space = seed % 2 == 0 ? t.space() : sard::space<>();
        sard::accumulator<double> stream(t.dx, space);
        for (std::size_t seen = 0; seen < t.count;)
        {
            const std::size_t n = t.random.whole(1, std::min<std::size_t>(t.count - seen, 700));
            if (n % 2 == 0)
                stream.push(doubles(t.y.data() + seen, t.y.data() + seen + n));
            else
                std::for_each(t.y.data() + seen, t.y.data() + seen + n,
                              [&](double v) { stream.push(v); });
            seen += n;
            BOOST_CHECK_EQUAL(stream.size(), seen);
            CHECK_NEAR(stream.value(),
                       sard::integrate(doubles(t.y.data(), t.y.data() + seen), t.dx, space),
                       32 * eps * std::abs(t.length));
        }
        BOOST_CHECK_EQUAL(sard::cumulative(t.y, t.dx, space).back(),
                          sard::integrate(t.y, t.dx, space));
        BOOST_CHECK_EQUAL(sard::cumulative(t.y, t.x, space).back(),
                          sard::integrate(t.y, t.x, space));
        const sard::irregular_rule<double> rule(t.m, t.x, space);
        CHECK_NEAR(
            sard::interpolant<double>(t.m, t.x, t.y, space).integrate(t.x.front(), t.x.back()),
            rule.integrate(t.y), 1e-12);
        stream.reset();
        stream.push({1, 1});
        CHECK_RELATIVE(stream.value(), t.dx, 8 * eps);
    }
}

BOOST_AUTO_TEST_CASE(no_negative_weight_on_random_grids)
{
    for (std::uint64_t seed = 0; seed < 200; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const std::size_t count = random.whole(2, seed % 10 == 0 ? 2000 : 60);
        const doubles x = random_grid(random, count, random.uniform(0, seed % 2 == 0 ? 0.5 : 6));
        const sard::irregular_rule<double> rule(sard::automatic_order, x);
        double least = infinity;
        for (std::size_t i = 0; i < rule.size(); ++i)
            least = std::min(least, rule.weight(i));
        BOOST_CHECK_GE(least, 0);
        CHECK_RELATIVE(rule.integrate(x), x.back() * x.back() / 2, 1e-13);
        CHECK_RELATIVE(sard::cumulative(x, x)[x.size() / 2], std::pow(x[x.size() / 2], 2) / 2,
                       1e-12);
    }
}

BOOST_AUTO_TEST_CASE(a_named_space_stays_exact_on_random_grids)
{
    for (std::uint64_t seed = 0; seed < 100; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const doubles x = random_grid(random, random.whole(3, 40), random.uniform(0, 2));
        const double k = random.uniform(0.01, 1);
        const auto space = sard::modes({k, k / 3});
        const doubles y =
            sample([k](double t) { return 1 + std::exp(-k * t) + std::exp(-k * t / 3); }, x);
        const double b = x.back();
        CHECK_RELATIVE(sard::integrate(y, x, space),
                       b - std::expm1(-k * b) / k - 3 * std::expm1(-k * b / 3) / k, 1e-12);
    }
}

BOOST_AUTO_TEST_SUITE_END()
