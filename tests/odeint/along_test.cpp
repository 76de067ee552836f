// Integrals along a solution, by the observer and by `integrate_along`, over steppers and problems.

#include "drivers.hpp"

BOOST_AUTO_TEST_SUITE(along)

using namespace support;

namespace {

struct problem
{
    ode system;
    doubles rates;
    doubles start;
    double end;
    std::function<double(const doubles&, double)> g;
    double exact;
    /// The first component.
    std::function<double(double)> solution;
};

double first(const doubles& x, double /*t*/)
{
    return x[0];
}

problem draw_problem(int kind, random_source& random)
{
    const double k = random.uniform(0.5, 3);
    const double end = random.uniform(3, 12);
    if (kind == 0)
        return {[k](const doubles& x, doubles& slope, double) {
                    slope = {k * x[1], -k * x[0]};
                },
                {0, 0},
                {1, 0},
                end,
                [](const doubles& x, double) { return x[0] * x[0]; },
                end / 2 + std::sin(2 * k * end) / (4 * k),
                [k](double t) { return std::cos(k * t); }};
    if (kind == 1)
        return {[k](const doubles& x, doubles& slope, double) { slope[0] = k * x[0] * (1 - x[0]); },
                {0},
                {0.01},
                end,
                first,
                std::log1p(0.01 * std::expm1(k * end)) / k,
                [k](double t) { return 1 / (1 + 99 * std::exp(-k * t)); }};
    if (kind == 2)
        return {[k](const doubles& x, doubles& slope, double) {
                    slope = {k * x[1] - 0.2 * x[0], -k * x[1]};
                },
                {0.2, k},
                {0, 1},
                end,
                first,
                k / (k - 0.2) * (std::expm1(-k * end) / k - std::expm1(-0.2 * end) / 0.2),
                [k](double t) { return k / (k - 0.2) * (std::exp(-0.2 * t) - std::exp(-k * t)); }};
    const double r = 30 * k;
    return {[r](const doubles& x, doubles& slope, double t) {
                slope[0] = -r * (x[0] - 1 - std::cos(t)) - std::sin(t);
            },
            {r},
            {7},
            end,
            first,
            end + std::sin(end) + 5 / r,
            [r](double t) { return 1 + std::cos(t) + 5 * std::exp(-r * t); }};
}

/// Calls `use(problem, tolerance)`.
template <class Use>
void for_each_problem(const Use& use)
{
    random_source random(1);
    for (int draw = 0; draw < 40; ++draw)
    {
        const double tolerance = std::pow(10, random.uniform(-11, -5));
        BOOST_TEST_INFO_SCOPE("draw " << draw << ", tolerance " << tolerance);
        use(draw_problem(draw % 4, random), tolerance);
    }
}

using dopri5 = odeint::runge_kutta_dopri5<doubles>;

} // namespace

BOOST_AUTO_TEST_CASE(the_error_of_the_observer_covers_the_true_one)
{
    std::array<int, 8> covered{};
    for_each_problem([&](const problem& p, double tolerance) {
        std::size_t column = 0;
        const auto run = [&](const auto& stepper) {
            const auto area = sard::make_integral_observer(p.g);
            doubles x = p.start;
            odeint::integrate_adaptive(stepper, p.system, x, 0.0, p.end, 0.01, area);
            covered.at(column++) += distance(area.value(), p.exact) <= area.error() ? 1 : 0;
        };
        run(odeint::runge_kutta4<doubles>());
        run(odeint::make_controlled(tolerance, tolerance, dopri5()));
        run(odeint::make_controlled(tolerance, tolerance,
                                    odeint::runge_kutta_fehlberg78<doubles>()));
        run(odeint::bulirsch_stoer<doubles>(tolerance, tolerance));
        for_each_control(p.rates, tolerance, run);
    });
    for (const int count : covered)
        BOOST_CHECK_GE(count, 38);
}

