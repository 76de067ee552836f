// The eigenvalues and eigenvectors of a real matrix.

#ifndef SARD_SRC_COUPLING_EIGENVECTORS_HPP
#define SARD_SRC_COUPLING_EIGENVECTORS_HPP

#include "../own_eigen.hpp"

#include <optional>

namespace sard::detail {

/// The complex pairs come first. Each has its real and imaginary part side by side, in `values` as
/// in the columns of `vectors`.
struct eigensystem
{
    Eigen::VectorXd values;
    Eigen::MatrixXd vectors;
    Eigen::Index first_real = 0;
};

/// Empty if the solver fails. The vectors need not be independent.
std::optional<eigensystem> find_eigenvectors(const Eigen::MatrixXd& given);

} // namespace sard::detail

#endif
