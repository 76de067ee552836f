// The exact response of x' = -R x + g to a polynomial g, for any square matrix R.
//
// The phi functions of R are found once, for a short time and for each doubling of it. Any other
// time is a sum of those and a remainder, over which Taylor's series converges at once. So a new
// step size costs no product of matrices, and nothing depends on R's eigenvectors.

#ifndef SARD_DETAIL_EIGEN_MATRIX_RESPONSE_HPP
#define SARD_DETAIL_EIGEN_MATRIX_RESPONSE_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/coupling/coupled_rates.hpp>

#include <Eigen/Core>

#include <array>
#include <deque>
#include <memory>
#include <mutex>

namespace sard::detail {

template <class Number>
class matrix_response final : public coupled_rates<Number>
{
    using Real = real_of<Number>;
    using Matrix = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;
    using Vector = Eigen::Matrix<Number, Eigen::Dynamic, 1>;

public:
    matrix_response(Matrix rates, std::size_t most_terms)
        : rates_(std::move(rates)), n_(rates_.rows()), most_terms_(Eigen::Index(most_terms)),
          norm_(rates_.cwiseAbs().colwise().sum().maxCoeff()), shortest_(1 / unit_near(norm_) / 8)
    {
        for (Real term = 1; term > epsilon<Real>(); term /= Real(4 * series_terms_))
            ++series_terms_;
    }

    std::size_t size() const override { return std::size_t(n_); }
    Real norm() const override { return norm_; }

    void add_product(const Number* x, Number* sum) const override
    {
        Eigen::Map<Vector>(sum, n_).noalias() += rates_ * Eigen::Map<const Vector>(x, n_);
    }

    void advance(std::vector<Number>& work, std::size_t count, const Real& theta,
                 const Real& dt) const override
    {
        const auto terms = Eigen::Index(count);
        work.resize(std::size_t(2 * n_ * (most_terms_ + 2)));
        Eigen::Map<Matrix> own(work.data(), n_, terms + 1);
        Eigen::Map<Matrix> scaled(work.data() + own.size(), n_, terms + 2);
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
            own.col(0).noalias() = rung(level, dt < 0).leftCols(own.size()) *
                                   Eigen::Map<const Vector>(scaled.data(), own.size());
            for (Eigen::Index k = 1; k < terms; ++k)
                for (Eigen::Index m = terms - 1; m >= k; --m)
                    own.col(m) += fraction * own.col(m + 1);
        }
        if (left > 0)
            advance_by_series(own, Real(left / absolute(dt)), dt, scaled);
    }

private:
    /// exp and the phi functions of -R times one length of time, side by side.
    struct functions
    {
        Matrix all;
        /// The diagonal of exp, less 1. Squaring exp itself would lose the slow rates to rounding.
        Vector diagonal_change;
    };

    /// Gives each column the factor with which it meets its phi function.
    static void scale(const Eigen::Map<Matrix>& own, const Real& fraction, const Real& dt,
                      Eigen::Map<Matrix>& scaled)
    {
        scaled.col(0) = own.col(0);
        Real factor = fraction * dt;
        for (Eigen::Index m = 1; m < own.cols(); factor *= fraction * Real(int(m++)))
            scaled.col(m) = factor * own.col(m);
    }

    // The sum over k of (A^k x + A^(k-1) b_1 + ... + b_k) / k!.
    void advance_by_series(Eigen::Map<Matrix>& own, const Real& fraction, const Real& dt,
                           Eigen::Map<Matrix>& scaled) const
    {
        scale(own, fraction, dt, scaled);
        auto term = scaled.col(0);
        auto next = scaled.col(own.cols());
        Real inverse_factorial = 1;
        const Eigen::Index last = own.cols() + series_terms_;
        for (Eigen::Index k = 1; k < last; ++k)
        {
            next.noalias() = rates_ * term;
            inverse_factorial /= Real(int(k));
            term = Real(-fraction * dt / Real(int(k))) * next;
            if (k < own.cols())
                term += inverse_factorial * scaled.col(k);
            own.col(0) += term;
        }
    }

