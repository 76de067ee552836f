// Finds where a function lives, by samples at distances that grow or shrink geometrically.

#ifndef SARD_DETAIL_ADAPTIVE_SURVEY_HPP
#define SARD_DETAIL_ADAPTIVE_SURVEY_HPP

#include <sard/detail/adaptive/probing.hpp>

namespace sard::detail {

/// The ratio of one distance to the next. A decay takes a wider span than this to underflow.
inline constexpr int survey_ratio = 4;

/// Keeps a survey's points off the dyadic grids.
inline constexpr double survey_offset = 0.6180339887498949;

/// Probes ever closer to `anchor` from the side `direction`, as long as that shows nothing but 0.
template <class Value, class Real>
void close_in(panel<Value, Real>& p, integrand<Value, Real>& g, const Real& anchor, int direction)
{
    // After this many, each ratio is the square of the last.
    constexpr int even_rungs = 24;
    Real distance = p.width * Real(survey_offset);
    Real ratio = survey_ratio;
    for (int rung = 0; ratio < g.argument.largest / ratio; ++rung)
    {
        const Real t = anchor + distance * Real(direction);
        if (!(distance > least_separation * p.home->blur(t, g.argument)) || t < p.from || t > p.to)
            return;
        const probe<Value, Real>* seen = p.add_probe(g, t, distance, rung > 0);
        if (!seen || !detail::is_finite_value(seen->y) || !p.shows_only(Value(0), g.argument))
            return;
        if (rung >= even_rungs)
            ratio *= ratio;
        distance /= ratio;
    }
}

/// For a range that is far too long for its function, which then lives at an end or around 0.
template <class Value, class Real>
void look_closer(panel<Value, Real>& p, integrand<Value, Real>& g)
{
    for (const int direction : {1, -1})
    {
        detail::close_in(p, g, direction > 0 ? p.from : p.to, direction);
        if (p.from < 0 && p.to > 0)
            detail::close_in(p, g, Real(0), direction);
    }
}

/// Notes the steepest of the caller's modes at each end of a finite piece.
template <class Real>
void note_layers(piece<Real>& part, const space<Real>& s)
{
    for (const complex_rate<Real>& rate : definition_of(s).rates)
    {
        Real& fastest = part.layers[rate.real > 0 ? 0 : 1];
        fastest = (std::max)(fastest, absolute(rate.real));
    }
}

/// Probes the layer of each such mode, if the grid steps over it.
template <class Value, class Real>
void look_into_layers(panel<Value, Real>& p, integrand<Value, Real>& g)
{
    for (const side end : {side::start, side::end})
        if (const Real steepness = p.steepness_at(end); steepness > 0)
        {
            const Real distance = p.width / steepness * Real(survey_offset);
            const Real t = end == side::start ? Real(p.from + distance) : Real(p.to - distance);
            if (distance > least_separation * p.home->blur(t, g.argument))
                if (probe<Value, Real>* seen = p.add_probe(g, t, p.width))
                    seen->is_in_layer = true;
        }
}

/// Where the caller names jumps, a bound is often at one too, as both are for floor(x) on [0, 10].
/// Its sample gives way to one just inside, if that is clearly nearer to the next.
template <class Value, class Real>
void look_inside_bounds(panel<Value, Real>& p, integrand<Value, Real>& g)
{
    for (const side end : {side::start, side::end})
    {
        const std::size_t index = end == side::start ? 0 : 1;
        Value& y = index == 0 ? p.y.front() : p.y.back();
        const Value& next = p.y[index == 0 ? 1 : p.intervals() - 1];
        if (!p.is_outermost(end) || p.is_open_at(end) || !p.home->is_open[1 - index] ||
            !detail::is_finite_value(y) || !p.has_room())
            continue;
        const auto* seen = p.add_probe(g, p.home->just_inside(index, g.argument), Real(0), true);
        if (seen &&
            2 * detail::rough_size(Value(seen->y - next)) < detail::rough_size(Value(y - next)))
            y = seen->y;
    }
}

/// Divides an infinite range into a finite piece that holds the bulk of the function, and tails.
template <class Value, class Real>
class survey
{
public:
    /// The range runs from `origin` in each of the `directions`, 1 or -1. The function has died
    /// away where distance times size is below the share `negligible` of its largest.
    survey(integrand<Value, Real>& g, const Real& origin, std::vector<Real> directions,
           const Real& negligible, std::size_t allowance)
        : g_(g), origin_(origin), directions_(std::move(directions)), negligible_(negligible),
          allowance_(allowance), peak_((std::max)(Real(1), absolute(origin)) * Real(survey_offset))
    {
        find_any();
        climb_inwards();
        walk_outwards();
        look_beyond(Real(peak_ / survey_ratio), false);
        if (dead_)
            look_beyond(*dead_, true);
    }