BOOST_AUTO_TEST_CASE(the_observer_reads_the_rate_off_long_steps)
{
    const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -x[0]; };
    for_each_control(1, 1e-10, [&](const auto& stepper) {
        const auto area = sard::make_integral_observer(first);
        const auto by_rule = sard::make_integral_observer(first, sard::polynomial(), 2);
        BOOST_CHECK_EQUAL(area.error(), 0);
        doubles x{1};
        odeint::integrate_adaptive(stepper, decay, x, 0.0, 24.0, 0.1, area);
        CHECK_NEAR(area.value(), -std::expm1(-24.0), std::min(area.error(), 1e-9));
        odeint::integrate_adaptive(stepper, decay, x = {1}, 0.0, 24.0, 0.1, by_rule);
        CHECK_NEAR(by_rule.value(), 1.0, by_rule.error());
    });
}

BOOST_AUTO_TEST_CASE(integrate_along_keeps_the_tolerance_at_no_cost)
{
    int covered = 0;
    for_each_problem([&](const problem& p, double tolerance) {
        const auto run = [&](const auto& stepper, bool may_drift = false) {
            long calls = 0;
            const ode counted = [&](const doubles& y, doubles& slope, double t) {
                ++calls;
                p.system(y, slope, t);
            };
            doubles plain = p.start;
            double drift = 0;
            const auto watch = [&](const doubles& y, double t) {
                drift = std::max(drift, distance(y[0], p.solution(t)));
            };
            odeint::integrate_adaptive(stepper, counted, plain, 0.0, p.end, 0.01, watch);
            const long without = std::exchange(calls, 0);
            doubles x = p.start;
            const auto [value, error] =
                sard::integrate_along(stepper, counted, x, 0, p.end, 0.01, p.g);
            BOOST_CHECK_LE(calls, without);
            CHECK_NEAR(x[0], plain[0], 1e-13);
            CHECK_NEAR(value, p.exact,
                       std::max(10 * tolerance * p.exact, may_drift ? 2 * drift * p.end : 0));
            covered += distance(value, p.exact) <= error ? 1 : 0;
        };
        // dopri5's own solution can drift beyond the tolerance, and no quadrature brings it back.
        run(odeint::make_dense_output(tolerance, tolerance, dopri5()), true);
        run(odeint::bulirsch_stoer_dense_out<doubles>(tolerance, tolerance, 1, 1, 0, true));
        run(odeint::make_dense_output(tolerance, tolerance, one_step(p.rates)));
        run(odeint::make_dense_output(tolerance, tolerance, adams(p.rates)));
    });
    BOOST_CHECK_GE(covered, 152);
}

BOOST_AUTO_TEST_CASE(the_observer_follows_a_decay_after_any_first_step)
{
    const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -0.8 * x[0]; };
    random_source random(2);
    for (int draw = 0; draw < 200; ++draw)
    {
        const double dt = std::pow(10, random.uniform(-4, 1.5));
        const double end = random.uniform(1, 40);
        BOOST_TEST_INFO_SCOPE("first step " << dt << ", end " << end);
        const auto area = sard::make_integral_observer(first);
        doubles x{1};
        odeint::integrate_adaptive(odeint::make_controlled(1e-10, 1e-10, one_step(0.8)), decay, x,
                                   0.0, end, dt, area);
        // A run of one step shows two samples, and nothing of the curve between them.
        const double exact = -std::expm1(-0.8 * end) / 0.8;
        CHECK_NEAR(area.value(), exact, dt < end ? 1e-4 * exact : area.error());
    }
}

