// On equal steps an integral is the trapezoid sum plus one correction at each end, which depends
// only on the samples near that end. These are the models that find it, for a step of 1.

#ifndef SARD_SRC_ESTIMATE_END_MODELS_HPP
#define SARD_SRC_ESTIMATE_END_MODELS_HPP

#include "../record/record.hpp"

#include <optional>

namespace sard::detail::fit {

/// A model that misses a sample by d may miss the area by this share of d. A kink in the first
/// interval costs up to 0.3 d, and a step up to 0.7 d; with 0.4, dead times were not covered.
inline constexpr double area_per_miss = 0.6;

struct record_end
{
    /// From the end inwards.
    const double* y;
    std::size_t size;
    /// A model is fitted to this many of them at the most.
    std::size_t window;
    /// The end answers for the roughness of this many nodes.
    std::size_t owned;
    /// The relative rounding of a sample.
    double epsilon;
    /// A squared roughness that is as good as none.
    double negligible;
};

struct end_fit : bounded_area
{
    /// Whatever is rough at this many nodes is part of the error already.
    std::size_t reach;
    /// Empty, or the squared roughness that the model leaves at each owned node.
    std::vector<double> roughness;
};

/// A model may give up once it sees that its error will not be below `to_beat`.
using end_model = std::optional<end_fit>(const record_end& end, double to_beat);

/// Gregory's series. It suits smooth functions and noise.
end_model by_polynomial;

/// A sum of exponentials, real or ringing.
end_model by_exponentials;

/// No correction, because the samples go on smoothly as their own mirror image.
end_model by_mirror;

/// No correction, because the samples go on smoothly as those of `beyond` run inwards.
end_fit by_continuation(const record_end& end, const record_end& beyond);

} // namespace sard::detail::fit

#endif
