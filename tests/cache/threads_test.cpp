// Whatever the manual calls safe to share, used from several threads from its first call on. CI
// runs this under ThreadSanitizer.

#include "../support/checks.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint.hpp>

#include <atomic>
#include <future>

BOOST_AUTO_TEST_SUITE(threads)

using namespace support;
namespace odeint = boost::numeric::odeint;

namespace {

/// Each thread's `work(its number)` must be within `tolerance` of `expected`.
void check_together(const std::function<double(int)>& work, double expected, double tolerance)
{
    constexpr int count = 4;
    std::atomic<int> waiting{count};
    std::array<std::future<double>, count> results;
    for (int k = 0; k < count; ++k)
        results[std::size_t(k)] = std::async(std::launch::async, [&, k] {
            for (--waiting; waiting > 0;)
                std::this_thread::yield();
            return work(k);
        });
    for (std::future<double>& result : results)
        CHECK_NEAR(result.get(), expected, tolerance);
}

// The function x on [0, 1].
const doubles x = jittered(40, 0.3, 1);
const doubles even = equispaced(41);
const double transform_at_1 = 1 - 2 * std::exp(-1.0);

double line(double t)
{
    return t;
}

} // namespace

BOOST_AUTO_TEST_CASE(the_cache_may_be_filled_read_and_cleared_at_once)
{
    using cache = sard::shared_cache<double>;
    cache::set_capacity(30000);
    const sard::quadrature<double> q(4, 40, sard::decay(2));
    const auto wrong_results = [&](int thread) {
        random_source random{std::uint64_t(thread)};
        doubles errors;
        for (int i = 0; i < 1000; ++i)
        {
            const std::size_t n = random.whole(6, 40);
            const auto b = static_cast<double>(n);
            errors.push_back(distance(sard::integrate(doubles(n + 1, 1), 1), b));
            errors.push_back(distance(q.integrate(line, 0, b), b * b / 2) / 100);
            if (n == 6 && cache::usage().entries > 3)
                cache::clear();
        }
        return double(std::count_if(errors.begin(), errors.end(),
                                    [](double error) { return !(error < 1e-13); }));
    };
    check_together(wrong_results, 0, 0);
    cache::set_capacity(cache::default_capacity);
}

BOOST_AUTO_TEST_CASE(rules)
{
    const sard::quadrature<double> q(6, 40);
    const sard::uniform_rule<double> uniform(6, 40);
    const sard::irregular_rule<double> irregular(4, x);
    const auto use = [](const auto& shared, const doubles& y) {
        const bool is_sound = shared.error_norm() > 0 && shared.condition() >= 1 - 1e-12 &&
                              shared.weight(0) > 0 && shared.node(0) == 0;
        return is_sound
                   ? shared.integrate(y) + std::decay_t<decltype(shared)>(shared).partial_sum(y, 0)
                   : 0;
    };
    check_together([&](int) { return q.integrate(line) + q.rule().integrate(even); }, 1, 1e-13);
    check_together([&](int) { return use(uniform, even); }, 1, 1e-13);
    check_together([&](int) { return use(irregular, x); }, 1, 1e-13);
}

BOOST_AUTO_TEST_CASE(interpolants_and_their_first_transform)
{
    using curve = sard::interpolant<double>;
    for (const curve& u : {curve(x, x), curve(4, x, x), curve(x, x, sard::decay(3))})
    {
        const auto transform = [&](int thread) {
            return thread % 2 == 0 ? u.laplace(1.0)
                                   : u.convolve_exponential(-1.0).back() / std::exp(1.0);
        };
        check_together(transform, transform_at_1, 1e-10);
        check_together([&](int) { return u(0.5) + u.integrate(0.0, 1.0); }, 1, 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(free_functions_with_shared_samples_and_spaces)
{
    const sard::space<> named = sard::decay(3.0);
    const doubles y = sample([](double t) { return std::exp(-3 * t); }, x);
    const double area = -std::expm1(-3.0) / 3;
    check_together([&](int) { return sard::integrate(y, x, named); }, area, 1e-12);
    check_together([&](int) { return sard::cumulative(y, x, named).back(); }, area, 1e-12);
    check_together([&](int) { return sard::estimate_to_infinity(y, x).value; }, 1.0 / 3, 1e-9);
    check_together([&](int) { return sard::fit_modes(y, x).rate(); }, 3, 1e-6);
    check_together([&](int) { return sard::fit_decay(y, x).rate(); }, 3, 1e-3);
    check_together([&](int) { return sard::laplace(x, x, 1.0); }, transform_at_1, 1e-12);
    check_together([&](int) { return sard::adaptive(line, 0.0, 1.0, named); }, 0.5, 1e-12);
}

// The copies of a stepper share the functions of its matrix, which are found as they are needed.
BOOST_AUTO_TEST_CASE(copies_of_one_stepper)
{
    const std::function<void(const doubles&, doubles&, double)> chain = [](const doubles& y,
                                                                           doubles& slope, double) {
        slope = {-y[0], y[0] - y[1]};
    };
    using adams = sard::exponential_adams<doubles>;
    const Eigen::Matrix2d rates{{1, 0}, {-1, 1}};
    for (const adams& stepper :
         {adams(1), adams(sard::rate_matrix(rates)), adams(sard::automatic_rates)})
    {
        const auto solve = [&](int) {
            doubles y{1, 0};
            odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, stepper), chain, y, 0.0,
                                       1.0, 0.1);
            return y[1];
        };
        check_together(solve, std::exp(-1.0), 1e-7);
    }
}

BOOST_AUTO_TEST_SUITE_END()