BOOST_AUTO_TEST_CASE(the_error_of_integrate_along_allows_for_that_of_the_solution)
{
    const auto problems = [](random_source& random) -> std::vector<problem> {
        const double level = random.uniform(0.06, 0.5);
        const double k = random.uniform(0.8, 1.2);
        const double end = random.uniform(80, 100);
        const ode epidemic = [k](const doubles& x, doubles& slope, double) {
            slope = {-k * x[0] * x[1], k * x[0] * x[1]};
        };
        return {{[](const doubles& x, doubles& slope, double) { slope[0] = -x[0] * x[0]; },
                 {0},
                 {1},
                 20,
                 [level](const doubles& x, double) { return x[0] > level ? 1 : 0; },
                 1 / level - 1,
                 {}},
                {[k](const doubles& x, doubles& slope, double) { slope[0] = k * x[0]; },
                 {0},
                 {1e-6},
                 10,
                 first,
                 1e-6 * std::expm1(10 * k) / k,
                 {}},
                {[](const doubles& x, doubles& slope, double) {
                     slope = {x[1], -x[0]};
                 },
                 {0, 0},
                 {1, 0},
                 end,
                 [](const doubles& x, double) { return x[0] * x[0]; },
                 end / 2 + std::sin(2 * end) / 4,
                 {}},
                {epidemic,
                 {0, 0},
                 {1 - 1e-6, 1e-6},
                 20,
                 [](const doubles& x, double) { return x[1]; },
                 std::log1p(1e-6 * std::expm1(20 * k)) / k,
                 {}}};
    };
    constexpr int draws = 20;
    std::array<std::array<doubles, 4>, 4> shares;
    random_source random(3);
    for (int draw = 0; draw < draws; ++draw)
    {
        const double tolerance = std::pow(10, random.uniform(-11, -6));
        std::size_t kind = 0;
        for (const problem& p : problems(random))
        {
            std::size_t column = 0;
            const auto run = [&](const auto& stepper) {
                const auto [value, error] =
                    sard::integrate_along(stepper, p.system, doubles(p.start), 0, p.end, 0.1, p.g);
                shares.at(kind).at(column++).push_back(distance(value, p.exact) / error);
            };
            run(odeint::make_dense_output(tolerance, tolerance, dopri5()));
            run(odeint::bulirsch_stoer_dense_out<doubles>(tolerance, tolerance, 1, 1, 0, true));
            run(odeint::make_dense_output(tolerance, tolerance, one_step(p.rates)));
            run(odeint::make_dense_output(tolerance, tolerance, adams(p.rates)));
            ++kind;
        }
    }
    for (std::size_t kind = 0; kind < shares.size(); ++kind)
        for (std::size_t column = 0; column < shares[kind].size(); ++column)
        {
            BOOST_TEST_INFO_SCOPE("problem " << kind << ", stepper " << column);
            const doubles& own = shares[kind][column];
            BOOST_TEST_MESSAGE("median " << quantile(own, 0.5) << ", worst " << quantile(own, 1));
            BOOST_CHECK_LE(std::count_if(own.begin(), own.end(), [](double s) { return s > 1; }),
                           draws / 20);
            BOOST_CHECK_LE(quantile(own, 1), 10);
        }
}

