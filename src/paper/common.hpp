// What the two parts of <sard/paper.hpp> share.

#ifndef SARD_SRC_PAPER_COMMON_HPP
#define SARD_SRC_PAPER_COMMON_HPP

#include <sard/paper.hpp>

namespace sard::paper::detail {

/// Runs `body`, and turns bad input into std::domain_error.
template <class Body>
auto checked(const char* function, int m, const Body& body)
{
    return sard::detail::throwing(function, [&] {
        sard::detail::order_argument(m).checked();
        return body();
    });
}

/// x^n / n! + x^(n+2) / (n+2)! + ...: sinh or cosh without its first terms, and with no
/// subtraction. Half of it at |x| is G for n = 2m - 1, and G's first and second integrals for the
/// next two n.
inline real series_tail(int n, const real& x)
{
    real term = 1;
    for (int k = 1; k <= n; ++k)
        term *= x / k;
    real total = term;
    for (int k = n + 2; abs(term) > abs(total) * std::numeric_limits<real>::epsilon(); k += 2)
    {
        term *= x * x / (k * (k - 1));
        total += term;
    }
    return total;
}

inline real green(int m, const real& x)
{
    return series_tail(2 * m - 1, abs(x)) / 2;
}

} // namespace sard::paper::detail

#endif
