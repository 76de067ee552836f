// The areas outside the nodes, in the caller's units. Beyond the last node of samples that decay
// they are parts of the tail. Otherwise the curve of the end interval goes on for up to a step.

#include "../estimate/parts.hpp"
#include "../record/scaled_curve.hpp"
#include "../record/unseen_errors.hpp"
#include "tail.hpp"

namespace sard::detail::fit {

namespace {

/// A limit that is this share of the end step too far out has only been rounded.
constexpr double slack = 0x1p-10;

/// The curve of one end of a record, which `outward` runs towards.
class continuation
{
public:
    /// `stretch` is its last part that has a length and no repeated node.
    continuation(const record& outward, const record& stretch) : stretch_(stretch)
    {
        stretch.read_steps(stretch.intervals() - 1, 1, &step_);
        jump_ = std::abs(node_walker(outward.mirrored()).y() - node_walker(stretch.mirrored()).y());
    }

    double step() const { return step_; }
    bool reaches(double distance) const { return distance <= (1 + slack) * step_; }

    bounded_area up_to(double distance) const
    {
        const auto [area, error] = area_beyond(stretch_, distance);
        return {area, error + jump_ * distance};
    }

    /// Whether it should stand in for the first step of a tail. A curve that is less sure could
    /// take more than the whole tail, and leave a negative area to the rest.
    bool beats(const model_tail& tail) const
    {
        constexpr double sure = 1e-3;
        const auto [area, error] = up_to(step_);
        return error < sure * std::abs(area) && error < part_of(tail, 0, step_).error;
    }

    /// The start of a tail, whose error is small as far as this curve bears it out.
    bounded_area checked(const model_tail& tail, double distance) const
    {
        const auto [area, error] = part_of(tail, 0, distance);
        const bounded_area own = reaches(distance) ? up_to(distance) : bounded_area{0, infinity};
        return {area, std::min(error, own.error + std::abs(own.area - area))};
    }

private:
    record stretch_;
    double step_ = 0;
    /// Between readings at the end node.
    double jump_ = 0;
};

template <class Area>
bounded_area difference(const Area& up_to, double from, double to)
{
    if (from == to)
        return {};
    const bounded_area nearer = from > 0 ? up_to(from) : bounded_area();
    const bounded_area further = up_to(to);
    return {further.area - nearer.area, further.error + nearer.error};
}

template <class Real>
class outside
{
public:
    explicit outside(const curve<Real>& c) : curve_(c), scaled_(c)
    {
        if (scaled_.spans_nothing())
            return;
        std::pair<std::size_t, std::size_t> front(0, c.size - 1);
        auto back = front;
        if (c.nodes)
            for_each_stretch(*c.nodes, [&](std::size_t first, std::size_t last) {
                back = {first, last};
                front = first < front.second ? back : front;
            });
        const record r = scaled_.whole();
        const auto part = [&](const auto& ends) {
            return r.part(ends.first, ends.second - ends.first + 1);
        };
        start_.emplace(r.mirrored(), part(front).mirrored());
        end_.emplace(r, part(back));
    }

    /// Between two distances from the first node.
    curve_integral<Real> before(Real from, Real to) const
    {
        if (!start_ || !start_->reaches(scaled(to)))
            reject("A limit lies {} before the first node, but may lie outside the nodes only by "
                   "the end step, which is {}. Only a decay beyond the last node is continued "
                   "further.",
                   to, step_of(start_));
        const auto up_to = [this](double distance) { return start_->up_to(distance); };
        return unscaled(difference(up_to, scaled(from), scaled(to)));
    }

    /// Between two distances from the last node.
    curve_integral<Real> after(Real from, Real to) const
    {
        const bool is_rounding = end_ && scaled(to) <= slack * end_->step();
        const std::optional<model_tail> tail = is_rounding ? std::nullopt : find_tail();
        if (!tail && !(end_ && end_->reaches(scaled(to))))
            refuse_tail(to);
        const double own_reach = end_->step() * (!tail || end_->beats(*tail) ? 1 + slack : slack);
        if (tail && scaled(from) > own_reach)
            return unscaled(part_of(*tail, scaled(from), scaled(to)));
        const auto up_to = [&](double distance) {
            return distance <= own_reach ? end_->up_to(distance) : end_->checked(*tail, distance);
        };
        return unscaled(difference(up_to, scaled(from), scaled(to)));
    }

private:
    double scaled(Real distance) const { return static_cast<double>(distance / scaled_.x_unit()); }

