// Each bad input, under a policy that throws and one that sets errno.

#include "../support/checks.hpp"

#include <cerrno>

BOOST_AUTO_TEST_SUITE(bad_input)

using namespace support;
using built_in_reals = std::tuple<float, double, long double>;

namespace {

/// `call(policy)` must return a number.
template <class Call>
void check_both_policies(const Call& call, const std::string& words)
{
    BOOST_TEST_INFO_SCOPE(words);
    CHECK_REJECTS(call(boost::math::policies::policy<>()), words);
    errno = 0;
    BOOST_CHECK(std::isnan(call(quiet_policy())));
    BOOST_CHECK_EQUAL(errno, EDOM);
}

void check_rule(double m, double n, double a, double b, const sard::space<>& s,
                const std::string& words)
{
    check_both_policies(
        [&](auto policy) {
            return sard::uniform_rule<double, decltype(policy)>(m, n, a, b, s).weight(0);
        },
        words);
    check_both_policies(
        [&](auto policy) {
            double error = 0;
            const double value = sard::quadrature<double, decltype(policy)>(m, n, s).integrate(
                [](double x) { return x; }, a, b, &error);
            BOOST_CHECK(std::isnan(error));
            return value;
        },
        words);
}

template <class Spacing>
void check_samples(const doubles& y, const Spacing& spacing, const sard::space<>& s,
                   sard::order_argument m, const std::string& words)
{
    check_both_policies([&](auto policy) { return sard::integrate(y, spacing, s, m, policy); },
                        words);
    check_both_policies(
        [&](auto policy) { return sard::cumulative(y, spacing, s, m, policy).at(0); }, words);
}

void check_grid(const doubles& x, int m, const std::string& words)
{
    const doubles y(x.size(), 1);
    check_samples(y, x, {}, m, words);
    check_both_policies(
        [&](auto policy) {
            return sard::irregular_rule<double, decltype(policy)>(m, x).integrate(y);
        },
        words);
    check_both_policies(
        [&](auto policy) { return sard::interpolant<double, decltype(policy)>(m, x, y)(0); },
        words);
}

} // namespace

BOOST_AUTO_TEST_CASE(one_sample_or_an_empty_interval_gives_zero)
{
    double error = 1;
    double l1 = 1;
    const auto unused = [](double) -> double { throw std::logic_error("called"); };
    BOOST_CHECK_EQUAL(
        sard::quadrature<double>(6, 10).integrate(unused, 2, 2, &error, &l1) + error + l1, 0);
    BOOST_CHECK_EQUAL(sard::adaptive(unused, 2.0, 2.0), 0);
    BOOST_CHECK_EQUAL(sard::integrate({3}, 1, sard::decay(2), 6), 0);
    BOOST_CHECK_EQUAL(sard::integrate({3}, doubles{1}), 0);
    BOOST_CHECK_EQUAL(sard::integrate({3, 4}, 0), 0);
    BOOST_CHECK_EQUAL(sard::irregular_rule<double>(6, {1}).integrate({3}), 0);
    BOOST_CHECK_EQUAL(sard::uniform_rule<double>(2, 1, 5, 5).integrate({3, 4}), 0);
}

BOOST_AUTO_TEST_CASE(orders_and_counts)
{
    check_rule(0, 10, 0, 1, {}, "order m is 0, but must be a whole number from 1 to 24");
    check_rule(25, 100, 0, 1, {}, "order m is 25");
    check_rule(1e6, 1e7, 0, 1, {}, "order m is 1000000");
    check_rule(2.5, 10, 0, 1, {}, "order m is 2.5");
    check_rule(6, 4, 0, 1, {}, "5 samples");
    check_rule(1, 0, 0, 1, {}, "N is 0");
    check_rule(6, -1, 0, 1, {}, "N is -1");
    CHECK_REJECTS(sard::uniform_rule<double>(6, std::numeric_limits<std::size_t>::max()),
                  "N is " + std::to_string(std::numeric_limits<std::size_t>::max()));
    CHECK_REJECTS(sard::uniform_rule<double>((1LL << 32U) + 6, 10), "order m is 4294967302");
    check_samples({}, 1.0, {}, sard::automatic_order, "number of samples is 0");
    CHECK_REJECTS(sard::integrate(doubles(), 1.0), "number of samples is 0");
    check_samples({1, 2, 3}, 1.0, {}, 4, "3 samples");
    check_samples({1, 2, 3}, doubles{0, 1}, {}, sard::automatic_order, "y has 3 samples");
    check_grid({0, 1, 3}, 4, "3 samples");
}

