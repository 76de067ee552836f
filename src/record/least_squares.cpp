#include "least_squares.hpp"
#include "../own_eigen.hpp"

#include <Eigen/QR>
#include <unsupported/Eigen/FFT>

namespace sard::detail::fit {

namespace {

Eigen::Index index(std::size_t i)
{
    return static_cast<Eigen::Index>(i);
}

auto upper_triangle(const matrix& a, std::size_t count)
{
    using view = Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>;
    return view(a.column(0), index(count), index(count), Eigen::OuterStride<>(index(a.rows())));
}

} // namespace

void triangularise(matrix& a, std::size_t count)
{
    Eigen::Map<Eigen::MatrixXd> all(a.column(0), index(a.rows()), index(a.columns()));
    Eigen::VectorXd room(all.cols());
    for (Eigen::Index k = 0; k < index(count); ++k)
    {
        auto column = all.col(k).tail(all.rows() - k);
        double scale = 0;
        double diagonal = 0;
        column.makeHouseholderInPlace(scale, diagonal);
        column(0) = diagonal;
        all.bottomRightCorner(column.size(), all.cols() - k - 1)
            .applyHouseholderOnTheLeft(column.tail(column.size() - 1), scale, room.data());
    }
}

std::vector<double> coefficients(const matrix& a, std::size_t count, std::size_t target)
{
    std::vector<double> result(a.column(target), a.column(target) + count);
    upper_triangle(a, count).triangularView<Eigen::Upper>().solveInPlace(
        Eigen::Map<Eigen::VectorXd>(result.data(), index(count)));
    return result;
}

double noise_gain(const matrix& a, std::vector<double> gradient)
{
    Eigen::Map<Eigen::VectorXd> g(gradient.data(), index(gradient.size()));
    upper_triangle(a, gradient.size()).transpose().triangularView<Eigen::Lower>().solveInPlace(g);
    return g.norm();
}

double dot(const double* a, const double* b, std::size_t count)
{
    using view = Eigen::Map<const Eigen::VectorXd>;
    return view(a, index(count)).dot(view(b, index(count)));
}

void exponentiate(double* values, std::size_t count)
{
    Eigen::Map<Eigen::ArrayXd> all(values, index(count));
    // Smaller results would make subnormal products, which are slow and count for nothing.
    constexpr double least_exponent = -160;
    all = all.max(least_exponent).exp();
}

std::vector<double> power_spectrum(const std::vector<double>& values)
{
    std::vector<std::complex<double>> transform;
    Eigen::FFT<double>().fwd(transform, values);
    std::vector<double> power(values.size() / 2 + 1);
    for (std::size_t k = 0; k < power.size(); ++k)
        power[k] = std::norm(transform[k]);
    return power;
}

} // namespace sard::detail::fit
