#include "../support/checks.hpp"

#include <cstring>
#include <numeric>

BOOST_AUTO_TEST_SUITE(kernels)

using namespace support;
using kernel_types = std::tuple<float, double>;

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

BOOST_AUTO_TEST_CASE_TEMPLATE(every_kernel_sums_complex_samples_alike, Real, kernel_types)
{
    random_source random(22);
    for (int trial = 0; trial < 60; ++trial)
    {
        const std::size_t head = random.whole(0, trial % 20 == 0 ? 9000 : 70);
        const std::size_t middle = random.whole(0, trial % 5 == 0 ? 9000 : 70);
        const std::size_t tail = random.whole(0, 70);
        const doubles given = random.values(2 * (head + middle + tail) + 2);
        const std::vector<Real> y(given.begin(), given.end());
        const Real* const weights = y.data() + 1;
        std::array<long double, 2> exact{};
        for (std::size_t i = 0; i < head + middle + tail; ++i)
            for (std::size_t part = 0; part < 2; ++part)
                exact.at(part) += static_cast<long double>(y[2 * i + part]) *
                                  (i < head            ? weights[i]
                                   : i < head + middle ? Real(0.75)
                                                       : weights[i - middle]);

        std::vector<std::array<Real, 2>> results;
        for (std::size_t k = 0; const auto* set = sard::detail::available_kernels<Real>(k); ++k)
            set->weighted_complex_sum(y.data(), weights, head, middle, tail, Real(0.75),
                                      results.emplace_back().data());
        for (std::size_t part = 0; part < 2; ++part)
            CHECK_NEAR(results.at(0).at(part), exact.at(part),
                       16 * std::numeric_limits<Real>::epsilon() * std::sqrt(double(y.size())));
        BOOST_CHECK(results == decltype(results)(results.size(), results[0]));
    }
}

BOOST_AUTO_TEST_CASE(every_kernel_sums_newtons_series_alike)
{
    for (std::size_t intervals = 7; intervals < 50; ++intervals)
    {
        const doubles x = jittered(intervals + 1, 0.2, intervals);
        doubles steps(intervals);
        for (std::size_t i = 0; i < intervals; ++i)
            steps[i] = x[i + 1] - x[i];
        const doubles y = sample([](double t) { return std::pow(t + 1, 7); }, x);
        std::vector<doubles> results;
        for (std::size_t k = 0; const auto* set = sard::detail::available_kernels<double>(k); ++k)
        {
            constexpr std::size_t row = 64;
            doubles scratch(20 * row);
            double* const out = results.emplace_back(12 * row).data();
            sard::detail::series_window<double> w{steps.data(), intervals, 0,
                                                  intervals,    0.125,     scratch.data()};
            set->series.weigh(w, out);
            const double error = 255.0 / 8 - trapezoid(y, x);
            CHECK_NEAR(std::inner_product(y.begin(), y.end(), out, 0.0), error, 1e-12);

            double* const areas = out + 7 * row;
            set->series.find_areas(w, y.data(), areas, out + 8 * row);
            CHECK_NEAR(std::accumulate(areas, areas + row, 0.0), 255.0 / 8, 1e-12);
            std::vector<float> claims(row);
            const sard::detail::claiming<double> in{intervals, steps.data(),  y.data(),
                                                    areas,     claims.data(), out + 9 * row};
            set->series.make_claims(in, out + 8 * row, {1, 1, eps});
            set->series.offer_shares(in, true, 1, 1e9);
            w.steps = nullptr;
            set->series.find_areas(w, y.data(), out + 10 * row, out + 11 * row);
        }
        BOOST_CHECK(results == std::vector<doubles>(results.size(), results.at(0)));
    }
}

BOOST_AUTO_TEST_SUITE_END()
