// The optimal rule and interpolant of a given order on any steps.
//
// The steps are positive, at least max(m - 1, 1) in number, and measured as the scheme's `unit` is.

#ifndef SARD_DETAIL_WEIGHTS_IRREGULAR_WEIGHTS_HPP
#define SARD_DETAIL_WEIGHTS_IRREGULAR_WEIGHTS_HPP

#include <sard/detail/pieces/piecewise.hpp>
#include <sard/detail/weights/uniform_weights.hpp>

namespace sard::detail {

template <class Real>
std::vector<Real> irregular_weights(const scheme<Real>& s, const Real* steps,
                                    std::size_t intervals);

template <class Real>
Real irregular_norm(const scheme<Real>& s, const Real* steps, std::size_t intervals);

/// The interpolant of real samples, in whatever working type it needed.
template <class Real>
class spline
{
public:
    spline() = default;
    spline(const spline&) = delete;
    spline& operator=(const spline&) = delete;
    virtual ~spline() = default;

    /// The integral over interval i.
    virtual Real area(std::size_t i) const = 0;

    /// The value at the point that splits interval i into two positive lengths, then the integrals
    /// over the first and the second.
    virtual std::array<Real, 3> at(std::size_t i, const Real& before, const Real& after) const = 0;

    /// The spline as polynomials, to its rounding. Any that it does not hold are found on the first
    /// call, which several threads may make at once.
    virtual const piecewise<local_work<Real>>& pieces() const = 0;
};

/// Refuses steps on which rounding would destroy the spline.
template <class Real>
std::unique_ptr<const spline<Real>> build_spline(const scheme<Real>& s, const Real* steps,
                                                 std::size_t intervals, const Real* y);

} // namespace sard::detail

#endif
