// Finds a matrix of rates from the system, and decides when to find it again.
//
// The matrix is minus the Jacobian: the caller's, or one by differences. It need only be near that,
// since whatever it leaves out is part of g. The Adams method keeps g at its past nodes, which a
// new matrix would spoil, so the states and slopes there are kept too.

#ifndef SARD_DETAIL_ODEINT_METHODS_RATE_FINDER_HPP
#define SARD_DETAIL_ODEINT_METHODS_RATE_FINDER_HPP

#include <sard/detail/odeint/methods/step.hpp>
#include <sard/detail/odeint/rates/leak_test.hpp>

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
        // A matrix with no basis of eigenvectors takes up to a gigabyte at this size.
        constexpr std::size_t most = 500;
        if (detail::flat_count(x) > most)
            reject(
                "The state has {} components, but stiff_adams or automatic_rates takes at most {}, "
                "since it keeps many full matrices of that size. Give each component its rate, or "
                "use a solver for sparse systems.",
                detail::flat_count(x), most);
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
        // stable.
        constexpr double slow = 0.1;
        constexpr double failing = 0.3;
        is_slow_ = second > Real(slow) * first && second > Real(rounding);
        is_failing_ = is_slow_ && second > Real(failing) * first;
        is_unconverged_ = false;
    }

    /// Whether the last attempt's corrections failed to converge, though it had a matrix.
    bool has_diverged() const { return has_matrix_ && is_failing_; }

    /// They leave an error like the last of them, whose lasting part is given. Such errors may all
    /// have one sign. So the k-th is held to the tolerance over k, and a million to 14 tolerances.
    Real error_left(const Real& lasting)
    {
        is_unconverged_ = lasting > Real(rounding);
        return is_unconverged_ ? lasting * Real(unconverged_steps_ + 1) : Real(0);
    }

    /// A component that has shrunk far since the matrix was found has entries there that are far
    /// too large. They cancel in exact arithmetic, but their rounding would swamp it.
    void note_state(const Real* x, const typename Step::gauge_type& gauge)
    {
        constexpr int most_growth = 100;
        if (!has_matrix_ || is_fresh())
            return;
        set_units(x, gauge);
        if (scaled_norm() > most_growth * norm_when_found_)
            insist();
    }

    void note_acceptance()
    {
        unconverged_steps_ += is_unconverged_ ? 1 : 0;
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
        unconverged_steps_ = 0;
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
        const Real* const x = detail::flat_data(start);
        set_units(x, gauge);
        matrix_.resize(n_ * n_);
        system.count_jacobian();
        if constexpr (System::gives_jacobian)
            system.rates_at_start(start, slope_, matrix_);
        // A Jacobian may be infinite where the system is not, as at the root of 0.
        if (!System::gives_jacobian ||
            !std::all_of(matrix_.begin(), matrix_.end(), is_finite<Real>))
            take_differences(system, start, step.dt);

        norm_when_found_ = scaled_norm();
        matrix_rates<Real> found(matrix_, units_);
        found.use(leaks_.modes_for(found, x, gauge, step.dt));
        step.linear.renew(std::move(found));
        was_idle_ = step.linear.fastest() * std::abs(step.dt) < 1;
        steps_ = 0;
        has_matrix_ = true;
        is_slow_ = is_failing_ = false;
        rejections_ = 0;
    }

private:
    /// In tolerances. A correction below this may be rounding.
    static constexpr double rounding = 1e-3;

    bool is_fresh() const { return has_matrix_ && steps_ == 0; }

    void set_units(const Real* x, const typename Step::gauge_type& gauge)
    {
        units_.resize(n_);
        for (std::size_t i = 0; i < n_; ++i)
            units_[i] = gauge.allowed(i, std::abs(x[i]));
        // With no absolute tolerance, a component that is 0 has no unit of its own.
        const Real none = boost::math::tools::min_value<Real>();
        const Real largest = *std::max_element(units_.begin(), units_.end());
        std::replace(units_.begin(), units_.end(), none,
                     largest > none ? (std::max)(largest * epsilon<Real>() * epsilon<Real>(), none)
                                    : Real(1));
    }

    /// Of the matrix, with each component in its unit.
    Real scaled_norm() const
    {
        Real largest = 0;
        for (std::size_t i = 0; i < n_; ++i)
        {
            Real sum = 0;
            for (std::size_t j = 0; j < n_; ++j)
                sum += std::abs(matrix_[j * n_ + i]) * units_[j];
            largest = (std::max)(largest, sum / units_[i]);
        }
        return largest;
    }

    template <class System>
    void take_differences(const System& system, const State& start, const Real& dt)
    {
        system.at_start(start, base_);
        const Real* const x = detail::flat_data(start);
        const Real* const f = detail::flat_data(base_);
        // How many units a step may move a component.
        Real reach = 1;
        for (std::size_t i = 0; i < n_; ++i)
            reach = (std::max)(reach, (std::max)(std::abs(x[i]), std::abs(f[i] * dt)) / units_[i]);
        // Matrices that fail one after another may have been taken across a kink, as beside a
        // diode. Moves that are somewhat shorter than the usual ones then stay on one side of it.
        constexpr int storm = 32;
        constexpr int shorter = 16;
        failures_ = steps_ <= n_ + 2 ? failures_ + 1 : 0;
        if (failures_ > 0 && failures_ % storm == 0)
            has_short_moves_ = !has_short_moves_;
        // Three digits of the matrix are plenty, but rounding must not swamp the slow rates, which
        // are small differences of its entries. So the moves are longer than is usual.
        constexpr int least_roundings = 1000;
        const Real share =
            has_short_moves_ ? std::sqrt(epsilon<Real>()) / shorter : std::cbrt(epsilon<Real>());
        const Real of_unit = (std::min)(Real(1), least_roundings * epsilon<Real>() * reach);

        moved_ = start;
        for (std::size_t j = 0; j < n_; ++j)
        {
            const Real move =
                std::copysign((std::max)(share * std::abs(x[j]), of_unit * units_[j]), x[j]);
            if (!find_column(system, j, move) && !find_column(system, j, -move))
                std::fill_n(&matrix_[j * n_], n_, Real(0));
        }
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
    leak_test<Real> leaks_;
    Real norm_when_found_ = 0;
    std::size_t unconverged_steps_ = 0;
    bool is_unconverged_ = false;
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
