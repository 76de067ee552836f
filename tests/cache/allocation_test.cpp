#include "../support/checks.hpp"
#include "../support/heap.hpp"

#include <sard/odeint/exponential_adams.hpp>
#include <sard/odeint/integral_observer.hpp>

#include <thread>

using namespace support;

BOOST_AUTO_TEST_SUITE(allocation)

BOOST_AUTO_TEST_CASE(warm_calls_allocate_nothing)
{
    const sard::quadrature<double> q(6, 1000, sard::decay(3));
    const doubles y(1001, 1);
    double error = 0;
    const auto calls = [&] {
        q.integrate([](double x) { return x; }, 0, 2, &error);
        sard::integrate(y, 0.1);
        sard::integrate(y, 0.1, sard::modes({1, 2}), 4);
    };
    BOOST_CHECK_GT(heap_used_by(calls).allocations, 0U);
    BOOST_CHECK_EQUAL(heap_used_by(calls).allocations, 0U);
}

// MinGW frees a thread's variables before it runs their destructors, which this test needs.
#ifndef __MINGW32__
BOOST_AUTO_TEST_CASE(a_thread_that_integrates_while_it_ends_leaks_nothing)
{
    struct integrates_last
    {
        ~integrates_last()
        {
            std::array<double, 33> y{};
            y.fill(1);
            *area =
                sard::integrate(y, 1) + sard::integrate(y, 1, 4) + sard::cumulative(y, 1, 4)[16];
            *live = bytes_held();
        }
        double* area;
        std::ptrdiff_t* live;
    };
    double area = 0;
    std::ptrdiff_t live = -1;
    const auto work = [&] {
        start_watching_heap();
        // Made before sard's own objects, and so destroyed after them.
        thread_local const integrates_last last{&area, &live};
        sard::cumulative(doubles(33, 1), 1, 4);
    };
    // The first thread fills the shared cache.
    std::thread(work).join();
    std::thread(work).join();
    CHECK_NEAR(area, 80.0, 1e-13);
    BOOST_CHECK_LE(live, 0);
}
#endif

BOOST_AUTO_TEST_CASE(only_the_first_step_allocates)
{
    const auto system = [](const doubles& x, doubles& slope, double t) {
        for (std::size_t i = 0; i < x.size(); ++i)
            slope[i] = std::sin(t) - double(i) * x[i];
    };
    sard::exponential_stepper<doubles> plain({0, 1, 2});
    auto control = boost::numeric::odeint::make_controlled(1e-8, 1e-8, plain);
    auto dense = boost::numeric::odeint::make_dense_output(1e-8, 1e-8, plain);
    auto adams = boost::numeric::odeint::make_dense_output(
        1e-8, 1e-8, sard::exponential_adams<doubles>({0, 1, 2}));
    doubles x(3, 1);
    adams.initialize(x, 0, 0.1);
    dense.initialize(x, 0, 0.1);
    double t = 0;
    double dt = 0.1;
    const auto step = [&] {
        plain.do_step(system, x, t, dt);
        control.try_step(system, x, t, dt);
        adams.calc_state(adams.do_step(system).first, x);
        dense.calc_state(dense.do_step(system).first, x);
    };
    BOOST_CHECK_GT(heap_used_by(step).allocations, 0U);
    for (int i = 0; i < 20; ++i)
        BOOST_CHECK_EQUAL(heap_used_by(step).allocations, 0U);
}

BOOST_AUTO_TEST_CASE(memory_does_not_grow_with_the_count)
{
    const auto is_bounded = [](const auto& work) {
        // Once beforehand, to fill the cache.
        work(1 << 14);
        work(1 << 19);
        const std::size_t short_run = heap_used_by([&] { work(1 << 14); }).peak_bytes;
        return heap_used_by([&] { work(1 << 19); }).peak_bytes <= 2 * short_run;
    };
    BOOST_CHECK(is_bounded([](int n) {
        sard::uniform_rule<double>(6, n, 0, 1, {}, sard::no_cache<double>()).size();
    }));
    const doubles x = jittered(1 << 19, 0.4, 1);
    BOOST_CHECK(is_bounded([&x](int n) {
        const auto part = boost::make_iterator_range(x.data(), x.data() + n);
        sard::integrate(part, part);
    }));
    BOOST_CHECK(is_bounded([](int n) {
        sard::accumulator<double> stream(0.1);
        for (int i = 0; i < n; ++i)
            stream.push(i);
    }));
    BOOST_CHECK(is_bounded([](int n) {
        const auto area = sard::make_integral_observer([](double x, double) { return x; });
        for (int i = 0; i < n; ++i)
            area(1.0, i * 0.1);
    }));
}

BOOST_AUTO_TEST_CASE(adaptive_keeps_only_the_panels_that_are_open)
{
    const auto rough = [](double x) { return std::sin(1e9 * x); };
    sard::adaptive(rough, 0.0, 1.0); // The weights go into the cache.
    for (const std::size_t refinements : {12U, 16U, 20U})
        BOOST_CHECK_LT(
            heap_used_by([&] { sard::adaptive(rough, 0.0, 1.0, 1e-9, refinements); }).peak_bytes,
            std::size_t(100) << refinements);
    // These are 2^22 samples, or 32 MB.
    const auto line = [](double x) { return x; };
    BOOST_CHECK_LT(
        heap_used_by([&] { sard::adaptive(line, 0, 1, sard::narrowest(3e-7)); }).peak_bytes,
        12000000U);
}

BOOST_AUTO_TEST_CASE(an_interpolant_takes_130_bytes_a_sample_and_the_transforms_work_in_windows)
{
    const doubles x = jittered(400000, 0.4, 1);
    const doubles y = sample([](double t) { return std::cos(t); }, x);
    BOOST_CHECK_LE(heap_used_by([&] { sard::interpolant<double>(x, y); }).peak_bytes,
                   130 * x.size());
    BOOST_CHECK_LT(heap_used_by([&] { sard::laplace(y, x, 3); }).peak_bytes, 1000000U);
    BOOST_CHECK_LT(heap_used_by([&] { sard::convolve_exponential(y, 0.1, 3); }).peak_bytes,
                   1000000 + 8 * x.size());
}

BOOST_AUTO_TEST_CASE(estimate_does_not_copy_a_long_record)
{
    const doubles y = random_source(1).values(1000000);
    BOOST_CHECK_LT(heap_used_by([&] { sard::estimate(y, 0.1); }).peak_bytes, 1000000U);
}

BOOST_AUTO_TEST_CASE(fit_decay_does_not_copy_samples_that_show_no_rate)
{
    const doubles x = jittered(1000000, 0.4, 1);
    const doubles y(x.size(), 1);
    BOOST_CHECK_LT(heap_used_by([&] { sard::fit_decay(y, x); }).peak_bytes, 1000000U);
}

BOOST_AUTO_TEST_SUITE_END()
