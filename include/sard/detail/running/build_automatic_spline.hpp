// The interpolant with the automatic order.
//
// Each interval takes the pieces of interval_shaper.hpp, or the local rule of a named space if that
// is surer.

#ifndef SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP
#define SARD_DETAIL_RUNNING_BUILD_AUTOMATIC_SPLINE_HPP

#include <sard/detail/running/interval_shaper.hpp>
#include <sard/detail/running/local_modes.hpp>
#include <sard/detail/weights/resampling.hpp>

namespace sard::detail {

template <class Real>
class automatic_spline final : public spline<Real>
{
    using Work = local_work<Real>;
    using verdict = typename local_modes<Work>::verdict;

public:
    automatic_spline(const grid<Real>& g, const node_values<Real>& x, const scheme<Real>& named,
                     int sign, const Real* y)
        : modes_(modes_of<Work>(named)), mode_unit_(convert<Work>(named.unit))
    {
        curves_.scale = outline_.scale = power_of_two_near_largest<Work>(y, g.size());
        curves_.sign = sign;
        interval_shaper<Real> shaper(g, x, y, curves_.scale);
        if (!modes_.empty())
        {
            named_.resize(g.intervals);
            for (std::size_t i = 0; i < g.intervals; ++i)
                outline_.steps.push_back(shaper.step(i));
            for (std::size_t i = 0; i < g.size(); ++i)
                outline_.y.push_back(shaper.sample(i));
        }
        curves_.begin(shaper.sample(0), g.intervals);
        local_modes<Work> rules(modes_, mode_unit_);
        const auto jump_to = [&](std::size_t node) {
            for (; done_ < node; curves_.end_interval(done_++))
                curves_.add(0, {shaper.sample(done_), shaper.sample(done_ + 1)});
        };
        for_each_stretch(g, [&](std::size_t first, std::size_t last) {
            for (jump_to(first); done_ < last; curves_.end_interval(done_++))
                shape({first, done_, done_ + 1, last}, shaper, rules);
        });
        jump_to(g.intervals);
    }

    Real area(std::size_t i) const override { return as_real(own_area(i)); }

    std::array<Real, 3> at(std::size_t i, const Real& before, const Real& after) const override
    {
        const Work s = convert<Work>(before) / (convert<Work>(before) + convert<Work>(after));
        std::array<Work, 3> found = curves_.at(i, convert<Work>(before), convert<Work>(after));
        if (kind(i) != verdict::polynomial)
        {
            const named_piece& p = named_[i];
            local_modes<Work> rules(modes_, mode_unit_);
            const auto correction = [&](bool is_integral) {
                return rules.correction_at(&outline_.steps[p.reach.origin],
                                           &outline_.y[p.reach.origin], p.reach, p.level, s,
                                           is_integral);
            };
            const bent_chord<Work> chord{outline_.y[i], outline_.y[i + 1]};
            const Work part = chord.integral(s) * outline_.steps[i] + correction(true);
            found = {Work(chord.value(s) + correction(false)), part, Work(p.area - part)};
        }
        // Rounding, or a dip too small to have been seen.
        if (kind(i) != verdict::exact && curves_.sign * found[0] < 0)
            found[0] = 0;
        return {as_real(found[0]), as_real(found[1]), as_real(found[2])};
    }

    const piecewise<Work>& pieces() const override
    {
        if (!has_named_)
            return curves_;
        return resampled_.get(
            *this, [this] { return std::cref(outline_); }, Work(mode_unit_ / fastest_rate(modes_)));
    }

private:
    /// The error of an interval is about this many times the doubt of a named rule that is as good.
    static constexpr int error_per_doubt = 20;

    /// What the named space makes of an interval.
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
        return kind(i) != verdict::polynomial ? named_[i].area : curves_.area(i);
    }

    // `w` owns one interval, and sees its whole stretch.
    void shape(const window& w, interval_shaper<Real>& shaper, local_modes<Work>& rules)
    {
        const std::size_t i = w.first;
        const Work step = shaper.step(i);
        const Work error = shaper.shape(w, [&](const Work& share, bent_chord<Work> curve) {
            curve.keep_sign(curves_.sign);
            curves_.add(Work(share * step), curve);
        });
        if (modes_.empty())
            return;
        named_piece& p = named_[i];
        p.reach = rules.reach(i - w.origin, w.seen()).shifted(w.origin);
        rules.prepare(&outline_.steps[p.reach.origin], p.reach);
        // Four samples are too few to hold anything against the caller's word.
        const Work rival = w.seen() <= 3 ? boost::math::tools::max_value<Work>()
                                         : Work(error * step / error_per_doubt);
        const auto chosen =
            rules.choose(&outline_.y[p.reach.origin], rival, convert<Work>(epsilon<Real>()));
        p.kind = chosen.kind;
        p.level = chosen.level;
        p.area = (outline_.y[i] / 2 + outline_.y[i + 1] / 2) * step + chosen.correction;
        has_named_ = has_named_ || p.kind != verdict::polynomial;
    }

    std::vector<mode<Work>> modes_;
    Work mode_unit_;
    piecewise<Work> curves_;
    /// The intervals that it holds so far.
    std::size_t done_ = 0;
    /// The grid's own steps and samples. These two are empty if no space is named.
    piecewise<Work> outline_;
    std::vector<named_piece> named_;
    bool has_named_ = false;
    lazy_pieces<Real> resampled_;
};

template <class Real>
std::unique_ptr<const spline<Real>> local_spline(const grid<Real>& g, const node_values<Real>& x,
                                                 const scheme<Real>& named, int sign, const Real* y)
{
    return std::make_unique<automatic_spline<Real>>(g, x, named, sign, y);
}

template <class Real>
std::unique_ptr<const spline<Real>> grid_spline(const grid<Real>& g, const node_values<Real>& x,
                                                const space<Real>& s, const order_argument& order,
                                                const Real* y)
{
    if (order.given() && !g.repeats.empty())
        reject(
            "x at index {} repeats, but one spline of a given order has no jumps. Give no order.",
            g.repeats[0] + 1);
    if (order.given())
        return build_spline(whole_grid_scheme(g, s, order), g.steps.data(), g.steps.size(), y);
    common_sign sign;
    for (std::size_t i = 0; i < g.size(); ++i)
        sign.add(y[i]);
    return local_spline(g, x, checked_named_scheme(g, s), sign.value(), y);
}

} // namespace sard::detail

#endif
