// Whether the samples resolve the function on each interval, and its area if they do.
//
// The terms of Newton's series are taken in pairs, since a single one may vanish by chance. The sum
// stops after the smallest pair, whose size is its doubt. On a smooth function the pairs fall
// quickly. Beside a step, a spike or noise they do not, and the doubt exceeds the allowance that
// the first pair and the rise across the interval give.
//
// The SIMD kernels compile this header too, so all its floating-point work depends on `Lanes`.

#ifndef SARD_DETAIL_SERIES_SERIES_JUDGE_HPP
#define SARD_DETAIL_SERIES_SERIES_JUDGE_HPP

#include <sard/detail/series/newton_series.hpp>
#include <sard/detail/series/safe_correction.hpp>

namespace sard::detail {

template <class Lanes, std::size_t Degree, bool Even = false>
class series_judge : public newton_series<Lanes, Degree, Even>
{
    using base = newton_series<Lanes, Degree, Even>;
    using Real = typename Lanes::real;
    using base::intervals_;
    using base::span;
    using base::table;
    using base::unit_;
    using base::zero;

public:
    using base::base;

    /// Judges the intervals from `first` to `last`, and writes from the start of `out`. If that
    /// has doubts but no degrees, the corrections are those of safe_correction.hpp.
    void judge(const Real* y, std::size_t first, std::size_t last,
               const step_verdicts<Real> out) const
    {
        if constexpr (!Even)
            for (std::size_t k = 1; k <= this->degree(); ++k)
                base::each(0, intervals_ + 1 - k,
                           [&, lower = k == 1 ? y : table(k - 1)](auto at, std::size_t j) {
                               at.store(table(k) + j,
                                        (at.load(lower + j + 1) - at.load(lower + j)) /
                                            span(at, k, j));
                           });
        const auto judge_all = [&](auto in_full, auto safely) {
            this->each_interval(first, last, [&](auto at, auto inner, std::size_t i) {
                decide<inner, decltype(in_full)::value, decltype(safely)::value>(
                    at, y, i, sum_series<inner>(at, y, i), out, i - first);
            });
        };
        if (out.doubt == nullptr)
            judge_all(std::false_type(), std::false_type());
        else if (out.degree == nullptr)
            judge_all(std::true_type(), std::true_type());
        else
            judge_all(std::true_type(), std::false_type());
    }

    /// Divided difference k of those samples, from node j on. Equal steps keep none.
    Real difference(std::size_t k, std::size_t j) const { return table(k)[j]; }

private:
    /// Beside a step or a spike the terms fall only to a third of the first, and in white noise to
    /// a half. A wave of over 4.3 samples a period gets below this, and so does exp(-1.25 i).
    static constexpr int least_fall = 8;
    /// A straight stretch has no first term to speak of, and is judged against its rise. Across a
    /// step the least term is twice this share of the rise.
    static constexpr int rise_share = 64;
    /// On equal steps the first term is at most a sixth of the largest rise nearby. Beyond this
    /// share, close nodes are amplifying something, and the series must fall further to be
    /// believed.
    static constexpr int usual_bend = 4;
    /// The bends at the two ends of an interval count up to this ratio. At the edge of a plateau
    /// one is 0.
    static constexpr int most_lopsided = 8;
    /// The constants above hold for the terms up to this one.
    static constexpr std::size_t judged_degree = 7;

    template <class V>
    struct summed
    {
        V correction;
        V doubt;
        /// What the first pair allows, and the size of the largest pair that was used.
        V bend;
        V widest;
        V degree;
    };

    template <class V>
    static V larger(const V& a, const V& b)
    {
        return a < b ? b : a;
    }

    template <class V>
    static V smaller(const V& a, const V& b)
    {
        return b < a ? b : a;
    }

    template <bool Inner, class At, class V = typename At::type>
    summed<V> sum_series(At at, const Real* y, std::size_t i) const
    {
        const auto start = [&](std::size_t k) { return this->template start<Inner>(i, k); };
        V moments[Degree + 1] = {};
        Real factorial = 1;
        this->template for_each_moment<Inner>(at, i, [&](auto k, const V& moment) {
            moments[k] = Even ? V(moment * Real(1 / (factorial *= Real(int(k))))) : moment;
        });
        // On equal steps plain differences serve, and are cheaper to form in registers than to
        // load.
        const std::size_t origin = start(Inner ? Degree : this->degree());
        V plain[Degree + 1] = {};
        if constexpr (Even)
            for_each_below(fixed<Degree + 1>(), [&](auto j) {
                if (Inner || j <= intervals_)
                    plain[j] = at.load(y + origin + j);
            });
        const auto difference = [&](std::size_t k, std::size_t j) -> V {
            return Even ? plain[j - origin] : at.load(table(k) + j);
        };

        summed<V> result{zero(at), zero(at), zero(at), zero(at), V(zero(at) + Real(1))};
        V sum = zero(at);
        V widest = sum;
        V least = sum;
        for_each_below(fixed<Degree / 2>(), [&](auto pair) {
            constexpr std::size_t k = 2 * pair + 2;
            if (!Inner && k > intervals_)
                return;
            if constexpr (Even)
            {
                for_each_below(fixed<Degree + 2 - k>(),
                               [&](auto j) { plain[j] = plain[j + 1] - plain[j]; });
                for_each_below(fixed<Degree + 1 - k>(),
                               [&](auto j) { plain[j] = plain[j + 1] - plain[j]; });
            }
            const V even = difference(k, start(k)) * moments[k];
            V odd = zero(at);
            V extent = at.size(even);
            [[maybe_unused]] V lesser = extent;
            if (Inner || k < intervals_)
            {
                const V left = difference(k, start(k + 1));
                const V right = difference(k, start(k + 1) + 1);
                odd = (Even ? V(right - left) : difference(k + 1, start(k + 1))) * moments[k + 1];
                extent = larger(at.size(left), at.size(right)) * at.size(moments[k]);
                lesser = smaller(at.size(left), at.size(right)) * at.size(moments[k]);
                if constexpr (!Inner)
                    extent = larger(extent, at.size(odd));
            }
            sum += even + odd;
            const V degree = zero(at) + Real(int(k + 1));
            if constexpr (pair == 0)
                result = {sum, extent, smaller(extent, V(lesser * Real(most_lopsided))),
                          widest = least = extent, degree};
            else
            {
                widest = larger(widest, extent);
                result.widest = extent <= least ? widest : result.widest;
                result.correction = extent <= least ? sum : result.correction;
                result.degree = extent <= least ? degree : result.degree;
                least = extent < least ? extent : least;
                if constexpr (k < judged_degree)
                    result.doubt = least;
            }
            // Four samples have only the cubic term to check the quadratic one by.
            if (!Inner && intervals_ == 3)
                result.doubt = at.size(odd);
        });
        if (!Inner && is_short_and_even())
            result.doubt = result.widest = zero(at);
        return result;
    }

