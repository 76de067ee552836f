// The running integral with the automatic order, in three steps.
//
// 1. series/node_corrections.hpp gives each interval an area and a doubt. A named space
//    replaces those that it knows better.
// 2. share_out.hpp makes the areas add up to the result of `integrate`.
// 3. The areas are summed.

#ifndef SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP
#define SARD_DETAIL_RUNNING_AUTOMATIC_SUMS_HPP

#include <sard/detail/core/extremes.hpp>
#include <sard/detail/running/local_modes.hpp>
#include <sard/detail/running/prefix_sums.hpp>
#include <sard/detail/running/share_out.hpp>
#include <sard/detail/series/step_source.hpp>

#include <optional>

namespace sard::detail {

template <class Real>
class automatic_sums
{
    using Work = local_work<Real>;
    using verdict = typename local_modes<Work>::verdict;

public:
    /// Until the last step, entry i + 1 of `out` holds the area of interval i, as if the grid rose.
    automatic_sums(const sampling<Real>& on, strided<const Real> y, strided<Real> out)
        : on_(on), y_(y), out_(out), step_(convert<Work>(absolute(on.step))), own_steps_(on.nodes),
          near_steps_(on.nodes), claims_(on.intervals),
          room_((own_rows + node_rows + (on.equispaced ? 0 : series_rows(node_degree))) * row_)
    {
        if (on.equispaced)
            std::fill_n(row(equal_steps), row_, step_);
        const scheme<Real> named = on.equispaced ? make_scheme(on.rates, max_order, on.step,
                                                               convert<Real>(on.intervals), true)
                                                 : named_scheme(on.nodes, on.rates);
        if (named.rates.size() > 0)
            modes_.emplace(modes_of<Work>(named),
                           on.equispaced ? step_ : convert<Work>(named.unit));
    }

    void run(const Real& total)
    {
        const Real direction = on_.step < 0 || on_.nodes.direction < 0 ? -1 : 1;
        const Work goal = convert<Work>(Real(total * direction));
        const auto [lowest, highest] = extremes(
            Work(0), on_.intervals + 1, [this](std::size_t i) { return convert<Work>(y_[i]); });
        const Work longest = on_.equispaced ? step_ : convert<Work>(on_.nodes.longest);
        const int sign = lowest >= 0 ? 1 : highest <= 0 ? -1 : 0;
        const Work scale = 1 / (std::max)(highest, Work(-lowest)) / longest;
        const limits_of_claims<Work> limits{Work(sign), scale, rounding_};

        const sums found = over_parts(
            [&](const window& part, const claiming<Work>& in) { find_areas_of(part, in, limits); });
        share_out(goal, found, limits);
        prefix_sums<Work>(out_, on_.intervals, direction, total,
                          limits.sign != 0 && goal * limits.sign >= 0 && keeps_sign_);
    }

private:
    /// A named rule replaces an area if its doubt is this many times smaller. Chance would
    /// otherwise switch between the two, and each switch stays in the sum.
    static constexpr int handicap = 8;

    struct sums
    {
        Work area;
        Work squares;
    };

    enum scratch_row : std::size_t
    {
        doubts,
        squares,
        equal_steps,
        own_rows
    };

    Work* row(scratch_row which) { return &room_[which * row_]; }

    template <class Kernel, class Portable, class... Arguments>
    static void call([[maybe_unused]] Kernel series_kernels::*kernel,
                     [[maybe_unused]] Portable portable, const Arguments&... arguments)
    {
        if constexpr (has_kernels<Work>)
            (best_kernels<Work>().series.*kernel)(arguments...);
        else
            portable(arguments...);
    }

    static Work sum_of(const Work* terms, std::size_t count)
    {
        return weighted_run<Work, Work>{1, nullptr, terms, count}.unscaled_sum();
    }

    const Work* steps(std::size_t first, std::size_t count)
    {
        return on_.equispaced ? row(equal_steps) : near_steps_(first, count);
    }

    const Work* samples(const window& w)
    {
        return as_work(&y_[w.origin], w.seen() + 1, near_samples_, y_.stride);
    }

