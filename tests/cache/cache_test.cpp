#include "../support/checks.hpp"

using shared = sard::shared_cache<double>;

namespace {

struct empty_cache
{
    empty_cache() { shared::clear(); }
    empty_cache(const empty_cache&) = delete;
    empty_cache& operator=(const empty_cache&) = delete;
    ~empty_cache() { shared::set_capacity(shared::default_capacity); }

    std::size_t new_builds() const { return shared::usage().builds - builds_before; }
    std::size_t builds_before = shared::usage().builds;
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(cache, empty_cache)

using namespace support;

BOOST_AUTO_TEST_CASE(is_keyed_by_order_count_and_rate_times_step)
{
    shared::warm(6, 64);
    shared::warm(6, 64, 0, 1, sard::decay(8));
    BOOST_CHECK_EQUAL(shared::usage().entries, 2U);
    sard::integrate(doubles(65, 1), 0.3);
    const sard::uniform_rule<double> same_product(6, 64, 5, 7, sard::decay(4));
    const sard::uniform_rule<double> uncached(5, 64, 0, 1, {}, sard::no_cache<double>());
    BOOST_CHECK_EQUAL(new_builds(), 2U);

    shared::clear();
    BOOST_CHECK_EQUAL(shared::usage().bytes, 0U);
    sard::integrate(doubles(65, 1), 0.3);
    BOOST_CHECK_EQUAL(shared::usage().entries, 1U);
    CHECK_REJECTS(shared::warm(6, 3), "needs at least");
    CHECK_REJECTS(shared::warm(3, 10, 0, 10, sard::modes({500, 900})), "modes");
    BOOST_CHECK_EQUAL(shared::usage().entries, 1U);
}

BOOST_AUTO_TEST_CASE(eviction_leaves_live_rules_valid)
{
    shared::set_capacity(20000);
    const sard::uniform_rule<double> held(6, 500);
    for (int n = 100; n < 200; ++n)
        shared::warm(6, n);
    BOOST_CHECK_LE(shared::usage().bytes, 20000U);
    BOOST_CHECK_GT(shared::usage().entries, 2U);
    shared::set_capacity(0);
    CHECK_NEAR(held.integrate(doubles(501, 1)), 1.0, 4 * eps);
    CHECK_NEAR(sard::integrate(doubles(11, 1), 1), 10.0, 40 * eps);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(cache_bound, empty_cache)

BOOST_AUTO_TEST_CASE(a_million_rates_stay_within_the_capacity)
{
    std::size_t most = 0;
    for (int k = 1; k <= 1000000; ++k)
    {
        shared::warm(1, 2, 0, 1, sard::decay(k * 1e-9));
        most = std::max(most, shared::usage().bytes);
    }
    BOOST_CHECK_EQUAL(new_builds(), 1000000U);
    BOOST_CHECK_LE(most, shared::default_capacity);
}

BOOST_AUTO_TEST_SUITE_END()
