// What is left of a series, from its latest terms.

#ifndef SARD_DETAIL_ADAPTIVE_SERIES_REMAINDER_HPP
#define SARD_DETAIL_ADAPTIVE_SERIES_REMAINDER_HPP

#include <sard/detail/adaptive/panel.hpp>

namespace sard::detail {

/// Whether the last term is smaller than the one before, by about as much as that was. Wynn's table
/// would also sum a series that diverges, and would pass over a break in one as a mere disturbance.
template <class Value>
bool falls_steadily(const std::vector<Value>& terms)
{
    // The ratio of the terms changes by less than an eighth under a logarithm, but not at a step.
    constexpr int steadiness = 8;
    const std::size_t n = terms.size();
    if (n >= 2 && !(detail::magnitude(terms[n - 1]) < detail::magnitude(terms[n - 2])))
        return false;
    return n < 3 || steadiness * detail::magnitude(Value(terms[n - 1] / terms[n - 2] -
                                                         terms[n - 2] / terms[n - 3])) <
                        1;
}

/// The sum of the terms that would follow `terms`, and its error, by Wynn's epsilon algorithm.
/// That is exact on a sum of geometric series, which is what powers of x give on halving panels.
template <class Value>
std::pair<Value, real_of<Value>> remainder_of(const std::vector<Value>& terms)
{
    using Real = real_of<Value>;
    // Three limits agree by chance too often.
    constexpr std::size_t witnesses = 4;
    std::vector<Value> column(terms.size() + 1, Value(0));
    for (std::size_t i = terms.size(); i > 0; --i)
        column[i - 1] = column[i] - terms[i - 1];
    std::vector<Value> before(column.size(), Value(0));
    std::pair<Value, Real> best{Value(0), unbounded<Real>()};
    for (std::size_t k = 1; column.size() > witnesses; ++k)
    {
        for (std::size_t i = 0; i + 1 < column.size(); ++i)
        {
            const Value rise = column[i + 1] - column[i];
            if (!(detail::rough_size(rise) > boost::math::tools::min_value<Real>()))
                return best;
            before[i] = before[i + 1] + Value(1) / rise;
        }
        before.resize(column.size() - 1);
        column.swap(before);
        if (k % 2 == 1)
            continue;
        Real spread = 0;
        for (std::size_t i = column.size() - witnesses; i < column.size(); ++i)
            spread += detail::magnitude(Value(column[i] - column.back()));
        if (is_finite(spread) && spread < best.second)
            best = {column.back(), spread};
    }
    return best;
}

} // namespace sard::detail

#endif
