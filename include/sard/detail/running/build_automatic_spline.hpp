// The interpolant with the automatic order.
//
// Each interval is judged by itself. Where the samples resolve the function it takes the polynomial
// of Newton's series, or the local rule of a named space if that is surer. Elsewhere it takes a
// monotone cubic, which stays between its two samples.

#ifndef SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP
#define SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP

#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/running/bent_chord.hpp>
#include <sard/detail/running/local_modes.hpp>

namespace sard::detail {

template <class Real>
class automatic_spline final : public spline<Real>
{
    using Work = local_work<Real>;
    using verdict = typename local_modes<Work>::verdict;
    using series = series_judge<one_lane<Work>, interpolant_degree>;

public:
    automatic_spline(const grid<Real>& g, const scheme<Real>& named, const Real* y)
        : modes_(modes_of<Work>(named)), mode_unit_(convert<Work>(named.unit)),
          scale_(power_of_two_near_largest<Work>(y, g.size())), pieces_(g.steps.size())
    {
        std::transform(g.steps.begin(), g.steps.end(), std::back_inserter(steps_),
                       convert<Work, Real>);
        std::transform(y, y + g.size(), std::back_inserter(y_),
                       [this](const Real& v) -> Work { return convert<Work>(v) / scale_; });
        const auto any = [this](int sign) {
            return std::any_of(y_.begin(), y_.end(), [=](const Work& v) { return sign * v > 0; });
        };
        sign_ = !any(-1) ? 1 : !any(1) ? -1 : 0;
        for_each_stretch(g, [this](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; i += series_length)
                shape({first, i, std::min(i + series_length, last), last});
        });
    }

    Real area(std::size_t i) const override { return as_real(pieces_[i].area); }

    std::array<Real, 3> at(std::size_t i, const Real& before, const Real& after) const override
    {
        const piece& p = pieces_[i];
        const Work s = convert<Work>(before) / (convert<Work>(before) + convert<Work>(after));
        Work value = p.curve.value(s);
        Work part = p.curve.integral(s) * steps_[i];
        if (p.kind != verdict::polynomial)
        {
            local_modes<Work> named(modes_, mode_unit_);
            const auto correction = [&](bool is_integral) {
                named.prepare(&steps_[p.reach.origin], p.reach, s, is_integral);
                return named.correction(&y_[p.reach.origin], p.level);
            };
            value += correction(false);
            part += correction(true);
        }
        // Rounding, or a dip too small to have been seen.
        if (p.kind != verdict::exact && sign_ * value < 0)
            value = 0;
        return {as_real(value), as_real(part), as_real(Work(p.area - part))};
    }

private:
    struct piece
    {
        /// The chord alone if the piece is of the named space.
        bent_chord<Work> curve{};
        Work area = 0;
        verdict kind = verdict::polynomial;
        /// The nodes that the named space uses, and which of its rules.
        window reach{};
        std::size_t level = 0;
    };

    Real as_real(const Work& x) const { return convert<Real>(Work(x * scale_)); }

    // `part` owns some intervals, and sees its whole stretch.
    void shape(const window& part)
    {
        const window w = series_reach(part.first - part.origin, part.last - part.origin,
                                      part.seen(), interpolant_degree)
                             .shifted(part.origin);
        const std::size_t row = series_row(w.seen());
        std::vector<Work> room((verdict_rows + series_rows(interpolant_degree)) * row);
        const step_verdicts<Work> found = verdicts_in(room.data(), row, true);
        const Work unit = unit_near(steps_[w.origin + w.seen() / 2]);
        const series terms(&steps_[w.origin], w.seen(), unit, &room[verdict_rows * row]);
        terms.judge(&y_[w.origin], w.first - w.origin, w.last - w.origin, found);

        local_modes<Work> named(modes_, mode_unit_);
        for (std::size_t i = part.first, k = 0; i < part.last; ++i, ++k)
        {
            piece& p = pieces_[i];
            p.curve = {y_[i], y_[i + 1]};
            if (!modes_.empty())
            {
                p.reach = named.reach(i - part.origin, part.seen()).shifted(part.origin);
                named.prepare(&steps_[p.reach.origin], p.reach, 1, true);
                const auto chosen =
                    named.choose(&y_[p.reach.origin], found, k, convert<Work>(epsilon<Real>()));
                p.kind = chosen.kind;
                p.level = chosen.level;
                p.area = found.trapezoid[k] + chosen.correction;
                if (p.kind != verdict::polynomial)
                    continue;
            }
            if (found.resolved[k] != 0)
                follow_series(p.curve, terms, i - w.origin, convert<int>(found.degree[k]),
                              Work(steps_[i] / unit));
            else
                keep_monotone(p.curve, i, part);
            p.area = p.curve.integral(1) * steps_[i];
        }
    }

    void follow_series(bent_chord<Work>& curve, const series& terms, std::size_t i, int degree,
                       const Work& step) const
    {
        for (std::size_t k = std::min(static_cast<std::size_t>(degree), terms.degree()); k >= 2;
             --k)
            curve.nest(Work(terms.difference(k, terms.start(i, k)) * step * step), step,
                       terms.offset(i, k));
        if (sign_ != 0)
            curve.keep_sign(sign_);
    }

    // The slope at a node is a weighted harmonic mean of the chords' on both sides, or 0 at an
    // extremum. At the end of a stretch it is the one that leaves no curvature there.
    void keep_monotone(bent_chord<Work>& curve, std::size_t i, const window& stretch) const
    {
        const auto slope_beside = [&](std::size_t j) -> Work {
            const Work longer = steps_[j] / steps_[i];
            const Work steeper = (y_[j + 1] - y_[j]) / (y_[i + 1] - y_[i]) / longer;
            return steeper > 0
                       ? Work(3 * (1 + longer) / ((1 + 2 * longer) + (2 + longer) / steeper))
                       : Work(0);
        };
        const bool has_left = i > stretch.origin;
        const bool has_right = i + 1 < stretch.end;
        const Work left = has_left ? slope_beside(i - 1) : Work(1);
        const Work right = has_right ? slope_beside(i + 1) : Work(1);
        curve.set_slopes(has_left ? left : Work((3 - right) / 2),
                         has_right ? right : Work((3 - left) / 2));
    }

    std::vector<mode<Work>> modes_;
    Work mode_unit_;
    Work scale_;
    std::vector<piece> pieces_;
    std::vector<Work> steps_;
    /// Divided by `scale_`.
    std::vector<Work> y_;
    /// 1 if no sample is negative, -1 if none is positive, and otherwise 0.
    int sign_ = 0;
};

template <class Real>
std::unique_ptr<const spline<Real>> grid_spline(const grid<Real>& g, const space<Real>& s,
                                                const order_argument& order, const Real* y)
{
    if (order.given())
        return build_spline(whole_grid_scheme(g, s, order), g.steps.data(), g.steps.size(), y);
    // Whatever the rule refuses, the interpolant cannot be exact on either.
    const scheme<Real> named = named_scheme(g, s);
    if (named.rates.size() > 0)
        use_weights<Real>(g, s, order, [](auto...) {});
    return std::make_unique<automatic_spline<Real>>(g, named, y);
}

} // namespace sard::detail

#endif
