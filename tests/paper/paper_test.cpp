#include "../support/checks.hpp"
#include "../support/reference.hpp"

#include <sard/paper.hpp>

#include <boost/math/quadrature/gauss.hpp>

BOOST_AUTO_TEST_SUITE(paper)

using namespace support;
using sard::paper::real;
using reals = std::vector<real>;

namespace {

reals paper_nodes(int n)
{
    reals x;
    for (int i = 0; i <= n; ++i)
        x.emplace_back(real(i) / n);
    return x;
}

reals weights_of(const sard::uniform_rule<double>& rule)
{
    reals w;
    for (std::size_t i = 0; i < rule.size(); ++i)
        w.emplace_back(rule.weight(i));
    return w;
}

reals solve(std::vector<reals> rows)
{
    for (std::size_t i = 0; i < rows.size(); ++i)
        for (std::size_t r = 0; r < rows.size(); ++r)
        {
            const real factor = r == i ? real(0) : rows[r][i] / rows[i][i];
            for (std::size_t c = 0; c <= rows.size(); ++c)
                rows[r][c] -= factor * rows[i][c];
        }
    reals x;
    for (std::size_t i = 0; i < rows.size(); ++i)
        x.emplace_back(rows[i].back() / rows[i][i]);
    return x;
}

/// Corollary 4.1 (m = 3) or 4.2 (m = 4), as printed.
reals corollary_weights(int m, int n)
{
    const real h = real(1) / n;
    const real q = exp(h);
    const real e = exp(real(1));
    const reals roots = sard::paper::inner_roots(m, h);
    std::vector<reals> rows(2 * roots.size());
    for (const real& l : roots)
    {
        const real p = pow(l, n);
        const real u = (l - 1) * (l - q);
        const real v = (l - 1) * (l * q - 1);
        const real s = (l - 1) * (l - 1);
        const real c = pow(1 - l, 3);
        const real a[] = {l / u, p * l / u, l / s, p * l / s, -l / c, l * l * (1 - p) / c};
        const real b[] = {p * l / v, l / v, p * l / s, l / s, p * l * l / c, l * (1 - p) / c};
        for (std::size_t r = 0; r < rows.size(); ++r)
            rows[r].insert(rows[r].end(), {a[r], b[r]});
    }
    const real first = (h - 2) / (2 * (q - 1)) + h / ((q - 1) * (q - 1));
    const real right[] = {first, first, h / 12, h / 12, -h / 24, 0};
    for (std::size_t r = 0; r < rows.size(); ++r)
        rows[r].push_back(right[r]);
    const reals ab = solve(rows);

    reals w(static_cast<std::size_t>(n) + 1, h);
    w.front() = (q - 1 - h) / (q - 1);
    w.back() = (q * h + 1 - q) / (q - 1);
    for (std::size_t k = 0; k < roots.size(); ++k)
    {
        const real& l = roots[k];
        const real p = pow(l, n);
        const real a = ab[2 * k] / ((e - 1) * (1 - l) * (q - l));
        const real b = ab[2 * k + 1] / ((e - 1) * (1 - l) * (1 - l * q));
        w.front() += a * (l * (q - e) + l * l * (e - 1) + p * l * (1 - q)) +
                     b * (p * l * (q - e) + p * (e - 1) + l * (1 - q));
        w.back() += a * (l * (e - q * e) + p * (q * e - q) + p * l * (q - e)) +
                    b * (p * l * (e - q * e) + l * l * (q * e - q) + l * (q - e));
        for (int i = 1; i < n; ++i)
            w[static_cast<std::size_t>(i)] += ab[2 * k] * pow(l, i) + ab[2 * k + 1] * pow(l, n - i);
    }
    return w;
}

} // namespace

