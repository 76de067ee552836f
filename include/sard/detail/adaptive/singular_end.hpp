// A panel that ends at a singularity: a 0/0, a pole, a logarithm or infinity.

#ifndef SARD_DETAIL_ADAPTIVE_SINGULAR_END_HPP
#define SARD_DETAIL_ADAPTIVE_SINGULAR_END_HPP

#include <sard/detail/adaptive/panel_rules.hpp>
#include <sard/detail/adaptive/probing.hpp>
#include <sard/detail/adaptive/series_remainder.hpp>

namespace sard::detail {

/// Judges a panel from one end, whose sample is not finite, or is a 0 that may stand for that.
template <class Value, class Real>
class singular_end
{
public:
    singular_end(panel<Value, Real>& p, side end, integrand<Value, Real>& g,
                 panel_rules<Real>& rules)
        : p_(p), g_(g), rules_(rules), n_(p.intervals()), at_start_(end == side::start),
          has_hole_(!detail::is_finite_value(p.at(end))),
          noise_(&p.y[at_start_ ? 1 : 0], n_ - 1, g.rounding, p.blur)
    {
        y_[0] = Value(0);
        for (std::size_t i = 1; i <= n_; ++i)
            y_[i] = p.y[at_start_ ? i : n_ - i];
    }

    /// The area with the missing sample predicted from the others.
    area<Value, Real> filled() const
    {
        const auto [mean, error] = rules_.best_mean(centred(), noise_, {}, true);
        Real size = 0;
        for (std::size_t i = 1; i <= n_; ++i)
            size += detail::magnitude(y_[i]) * (i == n_ ? Real(p_.step / 2) : p_.step);
        const Value value = mean * length();
        const auto is_against = [&](const Value& y) {
            if constexpr (is_real<Value>)
                return y != 0 && (y < 0) != (value < 0);
            else
                return true;
        };
        const bool keeps_sign = std::none_of(&y_[1], &y_[n_] + 1, is_against);
        return {value, error < unbounded<Real>() ? Real(error * length()) : error,
                (std::max)(detail::magnitude(value), keeps_sign ? Real(0) : size)};
    }

    /// By how much the error exceeds what the next halving would remove, or nothing if the integral
    /// diverges. Roughness whose area is below `negligible` is taken for rounding.
    std::optional<Real> slowness(const Real& negligible)
    {
        const panel_rule<Real>& rule = rules_.plain(n_, 1);
        const Real closer = detail::magnitude(rule.difference(&y_[1]));
        const Real further = 2 * detail::magnitude(rule.difference(&y_[2], 2));
        if (closer <= noise_.beyond_doubt(rule.outermost()) || closer * p_.step <= negligible)
            return Real(1);
        // Rounding must not make 1/x converge. That of the nodes changes `closer` 80 times as much.
        constexpr int least_fall = 1024;
        constexpr int amplification = 128;
        const Real doubt = Real(1) / least_fall + amplification * p_.blur;
        if (closer < further - further * doubt)
            return Real(further / (further - closer));
        // Further on, the caller's formula would overflow, and look as if it had died away.
        p_.is_spent = p_.step < g_.argument.epsilon * g_.argument.epsilon;
        return std::nullopt;
    }

    /// Notes the halving that left `behind` the other half of the panel's parent.
    void note_halving(const area<Value, Real>* behind)
    {
        // Older terms only add their rounding.
        constexpr auto most_terms = std::size_t((std::max)(bits<Real>() / 4, 12));
        approach<Value, Real>& history = p_.history;
        const Value now =
            rules_.plain(n_, rules_.ranks(n_) - 1).mean(centred(), has_hole_) * length();
        if (behind)
        {
            if (history.gains.size() == most_terms)
                history.gains.erase(history.gains.begin());
            history.gains.push_back(now + behind->value - history.latest);
            if (!detail::falls_steadily(history.gains))
                history.gains.erase(history.gains.begin(), history.gains.end() - 1);
            history.inaccuracy =
                behind->error < behind->norm ? Real(behind->error / behind->norm) : Real(1);
        }
        history.latest = now;
    }

