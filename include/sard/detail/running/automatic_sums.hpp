// The running integral with the automatic order.
//
// Where the samples resolve the function, each interval adds its area by Newton's series, or by the
// local rule of a named space. Elsewhere the result falls back on that of cell_sweep.hpp.

#ifndef SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP
#define SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP

#include <sard/detail/rule/running_integral.hpp>
#include <sard/detail/running/cell_sweep.hpp>
#include <sard/detail/running/local_modes.hpp>
#include <sard/detail/running/sign_guard.hpp>
#include <sard/detail/series/step_source.hpp>

#include <optional>

namespace sard::detail {

template <class Real>
class automatic_sums
{
    using Work = local_work<Real>;
    using verdict = typename local_modes<Work>::verdict;

public:
    automatic_sums(const sampling<Real>& on, strided<const Real> y, strided<Real> out)
        : on_(on), even_(on.equispaced ? on.uniform() : nullptr), y_(y), out_(out),
          step_(convert<Work>(absolute(on.step))),
          direction_(on.step < 0 || on.nodes.direction < 0 ? -1 : 1), steps_(on.nodes),
          guard_(y.data, y.stride, on.intervals + 1)
    {
        const scheme<Real> named = on.equispaced ? make_scheme(on.rates, max_order, on.step,
                                                               convert<Real>(on.intervals), true)
                                                 : named_scheme(on.nodes, on.rates);
        mode_count_ = named.rates.size();
        if (mode_count_ > 0)
            modes_.emplace(modes_of<Work>(named),
                           on.equispaced ? step_ : convert<Work>(named.unit));
    }

    void run(const Real& total)
    {
        std::size_t done = 0;
        const auto take_stretch = [&](std::size_t first, std::size_t last) {
            weights_.assign(1, weight(first));
            weights_origin_ = first;
            cells_.restart(first, weights_[0]);
            lead_ = 0;
            const Real reached = done > 0 ? out_[done] : Real(0);
            for (std::size_t i = done; i <= first; ++i)
                out_[i] = reached;
            done = first;
            for (; done < last; done = std::min(done + series_length, last))
                take_intervals({first, done, std::min(done + series_length, last), last});
        };
        if (on_.equispaced)
            take_stretch(0, on_.intervals);
        else
            for_each_stretch(on_.nodes, take_stretch);
        finish(done, total);
    }

private:
    /// The cells that are seen beyond a part. Few rules move a weight further, and nothing is lost
    /// if one does.
    static constexpr std::size_t cells_ahead = 32;

    Work weight(std::size_t i) const
    {
        return even_ ? Work(convert<Work>((*even_)[i]) * step_)
                     : Work(convert<Work>(out_[i]) * direction_);
    }

    const Work* steps(const window& w)
    {
        if (!even_)
            return steps_(w.origin, w.seen());
        equal_steps_.resize(std::max(equal_steps_.size(), w.seen()), step_);
        return equal_steps_.data();
    }

    const Work* samples(const window& w)
    {
        return as_work(&y_[w.origin], w.seen() + 1, samples_, y_.stride);
    }

    // `part` owns some intervals, and sees its whole stretch.
    void take_intervals(const window& part)
    {
        const window w =
            series_reach(part.first - part.origin, part.last - part.origin, part.seen())
                .shifted(part.origin);
        const step_verdicts<Work> areas =
            series_.judge(even_ ? nullptr : steps(w), step_, samples(w), w, modes_.has_value());
        if (modes_)
            try_modes(part, areas);
        measure_from_cells(part, areas);
        if (guard_.has_ended())
            add_up<false>(part, areas);
        else
            add_up<true>(part, areas);
    }

    void try_modes(const window& part, const step_verdicts<Work>& areas)
    {
        verdicts_.resize(part.last - part.first);
        for (std::size_t i = part.first, k = 0; i < part.last; ++i, ++k)
        {
            const window w = modes_->reach(i - part.origin, part.seen()).shifted(part.origin);
            // On equal steps the rule changes only near the ends.
            if (!even_ || std::exchange(prepared_place_, w.first - w.origin) != w.first - w.origin)
                modes_->prepare(steps(w), w, 1, true);
            const auto chosen =
                modes_->choose(samples(w), areas, k, convert<Work>(epsilon<Real>()));
            verdicts_[k] = chosen.kind;
            if (verdicts_[k] != verdict::polynomial)
            {
                areas.correction[k] = chosen.correction;
                areas.resolved[k] = 1;
            }
        }
    }

    void measure_from_cells(const window& part, const step_verdicts<Work>& areas)
    {
        if (!even_)
            return sweep(part, part.first, part.last, areas);
        // Between the end layers of an equispaced rule the cells' areas are the trapezoid's.
        const std::size_t tail = std::max(even_->head, difference_or_zero(part.end, even_->tail));
        if (part.first < even_->head)
            sweep(part, part.first, std::min(part.last, even_->head), areas);
        if (tail >= part.last)
            return;
        if (tail >= part.first)
        {
            weights_.clear();
            weights_origin_ = difference_or_zero(tail, local_degree);
            cells_.restart(tail, Work(step_ / 2));
        }
        sweep(part, std::max(part.first, tail), part.last, areas);
    }