BOOST_AUTO_TEST_CASE(fundamental_solution_and_polynomials_are_as_printed)
{
    const real x = real(7) / 10;
    CHECK_NEAR(sard::paper::fundamental_solution(3, -x), (sinh(x) - x - x * x * x / 6) / 2, 1e-140);
    BOOST_CHECK(sard::paper::euler_frobenius(4) == (reals{1, 26, 66, 26, 1}));

    const real h = real(1) / 14;
    const real q = exp(h);
    const real l = real(-3) / 7;
    const reals p = sard::paper::characteristic_polynomial(3, h);
    CHECK_RELATIVE(p[0] + l * (p[1] + l * (p[2] + l * (p[3] + l * p[4]))),
                   (1 - q * q) * pow(1 - l, 4) -
                       2 * (l * (q * q + 1) - q * (l * l + 1)) *
                           (h * pow(1 - l, 2) + pow(h, 3) / 6 * (1 + 4 * l + l * l)),
                   1e-130);
    CHECK_NEAR(sard::paper::inner_roots(2, h).at(0), -0.267870289583, 1e-12);
    CHECK_NEAR(sard::paper::inner_roots(12, 1e-9).at(0), -0.81, 0.005);
    BOOST_CHECK_GT(sard::paper::inner_roots(24, 1e-9).at(0), -1);
}

BOOST_AUTO_TEST_CASE(theorem_4_2)
{
    const real h = real(1) / 10;
    for (int m = 1; m <= 4; ++m)
    {
        const sard::paper::discrete_operator d(m, h);
        reals taps;
        for (int k = -200; k <= 200; ++k)
            taps.push_back(d(k));
        const auto convolve = [&](int beta, const auto& f) {
            real sum = 0;
            int k = -200;
            for (const real& tap : taps)
                sum += tap * f(h * (beta - k++));
            return sum;
        };
        CHECK_NEAR(convolve(3, [](const real& x) { return exp(x); }), 0, 1e-30);
        CHECK_NEAR(convolve(3, [](const real& x) { return exp(-x); }), 0, 1e-30);
        for (int n = 0; n <= 2 * m - 3; ++n)
            CHECK_NEAR(
                convolve(3, [n](const real& x) { return n == 0 ? real(1) : real(pow(x, n)); }), 0,
                1e-30);
        for (int beta = 0; beta <= 2; ++beta)
            CHECK_NEAR(
                convolve(beta,
                         [m](const real& x) { return sard::paper::fundamental_solution(m, x); }),
                beta == 0 ? 1 : 0, 1e-30);
    }
}

BOOST_AUTO_TEST_CASE(theorems_4_4_and_4_5_and_both_corollaries)
{
    for (const int n : {4, 14, 300})
    {
        const real h = real(1) / n;
        const real q = exp(h);
        reals w(static_cast<std::size_t>(n) + 1, 2 * (q - 1) / (q + 1));
        w.front() = w.back() = (q - 1) / (q + 1);
        BOOST_CHECK_LE(weight_error(sard::uniform_rule<double>(1, n), w), 4 * eps);

        // With the misprint under the root corrected.
        const real l = (h * (q * q + 1) - q * q + 1 -
                        (q - 1) * sqrt(h * h * (q + 1) * (q + 1) + 2 * h * (1 - q * q))) /
                       (1 - q * q + 2 * h * q);
        const real k =
            (2 * q - 2 - h * q - h) * (l - 1) / (2 * (q - 1) * (q - 1) * (l + pow(l, n + 1)));
        for (int i = 1; i < n; ++i)
            w[static_cast<std::size_t>(i)] =
                h + k * ((q - l) * pow(l, i) + (1 - l * q) * pow(l, n - i));
        w.front() = 1 - h / (q - 1) - k * (l - pow(l, n));
        w.back() = -1 + q * h / (q - 1) - k * (l - pow(l, n)) * q;
        BOOST_CHECK_LE(weight_error(sard::uniform_rule<double>(2, n), w), 4 * eps);

        for (const int m : {3, 4})
            BOOST_CHECK_LE(weight_error(sard::uniform_rule<double>(m, n), corollary_weights(m, n)),
                           4 * eps);
    }
}

