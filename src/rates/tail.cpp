// Decides whether the samples decay, and offers the models of their tail to the safe rule.

#include "tail.hpp"
#include "../estimate/choice.hpp"
#include "tail_models.hpp"

#include <numeric>

namespace sard::detail::fit {

namespace {

record last_of(const record& r, std::size_t count)
{
    count = std::clamp(count, least_tail_size, r.size);
    return r.part(r.size - count, count);
}

/// Whether the points differ from their neighbours as much as from their mean. With noise alone
/// they differ twice as much, in squares, and along a trend or a peak hardly at all.
bool shows_no_trend(const std::vector<double>& y)
{
    const double mean = std::accumulate(y.begin(), y.end(), 0.0) / double(y.size());
    double excess = 0;
    for (std::size_t i = 0; i < y.size(); ++i)
        excess += square(y[i] - y[i > 0 ? i - 1 : 0]) - square(y[i] - mean);
    return excess > 0;
}

struct outline
{
    explicit outline(const record& r)
    {
        // Noise and beats keep later crests of a steady wave about this near to the highest.
        constexpr double near_height = 0.9;
        double before_fall = 0;
        node_walker nodes(r);
        for (std::size_t i = 0; i < r.size; ++i, nodes.advance())
        {
            const double size = std::abs(nodes.y());
            peak = size > height ? i : peak;
            height = std::max(height, size);
            before_fall = size < height / 2 ? height : before_fall;
            last_return = std::min(size, before_fall) > near_height * height ? i : last_return;
            low = std::min(low, nodes.y());
            high = std::max(high, nodes.y());
            usual_size += square(size) / double(r.size);
        }
        usual_size = std::sqrt(usual_size);
        length = nodes.distance();
    }

