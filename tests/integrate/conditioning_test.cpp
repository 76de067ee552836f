// Results that rounding would destroy, and spaces that the samples cannot hold, are refused.

#include "../support/checks.hpp"
#include "../support/grids.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint/integral_observer.hpp>

BOOST_AUTO_TEST_SUITE(conditioning)

using namespace support;
using reals = std::tuple<float, double>;

BOOST_AUTO_TEST_CASE(every_call_names_the_cause_and_the_remedy)
{
    const std::string words = "under four digits of the result. Leave out the order";
    const doubles x = sample([](double t) { return std::pow(10.0, t); }, equispaced(50, -6, 0));
    const doubles ones(50, 1);
    const sard::irregular_rule<double> rule(6, x);
    BOOST_CHECK_GT(rule.condition() * eps, 1e-4);
    CHECK_REJECTS(rule.integrate(ones), words);
    CHECK_REJECTS(rule.partial_sum({1}, 3), words);
    CHECK_REJECTS(sard::integrate(ones, x, 6), words);
    CHECK_REJECTS(sard::cumulative(ones, x, 6), words);
    CHECK_REJECTS(sard::interpolant<double>(6, x, ones), words);
    CHECK_REJECTS(sard::integrate_columns(Eigen::MatrixXd::Ones(50, 2), x, 6), words);
    BOOST_CHECK(std::isnan(sard::integrate(ones, x, 6, quiet_policy())));
    const auto area = sard::make_integral_observer([](double y, double) { return y; }, {}, 6);
    for (const double t : x)
        area(1.0, t);
    CHECK_REJECTS(area.value(), words);
    CHECK_NEAR(sard::integrate(ones, x), 1 - 1e-6, 1e-14);
    CHECK_NEAR(sard::interpolant<double>(x, ones)(0.9), 1.0, 4 * eps);

    const std::vector<float> hours{0, 0.083F, 0.25, 0.5, 1, 2, 4, 8, 12, 24, 48, 96, 168};
    CHECK_REJECTS(sard::integrate(std::vector<float>(13, 1), hours, 6), words);
    CHECK_RELATIVE(sard::integrate(std::vector<float>(13, 1), hours), 168.F, 1e-6);

    // On equal steps it takes a high order and few digits.
    const std::vector<float> few(25, 1);
    CHECK_REJECTS(sard::integrate(few, 1, 24), words);
    CHECK_REJECTS(sard::cumulative(few, 1, 24), words);
    CHECK_REJECTS(sard::uniform_rule<float>(24, 24).integrate(few), words);
    CHECK_REJECTS(sard::quadrature<float>(24, 24).integrate([](float) { return 1.F; }), words);
    CHECK_REJECTS(sard::integrate_rows(Eigen::MatrixXf::Ones(2, 25), 1, 24), words);
    sard::accumulator<float> stream(1, {}, 24);
    stream.push(few);
    CHECK_REJECTS(stream.value(), words);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_given_order_has_its_digits_or_is_refused, Real, reals)
{
    int refused = 0;
    int accepted = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed)
    {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        random_source random(seed);
        const double growth = random.uniform(1, 1.7);
        const doubles given = from_steps(random.whole(10, 50), [&](std::size_t i) {
            return std::pow(growth, double(i)) * random.uniform(0.5, 1);
        });
        const std::vector<Real> x(given.begin(), given.end());
        const std::vector<Real> ones(x.size(), 1);
        const std::size_t m = random.whole(3, 8);
        try
        {
            // Each weight and each sum is rounded once.
            CHECK_NEAR(sard::integrate(ones, x, m), Real(1), 2e-4);
            CHECK_NEAR(sard::cumulative(ones, x, m)[x.size() - 2], x[x.size() - 2], 2e-4);
            CHECK_NEAR(sard::interpolant<Real>(m, x, ones)(Real(0.9)), Real(1), 2e-4);
            ++accepted;
        }
        catch (const std::domain_error&)
        {
            ++refused;
            BOOST_CHECK_GT(sard::irregular_rule<Real>(m, x).condition() *
                               std::numeric_limits<Real>::epsilon(),
                           0.99e-4);
        }
    }
    BOOST_CHECK(refused > 10 && accepted > 10);
}

BOOST_AUTO_TEST_CASE(no_rate_is_dropped)
{
    const auto two = sard::modes({2., 5.});
    CHECK_REJECTS(sard::integrate({1, 1, 1, 1}, {0, 1, 1, 2}, two), "takes at least 3");
    CHECK_REJECTS(sard::cumulative({1, 1, 1, 1}, {0, 1, 1, 2}, two), "takes at least 3");
    CHECK_REJECTS(sard::interpolant<double>({0, 1, 1, 2}, {1, 1, 1, 1}, two), "takes at least 3");
    CHECK_REJECTS(sard::integrate({1.0, std::exp(-5.0)}, 1, sard::modes({1., 2., 5.})), "3 rates");
    CHECK_REJECTS(sard::uniform_rule<double>(sard::automatic_order, 1, 0, 1, two), "2 rates");
    CHECK_NEAR(sard::integrate(doubles(6, 1), {0, 0.4, 1, 1, 1.5, 2}, two), 2.0, 1e-14);

    sard::accumulator<double> stream(1, two);
    stream.push({1, 1});
    CHECK_REJECTS(stream.value(), "Give more samples");
    stream.push(1);
    CHECK_NEAR(stream.value(), 2.0, 1e-14);
}

BOOST_AUTO_TEST_CASE(the_observer_makes_no_short_piece_of_its_own)
{
    for (const int repeat : {1023, 1024, 1025, 1026})
    {
        const auto area =
            sard::make_integral_observer([](double y, double) { return y; }, sard::modes({2., 5.}));
        const doubles t = jittered(2100, 0.1, 3);
        for (int i = 0; i < 2100; ++i)
        {
            if (i == repeat)
                area(1.0, t[std::size_t(i)]);
            area(i < repeat ? 1.0 : 2.0, t[std::size_t(i)]);
        }
        CHECK_NEAR(area.value(), 2 - t[std::size_t(repeat)], 1e-13);
    }
}

BOOST_AUTO_TEST_SUITE_END()
