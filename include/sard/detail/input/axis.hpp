// The nodes of an interpolant, and the search for a point among them.

#ifndef SARD_DETAIL_INPUT_AXIS_HPP
#define SARD_DETAIL_INPUT_AXIS_HPP

#include <sard/detail/input/grid.hpp>
#include <sard/detail/input/position.hpp>

namespace sard::detail {

/// A point at or after node `node`, with its distances from that node and from the next.
template <class Real>
struct place
{
    std::size_t node;
    Real before;
    Real after;
};

template <class Real>
class axis
{
public:
    /// Reads the nodes, and returns their grid.
    template <class Reader>
    grid<Real> read(Reader& reader)
    {
        // The steps must be those between the nodes as stored, which may have been rounded.
        using Given = typename Reader::value_type;
        std::vector<std::conditional_t<is_stamp<Given>, Given, Real>> stored;
        stored.reserve(reader.size());
        nodes_.reserve(reader.size());
        while (stored.size() < reader.size())
        {
            if constexpr (is_stamp<Given>)
                stored.push_back(reader.next());
            else
                stored.push_back(to_coordinate<Real>(reader.next()));
            nodes_.emplace_back(stored.back());
        }
        grid<Real> g = read_grid<Real>(stored);
        rising_ = g.direction > 0;
        origin_ = grid_origin<Real>(stored.front(), g.length);
        using Tick = typename tick<Given>::type;
        using Number = std::conditional_t<std::is_floating_point_v<Tick>, Tick, Real>;
        integer_nodes_ = is_integer<Tick>;
        epsilon_ = (std::max)(epsilon<Real>(), convert<Real>(epsilon<Number>()));
        return g;
    }

    bool rising() const { return rising_; }
    const grid_origin<Real>& origin() const { return origin_; }
    auto offset(std::size_t node) const { return origin_.offset(nodes_[node]); }

    /// A `t` that rounding alone has put beyond an end counts as that end. At a repeated node the
    /// place is after the jump.
    template <class T>
    place<Real> find(const T& given) const
    {
        const position<Real> t(given);
        const auto precedes = [this](const auto& a, const auto& b) {
            return rising_ ? a < b : b < a;
        };
        const std::size_t last = nodes_.size() - 1;
        if (!t.is_finite())
            reject_point(t);
        if (const bool early = precedes(t, nodes_.front()); early || precedes(nodes_.back(), t))
        {
            const std::size_t end = early ? 0 : last;
            // An integer among integers has not been rounded.
            const bool exact = integer_nodes_ && is_integer<typename tick<T>::type>;
            if (exact || absolute(t - nodes_[end]) > slack(end, early ? 1 : last - 1))
                reject_point(t);
            return {end, 0, 0};
        }
        const auto i = static_cast<std::size_t>(
            std::upper_bound(nodes_.begin(), nodes_.end(), t, precedes) - nodes_.begin() - 1);
        return {i, absolute(t - nodes_[i]), i < last ? absolute(nodes_[i + 1] - t) : Real(0)};
    }

private:
    // A product such as 0.1 * 3 is off by a few roundings of its own size. A sum of the steps may
    // be off by one for each step, but is let through only while that is nothing beside a step.
    Real slack(std::size_t end, std::size_t neighbour) const
    {
        using std::sqrt;
        constexpr int roundings = 4;
        const auto size = [this](std::size_t i) {
            return convert<Real>(absolute(nodes_[i].value()));
        };
        const Real summed =
            convert<Real>(nodes_.size()) * epsilon_ * (std::max)(size(0), size(nodes_.size() - 1));
        const Real unseen = sqrt(epsilon_) * absolute(nodes_[neighbour] - nodes_[end]);
        return (std::max)(Real(roundings * epsilon_ * size(end)), (std::min)(summed, unseen));
    }

    [[noreturn]] void reject_point(const position<Real>& t) const
    {
        reject("t is {}, but must lie between the end nodes {} and {}.", t, nodes_.front(),
               nodes_.back());
    }

    std::vector<position<Real>> nodes_;
    grid_origin<Real> origin_;
    bool rising_ = true;
    bool integer_nodes_ = false;
    /// That of the coarser of `Real` and the nodes' own type.
    Real epsilon_ = 0;
};

} // namespace sard::detail

#endif
