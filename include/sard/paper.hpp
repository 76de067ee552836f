// The objects of the paper, for those who study the rule:
//
// Kh. M. Shadimetov and A. R. Hayotov, "Optimal quadrature formulas in the sense of Sard in
// W_2^(m,m-1) space". Its interval is [0, 1], its operator D^m + D^(m-1), and its step h.
//
// Nothing here is fast, and the rules do not use it. Bad input throws std::domain_error.

#ifndef SARD_PAPER_HPP
#define SARD_PAPER_HPP

#include <sard/order.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <vector>

namespace sard::paper {

/// 512 bits, about 154 digits, since the paper's formulas cancel heavily.
using real = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<512, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

/// G(x) of (2.9), which solves G^(2m) - G^(2m-2) = delta.
real fundamental_solution(int m, const real& x);

/// The coefficients of the Euler-Frobenius polynomial E_k, 0 <= k <= 60, lowest power first.
std::vector<real> euler_frobenius(int k);

/// The coefficients of the polynomial (4.12) of degree 2m - 2, lowest power first. 0 < h <= 1.
std::vector<real> characteristic_polynomial(int m, const real& h);

/// The m - 1 roots of (4.12) inside the unit circle. They are negative, and come in rising order.
std::vector<real> inner_roots(int m, const real& h);

/// D_m of Theorem 4.1: the inverse of G under convolution on the grid h * beta.
class discrete_operator
{
public:
    discrete_operator(int m, const real& h);

    /// D_m(h * beta).
    real operator()(long beta) const;

private:
    std::vector<real> roots_;
    std::vector<real> amplitudes_;
    real at_zero_;
    real at_one_;
};

/// The weights that solve (3.1)-(3.3) on at least m different nodes in [0, 1]. Takes O(N^3) time.
std::vector<real> optimal_weights(int m, const std::vector<real>& nodes);

/// The norm (2.21) of the error functional of any weights that are exact on the space. Weights that
/// are only nearly exact, such as rounded ones, are first moved to the nearest exact ones.
real error_norm(int m, const std::vector<real>& nodes, const std::vector<real>& weights);

/// The function of Theorem 2.1 on which the error attains its bound, with the free terms set to 0.
real extremal_function(int m, const std::vector<real>& nodes, const std::vector<real>& weights,
                       const real& x);

} // namespace sard::paper

#endif
