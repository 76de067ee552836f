// The samples of a function on a grid whose step is halved again and again.

#ifndef SARD_DETAIL_ADAPTIVE_DYADIC_SAMPLES_HPP
#define SARD_DETAIL_ADAPTIVE_DYADIC_SAMPLES_HPP

#include <sard/detail/sum/weighted_sum.hpp>

#include <utility>

namespace sard::detail {

/// Keeps the samples near both ends and the sum of all others, so that memory stays bounded however
/// far the grid is refined. `Term` is the value of the function, or its magnitude.
template <class Real, class Term>
class end_samples
{
public:
    /// The end layers of the rules to be applied must not be longer than `layer`.
    end_samples(const Term& first, const Term& last, std::size_t layer)
        : layer_(layer), kept_{first, last}
    {}

    /// Doubles the intervals. `add` must then be given every new sample.
    void halve()
    {
        const std::size_t old_intervals = std::exchange(intervals_, 2 * intervals_);
        coarse_.swap(kept_);
        // Most integrals end on a grid this short, and then allocate no more.
        constexpr std::size_t usual_samples = 128;
        kept_.reserve(usual_samples);
        kept_.resize(std::min(intervals_ + 1, 2 * layer_));
        const Term coarse_middle = middle_.value();
        middle_ = {};
        middle_.add(Term(coarse_middle / Real(2)));
        share_ /= 2;
        for (std::size_t k = 0; k < coarse_.size(); ++k)
            add(2 * (k < layer_ ? k : k + (old_intervals + 1 - coarse_.size())), coarse_[k]);
    }

    void add(std::size_t i, const Term& y)
    {
        const std::size_t dropped = intervals_ + 1 - kept_.size();
        if (i < layer_)
            kept_[i] = y;
        else if (i >= layer_ + dropped)
            kept_[i - dropped] = y;
        else
            middle_.add(Term(y * share_));
    }

    /// Every sample, or null once some have been dropped.
    const std::vector<Term>* all() const { return kept_.size() > intervals_ ? &kept_ : nullptr; }

    /// The rule's weighted mean of the samples: its integral over an interval of length 1.
    Term mean(const uniform_weights<Real>& weights) const
    {
        return detail::sum_from_ends(weights, share_, kept_, layer_, middle_.value());
    }

    Term trapezoid_mean() const
    {
        compensated_total<Term> total = middle_;
        total.add(Term(kept_.front() * Real(share_ / 2) + kept_.back() * Real(share_ / 2)));
        detail::add_run(total,
                        weighted_run<Real, Term>{share_, nullptr, &kept_[1], kept_.size() - 2});
        return total.value();
    }

private:
    std::size_t layer_;
    std::size_t intervals_ = 1;
    Real share_ = 1;
    std::vector<Term> kept_;
    std::vector<Term> coarse_;
    compensated_total<Term> middle_;
};

} // namespace sard::detail

#endif
