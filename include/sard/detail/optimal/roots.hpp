// The inner roots of the paper's polynomial (4.12).

#ifndef SARD_DETAIL_OPTIMAL_ROOTS_HPP
#define SARD_DETAIL_OPTIMAL_ROOTS_HPP

#include <sard/detail/core/numbers.hpp>

#include <utility>
#include <vector>

namespace sard::detail {

/// The value and the derivative. Coefficients come lowest power first.
template <class Work>
std::pair<Work, Work> value_and_slope(const std::vector<Work>& polynomial, const Work& x)
{
    Work value = 0;
    Work slope = 0;
    for (auto c = polynomial.rbegin(); c != polynomial.rend(); ++c)
    {
        slope = slope * x + value;
        value = value * x + *c;
    }
    return {value, slope};
}

/// The half of the roots that is nearer to 0, in rising order. All must be negative and simple.
/// Newton's method then cannot pass the next one, so it needs none of the brackets that Boost's
/// root finders ask for, and dividing them out from the smallest up is stable.
template <class Work>
std::vector<Work> inner_roots(std::vector<Work> polynomial)
{
    using std::sqrt;
    // Each move squares the error, so after one this small the root is right to rounding.
    const Work last_move = sqrt(epsilon<Work>()) / 16;
    std::vector<Work> roots(polynomial.size() / 2);
    Work x = 0;
    for (auto root = roots.rbegin(); root != roots.rend(); ++root)
    {
        for (Work move = 1; move > -x * last_move;)
        {
            const auto [value, slope] = value_and_slope(polynomial, x);
            move = value / slope;
            x -= move;
        }
        *root = x;
        for (std::size_t n = polynomial.size() - 1; n-- > 0;)
            polynomial[n] += x * polynomial[n + 1];
        polynomial.erase(polynomial.begin());
    }
    return roots;
}

} // namespace sard::detail

#endif
