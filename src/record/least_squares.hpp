// Least squares on small dense matrices. Its source is the only one here that compiles Eigen.

#ifndef SARD_SRC_RECORD_LEAST_SQUARES_HPP
#define SARD_SRC_RECORD_LEAST_SQUARES_HPP

#include <sard/detail/core/cache_line_allocator.hpp>

#include <vector>

namespace sard::detail::fit {

/// Stored by columns. It is aligned so that vectorised sums add in the same order on every call.
class matrix
{
public:
    matrix(std::size_t rows, std::size_t columns) : rows_(rows), entries_(rows * columns) {}

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return entries_.size() / rows_; }
    double* column(std::size_t j) { return entries_.data() + j * rows_; }
    const double* column(std::size_t j) const { return entries_.data() + j * rows_; }
    double& operator()(std::size_t i, std::size_t j) { return column(j)[i]; }
    double operator()(std::size_t i, std::size_t j) const { return column(j)[i]; }

private:
    std::size_t rows_;
    std::vector<double, cache_line_allocator<double>> entries_;
};

/// Factors the first `count` columns as QR, without pivoting, and multiplies the others by Q^T. R
/// is left on and above the diagonal. From row `count` on, each other column then holds what the
/// first ones cannot explain of it.
void triangularise(matrix& a, std::size_t count);

/// The coefficients of the first `count` columns in the best fit to column `target`, once at least
/// that many have been triangularised.
std::vector<double> coefficients(const matrix& a, std::size_t count, std::size_t target);

/// |R^-T gradient| for the triangularised columns: how far noise of 1 moves the sum of their
/// coefficients times `gradient`.
double noise_gain(const matrix& a, std::vector<double> gradient);

double dot(const double* a, const double* b, std::size_t count);

/// Replaces each value by its exponential.
void exponentiate(double* values, std::size_t count);

/// The squared magnitudes of the Fourier transform, from frequency 0 to the highest.
std::vector<double> power_spectrum(const std::vector<double>& values);

} // namespace sard::detail::fit

#endif