    /// The finite piece comes first.
    std::vector<piece<Real>> pieces() const
    {
        // An exponential dies within this many times the distance of its peak. A power takes so
        // much longer that it is better left to the tail.
        constexpr int longest = 256;
        const bool dies_soon = dead_ && *dead_ / longest <= peak_;
        const Real wanted = (std::min)(dies_soon ? *dead_ : Real(peak_ * 2), Real(room() / 2));
        // A length of few bits makes the nodes exact.
        using std::ceil;
        constexpr int lengths_per_octave = 4;
        const Real grain = unit_near(wanted) / lengths_per_octave;
        const Real reach = ceil(wanted / grain) * grain;
        std::vector<piece<Real>> all{{origin_, origin_}};
        for (const Real& direction : directions_)
        {
            const Real edge = g_.argument.rounded(origin_ + direction * reach);
            (direction < 0 ? all[0].from : all[0].to) = edge;
            all.push_back({Real(0), Real(1),
                           far_side<Real>{origin_, Real(edge - origin_),
                                          dead_ ? Real(reach / *dead_) : Real(0)}});
        }
        return all;
    }

    /// The survey's samples on one of the pieces.
    std::vector<probe<Value, Real>> probes_on(const piece<Real>& part) const
    {
        std::vector<probe<Value, Real>> on;
        for (const auto& [x, y] : seen_)
        {
            const Real t = part.tail ? Real(part.tail->reach / (x - origin_)) : x;
            const Real span = part.tail ? t : absolute(Real(x - origin_));
            const Real closest = step_between(part.from, part.to, short_panel) * Real(closest_look);
            if (part.from <= t && t <= part.to)
                on.push_back({t, x, part.weighted(y, t), span, !part.tail && span < closest});
        }
        return on;
    }

    /// What the function threw at the first sample that failed, if any did.
    std::exception_ptr failure() const { return failure_; }

private:
    Real room() const { return g_.argument.largest - absolute(origin_); }

    bool can_look_at(const Real& distance) const
    {
        // The finite piece needs room for its nodes, and a tail for the first of its own.
        constexpr int fewest_numbers = 1024;
        const Real least =
            fewest_numbers *
            (std::max)(Real(g_.argument.epsilon * absolute(origin_)), g_.argument.least);
        return seen_.size() + directions_.size() <= allowance_ && distance > least &&
               distance < room() / int(2 * long_panel);
    }

    /// Distance times size, or nothing where the function has no value.
    std::optional<Real> mass_at(const Real& distance)
    {
        Real size = 0;
        for (const Real& direction : directions_)
        {
            const Real x = g_.argument.rounded(origin_ + direction * distance);
            auto known = std::find_if(seen_.begin(), seen_.end(),
                                      [&](const auto& each) { return each.first == x; });
            if (known == seen_.end())
            {
                g_.afford(1);
                const auto failed = [&] {
                    failure_ = failure_ ? failure_ : std::current_exception();
                    return Value(no_number<Real>());
                };
                known =
                    seen_.emplace(known, x, detail::catch_pole([&] { return g_.f(x); }, failed));
            }
            if (!detail::has_underflowed(known->second))
                size += detail::magnitude(known->second);
        }
        return is_finite(size) ? std::optional<Real>(size * distance) : std::nullopt;
    }

    /// Whether the mass at that distance is the largest so far.
    bool rises_at(const Real& distance)
    {
        const Real mass = mass_at(distance).value_or(Real(0));
        if (!(mass > height_))
            return false;
        peak_ = distance;
        height_ = mass;
        return true;
    }

    /// First far in both directions, and then ever more densely over the usual scales.
    void find_any()
    {
        constexpr int far_octaves = 128;
        constexpr int usual_octaves = 24;
        constexpr int densest = 8;
        const Real start = peak_;
        const auto finds = [&](double octaves) {
            using std::ldexp;
            for (const double power : {octaves, -octaves})
            {
                const double whole = std::floor(power);
                const Real distance =
                    ldexp(start, int(whole)) * convert<Real>(std::exp2(power - whole));
                if (can_look_at(distance) && rises_at(distance))
                    return true;
            }
            return false;
        };
        // Many a function lives around 0, wherever its range begins.
        const Real past_zero = absolute(origin_) + Real(survey_offset);
        if (origin_ * directions_[0] < 0 && can_look_at(past_zero) && rises_at(past_zero))
            return;
        for (int octave = 0; octave <= far_octaves; octave += 2)
            if (finds(octave))
                return;
        for (int density = 1; density <= densest; density *= 2)
            for (int k = 1; k < usual_octaves * density; k += 2)
                if (finds(double(k) / density))
                    return;
    }

