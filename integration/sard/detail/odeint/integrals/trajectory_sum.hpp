// The integrals of several components whose samples arrive at the times an Odeint driver chooses.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_TRAJECTORY_SUM_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_TRAJECTORY_SUM_HPP

#include <sard/detail/odeint/integrals/observed.hpp>
#include <sard/detail/odeint/integrals/observed_area.hpp>
#include <sard/detail/odeint/states/times.hpp>
#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/sum/weighted_sum.hpp>

#include <optional>

namespace sard::detail {

/// Keeps the latest samples. Older ones are integrated and dropped, so memory is bounded. All go
/// through `estimate`, which gives the value too unless a space or an order is named. Then the
/// value is that of the rule, and its distance from the estimate is added to the error.
template <class Number>
class trajectory_sum
{
    using Real = real_of<Number>;

public:
    trajectory_sum(const space<Real>& s, const order_argument& order) : space_(s), order_(order)
    {
        check_space_and_order(s, order);
    }

    bool empty() const { return times_.empty(); }
    std::pair<Real, Real> span() const { return {start_, empty() ? start_ : times_.back()}; }
    void reset() { *this = trajectory_sum(space_, order_); }

    template <class Component>
    void push(const Real& t, const Component* values, std::size_t count)
    {
        if (!is_finite(t))
            reject("The time is {}, but must be finite.", t);
        latest_.reset();
        if (empty())
        {
            start_ = t;
            samples_.resize(count);
            closed_.resize(count);
            judged_.resize(count);
        }
        else
        {
            require_same_components(count, samples_.size());
            step_to(t);
        }

        times_.push_back(t);
        for (std::size_t c = 0; c < count; ++c)
            samples_[c].push_back(detail::to_value<Number>(values[c]));
    }

    std::vector<Number> values() const
    {
        if (uses_rule())
            return values_by_rule();
        std::vector<Number> found;
        for (const judged_total& each : judge_all())
            found.push_back(each.area.value());
        return found;
    }

    /// The largest among the components.
    Real error() const
    {
        const std::vector<Number> by_rule = uses_rule() ? values_by_rule() : std::vector<Number>();
        const std::vector<judged_total>& judged = judge_all();
        Real largest = 0;
        for (std::size_t c = 0; c < judged.size(); ++c)
        {
            Real own = judged[c].error;
            if (uses_rule() && is_finite(own))
                own += detail::magnitude(Number(by_rule[c] - judged[c].area.value()));
            largest = (std::max)(largest, own);
        }
        return largest;
    }

private:
    /// Long enough that the ends of a batch's rule are a small part of it.
    static constexpr std::size_t batch = 1024;
    /// A step this many times shorter than the last is what summing the steps left over.
    static constexpr double remnant_ratio = 1e10;
    /// Over such a step a smooth integrand changes far less than this share of its usual change.
    static constexpr double jump_ratio = 1e8;

    using piece_list = std::vector<std::vector<std::size_t>>;

    struct judged_total
    {
        compensated_total<Number> area;
        Real error = 0;
    };

    bool uses_rule() const { return !has_fits<Real> || !space_.is_default() || order_.given(); }

    // The totals up to sample count - 1.
    std::vector<judged_total> judge(std::size_t count) const
    {
        std::vector<judged_total> totals = judged_;
        for (const std::vector<std::size_t>& piece : pieces(count))
            for (std::size_t c = 0; c < totals.size(); ++c)
            {
                const estimated<Number> own = observed_area(times_, samples_[c], piece);
                totals[c].area.add(own.value);
                totals[c].error += own.error;
            }
        return totals;
    }

    const std::vector<judged_total>& judge_all() const
    {
        if (!latest_)
            latest_ = judge(times_.size());
        return *latest_;
    }

    std::vector<Number> values_by_rule() const
    {
        std::vector<compensated_total<Number>> totals = closed_;
        add_by_rule(totals, times_.size(), 1);
        std::vector<Number> found;
        found.reserve(totals.size());
        for (const compensated_total<Number>& total : totals)
            found.push_back(total.value());
        return found;
    }

    /// Adds `sign` times the rule's integrals over the first `count` samples.
    void add_by_rule(std::vector<compensated_total<Number>>& totals, std::size_t count,
                     int sign) const
    {
        if (!uses_rule())
            return;
        std::vector<Real> w(count, Real(0));
        for (const std::vector<std::size_t>& piece : pieces(count))
            weigh(piece, w);
        for (std::size_t c = 0; c < totals.size(); ++c)
            totals[c].add(
                Number(weighted_run<Real, Number>{1, w.data(), samples_[c].data(), w.size()}
                           .unscaled_sum() *
                       Real(sign)));
    }

