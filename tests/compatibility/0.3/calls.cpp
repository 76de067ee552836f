// What 0.3 added to the calls and classes of 0.2. The samples are those of y = x on [0, 3].

#include "common.hpp"

#include <sard/sard.hpp>

#include <chrono>
#include <limits>
#include <list>

using namespace released_0_3;

namespace {

const doubles line{0, 1, 2, 3};
const doubles uneven{0, 0.5, 2, 3};
constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Number>
Number transform_of_line(Number s)
{
    return (1.0 - (1.0 + 3.0 * s) * std::exp(-3.0 * s)) / (s * s);
}

template <class Number>
bool is_convolved_line(const std::vector<Number>& found, Number k)
{
    return found.size() == 4 && is(found[0], Number(0)) &&
           is(found[3], (3.0 * k - 1.0 + std::exp(-3.0 * k)) / (k * k));
}

} // namespace

BOOST_AUTO_TEST_SUITE(release_0_3)

BOOST_AUTO_TEST_CASE(laplace)
{
    const double area = transform_of_line(2.0);
    const auto lines = sard::polynomial();
    BOOST_CHECK(is(sard::laplace(uneven, uneven, 2.0), area));
    BOOST_CHECK(is(sard::laplace({0, 1, 2, 3}, {0, 1, 2, 3}, 2), area));
    BOOST_CHECK(is(sard::laplace(line, std::chrono::seconds(1), 2.0), area));
    BOOST_CHECK(is(sard::laplace(std::list<int>{0, 1, 2, 3}, 1, 2.0), area));
    BOOST_CHECK(is(sard::laplace(line, 1.0, 2.0, lines), area));
    BOOST_CHECK(is(sard::laplace(line, 1.0, 2.0, lines, 2), area));
    BOOST_CHECK(is(sard::laplace(line, 1.0, 2.0, {}, sard::automatic_order, quiet()), area));
    BOOST_CHECK(is(sard::laplace(line, 1.0, 2.0, 3), area));
    BOOST_CHECK(is(sard::laplace(line.begin(), line.end(), 1.0, 2.0), area));
    BOOST_CHECK(is(sard::laplace(line.data(), line.data() + 4, line, 2.0, lines, 2), area));
    BOOST_CHECK(is(sard::laplace(line, 1.0, complex(1, 5)), transform_of_line(complex(1, 5))));
    BOOST_CHECK(is(sard::laplace(std::vector<complex>{0, 1, 2, 3}, 1.0, 2.0), complex(area)));
    BOOST_CHECK(is(sard::laplace(std::vector<float>{0, 1, 2, 3}, 1.F, 2.F), float(area), 1e-5));
    BOOST_CHECK(std::isnan(sard::laplace(line, 1.0, 2.0, 9, quiet())));
    BOOST_CHECK_THROW(sard::laplace(line, 1.0, infinity), std::domain_error);
}

BOOST_AUTO_TEST_CASE(convolve_exponential)
{
    const auto lines = sard::polynomial();
    const complex k(1, 5);
    BOOST_CHECK(is_convolved_line(sard::convolve_exponential(uneven, uneven, 2.0), 2.0));
    BOOST_CHECK(is_convolved_line(sard::convolve_exponential({0, 1, 2, 3}, 1, 2), 2.0));
    BOOST_CHECK(is_convolved_line(sard::convolve_exponential(line, 1.0, k), k));
    BOOST_CHECK(is_convolved_line(sard::convolve_exponential(line, 1.0, 2.0, 3), 2.0));
    BOOST_CHECK(
        is_convolved_line(sard::convolve_exponential(line, 1.0, 2.0, lines, 2, quiet()), 2.0));
    BOOST_CHECK(is_convolved_line(
        sard::convolve_exponential(line.begin(), line.end(), line, 2.0, lines), 2.0));
    const doubles failed = sard::convolve_exponential(line, 1.0, 2.0, 9, quiet());
    BOOST_CHECK(failed.size() == 1 && std::isnan(failed[0]));
    BOOST_CHECK_THROW(sard::convolve_exponential(line, 1.0, infinity), std::domain_error);
}

BOOST_AUTO_TEST_CASE(transforms_of_an_interpolant)
{
    const complex s(1, 5);
    for (const auto& u : {sard::interpolant<double>(uneven, uneven),
                          sard::interpolant<double>(2, uneven, uneven, sard::polynomial())})
    {
        BOOST_CHECK(is(u.laplace(2), transform_of_line(2.0)));
        BOOST_CHECK(is(u.laplace(s), transform_of_line(s)));
        BOOST_CHECK(is_convolved_line(u.convolve_exponential(2.0), 2.0));
        BOOST_CHECK(is_convolved_line(u.convolve_exponential(s), s));
    }
}

BOOST_AUTO_TEST_CASE(infinite_bounds_and_singular_ends)
{
    const auto decay = [](double x) { return std::exp(-std::abs(x)); };
    const double largest = std::numeric_limits<double>::max();
    double error = 0;
    double L1 = 0;
    BOOST_CHECK(is(sard::adaptive(decay, 0.0, infinity, 1e-9, 12, &error, &L1), 1.0, 1e-8));
    BOOST_CHECK(error <= 1e-9 * L1 && is(L1, 1.0, 1e-3));
    BOOST_CHECK(is(sard::adaptive(decay, 0, infinity), 1.0, 1e-6));
    BOOST_CHECK(is(sard::adaptive(decay, 0.0, -largest), -1.0, 1e-6));
    BOOST_CHECK(is(sard::adaptive(decay, -infinity, infinity), 2.0, 1e-6));
    BOOST_CHECK(is(sard::adaptive(decay, 0.0, infinity, sard::decay(1.0)), 1.0, 1e-6));
    BOOST_CHECK(is(sard::adaptive([](double x) { return std::log(x); }, 0.0, 1.0), -1.0, 1e-6));
}

BOOST_AUTO_TEST_SUITE_END()
