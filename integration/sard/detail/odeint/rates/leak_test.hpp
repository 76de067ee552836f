// Whether a step may go by the modes of its matrix.

#ifndef SARD_DETAIL_ODEINT_RATES_LEAK_TEST_HPP
#define SARD_DETAIL_ODEINT_RATES_LEAK_TEST_HPP

#include <sard/detail/odeint/rates/matrix_rates.hpp>

#include <algorithm>
#include <cmath>

namespace sard::detail {

/// A change of basis leaks rounding from each component into the others. The leak must be far below
/// the tolerance. A trace, which is a component that it leaves with under half its digits, must
/// also be unable to grow, as it would ahead of a front that invades an unstable state.
template <class Real>
class leak_test
{
public:
    /// For a step of dt between two states of n components. It knows only of growth in the modes.
    template <class Gauge>
    bool passes(const modal_form<Real>& modes, const Real* start, const Real* end, std::size_t n,
                const Gauge& gauge, const Real& dt)
    {
        constexpr Real share_of_tolerance = Real(0.01);
        // For each component. No basis does much better, however tight the tolerance is.
        constexpr int least_roundings = 10;
        sizes_.resize(n);
        leaks_.resize(n);
        Real reach = 0;
        for (std::size_t i = 0; i < n; ++i)
        {
            const Real size = (std::max)(std::abs(start[i]), std::abs(end[i]));
            const Real unit = gauge.allowed(i, size);
            sizes_[i] = size + unit;
            reach = (std::max)(reach, size / unit);
        }
        modes.leak(sizes_.data(), leaks_.data());
        const Real share =
            (std::max)(share_of_tolerance, least_roundings * Real(n) * epsilon<Real>() * reach);
        has_traces_ = false;
        for (std::size_t i = 0; i < n; ++i)
        {
            if (!(leaks_[i] <= share * gauge.allowed(i, std::abs(end[i]))))
                return false;
            has_traces_ = has_traces_ || is_trace(i, end[i]);
        }
        // Growth that takes longer than both of these may be the rounding of a rate of 0.
        constexpr int steps = 1000;
        constexpr int fastest_times = 1000000;
        return !has_traces_ || (steps * modes.growth(dt) * std::abs(dt) <= 1 &&
                                fastest_times * modes.growth(dt) <= modes.fastest());
    }

    /// The modes by which a first step from x may go, or null.
    template <class Gauge>
    const modal_form<Real>* modes_for(const matrix_rates<Real>& matrix, const Real* x,
                                      const Gauge& gauge, const Real& dt)
    {
        const modal_form<Real>* const modes = matrix.modes();
        return modes && passes(*modes, x, x, matrix.size(), gauge, dt) ? modes : nullptr;
    }

    /// These two are for the end of the last step that passed.
    bool has_traces() const { return has_traces_; }

    bool is_trace(std::size_t i, const Real& value) const
    {
        return leaks_[i] > std::sqrt(epsilon<Real>()) * std::abs(value);
    }

private:
    std::vector<Real> sizes_;
    std::vector<Real> leaks_;
    bool has_traces_ = false;
};

} // namespace sard::detail

#endif
