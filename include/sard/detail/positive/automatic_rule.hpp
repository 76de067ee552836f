// The automatic order on an uneven grid.
//
// The grid is cut at each repeated node, and where its density changes abruptly. Most of each piece
// then takes the rule of positive_rule.hpp. Where it is graded it takes that of graded_rule.hpp.
//
// Each piece is exact on the named modes by itself. If it began with a gap in which two of them die
// away, that would take huge weights. So with several modes, pieces meet only among dense nodes.

#ifndef SARD_DETAIL_POSITIVE_AUTOMATIC_RULE_HPP
#define SARD_DETAIL_POSITIVE_AUTOMATIC_RULE_HPP

#include <sard/detail/positive/graded_rule.hpp>
#include <sard/detail/positive/grading.hpp>
#include <sard/detail/series/step_source.hpp>

#include <utility>

namespace sard::detail {

template <class Real>
class automatic_rule
{
    using Work = local_work<Real>;

public:
    automatic_rule(const grid<Real>& g, const space<Real>& s, const weight_sink<Real>& sink)
        : grid_(g), space_(s), sink_(sink), least_(least_order(s)), named_(named_scheme(g, s)),
          steps_(g), rough_(modes_of<Work>(named_), convert<Work>(named_.unit)), graded_(s, named_)
    {}

    void run()
    {
        for_each_stretch(grid_, [this](std::size_t first, std::size_t last) {
            require_room_for_modes(space_, last - first + 1);
            skip_to(first);
            const std::vector<node_range> graded = runs({first, last});
            std::vector<std::size_t> cuts;
            if (!has_several_modes())
                for (const node_range& run : graded)
                    find_cuts(run, cuts);
            cuts.push_back(last);
            auto run = graded.begin();
            for (const std::size_t cut : cuts)
            {
                // What is graded between two cuts lies within what was graded before.
                std::vector<node_range> own;
                for (; run != graded.end() && run->first < cut; ++run)
                {
                    const node_range part{std::max(run->first, first), std::min(run->last, cut)};
                    for (const node_range& found :
                         part.intervals() < run->intervals() ? runs(part) : std::vector{part})
                        own.push_back(found);
                    if (run->last > cut)
                        break;
                }
                cover({std::exchange(first, cut), cut}, own);
            }
        });
        skip_to(grid_.size());
        sink_(grid_.size() - (ready_.size() - 1), ready_.data(), ready_.size() - 1);
    }

private:
    /// Simpson's rule has a negative weight beyond this ratio of two steps, and higher orders
    /// sooner.
    static constexpr int abrupt_ratio = 2;
    /// A rule across steps this unlike would lean on a pair of nodes that may hold a step in the
    /// data.
    static constexpr int extreme_ratio = 16;
    /// Longer runs are taken in halves, which bounds the search for cuts and the reach of a lowered
    /// order.
    static constexpr std::size_t longest_run = 96;
    /// The intervals in hand at a time. Their steps and weights fit the second-level cache.
    static constexpr std::size_t section = 16 * series_length;

    bool has_several_modes() const { return least_ > 2; }

    // Where two pieces meet, at most `block_margin` from `node`.
    std::size_t joint_near(std::size_t node)
    {
        return has_several_modes() ? densest_near(steps_, node) : node;
    }

    // A graded run inside the range is left out if the local rule passes through it.
    std::vector<node_range> runs(node_range range)
    {
        if (grid_.longest <= convert<Real>(most_density_change) * grid_.shortest)
            return {};
        std::vector<node_range> found = graded_runs(steps_, range, least_ + 2 * block_margin);
        const auto is_passable = [&](const node_range& run) {
            return run.first > range.first && run.last < range.last && run.intervals() <= section &&
                   rough_.passes(steps_(run.first, run.intervals()), run.intervals());
        };
        found.erase(std::remove_if(found.begin(), found.end(), is_passable), found.end());
        for (node_range& run : found)
            run = {run.first > range.first ? joint_near(run.first) : run.first,
                   run.last < range.last ? joint_near(run.last) : run.last};
        return found;
    }

