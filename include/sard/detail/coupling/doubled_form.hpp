// The exact response of x' = -R x + g to a polynomial g, for any square matrix R.
//
// The phi functions of R are found for a short time and for each doubling of it, each when it is
// first needed. Any other time is a sum of those and a remainder, over which Taylor's series
// converges at once. So a new step size costs no product of matrices, and nothing depends on R's
// eigenvectors.

#ifndef SARD_DETAIL_COUPLING_DOUBLED_FORM_HPP
#define SARD_DETAIL_COUPLING_DOUBLED_FORM_HPP

#include <sard/detail/coupling/banded.hpp>
#include <sard/detail/coupling/matrix_form.hpp>

#include <array>
#include <deque>
#include <mutex>
#include <optional>

namespace sard::detail {

template <class Number>
class doubled_form final : public matrix_form<Number>
{
    using Real = real_of<Number>;
    using Matrix = by_columns<Number>;
    using Vector = Eigen::Matrix<Number, Eigen::Dynamic, 1>;
    using Columns = Eigen::Map<Matrix>;
    using table = matrix_table<Number>;
    using scratch = std::vector<Number>;

public:
    doubled_form(const std::vector<Number>& rates, std::size_t n)
        : n_(Eigen::Index(n)), rates_(Eigen::Map<const Matrix>(rates.data(), n_, n_)),
          norm_(rates_.entries().cwiseAbs().colwise().sum().maxCoeff()),
          shortest_(1 / unit_near(norm_) / (2 * series_gain))
    {
        for (Real term = 1; term > epsilon<Real>(); term /= Real(series_gain * series_terms_))
            ++series_terms_;
    }

    Real fastest() const override { return norm_; }
    bool can_turn() const override { return true; }

    void add_product(const Number* x, Number* sum, scratch& /*work*/) const override
    {
        rates_.add_product(x, sum);
    }

    void tabulate(table& /*response*/) const override {}
    void weigh_constant(table& weight) const override { weight.values.assign(1, Number(1)); }

    void weigh(table& weight, const table& /*response*/, const Real* shape,
               std::size_t terms) const override
    {
        weight.values.reserve(most_forcing_terms);
        weight.values.assign(shape, shape + terms);
    }

    void advance(const table& response, const Number* start, const Number* const* g,
                 std::size_t terms, Number* out, scratch& work) const override
    {
        Columns own = columns_in(work, terms);
        for (std::size_t k = 0; k <= terms; ++k)
            std::copy_n(k == 0 ? start : g[k - 1], n_, own.col(Eigen::Index(k)).data());
        solve(own, response.theta, response.dt);
        std::copy_n(own.data(), n_, out);
    }

    void respond(const table& weight, Number* vector, scratch& work) const override
    {
        Columns own = columns_in(work, weight.values.size());
        own.col(0).setZero();
        for (std::size_t k = 0; k < weight.values.size(); ++k)
            own.col(Eigen::Index(k) + 1) = Eigen::Map<const Vector>(vector, n_) * weight.values[k];
        solve(own, weight.theta, weight.dt);
        std::copy_n(own.data(), n_, vector);
    }

    void keep_lasting(const Number* later, const Number* earlier, Number* out,
                      scratch& /*work*/) const override
    {
        for (Eigen::Index i = 0; i < n_; ++i)
            out[i] = detail::is_lasting(later[i], earlier[i]) ? later[i] : Number(0);
    }

private:
    /// Over the shortest time, term k of the series is below the last by this times k.
    static constexpr int series_gain = 4;

    /// exp and the phi functions of -R times one length of time, as far as they have been needed.
    struct functions
    {
        std::array<std::optional<banded<Number>>, most_forcing_terms + 1> phi;
        /// The diagonal of exp, less 1. Squaring exp itself would lose the slow rates to rounding.
        Vector diagonal_change;
    };

    /// Room for x and the coefficients of g. The scratch space of `solve` follows it.
    Columns columns_in(scratch& work, std::size_t terms) const
    {
        work.resize(2 * std::size_t(n_) * (most_forcing_terms + 2));
        return Columns(work.data(), n_, Eigen::Index(terms) + 1);
    }

    /// Advances the first column by theta * dt. The coefficients of g are lost.
    void solve(Columns& own, const Real& theta, const Real& dt) const
    {
        const Eigen::Index terms = own.cols() - 1;
        Columns scaled(own.data() + own.size(), n_, terms + 2);
        Real left = absolute(Real(theta * dt));
        if (!is_finite(Real(left / shortest_)))
            return void(own.col(0).setConstant(Number(Real(left / shortest_))));
        std::size_t level = 0;
        Real piece = shortest_;
        for (; norm_ > 0 && 2 * piece <= left; piece *= 2)
            ++level;
        for (++level; norm_ > 0 && level-- > 0; piece /= 2)
        {
            if (piece > left)
                continue;
            left -= piece;
            const Real fraction = piece / absolute(dt);
            scale(own, fraction, dt, scaled);
            const functions& known = rung(level, std::size_t(terms), dt < 0);
            own.col(0).setZero();
            for (Eigen::Index k = terms; k >= 0; --k)
                known.phi[std::size_t(k)]->add_product(scaled.col(k).data(), own.data());
            for (Eigen::Index k = 1; k < terms; ++k)
                for (Eigen::Index m = terms - 1; m >= k; --m)
                    own.col(m) += fraction * own.col(m + 1);
        }
        if (left > 0)
            advance_by_series(own, Real(left / absolute(dt)), dt, scaled);
    }

