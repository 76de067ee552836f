// Divides a range into pieces: at its break points, and where its tails begin.

#ifndef SARD_DETAIL_ADAPTIVE_PARTITION_HPP
#define SARD_DETAIL_ADAPTIVE_PARTITION_HPP

#include <sard/detail/adaptive/survey.hpp>

#include <boost/integer/static_log2.hpp>

namespace sard::detail {

/// A range with a < b. A bound that is the largest number of the caller's type is infinite.
template <class Real>
struct task
{
    Real a;
    Real b;
    Real relative;
    Real absolute;
    /// The width of the narrowest feature, or 0.
    Real narrowest;
    /// Finite, and in any order.
    std::vector<Real> points;

    bool is_infinite() const
    {
        return (std::max)(Real(-a), b) == boost::math::tools::max_value<Real>();
    }
};

/// The last level with fewer than `max_intervals`: 52, or 30 on a 32-bit system.
inline constexpr int finest_level = boost::static_log2<max_intervals - 1>::value;

/// The first level whose step is at most `width`, or the least if that is 0.
template <class Real>
std::size_t level_for_width(const Real& a, const Real& b, const Real& width,
                            const number_format<Real>& format)
{
    // A trillion samples take hours.
    constexpr int most_affordable = 40;
    constexpr auto finest = std::size_t((std::min)(most_affordable, finest_level));
    std::size_t level = least_level;
    while (width > 0 && step_between(a, b, std::size_t(1) << level) > width)
        if (++level > finest || format.epsilon * convert<Real>(std::size_t(1) << level) > 1)
            reject("The narrowest width is {}, which would take over 2^{} samples. Integrate the "
                   "part around the feature by itself.",
                   width, level - 1);
    return level;
}

template <class Value, class Real>
class partition
{
public:
    /// Takes the pieces' first grids from the budget, and surveys an infinite range.
    partition(integrand<Value, Real>& g, const space<Real>& s, const task<Real>& given)
    {
        const bool from_infinity = given.a <= -g.argument.largest;
        const bool to_infinity = given.b >= g.argument.largest;
        cut_at_points(given, g.argument);

        std::size_t samples = 0;
        for (piece<Real>& part : pieces)
        {
            part.intervals = std::size_t(1) << detail::level_for_width(part.from, part.to,
                                                                       given.narrowest, g.argument);
            samples += part.intervals + 1;
        }
        const std::size_t tails = std::size_t(from_infinity) + std::size_t(to_infinity);
        samples += tails * short_panel;
        // With no probe, an alias would pass for the function.
        if (const std::size_t least = samples + (pieces.size() + tails) * probe_fractions.size();
            g.spare < least)
            reject("The option max_evaluations is {}, but the first grids of this range take {}.",
                   g.spare, least);
        g.spare -= samples;

        // The tails overstate their error. A named space is exact only on a finite piece.
        constexpr int overstated = 16;
        const Real negligible =
            s.is_default() ? Real(absolute(given.relative) / overstated) : g.rounding;
        const std::size_t last = pieces.size() - 1;
        const std::size_t allowance = (g.spare - last * probe_fractions.size()) / 2;
        if (tails == 2 && last == 0)
            add_tails(0, {g, Real(0), {Real(-1), Real(1)}, negligible, allowance});
        else
        {
            if (from_infinity)
                add_tails(0, {g, pieces[0].to, {Real(-1)}, negligible, allowance / tails});
            if (to_infinity)
                add_tails(last, {g, pieces[last].from, {Real(1)}, negligible, allowance / tails});
        }

        for (std::size_t k = 0; k <= last; ++k)
        {
            detail::note_layers(pieces[k], s);
            half_length = (std::max)(half_length, step_between(pieces[k].from, pieces[k].to, 2));
        }
        if (pieces.size() > 1)
            for (piece<Real>& part : pieces)
                part.share = (part.tail ? Real(absolute(part.tail->reach) / 2)
                                        : step_between(part.from, part.to, 2)) /
                             half_length;
    }

    /// The samples that a survey took on a piece.
    std::vector<probe<Value, Real>> known_on(std::size_t k) const
    {
        return k < known_.size() ? known_[k] : std::vector<probe<Value, Real>>();
    }

    /// The finite ones in their order, and then the tails.
    std::vector<piece<Real>> pieces;
    /// Of the longest finite piece, whose whole length may overflow.
    Real half_length = 0;
    /// The first exception that a survey took for a value that is not finite.
    std::exception_ptr failure;

private:
    /// Points that rounding does not keep apart count as one.
    void cut_at_points(const task<Real>& given, const number_format<Real>& format)
    {
        std::vector<Real> points = given.points;
        std::sort(points.begin(), points.end());
        piece<Real> rest{given.a, given.b};
        for (const Real& point : points)
        {
            const Real close = least_separation * rest.blur(point, format);
            if (absolute(point) >= format.largest || point < given.a - close ||
                point > given.b + close)
                continue;
            if (point <= rest.from + close)
                rest.is_open[0] = true;
            else if (point >= rest.to - close)
                rest.is_open[1] = true;
            else
            {
                pieces.push_back({rest.from, point, std::nullopt, {rest.is_open[0], true}});
                rest.from = point;
                rest.is_open[0] = true;
            }
        }
        pieces.push_back(rest);
    }

    /// Shortens an infinite piece to the part where the function lives.
    void add_tails(std::size_t k, const survey<Value, Real>& seen)
    {
        std::vector<piece<Real>> found = seen.pieces();
        pieces[k].from = found[0].from;
        pieces[k].to = found[0].to;
        known_.resize(pieces.size());
        known_[k] = seen.probes_on(pieces[k]);
        for (std::size_t i = 1; i < found.size(); ++i)
        {
            found[i].intervals = short_panel;
            pieces.push_back(found[i]);
            known_.push_back(seen.probes_on(found[i]));
        }
        failure = failure ? failure : seen.failure();
    }

    std::vector<std::vector<probe<Value, Real>>> known_;
};

} // namespace sard::detail

#endif
