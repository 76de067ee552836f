// Nonlinear stiff problems whose rates nobody gives. Robertson, HIRES, the Oregonator, van der Pol,
// Pollution and E5 are from the Test Set for IVP Solvers of Mazzia and Magherini.

#ifndef SARD_TESTS_COMPARISON_KINETICS_HPP
#define SARD_TESTS_COMPARISON_KINETICS_HPP

#include "../support/sampling.hpp"

#include <sard/eigen.hpp>
#include <sard/odeint.hpp>

#include <map>

namespace comparison {

namespace odeint = boost::numeric::odeint;
using support::doubles;

/// A flux of `rate` times the product of the `factors`, which changes each of `changes` by its
/// multiple of it. With a `saturation` K, the flux is divided by K plus the first factor.
struct reaction
{
    double rate;
    std::vector<std::size_t> factors;
    std::vector<std::pair<std::size_t, double>> changes;
    double saturation = 0;
};

struct network
{
    std::string name;
    std::vector<reaction> reactions;
    doubles start;
    double end;
    /// The absolute tolerance over the relative one.
    double scale;

    template <class Real>
    void slope(const Real* x, Real* out) const
    {
        std::fill_n(out, start.size(), Real(0));
        for (const reaction& r : reactions)
        {
            Real flux = r.saturation > 0 ? r.rate / (r.saturation + x[r.factors[0]]) : r.rate;
            for (const std::size_t i : r.factors)
                flux *= x[i];
            for (const auto& [i, multiple] : r.changes)
                out[i] += multiple * flux;
        }
    }

    /// Adds the exact Jacobian to a matrix.
    template <class Real, class Matrix>
    void add_jacobian(const Real* x, Matrix& matrix) const
    {
        for (const reaction& r : reactions)
            for (std::size_t k = 0; k < r.factors.size(); ++k)
            {
                const Real sum = r.saturation + x[r.factors[0]];
                Real change = r.saturation > 0 ? r.rate * r.saturation / (sum * sum) : r.rate;
                for (std::size_t other = 0; other < r.factors.size(); ++other)
                    change *= other == k ? 1 : x[r.factors[other]];
                for (const auto& [i, multiple] : r.changes)
                    matrix(i, r.factors[k]) += multiple * change;
            }
    }
};

/// By the law of mass action, with species that count from 1.
inline reaction turns(std::vector<std::size_t> from, const std::vector<std::size_t>& into,
                      double rate)
{
    std::map<std::size_t, double> net;
    for (std::size_t& i : from)
        --net[--i];
    for (const std::size_t i : into)
        ++net[i - 1];
    return {rate, from, {net.begin(), net.end()}};
}

inline network robertson(const std::string& name, double end, double scale)
{
    return {name,
            {turns({1}, {2}, 0.04), turns({2, 2}, {2, 3}, 3e7), turns({2, 3}, {1, 3}, 1e4)},
            {1, 0, 0},
            end,
            scale};
}

inline network pollution()
{
    return {"Pollution",
            {turns({1}, {2, 3}, 0.35),
             turns({2, 4}, {1}, 26.6),
             turns({5, 2}, {1, 6}, 1.23e4),
             turns({7}, {5, 5, 8}, 8.6e-4),
             turns({7}, {8}, 8.2e-4),
             turns({7, 6}, {5, 8}, 1.5e4),
             turns({9}, {10, 5, 8}, 1.3e-4),
             turns({9, 6}, {11}, 2.4e4),
             turns({11, 2}, {10, 1, 12}, 1.65e4),
             turns({11, 1}, {13}, 9e3),
             turns({13}, {11, 1}, 0.022),
             turns({10, 2}, {14, 1}, 1.2e4),
             turns({14}, {7, 5}, 1.88),
             turns({1, 6}, {15}, 1.63e4),
             turns({3}, {4}, 4.8e6),
             turns({4}, {16}, 3.5e-4),
             turns({4}, {3}, 0.0175),
             turns({16}, {6, 6}, 1e8),
             turns({16}, {3}, 4.44e11),
             turns({17, 6}, {18, 5}, 1240),
             turns({19}, {2}, 2.1),
             turns({19}, {1, 3}, 5.78),
             turns({1, 4}, {19}, 0.0474),
             turns({19, 1}, {20}, 1780),
             turns({20}, {19, 1}, 3.12)},
            {0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, 0, 0, 0, 0, 0, 0, 0, 0.007, 0, 0, 0},
            60,
            1e-3};
}

inline std::vector<network> kinetic_problems()
{
    const network hires{"HIRES",
                        {turns({1}, {2}, 1.71),
                         turns({2}, {1}, 0.43),
                         turns({3}, {1}, 8.32),
                         turns({}, {1}, 7e-4),
                         turns({2}, {4}, 8.32),
                         turns({3}, {4}, 1.71),
                         turns({4}, {3}, 0.43),
                         turns({5}, {3}, 0.035),
                         turns({4}, {6}, 0.69),
                         turns({5}, {6}, 1.71),
                         turns({6}, {5}, 0.43),
                         turns({6, 8}, {7}, 280),
                         {1, {6}, {{4, 0.43}, {5, 0.69}, {6, -1.81}, {7, 1.81}}}},
                        {1, 0, 0, 0, 0, 0, 0, 0.0057},
                        321.8122,
                        1e-3};
    constexpr double s = 77.27;
    const network oregonator{"Oregonator",
                             {{1, {0}, {{0, s}, {2, 0.161}}},
                              {1, {1}, {{0, s}, {1, -1 / s}}},
                              {1, {2}, {{1, 1 / s}, {2, -0.161}}},
                              {1, {0, 1}, {{0, -s}, {1, -1 / s}}},
                              {8.375e-6, {0, 0}, {{0, -s}}}},
                             {1, 2, 3},
                             360,
                             1};
    const network van_der_pol{
        "van der Pol",
        {{1, {1}, {{0, 1}, {1, 1000}}}, {1000, {0, 0, 1}, {{1, -1}}}, {1, {0}, {{1, -1}}}},
        {2, 0},
        2000,
        1};
    const network e5{"E5",
                     {turns({1}, {2, 3}, 7.89e-10), turns({1, 3}, {4}, 1.1e7),
                      turns({2, 3}, {}, 1.13e9), turns({4}, {3}, 1.13e3)},
                     {1.76e-3, 0, 0, 0},
                     1e7,
                     1e-14};
    network chain{"Decay chain", {}, doubles(9), 1e10, 1e-6};
    chain.start[0] = 1;
    for (const double rate : {1e-10, 1e-3, 1e10, 1e-7, 3.0, 1e4, 1e-5, 1e7})
        chain.reactions.push_back(
            turns({chain.reactions.size() + 1}, {chain.reactions.size() + 2}, rate));
    // A drug is absorbed, binds quickly to its target, and is cleared by a step that saturates.
    const network binding{"Binding",
                          {turns({1}, {2}, 1),
                           turns({2, 3}, {4}, 1e5),
                           turns({4}, {2, 3}, 1e3),
                           turns({}, {3}, 0.1),
                           turns({3}, {}, 0.1),
                           turns({4}, {}, 0.05),
                           {0.5, {1}, {{1, -1}}, 0.01}},
                          {10, 0, 1, 0},
                          30,
                          1e-3};
    return {robertson("Robertson to 1e5", 1e5, 1e-4),
            robertson("Robertson to 1e11", 1e11, 1e-8),
            hires,
            oregonator,
            van_der_pol,
            pollution(),
            e5,
            chain,
            binding};
}

struct kinetic_solution
{
    doubles state;
    long evaluations = 0;

