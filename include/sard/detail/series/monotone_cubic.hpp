// A cubic with the slopes of parabolas, which are limited as Fritsch and Carlson do so that it
// cannot swing.

#ifndef SARD_DETAIL_SERIES_MONOTONE_CUBIC_HPP
#define SARD_DETAIL_SERIES_MONOTONE_CUBIC_HPP

#include <sard/detail/series/interval_series.hpp>

#include <optional>
#include <tuple>

namespace sard::detail {

template <class Real>
class monotone_cubic
{
public:
    /// Between nodes a and b, with node `left_out` ignored if there is one. It is monotone once a
    /// line with the slope `tilt` is taken off.
    monotone_cubic(const interval_nodes<Real>& c, std::size_t a, std::size_t b,
                   const Real& tilt = 0, std::optional<std::size_t> left_out = {})
        : start_(c.position[a]), value_(c.value[a]), width_(c.position[b] - c.position[a]),
          chord_((c.value[b] - c.value[a]) / width_), left_(chord_), right_(chord_)
    {
        const bool has_left = a > c.first && left_out != a - 1;
        if (has_left)
            std::tie(left_, right_) = slopes_beside(c, a - 1, tilt);
        if (b < c.last && left_out != b + 1)
        {
            const auto [shared, outer] = slopes_beside(c, b, tilt);
            right_ = shared;
            left_ = has_left ? left_ : outer;
        }
    }

    newton_bend<Real> bend() const
    {
        return {3, {0, 1, 0}, {0, 0, bend_at(0), Real(bend_at(1) - bend_at(0))}};
    }

    /// How far its mean may be from that of the cubic whose slopes were left alone.
    Real restraint() const { return restraint_ / 6; }

    /// It goes on beyond its nodes in a straight line.
    Real operator()(const Real& position) const
    {
        const Real s = (position - start_) / width_;
        if (s < 0)
            return value_ + s * width_ * left_;
        if (s > 1)
            return value_ + width_ * (chord_ + (s - 1) * right_);
        return value_ + s * (width_ * chord_ + (s - 1) * bend_at(s));
    }

private:
    Real bend_at(const Real& s) const
    {
        return width_ * ((1 - s) * (chord_ - left_) + s * (right_ - chord_));
    }

    static Real limited(const Real& slope, const Real& chord)
    {
        return std::clamp(slope, (std::min)(Real(0), Real(2 * chord)),
                          (std::max)(Real(0), Real(2 * chord)));
    }

    /// The slope at the node shared with interval j, and at the other if that has no neighbour.
    std::pair<Real, Real> slopes_beside(const interval_nodes<Real>& c, std::size_t j,
                                        const Real& tilt)
    {
        const Real width = c.position[j + 1] - c.position[j];
        const Real own = chord_ - tilt;
        const Real other = (c.value[j + 1] - c.value[j]) / width - tilt;
        const Real turn = (other - own) * (width_ / (width_ + width));
        const Real shared = limited(limited(own + turn, own), other);
        // A turn that had to be cut short, as before a step, says little of the other end.
        const Real kept =
            absolute(turn) > absolute(Real(shared - own)) ? Real((shared - own) / turn) : Real(1);
        const Real outer = limited(own - turn * kept * kept, own);
        // The slope over a much shorter interval may be all noise, as beside an outage.
        constexpr int shortest_trusted = 4;
        const Real trust = (std::min)(Real(1), Real(shortest_trusted * width / width_));
        restraint_ += absolute(Real(trust * (shared - own) - turn)) * width_;
        return {chord_ + trust * (shared - own), chord_ + trust * (outer - own)};
    }

    Real start_;
    Real value_;
    Real width_;
    Real chord_;
    Real left_;
    Real right_;
    Real restraint_ = 0;
};

} // namespace sard::detail

#endif
