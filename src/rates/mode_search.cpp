// Modes are added one at a time while each takes a significant share off the misfit. Those that
// later ones have made needless are then taken out again.

#include "mode_search.hpp"
#include "mode_guess.hpp"

namespace sard::detail::fit {

namespace {

constexpr std::size_t most_rates = 8;

/// The gain that each further unknown must bring, in variances of the noise. A new mode is the best
/// of many, so it must do far better than one that was named beforehand.
constexpr double gain_per_unknown = 12;

/// Whether values are as uncorrelated with their two neighbours as noise is.
class whiteness
{
public:
    void add(double value)
    {
        squares_ += square(value);
        next_ += value * last_;
        next_but_one_ += value * before_last_;
        before_last_ = last_;
        last_ = value;
        ++count_;
    }

    bool holds() const
    {
        // Measured noise is never quite white, which a long record would otherwise show.
        constexpr double tolerated = 0.05;
        // Of a correlation that is found by chance.
        constexpr double standard_errors = 3;
        return std::max(std::abs(next_), std::abs(next_but_one_)) <=
               (tolerated + standard_errors / std::sqrt(count_)) * squares_;
    }

    double mean_square() const { return squares_ / count_; }

private:
    double count_ = 0;
    double squares_ = 0;
    double next_ = 0;
    double next_but_one_ = 0;
    double last_ = 0;
    double before_last_ = 0;
};

/// The noise's variance where two fits differ. Noise often grows with the signal, and a mode that
/// fits the few noisiest points must be judged by them.
double variance_between(const points& p, const mode_fit& simpler, const mode_fit& fuller)
{
    constexpr std::size_t side = 5;
    const std::vector<double> before = residuals(p, simpler);
    const std::vector<double> after = residuals(p, fuller);
    double weighted = 0;
    double total = 0;
    double fourth_powers = 0;
    for (std::size_t i = 0; i < p.size(); ++i)
    {
        const std::size_t first = i - std::min(i, side);
        const std::size_t count = std::min(i + side + 1, p.size()) - first;
        const double nearby = dot(&after[first], &after[first], count) / double(count);
        weighted += square(before[i] - after[i]) * (nearby + square(p.epsilon * p.y[i]));
        total += square(before[i] - after[i]);
        fourth_powers += square(square(before[i] - after[i]));
    }
    const auto freedom = double(p.size() - fuller.unknowns());
    // A variance from few residuals may be far too low by chance.
    constexpr double few_residuals = 6;
    double caution = square(1 + few_residuals / freedom);
    // Unknowns that touch hardly more points than they number absorb the noise there.
    const double touched = square(total) / fourth_powers;
    caution *= 1 + square(2 * double(fuller.unknowns() - simpler.unknowns()) / touched);
    return caution * std::max(weighted / total * double(p.size()), fuller.misfit) / freedom;
}

bool is_significant(const points& p, const mode_fit& simpler, const mode_fit& fuller)
{
    const double gain = simpler.misfit - fuller.misfit;
    if (!(gain > 0) || simpler.misfit == infinity)
        return gain > 0;
    const std::size_t added = std::max<std::size_t>(1, fuller.unknowns() - simpler.unknowns());
    return gain > gain_per_unknown * double(added) * variance_between(p, simpler, fuller);
}

/// Two real rates cannot meet and become a pair, nor a pair part, by small steps. So each pair that
/// hardly rings is tried as two real rates, which are kept unless the pair is clearly better.
mode_fit with_pairs_parted(const points& p, mode_fit fit)
{
    for (std::size_t k = 0; k < fit.modes.size(); ++k)
    {
        const auto [rate, frequency] = fit.modes[k];
        const double scale = std::max(std::abs(rate), 1 / p.length);
        if (frequency == 0 || frequency > scale)
            continue;
        mode_fit parted = fit;
        parted.modes[k] = within_reach(p, {rate - scale / 3, 0});
        parted.modes.push_back(within_reach(p, {rate + scale / 3, 0}));
        parted = optimise(p, std::move(parted));
        if (!is_significant(p, parted, fit))
            fit = std::move(parted);
    }
    return fit;
}

/// The best fit with one more mode. Its misfit is infinite if none is worth trying.
mode_fit with_one_more(const points& p, const mode_fit& fit)
{
    const std::vector<double> left = residuals(p, fit);
    whiteness noise;
    for (const double each : left)
        noise.add(each);
    const auto has_room = [&](std::size_t rates) {
        return fit.rate_count() + rates <= most_rates && fit.unknowns() + 2 * rates < p.size();
    };
    mode_fit best;
    const auto attempt = [&](const mode_guess& guess) {
        const double least = gain_per_unknown * double(guess.mode.columns()) * noise.mean_square();
        if (guess.gain < std::min(least, fit.misfit / 2) && noise.holds())
            return;
        mode_fit wider = fit;
        wider.modes.push_back(guess.mode);
        wider = with_pairs_parted(p, optimise(p, std::move(wider)));
        if (best.misfit == infinity || is_significant(p, best, wider))
            best = std::move(wider);
    };
    if (!has_room(1) || fit.misfit <= p.rounding)
        return best;
    const mode_guess real = guess_real_mode(p, fit);
    attempt(real);
    if (has_room(2))
    {
        // A pair can stand in for real modes, and so is tried only where they have done poorly.
        constexpr double good_gain = 8;
        const mode_guess ringing = guess_ringing_mode(p, fit, left);
        if (!(best.misfit < (fit.misfit - ringing.gain) / 2) ||
            best.misfit > fit.misfit / good_gain)
            attempt(ringing);
    }
    return best;
}

/// Few points cannot meet the test of significance, but one rate may plainly be their trend.
bool explains_most(const points& p, const mode_fit& simpler, const mode_fit& fuller)
{
    constexpr double most_left = 0.1;
    constexpr double chance = 1e-3;
    const double by_chance = std::pow(chance, 2 / double(p.size() - fuller.unknowns()));
    return fuller.rate_count() == 1 &&
           fuller.misfit <
               simpler.misfit * (fuller.has_baseline ? std::min(most_left, by_chance) : most_left);
}

mode_fit grow(const points& p)
{
    mode_fit accepted;
    accepted.has_baseline = true;
    accepted = optimise(p, accepted);
    // One of several equal modes gains little until the others have been found too.
    constexpr int most_misses = 3;
    mode_fit current = accepted;
    for (int misses = 0; misses < most_misses;)
    {
        current = with_one_more(p, current);
        if (current.misfit == infinity)
            break;
        const bool is_kept =
            is_significant(p, accepted, current) || explains_most(p, accepted, current);
        misses = is_kept ? 0 : misses + 1;
        if (misses == 0)
            accepted = current;
    }
    return accepted;
}

/// The fits with one part less: no baseline, no mode k, a baseline for a slow mode, or a real rate
/// for a pair.
std::vector<mode_fit> simpler_than(const points& p, const mode_fit& fit)
{
    std::vector<mode_fit> choices;
    if (fit.has_baseline && !fit.modes.empty())
        choices.emplace_back(fit).has_baseline = false;
    for (std::size_t k = 0; k < fit.modes.size() && fit.rate_count() > 1; ++k)
    {
        std::vector<decay_mode>& modes = choices.emplace_back(fit).modes;
        modes.erase(modes.begin() + std::ptrdiff_t(k));
        if (fit.modes[k].columns() == 1 && !fit.has_baseline &&
            std::abs(fit.modes[k].rate) * p.length < 1)
            choices.emplace_back(mode_fit(choices.back())).has_baseline = true;
        if (fit.modes[k].columns() == 2)
            choices.emplace_back(fit).modes[k].frequency = 0;
    }
    return choices;
}

mode_fit prune(const points& p, mode_fit fit)
{
    for (mode_fit& simpler : simpler_than(p, fit))
    {
        simpler = optimise(p, std::move(simpler));
        if (!is_significant(p, simpler, fit))
            return prune(p, std::move(simpler));
    }
    return fit;
}

/// A straight line can be made of slow modes in many ways, none of which means anything.
bool is_straight(const points& p, const mode_fit& fit)
{
    mode_fit line;
    line.modes.push_back({0, 0});
    if (fit.unknowns() <= line.unknowns())
        return false;
    matrix a = linearise(p, line);
    triangularise(a, a.columns());
    return square(a(2, 2)) <=
           p.rounding + fit.misfit * (1 + gain_per_unknown / double(p.size() - fit.unknowns()));
}

/// Whether the fit leaves only noise of all the samples, and not just of its points.
bool explains(const record& r, const mode_fit& fit, double length)
{
    whiteness noise;
    double height = 0;
    points block;
    block.length = length;
    walk_nodes(r, [&](const double* x, const double* y, std::size_t count) {
        block.x.assign(x, x + count);
        block.y.assign(y, y + count);
        block.weight.resize(count, 1);
        height += dot(y, y, count) / double(r.size);
        for (const double each : residuals(block, fit))
            noise.add(each);
    });
    constexpr double roundings = 1024;
    return noise.holds() || noise.mean_square() <= square(roundings * r.epsilon) * height;
}

} // namespace

mode_fit find_modes(const points& p)
{
    return prune(p, grow(p));
}

mode_fit search_modes(const record& r)
{
    // Few points cannot show fast ringing, so more are taken while the samples are not explained.
    constexpr std::size_t most_points = 8192;
    constexpr std::size_t least_points = 128;
    constexpr std::size_t growth = 8;
    for (std::size_t count = least_points;; count *= growth)
    {
        const points p = reduce(r, count);
        const mode_fit fit = find_modes(p);
        if (p.size() == r.size || count >= most_points || explains(r, fit, p.length))
            return is_straight(p, fit) ? mode_fit() : fit;
    }
}

} // namespace sard::detail::fit