    /// Lets `work(part, intervals)` change the areas and claims a few hundred at a time, and adds
    /// them up. A part sees its whole stretch. The intervals between repeated nodes stay 0. A part
    /// is passed over if the share `rate` of its claims is lost in its rounding.
    template <class Body>
    sums over_parts(const Body& work, const std::optional<Work>& rate = {})
    {
        compensated_total<Work> area;
        Work squared = 0;
        std::size_t place = 0;
        const auto take_stretch = [&](std::size_t origin, std::size_t end) {
            for (std::size_t first = origin; first < end; first += part_length_, ++place)
            {
                sums& own = place < parts_.size() ? parts_[place] : parts_.emplace_back();
                if (!rate || absolute(*rate) * own.squares > rounding_ * absolute(own.area))
                    own =
                        on_part({origin, first, (std::min)(first + part_length_, end), end}, work);
                area.add(own.area);
                squared += own.squares;
            }
        };
        if (on_.equispaced)
            take_stretch(0, on_.intervals);
        else
            for_each_stretch(on_.nodes, take_stretch);
        return {area.value(), squared};
    }

    template <class Body>
    sums on_part(const window& part, const Body& work)
    {
        const std::size_t count = part.last - part.first;
        // `as_work` only adds the const.
        auto* const areas =
            const_cast<Work*>(as_work(&out_[part.first + 1], count, areas_, out_.stride));
        work(part, {count, on_.equispaced ? row(equal_steps) : own_steps_(part.first, count),
                    as_work(&y_[part.first], count + 1, own_samples_, y_.stride), areas,
                    &claims_[part.first], row(squares)});
        for (std::size_t k = 0; areas == areas_.data() && k < count; ++k)
            out_[part.first + 1 + k] = convert<Real>(areas[k]);
        return {sum_of(areas, count), sum_of(row(squares), count)};
    }

    void find_areas_of(const window& part, const claiming<Work>& in,
                       const limits_of_claims<Work>& limits)
    {
        const window w = areas_reach(part.first - part.origin, part.last - part.origin, part.seen())
                             .shifted(part.origin);
        const Work* const own = on_.equispaced ? nullptr : steps(w.origin, w.seen());
        const series_window<Work> seen{own,
                                       w.seen(),
                                       part.first - w.origin,
                                       part.last - w.origin,
                                       own ? unit_near(own[w.seen() / 2]) : step_,
                                       row(own_rows)};
        call(&series_kernels::find_areas, find_areas<one_lane<Work>>, seen, samples(w), in.areas,
             row(doubts));
        exact_.clear();
        for (std::size_t k = 0; modes_ && k < in.count; ++k)
            try_modes(part, k, in.areas[k]);
        if (on_.equispaced && !modes_)
            fade_from_ends(part);
        call(&series_kernels::make_claims, make_claims<one_lane<Work>>, in, row(doubts), limits);
        corrections_ += sum_of(row(doubts), in.count);
        // Samples that lie in the named space keep their area, whatever its sign.
        for (const auto& [k, area] : exact_)
        {
            in.areas[k] = area;
            keeps_sign_ = keeps_sign_ && area * limits.sign >= 0;
        }
    }

    // On equal steps the errors of the corrections cancel in the sum, and the weights of
    // `integrate` differ from the trapezoid's only near the ends. So the difference arises there.
    void fade_from_ends(const window& part)
    {
        // The share by which those weights settle at each step, and the steps that then leave
        // nothing.
        const Work fade = Work(2) / 3;
        constexpr std::size_t layer = 48;
        Work* const doubt = row(doubts);
        const std::size_t n = on_.intervals;
        Work share = 1;
        for (std::size_t d = 0; d < layer && 2 * d < n; ++d, share *= fade)
            for (std::size_t i = d, ends = 2 * d + 1 < n ? 2 : 1; ends-- > 0; i = n - 1 - d)
                if (i >= part.first && i < part.last)
                    doubt[i - part.first] *= share;
        const std::size_t from = (std::max)(part.first, layer);
        const std::size_t to = (std::min)(part.last, difference_or_zero(n, layer));
        std::fill_n(doubt + (from - part.first), difference_or_zero(to, from), Work(0));
    }

