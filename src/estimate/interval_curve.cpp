#include "interval_curve.hpp"
#include "choice.hpp"

#include <sard/detail/pieces/piece_fitter.hpp>

namespace sard::detail::fit {

namespace {

bool holds_peak(const chart& c)
{
    const auto size = [&](std::size_t j) { return std::abs(c.sample[j]); };
    return c.first < chart::own && size(chart::own - 1) < size(chart::own) &&
           c.last > chart::own + 1 && size(chart::own + 2) < size(chart::own + 1);
}

blended_curve choose_curve(const interval_charts& charts, double enough)
{
    blended_curve curve = by_monotone_cubics(charts);
    const std::size_t cubics = curve.shares.size();
    choice chosen(curve);
    // Four series with many cuts each have many chances to look good. Without this handicap
    // against the safe rule, one of them put a bump of 13% at the end of an infusion.
    double handicap = 2;
    const auto offer = [&](const chart& c, double least_error) {
        const double scale = std::abs(c.scale);
        const interval_series<double> series(c, enough / scale);
        const double error =
            scale * (c.is_logarithmic ? std::expm1(series.error()) : series.error());
        if (!(handicap * error < chosen.result().error) || c.size() < 4)
            return;
        const chart_curve& model =
            curve.shares.emplace_back(0, chart_curve(c, series.bend(), false)).second;
        const auto [area, error_of_rule] = model.correction(c);
        if (chosen.offer({area, error + error_of_rule}, handicap, least_error))
            handicap = 1;
    };
    offer(charts.plain, 0);
    // The flanks of a peak can fix its top in logarithms, and yet not show that it was clipped.
    const double least_error = holds_peak(charts.plain) ? chosen.result().error : 0;
    for (const std::optional<chart>* c : {&charts.log_y, &charts.log_x, &charts.log_both})
        if (*c && chosen.result().error > enough)
            offer(**c, least_error);

    static_cast<bounded_area&>(curve) = chosen.result();
    for (std::size_t k = curve.shares.size(); k-- > 0;)
    {
        double& share = curve.shares[k].first;
        share = k < cubics ? share * chosen.share_of_safe() : chosen.share_of_model(k - cubics);
        if (share == 0)
            curve.shares.erase(curve.shares.begin() + std::ptrdiff_t(k));
    }
    return curve;
}

/// The chart of a gap skips the nodes beside it, and so does not see their noise. That moves the
/// mean across the gap as far as it moves the means of its neighbours.
double error_from_neighbours(const record& r, std::size_t i, double enough)
{
    const std::size_t first = difference_or_zero(i, 1);
    const std::size_t count = std::min(i + 2, r.intervals()) - first;
    std::array<double, 3> steps{};
    r.read_steps(first, count, &steps[first + 1 - i]);
    if (!is_gap(steps[0], steps[1], steps[2]))
        return 0;
    double error = 0;
    for (std::size_t j = first; j < first + count; ++j)
        if (const double share = steps[j + 1 - i] / steps[1]; j != i && share > 0)
            error += choose_curve(charts_around(r, j, {}), enough * share).error / share;
    return count > 1 ? error / double(count - 1) : 0;
}

/// Numbers that `estimated_curve` was given.
class given_samples final : public sample_source
{
public:
    explicit given_samples(const nearby_samples& given) : given_(given) {}

    void read_samples(std::size_t first, std::size_t count, double* out) const override
    {
        std::copy_n(&given_.y[first], count, out);
    }

    void read_steps(std::size_t first, std::size_t count, double* out) const override
    {
        std::copy_n(given_.steps.data() + first, count, out);
    }

private:
    const nearby_samples& given_;
};

} // namespace

interval_curve::interval_curve(const record& r, std::size_t i, std::optional<double> origin,
                               double enough)
    : curve_(choose_curve(charts_around(r, i, origin), enough))
{
    r.read_samples(i, 2, ends_.data());
    r.read_steps(i, 1, &step_);
    curve_.error = std::max(curve_.error, error_from_neighbours(r, i, enough));
}

double interval_curve::operator()(double s) const
{
    if (curve_.shares.empty())
        return (1 - s) * ends_[0] + s * ends_[1];
    // From the smaller sample, which keeps a level exact and the digits of a steep decay.
    const double base = std::abs(ends_[0]) < std::abs(ends_[1]) ? ends_[0] : ends_[1];
    double sum = 0;
    for (const auto& [share, curve] : curve_.shares)
        sum += share * (curve(s) - base);
    return base + sum;
}

void interval_curve::write_pieces(std::vector<curve_piece>& out) const
{
    out.assign(1, {1, {ends_[0], ends_[1]}});
    const auto is_one_piece = [](const auto& each) {
        return each.second.plain_bend() && each.second.plain_bend()->degree <= interpolant_degree;
    };
    if (std::all_of(curve_.shares.begin(), curve_.shares.end(), is_one_piece))
    {
        for (const auto& [share, curve] : curve_.shares)
        {
            const auto bend = curve.plain_bend()->between(0, 0).bend;
            for (std::size_t j = 0; j < bend.size(); ++j)
                out[0].curve.bend[j] += share * bend[j];
        }
        return;
    }

    // As shares of the curve's value. The first lies well above the rounding of its logarithm, and
    // with the second a steep decay still shows no ripple.
    constexpr double finest = 1e-11;
    constexpr double coarsest = 1e-4;
    const double of_error = curve_.error / (step_ * largest_size(ends_.data(), 2)) / 64;
    const double tolerance = of_error < coarsest ? std::max(of_error, finest) : coarsest;
    const auto is_close = [&](const piece_trial<double>& trial) {
        const auto [low, high] =
            std::minmax({std::abs(trial.curve.left), std::abs(trial.curve.right)});
        const bool has_one_sign =
            std::min(ends_[0], ends_[1]) > 0 || std::max(ends_[0], ends_[1]) < 0;
        return !(trial.miss >
                 tolerance * (has_one_sign ? low : high) + std::numeric_limits<double>::min()) ||
               trial.share < finest;
    };
    out.clear();
    static const piece_fitter<double> fitter;
    fitter.cover(
        ends_[0], ends_[1], [this](double before, double /*after*/) { return (*this)(before); },
        is_close,
        [&](double share, const bent_chord<double>& curve) {
            out.push_back({share, curve});
        });
}

} // namespace sard::detail::fit

namespace sard::detail {

double estimated_curve(const nearby_samples& given, std::vector<curve_piece>& out)
{
    const fit::given_samples source(given);
    const fit::record r{&source, 0, given.intervals + 1, false,
                        std::numeric_limits<double>::epsilon()};
    const fit::interval_curve curve(r, given.own, given.origin, given.enough);
    curve.write_pieces(out);
    return curve.correction().error;
}

} // namespace sard::detail
