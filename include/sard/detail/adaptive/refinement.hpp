// The loop of `adaptive`. It covers the range with panels, and halves those with the largest errors
// until
//
//     the sum of the panels' errors <= tolerance * the sum of their integrals of |f|,
//
// or until the budget is spent, or what is left of the error cannot be halved away.

#ifndef SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP
#define SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP

#include <sard/detail/adaptive/panel_area.hpp>
#include <sard/detail/adaptive/survey.hpp>
#include <sard/detail/adaptive/whole_grid.hpp>

namespace sard::detail {

/// A range with a < b. A bound that is the largest number of the caller's type is infinite.
template <class Real>
struct task
{
    Real a;
    Real b;
    Real tolerance;
    /// Of the first grid on a finite range.
    std::size_t intervals;
};

/// An integral in units of twice `half_length`, which may overflow. Its norm is not finite if the
/// function has no value on some stretch.
template <class Value, class Real>
struct refined
{
    area<Value, Real> found;
    Real half_length;
};

template <class Value, class Real>
class refinement
{
    using run = panel<Value, Real>;
    using sum = area<Value, Real>;

public:
    refinement(integrand<Value, Real>& g, const space<Real>& s, const task<Real>& given)
        : g_(g), rules_(s), aim_{given.tolerance}
    {
        const bool from_infinity = given.a <= -g.argument.largest;
        const bool to_infinity = given.b >= g.argument.largest;
        if (!from_infinity && !to_infinity)
        {
            pieces_.push_back({given.a, given.b, Real(1), std::nullopt});
            detail::note_layers(pieces_[0], s);
            cover(pieces_[0], given.intervals, {}, nullptr);
            return;
        }
        std::vector<Real> directions;
        if (from_infinity)
            directions.emplace_back(-1);
        if (to_infinity)
            directions.emplace_back(1);
        g.afford(short_panel * directions.size());
        const Real origin = !from_infinity ? given.a : !to_infinity ? given.b : Real(0);
        // The tails overstate their error. A named space is exact only on the finite piece.
        const Real negligible = s.is_default() ? Real(absolute(aim_.tolerance) / 16) : g.rounding;
        const survey<Value, Real> seen(g, origin, directions, negligible);
        pieces_ = seen.pieces();
        detail::note_layers(pieces_[0], s);
        const auto edges = cover(pieces_[0], short_panel, seen.probes_on(pieces_[0]), nullptr);
        for (std::size_t k = 1; k < pieces_.size(); ++k)
            cover(pieces_[k], short_panel, seen.probes_on(pieces_[k]),
                  pieces_[k].tail->reach < 0 ? &edges.first : &edges.second);
    }

    refined<Value, Real> result()
    {
        sum total = add_up();
        while (!lost_ && total.error > aim_.tolerance * total.norm && halve_worst(total))
            total = add_up();
        if (lost_)
            total = {*lost_, unbounded<Real>(), detail::magnitude(*lost_)};
        return {total, step_between(pieces_[0].from, pieces_[0].to, 2)};
    }

private:
    /// A longer grid is not kept whole, so that only its rough panels take memory.
    static constexpr std::size_t longest_whole = std::size_t(1) << 18U;

    /// Samples the first grid on a piece, and returns its two ends. A tail is given its `last`.
    std::pair<Value, Value> cover(const piece<Real>& part, std::size_t intervals,
                                  const std::vector<probe<Value, Real>>& known, const Value* last)
    {
        const Real width = step_between(part.from, part.to, intervals);
        const auto node = [&](std::size_t i) {
            return uniform_node(part.from, part.to, width, intervals, i);
        };
        const Value first = part.sample(g_, part.from, known);
        Value y = first;
        const std::size_t count = std::min(intervals, longest_whole);
        for (std::size_t start = 0; start < intervals && !lost_; start += count)
        {
            run p(part, node(start), node(start + count), count,
                  part.share / convert<Real>(intervals), g_.argument);
            p.probes = known;
            p.is_whole = true;
            p.y.push_back(y);
            for (std::size_t i = start + 1; i <= start + count; ++i)
            {
                // A range may hold fewer numbers than the grid has nodes.
                if (last && i == intervals)
                    y = *last;
                else if (part.tail ||
                         g_.argument.rounded(node(i)) != g_.argument.rounded(node(i - 1)))
                    y = part.sample(g_, node(i), known);
                p.y.push_back(y);
            }
            detail::look_into_layers(p, g_);
            detail::add_grid_probes(p, g_);
            if (pieces_.size() == 1 && count == intervals && p.is_blank())
                detail::look_closer(p, g_);
            place(std::move(p));
        }
        return {first, y};
    }

