// A square matrix whose products pass over the zeros outside its band.

#ifndef SARD_DETAIL_COUPLING_BANDED_HPP
#define SARD_DETAIL_COUPLING_BANDED_HPP

#include <Eigen/Core>

#include <algorithm>

namespace sard::detail {

/// The order is named, since the user's EIGEN_DEFAULT_TO_ROW_MAJOR would change it.
template <class Scalar>
using by_columns = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// Chains and grids have such matrices, and all the functions of a triangular one are triangular.
template <class Number>
class banded
{
    using Index = Eigen::Index;
    using Vector = Eigen::Matrix<Number, Eigen::Dynamic, 1>;

public:
    explicit banded(by_columns<Number> entries) : entries_(std::move(entries))
    {
        const Index n = entries_.rows();
        for (Index j = 0; j < n; ++j)
        {
            for (Index i = n - 1; i > j + below_; --i)
                below_ = entries_(i, j) == Number(0) ? below_ : i - j;
            for (Index i = 0; i < j - above_; ++i)
                above_ = entries_(i, j) == Number(0) ? above_ : j - i;
        }
    }

    const by_columns<Number>& entries() const { return entries_; }

    /// Adds the product with x to `sum`, which must not overlap it.
    void add_product(const Number* x, Number* sum) const
    {
        const Index n = entries_.rows();
        if ((std::min)(below_ + above_, n) < least_strip)
        {
            for (Index j = 0; j < n; ++j)
            {
                const Number* const column = entries_.data() + j * n;
                const Number factor = x[j];
                for (Index i = std::max<Index>(0, j - above_); i < (std::min)(n, j + below_ + 1);
                     ++i)
                    sum[i] += column[i] * factor;
            }
            return;
        }
        const Eigen::Map<const Vector> in(x, n);
        Eigen::Map<Vector> out(sum, n);
        for_each_strip([&](Index row, Index rows, Index first, Index last) {
            out.segment(row, rows).noalias() +=
                entries_.block(row, first, rows, last - first) * in.segment(first, last - first);
        });
    }

    by_columns<Number> times(const banded& right) const
    {
        const Index n = entries_.rows();
        const Index width = right.strip_width();
        by_columns<Number> product = by_columns<Number>::Zero(n, n);
        for_each_strip([&](Index row, Index rows, Index first, Index last) {
            for (Index column = 0; column < n; column += width)
            {
                const Index columns = (std::min)(width, n - column);
                const Index from = (std::max)(first, column - right.above_);
                const Index count = (std::min)(last, column + columns + right.below_) - from;
                if (count > 0)
                    product.block(row, column, rows, columns).noalias() =
                        entries_.block(row, from, rows, count) *
                        right.entries_.block(from, column, count, columns);
            }
        });
        return product;
    }

private:
    /// Eigen's products lose more speed on narrower strips than the zeros would cost.
    static constexpr Index least_strip = 16;

    Index strip_width() const
    {
        return below_ + above_ < entries_.rows() ? least_strip : entries_.rows();
    }

    /// Calls `use(row, rows, first, last)`, where those rows are 0 outside columns first to last
    /// - 1.
    template <class Use>
    void for_each_strip(const Use& use) const
    {
        const Index n = entries_.rows();
        const Index width = strip_width();
        for (Index row = 0; row < n; row += width)
        {
            const Index rows = (std::min)(width, n - row);
            use(row, rows, std::max<Index>(0, row - below_), (std::min)(n, row + rows + above_));
        }
    }

    by_columns<Number> entries_;
    /// The diagonals beside the main one that are not 0.
    Index below_ = 0;
    Index above_ = 0;
};

} // namespace sard::detail

#endif
