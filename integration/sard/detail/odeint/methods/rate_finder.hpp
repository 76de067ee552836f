// Finds a matrix of rates from the system, and decides when to find it again.
//
// The matrix is minus the Jacobian, by differences. It need only be near that, since whatever it
// leaves out is part of g. The Adams method keeps g at its past nodes, which a new matrix would
// spoil, so the states and slopes there are kept too.

#ifndef SARD_DETAIL_ODEINT_RATE_FINDER_HPP
#define SARD_DETAIL_ODEINT_RATE_FINDER_HPP

#include <sard/detail/odeint/methods/step.hpp>

namespace sard::detail {

template <class Step, std::size_t Nodes>
class rate_finder
{
    using State = typename Step::state_type;
    using Deriv = typename Step::deriv_type;
    using Real = typename Step::Real;

public:
    void fit_to(const State& x)
    {
        *this = rate_finder();
        states_.assign(Nodes, x);
        detail::shape_like(slope_, x);
        slopes_.assign(Nodes, slope_);
        base_ = slope_;
        moved_ = x;
        n_ = detail::flat_count(x);
    }

    void add_node(const State& x, const Deriv& f)
    {
        latest_ = (latest_ + 1) % Nodes;
        states_[latest_] = x;
        slopes_[latest_] = f;
    }

    /// Node 0 is the latest.
    const State& state(std::size_t age) const { return states_[(latest_ + Nodes - age) % Nodes]; }
    const Deriv& slope(std::size_t age) const { return slopes_[(latest_ + Nodes - age) % Nodes]; }

    /// Their sizes are in tolerances.
    void note_corrections(const Real& first, const Real& second)
    {
        // The high orders need the corrections to shrink tenfold, and at three tenths none is
        // stable. Below a thousandth of the tolerance they may be rounding.
        is_slow_ = 10 * second > first && 1000 * second > 1;
        is_failing_ = is_slow_ && 10 * second > 3 * first;
    }

    void note_acceptance()
    {
        ++steps_;
        rejections_ = 0;
    }

    /// One may be the step's own fault.
    void note_rejection() { is_failing_ = ++rejections_ > 1 || is_failing_; }

    /// The state has been changed from outside, so the matrix is for another.
    void note_new_run()
    {
        steps_ = std::max<std::size_t>(steps_, 1);
        was_idle_ = false;
    }

    /// Asks for a new matrix before the next attempt. Returns false if it would be the same.
    bool insist()
    {
        is_failing_ = true;
        was_idle_ = false;
        return !is_fresh();
    }

    /// A matrix costs as much as n / 2 steps. One that merely slows the corrections is kept until
    /// the steps have cost more, and one that found no stiffness until they have cost far more.
    bool is_due() const
    {
        const std::size_t wait = was_idle_ ? 2 * (n_ + 1) : is_failing_ ? 0 : n_;
        return !is_fresh() && (is_slow_ || is_failing_) && steps_ >= wait;
    }