    sum add_up()
    {
        sum total = settled_;
        compensated_total<Value> value = settled_value_;
        for (const run& p : open_)
        {
            total += p.found;
            value.add(p.found.value);
        }
        total.value = value.value();
        aim_.norm = total.norm;
        return total;
    }

    /// One round, which takes the panels that halving the worst again and again would take next.
    /// Returns whether it could do anything.
    bool halve_worst(const sum& total)
    {
        constexpr int nearly_as_bad = 4;
        const auto is_better = [](const run& a, const run& b) {
            return a.found.error < b.found.error;
        };
        constexpr int not_worth_it = 8;
        if (open_.empty() || total.error - settled_.error < settled_.error / not_worth_it)
            return false;
        const Real bar =
            std::max_element(open_.begin(), open_.end(), is_better)->found.error / nearly_as_bad;
        const auto bad = std::partition(open_.begin(), open_.end(),
                                        [&](const run& p) { return p.found.error < bar; });
        round_.assign(std::make_move_iterator(bad), std::make_move_iterator(open_.end()));
        open_.erase(bad, open_.end());
        std::sort(round_.rbegin(), round_.rend(), is_better);

        bool has_moved = false;
        Real left = total.error;
        for (run& p : round_)
        {
            const bool is_needed = !has_moved || left > aim_.tolerance * total.norm;
            left -= p.found.error;
            if (is_needed && !lost_ && g_.afford(p.intervals()))
                p.halve_step(g_);
            else if (is_needed && p.intervals() > rules_.length())
                p.is_whole = false; // The budget may still cover some of its panels.
            else
            {
                open_.push_back(std::move(p));
                continue;
            }
            place(std::move(p));
            has_moved = true;
        }
        return has_moved;
    }

    /// Judges a run of fresh samples, and keeps it whole or cuts it into panels.
    void place(run&& p)
    {
        if (is_lost(p))
            return;
        const std::size_t length = std::min(rules_.length(), p.intervals());
        if (p.is_whole && p.intervals() < longest_whole && detail::stays_whole(p, g_, rules_, aim_))
            return keep(std::move(p));
        const std::size_t count = p.intervals() / length;
        sum behind;
        const bool is_reversed = count == 2 && p.is_singular_at(side::start);
        for (std::size_t k = 0; k < count; ++k)
        {
            // The half at a singular end comes last, since it needs the area of the other.
            run part = p.part((is_reversed ? 1 - k : k) * length, length, g_.argument);
            const bool goes_on =
                k == 1 && count == 2 && !p.is_whole && (is_reversed || p.is_singular_at(side::end));
            if (goes_on)
                part.history = std::move(p.history);
            detail::add_grid_probes(part, g_);
            part.found = detail::panel_area(part, goes_on ? &behind : nullptr, g_, rules_, aim_);
            behind = part.found;
            keep(std::move(part));
        }
    }

    /// A panel that is within its own share of the tolerance, or cannot be improved, is done with.
    void keep(run&& p)
    {
        if (is_lost(p))
            return;
        if (p.found.error > aim_.tolerance / 2 * p.found.norm && p.has_room() && !p.is_spent)
            open_.push_back(std::move(p));
        else
        {
            settled_ += p.found;
            settled_value_.add(p.found.value);
        }
    }

    /// Lone points that are not finite may fall on the nodes, but not on a probe. Halving closes in
    /// on a stretch of them until one does.
    bool is_lost(const run& p)
    {
        for (const probe<Value, Real>& each : p.probes)
            if (!each.may_fail && !detail::is_finite_value(each.y))
                lost_ = each.y;
        return lost_.has_value();
    }

    integrand<Value, Real>& g_;
    panel_rules<Real> rules_;
    aim<Real> aim_;
    std::vector<piece<Real>> pieces_;
    std::vector<run> open_;
    std::vector<run> round_;
    sum settled_;
    compensated_total<Value> settled_value_;
    /// A value from a stretch where the function is not finite.
    std::optional<Value> lost_;
};

/// The loop does not know the integrand's type, so that the library can hold it compiled.
template <class Value, class Real>
refined<Value, Real> refine(integrand<Value, Real>& g, const space<Real>& s,
                            const task<Real>& given)
{
    return refinement<Value, Real>(g, s, given).result();
}

#define SARD_DETAIL_REFINE(prefix, Real)                                                           \
    prefix refined<Real, Real> refine(integrand<Real, Real>&, const space<Real>&, const task<Real>&)

SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_REFINE, extern template);

} // namespace sard::detail

#endif
