// What series/newton_series.hpp does for polynomials, for a named space: rules for one interval
// from its nearest nodes, and a doubt. Each rule is exact on the modes, and on polynomials with the
// nodes that are left. The next has two nodes more, and their distance is the doubt. The narrow
// rules serve where a steep mode makes a far sample dwarf the interval's own.

#ifndef SARD_DETAIL_RUNNING_LOCAL_MODES_HPP
#define SARD_DETAIL_RUNNING_LOCAL_MODES_HPP

#include <sard/detail/positive/least_weights.hpp>
#include <sard/detail/series/local_series.hpp>

#include <numeric>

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
                            (std::max)(local_degree, solver_.modes().size() + 2));
    }

    /// Finds every rule for the integral over the window's own interval. `steps` are those that the
    /// window sees.
    void prepare(const Work* steps, const window& w)
    {
        rules_.clear();
        for (std::size_t level = 0; level <= (w.seen() - solver_.modes().size() + 1) / 2; ++level)
            if (!add_rule(steps, w, level, 1, true))
                rules_.back() = convert<Work>(std::numeric_limits<double>::quiet_NaN());
        own_ = w.first - w.origin;
        step_ = steps[own_];
        is_slow_ = is_slow(steps, w.seen());
    }

    /// What one rule adds to the chord's integral over the first `share` of the window's own
    /// interval, or to its value there. Any rules that were prepared are lost.
    Work correction_at(const Work* steps, const Work* y, const window& w, std::size_t level,
                       const Work& share, bool is_integral)
    {
        do
            rules_.clear();
        while (!add_rule(steps, w, level, share, is_integral) && level-- > 0);
        return inner(rules_.data(), y, count_);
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
        /// Which rule, counted from the narrowest.
        std::size_t level = 0;
        Work correction = 0;
        Work doubt = 0;
    };

    /// The prepared rule with the least doubt, if that is below the polynomial's doubt `rival` or
    /// the samples lie in the space. `rounding` is the samples' epsilon.
    choice choose(const Work* y, const Work& rival, const Work& rounding) const
    {
        using std::sqrt;
        const auto correction = [&](std::size_t level) {
            return inner(&rules_[level * count_], y, count_);
        };
        const std::size_t top = rules_.size() / count_ - 1;
        const Work size = step_ * (std::max)(absolute(y[own_]), absolute(y[own_ + 1]));
        choice best{verdict::polynomial, 0, 0, boost::math::tools::max_value<Work>()};
        Work own = correction(0);
        Work distance = 0;
        for (std::size_t level = 0; level <= top; ++level)
        {
            // The widest rule is judged by the one before, and is the better of the two.
            const Work next = level < top ? correction(level + 1) : own;
            distance = level < top ? absolute(Work(next - own)) : distance;
            Work doubt = level < top ? distance : Work(distance / 2);
            for (std::size_t i = 0; i < count_; ++i)
                doubt += rounding * absolute(Work(rules_[level * count_ + i] * y[i]));
            // Symmetry can make the areas agree where the curves do not, so a tie goes to the
            // wider.
            if (doubt - rounding * size < best.doubt)
                best = {verdict::named, level, own, doubt};
            own = next;
        }
        // Half the digits of the samples, which no data outside the space keeps by chance.
        if (best.doubt < sqrt(rounding) * (size + absolute(best.correction)))
            best.kind = verdict::exact;
        // Slow modes differ from polynomials by little more than rounding, which then jitters the
        // weights. That matters only for samples that lie outside the space.
        else if (!(best.doubt < rival) || (count_ > 4 && is_slow_))
            return {};
        return best;
    }

private:
    bool is_slow(const Work* steps, std::size_t count) const
    {
        return fastest_ * std::accumulate(steps, steps + count, Work(0)) < 2;
    }

    // Returns false if rounding has spoilt it, as where its nodes hardly tell the modes apart.
    bool add_rule(const Work* steps, const window& w, std::size_t level, const Work& share,
                  bool is_integral)
    {
        const std::size_t modes = solver_.modes().size();
        const std::size_t degree = (std::min)(2 * level, w.seen() - modes);
        window used = series_reach(w.first - w.origin, w.last - w.origin, w.seen(), modes + degree);
        // Where the modes are all but polynomials, it takes every node to tell them apart.
        if (is_slow(steps + used.origin, used.seen()))
            used = {0, used.first, used.last, w.seen()};
        const std::size_t own = used.first - used.origin;
        solver_.place(steps + used.origin, used.seen(), own);
        // The chord is taken out, so that the rule is continuous at the nodes to the last digit.
        const Work end = share * solver_.node(own + 1);
        solver_.known(own + 1) = is_integral ? Work(end * share / 2) : share;
        solver_.known(own) = (is_integral ? end : Work(1)) - solver_.known(own + 1);
        solver_.aim_at(end, is_integral, degree);
        const bool exists = solver_.reproduce(degree);
        count_ = w.seen() + 1;
        const std::size_t first = rules_.size() + used.origin;
        rules_.resize(rules_.size() + count_, Work(0));
        Work sum = 0;
        Work size = end;
        for (std::size_t i = 0; i <= used.seen(); ++i)
        {
            rules_[first + i] = solver_.weight(i) * (is_integral ? solver_.length() : Work(1));
            sum += solver_.weight(i);
            size += absolute(solver_.weight(i));
        }
        // Tight clusters of nodes cost the solver a few digits, and a failure nearly all.
        constexpr int roundings = 1 << 16;
        return exists && absolute(sum) <= roundings * epsilon<Work>() * size;
    }

    least_weights<Work> solver_;
    /// From the narrowest on, `count_` weights each.
    std::vector<Work> rules_;
    std::size_t count_ = 0;
    std::size_t own_ = 0;
    Work step_ = 0;
    Work fastest_ = 0;
    bool is_slow_ = false;
};

} // namespace sard::detail

#endif
