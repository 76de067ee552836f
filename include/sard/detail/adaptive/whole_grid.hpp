// What a whole grid can do that its panels cannot: periods, and exponentials that it does not
// resolve.

#ifndef SARD_DETAIL_ADAPTIVE_WHOLE_GRID_HPP
#define SARD_DETAIL_ADAPTIVE_WHOLE_GRID_HPP

#include <sard/detail/adaptive/panel_rules.hpp>
#include <sard/detail/adaptive/probing.hpp>
#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/record/curve.hpp>

namespace sard::detail {

/// For a grid of finite samples.
template <class Value, class Real>
class whole_grid
{
public:
    whole_grid(const panel<Value, Real>& p, const integrand<Value, Real>& g)
        : y_(p.y), n_(p.intervals()), step_(p.step), rounding_(g.rounding)
    {
        std::array<compensated_total<Value>, 2> by_parity;
        for (std::size_t i = 0; i <= n_; ++i)
        {
            by_parity[i % 2].add(term(i));
            norm_ += detail::magnitude(term(i));
        }
        sum_ = by_parity[0].value() + by_parity[1].value();
        change_ = detail::magnitude(Value(by_parity[0].value() - by_parity[1].value()));
    }

    const Real& norm() const { return norm_; }

    /// The error of the trapezoid sum on the grid before this one, if the function goes on smoothly
    /// beyond the ends, as a period or as its own mirror image. Its spectrum then falls
    /// geometrically, and that error is the spectrum's last entry. For anything else there is no
    /// result, since that entry may vanish by chance.
    std::optional<Real> periodic_error() const
    {
        using std::pow;
        const Real rounding = 16 * rounding_ * norm_;
        const std::vector<Real> cosines = whole_turn();
        std::optional<Real> least;
        for (const bool is_mirrored : {false, true})
        {
            const auto band = [&](std::size_t k) -> Real {
                return projection(cosines, k, 0) + (is_mirrored ? projection(cosines, k - 1, 0)
                                                                : projection(cosines, k, n_ / 2));
            };
            const Real middle = band(n_ / 2);
            const Real upper = band(3 * n_ / 4);
            // From the middle to the upper band a kink loses a factor of 1.7. A period loses the
            // square root of what it lost before, a flat end the fifth root, and a power of x ever
            // less.
            const Real fall = middle > 0
                                  ? std::min(Real(1 / Real(8)),
                                             Real(pow(Real(middle / norm_), Real(1 / Real(6)))))
                                  : Real(0);
            const Real steep = std::max(rounding, Real(middle * fall));
            if (upper > steep)
                continue;
            const Real jump = detail::magnitude(Value(term(0) - term(n_)));
            const Real last = is_mirrored ? band(n_) : Real(band(n_ - 2) + jump);
            const Real error =
                std::max({change_, last > rounding ? last : Real(0),
                          upper > rounding ? Real(upper / middle * upper) : Real(0)});
            if (error <= steep)
                least = std::min(error, least.value_or(error));
        }
        return least;
    }

    /// The trapezoid sum, if its error in that way is at most `allowed`.
    std::optional<area<Value, Real>> periodic(const Real& allowed) const
    {
        const std::optional<Real> error = change_ > allowed ? std::nullopt : periodic_error();
        if (!error || *error > allowed)
            return std::nullopt;
        return area<Value, Real>{sum_, *error, norm_};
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
                const Real wanted = std::min(tolerance, std::cbrt(rounding_));
                // The bar adds rounding and more to the error at which the work ends.
                const double enough = convert<double>(wanted) / caution / 4;
                const auto [value, error] = detail::by_parts<Value>(
                    detail::curve_of<Real>(y_.data(), y_.size(), step_, nullptr, double(rounding_)),
                    [&](const curve<Real>& part) { return estimate_integral(part, enough); });
                // The trapezoid rule overstates the integral of |f| over a layer as it does that of
                // f.
                const Real norm = std::max(detail::magnitude(value),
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
            largest = std::max(largest, size);
            if (const Real part = detail::real_part(fourth); size > 64 * rounding_ * norm_)
                turns += (std::exchange(last, part) < 0) != (part < 0) && i > 2 ? 1 : 0;
        }
        const auto [fainter, outer] = std::minmax(ends[0], ends[1]);
        return (outer >= inner && n_ <= most_for_layer) ||
               4 * (turns > turns_of_peak ? outer : fainter) >= inner;
    }

private:
    Value term(std::size_t i) const
    {
        return y_[i] * (i == 0 || i == n_ ? Real(step_ / 2) : step_);
    }

