// Each benchmark is named "work/who". report.py turns pairs from one run into ratios.

#include "../comparison/gsl_integrators.hpp"
#include "peers.hpp"

#include <sard/detail/optimal/explicit_weights.hpp>
#include <sard/eigen.hpp>
#include <sard/parallel_summation.hpp>

#include <Eigen/LU>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>
#include <cblas.h>

using namespace benchmarks;
using support::doubles;

namespace {

std::shared_ptr<const doubles> samples(std::size_t count)
{
    return std::make_shared<const doubles>(support::random_source(1).values(count));
}

void held_rules()
{
    for (const std::size_t count : {65U, 1025U, 65537U, 1U << 24U})
    {
        const std::string work = "held " + std::to_string(count);
        const auto y = samples(count);
        const sard::uniform_rule<double> rule(6, count - 1);
        const auto w = std::make_shared<const Eigen::VectorXd>(sard::weight_vector(rule));
        add(work + "/sard", [=] { return rule.integrate(*y); });
        add(work + "/simpson", [=] { return simpson_loop(*y, 0.1); });
        add(work + "/eigen sum",
            [=] { return Eigen::Map<const Eigen::VectorXd>(y->data(), w->size()).sum(); });
        add(work + "/ddot", [=] { return cblas_ddot(int(count), w->data(), 1, y->data(), 1); });
        add(work + "/native sum", [=] { return native_sum(y->data(), count); });
    }
    const auto y = samples(65);
    const auto one_line = [=] { return sard::integrate(*y, 0.1); };
    add("one line/sard", one_line);
    add("one line/two threads", one_line)->Threads(2);
}

void cold_rules()
{
    const auto cold = [](std::size_t intervals, const sard::space<>& s) {
        return sard::uniform_rule<double>(6, intervals, 0, 1, s).size();
    };
    const auto next = std::make_shared<std::size_t>(0);
    add("cold/new N", [=] { return cold(1000 + ++*next, {}); });
    add("cold/new N near 1e9", [=] { return cold(1000000000 + ++*next, {}); });
    add("cold/new rate", [=] { return cold(1024, sard::decay(200 + 1e-4 * double(++*next))); });
    add("cold/new steep rate",
        [=] { return cold(1024, sard::decay(1e5 + 1e-4 * double(++*next))); });
    using sard::detail::guard_digits;
    for (const guard_digits guard : {guard_digits::in_hardware, guard_digits::in_pairs_of_doubles})
        add(guard == guard_digits::in_hardware ? "guard/hardware" : "guard/pairs", [guard] {
            return sard::detail::explicit_weights(6, 1e-3L, 1000, 0x1p-52L, guard).weights.size();
        });
    // A copy of what a rule points to shows what it holds, apart from what building it needs.
    const auto held = sard::detail::build_uniform_weights(
        sard::detail::make_uniform_scheme<double>({}, 6, 1U << 24U, 1), 1U << 24U);
    add("held rule/copy",
        [=] { return std::make_shared<sard::detail::uniform_weights<double>>(*held); });
    const Eigen::MatrixXd a = Eigen::MatrixXd::Random(1000, 1000);
    add("cold/lu", [a] { return Eigen::PartialPivLU<Eigen::MatrixXd>(a).matrixLU()(999, 999); });
}

void functions()
{
    const auto f = [](double x) { return std::exp(x); };
    add("adaptive/sard", [=] { return sard::adaptive(f, 0.0, 1.0, 1e-10); });
    add("adaptive/boost",
        [=] { return boost::math::quadrature::trapezoidal(f, 0.0, 1.0, 1e-10, 30); });

    const auto beside_kronrod = [](const std::string& name, const auto& shape) {
        const auto over_rates = [shape](const auto& integrate) {
            double sum = 0;
            for (int k = 0; k < 16; ++k)
            {
                double p = 1 + k / 8.0;
                benchmark::DoNotOptimize(p);
                sum += integrate([shape, p](double x) { return shape(p, x); });
            }
            return sum;
        };
        using kronrod = boost::math::quadrature::gauss_kronrod<double, 21>;
        add(name + "/sard",
            [=] { return over_rates([](auto g) { return sard::adaptive(g, 0.0, 1.0, 1e-9); }); });
        add(name + "/kronrod", [=] {
            return over_rates([](auto g) { return kronrod::integrate(g, 0.0, 1.0, 15, 1e-9); });
        });
    };
    beside_kronrod("growth", [](double p, double x) { return std::exp(p * x); });
    beside_kronrod("bell", [](double p, double x) { return std::exp(-p * x * x); });
    beside_kronrod("ratio", [](double p, double x) { return 1 / (1 + p * x * x); });

    // Over many places, since the work depends on where a feature lies.
    const auto beside_cquad = [](const std::string& name, const auto& shape) {
        const auto over_places = [shape](const auto& integrate) {
            double sum = 0;
            for (int k = 1; k <= 20; ++k)
                sum += integrate(
                    [shape, p = std::fmod(0.618034 * k, 1)](double x) { return shape(x - p); });
            return sum;
        };
        add(name + "/sard",
            [=] { return over_places([](auto g) { return sard::adaptive(g, 0.0, 1.0, 1e-9); }); });
        add(name + "/cquad", [=] {
            return over_places([](auto g) { return comparison::gsl().cquad(g, 0, 1e-9); });
        });
    };
    beside_cquad("kink", [](double x) { return 1 / (1 + std::abs(x)); });
    beside_cquad("peak", [](double x) { return 1 / (1 + 1e4 * x * x); });

    const auto costly = [](double x) {
        for (int i = 0; i < 500; ++i)
            x = std::sin(x + 1);
        return x;
    };
    using policy = boost::math::policies::policy<>;
    const sard::quadrature<double, policy, sard::shared_cache<double>, sard::parallel_summation>
        parallel(6, 1024);
    add("costly/parallel", [=] { return parallel.integrate(costly); });
    add("costly/serial",
        [=, q = sard::quadrature<double>(6, 1024)] { return q.integrate(costly); });
}

void grids_and_streams()
{
    for (const std::size_t count : {100000U, 1000000U})
    {
        const doubles x = support::jittered(count, 0.15, 2);
        add("uneven " + std::to_string(count) + "/sard",
            [x] { return sard::irregular_rule<double>(6, x).size(); });
    }
    for (const std::size_t count : {1025U, 1048577U})
    {
        const auto y = samples(count);
        const std::string work = "cumulative " + std::to_string(count);
        add(work + "/sard", [=] { return sard::cumulative(*y, 0.1).back(); });
        add(work + "/trapezoid", [=] { return running_trapezoid(*y, 0.1).back(); });
    }

    // The batch is given the same block each time too, so that both read from the same cache level.
    constexpr int blocks = 15259;
    const auto block = samples(65536);
    add("stream/sard", [=] {
        sard::accumulator<double> stream(0.1);
        for (int i = 0; i < blocks; ++i)
            stream.push(*block);
        return stream.value();
    });
    add("stream/batch", [=] {
        double sum = 0;
        for (int i = 0; i < blocks; ++i)
            sum += sard::integrate(*block, 0.1);
        return sum;
    });
}

/// Times as a logger writes them, with the step `step(random)`.
template <class Step>
void logged_times(const std::string& work, std::size_t count, const Step& step)
{
    support::random_source random(3);
    const auto x = std::make_shared<doubles>(count);
    for (std::size_t i = 1; i < count; ++i)
        (*x)[i] = std::round(((*x)[i - 1] + 1e-3 * step(random)) * 1e9) / 1e9;
    const auto y = samples(count);
    add(work + "/sard", [=] { return sard::integrate(*y, *x); });
    add(work + "/cumulative", [=] { return sard::cumulative(*y, *x).back(); });
    add(work + "/trapezoid", [=] { return support::trapezoid(*y, *x); });
}

void automatic_order()
{
    using source = support::random_source&;
    const auto random_step = [](source r) { return -std::log(1 - r.uniform(0, 1)); };
    logged_times("jittered", 1000000, [](source r) { return r.uniform(0.9, 1.1); });
    logged_times("dropped", 1000000,
                 [&](source r) { return 1 + std::floor(random_step(r) / std::log(10.0)); });
    logged_times("random", 1000000, random_step);
    logged_times("random 1e5", 100000, random_step);
    int place = 0;
    logged_times("sawtooth", 100000, [&](source) { return std::pow(1.3, place++ % 25); });

    const auto y = samples(2000000);
    const auto z = std::make_shared<const std::vector<std::complex<double>>>(
        1000000, std::complex<double>(1, 2));
    add("complex/sard", [=] { return sard::integrate(*z, 0.1); });
    add("complex/real", [=] { return sard::integrate(*y, 0.1); });
}

/// report.py gives SciPy the same samples.
void fits()
{
    const auto short_record = [](const std::string& name, double (*f)(double)) {
        add(name, [y = support::sample(f, support::equispaced(65))] {
            return sard::estimate(y, 1.0 / 64).value;
        });
    };
    const auto smooth = [](double x) { return std::exp(x); };
    const auto layer = [](double x) { return 100 * std::exp(-200 * x) + std::cos(x); };
    short_record("estimate 65/smooth", smooth);
    short_record("estimate 65/layer", layer);
    short_record("estimate 65/kink", [](double x) { return std::abs(x - 0.3) + std::exp(x); });

    support::random_source random(4);
    const auto two_rates = [&](double x) {
        return std::exp(-5 * x) + 2 * std::exp(-35 * x) + 0.01 * random.normal();
    };
    const auto uneven_record = [](const std::string& name, const auto& f) {
        const doubles x = support::jittered(300, 0.3, 2);
        add(name, [x, y = support::sample(f, x)] { return sard::estimate(y, x).value; });
    };
    uneven_record("estimate 300/smooth", smooth);
    uneven_record("estimate 300/layer", layer);
    uneven_record("estimate 300/noisy", two_rates);
    const auto shared = [](doubles values) {
        return std::make_shared<const doubles>(std::move(values));
    };
    const auto y = shared(support::sample(two_rates, support::equispaced(1000001)));
    add("estimate 1e6/sard", [=] { return sard::estimate(*y, 1e-6).value; });
    add("estimate 1e6/simpson", [=] { return simpson_loop(*y, 1e-6); });
    const auto x = shared(support::jittered(y->size(), 0.15, 2));
    add("estimate 1e6/uneven", [=] { return sard::estimate(*y, *x).value; });
    for (const std::size_t count : {4096U, 40960U})
        add("fit_modes " + std::to_string(count),
            [count, decay = support::sample(two_rates, support::equispaced(count))] {
                return sard::fit_modes(decay, 1 / double(count - 1)).rate();
            });
}

void matrices()
{
    const auto m = std::make_shared<const Eigen::MatrixXd>(Eigen::MatrixXd::Random(1000, 1000));
    const Eigen::VectorXd w = sard::weight_vector(sard::uniform_rule<double>(6, 999));
    add("columns/sard", [=] { return sard::integrate_columns(*m, 0.1).sum(); });
    add("columns/product", [=] { return Eigen::VectorXd(m->transpose() * w).sum(); });
    add("rows/sard", [=] { return sard::integrate_rows(*m, 0.1).sum(); });
    add("rows/product", [=] { return Eigen::VectorXd(*m * w).sum(); });
}

} // namespace

int main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    openblas_set_num_threads(1);
    benchmark::AddCustomContext("openblas_core", openblas_get_corename());
    held_rules();
    cold_rules();
    functions();
    grids_and_streams();
    automatic_order();
    fits();
    matrices();
    steppers();
    spectral();
    kinetics();
    transforms();
    benchmark::RunSpecifiedBenchmarks();
}
