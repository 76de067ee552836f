// On equal steps an integral is the trapezoid sum plus one correction at each end, which depends
// only on the samples near that end. These are the ways to find it. In all of them `y` runs from
// the end inwards, and the step is 1.

#ifndef SARD_SRC_ESTIMATE_END_MODELS_HPP
#define SARD_SRC_ESTIMATE_END_MODELS_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

struct end_model
{
    double correction = 0;
    double uncertainty = infinity;
    /// Whatever is rough at this many nodes is part of the uncertainty already.
    std::size_t reach = 0;
    /// If not empty, these weights on consecutive samples remove the function.
    std::vector<double> filter;
};

/// Gregory's series, cut where its terms are least. It suits polynomials and noise.
end_model by_polynomial(const double* y, std::size_t size);

struct end_aim
{
    /// The relative rounding of a sample.
    double epsilon;
    /// A model must be less uncertain than this.
    double to_beat;
    /// The search ends at this uncertainty.
    double enough;
    /// An exponential that falls below this share in one step is not believed, nor one that falls
    /// into the noise.
    double steepest;
};

/// The best sum of exponentials, real or ringing. If there is none, the uncertainty is infinite.
end_model by_exponentials(const double* y, std::size_t size, end_aim aim);

} // namespace sard::detail::fit

#endif