    // Up to four samples give one pair of terms. They are believed on steps that Simpson's rule
    // accepts.
    bool is_short_and_even() const
    {
        const auto step = [this](std::size_t i) { return span(typename Lanes::single(), 1, i); };
        bool even = intervals_ <= 3;
        for (std::size_t i = 1; even && i < intervals_; ++i)
            even = step(i) <= 2 * step(i - 1) && step(i - 1) <= 2 * step(i);
        return even;
    }

    template <bool Inner, class At, class V = typename At::type>
    V cubic_correction(At at, const safe_correction<At>& safe, std::size_t i) const
    {
        const auto tangent = [&](const V& rise, std::size_t other) -> V {
            if constexpr (Even)
                return safe.tangent(rise, V(zero(at) + Real(Real(1) / 2)));
            const V own = span(at, 1, i);
            const V beside = span(at, 1, other);
            return safe.tangent(V(rise * V(own / beside)), V(own / V(own + beside)));
        };
        const bool has_left = Inner || i > 0;
        const bool has_right = Inner || i + 1 < intervals_;
        const V chord = safe.right - safe.left;
        const V left = has_left ? tangent(V(safe.left - safe.before), i - 1) : chord;
        const V right = has_right ? tangent(V(safe.after - safe.right), i + 1) : chord;
        // An end of the grid is left without curvature.
        return safe.of_cubic(has_left ? left : V(chord + (chord - right) / Real(2)),
                             has_right ? right : V(chord + (chord - left) / Real(2)));
    }

    template <bool Inner, bool InFull, bool Safely, class At, class V>
    void decide(At at, const Real* y, std::size_t i, const summed<V>& series,
                const step_verdicts<Real>& out, std::size_t place) const
    {
        const V step = span(at, 1, i);
        const V left = at.load(y + i);
        const V right = at.load(y + i + 1);
        const V rise = at.size(V(right - left));
        V allowance =
            series.bend * Real(Real(1) / least_fall) + rise * V(step * Real(Real(1) / rise_share));
        if constexpr (!Even)
        {
            V nearby = rise;
            if (Inner || i > 0)
                nearby = larger(nearby, at.size(V(left - at.load(y + i - 1))));
            if (Inner || i + 1 < intervals_)
                nearby = larger(nearby, at.size(V(at.load(y + i + 2) - right)));
            const V usual = nearby * step * Real(Real(1) / usual_bend);
            const V ratio = usual / larger(series.widest, usual);
            allowance = usual < series.widest ? V(allowance * ratio * ratio * ratio) : allowance;
        }
        // A correction that is not finite makes this NaN, which is below nothing.
        const V doubt = series.doubt + series.correction * Real(0);
        const V half = step * Real(unit_ / 2);
        const V trapezoid = left * half + right * half;
        V correction = series.correction * unit_;
        V otherwise = zero(at);
        if constexpr (Safely)
        {
            const safe_correction<At> safe{Inner || i > 0 ? at.load(y + i - 1) : left, left, right,
                                           Inner || i + 1 < intervals_ ? at.load(y + i + 2) : right,
                                           V(step * unit_)};
            // So few samples leave the series unchecked.
            const V unsure = Inner || intervals_ > 3 ? V(doubt * unit_) : at.size(correction);
            correction = safe.held_back(correction, unsure, trapezoid);
            otherwise = cubic_correction<Inner>(at, safe, i);
        }
        at.store(out.trapezoid + place, trapezoid);
        at.store(out.correction + place, doubt < allowance ? correction : otherwise);
        at.store(out.resolved + place, doubt < allowance ? V(zero(at) + Real(1)) : zero(at));
        if constexpr (InFull)
        {
            at.store(out.doubt + place, doubt * unit_);
            at.store(out.allowance + place, allowance * unit_);
            if constexpr (!Safely)
                at.store(out.degree + place, series.degree);
        }
    }
};

template <class Lanes, class Real = typename Lanes::real>
void judge_locally(const series_window<Real>& w, const Real* y, const step_verdicts<Real>& out)
{
    if (w.steps == nullptr)
        series_judge<Lanes, local_degree, true>(w.steps, w.intervals, w.unit, w.scratch)
            .judge(y, w.first, w.last, out);
    else
        series_judge<Lanes, local_degree>(w.steps, w.intervals, w.unit, w.scratch)
            .judge(y, w.first, w.last, out);
}

} // namespace sard::detail

#endif
