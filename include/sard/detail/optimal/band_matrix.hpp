// The LDL' factorisation of a symmetric band matrix, which Eigen does not offer. Row by row,
//
//     L_jk D_k = A_jk - sum over i < k of L_ji D_i L_ki,
//     D_j      = A_jj - sum over i < j of L_ji^2 D_i,
//
// which is Cholesky's method without its square roots. A positive definite matrix needs no
// pivoting.

#ifndef SARD_DETAIL_OPTIMAL_BAND_MATRIX_HPP
#define SARD_DETAIL_OPTIMAL_BAND_MATRIX_HPP

#include <sard/detail/core/scalar.hpp>

namespace sard::detail {

/// Row j holds the entries (j, j - k) for k below the width. Factoring replaces them with L, and
/// the diagonal with 1 / D. Rows beyond the last stored one repeat it, as those of a Toeplitz
/// matrix come to do.
template <class Scalar, class Order>
class band_matrix
{
public:
    band_matrix(Order width, std::vector<Scalar> entries)
        : width_(width), entries_(std::move(entries))
    {}

    std::size_t rows() const { return entries_.size() / width_; }
    const std::vector<Scalar>& entries() const { return entries_; }
    Scalar* row(std::size_t j) { return &entries_[j * width_]; }

    void append(const std::vector<Scalar>& row)
    {
        entries_.insert(entries_.end(), row.begin(), row.end());
    }

    /// Factors row j, once all before it are factored.
    void factor_row(std::size_t j)
    {
        Scalar* own = row(j);
        const std::size_t reach = std::min<std::size_t>(j + 1, width_);
        for (std::size_t k = reach - 1; k-- > 1;)
            own[k] -= inner(own + k + 1, row(j - k) + 1, reach - k - 1);
        Scalar pivot = own[0];
        for (std::size_t k = reach; k-- > 1;)
        {
            const Scalar multiplier = own[k] * row(j - k)[0];
            pivot -= own[k] * multiplier;
            own[k] = multiplier;
        }
        own[0] = Scalar(1) / pivot;
    }

    /// One row of the forward substitution.
    void eliminate(Scalar* x, std::size_t j) const
    {
        const Scalar* own = factored(j);
        Scalar value = x[j];
        for (std::size_t k = width_; k-- > 1;)
            if (k <= j)
                value -= own[k] * x[j - k];
        x[j] = value;
    }

    /// Replaces b with the solution x of the leading n by n system, and returns b'x.
    Scalar solve(Scalar* x, std::size_t n) const
    {
        const std::size_t stored = (std::min)(rows(), n);
        for (std::size_t j = 1; j < stored; ++j)
            eliminate(x, j);
        if (stored < n)
            recur(x + stored, n - stored, 1, Scalar(1));

        Scalar energy(0);
        for (std::size_t j = n; j-- > 0;)
        {
            if (j >= stored && j + width_ == n)
            {
                energy += recur(x + j, j + 1 - stored, -1, factored(j)[0]);
                j = stored;
                continue;
            }
            Scalar value = x[j] * factored(j)[0];
            energy += value * x[j];
            for (std::size_t k = width_; k-- > 1;)
                if (j + k < n)
                    value -= factored(j + k)[k] * x[j + k];
            x[j] = value;
        }
        return energy;
    }

private:
    // Substitution where the rows repeat. Its speed is that of one chain of dependent operations,
    // so the latest values stay in registers and the newest is used last.
    BOOST_NOINLINE Scalar recur(Scalar* x, std::size_t count, std::ptrdiff_t stride,
                                const Scalar scale) const
    {
        auto taps = workspace<Scalar>(width_);
        auto recent = workspace<Scalar>(width_);
        for_each_below(width_, [&](auto k) {
            taps[k] = factored(rows())[k];
            recent[k] = *(x - std::ptrdiff_t(k) * stride);
        });
        Scalar energy(0);
        for (; count > 0; --count, x += stride)
        {
            recent[0] = *x * scale;
            energy += recent[0] * *x;
            for_each_below(width_, [&](auto i) {
                if (const std::size_t k = width_ - 1 - i; k > 0)
                {
                    recent[0] -= taps[k] * recent[k];
                    recent[k] = recent[k - 1];
                }
            });
            *x = recent[0];
        }
        return energy;
    }

    const Scalar* factored(std::size_t j) const
    {
        return &entries_[std::min<std::size_t>(j * width_, entries_.size() - width_)];
    }

    Order width_;
    std::vector<Scalar> entries_;
};

} // namespace sard::detail

#endif