BOOST_AUTO_TEST_CASE(dense_system_and_norm_match_the_oracle)
{
    int seen = 0;
    for (const reference_case& c : reference_cases())
        if (c.name.rfind("paper", 0) == 0 && c.nodes.size() < 20)
        {
            const auto m = static_cast<int>(c.order());
            const reals x = paper_nodes(static_cast<int>(c.nodes.size()) - 1);
            const reals w = sard::paper::optimal_weights(m, x);
            for (std::size_t i = 0; i < w.size(); ++i)
                CHECK_RELATIVE(w[i], real(c.weights[i]), 1e-38);
            CHECK_RELATIVE(sard::paper::error_norm(m, x, w), real(c.norm), 1e-38);
            ++seen;
        }
    BOOST_CHECK_EQUAL(seen, 20);

    const doubles x = jittered(15, 0.3, 1);
    BOOST_CHECK_LE(weight_error(sard::irregular_rule<double>(5, x),
                                sard::paper::optimal_weights(5, {x.begin(), x.end()})),
                   1e-12);
}

BOOST_AUTO_TEST_CASE(norm_of_given_weights)
{
    // The squared norm is 1e-20, far below the rounding of these weights.
    const sard::uniform_rule<double> rule(4, 50);
    CHECK_RELATIVE(sard::paper::error_norm(4, paper_nodes(50), weights_of(rule)), rule.error_norm(),
                   1e-12);
    CHECK_REJECTS(sard::paper::error_norm(2, {0, 1}, {0.5, 0.5}), "exact on the space");
    CHECK_REJECTS(sard::paper::optimal_weights(2, {0, 0.5, 0.5}), "repeated");
    CHECK_REJECTS(sard::paper::inner_roots(25, 0.1), "order m is 25");
}

BOOST_AUTO_TEST_CASE(extremal_function_attains_the_bound)
{
    const int m = 2;
    const reals x = paper_nodes(4);
    const reals w = sard::paper::optimal_weights(m, x);
    const auto psi = [&](const real& t) { return sard::paper::extremal_function(m, x, w, t); };
    const auto operator_applied = [&](const real& t) {
        const real d = 1e-30;
        return (psi(t + d) - 2 * psi(t) + psi(t - d)) / (d * d) +
               (psi(t + d) - psi(t - d)) / (2 * d);
    };
    using gauss = boost::math::quadrature::gauss<double, 10>;
    double error = 0;
    double squared_norm = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
    {
        error -= static_cast<double>(w[i] * psi(x[i]));
        if (i == 0)
            continue;
        const auto a = static_cast<double>(x[i - 1]);
        error +=
            gauss::integrate([&](double t) { return static_cast<double>(psi(t)); }, a, a + 0.25);
        squared_norm += gauss::integrate(
            [&](double t) { return static_cast<double>(pow(operator_applied(t), 2)); }, a,
            a + 0.25);
    }
    CHECK_RELATIVE(error, sard::uniform_rule<double>(m, 4).error_norm() * std::sqrt(squared_norm),
                   1e-11);
}

BOOST_AUTO_TEST_CASE(any_exact_perturbation_raises_the_norm)
{
    random_source random(2);
    const reals x = paper_nodes(10);
    for (int m = 1; m <= 5; ++m)
        for (int trial = 0; trial < 4; ++trial)
        {
            // Any sequence, once differenced for each factor of the operator, annihilates the
            // space.
            const doubles seed = random.values(x.size() - static_cast<std::size_t>(m));
            reals change(seed.begin(), seed.end());
            for (int factor = 0; factor < m; ++factor)
            {
                change.emplace_back(0);
                for (std::size_t i = change.size(); i-- > 1;)
                    change[i] -= change[i - 1] * (factor == 0 ? exp(x[1]) : real(1));
            }
            const sard::uniform_rule<double> rule(m, 10);
            reals w = weights_of(rule);
            for (std::size_t i = 0; i < w.size(); ++i)
                w[i] += change[i] * std::pow(10.0, -3 - trial);
            BOOST_CHECK_GT(sard::paper::error_norm(m, x, w), rule.error_norm() * (1 + 1e-13));
        }
}

BOOST_AUTO_TEST_SUITE_END()
