// One rule applied to every column of a matrix.

#ifndef SARD_DETAIL_EIGEN_COLUMNS_HPP
#define SARD_DETAIL_EIGEN_COLUMNS_HPP

#include <sard/detail/eigen/traits.hpp>
#include <sard/detail/rule/sampling.hpp>

namespace sard::detail {

template <class Scalar>
using column_of = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

/// The weighted sum of the rows, for a matrix whose rows are contiguous. Blocks of rows are summed
/// apart, so that rounding errors do not grow with their number.
template <class Real, class Matrix>
column_of<Real> add_contiguous_rows(const Matrix& m, const std::vector<Real>& weights)
{
    compensated_total<column_of<Real>> total;
    column_of<Real> block(m.cols());
    for (std::size_t first = 0; first < weights.size(); first += block_size)
    {
        block.setZero();
        best_kernels<Real>().add_scaled_rows(block.data(), static_cast<std::size_t>(m.cols()),
                                             m.data() + Eigen::Index(first) * m.rowStride(),
                                             m.rowStride(), &weights[first],
                                             (std::min)(block_size, weights.size() - first));
        total.add(block);
    }
    return total.value();
}

template <class Value, class Real, class Matrix>
column_of<Value> integrate_each_column(const Matrix& m, const sampling<Real>& on)
{
    if (on.spans_nothing())
        return column_of<Value>::Zero(m.cols());
    const shared_weights<Real> uniform = on.equispaced ? on.uniform() : nullptr;
    if (uniform)
        uniform->require_usable();
    std::vector<Real> listed = on.equispaced ? std::vector<Real>() : on.irregular();

    if constexpr (has_kernels<Real> && has_direct_access<Matrix> &&
                  std::is_same_v<typename Matrix::Scalar, Real>)
        if (m.colStride() == 1 && m.rowStride() != 1)
            return detail::add_contiguous_rows(m, uniform ? listed_weights(*uniform, on.step)
                                                          : listed);

    column_of<Value> result(m.cols());
    for (Eigen::Index j = 0; j < m.cols(); ++j)
    {
        const auto column = m.col(j);
        sample_reader<std::decay_t<decltype(column)>> reader(column);
        result(j) = uniform ? detail::apply_weights<Value>(*uniform, on.step, reader)
                            : detail::apply_weights<Value>(listed.data(), reader);
    }
    return result;
}

} // namespace sard::detail

#endif