    double height = 0;
    std::size_t peak = 0;
    /// The last sample that is back near the height, after a fall from there to under half of it.
    std::size_t last_return = 0;
    double low = infinity;
    double high = -infinity;
    /// The root of the mean square.
    double usual_size = 0;
    double length = 0;
};

/// No tail, if the samples `last` are only rounding, or lie far below the height while those of
/// `longer` scatter about 0.
std::optional<model_tail> vanished(const record& last, const record& longer, double height)
{
    // Larger swings may as well be a wave that goes on.
    constexpr double far_below = 0.05;
    // That of a few operations.
    const double rounding = 16 * last.epsilon;
    const outline end(last);
    const auto scatters = [&] {
        const outline around(longer);
        return around.low < 0 && around.high > 0;
    };
    if (end.height <= rounding * height || (end.usual_size <= far_below * height && scatters()))
        return model_tail{{0, end.usual_size * end.length}};
    return std::nullopt;
}

/// What the models make of the samples from the peak on, and of the last half and quarter of those.
/// Nothing if one of them shows that there is no area.
std::optional<std::vector<model_tail>> model_tails(const record& r, const tail_window& falling)
{
    // `by_modes` sees every sample of a window this long, and so follows the fastest ringing.
    constexpr std::size_t in_full = 2 * tail_points;
    // A model that is this sure leaves the others nothing to add.
    constexpr double sure = 1e-9;
    const std::size_t size = falling.samples.size;
    const std::size_t whole = std::max(size, least_log_points);
    const std::size_t half = falling.swings ? std::min(size / 2, in_full) : size / 2;
    // A third search for modes would cost more time than all the rest.
    using trial = std::pair<std::size_t, std::vector<tail_model*>>;
    const std::array<trial, 3> trials{trial{whole, {by_modes, by_power, by_gamma}},
                                      trial{half, {by_modes, by_power, by_gamma}},
                                      trial{size / 4, {by_power, by_gamma}}};
    std::vector<model_tail> tails;
    for (const auto& [count, models] : trials)
    {
        const tail_window window =
            count == size ? falling : tail_window(last_of(r, count), falling.reach);
        for (tail_model* const model : models)
        {
            const auto tail = model(window);
            if (tail && tail->area == infinity)
                return std::nullopt;
            if (tail && std::isfinite(tail->area + tail->error))
                tails.push_back(*tail);
            if (tail && tail->error < sure * std::abs(tail->area))
                return tails;
        }
    }
    return tails;
}

/// No samples bound a tail from above, so the safe rule and each model must allow for what the
/// others find. The surest model comes last.
void allow_for_rivals(model_tail& safe, std::vector<model_tail>& tails)
{
    // No line can bound a slower decay that has hardly begun to show. So a model whose error is
    // under this share of its distance from the safe rule has no rival, and needs room to get
    // there.
    constexpr double beyond_dispute = 1e-3;
    // A noisy power law is predicted as well by exponentials, whose tail is far smaller. So each
    // bar reaches a little past any larger tail that is not mere noise.
    constexpr double mere_noise = 4;
    constexpr double past = 1.5;
    if (const double distance = tails.empty() ? 0 : std::abs(tails.back().area - safe.area);
        distance > 0 && tails.back().error < beyond_dispute * distance)
    {
        tails.erase(tails.begin(), tails.end() - 1);
        safe.error = std::max(safe.error, distance);
        return;
    }
    double largest = 0;
    for (const model_tail& tail : tails)
        if (tail.error < mere_noise * std::abs(tail.area))
            largest = std::max(largest, std::abs(tail.area));
    const double gain = safe.area != 0 ? safe.least_error / std::abs(safe.area) : 0;
    for (model_tail& tail : tails)
    {
        const double size = std::abs(tail.area);
        tail.least_error =
            std::max(past * (largest - size),
                     std::min(gain * size, most_unseen * (tail.error - tail.unseen)));
    }
    safe.least_error = std::max(safe.least_error, past * (largest - std::abs(safe.area)));
}

model_tail choose_tail(model_tail safe, std::vector<model_tail> tails)
{
    // Each model has several windows in which to look good.
    constexpr double handicap = 2;
    // The surest comes last, so that it is held against the others.
    std::sort(tails.begin(), tails.end(),
              [](const model_tail& a, const model_tail& b) { return a.error > b.error; });
    allow_for_rivals(safe, tails);
    choice chosen(safe, safe.least_error);
    for (const model_tail& tail : tails)
    {
        const double error = std::min(tail.error, std::abs(tail.area - safe.area) + safe.error);
        const double seen_share = error > 0 ? (tail.error - tail.unseen) / error : 1;
        // The safe rule's error may be mostly that of a larger tail. A smaller one cannot use that.
        const bool is_smaller = std::abs(tail.area) < std::abs(safe.area);
        const double lopsided = is_smaller ? std::max(1.0, safe.error / std::abs(safe.area)) : 1;
        chosen.offer({tail.area, error}, handicap * seen_share * lopsided, tail.least_error);
    }
    const auto beyond = [=](double distance) {
        double sum = chosen.share_of_safe() * safe.beyond(distance);
        for (std::size_t k = 0; k < tails.size(); ++k)
            if (chosen.share_of_model(k) != 0)
                sum += chosen.share_of_model(k) * tails[k].beyond(distance);
        return sum;
    };
    return {chosen.result(), beyond};
}

/// For a record whose last samples, up to `size`, say nothing of a tail: no area, and as the error
/// all that the samples before them leave. Nothing if those do not decay.
std::optional<model_tail> left_by_earlier(const record& r, double size, double other_height)
{
    std::size_t count = r.size;
    for (node_walker nodes(r.mirrored()); count > 0 && std::abs(nodes.y()) <= size; nodes.advance())
        --count;
    const auto earlier = count < least_tail_size || count == r.size
                             ? std::nullopt
                             : tail_of(r.part(0, count), other_height);
    return earlier ? std::optional(model_tail{{0, std::abs(earlier->area) + earlier->error}})
                   : std::nullopt;
}

} // namespace

bounded_area part_of(const model_tail& tail, double from, double to)
{
    const auto beyond = [&](double distance) {
        return distance == 0 ? tail.area : distance < infinity ? tail.beyond(distance) : 0;
    };
    const double area = beyond(from) - beyond(to);
    // The tail's error is either that of its height or that of its time constant.
    const double share = tail.error / std::abs(tail.area);
    if (!std::isfinite(share) || (from == 0 && to == infinity))
        return {area, tail.error};
    const double slower = (1 + share) * (beyond(from / (1 + share)) - beyond(to / (1 + share)));
    return {area, std::max(share * std::abs(area), std::abs(slower - area))};
}

std::optional<model_tail> tail_of(const record& r, double other_height)
{
    const outline whole(r);
    const std::size_t falling = r.size - whole.peak;
    std::optional<model_tail> none =
        other_height > whole.height
            ? vanished(last_of(r, r.size / 4), r, other_height)
            : vanished(last_of(r, falling / 4), last_of(r, falling / 2), whole.height);
    const bool returns_late = 4 * whole.last_return > 3 * r.size;
    if (falling == 1 || returns_late)
        return none;

    const double last = node_walker(r.mirrored()).y();
    // The zeros may be true, or stand for values below a detection limit.
    if (last == 0)
        return left_by_earlier(r, 0, other_height).value_or(model_tail());

    // The peak of samples that have hardly fallen may be a chance of the noise.
    const bool has_fallen = 2 * std::abs(last) < whole.height;
    const tail_window window(last_of(r, has_fallen ? falling : std::max(falling, r.size / 2)),
                             whole.length);
    const auto tails = model_tails(r, window);
    if (!tails)
        return none;
    if (const auto safe = window.swings ? std::nullopt : by_log_lines(window))
    {
        // Fewer samples that show no trend were a drug's slow phase.
        constexpr std::size_t many = 10;
        if (!has_fallen && window.samples.size >= many && shows_no_trend(window.log_size))
            return std::nullopt;
        return choose_tail(*safe, *tails);
    }
    if (none)
        return choose_tail(*none, *tails);
    if (!window.swings)
        return std::nullopt;

    // The sign changes before the samples have died away. Either noise has just overtaken a decay,
    // or a model finds ringing. With more than this share, records of mere noise got a tail.
    constexpr double small_share = 0.1;
    if (const auto earlier = left_by_earlier(r, small_share * whole.height, other_height))
        return choose_tail(*earlier, *tails);
    const outline recent(window.samples);
    const double open = recent.usual_size * recent.length;
    const model_tail ringing = choose_tail({{0, open}}, *tails);
    return ringing.error < small_share * open ? std::optional(ringing) : std::nullopt;
}

} // namespace sard::detail::fit