    void step_to(const Real& t)
    {
        const Real step = t - times_.back();
        // A remnant step, or the shared end of two runs, whose stamps may differ by rounding.
        if (is_rounding(t, step) || absolute(step) <= absolute(last_step_) / Real(remnant_ratio))
        {
            const Real repeated = times_.back();
            for (auto time = times_.rbegin(); time != times_.rend() && *time == repeated; ++time)
                *time = t;
            after_repeat_ = true;
        }
        else
        {
            if (last_step_ != 0 && (step < 0) != (last_step_ < 0))
            {
                if (!after_repeat_)
                    reject(
                        "The time went back to {} from {}. To start a new integral, call reset().",
                        t, times_.back());
                drop(times_.size() - 1);
            }
            last_step_ = step;
            after_repeat_ = false;
        }
        if (times_.size() > 2 * batch)
            drop(cut_near_batch());
    }

    // A cut just beside a repeated stamp would leave a piece too short for a named space.
    std::size_t cut_near_batch() const
    {
        const auto around_cut = times_.begin() + std::ptrdiff_t(batch - max_order);
        const auto repeat =
            std::adjacent_find(around_cut, around_cut + std::ptrdiff_t(2 * max_order));
        const auto found = static_cast<std::size_t>(repeat - times_.begin());
        return found < batch + max_order ? found : batch;
    }

    /// Adds up all that lies before sample `count`, which then comes first. The rule's share is its
    /// integral up to the next repeated stamp, less that from the cut to there. The corrections at
    /// the cut then cancel, so on equal steps the batches add up to the rule for the whole run.
    void drop(std::size_t count)
    {
        const auto cut = times_.begin() + std::ptrdiff_t(count);
        const auto rest =
            std::size_t((std::min)(std::adjacent_find(cut, times_.end()), times_.end() - 1) - cut);
        std::vector<compensated_total<Number>> closed = closed_;
        add_by_rule(closed, count + rest + 1, 1);
        judged_ = judge(count + 1);
        closed_ = std::move(closed);
        times_.erase(times_.begin(), cut);
        for (std::vector<Number>& y : samples_)
            y.erase(y.begin(), y.begin() + std::ptrdiff_t(count));
        if (rest > 0)
            add_by_rule(closed_, rest + 1, -1);
    }

    // The first `count` samples, by their indices, in stretches without a repeated stamp.
    piece_list pieces(std::size_t count) const
    {
        piece_list found(1, {0});
        for (std::size_t i = 1; i < count; ++i)
        {
            if (times_[i] != times_[i - 1])
                found.back().push_back(i);
            else if (!cuts_at(i, found.back().size(), count))
                found.back().back() = i;
            else
                found.push_back({i});
        }
        return found;
    }

    // A repeated stamp is a cut, since a new run often starts with a kink. But if the values agree
    // there and a side is too short for the full order, the repeat is ignored.
    bool cuts_at(std::size_t i, std::size_t before, std::size_t count) const
    {
        std::size_t after = 1;
        while (i + after < count && after < default_order &&
               times_[i + after] != times_[i + after - 1])
            ++after;
        return (std::min)(before, after) >= default_order || jumps_at(i);
    }

    void weigh(const std::vector<std::size_t>& piece, std::vector<Real>& result) const
    {
        std::vector<Real> nodes;
        nodes.reserve(piece.size());
        for (const std::size_t i : piece)
            nodes.push_back(times_[i]);
        const bool enough = order_.given() && piece.size() >= order_.checked();
        const std::vector<Real> w = usable_weights(
            read_grid<Real>(nodes), space_, enough ? order_ : order_argument(automatic_order));
        for (std::size_t k = 0; k < piece.size(); ++k)
            result[piece[k]] = w[k];
    }

    bool jumps_at(std::size_t i) const
    {
        return std::any_of(samples_.begin(), samples_.end(), [i](const std::vector<Number>& y) {
            const Real ordinary = i > 1 ? detail::magnitude(Number(y[i - 1] - y[i - 2])) : Real(0);
            return !(detail::magnitude(Number(y[i] - y[i - 1])) <=
                     ordinary / Real(jump_ratio) + time_roundings * time_roundings *
                                                       epsilon<Real>() * detail::magnitude(y[i]));
        });
    }

    space<Real> space_;
    order_argument order_;
    Real start_ = 0;
    Real last_step_ = 0;
    bool after_repeat_ = false;
    std::vector<Real> times_;
    std::vector<std::vector<Number>> samples_;
    std::vector<compensated_total<Number>> closed_;
    std::vector<judged_total> judged_;
    /// The totals up to the last sample, kept so that the value and the error share one estimate.
    mutable std::optional<std::vector<judged_total>> latest_;
};

} // namespace sard::detail

#endif
