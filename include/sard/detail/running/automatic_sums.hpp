// The running integral with the automatic order.
//
// Where the samples resolve the function, each interval adds its area by Newton's series, or by the
// local rule of a named space. Elsewhere it adds that of a monotone cubic. settlement.hpp then
// makes the areas add up to the rule's result.

#ifndef SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP
#define SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP

#include <sard/detail/rule/running_integral.hpp>
#include <sard/detail/running/ceiling.hpp>
#include <sard/detail/running/cell_sweep.hpp>
#include <sard/detail/running/local_modes.hpp>
#include <sard/detail/running/settlement.hpp>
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
          named_(on.equispaced
                     ? make_scheme(on.rates, max_order, on.step, convert<Real>(on.intervals), true)
                     : named_scheme(on.nodes, on.rates)),
          settlement_(convert<Work>(epsilon<Real>()), holds_lines(), (named_.rates.size() + 1) / 2)
    {
        if (named_.rates.size() > 0)
            modes_.emplace(modes_of<Work>(named_),
                           on.equispaced ? step_ : convert<Work>(named_.unit));
        while (zeros_ <= on.intervals && y[zeros_] == 0)
            ++zeros_;
        sign_ = zeros_ <= on.intervals && y[zeros_] < 0 ? -1 : 1;
    }

    void run(const Real& total)
    {
        const auto take_stretch = [&](std::size_t first, std::size_t last) {
            weights_.assign(1, weight(first));
            weights_origin_ = first;
            const Work unit = unit_near(*steps({first, first, first + 1, first + 1}));
            cells_.restart(first, weights_[0], unit);
            settlement_.restart(unit);
            ceiling_.restart(first);
            const Real reached = closed_ > 0 ? out_[closed_] : Real(0);
            for (std::size_t i = closed_; i <= first; ++i)
                out_[i] = reached;
            for (closed_ = first; closed_ < last;)
                take_part(first, last);
        };
        if (on_.equispaced)
            take_stretch(0, on_.intervals);
        else
            for_each_stretch(on_.nodes, take_stretch);
        finish(total);
    }

