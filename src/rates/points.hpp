// A long record reduced to a few points, so that fitting it costs little more than reading it.

#ifndef SARD_SRC_RATES_POINTS_HPP
#define SARD_SRC_RATES_POINTS_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

/// Each point stands for consecutive samples: it is their mean, or just the first of them.
struct points
{
    /// Distances from the record's first node.
    std::vector<double> x;
    /// The standard deviation of the nodes in each mean. Empty if no point is a mean.
    std::vector<double> spread;
    /// The root of the number of samples in the point.
    std::vector<double> weight;
    /// Already multiplied by the weights.
    std::vector<double> y;
    /// The relative error in a point that is due to rounding, or to its being a mean.
    double epsilon = 0;
    /// The misfit that those errors alone would give.
    double rounding = 0;
    double length = 0;
    double mean_step = 0;
    /// The first and the last step that are not 0.
    double first_step = 0;
    double last_step = 0;

    std::size_t size() const { return x.size(); }
};

/// About `count` points, which are closest at the ends, or all the samples if there are not many
/// more. They are means if the samples are noisy enough to gain by it.
points reduce(const record& r, std::size_t count);

} // namespace sard::detail::fit

#endif
