// Shows the caller's samples as a `record`, and takes results back to the caller's units.

#ifndef SARD_SRC_RECORD_SCALED_CURVE_HPP
#define SARD_SRC_RECORD_SCALED_CURVE_HPP

#include "record.hpp"

#include <sard/detail/record/curve.hpp>
#include <sard/detail/series/local_series.hpp>

namespace sard::detail::fit {

template <class Real>
class scaled_curve final : public sample_source
{
public:
    using Work = local_work<Real>;

    explicit scaled_curve(const curve<Real>& c)
        : curve_(c), x_unit_(unit_near<Work>(c.nodes ? c.nodes->longest : std::abs(c.step)))
    {
        // Several maxima at once, so that each comparison need not wait for the last.
        std::array<Real, 8> largest{};
        std::array<Real, 8> poison{};
        const auto see = [&](std::size_t lane, Real y) {
            largest[lane] = std::max(largest[lane], std::abs(y));
            poison[lane] += y * 0;
        };
        std::size_t i = 0;
        for (; c.stride == 1 && i + largest.size() <= c.size; i += largest.size())
            for (std::size_t lane = 0; lane < largest.size(); ++lane)
                see(lane, c.y[i + lane]);
        for (; i < c.size; ++i)
            see(0, c.y[i * c.stride]);
        is_finite_ = std::all_of(poison.begin(), poison.end(), [](Real each) { return each == 0; });
        y_unit_ =
            is_finite_ ? unit_near<Work>(*std::max_element(largest.begin(), largest.end())) : 1;
    }

    bool is_finite() const { return is_finite_; }
    bool spans_nothing() const
    {
        return curve_.size == 1 || (curve_.nodes ? curve_.nodes->length : curve_.step) == 0;
    }
    Work direction() const
    {
        return (curve_.nodes ? curve_.nodes->direction : curve_.step) < 0 ? -1 : 1;
    }

    record whole() const
    {
        return {this, 0, curve_.size, false,
                std::max(curve_.epsilon, std::numeric_limits<double>::epsilon())};
    }

    Work x_unit() const { return x_unit_; }
    Work y_unit() const { return y_unit_; }

    /// An area in the caller's units.
    Real unscaled(Work area) const
    {
        return static_cast<Real>(std::ldexp(area, std::ilogb(x_unit_) + std::ilogb(y_unit_)));
    }

    template <class Number>
    void scale_samples(std::size_t first, std::size_t count, Number* out) const
    {
        const Work factor = 1 / y_unit_;
        const Real* const y = curve_.y + first * curve_.stride;
        if (curve_.stride == 1)
            for (std::size_t i = 0; i < count; ++i)
                out[i] = static_cast<Number>(y[i] * factor);
        else
            for (std::size_t i = 0; i < count; ++i)
                out[i] = static_cast<Number>(y[2 * i] * factor);
    }

    template <class Number>
    void scale_steps(std::size_t first, std::size_t count, Number* out) const
    {
        const Work factor = 1 / x_unit_;
        if (curve_.nodes == nullptr)
        {
            std::fill_n(out, count, static_cast<Number>(std::abs(curve_.step) * factor));
            return;
        }
        const Real* const steps = curve_.nodes->steps_at(first, count, room_);
        for (std::size_t i = 0; i < count; ++i)
            out[i] = static_cast<Number>(steps[i] * factor);
    }

    void read_samples(std::size_t first, std::size_t count, double* out) const override
    {
        scale_samples(first, count, out);
    }

    void read_steps(std::size_t first, std::size_t count, double* out) const override
    {
        scale_steps(first, count, out);
    }

private:
    const curve<Real>& curve_;
    Work x_unit_;
    Work y_unit_ = 1;
    bool is_finite_ = true;
    mutable std::vector<Real> room_;
};

} // namespace sard::detail::fit

#endif
