// What a whole grid can do that its panels cannot: periods, and exponentials that it does not
// resolve.

#ifndef SARD_DETAIL_ADAPTIVE_WHOLE_GRID_HPP
#define SARD_DETAIL_ADAPTIVE_WHOLE_GRID_HPP

#include <sard/detail/adaptive/panel_rules.hpp>
#include <sard/detail/adaptive/period.hpp>
#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/record/curve.hpp>

namespace sard::detail {

/// For a grid of finite samples.
template <class Value, class Real>
class whole_grid
{
public:
    whole_grid(const panel<Value, Real>& p, const integrand<Value, Real>& g)
        : p_(p), y_(p.y), n_(p.intervals()), rounding_(g.rounding)
    {
        compensated_total<Value> even;
        compensated_total<Value> odd;
        Real norm = detail::magnitude(term(0));
        even.add(term(0));
        for (std::size_t i = 1; i < n_; i += 2)
        {
            odd.add(term(i));
            even.add(term(i + 1));
            norm += detail::magnitude(term(i)) + detail::magnitude(term(i + 1));
        }
        norm_ = norm;
        sum_ = even.value() + odd.value();
        change_ = detail::magnitude(Value(even.value() - odd.value()));
    }

    /// The trapezoid sum, if the samples are those of a period and its error is below `rival`.
    std::optional<area<Value, Real>> periodic(const Real& rival, const Real& goal) const
    {
        std::optional<area<Value, Real>> best;
        if (!(change_ < rival))
            return best;
        const period<Value, Real> wave(p_, norm_, Real(roundings_of_sum * rounding_ * norm_));
        const Real noise = roundings_of_sum * p_.step * convert<Real>(n_) *
                           sample_noise<Real>(y_.data(), n_, rounding_, p_.blur).level();
        for (const bool is_mirrored : {false, true})
            if (const std::optional<Real> error = wave.error(change_, is_mirrored);
                error && *error < (best ? best->error : rival) &&
                wave.miss(is_mirrored) <= (std::max)({Real(margin_for_rule * *error), goal, noise}))
                best = {sum_, *error, norm_};
        return best;
    }

    /// What `estimate` makes of the samples, if that meets the tolerance.
    std::optional<area<Value, Real>> fitted([[maybe_unused]] const Real& tolerance) const
    {
        // Fewer samples can hide a peak.
        constexpr std::size_t fewest = 32;
        // A kink beside an end shows only in part.
        constexpr int caution = 4;
        if constexpr (has_fits<Real>)
            if (n_ >= fewest && tolerance > 0 && suits_fit())
            {
                // Exponentials fit to many digits. A chirp beyond what the grid resolves fits to
                // three.
                const Real wanted = (std::min)(tolerance, std::cbrt(rounding_));
                // The bar adds rounding and more to the error at which the work ends.
                constexpr int room_for_bar = 4;
                const double enough = convert<double>(wanted) / caution / room_for_bar;
                const auto [value, error] = detail::by_parts<Value>(
                    detail::curve_of<Real>(y_.data(), y_.size(), p_.step, nullptr,
                                           double(rounding_)),
                    [&](const curve<Real>& part) { return estimate_integral(part, enough); });
                // The trapezoid rule overstates the integral of |f| over a layer as it does that of
                // f.
                const Real norm = (std::max)(detail::magnitude(value),
                                             norm_ - detail::magnitude(Value(value - sum_)));
                if (is_finite(error) && error * caution <= wanted * norm)
                    return area<Value, Real>{value, error * caution, norm};
            }
        return std::nullopt;
    }

