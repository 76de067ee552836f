// The interpolant with the automatic order.
//
// Each interval is judged by itself. Where the samples resolve the function it takes the polynomial
// of Newton's series, or the local rule of a named space if that is surer. Elsewhere it takes a
// monotone cubic, which stays between its two samples.

#ifndef SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP
#define SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP

#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/running/local_modes.hpp>
#include <sard/detail/weights/resampling.hpp>

namespace sard::detail {

template <class Real>
class automatic_spline final : public spline<Real>
{
    using Work = local_work<Real>;
    using verdict = typename local_modes<Work>::verdict;
    using series = series_judge<one_lane<Work>, interpolant_degree>;

public:
    automatic_spline(const grid<Real>& g, const scheme<Real>& named, int sign, const Real* y)
        : modes_(modes_of<Work>(named)), mode_unit_(convert<Work>(named.unit)),
          named_(modes_.empty() ? 0 : g.steps.size())
    {
        curves_.scale = power_of_two_near_largest<Work>(y, g.size());
        curves_.sign = sign;
        curves_.bends.resize(g.steps.size());
        curves_.steps.resize(g.steps.size());
        curves_.y.resize(g.size());
        std::transform(g.steps.begin(), g.steps.end(), curves_.steps.begin(), convert<Work, Real>);
        std::transform(y, y + g.size(), curves_.y.begin(),
                       [this](const Real& v) -> Work { return convert<Work>(v) / curves_.scale; });
        for_each_stretch(g, [this](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; i += series_length)
                shape({first, i, std::min(i + series_length, last), last});
        });
    }

    Real area(std::size_t i) const override { return as_real(own_area(i)); }

    std::array<Real, 3> at(std::size_t i, const Real& before, const Real& after) const override
    {
        const bent_chord<Work> curve = curves_.curve(i);
        const Work s = convert<Work>(before) / (convert<Work>(before) + convert<Work>(after));
        Work value = curve.value(s);
        Work part = curve.integral(s) * steps_[i];
        if (kind(i) != verdict::polynomial)
        {
            const named_piece& p = named_[i];
            local_modes<Work> named(modes_, mode_unit_);
            const auto correction = [&](bool is_integral) {
                named.prepare(&steps_[p.reach.origin], p.reach, s, is_integral);
                return named.correction(&y_[p.reach.origin], p.level);
            };
            value += correction(false);
            part += correction(true);
        }
        // Rounding, or a dip too small to have been seen.
        if (kind(i) != verdict::exact && curves_.sign * value < 0)
            value = 0;
        return {as_real(value), as_real(part), as_real(Work(own_area(i) - part))};
    }

    const piecewise<Work>& pieces() const override
    {
        return has_named_ ? resampled_.get(*this, [this] { return std::cref(curves_); }) : curves_;
    }

private:
    /// What the named space makes of an interval. Where it is used, the curve is the chord alone.
    struct named_piece
    {
        Work area = 0;
        verdict kind = verdict::polynomial;
        /// The nodes that it uses, and which of its rules.
        window reach{};
        std::size_t level = 0;
    };

    Real as_real(const Work& x) const { return convert<Real>(Work(x * curves_.scale)); }
    verdict kind(std::size_t i) const { return has_named_ ? named_[i].kind : verdict::polynomial; }

    Work own_area(std::size_t i) const
    {
        if (kind(i) != verdict::polynomial)
            return named_[i].area;
        return steps_[i] > 0 ? Work(curves_.curve(i).area() * steps_[i]) : Work(0);
    }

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
            if (!modes_.empty())
            {
                named_piece& p = named_[i];
                p.reach = named.reach(i - part.origin, part.seen()).shifted(part.origin);
                named.prepare(&steps_[p.reach.origin], p.reach, 1, true);
                const auto chosen =
                    named.choose(&y_[p.reach.origin], found, k, convert<Work>(epsilon<Real>()));
                p.kind = chosen.kind;
                p.level = chosen.level;
                p.area = found.trapezoid[k] + chosen.correction;
                has_named_ = has_named_ || p.kind != verdict::polynomial;
                if (p.kind != verdict::polynomial)
                    continue;
            }
            bent_chord<Work> curve{y_[i], y_[i + 1]};
            if (found.resolved[k] != 0)
                follow_series(curve, terms, i - w.origin, convert<int>(found.degree[k]),
                              Work(steps_[i] / unit));
            else
                keep_monotone(curve, i, part);
            curves_.bends[i] = curve.bend;
        }
    }

    void follow_series(bent_chord<Work>& curve, const series& terms, std::size_t i, int degree,
                       const Work& step) const
    {
        for (std::size_t k = std::min(static_cast<std::size_t>(degree), terms.degree()); k >= 2;
             --k)
            curve.nest(Work(terms.difference(k, terms.start(i, k)) * step * step), step,
                       terms.offset(i, k));
        if (curves_.sign != 0)
            curve.keep_sign(curves_.sign);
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
    piecewise<Work> curves_;
    const std::vector<Work>& steps_ = curves_.steps;
    const std::vector<Work>& y_ = curves_.y;
    /// Empty if no space is named.
    std::vector<named_piece> named_;
    bool has_named_ = false;
    lazy_pieces<Real> resampled_;
};

template <class Real>
std::unique_ptr<const spline<Real>> local_spline(const grid<Real>& g, const scheme<Real>& named,
                                                 int sign, const Real* y)
{
    return std::make_unique<automatic_spline<Real>>(g, named, sign, y);
}

template <class Real>
std::unique_ptr<const spline<Real>> grid_spline(const grid<Real>& g, const space<Real>& s,
                                                const order_argument& order, const Real* y)
{
    if (order.given())
        return build_spline(whole_grid_scheme(g, s, order), g.steps.data(), g.steps.size(), y);
    common_sign sign;
    for (std::size_t i = 0; i < g.size(); ++i)
        sign.add(y[i]);
    return local_spline(g, checked_named_scheme(g, s), sign.value(), y);
}

} // namespace sard::detail

#endif