    /// Sets the step's rates from the system at the start of the step.
    template <class System>
    void renew(const System& system, const State& start, Step& step,
               const typename Step::gauge_type& gauge)
    {
        system.at_start(start, base_);
        const Real* const x = detail::flat_data(start);
        const Real* const f = detail::flat_data(base_);
        units_.resize(n_);
        Real largest = 0;
        for (std::size_t i = 0; i < n_; ++i)
            largest = std::max(largest, units_[i] = gauge.abs_tol + gauge.rel_tol * std::abs(x[i]));
        // With no absolute tolerance, a component that is 0 has no unit of its own.
        const Real least =
            largest > 0 ? Real(largest * epsilon<Real>() * epsilon<Real>()) : Real(1);
        // How many units a step may move a component.
        Real reach = 1;
        for (std::size_t i = 0; i < n_; ++i)
        {
            units_[i] = units_[i] > 0 ? units_[i] : least;
            reach = std::max(reach, std::max(std::abs(x[i]), std::abs(f[i] * step.dt)) / units_[i]);
        }
        // Matrices that fail one after another may have been taken across a kink, as beside a
        // diode.
        constexpr int storm = 32;
        failures_ = steps_ <= n_ + 2 ? failures_ + 1 : 0;
        if (failures_ > 0 && failures_ % storm == 0)
            has_short_moves_ = !has_short_moves_;
        // Three digits of the matrix are plenty, but rounding must not swamp the slow rates, which
        // are small differences of its entries. So the moves are longer than is usual.
        const Real share =
            has_short_moves_ ? std::sqrt(epsilon<Real>()) / 16 : std::cbrt(epsilon<Real>());
        const Real of_unit = std::min(Real(1), 1000 * epsilon<Real>() * reach);

        matrix_.resize(n_ * n_);
        moved_ = start;
        for (std::size_t j = 0; j < n_; ++j)
        {
            const Real move =
                std::copysign(std::max(share * std::abs(x[j]), of_unit * units_[j]), x[j]);
            if (!find_column(system, j, move) && !find_column(system, j, -move))
                std::fill_n(&matrix_[j * n_], n_, Real(0));
        }
        const auto is_sound = [&](const modal_form<Real>& form, const Real& condition) {
            // A change of basis may spoil a step by a hundredth of the tolerance.
            return condition <=
                       std::max(Real(1 / (100 * epsilon<Real>() * reach)), 10 * Real(n_)) &&
                   !could_seed_growth(form, x, step.dt);
        };
        step.linear.renew(matrix_, units_, is_sound);
        was_idle_ = step.linear.fastest() * std::abs(step.dt) < 1;
        steps_ = 0;
        has_matrix_ = true;
        is_slow_ = is_failing_ = false;
        rejections_ = 0;
    }

private:
    bool is_fresh() const { return has_matrix_ && steps_ == 0; }

    /// A change of basis leaks rounding into components that are far below the tolerance. That is
    /// harmless unless it can grow, as it does ahead of a front that invades an unstable state.
    bool could_seed_growth(const modal_form<Real>& form, const Real* x, const Real& dt) const
    {
        // Slower growth than this may be the rounding of a rate of 0.
        const auto [least, most] = std::minmax_element(form.rates.begin(), form.rates.end());
        const Real horizon =
            std::copysign(std::max(1000 * std::abs(dt), 1000000 / std::max(-*least, *most)), dt);
        bool has_growth = false;
        bool has_traces = false;
        for (std::size_t i = 0; i < n_; ++i)
        {
            const bool is_real_part = i >= form.first_real || i % 2 == 0;
            has_growth = has_growth || (is_real_part && form.rates[i] * horizon < -1);
            has_traces = has_traces || std::abs(x[i]) < units_[i];
        }
        return has_growth && has_traces;
    }

    /// Returns whether the system has finite values there.
    template <class System>
    bool find_column(const System& system, std::size_t j, const Real& move)
    {
        Real& component = detail::flat_data(moved_)[j];
        const Real before = std::exchange(component, as_rounded<Real>(component + move));
        const Real inverse = 1 / (component - before);
        system.at_start(moved_, slope_);
        component = before;
        Real* const column = &matrix_[j * n_];
        for (std::size_t i = 0; i < n_; ++i)
            column[i] = (detail::flat_data(base_)[i] - detail::flat_data(slope_)[i]) * inverse;
        return std::all_of(column, column + n_, is_finite<Real>);
    }

    std::size_t n_ = 0;
    std::vector<State> states_;
    std::vector<Deriv> slopes_;
    std::size_t latest_ = 0;
    State moved_{};
    Deriv base_{};
    Deriv slope_{};
    std::vector<Real> units_;
    std::vector<Real> matrix_;
    bool has_matrix_ = false;
    /// Since the matrix was found.
    std::size_t steps_ = 0;
    int rejections_ = 0;
    bool is_slow_ = false;
    bool is_failing_ = false;
    bool was_idle_ = false;
    int failures_ = 0;
    bool has_short_moves_ = false;
};

} // namespace sard::detail

#endif