    void sweep(const window& part, std::size_t first, std::size_t last,
               const step_verdicts<Work>& areas)
    {
        const std::size_t origin =
            std::min(cells_.cell(), std::max(difference_or_zero(first, local_degree), part.origin));
        const std::size_t end = std::max(cells_.cell(), std::min(last + cells_ahead, part.end));
        const window w{origin, first, last, end};
        // The weights are taken out of the result before it overwrites them.
        weights_.erase(weights_.begin(),
                       weights_.begin() +
                           std::ptrdiff_t(origin - std::exchange(weights_origin_, origin)));
        const std::size_t held = weights_.size();
        weights_.resize(std::max(held, w.seen() + 1));
        for (std::size_t i = held; i < weights_.size(); ++i)
            weights_[i] = weight(origin + i);
        const std::size_t skipped = first - part.first;
        cells_.advance(w, steps(w), weights_.data(), samples(w),
                       {areas.trapezoid + skipped, areas.correction + skipped,
                        areas.resolved + skipped, nullptr, nullptr, nullptr},
                       !even_);
    }

    // The cells are summed within the part first, so that rounding errors do not grow with the
    // length.
    template <bool Guarded>
    [[gnu::flatten]] void add_up(const window& part, const step_verdicts<Work> areas)
    {
        const Work base = before_.value();
        const Work sign = guard_.sign();
        const Work direction = direction_;
        const Work restore = sign * direction;
        const strided<Real> out{&out_[part.first + 1], out_.stride};
        Work within = 0;
        Work lead = lead_;
        Work latest = latest_;
        const auto write = [&](std::size_t k, const Work own_lead) {
            within += areas.trapezoid[k];
            Work entry = (base + (within + own_lead)) * (Guarded ? sign : direction);
            if constexpr (Guarded)
            {
                if (BOOST_UNLIKELY(entry < latest) && must_hold(part.first + k + 1, k))
                    entry = give_way(part.first + k + 1, entry, latest, areas.resolved[k] != 0);
                latest = entry;
                entry *= restore;
            }
            out[k] = convert<Real>(entry);
        };
        // Two intervals at a time, which halves the chain of operations that wait for each other.
        const Work* const kept = areas.resolved;
        const Work* const gained = areas.correction;
        const std::size_t count = part.last - part.first;
        for (std::size_t k = 0; k + 1 < count; k += 2)
        {
            write(k, Work(lead * kept[k] + gained[k]));
            lead = lead * (kept[k] * kept[k + 1]) + (gained[k] * kept[k + 1] + gained[k + 1]);
            write(k + 1, lead);
        }
        if (count % 2 != 0)
            write(count - 1, lead = lead * kept[count - 1] + gained[count - 1]);
        before_.add(within);
        lead_ = lead;
        latest_ = latest;
    }

    // An entry has fallen below the latest. If that is because a lead was given up, the lead was
    // wrong, and the last few entries are brought back. Otherwise, and for the rest, this one
    // waits.
    BOOST_NOINLINE Work give_way(std::size_t node, Work entry, Work latest, bool resolved)
    {
        // With the four nodes that the series looks ahead, a sample reaches ten entries back.
        constexpr std::size_t most_entries = 6;
        if (resolved)
            return latest;
        const auto sign = convert<Real>(guard_.sign() * direction_);
        const std::size_t fixed = difference_or_zero(node, most_entries + 1);
        const Real level = std::max<Real>(convert<Real>(entry), sign * out_[fixed]);
        for (std::size_t i = fixed + 1; i < node; ++i)
            out_[i] = sign * std::min<Real>(sign * out_[i], level);
        return convert<Work>(level);
    }

    bool must_hold(std::size_t node, std::size_t place)
    {
        return (!modes_ || verdicts_[place] != verdict::exact) && guard_.holds_at(node);
    }

    // The last lead is given up here, and entries that have overshot the total are brought back.
    void finish(std::size_t last_filled, const Real& total)
    {
        const std::size_t last = on_.intervals;
        for (std::size_t i = last_filled; i <= last; ++i)
            out_[i] = last_filled > 0 ? total : Real(0);
        const auto sign = convert<Real>(guard_.sign() * direction_);
        const auto overshoots = [&](std::size_t i) { return sign * out_[i] > sign * total; };
        if (last_filled > 1 && overshoots(last_filled - 1) && sign * total >= 0 &&
            must_hold(last, verdicts_.size() - 1))
            for (std::size_t i = last_filled - 1; overshoots(i); --i)
                out_[i] = total;
        // A function of the space may have as many zeros as there are modes.
        if (guard_.leading_zeros() > mode_count_)
            for (std::size_t i = 0; i < guard_.leading_zeros(); ++i)
                out_[i] = 0;
    }

    const sampling<Real>& on_;
    shared_weights<Real> even_;
    strided<const Real> y_;
    strided<Real> out_;
    Work step_;
    int direction_;

    local_series<Work> series_;
    step_source<Real> steps_;
    std::vector<Work> equal_steps_;
    std::vector<Work> samples_;
    std::size_t mode_count_ = 0;
    std::optional<local_modes<Work>> modes_;
    std::size_t prepared_place_ = max_intervals;
    std::vector<verdict> verdicts_;

    cell_sweep<Work> cells_;
    /// From node `weights_origin_` on.
    std::vector<Work> weights_;
    std::size_t weights_origin_ = 0;
    sign_guard<Real> guard_;
    compensated_total<Work> before_;
    Work lead_ = 0;
    /// The last entry, with the sign that makes it rise.
    Work latest_ = 0;
};

} // namespace sard::detail

#endif
