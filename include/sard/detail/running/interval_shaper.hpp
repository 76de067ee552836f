// The interpolant on one interval, with no named space.
//
// Where the samples resolve the function it is Newton's series, in the full precision of their
// type. Elsewhere it is the curve of `estimate`. That takes ten times as long, and so in noise,
// where its logarithms gain nothing, only its cubic in y is drawn.

#ifndef SARD_DETAIL_RUNNING_INTERVAL_SHAPER_HPP
#define SARD_DETAIL_RUNNING_INTERVAL_SHAPER_HPP

#include <sard/detail/pieces/estimated_curve.hpp>
#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/series/monotone_cubic.hpp>

namespace sard::detail {

template <class Real>
class interval_shaper
{
    using Work = local_work<Real>;

public:
    /// The pieces are those of the samples over `scale`.
    interval_shaper(const grid<Real>& g, const node_values<Real>& x, const Real* y,
                    const Work& scale)
        : grid_(g), x_(x), y_(y), per_scale_(1 / scale)
    {}

    Work step(std::size_t i) const { return convert<Work>(grid_.steps[i]); }
    Work sample(std::size_t i) const { return convert<Work>(y_[i]) * per_scale_; }

    /// For the one interval that `w` owns within its stretch. Calls `take(share, curve)` for each
    /// piece, and returns the error of their mean.
    template <class Take>
    Work shape(const window& w, const Take& take)
    {
        const Work left = sample(w.first);
        const Work right = sample(w.last);
        const Work size = (std::max)(absolute(left), absolute(right));
        const Work rounding = roundings * convert<Work>(epsilon<Real>());
        gather(w);
        const interval_series<Work> series(nodes_, Work(rounding * size), interpolant_degree);
        const Work change = change_across();
        const bool needs_logarithms =
            size > 0 && series.error() > convert<Work>(sharp_share) * change &&
            may_be_exponential(Work(change / size),
                               Work((std::min)(series.error(), change) / size));
        if (series.error() <= rounding * size ||
            (!needs_logarithms && resolved_fall * series.error() <= change))
        {
            take(Work(1), series.bend().between(left, right));
            return series.error();
        }
        if (!needs_logarithms)
        {
            take(Work(1), monotone_cubic<Work>(nodes_, own, own + 1).bend().between(left, right));
            return (std::min)(series.error(), change);
        }

        const Work unit = size > 0 && is_finite(size) ? unit_near(size) : Work(1);
        const double error = estimated_curve(nearby(w, unit, convert<double>(rounding)), pieces_);
        for (const auto& [share, found] : pieces_)
        {
            const auto scaled = [&](double value) -> Work { return convert<Work>(value) * unit; };
            bent_chord<Work> curve{&found == &pieces_.front().curve ? left : scaled(found.left),
                                   &found == &pieces_.back().curve ? right : scaled(found.right)};
            std::transform(found.bend.begin(), found.bend.end(), curve.bend.begin(), scaled);
            take(convert<Work>(share), curve);
        }
        return convert<Work>(error) * unit;
    }

private:
    /// The error that the series finds in samples which are only rounded.
    static constexpr int roundings = 16;
    /// No better curve is sought if the series' error is under this share of the change across the
    /// interval.
    static constexpr double sharp_share = 0x1p-20;
    /// The series resolves the function if its error is this many times below that change.
    static constexpr int resolved_fall = 4;
    static constexpr std::size_t own = interval_nodes<Work>::own;

    Work slope(std::size_t j) const
    {
        return (nodes_.value[j + 1] - nodes_.value[j]) /
               (nodes_.position[j + 1] - nodes_.position[j]);
    }

    /// The rise and the bend. A bend counts only as far as both nodes show it, which at the edge of
    /// a plateau they do not, and only up to the neighbours' changes, since close nodes amplify it.
    Work change_across() const
    {
        const auto& y = nodes_.value;
        const auto bend = [&](std::size_t j) -> Work {
            j = std::clamp(j, nodes_.first + 1, nodes_.last - 1);
            const Work span = nodes_.position[j + 1] - nodes_.position[j - 1];
            return (std::min)(
                absolute(Work((slope(j) - slope(j - 1)) / span)),
                Work(absolute(Work(y[j + 1] - y[j])) + absolute(Work(y[j] - y[j - 1]))));
        };
        return absolute(nodes_.rise()) +
               (nodes_.size() < 3 ? Work(0) : (std::min)(bend(own), bend(own + 1)));
    }

    /// Whether the series' error could be that of missing an exponential, which grows as the cube
    /// of the change. Both are shares of the samples' size. In noise the error is larger, or else
    /// the six nearest samples mostly turn twice.
    bool may_be_exponential(const Work& change, const Work& error) const
    {
        // Then a sparse decay is followed if it falls by an eighth in a step.
        constexpr int margin = 64;
        const auto& y = nodes_.value;
        int turns = 0;
        for (std::size_t j = (std::max)(nodes_.first + 1, own - 1);
             j < (std::min)(nodes_.last, own + 3); ++j)
            turns += (y[j] > y[j - 1]) != (y[j + 1] > y[j]) ? 1 : 0;
        return turns < 2 && error < margin * change * change * change;
    }

    void gather(const window& w)
    {
        const Work per_step = 1 / step(w.first);
        const auto least_gap = convert<Work>(interval_nodes<Work>::least_gap);
        const auto put = [&](std::size_t j, const Work& position, std::size_t node) {
            nodes_.position[j] = position;
            nodes_.value[j] = sample(node);
        };
        put(nodes_.first = own, 0, w.first);
        put(nodes_.last = own + 1, 1, w.last);
        const window seen = reach_of(w);
        Work position = 0;
        for (std::size_t i = w.first;
             i-- > seen.origin && own - nodes_.first < interpolant_degree - 1;)
            if ((position -= step(i) * per_step) <= nodes_.position[nodes_.first] - least_gap)
                put(--nodes_.first, position, i);
        position = 1;
        for (std::size_t i = w.last; i < seen.end && nodes_.last - own < interpolant_degree; ++i)
            if ((position += step(i) * per_step) >= nodes_.position[nodes_.last] + least_gap)
                put(++nodes_.last, position, i + 1);
    }

    static window reach_of(const window& w)
    {
        return {(std::max)(w.origin, difference_or_zero(w.first, curve_reach)), w.first, w.last,
                (std::min)(w.end, w.last + curve_reach)};
    }

    const nearby_samples& nearby(const window& w, const Work& unit, double enough)
    {
        const std::size_t first = reach_of(w).origin;
        const Work per_step = 1 / step(w.first);
        const Work per_unit = 1 / unit;
        nearby_.intervals = reach_of(w).seen();
        nearby_.own = w.first - first;
        for (std::size_t j = 0; j < nearby_.intervals; ++j)
            nearby_.steps[j] = convert<double>(Work(step(first + j) * per_step));
        for (std::size_t j = 0; j <= nearby_.intervals; ++j)
            nearby_.y[j] = convert<double>(Work(sample(first + j) * per_unit));
        if (grid_.suits_powers())
            nearby_.origin =
                convert<double>(Work(x_(w.first) * per_step * convert<Work>(grid_.direction)));
        nearby_.enough = enough;
        return nearby_;
    }

    const grid<Real>& grid_;
    const node_values<Real>& x_;
    const Real* y_;
    Work per_scale_;
    interval_nodes<Work> nodes_{};
    nearby_samples nearby_{};
    std::vector<curve_piece> pieces_;
};

} // namespace sard::detail

#endif