    void climb_inwards()
    {
        while (height_ > 0 && can_look_at(Real(peak_ / survey_ratio)) &&
               rises_at(Real(peak_ / survey_ratio)))
        {}
    }

    /// A second scale, far shorter or far longer, would hide in the first step of a piece.
    void look_beyond(Real distance, bool is_outwards)
    {
        // Six reach a million times as far. The first are short, since the foot of a second peak
        // shows only where the first has fallen below it.
        constexpr int rungs = 6;
        constexpr int most_rungs = 16;
        constexpr int longest_stride = 64;
        // A mass that falls by less than this share on a rung is that of 1/x.
        constexpr int steady = 1024;
        std::array<Real, 2> earlier{distance, distance};
        Real last = can_look_at(distance) ? mass_at(distance).value_or(Real(0)) : Real(0);
        bool was_rising = false;
        for (int rung = 1; rung <= most_rungs; ++rung)
        {
            const auto stride = Real((std::min)(1 << rung, longest_stride));
            distance = is_outwards ? Real(distance * stride) : Real(distance / stride);
            const std::optional<Real> mass =
                can_look_at(distance) ? mass_at(distance) : std::nullopt;
            if (!mass)
                return;
            const bool is_rising = *mass > last - last / steady;
            if (was_rising && !is_rising)
                climb({earlier[0], earlier[1], distance});
            if (rung >= rungs && !is_rising)
                return;
            earlier = {earlier[1], distance};
            last = *mass;
            was_rising = is_rising;
        }
    }

    /// Closes in on the largest mass between two distances, from a higher one in their middle, so
    /// that a sample shows the size of that peak and not just its foot.
    void climb(std::array<Real, 3> bracket)
    {
        using std::sqrt;
        // Near enough to the top of a peak whose width is a tenth of its distance.
        constexpr double narrow = 1.25;
        auto& [low, middle, high] = bracket;
        if (high < low)
            std::swap(low, high);
        while (true)
        {
            const bool is_above = high / middle > middle / low;
            const Real ratio = (is_above ? high : low) / middle;
            const Real distance = middle * sqrt(ratio);
            if ((is_above ? ratio : Real(1 / ratio)) < Real(narrow) || !can_look_at(distance))
                return;
            if (mass_at(distance) > mass_at(middle))
                (is_above ? low : high) = std::exchange(middle, distance);
            else
                (is_above ? high : low) = distance;
        }
    }

    void walk_outwards()
    {
        // A power of x would keep the walk going.
        constexpr int farthest = 4096;
        // A finite piece that is longer than it need be by this much costs under one halving.
        constexpr double finest_ratio = 1.5;
        Real alive = peak_;
        Real ratio = survey_ratio;
        while (alive / farthest < peak_ && can_look_at(Real(alive * ratio)) &&
               goes_on(alive, ratio))
            // On a falling tail, a second peak shows only close by.
            ratio = alive == peak_ ? survey_ratio : survey_ratio / 2;
        // Once past the end of the function, go back in finer steps.
        using std::sqrt;
        while (ratio > Real(finest_ratio) && alive / farthest < peak_ &&
               can_look_at(Real(alive * ratio)))
            goes_on(alive, ratio = sqrt(ratio));
    }

    /// Whether the function is still alive at `ratio` times that distance, which then moves there.
    bool goes_on(Real& alive, const Real& ratio)
    {
        const Real distance = alive * ratio;
        const std::optional<Real> mass = mass_at(distance);
        const bool is_alive = mass && *mass > negligible_ * height_;
        if (is_alive)
            rises_at(alive = distance);
        else if (mass)
            dead_ = distance;
        return is_alive;
    }

    integrand<Value, Real>& g_;
    Real origin_;
    std::vector<Real> directions_;
    Real negligible_;
    std::size_t allowance_;
    std::vector<std::pair<Real, Value>> seen_;
    /// The distance of the largest mass, and that mass.
    Real peak_;
    Real height_ = 0;
    std::optional<Real> dead_;
    std::exception_ptr failure_;
};

} // namespace sard::detail

#endif
