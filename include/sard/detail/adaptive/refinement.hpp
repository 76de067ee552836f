// The loop of `adaptive`. It covers the range with panels, and halves those with the largest errors
// until
//
//     the sum of the panels' errors <= tolerance * the sum of their integrals of |f|,
//
// or that sum is within the absolute tolerance, or the budget is spent, or what is left of the
// error cannot be halved away.

#ifndef SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP
#define SARD_DETAIL_ADAPTIVE_REFINEMENT_HPP

#include <sard/detail/adaptive/panel_area.hpp>
#include <sard/detail/adaptive/partition.hpp>
#include <sard/detail/adaptive/whole_grid.hpp>

namespace sard::detail {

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
        : g_(g), rules_(s), aim_{given.relative}, budget_(g.spare), range_(g, s, given),
          absolute_(given.absolute / 2 / range_.half_length)
    {
        const std::vector<piece<Real>>& pieces = range_.pieces;
        std::array<Value, 2> edges{};
        for (std::size_t k = 0; k < pieces.size(); ++k)
            if (pieces[k].tail)
                cover(pieces[k], range_.known_on(k), &edges[pieces[k].tail->reach < 0 ? 0 : 1]);
            else
            {
                const auto [first, last] = cover(pieces[k], range_.known_on(k), nullptr);
                edges = {k == 0 ? first : edges[0], last};
            }
        look_for_change();
    }

    refined<Value, Real> result()
    {
        sum total = add_up();
        detail::within_budget([&] {
            while (!lost_ && total.error > aim_.goal(total.norm) && is_gaining(total) &&
                   halve_worst(total))
                total = add_up();
        });
        if (lost_ && range_.failure)
            std::rethrow_exception(range_.failure);
        if (lost_)
            total = {*lost_, unbounded<Real>(), detail::magnitude(*lost_)};
        return {total, range_.half_length};
    }

private:
    /// A longer grid is not kept whole, so that only its rough panels take memory.
    static constexpr std::size_t longest_whole = std::size_t(1) << 18U;

    /// Samples the first grid on a piece, and returns its two ends. A tail is given its `last`.
    std::pair<Value, Value> cover(const piece<Real>& part,
                                  const std::vector<probe<Value, Real>>& known, const Value* last)
    {
        const std::size_t intervals = part.intervals;
        const Real width = step_between(part.from, part.to, intervals);
        const std::array<Real, 2> edges{part.edge(0, g_.argument), part.edge(1, g_.argument)};
        const auto node = [&](std::size_t i) {
            return uniform_node(part.from, part.to, width, intervals, i);
        };
        Real sampled = edges[0];
        const Value first = part.sample(g_, sampled, known, true);
        Value y = first;
        const std::size_t count = (std::min)(intervals, longest_whole);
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
                const Real t = i == intervals ? edges[1] : std::clamp(node(i), edges[0], edges[1]);
                if (last && i == intervals)
                    y = *last;
                else if (part.tail || g_.argument.rounded(t) != g_.argument.rounded(sampled))
                    y = part.sample(g_, t, known, t == edges[1]);
                sampled = t;
                p.y.push_back(y);
            }
            detail::look_into_layers(p, g_);
            detail::add_grid_probes(p, g_);
            detail::look_inside_bounds(p, g_);
            if (!has_changed_ && count == intervals && !part.tail &&
                p.shows_only(flat_.empty() ? p.y[1] : flat_[0].y[1], g_.argument))
                flat_.push_back(std::move(p));
            else
            {
                has_changed_ |= !part.tail || !p.shows_only(Value(0), g_.argument);
                place(std::move(p));
            }
        }
        return {first, y};
    }

    /// Samples that are all alike may have stepped over the function, or over the gaps of a pulse
    /// train. They are believed only on a fine grid.
    void look_for_change()
    {
        constexpr std::size_t fine = 256;
        const Value level = flat_.empty() ? Value(0) : flat_[0].y[1];
        for (run& p : flat_)
        {
            if (!has_changed_ && !range_.pieces.back().tail && p.shows_only(Value(0), g_.argument))
                detail::look_closer(p, g_);
            while (!has_changed_ && p.shows_only(level, g_.argument) &&
                   p.intervals() * flat_.size() < fine && !is_lost(p) && p.has_room() &&
                   g_.afford(p.intervals()))
                p.halve_step(g_);
            place(std::move(p));
        }
    }

    /// Whether halving still pays. On noise in the function's values it never does, but a fast wave
    /// looks the same until it is resolved. So a faint one is given up sooner than a strong one.
    bool is_gaining(const sum& total)
    {
        // Values that were rounded to `float` show an error of about a millionth.
        constexpr int faint = 10000;
        constexpr std::size_t patience_if_faint = std::size_t(1) << 14U;
        // The open panels then take about 250 MB.
        constexpr std::size_t patience = std::size_t(1) << 22U;
        constexpr std::size_t most_growth = 16;
        const std::size_t used = budget_ - g_.spare;
        if (total.error < gained_.first / 2)
            gained_ = {total.error, used};
        return aim_.tolerance < 0 || used / most_growth < gained_.second ||
               used < (total.error < total.norm / faint ? patience_if_faint : patience);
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
        // Halving a kink divides its error by this.
        constexpr int nearly_as_bad = 4;
        const auto is_better = [](const run& a, const run& b) {
            return a.found.error < b.found.error;
        };
        // Beside a pole at a rounded end, the rest of the budget would go on an error that stays.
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
            const bool is_needed = !has_moved || left > aim_.goal(total.norm);
            left -= p.found.error;
            if (!is_needed || lost_ || !g_.afford(p.intervals()))
            {
                open_.push_back(std::move(p));
                continue;
            }
            p.halve_step(g_);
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
        const std::size_t length = (std::min)(rules_.length(), p.intervals());
        if (absolute_ > aim_.absolute && p.shows_its_size())
            aim_.absolute = absolute_;
        if (p.is_whole && p.intervals() < longest_whole &&
            std::all_of(p.y.begin(), p.y.end(), detail::is_finite_value<Value>) &&
            detail::stays_whole(p, g_, rules_, aim_))
            return keep(std::move(p));
        if (p.is_whole)
            detail::set_ends_aside(p, g_.argument, aim_.tolerance);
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
    std::size_t budget_;
    partition<Value, Real> range_;
    Real absolute_;
    /// The first grids, for as long as no two of their samples differ.
    std::vector<run> flat_;
    bool has_changed_ = false;
    /// The error when it was last halved, and the evaluations until then.
    std::pair<Real, std::size_t> gained_{unbounded<Real>(), 0};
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
