// The interpolant of a long record, a window at a time, for `laplace` and `convolve_exponential`.

#ifndef SARD_DETAIL_RULE_SPLINE_WINDOWS_HPP
#define SARD_DETAIL_RULE_SPLINE_WINDOWS_HPP

#include <sard/detail/input/position.hpp>
#include <sard/detail/pieces/estimated_curve.hpp>
#include <sard/detail/rule/sampling.hpp>
#include <sard/detail/transform/exponential_weight.hpp>

namespace sard::detail {

/// The nodes as distances from an origin, in the order of reading.
template <class Real, class Spacing, bool = is_range<Spacing>>
class node_offsets
{
public:
    node_offsets(const Spacing& x, const grid<Real>& g)
        : reader_(x), origin_(sample_reader<Spacing>(x).next(), g.length)
    {}

    const grid_origin<Real>& origin() const { return origin_; }
    local_work<Real> next() { return origin_.offset(position<Real>(reader_.next())); }

private:
    sample_reader<Spacing> reader_;
    grid_origin<Real> origin_;
};

template <class Real, class Spacing>
class node_offsets<Real, Spacing, false>
{
    using Work = local_work<Real>;

public:
    node_offsets(const Spacing& /*dx*/, const grid<Real>& g)
        : step_(convert<Work, Real>(g.direction * g.common_step))
    {}

    static grid_origin<Real> origin() { return {}; }
    Work next() { return step_ * convert<Work>(next_++); }

private:
    Work step_;
    std::size_t next_ = 0;
};

/// A grid of equal steps that holds none of them. It borrows `step`.
template <class Real>
grid<Real> equal_grid(std::size_t intervals, const Real& step)
{
    grid<Real> g;
    g.intervals = intervals;
    g.direction = step < 0 ? -1 : 1;
    g.shortest = g.longest = g.common_step = absolute(step);
    g.finish = step * convert<Real>(intervals);
    g.length = absolute(g.finish);
    if (!is_finite(g.length))
        reject("There are {} steps of {}, but their length must be finite.", intervals, step);
    g.borrowed = &step;
    g.measure = [](const void* given, std::size_t /*first*/, std::size_t count, Real* steps) {
        std::fill_n(steps, count, absolute(*static_cast<const Real*>(given)));
    };
    return g;
}

/// Both ranges must be readable twice.
template <class Samples, class Spacing>
class spline_windows
{
    using Real = real_for<Samples, Spacing>;
    using Value = value_for<Samples, Spacing>;
    using Work = local_work<Real>;
    static constexpr std::size_t parts = is_real<Value> ? 1 : 2;

public:
    template <class Rate>
    spline_windows(const Samples& y, const Spacing& spacing, const space<Rate>& s,
                   const order_argument& order)
        : y_(y), on_(sample_reader<Samples>(y).size(), spacing, s, order),
          equal_(is_range<Spacing> ? grid<Real>() : equal_grid(on_.intervals, on_.step)),
          offsets_(spacing, nodes())
    {}

    spline_windows(const spline_windows&) = delete;
    spline_windows& operator=(const spline_windows&) = delete;

    const grid<Real>& nodes() const { return is_range<Spacing> ? on_.nodes : equal_; }
    Work direction() const { return convert<Work>(nodes().direction); }
    Work common_step() const { return convert<Work>(nodes().common_step); }
    Work origin() const { return offsets_.origin().value(); }

    /// Calls `visit(pieces, first node, last node, offset)` as `laplace_sum::add` is called. A
    /// given order couples all the nodes, and so has one window.
    template <class Visit>
    void for_each(const Visit& visit)
    {
        // A named space looks no further.
        constexpr std::size_t margin = curve_reach;
        const grid<Real>& g = nodes();
        if (g.length == 0)
            return;
        const std::size_t length = on_.order.given() ? g.intervals : 4096;
        const scheme<Real> named =
            on_.order.given() ? scheme<Real>() : checked_named_scheme(g, on_.rates);
        const std::array<int, 2> signs = find_signs();
        sample_reader<Samples> reader(y_);
        std::array<std::vector<Real>, parts> y;
        std::vector<Work> offsets;
        for (std::size_t first = 0, origin = 0; first < g.intervals; first += length)
        {
            const window w{difference_or_zero(first, margin), first,
                           (std::min)(first + length, g.intervals),
                           (std::min)(first + length + margin, g.intervals)};
            const auto passed = std::ptrdiff_t(w.origin - std::exchange(origin, w.origin));
            offsets.erase(offsets.begin(), offsets.begin() + passed);
            for (std::vector<Real>& part : y)
                part.erase(part.begin(), part.begin() + passed);
            while (offsets.size() <= w.seen())
            {
                offsets.push_back(offsets_.next());
                const std::array<Real, parts> own = split(reader.next());
                for (std::size_t k = 0; k < parts; ++k)
                    y[k].push_back(own[k]);
            }

            const grid<Real> seen = part_of(g, w);
            const node_values<Real> x = [&](std::size_t node) {
                return offsets_.origin().x_at(offsets[node]);
            };
            std::array<std::unique_ptr<const spline<Real>>, parts> splines;
            pieces_of_parts<Work> pieces{};
            for (std::size_t k = 0; k < parts; ++k)
            {
                splines[k] = on_.order.given()
                                 ? grid_spline(seen, x, on_.rates, on_.order, y[k].data())
                                 : local_spline(seen, x, named, signs[k], y[k].data());
                pieces[k] = &splines[k]->pieces();
            }
            visit(pieces, w.first - w.origin, w.last - w.origin,
                  [&](std::size_t node) { return offsets[node]; });
        }
    }

private:
    template <class Raw>
    static std::array<Real, parts> split(const Raw& given)
    {
        const auto y = detail::to_value<Value>(given);
        if constexpr (is_real<Value>)
            return {y};
        else
            return {y.real(), y.imag()};
    }

    /// An interpolant keeps the sign only if all its samples do.
    std::array<int, 2> find_signs() const
    {
        std::array<common_sign, 2> signs;
        sample_reader<Samples> reader(y_);
        for (std::size_t i = 0; i < reader.size(); ++i)
        {
            const std::array<Real, parts> own = split(reader.next());
            for (std::size_t k = 0; k < parts; ++k)
                signs[k].add(own[k]);
        }
        return {signs[0].value(), signs[1].value()};
    }

    /// It has the steps that the window sees, and all else of the whole.
    static grid<Real> part_of(const grid<Real>& g, const window& w)
    {
        grid<Real> part;
        part.intervals = w.seen();
        part.direction = g.direction;
        part.start = g.start;
        part.finish = g.finish;
        part.length = g.length;
        part.common_step = g.common_step;
        std::vector<Real> room;
        const Real* const steps = g.steps_at(w.origin, w.seen(), room);
        part.steps.assign(steps, steps + w.seen());
        for (auto each = std::lower_bound(g.repeats.begin(), g.repeats.end(), w.origin);
             each != g.repeats.end() && *each < w.end; ++each)
            part.repeats.push_back(*each - w.origin);
        return part;
    }

    const Samples& y_;
    sampling<Real> on_;
    grid<Real> equal_;
    node_offsets<Real, Spacing> offsets_;
};

} // namespace sard::detail

#endif
