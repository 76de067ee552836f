#include "../support/checks.hpp"

BOOST_AUTO_TEST_SUITE(fit_decay)

using namespace support;

namespace {

double layer(double x)
{
    return 100 * std::exp(-200 * x) + std::cos(x);
}

double two_rates(double x)
{
    return std::exp(-50 * x) + std::exp(-3 * x);
}

double layer_area()
{
    return 0.5 + std::sin(1.0);
}

double two_rates_area()
{
    return -std::expm1(-50.0) / 50 - std::expm1(-3.0) / 3;
}

double fitted(const doubles& y, double dx)
{
    return sard::integrate(y, dx, sard::fit_decay(y, dx));
}

} // namespace

BOOST_AUTO_TEST_CASE(finds_decay_and_growth)
{
    const doubles y = sample(layer, equispaced(33));
    const doubles mirrored(y.rbegin(), y.rend());
    CHECK_RELATIVE(sard::fit_decay(y, 1.0 / 32).rate(), 200.0, 1e-6);
    CHECK_RELATIVE(sard::fit_decay(mirrored, 1.0 / 32).rate(), -200.0, 1e-6);
    CHECK_RELATIVE(sard::fit_decay(mirrored, -1.0 / 32).rate(), 200.0, 1e-6);
    CHECK_RELATIVE(fitted(y, 1.0 / 32), layer_area(), 1e-8);
    CHECK_RELATIVE(fitted(mirrored, 1.0 / 32), layer_area(), 1e-8);
    CHECK_RELATIVE(fitted(sample(two_rates, equispaced(33)), 1.0 / 32), two_rates_area(), 1e-7);
}

BOOST_AUTO_TEST_CASE(takes_uneven_grids_and_complex_samples)
{
    for (std::uint64_t seed = 0; seed < 10; ++seed)
    {
        doubles x = jittered(33, 0.15, seed);
        CHECK_RELATIVE(sard::fit_decay(sample(layer, x), x).rate(), 200.0, 1e-5);
        std::reverse(x.begin(), x.end());
        CHECK_RELATIVE(sard::fit_decay(sample(layer, x), x).rate(), 200.0, 1e-5);
    }
    const auto z =
        sample([](double x) { return std::complex<double>(x, layer(x)); }, equispaced(33));
    CHECK_RELATIVE(sard::fit_decay(z, 1.0 / 32).rate(), 200.0, 1e-6);
}

BOOST_AUTO_TEST_CASE(gives_the_plain_result_without_a_clear_rate)
{
    for (const doubles& y : {doubles(33, 0), doubles(33, 0.7), equispaced(33), doubles{3},
                             doubles{8, 4}, doubles{8, 4, 2, 1}})
    {
        BOOST_CHECK(sard::fit_decay(y, 0.1).is_default());
        BOOST_CHECK_EQUAL(fitted(y, 0.1), sard::integrate(y, 0.1));
    }
    BOOST_CHECK(sard::fit_decay(doubles(33, not_a_number), 0.1).is_default());
    BOOST_CHECK(sard::fit_decay(sample(layer, equispaced(33)), 0).is_default());
}

BOOST_AUTO_TEST_CASE(noise_does_not_mislead_it)
{
    const std::pair<double (*)(double), double> cases[] = {
        {layer, layer_area()},
        {two_rates, two_rates_area()},
        {[](double x) { return std::cos(x); }, std::sin(1.0)}};
    for (const auto& [f, exact] : cases)
        for (const double noise : {1e-6, 1e-3, 1e-1})
        {
            random_source random(12);
            double with_fit = 0;
            double without = 0;
            for (int trial = 0; trial < 1000; ++trial)
            {
                doubles y = sample(f, equispaced(33));
                for (double& value : y)
                    value += noise * random.normal();
                with_fit += std::pow(fitted(y, 1.0 / 32) - exact, 2);
                without += std::pow(sard::integrate(y, 1.0 / 32) - exact, 2);
            }
            BOOST_CHECK_LE(std::sqrt(with_fit / without), 1.5);
        }
}

BOOST_AUTO_TEST_CASE(it_does_no_harm_on_a_sparse_grid)
{
    const doubles t{0, 0.25, 0.5, 1, 2, 4, 8, 12, 24};
    random_source random(3);
    for (int draw = 0; draw < 300; ++draw)
    {
        const double slow = draw == 0 ? 0.1 : random.uniform(0.04, 0.3);
        const double fast = draw == 0 ? 2 : random.uniform(0.6, 5);
        const doubles y =
            sample([=](double x) { return std::exp(-slow * x) - std::exp(-fast * x); }, t);
        const double exact = std::expm1(-24 * fast) / fast - std::expm1(-24 * slow) / slow;
        CHECK_NEAR(sard::integrate(y, t, sard::fit_decay(y, t)), exact,
                   1.1 * distance(sard::integrate(y, t), exact));
    }
}

BOOST_AUTO_TEST_SUITE_END()
