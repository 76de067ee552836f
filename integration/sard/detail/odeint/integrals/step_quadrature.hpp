// The integral over one step of a function that can be evaluated anywhere within it.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_STEP_QUADRATURE_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_STEP_QUADRATURE_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/odeint/integrals/chebyshev_panel.hpp>

namespace sard::detail {

/// On panels, of which the worst is halved until all are at rounding level.
template <class Number>
class step_quadrature
{
    using Real = real_of<Number>;
    using panel = chebyshev_panel<Number>;

public:
    /// `sample(t, values)` appends the components of the function. A transient at `from` may be as
    /// fast as `rate`, and so may a wave if the rates `can_turn`.
    template <class Sample>
    void add_step(const Sample& sample, const Real& from, const Real& to, const Real& rate,
                  bool can_turn)
    {
        // Of one panel over the last. The first also spans this many times 1 / rate.
        constexpr int growth = 8;
        const Real length = to - from;
        const Real stiffness = rate * absolute(length);
        panels_.clear();
        Real upper = to;
        for (Real share = 1; upper != from;)
        {
            const bool is_first = share * stiffness <= growth;
            share /= growth;
            const Real lower = is_first ? from : Real(from + share * length);
            if (lower != upper)
                panels_.push_back(rule_.panel_on(sample, lower, upper));
            upper = lower;
        }
        refine(sample, can_turn ? stiffness : Real(0), absolute(Real(to / length)));
        totals_.resize(panels_[0].area.size());
        for (const panel& p : panels_)
        {
            for (std::size_t c = 0; c < totals_.size(); ++c)
                totals_[c].add(p.area[c]);
            error_ += p.error;
            norm_ += p.norm;
        }
        join();
    }

    Number value(std::size_t c) const { return totals_[c].value(); }

    /// Of the quadrature, and what the joints between steps show of the solver's error.
    Real error() const
    {
        constexpr int roundings = 4;
        return error_ + roundings * epsilon<Real>() * norm_;
    }

    /// About the integral of the function's size.
    const Real& norm() const { return norm_; }

private:
    // The times are `remoteness` step lengths from 0, and their rounding is noise in the samples.
    template <class Sample>
    void refine(const Sample& sample, const Real& radians, const Real& remoteness)
    {
        // Enough for a few jumps, and for all the waves that an imaginary rate can put in a step.
        constexpr int for_jumps = 128;
        constexpr int most_for_waves = 100000;
        const Real most = for_jumps + (std::min)(radians, Real(most_for_waves));
        constexpr int roundings = 1000;
        Real own = 0;
        for (const panel& p : panels_)
            own += p.norm;
        const Real noise = epsilon<Real>() * (roundings * (norm_ + own) + remoteness * own);
        std::make_heap(panels_.begin(), panels_.end());
        while (panels_.front().error > noise && Real(int(panels_.size())) < most)
        {
            const Real from = panels_.front().from;
            const Real to = panels_.front().to;
            const Real middle = (from + to) / 2;
            if (middle == from || middle == to)
                break;
            std::pop_heap(panels_.begin(), panels_.end());
            panels_.back() = rule_.panel_on(sample, from, middle);
            std::push_heap(panels_.begin(), panels_.end());
            panels_.push_back(rule_.panel_on(sample, middle, to));
            std::push_heap(panels_.begin(), panels_.end());
        }
    }

    void join()
    {
        const auto is_earlier = [](const panel& a, const panel& b) {
            return a.from < a.to ? a.from < b.from : a.from > b.from;
        };
        const auto [first, last] = std::minmax_element(panels_.begin(), panels_.end(), is_earlier);
        const Real reach = (std::min)(first->length(), before_.length());
        Real largest = 0;
        for (std::size_t c = 0; c < before_.bends.size(); ++c)
            largest = (std::max)(largest, Real(first->bend_after(before_, c) * reach));
        error_ += largest;
        before_ = std::move(*last);
    }

    chebyshev_rule<Number> rule_;
    std::vector<panel> panels_;
    /// The last panel of the step before.
    panel before_{0, 0, {}, {}};
    std::vector<compensated_total<Number>> totals_;
    Real error_ = 0;
    Real norm_ = 0;
};

} // namespace sard::detail

#endif
