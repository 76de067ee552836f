#include "support/checks.hpp"

#include <cstring>

using namespace support;
using kernel_types = std::tuple<float, double>;

BOOST_AUTO_TEST_SUITE(kernels)

BOOST_AUTO_TEST_CASE_TEMPLATE(every_kernel_gives_the_same_bits_at_any_alignment, Real, kernel_types)
{
    random_source random(10);
    for (int trial = 0; trial < 150; ++trial)
    {
        const std::size_t head = random.whole(0, trial % 25 == 0 ? 9000 : 120);
        const std::size_t middle = random.whole(0, trial % 5 == 0 ? 20000 : 100);
        const std::size_t tail = random.whole(0, trial % 15 == 0 ? 9000 : 120);
        const doubles y = random.values(head + middle + tail);
        const doubles given = random.values(head + tail);
        const std::vector<Real> weights(given.begin(), given.end());
        long double exact = 0;
        for (std::size_t i = 0; i < y.size(); ++i)
            exact +=
                static_cast<long double>(Real(y[i])) * (i < head            ? weights[i]
                                                        : i < head + middle ? Real(0.75)
                                                                            : weights[i - middle]);

        std::vector<Real> results;
        for (std::size_t k = 0; const auto* set = sard::detail::available_kernels<Real>(k); ++k)
            for (std::size_t offset = 0; offset < 16; ++offset)
            {
                std::vector<Real> shifted(offset, Real(not_a_number));
                shifted.insert(shifted.end(), y.begin(), y.end());
                results.push_back(set->weighted_sum(shifted.data() + offset, weights.data(), head,
                                                    middle, tail, Real(0.75)));
            }
        CHECK_NEAR(results.at(0), exact,
                   16 * std::numeric_limits<Real>::epsilon() * std::sqrt(double(y.size())));
        BOOST_CHECK(results == std::vector<Real>(results.size(), results[0]));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(every_kernel_adds_rows_alike, Real, kernel_types)
{
    const doubles given = random_source(11).values(std::size_t(41) * 11);
    const std::vector<Real> y(given.begin(), given.end());
    std::vector<Real> first;
    for (std::size_t k = 0; const auto* set = sard::detail::available_kernels<Real>(k); ++k)
    {
        BOOST_TEST_MESSAGE("kernel " << set->name);
        std::vector<Real> out(37, 1);
        set->add_scaled_rows(out.data(), out.size(), y.data(), 41, y.data(), 11);
        for (std::size_t column = 0; column < out.size(); ++column)
        {
            double exact = 1;
            for (std::size_t row = 0; row < 11; ++row)
                exact += double(y[row]) * y[row * 41 + column];
            CHECK_NEAR(out[column], exact, 16 * std::numeric_limits<Real>::epsilon());
        }
        if (k == 0)
            first = out;
        BOOST_CHECK(out == first);
    }
    BOOST_CHECK(!first.empty());
}

BOOST_AUTO_TEST_SUITE_END()