BOOST_AUTO_TEST_CASE(growth_like_a_power_of_time_does_not_swell_the_error)
{
    const ode chain = [](const doubles& x, doubles& slope, double) {
        for (std::size_t i = 0; i < x.size(); ++i)
            slope[i] = (i > 0 ? x[i - 1] : 0) - x[i];
    };
    for (const std::size_t n : {2U, 5U, 8U, 12U})
    {
        double exact = 100;
        for (std::size_t i = 0; i < n; ++i)
            exact -= 100 * std::exp(double(i) * std::log(24.0) - 24 - std::lgamma(double(i + 1)));
        const auto check = [&](const auto& stepper, double dt) {
            doubles x(n, 0);
            x[0] = 100;
            const auto [value, error] = sard::integrate_along(
                stepper, chain, x, 0, 24, dt, [](const doubles& y, double) { return y.back(); });
            BOOST_TEST_INFO_SCOPE(n << " components, first step " << dt);
            CHECK_NEAR(value, exact, error);
            BOOST_CHECK_LT(error, 1e-4);
        };
        for (const double dt : {1e-6, 0.01, 1.0})
        {
            check(odeint::make_dense_output<sard::stiff_adams<doubles>>(1e-9, 1e-9), dt);
            check(odeint::make_dense_output(1e-9, 1e-9, adams(1)), dt);
            check(odeint::make_dense_output(1e-9, 1e-9, one_step(0)), dt);
            check(odeint::make_dense_output(1e-9, 1e-9, dopri5()), dt);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_error_of_the_solution_reaches_a_pulse_and_the_first_step)
{
    random_source random(4);
    for (int draw = 0; draw < 40; ++draw)
    {
        const double k = random.uniform(0.2, 2);
        const double tolerance = std::pow(10, random.uniform(-8, -3));
        BOOST_TEST_INFO_SCOPE("rate " << k << ", tolerance " << tolerance);
        const ode decay = [k](const doubles& x, doubles& slope, double) { slope[0] = -k * x[0]; };
        const auto check = [&](const auto& g, double exact) {
            const auto found =
                sard::integrate_along(odeint::make_dense_output(tolerance, tolerance, dopri5()),
                                      decay, doubles{1}, 0, 10, 0.1, g);
            CHECK_NEAR(found.value, exact, found.error);
        };
        check([](const doubles& x, double t) { return t > 4 && t < 4.5 ? x[0] : 0; },
              std::exp(-4 * k) * -std::expm1(-k / 2) / k);
        check([](const doubles& x, double) { return x[0] > 0.99 ? 1 : 0; }, -std::log(0.99) / k);
    }
}

BOOST_AUTO_TEST_CASE(integrate_along_sees_inside_a_step)
{
    for (const double r : {10.0, 1e4, 1e9})
    {
        const ode decay = [r](const doubles& x, doubles& slope, double) { slope[0] = -r * x[0]; };
        const auto check = [&](const auto& stepper) {
            // A pulse that is 0 at both ends of the first step, and the time spent above a level.
            const auto g = [r](const doubles& x, double) {
                return std::array{r * x[0] * (1 - x[0]), x[0] > 0.5 ? r : 0};
            };
            const auto found = sard::integrate_along(stepper, decay, doubles{1}, 0, 5, 1, g);
            CHECK_NEAR(found.value[0], 0.5, 1e-10);
            CHECK_NEAR(found.value[1], std::log(2.0), 1e-10);
        };
        check(odeint::make_dense_output(1e-9, 1e-9, one_step(r)));
        check(odeint::make_dense_output(1e-9, 1e-9, adams(r)));
    }

    using complex = std::complex<double>;
    const complex rate(0, 300);
    auto ringing = odeint::make_dense_output(1e-9, 1e-9, sard::exponential_adams<complex>(rate));
    complex z = 1;
    const auto backward = sard::integrate_along(
        std::ref(ringing), [&](const complex& x, complex& slope, double) { slope = -rate * x; }, z,
        0, -3, 1, [](const auto& x, double) { return x; });
    CHECK_NEAR(backward.value, (1.0 - std::exp(3.0 * rate)) / rate, 1e-11);
    CHECK_NEAR(z, std::exp(3.0 * rate), 1e-11);
    CHECK_NEAR(ringing.current_time(), -3.0, 4 * eps);
}

#if __cplusplus < 202002L || BOOST_VERSION >= 107500
BOOST_AUTO_TEST_CASE(integrate_along_takes_rosenbrock4)
{
    using vector = boost::numeric::ublas::vector<double>;
    const auto system = [](const vector& x, vector& slope, double) {
        slope[0] = -1e5 * (x[0] - 1);
    };
    const auto jacobian = [](const vector&, auto& matrix, double, vector& by_time) {
        matrix(0, 0) = -1e5;
        by_time[0] = 0;
    };
    const auto found =
        sard::integrate_along(odeint::make_dense_output(1e-9, 1e-9, odeint::rosenbrock4<double>()),
                              std::make_pair(system, jacobian), vector(1, 0), 0, 1, 0.1,
                              [](const vector& x, double) { return 1e5 * (1 - x[0]); });
    CHECK_NEAR(found.value, 1.0, 1e-8);
}
#endif

BOOST_AUTO_TEST_CASE(integrate_along_passes_over_steps_that_do_not_change_the_time)
{
    const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -x[0]; };
    const auto check = [&](const auto& stepper, double start, double dt, double length) {
        BOOST_TEST_INFO_SCOPE("from " << start << " by " << dt << " for " << length);
        doubles x{1};
        const double end = start + length;
        const auto [value, error] = sard::integrate_along(stepper, decay, x, start, end, dt, first);
        // Each of some dozens of steps may lose a rounding of the time.
        const double rounding = eps * start;
        CHECK_NEAR(value, -std::expm1(start - end), std::min(error, 100 * rounding + 1e-8));
        BOOST_CHECK_LE(error, 1e4 * rounding + 1e-6);
    };
    const auto theirs = odeint::make_dense_output(1e-9, 1e-9, dopri5());
    check(theirs, 1.7e9, 1e-7, 1);
    const auto calls_from = [&](double start) {
        long calls = 0;
        const auto counted = [&](const doubles& x, double) { return ++calls, x[0]; };
        sard::integrate_along(theirs, decay, doubles{1}, start, start + 10, 1e-6, counted);
        return calls;
    };
    BOOST_CHECK_LE(calls_from(1.7e9), 2 * calls_from(0));
    random_source random(7);
    for (int draw = 0; draw < 60; ++draw)
    {
        const double start = std::pow(10, random.uniform(0, 10));
        const double dt = eps * start * std::pow(10, random.uniform(-8, 1));
        const double length = random.uniform(-1, 3);
        check(theirs, start, dt, length);
        check(odeint::make_dense_output(1e-9, 1e-9, adams(1)), start, dt, length);
    }
    doubles x{1};
    CHECK_REJECTS(sard::integrate_along(odeint::make_dense_output(1e-9, 1e-9, 1e-8, dopri5()),
                                        decay, x, 1.7e9, 1.7e9 + 1, 1e-8, first),
                  "too short to change the time");
}

BOOST_AUTO_TEST_CASE(adams_raises_its_order_after_a_first_step_at_the_rounding_of_the_time)
{
    random_source random(8);
    for (int draw = 0; draw < 30; ++draw)
    {
        const double k = std::pow(10, random.uniform(0, 2));
        const double dt = std::pow(10, random.uniform(-12, -4));
        const ode decay = [k](const doubles& x, doubles& slope, double) { slope[0] = -k * x[0]; };
        const auto [value, error] =
            sard::integrate_along(odeint::make_dense_output(1e-9, 1e-9, adams(0)), decay,
                                  doubles{1}, 1.7e9, 1.7e9 + 1, dt, first);
        // What one rounding of the time is worth.
        CHECK_NEAR(value, -std::expm1(-k) / k, std::min(error, eps * 1.7e9));
    }
}

BOOST_AUTO_TEST_CASE(integrate_along_on_bad_input)
{
    const auto stepper = odeint::make_dense_output(1e-9, 1e-9, adams(1));
    const ode decay = [](const doubles& x, doubles& slope, double) { slope[0] = -x[0]; };
    doubles x{1};
    CHECK_REJECTS(sard::integrate_along(stepper, decay, x, 0, infinity, 1, first), "finite");
    CHECK_REJECTS(sard::integrate_along(stepper, decay, x, 0, 1, 0, first), "must not be 0");
    CHECK_REJECTS(sard::integrate_along(odeint::make_dense_output(1e-9, 1e-9, 0.1, dopri5()), decay,
                                        x, 1, 0, 0.5, first),
                  "max_dt with the sign");
    const auto growing = [](const doubles&, double t) { return doubles(t > 0.5 ? 2 : 1); };
    CHECK_REJECTS(sard::integrate_along(stepper, decay, x, 0, 1, 1, growing), "2 components");
    BOOST_CHECK_EQUAL(sard::integrate_along(stepper, decay, x, 2, 2, 1, first).value, 0);
    BOOST_CHECK_EQUAL(x[0], 1);
    const auto bad = [](const doubles&, double t) { return std::sqrt(0.5 - t); };
    const auto found = sard::integrate_along(stepper, decay, x, 0, 1, 1, bad);
    BOOST_CHECK(std::isnan(found.value) && found.error > 1e300);
}

BOOST_AUTO_TEST_SUITE_END()
