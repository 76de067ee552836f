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
                    find_cuts(run, {first, last}, cuts);
            cuts.push_back(last);
            auto run = graded.begin();
            for (const std::size_t cut : cuts)
            {
                // What is graded between two cuts lies within what was graded before.
                std::vector<node_range> own;
                for (; run != graded.end() && run->first < cut; ++run)
                {
                    const node_range part{(std::max)(run->first, first),
                                          (std::min)(run->last, cut)};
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
    /// A rule across steps this unlike would lean on a pair of nodes that may hold a step in the
    /// data.
    static constexpr double extreme_ratio = 16.1803;
    /// Longer runs are taken in halves, which bounds the reach of a lowered order.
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

    // The graded rule makes its own cuts. But with many steps on both sides, a cut here lets each
    // side that is not graded take the other rule, whose degree is higher.
    void find_cuts(node_range run, node_range stretch, std::vector<std::size_t>& cuts)
    {
        const Real* const steps = steps_.given(run.first, run.intervals());
        for (std::size_t node = run.first + 1; node < run.last; ++node)
        {
            const bool is_inner =
                (std::min)(node - stretch.first, stretch.last - node) >= block_intervals;
            if (ratio_at(steps, node - run.first) >
                convert<Real>(is_inner ? full_cut_ratio : extreme_ratio))
                cuts.push_back(node);
        }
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
            const std::size_t end = (std::min)(last + margin, count);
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
        if (run.intervals() > longest_run)
        {
            const std::size_t middle = joint_near(run.first + run.intervals() / 2);
            cover_graded({run.first, middle});
            return cover_graded({middle, run.last});
        }
        const Real* const steps = steps_.given(run.first, run.intervals());
        std::vector<Real> own = graded_.weights(steps, run.intervals(), !has_several_modes());
        if (own.empty())
            return cover_rough(run);
        // Simpson's rule on steps of 1 : 2 has a weight of 0. It is raised a little, so that an
        // infinite sample still gives an infinite area.
        for (std::size_t i = 0; i < own.size(); ++i)
            if (const Real noise = epsilon<Real>() * trapezoid_weight(steps, run.intervals(), i);
                absolute(own[i]) < noise)
                own[i] = noise;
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
