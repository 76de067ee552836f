// Seeded trials of `estimate`, and what is asserted about them.

#ifndef SARD_TESTS_ESTIMATE_TRIALS_HPP
#define SARD_TESTS_ESTIMATE_TRIALS_HPP

#include "../support/checks.hpp"
#include "../support/shapes.hpp"

namespace support {

struct trial
{
    shape curve;
    doubles x;
    noise_maker spoil = noises::none;
};

/// One entry a trial. Errors are shares of the integral of |y|, and at least rounding.
struct outcomes
{
    doubles error;
    doubles bar;
    doubles of_trapezoid;

    double worst() const { return quantile(error, 1); }
    double median() const { return quantile(error, 0.5); }
    double covered() const { return 1 - share_above(over_bar(), 1); }
    double median_width() const { return 1 / quantile(over_bar(), 0.5); }
    double widest_bar() const { return quantile(bar, 1); }

    doubles over_bar() const
    {
        doubles ratios = error;
        for (std::size_t k = 0; k < ratios.size(); ++k)
            ratios[k] /= bar[k];
        return ratios;
    }

    /// The trapezoid's error counts as at least its root mean square, since it may be 0 by luck.
    doubles over_trapezoid(double least = 0) const
    {
        doubles ratios = error;
        const double usual = std::max(least, root_mean_square(of_trapezoid));
        for (std::size_t k = 0; k < ratios.size(); ++k)
            ratios[k] /= std::max(of_trapezoid[k], usual);
        return ratios;
    }

    double usually_over_trapezoid() const
    {
        return root_mean_square(error) / root_mean_square(of_trapezoid);
    }

    static double share_above(const doubles& values, double limit)
    {
        const auto is_above = [=](double v) { return !(v <= limit); };
        return double(std::count_if(values.begin(), values.end(), is_above)) /
               double(values.size());
    }

    static double root_mean_square(const doubles& values)
    {
        double squares = 0;
        for (const double each : values)
            squares += each * each;
        return std::sqrt(squares / double(values.size()));
    }
};

/// `draw` makes a `trial` from a `random_source`.
template <class Draw>
outcomes run_trials(std::size_t count, const Draw& draw, std::uint64_t seed = 1)
{
    outcomes found;
    random_source random(seed);
    while (found.error.size() < count)
    {
        const trial t = draw(random);
        doubles y = sample(t.curve.f, t.x);
        t.spoil(y, random);
        const double exact = t.curve.area(t.x);
        const double norm =
            std::abs(exact) +
            std::abs(trapezoid(sample([](double v) { return std::abs(v); }, y), t.x));
        const auto share = [&](double area) { return 2 * std::abs(area) / norm + 16 * eps; };
        const auto [value, error] = sard::estimate(y, t.x);
        found.error.push_back(share(value - exact));
        found.bar.push_back(share(error));
        found.of_trapezoid.push_back(share(trapezoid(y, t.x) - exact));
    }
    return found;
}

} // namespace support

#endif