BOOST_AUTO_TEST_CASE(bounds_and_steps)
{
    for (const double bad : {infinity, not_a_number})
    {
        check_rule(2, 4, bad, 1, {}, "bound a");
        check_rule(2, 4, 0, bad, {}, "bound b");
        check_samples({1, 2}, bad, {}, sard::automatic_order, "step dx");
        CHECK_REJECTS(sard::integrate(doubles{1, 2}, bad), "step dx");
        check_both_policies(
            [&](auto policy) { return sard::accumulator<double, decltype(policy)>(bad).value(); },
            "step dx");
        check_both_policies(
            [&](auto policy) {
                return sard::fit_decay({1, 2}, bad, policy).rate();
            },
            "step dx");
        check_both_policies(
            [&](auto policy) {
                return sard::adaptive([](double x) { return x; }, bad, bad, 1e-6, 12,
                                      static_cast<double*>(nullptr), static_cast<double*>(nullptr),
                                      policy);
            },
            "bound a");
        check_grid({0, bad, 2}, 2, "index 1");
    }
}

BOOST_AUTO_TEST_CASE(grids)
{
    check_grid({0, 3, 1}, 2, "index 2");
    check_samples({1, 1, 1}, doubles{0, 3, 1}, {}, sard::automatic_order, "index 2");
    check_samples({1, 1, 1, 1}, doubles{0, 1, 1, 0}, {}, sard::automatic_order, "index 3");
    check_grid({0, 1, 1, 2}, 3, "index 2 repeats");
    CHECK_REJECTS(sard::interpolant<float>(2, doubles{1.7e9, 1.7e9 + 1}, {0, 1}),
                  "index 1 repeats");
}

BOOST_AUTO_TEST_CASE(spaces)
{
    using complex = std::complex<double>;
    check_rule(4, 8, 0, 1, sard::decay(infinity), "rate is inf");
    check_rule(4, 8, 0, 1, sard::decay(not_a_number), "must be finite");
    check_rule(4, 8, 0, 1e200, sard::decay(1e200), "overflows");
    check_rule(4, 8, 0, 1, sard::modes({complex(1, 2)}), "conjugate");
    check_rule(4, 8, 0, 1, sard::modes({complex(1, 2), complex(1, 2), complex(1, -2)}),
               "conjugate");
    check_rule(2, 8, 0, 1, sard::modes({1, 2, 3}), "3 rates");
    check_samples(doubles(40, 1), 1.0, sard::modes(std::vector<float>(30, 1)),
                  sard::automatic_order, "30 rates");
    check_rule(4, 8, 0, 1, sard::modes({complex(1, 8 * pi), complex(1, -8 * pi)}),
               "cannot tell them apart");
    check_rule(4, 8, 0, 1, sard::modes({1000, 2000}), "cannot tell the modes apart");
    check_rule(4, 1e6, 0, 1e6, sard::modes({complex(0, pi - 1e-5), complex(0, 1e-5 - pi)}),
               "tell the modes apart");
    check_samples(doubles(9, 1), jittered(9, 0.2, 1), sard::modes({1000, 2000}), 4,
                  "cannot tell the modes apart");
    CHECK_REJECTS(sard::adaptive([](double x) { return x; }, 0.0, 1.0, sard::decay(infinity)),
                  "rate is inf");
}