    /// Gives each column the factor with which it meets its phi function.
    static void scale(const Columns& own, const Real& fraction, const Real& dt, Columns& scaled)
    {
        scaled.col(0) = own.col(0);
        Real factor = fraction * dt;
        for (Eigen::Index m = 1; m < own.cols(); factor *= fraction * Real(int(m++)))
            scaled.col(m) = factor * own.col(m);
    }

    // The sum over k of (A^k x + A^(k-1) b_1 + ... + b_k) / k!.
    void advance_by_series(Columns& own, const Real& fraction, const Real& dt,
                           Columns& scaled) const
    {
        scale(own, fraction, dt, scaled);
        auto term = scaled.col(0);
        auto next = scaled.col(own.cols());
        Real inverse_factorial = 1;
        const Eigen::Index last = own.cols() + series_terms_;
        for (Eigen::Index k = 1; k < last; ++k)
        {
            next.setZero();
            rates_.add_product(term.data(), next.data());
            inverse_factorial /= Real(int(k));
            term = Real(-fraction * dt / Real(int(k))) * next;
            if (k < own.cols())
                term += inverse_factorial * scaled.col(k);
            own.col(0) += term;
        }
    }

    /// The functions up to phi_terms, for the shortest time doubled `level` times.
    const functions& rung(std::size_t level, std::size_t terms, bool is_backward) const
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        std::deque<functions>& ladder = ladders_[is_backward ? 1 : 0];
        if (ladder.empty())
            ladder.push_back(by_series(is_backward ? shortest_ : Real(-shortest_)));
        if (ladder.size() <= level)
            ladder.resize(level + 1);
        for (std::size_t i = 1; !ladder[level].phi[terms]; ++i)
            for (std::size_t k = 0; k <= terms; ++k)
                if (!ladder[i].phi[k])
                    ladder[i].phi[k].emplace(k == 0
                                                 ? squared(ladder[i - 1], ladder[i].diagonal_change)
                                                 : doubled(ladder[i - 1], k));
        return ladder[level];
    }

    functions by_series(const Real& factor) const
    {
        const std::size_t last = most_forcing_terms + std::size_t(series_terms_);
        Real inverse_factorial = 1;
        for (std::size_t k = 1; k <= last; ++k)
            inverse_factorial /= Real(int(k));
        functions found;
        banded<Number> value(Matrix::Zero(n_, n_));
        for (std::size_t k = last + 1; k-- > 0; inverse_factorial *= Real(int(k)))
        {
            Matrix next = rates_.times(value);
            next *= factor;
            found.diagonal_change = next.diagonal();
            next.diagonal().array() += Number(k <= 1 ? Real(1) : inverse_factorial);
            value = banded<Number>(std::move(next));
            if (k <= most_forcing_terms)
                found.phi[k] = value;
        }
        return found;
    }

    Matrix squared(const functions& half, Vector& diagonal_change) const
    {
        const Matrix& exponential = half.phi[0]->entries();
        Matrix whole = half.phi[0]->times(*half.phi[0]);
        diagonal_change = half.diagonal_change;
        for (Eigen::Index i = 0; i < n_; ++i)
        {
            Number& change = diagonal_change(i);
            change *= exponential(i, i) + Real(1);
            for (Eigen::Index j = 0; j < n_; ++j)
                change += j == i ? Number(0) : Number(exponential(i, j) * exponential(j, i));
            if (2 * detail::magnitude(change) < 1)
                whole(i, i) = change + Real(1);
            else
                change = whole(i, i) - Real(1);
        }
        return whole;
    }

    // 2^k phi_k(2A) = exp(A) phi_k(A) + the sum over j from 1 to k of phi_j(A) / (k - j)!.
    static Matrix doubled(const functions& half, std::size_t k)
    {
        Matrix whole = half.phi[0]->times(*half.phi[k]);
        Real inverse_factorial = 1;
        for (std::size_t j = k; j > 0; inverse_factorial /= Real(int(k - --j)))
            whole += inverse_factorial * half.phi[j]->entries();
        whole *= Real(1 / Real(1 << k));
        return whole;
    }

    Eigen::Index n_;
    banded<Number> rates_;
    Real norm_;
    /// A power of two, which times the norm is below 1 / `series_gain`.
    Real shortest_;
    int series_terms_ = 0;
    mutable std::mutex mutex_;
    /// For forward and for backward steps.
    mutable std::array<std::deque<functions>, 2> ladders_;
};

} // namespace sard::detail

#endif