    curve_integral<Real> unscaled(const bounded_area& found) const
    {
        return {scaled_.unscaled(found.area * scaled_.direction()), scaled_.unscaled(found.error)};
    }

    Real step_of(const std::optional<continuation>& end) const
    {
        return end ? static_cast<Real>(end->step() * scaled_.x_unit()) : 0;
    }

    /// The samples since the last jump. Two readings at one node are none if noise explains them.
    record since_jump() const
    {
        const record r = scaled_.whole();
        for (std::size_t k = curve_.nodes ? curve_.nodes->repeats.size() : 0; k-- > 0;)
            if (const std::size_t i = curve_.nodes->repeats[k]; is_jump(r, i))
                return r.part(i + 1, r.intervals() - i);
        return r;
    }

    std::size_t different_nodes(const record& r) const
    {
        if (scaled_.spans_nothing() || !curve_.nodes)
            return scaled_.spans_nothing() ? 1 : r.size;
        const std::vector<std::size_t>& repeats = curve_.nodes->repeats;
        return r.size - std::size_t(repeats.end() -
                                    std::lower_bound(repeats.begin(), repeats.end(), r.offset));
    }

    std::optional<model_tail> find_tail() const
    {
        const record last = since_jump();
        if (different_nodes(last) < least_tail_size)
            return std::nullopt;
        Real other_height = 0;
        for (std::size_t i = 0; curve_.other_part && i < curve_.size; ++i)
            other_height = std::max(other_height, std::abs(curve_.other_part[2 * i]));
        return tail_of(last, static_cast<double>(other_height / scaled_.y_unit()));
    }

    [[noreturn]] void refuse_tail(Real distance) const
    {
        const Real last = curve_.y[(curve_.size - 1) * curve_.stride];
        if (std::isfinite(distance))
            reject("A limit lies {} beyond the last node. The samples show no decay to continue, "
                   "so it may lie outside the nodes only by the end step, which is {}.",
                   distance, step_of(end_));
        if (const std::size_t count = different_nodes(since_jump()); count < least_tail_size)
            reject("The record ends in {} samples at different nodes, but a tail needs at least "
                   "{}. A node that is given twice with unlike readings is a jump, and starts the "
                   "count again.",
                   count, least_tail_size);
        reject("The samples end at {} and do not decay towards 0, or too slowly to have an "
               "integral to infinity. Subtract any baseline, or record for longer.",
               last);
    }

    const curve<Real>& curve_;
    scaled_curve<Real> scaled_;
    /// Empty if the nodes span nothing.
    std::optional<continuation> start_;
    std::optional<continuation> end_;
};

} // namespace

} // namespace sard::detail::fit

namespace sard::detail {

template <class Real>
curve_integral<Real> estimate_between(const curve<Real>& c, const grid_point<Real>& from,
                                      const grid_point<Real>& to)
{
    curve_integral<Real> total = estimate_within(c, from, to);
    const auto before = [](const grid_point<Real>& p) { return std::max<Real>(-p.beyond, 0); };
    const auto after = [&](const grid_point<Real>& p) {
        return p.node + 1 == c.size ? std::max<Real>(p.beyond, 0) : 0;
    };
    if (!std::isfinite(total.value) || (before(from) == 0 && after(to) == 0))
        return total;
    const fit::outside<Real> ends(c);
    const auto add = [&](const curve_integral<Real>& part) {
        total = {total.value + part.value, std::hypot(total.error, part.error)};
    };
    if (before(from) > 0)
        add(ends.before(before(to), before(from)));
    if (after(to) > 0)
        add(ends.after(after(from), after(to)));
    return total;
}

template curve_integral<float> estimate_between(const curve<float>&, const grid_point<float>&,
                                                const grid_point<float>&);
template curve_integral<double> estimate_between(const curve<double>&, const grid_point<double>&,
                                                 const grid_point<double>&);
template curve_integral<long double> estimate_between(const curve<long double>&,
                                                      const grid_point<long double>&,
                                                      const grid_point<long double>&);

} // namespace sard::detail
