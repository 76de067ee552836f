// A function on an interval, from its values at Chebyshev's points.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_CHEBYSHEV_PANEL_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_CHEBYSHEV_PANEL_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <boost/math/constants/constants.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace sard::detail {

template <class Number>
struct chebyshev_panel
{
    using Real = real_of<Number>;

    Real length() const { return absolute(Real(to - from)); }
    bool operator<(const chebyshev_panel& other) const { return error < other.error; }

    /// How far a component is off, judged by its bend at the joint with the panel `before`. The
    /// true solution is smooth across steps, so that is the solver's error.
    Real bend_after(const chebyshev_panel& before, std::size_t c) const
    {
        const Real reach = (std::min)(length(), before.length());
        const auto change = [&](std::size_t k) {
            return rough_size(Number(bends[c][k] - before.bends[c][k + 2]));
        };
        // The second derivative acts over half the reach, and Taylor's series halves its term.
        return (change(0) + change(1) * reach / 4) * reach;
    }

    Real from;
    Real to;
    std::vector<Number> area;
    /// For each component, its first and second derivative at `from`, and then at `to`.
    std::vector<std::array<Number, 4>> bends;
    Real error = 0;
    Real norm = 0;
};

/// Clenshaw and Curtis's rule. Its nodes include the ends, so no jump can hide beside them.
template <class Number>
class chebyshev_rule
{
    using Real = real_of<Number>;
    using panel = chebyshev_panel<Number>;
    static constexpr std::size_t degree = 16;

public:
    chebyshev_rule()
    {
        using std::cos;
        for (std::size_t j = 0; j < cosine_.size(); ++j)
            cosine_[j] = cos(boost::math::constants::pi<Real>() * Real(int(j)) / int(degree));
    }

    /// `sample(t, values)` appends the components of the function.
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
            Real blur = 0;
            for (std::size_t k = 0; k <= degree; ++k)
            {
                const Number a = chebyshev_coefficient(k, c, count);
                const int square = int(k * k);
                const Real sign = k % 2 == 0 ? 1 : -1;
                area += k % 2 == 0 ? Number(a * Real(2 * half / (1 - square))) : Number(0);
                // Derivatives would blow up the coefficients that are only rounding, of the
                // values or of the times.
                const bool counts = rough_size(a) > epsilon<Real>() * (int(degree) * size + blur);
                blur += k > 0 ? Real(rough_size(a) * absolute(Real(to / half))) : Real(0);
                const Number slope = counts ? Number(a * Real(square / half)) : Number(0);
                const Number curve = slope * Real((square - 1) / half / 3);
                bends = {Number(bends[0] - slope * sign), Number(bends[1] + curve * sign),
                         Number(bends[2] + slope), Number(bends[3] + curve)};
                tail += k + 2 >= degree ? rough_size(a) : Real(0);
                size += rough_size(a);
            }
            p.area.push_back(area);
            p.bends.push_back(bends);
            p.error = (std::max)(p.error, Real(tail * p.length()));
            p.norm = (std::max)(p.norm, Real(size * p.length()));
        }
        return p;
    }

private:
    Number chebyshev_coefficient(std::size_t k, std::size_t c, std::size_t count) const
    {
        Number sum =
            (values_[c] + values_[degree * count + c] * cosine_[k * degree % (2 * degree)]) /
            Real(2);
        for (std::size_t j = 1; j < degree; ++j)
            sum += values_[j * count + c] * cosine_[j * k % (2 * degree)];
        return sum * Real(Real(k % degree == 0 ? 1 : 2) / int(degree));
    }

    std::array<Real, 2 * degree> cosine_;
    std::vector<Number> values_;
};

} // namespace sard::detail

#endif
