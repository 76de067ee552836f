// The choice among the rules of a panel.

#ifndef SARD_DETAIL_ADAPTIVE_PANEL_RULES_HPP
#define SARD_DETAIL_ADAPTIVE_PANEL_RULES_HPP

#include <sard/detail/adaptive/panel_rule.hpp>
#include <sard/detail/cache/weight_cache.hpp>
#include <sard/detail/rule/instances.hpp>

namespace sard::detail {

/// The rules that a panel chooses among: the paper's rule in a few orders, and one in the caller's
/// space.
template <class Real>
class panel_rules
{
public:
    explicit panel_rules(const space<Real>& s) : space_(s) {}

    /// The intervals of a panel.
    std::size_t length() const
    {
        return is_wide || least_order(space_) > panel_orders[2] ? long_panel : short_panel;
    }

    const panel_rule<Real>& plain(std::size_t intervals, std::size_t rank)
    {
        // Looking these up took a sixth of the time of a smooth integral. They are never freed,
        // since a destructor may integrate while the program ends.
        if constexpr (std::is_floating_point_v<Real>)
            if (intervals == short_panel)
            {
                static const auto* const usual = new std::array{
                    build(short_panel, 0), build(short_panel, 1), build(short_panel, 2)};
                return (*usual)[rank];
            }
        others_.resize(2 * panel_orders.size());
        panel_rule<Real>& rule = others_[2 * rank + (intervals == long_panel ? 1 : 0)];
        if (!rule)
            rule = build(intervals, rank);
        return rule;
    }

    static std::size_t ranks(std::size_t intervals)
    {
        return panel_orders.size() - (intervals == long_panel && is_wide ? 0 : 1);
    }

    /// The mean by the rule with the least error.
    template <class Value>
    std::pair<Value, Real> best_mean(const centred_samples<Value, Real>& s,
                                     const sample_noise<Real>& noise, const panel_rule<Real>& named,
                                     bool has_hole = false)
    {
        const panel_rule<Real>* best = named ? &named : &plain(s.intervals, 0);
        Real least = best->error(s, noise, has_hole);
        for (std::size_t rank = named ? 0 : 1; rank < ranks(s.intervals); ++rank)
        {
            const panel_rule<Real>& rule = plain(s.intervals, rank);
            if (const Real error = rule.error(s, noise, has_hole); error < least)
            {
                best = &rule;
                least = error;
            }
        }
        const Value mean = best->mean(s, has_hole);
        return {mean, detail::is_finite_value(mean) ? least : unbounded<Real>()};
    }

    /// The rule for the caller's modes on this step, or none if it would add nothing or the grid
    /// cannot tell them apart. A steep mode would excuse any jump in the interval where it begins,
    /// so it counts only if that is an end of the range.
    panel_rule<Real> named(std::size_t intervals, const Real& step, bool at_start,
                           bool at_end) const
    {
        if (definition_of(space_).rates.size() == 0)
            return {};
        const std::size_t order = (std::max)(
            least_order(space_), ranks(intervals) == panel_orders.size() ? max_order : named_order);
        const auto attempt = [&]() -> panel_rule<Real> {
            using std::pow;
            scheme<Real> kept{order, {}, 1};
            Real fastest = 0;
            for (const auto& rate : make_scheme(space_, order, step, Real(1), false).rates)
                if (absolute(rate.real) <= 1 || (rate.real > 0 ? at_start : at_end))
                {
                    kept.rates.push_back(rate);
                    fastest = (std::max)({fastest, absolute(rate.real), absolute(rate.imag)});
                }
            if (fastest < 1 && pow(fastest, int(order)) < epsilon<Real>())
                return {};
            const shared_weights<Real> weights = cached_weights(kept, intervals);
            return weights->is_usable ? panel_rule<Real>(weights) : panel_rule<Real>();
        };
        return order > panel_orders[2] && intervals < long_panel
                   ? panel_rule<Real>()
                   : detail::catching<bad_input>(
                         attempt, [](const bad_input&) { return panel_rule<Real>(); });
    }

private:
    static constexpr bool is_wide = bits<Real>() > 64;

    static panel_rule<Real> build(std::size_t intervals, std::size_t rank)
    {
        return panel_rule<Real>(cached_weights(
            make_scheme<Real>({}, panel_orders[rank], 1, convert<Real>(intervals), false),
            intervals));
    }

    const space<Real>& space_;
    std::vector<panel_rule<Real>> others_;
};

/// The area of `count` intervals of a panel from node `first`, whose samples must be finite.
template <class Value, class Real>
area<Value, Real> regular_area(const panel<Value, Real>& p, std::size_t first, std::size_t count,
                               const integrand<Value, Real>& g, panel_rules<Real>& rules)
{
    const Value* const y = p.y.data() + first;
    const sample_noise<Real> noise(y, count, g.rounding, p.blur);
    const panel_rule<Real> named =
        p.home->tail ? panel_rule<Real>()
                     : rules.named(count, p.width, first == 0 && p.from == p.home->from,
                                   first + count == p.intervals() && p.to == p.home->to);
    const auto [mean, error] =
        rules.best_mean(centred_samples<Value, Real>(y, count), noise, named);

    Real size = detail::magnitude(mean);
    bool keeps_sign = false;
    if constexpr (is_real<Value>)
    {
        keeps_sign = std::all_of(y, y + count + 1, [](const Real& each) { return each >= 0; }) ||
                     std::all_of(y, y + count + 1, [](const Real& each) { return each <= 0; });
    }
    if (!keeps_sign)
    {
        std::array<Real, long_panel + 1> sizes;
        std::transform(y, y + count + 1, sizes.begin(), detail::magnitude<Value>);
        const centred_samples<Real, Real> centred(sizes.data(), count);
        size = (std::max)(size, rules.best_mean(centred, noise, named).first);
    }
    const Real length = p.step * convert<Real>(count);
    return {Value(mean * length), error < unbounded<Real>() ? Real(error * length) : error,
            Real(size * length)};
}

} // namespace sard::detail

#endif
