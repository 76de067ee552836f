// An estimate of an equispaced rule's error from the samples that it is given anyway.

#ifndef SARD_DETAIL_SUM_ERROR_ESTIMATE_HPP
#define SARD_DETAIL_SUM_ERROR_ESTIMATE_HPP

#include <sard/detail/space/scheme.hpp>
#include <sard/detail/sum/weighted_run.hpp>

namespace sard::detail {

/// Takes the m-th differences of the samples, which vanish on the space. The first and the last
/// measure the error of the ends. Their Fourier sum near the grid's highest frequency measures what
/// the grid does not resolve in between, as a comparison with a coarser grid would. That frequency
/// has a period of 2.5 steps: at 2 steps, a peak midway between two nodes would sum to nothing.
template <class Real, class Value>
class error_estimate
{
public:
    /// `difference` is that of the rule's weights, and must outlive this.
    explicit error_estimate(const std::vector<Real>& difference) : difference_(difference) {}

    void add(const Value* y, std::size_t count)
    {
        const std::size_t n = difference_.size();
        for (std::size_t i = 0; i < count; ++i)
        {
            // Each value is stored twice, so that the last n are always contiguous.
            recent_[next_] = recent_[next_ + n] = y[i];
            next_ = next_ + 1 == n ? 0 : next_ + 1;
            if (++seen_ < n)
                continue;
            last_ =
                weighted_run<Real, Value>{1, difference_.data(), &recent_[next_], n}.pairwise(0, n);
            const std::size_t index = seen_ - n;
            if (index == 0)
            {
                first_ = detail::magnitude(last_);
                by_phase_.fill(Value(last_ * Real(0)));
            }
            by_phase_[index % period] += last_;
        }
    }

    /// The estimate for a step of 1, once every sample is added.
    Real value() const
    {
        using std::cos;
        using std::sin;
        Value in_phase = by_phase_[0];
        Value quadrature = by_phase_[0] * Real(0);
        for (std::size_t k = 1; k < period; ++k)
        {
            const double angle = 0.8 * std::acos(-1.0) * static_cast<double>(k);
            in_phase += by_phase_[k] * convert<Real>(cos(angle));
            quadrature += by_phase_[k] * convert<Real>(sin(angle));
        }
        // A lone spike at an end has this difference, and an error below its own height.
        const Real spike = (std::max)(absolute(difference_.front()), absolute(difference_.back()));
        const Real ends = (first_ + detail::magnitude(last_)) / spike / 2;
        // Two equal samples show a quarter of their sum at this frequency.
        return ends + 4 * (detail::magnitude(in_phase) + detail::magnitude(quadrature));
    }

private:
    static constexpr std::size_t period = 5;

    const std::vector<Real>& difference_;
    std::array<Value, 2 * (max_order + 1)> recent_;
    std::array<Value, period> by_phase_{};
    std::size_t next_ = 0;
    std::size_t seen_ = 0;
    Real first_ = 0;
    Value last_{};
};

} // namespace sard::detail

#endif