    /// In the worst component, as the relative tolerance that it would just meet.
    double error(const network& p, const doubles& exact) const
    {
        double largest = 0;
        for (std::size_t i = 0; i < state.size(); ++i)
            largest = std::isfinite(state[i])
                          ? std::max(largest,
                                     std::abs(state[i] - exact[i]) / (p.scale + std::abs(exact[i])))
                          : HUGE_VAL;
        return largest;
    }
};

inline constexpr double first_kinetic_step = 1e-6;

inline kinetic_solution with_automatic_rates(const network& p, double tolerance)
{
    kinetic_solution result{p.start};
    const auto system = [&](const doubles& x, doubles& slope, double) {
        ++result.evaluations;
        p.slope(x.data(), slope.data());
    };
    odeint::integrate_adaptive(
        odeint::make_controlled(tolerance * p.scale, tolerance,
                                sard::exponential_adams<doubles>(sard::automatic_rates)),
        system, result.state, 0.0, p.end, first_kinetic_step);
    return result;
}

/// With the exact Jacobian, which is not counted.
template <class Real>
kinetic_solution with_rosenbrock4(const network& p, Real tolerance)
{
    using vector = boost::numeric::ublas::vector<Real>;
    kinetic_solution result;
    const auto system = [&](const vector& x, vector& slope, Real) {
        ++result.evaluations;
        p.slope(&x[0], &slope[0]);
    };
    const auto jacobian = [&](const vector& x, auto& matrix, Real, vector& by_time) {
        matrix.clear();
        by_time.clear();
        p.add_jacobian(&x[0], matrix);
    };
    vector x(p.start.size());
    std::copy(p.start.begin(), p.start.end(), x.begin());
    odeint::integrate_adaptive(
        odeint::make_controlled(tolerance * p.scale, tolerance, odeint::rosenbrock4<Real>()),
        std::make_pair(system, jacobian), x, Real(0), Real(p.end), Real(first_kinetic_step));
    result.state.assign(x.begin(), x.end());
    return result;
}

inline doubles reference_state(const network& p)
{
    return with_rosenbrock4(p, 1e-14L).state;
}

} // namespace comparison

#endif
