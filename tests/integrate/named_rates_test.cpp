// Naming the rates of samples must not make a call on an uneven grid worse than the trapezoid rule.

#include "../support/checks.hpp"
#include "../support/shapes.hpp"

#include <boost/math/quadrature/gauss.hpp>

BOOST_AUTO_TEST_SUITE(named_rates)

using namespace support;

namespace {

doubles doubling_steps(std::size_t count, random_source& r)
{
    double step = 1;
    return from_steps(count, [&](std::size_t) {
        return r.uniform(0, double(count)) < 7 ? std::exchange(step, 2 * step) : step;
    });
}

doubles on_log_scale(std::size_t count, random_source& r)
{
    doubles x = log_spaced(count, std::pow(10, r.uniform(-4, -1.5)), 1);
    x[0] *= double(r.whole(0, 1));
    return x;
}

doubles graded(std::size_t count, random_source& r)
{
    return grid_of(grid_kind::graded, count, r);
}

doubles gappy(std::size_t count, random_source& r)
{
    return with_gaps(count, r.uniform(0.1, 0.4), r);
}

/// The largest errors over a record, as shares of the area or of the height.
struct record_errors
{
    double whole = 0;
    double running = 0;
    double between = 0;
};

/// Those of sard, and those of the trapezoid rule and straight lines.
template <class F>
std::pair<record_errors, record_errors> errors_on(const F& f, const doubles& x,
                                                  const sard::space<>& named)
{
    const doubles y = sample(f, x);
    const doubles running = sard::cumulative(y, x, named);
    const sard::interpolant<double> curve(x, y, named);
    record_errors own;
    record_errors plain;
    double exact = 0;
    double sum = 0;
    for (std::size_t i = 1; i < x.size(); ++i)
    {
        exact += boost::math::quadrature::gauss<double, 20>::integrate(f, x[i - 1], x[i]);
        sum += (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2;
        own.running = std::max(own.running, distance(running[i], exact));
        plain.running = std::max(plain.running, distance(sum, exact));
        const double middle = (x[i] + x[i - 1]) / 2;
        own.between = std::max(own.between, distance(curve(middle), f(middle)));
        plain.between = std::max(plain.between, distance((y[i] + y[i - 1]) / 2, f(middle)));
    }
    const auto shares = [&](const record_errors& e, double total) {
        return record_errors{relative_error(total, exact), e.running / exact,
                             e.between / noises::height_of(y)};
    };
    return {shares(own, sard::integrate(y, x, named)), shares(plain, sum)};
}

} // namespace

BOOST_AUTO_TEST_CASE(a_drugs_sampling_times)
{
    const doubles x{0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32};
    const auto f = [](double t) { return t * std::exp(-t / 4) / (1 + t); };
    for (const std::size_t times : {1U, 2U, 3U})
    {
        const auto [own, plain] = errors_on(f, x, sard::modes(doubles(times, 0.25)));
        BOOST_CHECK_LE(own.whole, plain.whole / 10);
    }
}

BOOST_AUTO_TEST_CASE(an_exponential_times_a_smooth_function)
{
    // The true rate once, twice and three times, and beside others that the samples do not hold.
    const std::vector<doubles> multiples{{1}, {1, 1}, {1, 1, 1}, {1, 3}, {0.4, 1, 2.5}};
    for (const doubles& multiple : multiples)
    {
        BOOST_TEST_INFO_SCOPE(multiple.size() << " rates, from " << multiple[0]);
        std::array<doubles, 3> ratios;
        random_source r(1);
        for (const auto grid : {doubling_steps, on_log_scale, graded, gappy})
            for (int draw = 0; draw < 100; ++draw)
            {
                const doubles x = grid(r.whole(9, 40), r);
                const double rate = std::pow(40, r.uniform(0, 1));
                const double a = std::pow(0.02, r.uniform(0, 1));
                const auto f = [&](double t) {
                    const std::array<double, 3> factors{t / (a + t), 1 / (a + t),
                                                        2 + std::cos(3 * t / (a + 0.3))};
                    return std::exp(-rate * t) * factors[std::size_t(draw % 3)];
                };
                const doubles rates = sample([=](double m) { return m * rate; }, multiple);
                const auto [own, plain] = errors_on(f, x, sard::modes(rates));
                // An error under 2% is no fault, however lucky the trapezoid rule was.
                ratios[0].push_back(own.whole / std::max(plain.whole, 0.01));
                ratios[1].push_back(own.running / std::max(plain.running, 0.01));
                ratios[2].push_back(own.between / std::max(plain.between, 0.01));
            }
        for (const doubles& of_call : ratios)
        {
            BOOST_CHECK_LE(quantile(of_call, 0.5), 0.2);
            BOOST_CHECK_LE(quantile(of_call, 0.97), 2);
            BOOST_CHECK_LE(quantile(of_call, 1), 10);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_named_modes_themselves_keep_half_their_digits_in_every_entry)
{
    random_source r(2);
    doubles errors;
    for (const auto grid : {doubling_steps, on_log_scale, graded, gappy})
        for (int draw = 0; draw < 300; ++draw)
        {
            const doubles x = grid(r.whole(9, 24), r);
            doubles rates(r.whole(1, 3));
            doubles y(x.size());
            doubles exact(x.size());
            for (double& rate : rates)
            {
                rate = std::pow(40, r.uniform(0, 1));
                const double height = r.uniform(0.1, 1);
                for (std::size_t i = 0; i < x.size(); ++i)
                {
                    y[i] += height * std::exp(-rate * (x[i] - x[0]));
                    exact[i] -= height * std::expm1(-rate * (x[i] - x[0])) / rate;
                }
            }
            const doubles running = sard::cumulative(y, x, sard::modes(rates));
            for (std::size_t i = 1; i < x.size(); ++i)
                errors.push_back(distance(running[i], exact[i]) / exact.back());
        }
    BOOST_CHECK_LE(quantile(errors, 0.5), 1e-14);
    BOOST_CHECK_LE(quantile(errors, 1), 1e-8);
}

BOOST_AUTO_TEST_CASE(rates_that_die_away_within_a_gap_do_not_amplify_noise)
{
    random_source r(3);
    doubles gains;
    for (int draw = 0; draw < 600; ++draw)
    {
        const std::size_t count = r.whole(12, draw % 2 == 0 ? 40 : 300);
        const std::size_t gap = r.whole(5, count - 2);
        doubles x{0};
        for (std::size_t i = 0; i + 1 < count; ++i)
            x.push_back(x.back() + (i == gap        ? 3 * std::pow(30, r.uniform(0, 1))
                                    : draw % 3 == 0 ? r.uniform(0.5, 1.5)
                                                    : 1));
        doubles rates(r.whole(2, 3));
        for (double& rate : rates)
            rate = 2 * std::pow(0.01, r.uniform(0, 1));
        gains.push_back(
            sard::irregular_rule<double>(sard::automatic_order, x, sard::modes(rates)).condition());
    }
    BOOST_CHECK_LE(quantile(gains, 0.5), 1.1);
    // Two digits of the samples, for a gap of up to 90 steps.
    BOOST_CHECK_LE(quantile(gains, 1), 100);
}

BOOST_AUTO_TEST_CASE(a_short_log_with_a_gap_needs_no_rate)
{
    doubles ratios;
    for (std::size_t count = 6; count <= 16; ++count)
        for (std::size_t gap = 2; gap + 1 < count; ++gap)
            for (const double length : {3.0, 5.0, 8.0})
            {
                doubles x{0};
                for (std::size_t i = 0; i + 1 < count; ++i)
                    x.push_back(x.back() + (i == gap ? length : 1));
                const auto [own, plain] = errors_on([](double t) { return std::exp(-t); }, x, {});
                ratios.push_back(own.whole / plain.whole);
            }
    BOOST_CHECK_LE(quantile(ratios, 0.5), 0.5);
    BOOST_CHECK_LE(quantile(ratios, 1), 2);
}

BOOST_AUTO_TEST_SUITE_END()