BOOST_AUTO_TEST_CASE(messages_name_the_argument_at_fault)
{
    check_samples({1, 2, 3}, doubles{}, {}, sard::automatic_order, "3 samples and x has 0 nodes");
    CHECK_REJECTS(sard::interpolant<double>(2, doubles{}, {1, 2, 3}), "x has 0 nodes");
    CHECK_REJECTS(sard::irregular_rule<double>(2, doubles{}), "x has 0 nodes");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(numbers_in_messages_read_back_the_same, Real, built_in_reals)
{
    random_source random(21);
    for (int trial = 0; trial < 100; ++trial)
    {
        const Real high = Real(std::exp(random.uniform(-60, 60))) / 3;
        const Real low = std::nextafter(high, Real(0));
        const auto names_both = [&](const std::exception& error) {
            const std::string text = error.what();
            const auto after = [&](const std::string& words) {
                Real number = 0;
                std::istringstream(text.substr(text.find(words) + words.size())) >> number;
                return number;
            };
            return after("2 is ") == low && after("after ") == high;
        };
        BOOST_CHECK_EXCEPTION(
            sard::integrate(std::vector<Real>(3), std::vector<Real>{0, high, low}),
            std::domain_error, names_both);
    }
    CHECK_REJECTS(sard::interpolant<Real>(2, {0, Real(3) / 10}, {0, 1})(Real(4) / 10),
                  "t is 0.4, but must lie between the end nodes 0 and 0.3.");
}

BOOST_AUTO_TEST_CASE(a_limit_that_is_off_by_rounding_is_accepted)
{
    for (int n = 2; n < 400; n += n / 2)
        for (const double step : {0.1, -0.1, 0.7, 1e-9})
        {
            doubles x;
            double summed = -step;
            for (int i = 0; i <= n; ++i, summed += step)
                x.push_back(i / (1 / step));
            const sard::interpolant<double> u(3, x, x);
            CHECK_RELATIVE(u(step * n), x.back(), 4 * eps);
            CHECK_RELATIVE(u.integrate(0, summed), x.back() * x.back() / 2, 2 * n * eps + 8 * eps);
            CHECK_REJECTS(u(x.back() * (1 + 1e-11)), "must lie between");
            CHECK_REJECTS(u(-step * 1e-7), "must lie between");
        }
    CHECK_NEAR(sard::interpolant<double>(2, std::vector<float>{0, 0.7F}, {0, 1})(0.7), 1.0, 0);
}

BOOST_AUTO_TEST_CASE(subnormal_steps_are_no_error)
{
    const double tiny = 1e-310;
    // A subnormal number of this size has 44 bits.
    const double rounding = 0x1p-40;
    const doubles x{0, tiny, 2.1 * tiny, 3 * tiny, 4.2 * tiny, 5 * tiny, 6 * tiny};
    const doubles y = sample([=](double t) { return 1e10 * (t / tiny); }, x);
    for (const sard::space<>& s : {sard::space<>(), sard::unit_decay(), sard::decay(1e300)})
    {
        CHECK_RELATIVE(sard::integrate(y, x, s), 18e-300, rounding);
        CHECK_RELATIVE(sard::cumulative(y, x, s, 4)[3], 4.5e-300, rounding);
        CHECK_RELATIVE(sard::interpolant<double>(4, x, y, s)(2 * tiny), 2e10, rounding);
    }
    CHECK_RELATIVE(sard::integrate(doubles(7, 1e10), tiny), 6e-300, rounding);
}

BOOST_AUTO_TEST_CASE(members)
{
    const auto rule = [](auto policy) {
        return sard::uniform_rule<double, decltype(policy)>(2, 3);
    };
    check_both_policies([&](auto policy) { return rule(policy).node(4); }, "index i is 4");
    check_both_policies(
        [&](auto policy) {
            return rule(policy).integrate({1, 2});
        },
        "y has 2 samples");
    check_both_policies(
        [&](auto policy) {
            return rule(policy).partial_sum({1, 2}, 3);
        },
        "does not fit");
    check_both_policies(
        [](auto policy) {
            return sard::interpolant<double, decltype(policy)>(2, {0, 1}, {0, 1})(1.5);
        },
        "t is 1.5");
    check_both_policies(
        [](auto policy) { return sard::accumulator<double, decltype(policy)>(1).value(); },
        "number of samples is 0");
    CHECK_REJECTS(sard::irregular_rule<double>(sard::automatic_order, {0, 1, 3}).error_norm(),
                  "given order");
    BOOST_CHECK_EQUAL((sard::quadrature<double, quiet_policy>(0, 5).rule().size()), 0U);

    sard::accumulator<double> stream(1, sard::polynomial(), 3);
    stream.push({0, 1});
    CHECK_REJECTS(stream.value(), "2 samples");
    stream.push(4);
    CHECK_NEAR(stream.value(), 8.0 / 3, 8 * eps);
}

BOOST_AUTO_TEST_SUITE_END()