    /// Whether the samples could be exponentials that the grid does not resolve. Those are roughest
    /// at an end, or ring. A kink or a peak further in is not worth a fit's time.
    bool suits_fit() const
    {
        // More intervals take longer than a fit saves, and panels close in on a layer with fewer.
        constexpr std::size_t most = 1024;
        constexpr std::size_t most_for_layer = 64;
        // The fourth difference of a peak changes its sign this often.
        constexpr int turns_of_peak = 4;
        // A wave that grows this much towards the middle is a peak.
        constexpr int swelling = 4;
        if (!has_fits<Real> || n_ > most)
            return false;
        std::array<Real, 2> ends{};
        Real inner = 0;
        int turns = 0;
        Real last = 0;
        for (std::size_t i = 2; i + 2 <= n_; ++i)
        {
            const Value fourth =
                y_[i - 2] + y_[i + 2] - (y_[i - 1] + y_[i + 1]) * Real(4) + y_[i] * Real(6);
            const Real size = detail::rough_size(fourth);
            Real& largest = i <= 3 ? ends[0] : n_ - i <= 3 ? ends[1] : inner;
            largest = (std::max)(largest, size);
            if (const Real part = detail::real_part(fourth);
                size > roundings_of_sum * rounding_ * norm_)
                turns += (std::exchange(last, part) < 0) != (part < 0) && i > 2 ? 1 : 0;
        }
        const auto [fainter, outer] = std::minmax(ends[0], ends[1]);
        return (outer >= inner && n_ <= most_for_layer) ||
               swelling * (turns > turns_of_peak ? outer : fainter) >= inner;
    }

private:
    /// What is smaller than this many roundings of the norm is taken for 0.
    static constexpr int roundings_of_sum = 16;

    Value term(std::size_t i) const
    {
        return y_[i] * (i == 0 || i == n_ ? Real(p_.step / 2) : p_.step);
    }

    const panel<Value, Real>& p_;
    const std::vector<Value>& y_;
    std::size_t n_;
    Real rounding_;
    Value sum_;
    Real norm_ = 0;
    Real change_;
};

/// Gives a grid that has never been cut the area with the least error, of those that its probes
/// bear out. Returns whether it should stay whole, which it does unless its panels won and differ.
template <class Value, class Real>
bool stays_whole(panel<Value, Real>& p, const integrand<Value, Real>& g, panel_rules<Real>& rules,
                 const aim<Real>& wanted)
{
    using sum = area<Value, Real>;
    const std::size_t length = (std::min)(rules.length(), p.intervals());
    const std::size_t panels = p.intervals() / length;
    std::vector<Real> errors;
    sum& best = p.found = {};
    for (std::size_t k = 0; k < panels; ++k)
    {
        const sum part = detail::regular_area(p, k * length, length, g, rules);
        best += part;
        errors.push_back(part.error);
    }
    const Real goal = wanted.goal(best.norm);
    const bool is_rough = best.error > goal;
    const surprise<Real> seen(p, g, margin_for_rule, goal, wanted);
    best.error = (std::max)(best.error, seen.error);

    const whole_grid<Value, Real> grid(p, g);
    const auto wins = [&](const std::optional<sum>& rival, int margin) {
        const bool is_better =
            rival && rival->error < best.error &&
            !(surprise<Real>(p, g, margin, (std::max)(rival->error, wanted.goal(rival->norm)),
                             wanted)
                  .error > 0);
        best = is_better ? *rival : best;
        return is_better;
    };
    // The panels' area holds only if each has a probe, and if no end is singular.
    const bool needs_cutting = panels > probe_fractions.size() ||
                               ((p.is_singular_at(side::start) || p.is_singular_at(side::end)) &&
                                !p.is_within(wanted.absolute));
    bool has_whole_rule = wins(grid.periodic(best.error, goal), margin_for_rule);
    if (is_rough && best.error > goal)
        has_whole_rule |= wins(grid.fitted(wanted.tolerance), margin_for_fit);

    const bool can_halve = g.spare >= p.intervals() && p.has_room();
    const auto bad = std::size_t(
        std::count_if(errors.begin(), errors.end(), [&](const Real& e) { return e > goal; }));
    // A kink shows at one probe, and in its panel. What no panel shows may be anywhere.
    const bool is_aliased = seen.witnesses > (std::min)(bad, std::size_t(1));
    // A peak shows far around it. Where a panel between pulses is flat, more may be unseen.
    const bool may_be_train = bad > 1 && std::count(errors.begin(), errors.end(), Real(0)) > 0;
    const bool is_widely_rough = 2 * bad >= panels && (may_be_train || grid.suits_fit());
    const bool needs_halving =
        best.error > goal && can_halve && (bad == panels || is_aliased || is_widely_rough);
    return has_whole_rule || needs_halving ||
           (!needs_cutting && (panels == 1 || !(best.error > goal)));
}

} // namespace sard::detail

#endif
