// The error of the trapezoid rule on a function that goes on smoothly beyond the ends of its grid:
// as a period, or as its own mirror image.

#ifndef SARD_DETAIL_ADAPTIVE_PERIOD_HPP
#define SARD_DETAIL_ADAPTIVE_PERIOD_HPP

#include <sard/detail/adaptive/probing.hpp>

namespace sard::detail {

/// For a grid of finite samples, whose intervals are a power of two.
template <class Value, class Real>
class period
{
public:
    /// `norm` is the trapezoid sum of |f|, and `rounding` is the area that rounding may add up to.
    period(const panel<Value, Real>& p, Real norm, Real rounding)
        : p_(p), n_(p.intervals()), norm_(std::move(norm)), rounding_(std::move(rounding)),
          cosines_(2 * n_, Real(0))
    {
        using std::cos;
        // Boost's constants would add a fifth to the time in which a first program compiles.
        using std::atan;
        half_turn_ = 4 * atan(Real(1));
        for (std::size_t i = 0; i < n_ / 2; ++i)
        {
            cosines_[i] = cosines_[(2 * n_ - i) % (2 * n_)] =
                cos(Real(half_turn_ / convert<Real>(n_) * convert<Real>(i)));
            cosines_[n_ - i] = cosines_[n_ + i] = -cosines_[i];
        }
    }

    /// The error of the trapezoid sum on the grid before this one, which differs from this sum by
    /// `change`. It is the last entry of a spectrum that falls geometrically, and there is none for
    /// any other spectrum.
    std::optional<Real> error(const Real& change, bool is_mirrored) const
    {
        using std::pow;
        // From the middle of the spectrum to its last quarter, a kink loses a factor of 1.7.
        constexpr int least_fall = 8;
        // There a period loses the square root of what it lost before, a flat end the fifth root,
        // and a power of x ever less.
        constexpr int slowest_root = 6;
        const auto band = [&](std::size_t k) -> Real {
            return projection(k, 0) + (is_mirrored ? projection(k - 1, 0) : projection(k, n_ / 2));
        };
        const Real middle = band(n_ / 2);
        const Real upper = band(3 * n_ / 4);
        const auto is_steep = [&](const Real& entry) {
            return entry <= rounding_ ||
                   (entry <= middle / least_fall &&
                    entry <= middle * pow(Real(middle / norm_), Real(1 / Real(slowest_root))));
        };
        if (!is_steep(upper))
            return std::nullopt;
        const Real jump = detail::magnitude(Value(p_.y[0] * p_.step - p_.y[n_] * p_.step)) / 2;
        const Real last = is_mirrored ? band(n_) : Real(band(n_ - 2) + jump);
        const Real found = (std::max)(change, last > rounding_ ? last : Real(0));
        return is_steep(found) ? std::optional<Real>(found) : std::nullopt;
    }

    /// The most by which the trigonometric interpolant misses a probe, times the length. Most
    /// entries of the spectrum of a pulse train vanish, but its interpolant is off everywhere.
    Real miss(bool is_mirrored) const
    {
        using std::cos;
        using std::sin;
        Real largest = 0;
        for (const probe<Value, Real>& each : p_.probes)
        {
            if (!each.is_general())
                continue;
            const Real angle =
                half_turn_ * ((each.t / 2 - p_.from / 2) / (p_.to / 2 - p_.from / 2));
            const Real c = cos(angle);
            const Real s = sin(angle);
            // The barycentric formulas.
            Value above(0);
            Real below = 0;
            for (std::size_t i = 0; i <= n_; ++i)
            {
                const Real& cosine = cosines_[i];
                const Real& sine = cosines_[(i + 3 * n_ / 2) & (2 * n_ - 1)];
                const Real weight =
                    (is_mirrored ? Real(1 / (c - cosine))
                                 : Real((c * cosine + s * sine) / (s * cosine - c * sine))) *
                    (i % 2 == 0 ? share(i) : Real(-share(i)));
                above += (p_.y[i] - each.y) * weight;
                below += weight;
            }
            const Real off = detail::magnitude(Value(above / below));
            largest = is_finite(off) ? (std::max)(largest, off) : largest;
        }
        return largest * p_.step * convert<Real>(n_);
    }

private:
    Real share(std::size_t i) const { return i == 0 || i == n_ ? Real(p_.step / 2) : p_.step; }

    /// The size of the trapezoid sum of y times cos(pi (k i + shift) / n).
    Real projection(std::size_t k, std::size_t shift) const
    {
        Value sum(0);
        for (std::size_t i = 0; i <= n_; ++i)
            sum += p_.y[i] * Real(share(i) * cosines_[(k * i + shift) & (2 * n_ - 1)]);
        return detail::magnitude(sum);
    }

    const panel<Value, Real>& p_;
    std::size_t n_;
    Real norm_;
    Real rounding_;
    Real half_turn_;
    /// cos(pi i / n) for i below 2n.
    std::vector<Real> cosines_;
};

} // namespace sard::detail

#endif