    /// cos(pi i / n) for i below 2n.
    std::vector<Real> whole_turn() const
    {
        using std::cos;
        // Boost's constants would add a fifth to the time in which a first program compiles.
        using std::atan;
        const Real angle = 4 * atan(Real(1)) / convert<Real>(n_);
        std::vector<Real> cosines(2 * n_, Real(0));
        for (std::size_t i = 0; i < n_ / 2; ++i)
        {
            cosines[i] = cosines[(2 * n_ - i) % (2 * n_)] = cos(Real(angle * convert<Real>(i)));
            cosines[n_ - i] = cosines[n_ + i] = -cosines[i];
        }
        return cosines;
    }

    /// The size of the trapezoid sum of y times cos(pi (k i + shift) / n).
    Real projection(const std::vector<Real>& cosines, std::size_t k, std::size_t shift) const
    {
        Value sum(0);
        for (std::size_t i = 0; i <= n_; ++i)
            sum += term(i) * cosines[(k * i + shift) & (2 * n_ - 1)];
        return detail::magnitude(sum);
    }

    const std::vector<Value>& y_;
    std::size_t n_;
    Real step_;
    Real rounding_;
    Value sum_;
    Real norm_ = 0;
    Real change_;
};

/// Whether a grid that has never been cut should stay so, in which case it is given its area. It
/// does if it meets the tolerance, or if halving all of it promises as much as halving its panels.
template <class Value, class Real>
bool stays_whole(panel<Value, Real>& p, const integrand<Value, Real>& g, panel_rules<Real>& rules,
                 const aim<Real>& wanted)
{
    using sum = area<Value, Real>;
    // Nothing but zeros is believed only on a grid this fine.
    constexpr std::size_t finest_blank = 256;
    const std::size_t n = p.intervals();
    const bool can_halve = g.spare >= n && p.has_room();
    if (!std::all_of(p.y.begin(), p.y.end(), detail::is_finite_value<Value>))
        return false;
    if (n < finest_blank && can_halve && p.is_blank())
    {
        p.found = {Value(0), unbounded<Real>(), Real(0)};
        return true;
    }

    const whole_grid<Value, Real> grid(p, g);
    const auto accepts = [&](const std::optional<sum>& found, int margin) {
        if (!found || surprise<Real>(p, g, margin,
                                     std::max(found->error, Real(wanted.tolerance * found->norm)))
                              .error > 0)
            return false;
        p.found = *found;
        return true;
    };
    if (accepts(grid.periodic(wanted.tolerance * grid.norm()), margin_for_rule))
        return true;

    const std::size_t length = std::min(rules.length(), n);
    std::vector<Real> errors;
    sum parts;
    for (std::size_t first = 0; first < n; first += length)
    {
        const sum part = detail::regular_area(p, first, length, g, rules);
        parts += part;
        errors.push_back(part.error);
    }
    const Real goal = wanted.goal(parts.norm);
    if (parts.error > goal && accepts(grid.fitted(wanted.tolerance), margin_for_fit))
        return true;
    const surprise<Real> seen(p, g, margin_for_rule, goal);
    p.found = {parts.value, std::max(parts.error, seen.error), parts.norm};
    if (!(p.found.error > goal))
        return errors.size() <= probe_fractions.size() && !p.is_singular_at(side::start) &&
               !p.is_singular_at(side::end);
    if (!can_halve)
    {
        p.is_spent = g.spare < length && accepts(grid.periodic(parts.error), margin_for_rule);
        return p.is_spent;
    }

    const auto bad = std::size_t(
        std::count_if(errors.begin(), errors.end(), [&](const Real& e) { return e > goal; }));
    return bad == errors.size() || seen.is_aliased() ||
           (2 * bad >= errors.size() && grid.suits_fit()) || (bad > 0 && grid.periodic_error());
}

} // namespace sard::detail

#endif