private:
    /// The cells that are seen beyond a part. Few rules move a weight further, and nothing is lost
    /// if one does.
    static constexpr std::size_t cells_ahead = 32;
    static constexpr std::size_t stride = settlement<Work>::stride;
    static constexpr std::size_t ahead = settlement<Work>::ahead;

    // Named rates take the place of powers, and on uneven steps the order may fall to hold only
    // them.
    bool holds_lines() const
    {
        const std::size_t rates = named_.rates.size();
        return rates == 0 || (even_ && rates + 2 <= even_->scheme.order);
    }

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

    // Closes the next intervals of a stretch. Those that they look ahead to are judged again later.
    void take_part(std::size_t origin, std::size_t end)
    {
        // Between the end layers of an equispaced rule the cells' areas are the trapezoid's.
        const std::size_t tail = even_ ? difference_or_zero(end, even_->tail + 1) : 0;
        const bool is_plain = even_ && closed_ >= even_->head && closed_ + ahead + stride <= tail;
        std::size_t limit = is_plain ? tail : end;
        if (even_ && closed_ < even_->head)
            limit = std::min(even_->head + ahead + stride, end);
        // Equal steps need no scratch, which leaves room for a longer part.
        const std::size_t last = std::min(closed_ + (even_ ? 2 : 1) * series_length, limit);
        const std::size_t until =
            last == end ? end : closed_ + (last - ahead - closed_) / stride * stride;
        const window part{origin, closed_, last, end};

        const window w =
            series_reach(closed_ - origin, last - origin, end - origin).shifted(origin);
        const step_verdicts<Work> found =
            series_.judge_safely(even_ ? nullptr : steps(w), step_, samples(w), w);
        if (modes_)
            try_modes(part, found);
        if (is_plain)
            skip(until);
        else
            sweep(part, until, found);
        const std::vector<Work> none;
        const std::vector<Work>& rooms = even_ || modes_ ? none : find_rooms(until, end);
        const open_intervals<Work> open{
            found.trapezoid, found.correction,   found.doubt,  modes_ ? exact_.data() : nullptr,
            leads_.data(),   w.first - w.origin, w.seen(),     steps(w),
            samples(w),      rooms.data(),       rooms.size(), Work(sign_)};
        if (is_plain)
            settlement_.settle_plain(open, until - closed_, cells_.lead_of_line(), before_.value());
        else if (even_)
            settlement_.template settle<true>(open, until - closed_, last == end, before_.value());
        else
            settlement_.template settle<false>(open, until - closed_, last == end, before_.value());
        add_up(until, found);
    }

    void try_modes(const window& part, const step_verdicts<Work>& areas)
    {
        exact_.resize(part.last - part.first);
        for (std::size_t i = part.first, k = 0; i < part.last; ++i, ++k)
        {
            const window w = modes_->reach(i - part.origin, part.seen()).shifted(part.origin);
            // On equal steps the rule changes only near the ends.
            if (!even_ || std::exchange(prepared_place_, w.first - w.origin) != w.first - w.origin)
                modes_->prepare(steps(w), w, 1, true);
            const Work* const y = samples(w);
            const auto chosen = modes_->choose(y, areas, k, convert<Work>(epsilon<Real>()));
            exact_[k] = must_spare(chosen, areas, k);
            if (chosen.kind == verdict::exact)
                areas.correction[k] = chosen.correction;
            else if (chosen.kind == verdict::named)
                areas.correction[k] =
                    shape_of(steps(w), y, i - w.origin, w.seen())
                        .held_back(chosen.correction, areas.doubt[k], areas.trapezoid[k]);
        }
    }

    // Whether a share could spoil an area that is exact on the named space.
    bool must_spare(const typename local_modes<Work>::choice& chosen,
                    const step_verdicts<Work>& series, std::size_t k) const
    {
        using std::sqrt;
        const bool is_exact = chosen.kind == verdict::exact;
        if (series.resolved[k] == 0)
            return is_exact;
        const Work rounding = convert<Work>(epsilon<Real>());
        const Work size = absolute(series.trapezoid[k]);
        // If the rule holds lines, the settlement can be trusted wherever the series is right.
        if (holds_lines())
            return is_exact && absolute(Work(chosen.correction - series.correction[k])) >
                                   series.doubt[k] + rounding * size;
        // A slow mode may be left to the series, which then keeps half the digits too.
        return is_exact || series.doubt[k] < sqrt(rounding) * size;
    }

    const std::vector<Work>& find_rooms(std::size_t until, std::size_t end)
    {
        const window w{closed_, closed_, until, std::min(until + backward_reach, end)};
        return ceiling_.rooms(w, backward_reach, &weights_[closed_ - weights_origin_], samples(w),
                              Work(sign_), before_);
    }

    void skip(std::size_t until)
    {
        cells_.skip_to(until, step_);
        weights_.clear();
        weights_origin_ = until;
    }

    // The cells are left at `until`.
    void sweep(const window& part, std::size_t until, const step_verdicts<Work> areas)
    {
        const std::size_t origin = std::min(cells_.cell(), part.first);
        const std::size_t end =
            std::max(cells_.cell(), std::min(part.last + cells_ahead, part.end));
        const window w{origin, part.first, part.last, end};
        // The weights are taken out of the result before it overwrites them.
        weights_.erase(weights_.begin(),
                       weights_.begin() +
                           std::ptrdiff_t(origin - std::exchange(weights_origin_, origin)));
        const std::size_t held = weights_.size();
        weights_.resize(std::max(held, w.seen() + 1));
        for (std::size_t i = held; i < weights_.size(); ++i)
            weights_[i] = weight(origin + i);

        const Work* const h = steps(w);
        const Work* const y = samples(w);
        leads_.resize(std::max(leads_.size(), part.last - part.first + 1));
        cell_lead<Work>* const leads = leads_.data();
        const auto measure = [&](cell_sweep<Work>& cells, std::size_t first, std::size_t last) {
            Work lead = first > w.first ? leads[first - w.first].of_areas : Work(0);
            cells.advance({origin, first, last, end}, h, weights_.data(), y,
                          [&](std::size_t i, const Work& area, std::size_t cell, const Work& line) {
                              const std::size_t k = i - w.first;
                              lead += (areas.trapezoid[k] - area) + areas.correction[k];
                              leads[k + 1] = {lead, line, std::ptrdiff_t(cell - (i + 1))};
                          });
        };
        measure(cells_, part.first, until);
        cell_sweep<Work> beyond = cells_;
        measure(beyond, until, part.last);
        if (until == part.end)
            leads[until - part.first].of_areas -= cells_.area_left(w, weights_.data(), y);
    }

    // The areas of a part are summed by themselves first, so that rounding errors do not grow with
    // the length.
    void add_up(std::size_t until, const step_verdicts<Work> areas)
    {
        const std::size_t count = until - closed_;
        const Work base = before_.value();
        const Work direction = direction_;
        const strided<Real> out{&out_[closed_], out_.stride};
        const auto area = [&](std::size_t k) -> Work {
            return areas.trapezoid[k] + areas.correction[k];
        };
        Work within = 0;
        const auto write = [&](std::size_t node, const Work& sum) {
            out[node] = convert<Real>(Work((base + sum) * direction));
        };
        // Two intervals at a time, which halves the chain of additions that wait for each other.
        for (std::size_t k = 0; k + 1 < count; k += 2)
        {
            const Work first = area(k);
            const Work both = first + area(k + 1);
            write(k + 1, Work(within + first));
            write(k + 2, within += both);
        }
        if (count % 2 != 0)
            write(count, within += area(count - 1));
        before_.add(within);
        // A part may start a rounding behind the entry before it.
        const auto sign = convert<Real>(sign_ * direction_);
        for (std::size_t k = 0;
             k < count && sign * out[k + 1] < sign * out[k] && sign_ * area(k) >= 0; ++k)
            out[k + 1] = out[k];
        ends_exactly_ = modes_ && exact_[count - 1];
        closed_ = until;
    }

    bool has_one_sign() const
    {
        for (std::size_t i = zeros_; i <= on_.intervals; ++i)
            if (sign_ > 0 ? y_[i] < 0 : y_[i] > 0)
                return false;
        return true;
    }

    // The total has its own rounding, and entries that have overshot it are brought back.
    void finish(const Real& total)
    {
        for (std::size_t i = closed_; i <= on_.intervals; ++i)
            out_[i] = closed_ > 0 ? total : Real(0);
        const auto sign = convert<Real>(sign_ * direction_);
        const auto overshoots = [&](std::size_t i) { return sign * out_[i] > sign * total; };
        if (closed_ > 1 && overshoots(closed_ - 1) && sign * total >= 0 && !ends_exactly_ &&
            has_one_sign())
            for (std::size_t i = closed_ - 1; overshoots(i); --i)
                out_[i] = total;
        // A function of the space may have as many zeros as there are modes.
        if (zeros_ > named_.rates.size())
            for (std::size_t i = 0; i < zeros_; ++i)
                out_[i] = 0;
    }

    const sampling<Real>& on_;
    shared_weights<Real> even_;
    strided<const Real> y_;
    strided<Real> out_;
    Work step_;
    int direction_;
    /// The samples before the first that is not 0, and that one's sign.
    std::size_t zeros_ = 0;
    int sign_ = 1;

    local_series<Work> series_;
    step_source<Real> steps_;
    std::vector<Work> equal_steps_;
    std::vector<Work> samples_;
    scheme<Real> named_;
    std::optional<local_modes<Work>> modes_;
    std::size_t prepared_place_ = max_intervals;

    cell_sweep<Work> cells_;
    /// From node `weights_origin_` on.
    std::vector<Work> weights_;
    std::size_t weights_origin_ = 0;

    settlement<Work> settlement_;
    ceiling<Work> ceiling_;
    /// These two start at node `closed_`, up to which the entries are written.
    std::vector<cell_lead<Work>> leads_;
    std::vector<unsigned char> exact_;
    std::size_t closed_ = 0;
    bool ends_exactly_ = false;
    compensated_total<Work> before_;
};

} // namespace sard::detail

#endif
