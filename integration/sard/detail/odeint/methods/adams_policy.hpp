// The Adams method's choice of its next order and step.

#ifndef SARD_DETAIL_ODEINT_METHODS_ADAMS_POLICY_HPP
#define SARD_DETAIL_ODEINT_METHODS_ADAMS_POLICY_HPP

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
    bool trusts_history() const { return failures_ < most_failures; }

    /// Each of these returns the factor for the next dt. `error` may be above the step's own.
    double reject(const errors_by_order& found, double error)
    {
        const double factor = (std::min)(factor_for(error, nodes_), mildest_cut);
        ++failures_;
        is_starting_ = nodes_ == 1;
        if (found.lower && *found.lower <= found.own)
            --nodes_;
        // The caller's first dt may be far off, but NaN says nothing of how far.
        constexpr double beyond_measure = 1e29;
        return (std::max)(factor,
                          is_starting_ && error < beyond_measure ? deepest_first_cut : deepest_cut);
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
            factor = (std::max)(higher, own);
            ++nodes_;
        }
        const bool has_failed = std::exchange(failures_, 0) > 0;
        const double most = has_failed && !is_starting_ ? 1
                            : nodes_ <= low_order       ? growth_at_low_order
                                                        : growth;
        factor = (std::min)({factor, limit, most});
        if (factor >= least_growth)
            return factor;
        return factor < least_shrinking ? (std::max)(factor, 1 / growth) : 1;
    }

private:
    static constexpr int most_failures = 3;
    /// The factors after a rejection. The estimate is not trusted further than this.
    static constexpr double mildest_cut = 0.9;
    static constexpr double deepest_cut = 0.2;
    static constexpr double deepest_first_cut = 1e-3;
    /// The most after an accepted step. A polynomial of high degree cannot be taken far.
    static constexpr double growth = 2;
    static constexpr double growth_at_low_order = 4;
    static constexpr std::size_t low_order = 4;
    /// A new dt costs new coefficients, which a smaller change would not repay.
    static constexpr double least_growth = 1.2;
    static constexpr double least_shrinking = 0.95;

    static double factor_for(double error, std::size_t nodes)
    {
        // A failed step costs more than a run of slightly shorter ones.
        constexpr double aim = 0.06;
        constexpr double as_good_as_none = 1e-30;
        return std::pow(aim / (std::max)(error, as_good_as_none), 1 / double(nodes + 1));
    }

    std::size_t nodes_ = 1;
    /// While this holds, the order rises with every step.
    bool is_starting_ = true;
    int failures_ = 0;
};

} // namespace sard::detail

#endif