    // Unless the run has a rule of the full order, cuts where the step changes most, and looks
    // again on both sides.
    void find_cuts(node_range run, std::vector<std::size_t>& cuts)
    {
        const std::size_t count = run.intervals();
        const std::size_t skipped = count > longest_run ? count / 4 : 1;
        const Real* const steps = steps_.given(run.first, count);
        std::size_t cut = 0;
        Real largest = 0;
        bool is_extreme = false;
        for (std::size_t node = skipped; node + skipped <= count; ++node)
        {
            const auto [shorter, longer] = std::minmax(steps[node - 1], steps[node]);
            is_extreme = is_extreme || longer > extreme_ratio * shorter;
            if (longer > abrupt_ratio * shorter && longer - shorter > largest)
            {
                cut = node;
                largest = longer - shorter;
            }
        }
        if (skipped == 1 && (cut == 0 || (!is_extreme && !graded_.full(steps, count).empty())))
            return;
        const std::size_t split = run.first + (cut != 0 ? cut : count / 2);
        for (const node_range& part : runs({run.first, split}))
            find_cuts(part, cuts);
        if (cut != 0)
            cuts.push_back(split);
        for (const node_range& part : runs({split, run.last}))
            find_cuts(part, cuts);
    }

    void cover(node_range piece, const std::vector<node_range>& graded)
    {
        for (const node_range& run : graded)
        {
            cover_rough({piece.first, run.first});
            cover_graded(run);
            piece.first = run.last;
        }
        cover_rough(piece);
    }

    // In sections, each of which sees the unfinished weights of the one before.
    void cover_rough(node_range part)
    {
        // More than a block reaches with any number of modes.
        constexpr std::size_t margin = 4 * max_order;
        const std::size_t count = part.intervals();
        open_.clear();
        for (std::size_t origin = 0, first = 0; first < count;)
        {
            const std::size_t last = first + section + margin < count ? first + section : count;
            const std::size_t end = std::min(last + margin, count);
            first = origin + rough_.weigh(steps_(part.first + origin, end - origin),
                                          {0, first - origin, last - origin, end - origin}, open_);
            const std::size_t finished = (first < count ? first - margin : count) - origin;
            add(open_.data(), finished);
            open_.erase(open_.begin(), open_.begin() + std::ptrdiff_t(finished));
            origin += finished;
            // The next piece adds to this weight.
            if (first == count)
                ready_.back() = convert<Real>(open_.front()) * grid_.direction;
        }
    }

    void cover_graded(node_range run)
    {
        const Real* const steps = steps_.given(run.first, run.intervals());
        std::vector<Real> own = graded_.full(steps, run.intervals());
        if (own.empty() && run.intervals() > longest_run)
        {
            const std::size_t middle = joint_near(run.first + run.intervals() / 2);
            cover_graded({run.first, middle});
            return cover_graded({middle, run.last});
        }
        if (own.empty())
            own = graded_.lowered(steps, run.intervals());
        // Even the lowest order that holds the modes has a negative weight.
        if (own.empty())
            own = graded_.adjusted(steps, run.intervals());
        if (own.empty())
            return cover_rough(run);
        add(own.data(), run.intervals());
        ready_.back() = own.back() * grid_.direction;
    }

    // Finishes the weights of `count` nodes, from the open one on.
    template <class Number>
    void add(const Number* weights, std::size_t count)
    {
        const std::size_t first = ready_.size() - 1;
        const Real open = ready_.back();
        const Real direction = grid_.direction;
        ready_.resize(first + count + 1);
        std::transform(
            weights, weights + count, &ready_[first],
            [direction](const Number& w) -> Real { return convert<Real>(w) * direction; });
        ready_[first] += open;
        ready_.back() = 0;
        node_ += count;
        if (first + count < section / 2)
            return;
        sink_(node_ - (first + count), ready_.data(), first + count);
        ready_.assign(1, Real(0));
    }

    // A node between two repeats has no weight.
    void skip_to(std::size_t node)
    {
        for (const Real none = 0; node_ < node;)
            add(&none, 1);
    }

    const grid<Real>& grid_;
    const space<Real>& space_;
    const weight_sink<Real>& sink_;
    std::size_t least_;
    scheme<Real> named_;
    step_source<Real> steps_;
    positive_rule<Work> rough_;
    graded_rule<Real> graded_;
    /// The weights that the rough rule may still change.
    std::vector<Work> open_;
    /// The weights not yet handed over. The last is that of `node_`, and is still open.
    std::vector<Real> ready_ = std::vector<Real>(1, Real(0));
    std::size_t node_ = 0;
};

} // namespace sard::detail

#endif