    void try_modes(const window& part, std::size_t k, Work& area)
    {
        const window w =
            modes_->reach(part.first + k - part.origin, part.seen()).shifted(part.origin);
        const std::size_t own = w.first - w.origin;
        const Work* const h = steps(w.origin, w.seen());
        // On equal steps the rules change only near the ends.
        if (!on_.equispaced || std::exchange(prepared_, own) != own)
            modes_->prepare(h, w);
        const Work* const y = samples(w);
        Work& doubt = row(doubts)[k];
        const auto chosen = modes_->choose(y, Work(doubt / handicap), rounding_);
        if (chosen.kind == verdict::polynomial)
            return;
        area = (y[own] / 2 + y[own + 1] / 2) * h[own] + chosen.correction;
        doubt = chosen.doubt;
        if (chosen.kind == verdict::exact)
            exact_.emplace_back(k, area);
    }

    void share_out(const Work& goal, const sums& at_first, const limits_of_claims<Work>& limits)
    {
        sums now = at_first;
        const auto is_short = [&] {
            // The total's own rounding stays in the last entry. Ten million `float`s gave 9.
            constexpr int roundings = 16;
            const Work rest = goal - now.area;
            return is_finite(rest) && absolute(rest) > roundings * rounding_ * absolute(goal);
        };
        // Whether those that have not dropped out can take the rest, and be no worse for it than
        // their doubts or than the trapezoid rule.
        const auto can_bear_rest = [&] {
            using std::sqrt;
            const Work doubts =
                sqrt(Work(now.squares * convert<Work>(on_.intervals))) / limits.scale;
            return now.squares > 0 && absolute(Work(goal - now.area)) <= doubts + corrections_;
        };
        // One round. Returns whether some interval dropped out and left something.
        const auto offer = [&](bool between_samples) {
            const Work before = now.squares;
            const Work rate = (goal - now.area) / before;
            // At the ends of the type's range, the last entry takes it all.
            if (!is_finite(rate) || !is_finite(before))
                return false;
            const auto offer_to = [&](const window& /*part*/, const claiming<Work>& in) {
                call(&series_kernels::offer_shares, offer_shares<one_lane<Work>>, in,
                     between_samples, limits.sign, rate);
            };
            now = over_parts(offer_to, between_samples ? std::optional(rate) : std::nullopt);
            return now.squares < before && is_short();
        };

        if (!is_short())
            return;
        do
            if (!offer(true))
                return;
        while (can_bear_rest());
        for (float& claim : claims_)
            claim = std::abs(claim);
        now.squares = at_first.squares;
        while (offer(false))
            continue;
    }

    const sampling<Real>& on_;
    strided<const Real> y_;
    strided<Real> out_;
    Work step_;
    Work rounding_ = convert<Work>(epsilon<Real>());
    step_source<Real> own_steps_;
    step_source<Real> near_steps_;
    /// In `float`, which is ample for a share and halves the memory.
    std::vector<float> claims_;
    std::vector<sums> parts_;
    /// The sum of the distances of the areas from the trapezoid's, before the share-out.
    Work corrections_ = 0;

    /// The scratch for this many intervals fits the first-level cache.
    std::size_t part_length_ = (on_.equispaced ? 2 : 1) * series_length;
    std::size_t row_ = series_row((std::min)(on_.intervals, part_length_ + 2 * max_order));
    std::vector<Work, cache_line_allocator<Work>> room_;
    /// Copies, where `Real` is not `Work` or the numbers are not adjacent.
    std::vector<Work> areas_;
    std::vector<Work> own_samples_;
    std::vector<Work> near_samples_;

    std::optional<local_modes<Work>> modes_;
    /// The place in its window of the interval that `modes_` is prepared for.
    std::size_t prepared_ = max_intervals;
    std::vector<std::pair<std::size_t, Work>> exact_;
    bool keeps_sign_ = true;
};

} // namespace sard::detail

#endif