    /// The limit of the halvings, if its error is below that of `rival`.
    std::optional<area<Value, Real>> extrapolated(const area<Value, Real>& rival,
                                                  const Real& slowness, const Real& goal)
    {
        // By then the first interval is too short to be likely to hide a step.
        constexpr std::size_t fewest_terms = 7;
        approach<Value, Real>& history = p_.history;
        if (history.gains.size() < fewest_terms)
            return std::nullopt;
        // The table holds reciprocals, which must not overflow.
        const Real unit = unit_near(detail::magnitude(history.gains.back()));
        std::vector<Value> terms = history.gains;
        for (Value& term : terms)
            term /= unit;
        const auto [rest, spread] = detail::remainder_of(terms);
        if (!(spread < unbounded<Real>()))
            return std::nullopt;
        const Value value = history.latest + rest * unit;
        const Real norm = (std::max)(rival.norm, detail::magnitude(value));
        Real error = spread * unit * slowness + history.inaccuracy * norm;
        if (!(error < rival.error))
            return std::nullopt;
        if (!history.bends)
            history.bends = find_bends(goal);
        for (const auto& [distance, size] : *history.bends)
            if (distance < p_.width)
                error += size * slowness;
        // Under a power that converges, no point nearer to the end stands for more area.
        for (const probe<Value, Real>& each : p_.probes)
            if (const Real steps = absolute(Real(each.t - end())) / p_.width;
                steps < 1 && detail::is_finite_value(each.y) &&
                detail::magnitude(each.y) * steps > detail::magnitude(y_[1]))
                error += detail::magnitude(each.y) * steps * p_.step;
        if (!(error < rival.error))
            return std::nullopt;
        // Away from x = 0 the nodes are rounded, and the table amplifies that a thousandfold.
        constexpr int amplification = 1024;
        p_.is_spent = error / 2 > history.least_error && amplification * p_.blur * norm > error;
        history.least_error = (std::min)(history.least_error, error);
        return area<Value, Real>{value, error, norm};
    }

    /// One sample far closer to the end, which tells a stretch without values from a lone point.
    void look_for_stretch()
    {
        const Real distance = p_.width * Real(closest_look);
        const auto is_close = [&](const auto& each) {
            return absolute(Real(each.t - end())) < p_.width / 2 && each.span == 0;
        };
        if (has_hole_ && !p_.home->tail && is_resolved(distance) &&
            std::none_of(p_.probes.begin(), p_.probes.end(), is_close))
            p_.add_probe(g_, at(distance), Real(0));
    }

    /// A sample within the first step, which tests the prediction of the missing one. The
    /// differences do that too, but they vanish by chance where the function turns round.
    void test_prediction()
    {
        // Nearer to a 0/0, the function's own rounding would fail the test.
        constexpr int closeness = 16;
        // A wrong prediction spoils about this share of the first step.
        constexpr double spoilt = 0.25;
        const Real distance = p_.width * Real(probe_fractions[0]) / closeness;
        if (has_hole_ && is_resolved(distance))
            p_.add_probe(g_, at(distance), Real(p_.width * Real(spoilt)), true);
    }

private:
    /// Extrapolation takes the power of x to hold all the way to the end. So this samples ever
    /// closer to it, until the area that is left is far below `goal`, and lists where it does not.
    std::vector<std::pair<Real, Real>> find_bends(const Real& goal)
    {
        constexpr int ratio = 16;
        // A logarithm bends by less than this, and a power that changes by a tenth by more.
        const Real straight = Real(1) / 8;
        std::vector<std::pair<Real, Real>> bends;
        Real distance = p_.width;
        Real outer = detail::magnitude(y_[ratio]) * p_.step * ratio;
        Real size = detail::magnitude(y_[1]) * p_.step;
        // Under x^-0.98, the area up to a distance is 50 times the distance times the value.
        constexpr int slowest = 64;
        for (Real share = p_.step; size > goal / slowest && is_resolved(Real(distance / ratio));)
        {
            distance /= ratio;
            share /= ratio;
            const auto* seen = p_.add_probe(g_, at(distance), Real(0), true);
            if (!seen)
            {
                bends.emplace_back(distance, size);
                break;
            }
            if (!detail::is_finite_value(seen->y))
            {
                // The formula has cancelled, as exp(x) - 1 does, and lost its digits on the way.
                while (!bends.empty() && bends.back().first <= distance * (ratio * ratio))
                    bends.pop_back();
                break;
            }
            const Real inner = detail::magnitude(seen->y) * share;
            if (!(outer > 0) || absolute(Real(inner - size * (size / outer))) > straight * inner)
                bends.emplace_back(distance, ratio * (std::max)(size, inner));
            outer = std::exchange(size, inner);
        }
        return bends;
    }

    const Real& end() const { return at_start_ ? p_.from : p_.to; }
    Real at(const Real& distance) const
    {
        return at_start_ ? Real(end() + distance) : Real(end() - distance);
    }
    bool is_resolved(const Real& distance) const
    {
        return distance > least_separation * p_.home->blur(at(distance), g_.argument);
    }
    Real length() const { return p_.step * convert<Real>(n_); }
    centred_samples<Value, Real> centred() const { return {y_.data(), n_}; }

    panel<Value, Real>& p_;
    integrand<Value, Real>& g_;
    panel_rules<Real>& rules_;
    std::size_t n_;
    bool at_start_;
    bool has_hole_;
    sample_noise<Real> noise_;
    /// From the end inwards.
    std::array<Value, long_panel + 1> y_;
};

} // namespace sard::detail

#endif
