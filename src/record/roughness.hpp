// What equispaced samples leave unresolved.
//
// High differences remove whatever the samples resolve, and leave noise, kinks and narrow peaks.
// They are scaled so that white noise keeps its size at every order.

#ifndef SARD_SRC_RECORD_ROUGHNESS_HPP
#define SARD_SRC_RECORD_ROUGHNESS_HPP

#include "record.hpp"

namespace sard::detail::fit {

/// The highest difference looks this many nodes to each side.
inline constexpr std::size_t roughness_reach = 32;

/// The sum of the squared weights of a difference of order 2 * half, divided by 4^half.
double noise_power(std::size_t half);

/// Lowers `level[i]`, the squared roughness at each of `count` nodes, wherever a centred difference
/// of the samples is clearly smaller. `before` and `after` more samples lie around them in `y`. It
/// stops once no level is above `negligible`.
void lower_by_differences(const double* y, std::size_t before, std::size_t count, std::size_t after,
                          double negligible, double* level);

/// The same for a filter that removes the function near an end, applied to all `size` samples.
void lower_by_filter(const std::vector<double>& filter, const double* y, std::size_t size,
                     std::size_t count, double* level);

/// The node that a filter, placed at the start of the samples, is most sensitive to.
std::size_t centre_of(const std::vector<double>& filter);

/// The sum of the squared roughness from node `first` up to node `last`, which must be
/// `roughness_reach` from the ends. It works on whole blocks, and so is far cheaper.
double roughness_in_bulk(const record& r, std::size_t first, std::size_t last, double negligible);

/// The error in the area, for a step of 1, from roughness that repeats with a period of whole
/// steps.
double repeated_roughness(const record& r, double negligible);

} // namespace sard::detail::fit

#endif
