// What series/newton_series.hpp does for polynomials, for a named space: a rule for one interval
// from the nearest nodes, and a doubt. The rule is exact on the modes, and on polynomials with the
// nodes that are left. The doubt is its distance from the rule that is two degrees lower. Very
// uneven steps make high degrees amplify rounding, so the lower ones are tried as well.

#ifndef SARD_DETAIL_RUNNING_LOCAL_MODES_HPP
#define SARD_DETAIL_RUNNING_LOCAL_MODES_HPP

#include <sard/detail/positive/least_weights.hpp>
#include <sard/detail/series/local_series.hpp>

namespace sard::detail {

template <class Work>
class local_modes
{
public:
    local_modes(const std::vector<mode<Work>>& modes, const Work& unit) : solver_(modes, unit)
    {
        fastest_ = fastest_rate(modes) / unit;
    }

    /// The nodes that interval i uses.
    window reach(std::size_t i, std::size_t intervals) const
    {
        return series_reach(i, i + 1, intervals,
                            std::max(local_degree, solver_.modes().size() + 2));
    }

    /// Finds the rules for the integral over the first `share` of the window's own interval, or for
    /// the value there. `steps` are those that the window sees.
    void prepare(const Work* steps, const window& w, const Work& share, bool is_integral)
    {
        const std::size_t own = w.first - w.origin;
        solver_.place(steps, w.seen(), own);
        // The chord is taken out, so that the rule is continuous at the nodes to the last digit.
        const Work end = share * solver_.node(own + 1);
        solver_.known(own + 1) = is_integral ? Work(end * share / 2) : share;
        solver_.known(own) = (is_integral ? end : Work(1)) - solver_.known(own + 1);
        const std::size_t degree = w.seen() - solver_.modes().size();
        solver_.aim_at(end, is_integral, degree);
        count_ = w.seen() + 1;
        rules_.clear();
        const bool is_even = std::equal(steps + 1, steps + w.seen(), steps);
        // Degree 0 comes twice if it is the only one, and so has no doubt.
        for (std::size_t d = degree + 2; rules_.size() < 2 * count_ || (d > 0 && !is_even);)
        {
            d = difference_or_zero(d, 2);
            if (solver_.reproduce(d))
                for (std::size_t i = 0; i < count_; ++i)
                    rules_.push_back(is_integral ? Work(solver_.weight(i) * solver_.length())
                                                 : solver_.weight(i));
            else
                rules_.resize(rules_.size() + count_,
                              convert<Work>(std::numeric_limits<double>::quiet_NaN()));
        }
        step_ = steps[own];
        is_slow_ = fastest_ * solver_.length() < 2;
    }

    /// What to add to the chord, for the samples that the window sees.
    Work correction(const Work* y, std::size_t level) const
    {
        return inner(&rules_[level * count_], y, count_);
    }

    /// How the integral over an interval is to be found.
    enum class verdict : unsigned char
    {
        polynomial,
        named,
        /// The samples lie in the space, so nothing may be done to the result.
        exact
    };

    struct choice
    {
        verdict kind = verdict::polynomial;
        /// How many times the degree was lowered.
        std::size_t level = 0;
        Work correction = 0;
    };

    /// Compares the rules for a whole interval with the polynomial one, whose verdicts are at
    /// `place`. `rounding` is the samples' epsilon.
    choice choose(const Work* y, const step_verdicts<Work>& polynomial, std::size_t place,
                  const Work& rounding) const
    {
        using std::sqrt;
        Work largest = 0;
        for (std::size_t i = 0; i < count_; ++i)
            largest = std::max(largest, absolute(y[i]));
        const bool has_rival = polynomial.resolved[place] != 0;
        // Half the digits of the samples, which no data outside the space keeps by chance.
        const Work exact_below = sqrt(rounding) * step_ * largest;
        Work least = has_rival ? polynomial.doubt[place]
                               : std::max(polynomial.allowance[place], exact_below);
        // The polynomial through so few samples is believed without a check, and has no doubt.
        if (has_rival && count_ <= 4)
            least = boost::math::tools::max_value<Work>();
        choice best;
        Work own = correction(y, 0);
        for (std::size_t level = 0; (level + 1) * count_ < rules_.size(); ++level)
        {
            const Work lower = correction(y, level + 1);
            Work doubt = absolute(Work(own - lower));
            for (std::size_t i = 0; i < count_; ++i)
                doubt += rounding * absolute(Work(rules_[level * count_ + i] * y[i]));
            if (doubt < least)
            {
                least = doubt;
                best = {doubt < exact_below ? verdict::exact : verdict::named, level, own};
            }
            own = lower;
        }
        // Slow modes differ from polynomials by little more than rounding, which then jitters the
        // weights. That matters only for samples that lie outside the space.
        if (best.kind == verdict::named && count_ > 4 && is_slow_)
            return {};
        return best;
    }

private:
    least_weights<Work> solver_;
    /// From the highest degree down, `count_` weights each.
    std::vector<Work> rules_;
    std::size_t count_ = 0;
    Work step_ = 0;
    Work fastest_ = 0;
    bool is_slow_ = false;
};

} // namespace sard::detail

#endif
