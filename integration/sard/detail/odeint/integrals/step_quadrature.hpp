// The integral over one step of a function that can be evaluated anywhere within it.

#ifndef SARD_DETAIL_ODEINT_STEP_QUADRATURE_HPP
#define SARD_DETAIL_ODEINT_STEP_QUADRATURE_HPP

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
    /// fast as `rate`.
    template <class Sample>
    void add_step(const Sample& sample, const Real& from, const Real& to, const Real& rate)
    {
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
        refine(sample, stiffness);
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
    Real error() const { return error_ + 4 * epsilon<Real>() * norm_; }

    /// About the integral of the function's size.
    const Real& norm() const { return norm_; }

private:
    template <class Sample>
    void refine(const Sample& sample, const Real& stiffness)
    {
        // Enough for a few jumps, and for all the waves that an imaginary rate can put in a step.
        const Real most = 128 + std::min(stiffness, Real(100000));
        constexpr int roundings = 1000;
        Real norm = norm_;
        for (const panel& p : panels_)
            norm += p.norm;
        std::make_heap(panels_.begin(), panels_.end());
        while (panels_.front().error > roundings * epsilon<Real>() * norm &&
               Real(int(panels_.size())) < most)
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
        const Real reach = std::min(first->length(), before_.length());
        Real largest = 0;
        for (std::size_t c = 0; c < before_.bends.size(); ++c)
            largest = std::max(largest, Real(first->bend_after(before_, c) * reach));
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