    const Matrix& rung(std::size_t level, bool is_backward) const
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        std::deque<functions>& ladder = ladders_[is_backward ? 1 : 0];
        if (ladder.empty())
            ladder.push_back(by_series(is_backward ? shortest_ : Real(-shortest_)));
        while (ladder.size() <= level)
            ladder.push_back(doubled(ladder.back()));
        return ladder[level].all;
    }

    functions by_series(const Real& factor) const
    {
        const Eigen::Index last = most_terms_ + series_terms_;
        Real inverse_factorial = 1;
        for (Eigen::Index k = 1; k <= last; ++k)
            inverse_factorial /= Real(int(k));
        functions found{Matrix(n_, n_ * (most_terms_ + 1)), Vector()};
        Matrix value = Matrix::Zero(n_, n_);
        for (Eigen::Index k = last; k >= 0; inverse_factorial *= Real(int(k--)))
        {
            value = factor * (rates_ * value);
            found.diagonal_change = value.diagonal();
            value.diagonal().array() += Number(k <= 1 ? Real(1) : inverse_factorial);
            if (k <= most_terms_)
                found.all.middleCols(k * n_, n_) = value;
        }
        return found;
    }

    // 2^k phi_k(2A) = exp(A) phi_k(A) + the sum over j from 1 to k of phi_j(A) / (k - j)!.
    functions doubled(const functions& half) const
    {
        const auto exponential = half.all.leftCols(n_);
        functions whole{exponential * half.all, half.diagonal_change};
        Real power = 1;
        for (Eigen::Index k = 1; k <= most_terms_; ++k)
        {
            Real inverse_factorial = 1;
            for (Eigen::Index j = k; j > 0; inverse_factorial /= Real(int(k - --j)))
                whole.all.middleCols(k * n_, n_) +=
                    inverse_factorial * half.all.middleCols(j * n_, n_);
            whole.all.middleCols(k * n_, n_) *= power /= 2;
        }
        for (Eigen::Index i = 0; i < n_; ++i)
        {
            Number& change = whole.diagonal_change(i);
            change *= exponential(i, i) + Real(1);
            for (Eigen::Index j = 0; j < n_; ++j)
                change += j == i ? Number(0) : Number(exponential(i, j) * exponential(j, i));
            if (2 * detail::magnitude(change) < 1)
                whole.all(i, i) = change + Real(1);
            else
                change = whole.all(i, i) - Real(1);
        }
        return whole;
    }

    Matrix rates_;
    Eigen::Index n_;
    Eigen::Index most_terms_;
    Real norm_;
    /// A power of two, which times the norm is below 1 / 4.
    Real shortest_;
    int series_terms_ = 0;
    mutable std::mutex mutex_;
    /// For forward and for backward steps.
    mutable std::array<std::deque<functions>, 2> ladders_;
};

/// A checked matrix, on its way to a stepper.
template <class Scalar>
class given_rate_matrix : public rate_matrix_tag
{
public:
    template <class Derived>
    explicit given_rate_matrix(const Eigen::DenseBase<Derived>& given)
        : rates_(given.derived().matrix())
    {
        if (rates_.rows() != rates_.cols() || rates_.size() == 0)
            reject("The matrix of rates is {} by {}, but must be square and not empty.",
                   rates_.rows(), rates_.cols());
        for (Eigen::Index j = 0; j < rates_.cols(); ++j)
            for (Eigen::Index i = 0; i < rates_.rows(); ++i)
                if (!is_finite_value(rates_(i, j)))
                    reject("The rate in row {} and column {} is infinite or NaN, but must be "
                           "finite.",
                           i, j);
    }

    template <class Number>
    std::shared_ptr<const coupled_rates<Number>> respond(std::size_t most_terms) const
    {
        static_assert(is_real<Scalar> || !is_real<Number>, "A complex rate needs a complex state.");
        return std::make_shared<matrix_response<Number>>(
            rates_.unaryExpr([](const Scalar& r) { return detail::to_value<Number>(r); }),
            most_terms);
    }

private:
    Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic> rates_;
};

/// For a matrix that a stepper has found, and that has no basis of eigenvectors.
struct found_rate_matrix : automatic_rates_tag
{
    template <class Real>
    static std::shared_ptr<const coupled_rates<Real>> respond(const std::vector<Real>& rates,
                                                              std::size_t n, std::size_t most_terms)
    {
        using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
        return std::make_shared<matrix_response<Real>>(
            Eigen::Map<const Matrix>(rates.data(), Eigen::Index(n), Eigen::Index(n)), most_terms);
    }
};

} // namespace sard::detail

#endif
