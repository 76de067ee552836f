// The equations G c = b of irregular_solver.hpp, as they would be if a window were the whole grid.
// Row j is that of the whole grid too, if the window reaches m steps before node j and 2m beyond.

#ifndef SARD_DETAIL_OPTIMAL_LOCAL_EQUATIONS_HPP
#define SARD_DETAIL_OPTIMAL_LOCAL_EQUATIONS_HPP

#include <sard/detail/optimal/local_basis.hpp>

namespace sard::detail {

/// Each lane of `Value` holds a window of its own.
template <class Value, class Order>
class local_equations
{
public:
    explicit local_equations(const propagator<scalar_in<Value>, Order>& across) : basis_(across) {}

    void build(const std::vector<work_of<Value>>& steps)
    {
        const std::size_t m = basis_.order();
        basis_.build(steps.data(), steps.size());
        const std::size_t splines = steps.size() + 1 - m;
        gram_.assign(splines * m, Value(0));
        right_side_.assign(splines, Value(0));
        differences_.assign(splines * (m + 1), Value(0));
        local_weights_.assign(steps.size() + 1, Value(0));
        add_intervals();
    }

    /// The entries (j, j - k) of G for k below m, row after row.
    const std::vector<Value>& gram() const { return gram_; }
    const std::vector<Value>& right_side() const { return right_side_; }
    /// The m + 1 weights of each divided difference.
    const std::vector<Value>& differences() const { return differences_; }
    /// The weights of the local rules' error, which subtracts the rule.
    const std::vector<Value>& local_weights() const { return local_weights_; }

private:
    void add_intervals()
    {
        const Order m = basis_.order();
        auto error = workspace<Value>(m);
        auto weighted_error = workspace<Value>(m);
        auto weighted = workspace<Value>(m);
        for (std::size_t i = 0; i < basis_.intervals(); ++i)
        {
            basis_.sum_errors(i, error.data());
            basis_.add_weights(i, error.data(), &local_weights_[i]);
            basis_.apply_mass(i, error.data(), weighted_error.data());
            const auto piece = [&](std::size_t offset) {
                return basis_.spline(i - offset, offset);
            };
            // Component 0 of a B-spline is 0, so its products leave that out.
            for (std::size_t offset = difference_or_zero(i + 1, right_side_.size());
                 offset < m && offset <= i; ++offset)
            {
                const std::size_t j = i - offset;
                basis_.add_weights(i, piece(offset), &differences_[j * (m + 1) + offset]);
                basis_.apply_mass(i, piece(offset), weighted.data(), 1);
                right_side_[j] += inner(piece(offset) + 1, &weighted_error[1], m);
                for (std::size_t other = offset; other < m && other <= i; ++other)
                    gram_[j * m + other - offset] += inner(piece(other) + 1, &weighted[1], m);
            }
        }
    }

    local_basis<Value, Order> basis_;
    std::vector<Value> gram_;
    std::vector<Value> right_side_;
    std::vector<Value> differences_;
    std::vector<Value> local_weights_;
};

} // namespace sard::detail

#endif
