// The integral over one step of a function that can be evaluated anywhere within it.

#ifndef SARD_DETAIL_ODEINT_STEP_QUADRATURE_HPP
#define SARD_DETAIL_ODEINT_STEP_QUADRATURE_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/odeint/states.hpp>

#include <boost/math/constants/constants.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace sard::detail {

/// Clenshaw and Curtis's rule on panels, of which the worst is halved until all are at rounding
/// level. Its nodes include the ends, so no jump can hide beside them.
template <class Number>
class step_quadrature
{
    using Real = real_of<Number>;
    static constexpr std::size_t degree = 16;

public:
    step_quadrature()
    {
        using std::cos;
        for (std::size_t j = 0; j < cosine_.size(); ++j)
            cosine_[j] = cos(boost::math::constants::pi<Real>() * Real(int(j)) / int(degree));
    }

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
                panels_.push_back(panel_on(sample, lower, upper));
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
    struct panel
    {
        Real from;
        Real to;
        std::vector<Number> area;
        /// For each component, its first and second derivative at `from`, and then at `to`.
        std::vector<std::array<Number, 4>> bends;
        Real error = 0;
        Real norm = 0;

        Real length() const { return absolute(Real(to - from)); }
        bool operator<(const panel& other) const { return error < other.error; }
    };

    template <class Sample>
    panel panel_on(const Sample& sample, const Real& from, const Real& to)
    {
        const Real half = (to - from) / 2;
        values_.clear();
        for (std::size_t j = 0; j <= degree; ++j)
            sample(j == 0 ? to : Real(from + half * (1 + cosine_[j])), values_);
        const std::size_t count = values_.size() / (degree + 1);
        panel p{from, to, {}, {}};
        for (std::size_t c = 0; c < count; ++c)
        {
            Number area(0);
            std::array<Number, 4> bends{area, area, area, area};
            Real tail = 0;
            Real size = 0;
            for (std::size_t k = 0; k <= degree; ++k)
            {
                const Number a = chebyshev_coefficient(k, c, count);
                const int square = int(k * k);
                const Real sign = k % 2 == 0 ? 1 : -1;
                area += k % 2 == 0 ? Number(a * Real(2 * half / (1 - square))) : Number(0);
                // Derivatives would blow up the coefficients that are only rounding.
                const bool counts = rough_size(a) > 16 * epsilon<Real>() * size;
                const Number slope = counts ? Number(a * Real(square / half)) : Number(0);
                const Number curve = slope * Real((square - 1) / half / 3);
                bends = {Number(bends[0] - slope * sign), Number(bends[1] + curve * sign),
                         Number(bends[2] + slope), Number(bends[3] + curve)};
                tail += k + 2 >= degree ? rough_size(a) : Real(0);
                size += rough_size(a);
            }
            p.area.push_back(area);
            p.bends.push_back(bends);
            p.error = std::max(p.error, Real(tail * p.length()));
            p.norm = std::max(p.norm, Real(size * p.length()));
        }
        return p;
    }

    Number chebyshev_coefficient(std::size_t k, std::size_t c, std::size_t count) const
    {
        Number sum =
            (values_[c] + values_[degree * count + c] * cosine_[k * degree % (2 * degree)]) /
            Real(2);
        for (std::size_t j = 1; j < degree; ++j)
            sum += values_[j * count + c] * cosine_[j * k % (2 * degree)];
        return sum * Real(Real(k % degree == 0 ? 1 : 2) / int(degree));
    }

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
            panels_.back() = panel_on(sample, from, middle);
            std::push_heap(panels_.begin(), panels_.end());
            panels_.push_back(panel_on(sample, middle, to));
            std::push_heap(panels_.begin(), panels_.end());
        }
    }

    /// The true solution is smooth across steps, so a bend at a joint is the solver's error.
    void join()
    {
        const auto is_earlier = [](const panel& a, const panel& b) {
            return a.from < a.to ? a.from < b.from : a.from > b.from;
        };
        const auto [first, last] = std::minmax_element(panels_.begin(), panels_.end(), is_earlier);
        const Real reach = std::min(first->length(), before_.length());
        Real largest = 0;
        for (std::size_t c = 0; c < before_.bends.size(); ++c)
        {
            const auto change = [&, &after = first->bends[c]](std::size_t k) {
                return rough_size(Number(after[k] - before_.bends[c][k + 2]));
            };
            largest = std::max(largest, Real((change(0) + change(1) * reach / 4) * reach * reach));
        }
        error_ += largest;
        before_ = std::move(*last);
    }

    std::array<Real, 2 * degree> cosine_;
    std::vector<Number> values_;
    std::vector<panel> panels_;
    /// The last panel of the step before.
    panel before_{0, 0, {}, {}};
    std::vector<compensated_total<Number>> totals_;
    Real error_ = 0;
    Real norm_ = 0;
};

} // namespace sard::detail

#endif
