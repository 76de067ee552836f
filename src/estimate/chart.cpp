#include "chart.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace sard::detail::fit {

namespace {

/// Hands out the nodes on one side of an interval, however far it must go for them.
class chart_side
{
public:
    /// `outward` begins at the interval. In log x, `per_x` is the direction over that node's x.
    chart_side(const record& outward, double width, std::optional<double> per_x)
        : nodes_(outward), width_(width), per_x_(per_x)
    {}

    bool advance()
    {
        for (const double start = distance_; nodes_.advance() && stretch() > least_stretch;)
        {
            distance_ =
                (per_x_ ? std::abs(std::log1p(nodes_.distance() * *per_x_)) : nodes_.distance()) /
                width_;
            if (distance_ - start >= chart::least_gap)
                return has_node();
        }
        return false;
    }

    /// After a failed `advance`, the node is the last one, which was too close.
    bool has_node() const
    {
        return distance_ > 0 && distance_ < infinity && stretch() > least_stretch;
    }

    /// In widths of the interval.
    double distance() const { return distance_; }
    double y() const { return nodes_.y(); }
    /// In log x, the node's x over that of the interval's node.
    double stretch() const { return per_x_ ? 1 + nodes_.distance() * *per_x_ : 1; }

private:
    /// Nearer to 0 than this, an x that is found by subtracting steps has lost half of its digits.
    static constexpr double least_stretch = 1e-8;

    node_walker nodes_;
    double width_;
    std::optional<double> per_x_;
    double distance_ = 0;
};

/// In log x if the interval's `origin` is given.
chart gather(const record& r, std::size_t i, double step, std::optional<double> origin)
{
    chart c{};
    c.scale = origin ? std::log1p(step / *origin) : step;
    c.tilt = origin ? c.scale : 0;
    std::array<double, 2> y{};
    r.read_samples(i, 2, y.data());
    c.trapezoid = step * (y[0] + y[1]) / 2;
    const auto put = [&](std::size_t j, double position, double sample, double factor) {
        c.position[j] = position;
        c.sample[j] = sample;
        c.value[j] = sample * factor;
    };
    const double low = c.origin = origin.value_or(1);
    const double high = origin ? *origin + step : 1;
    put(chart::own, 0, y[0], low);
    put(chart::own + 1, 1, y[1], high);

    const auto in_log = [&](double per_x) { return origin ? std::optional(per_x) : std::nullopt; };
    chart_side left(r.part(0, i + 1).mirrored(), std::abs(c.scale), in_log(-1 / low));
    chart_side right(r.part(i + 1, r.intervals() - i), std::abs(c.scale), in_log(1 / high));
    const auto take = [&](bool from_left, bool from_right) {
        if (from_left)
            put(--c.first, -left.distance(), left.y(), low * left.stretch());
        if (from_right)
            put(++c.last, 1 + right.distance(), right.y(), high * right.stretch());
    };
    // Both sides get their turn, so that a mirrored record gives a mirrored chart.
    for (bool has_left = true, has_right = true;
         (has_left || has_right) && c.size() + has_left + has_right <= most_series_nodes;)
    {
        has_left = has_left && left.advance();
        has_right = has_right && right.advance();
        take(has_left, has_right);
    }
    // Close nodes are better than none: they can still tell a line from an exponential.
    if (c.size() == 2)
        take(left.has_node(), right.has_node());
    return c;
}

/// It keeps the nodes as far as the values have one sign.
std::optional<chart> in_logarithms(chart c)
{
    const double top = std::max(c.value[chart::own], c.value[chart::own + 1],
                                [](double a, double b) { return std::abs(a) < std::abs(b); });
    const auto take = [&](std::size_t j) {
        const double ratio = c.value[j] / top;
        const bool is_usable = ratio > 0 && ratio < infinity;
        c.value[j] = is_usable ? std::log(ratio) : 0;
        return is_usable;
    };
    if (!take(chart::own) || !take(chart::own + 1))
        return std::nullopt;
    const std::size_t first = std::exchange(c.first, chart::own);
    const std::size_t last = std::exchange(c.last, chart::own + 1);
    while (c.first > first && take(c.first - 1))
        --c.first;
    while (c.last < last && take(c.last + 1))
        ++c.last;
    c.scale *= top;
    c.is_logarithmic = true;
    return c;
}

} // namespace

interval_charts charts_around(const record& r, std::size_t i, std::optional<double> origin)
{
    // This many steps from 0, log x is too like x to repay the time.
    constexpr double furthest = 64;
    double step = 0;
    r.read_steps(i, 1, &step);
    interval_charts all{gather(r, i, step, std::nullopt), {}, {}, {}};
    all.log_y = in_logarithms(all.plain);
    const double nearer = !origin ? 0 : *origin < 0 ? -(*origin + step) : *origin;
    if (nearer > 0 && step / nearer < infinity && nearer < furthest * step)
    {
        all.log_x = gather(r, i, step, origin);
        all.log_both = in_logarithms(*all.log_x);
    }
    return all;
}

chart_curve::chart_curve(const chart& c, const newton_bend<double>& bend, bool goes_straight)
    : bend_(bend), samples_{c.sample[chart::own], c.sample[chart::own + 1]}, origin_(c.origin),
      tilt_(c.tilt), rise_(c.rise()), is_logarithmic_(c.is_logarithmic),
      goes_straight_(goes_straight)
{}

double chart_curve::operator()(double s) const
{
    // The change in x, over the x of the first node.
    const double stretch = tilt_ == 0 ? 0 : s * std::expm1(tilt_);
    const double t = tilt_ == 0 ? s : std::log1p(stretch) / tilt_;
    const double inside = goes_straight_ ? std::clamp(t, 0.0, 1.0) : t;
    const double above = (inside * (inside - 1) + (t - inside) * (2 * inside - 1)) * bend_(inside);
    if (is_logarithmic_)
        // From the larger value, so that nothing overflows.
        return rise_ > 0 ? samples_[1] * std::exp((t - 1) * (rise_ - tilt_) + above)
                         : samples_[0] * std::exp(t * (rise_ - tilt_) + above);
    if (tilt_ == 0)
        return samples_[0] + t * rise_ + above;
    return (samples_[0] + (t * rise_ + above) / origin_) / (1 + stretch);
}

bounded_area chart_curve::correction(const chart& c) const
{
    const double left = c.value[chart::own];
    const auto above_chord = [&](double s) {
        const double above = s * (s - 1) * bend_(s);
        return is_logarithmic_ ? std::exp(left + s * rise_ + above) - std::exp(left + s * rise_)
                               : above;
    };
    // This rule is exact on the polynomial through all the nodes of a chart.
    using rule = boost::math::quadrature::gauss_kronrod<double, 15>;
    double error = 0;
    const double mean = rule::integrate(above_chord, 0.0, 1.0, 0, 0.0, &error);
    if (!is_logarithmic_)
        return {c.scale * (left + rise_ / 2 + mean) - c.trapezoid, 0};
    // The chord is an exponential that falls from 1, whose mean is known however steep it is.
    const double chord = rise_ == 0 ? 1 : -std::expm1(-std::abs(rise_)) / std::abs(rise_);
    return {c.scale * (chord + mean) - c.trapezoid, std::abs(c.scale) * error};
}

} // namespace sard::detail::fit
