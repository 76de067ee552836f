// The Adams method's choice of its next order and step.

#ifndef SARD_DETAIL_ODEINT_ADAMS_POLICY_HPP
#define SARD_DETAIL_ODEINT_ADAMS_POLICY_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

namespace sard::detail {

inline constexpr std::size_t adams_terms = 12;

/// A step's error, and what it would have been with one node fewer or one more.
struct errors_by_order
{
    double own = 0;
    std::optional<double> lower;
    std::optional<double> higher;
};

class adams_policy
{
public:
    /// The nodes that predict the next step.
    std::size_t nodes() const { return nodes_; }

    /// Several failures in a row mean that the past misleads, as it does after a jump.
    bool trusts_history() const { return failures_ < 3; }

    /// Each of these returns the factor for the next dt. `error` may be above the step's own.
    double reject(const errors_by_order& found, double error)
    {
        const double factor = std::min(factor_for(error, nodes_), 0.9);
        ++failures_;
        is_starting_ = nodes_ == 1;
        if (found.lower && *found.lower <= found.own)
            --nodes_;
        // The caller's first dt may be far off, but NaN says nothing of how far.
        constexpr double beyond_measure = 1e29;
        return std::max(factor, is_starting_ && error < beyond_measure ? 1e-3 : 0.2);
    }

    double accept(const errors_by_order& found, double error)
    {
        const bool may_rise = nodes_ + 1 < adams_terms;
        const double own = factor_for(found.own, nodes_);
        const double limit = error > found.own ? factor_for(error, nodes_) : HUGE_VAL;
        const double lower = found.lower ? factor_for(*found.lower, nodes_ - 1) : 0;
        const double higher = found.higher && may_rise ? factor_for(*found.higher, nodes_ + 1) : 0;
        is_starting_ = is_starting_ && may_rise && lower < own;
        // A higher order is less stable, and must be clearly better.
        constexpr double clearly = 1.05;
        double factor = own;
        if (lower > own && lower >= higher)
        {
            factor = lower;
            --nodes_;
        }
        else if (higher > clearly * own || is_starting_)
        {
            factor = std::max(higher, own);
            ++nodes_;
        }
        const bool has_failed = std::exchange(failures_, 0) > 0;
        const double most = has_failed && !is_starting_ ? 1 : nodes_ <= 4 ? 4 : 2;
        factor = std::min({factor, limit, most});
        // A new dt costs new coefficients, which a small change would not repay.
        return factor >= 1.2 ? factor : factor < 0.95 ? std::max(factor, 0.5) : 1;
    }

private:
    static double factor_for(double error, std::size_t nodes)
    {
        // A failed step costs more than a run of slightly shorter ones.
        constexpr double aim = 0.06;
        return std::pow(aim / std::max(error, 1e-30), 1 / double(nodes + 1));
    }

    std::size_t nodes_ = 1;
    /// While this holds, the order rises with every step.
    bool is_starting_ = true;
    int failures_ = 0;
};

} // namespace sard::detail

#endif
