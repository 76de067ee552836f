// Adds every other real type: Boost.Multiprecision's, and Boost.Math's real_concept.

#ifndef SARD_MULTIPRECISION_HPP
#define SARD_MULTIPRECISION_HPP

#include <sard/detail/cache/weight_store.hpp>
#include <sard/detail/positive/build_grid_rule.hpp>
#include <sard/detail/rule/instances.hpp>
#include <sard/detail/running/build_automatic_spline.hpp>
#include <sard/detail/running/build_running_sums.hpp>
#include <sard/detail/weights/build_irregular.hpp>
#include <sard/detail/weights/build_uniform.hpp>
#include <sard/sard.hpp>

#if SARD_DETAIL_NAN_IS_UNSEEN || defined(__ASSOCIATIVE_MATH__)
#warning                                                                                           \
    "sard: <sard/multiprecision.hpp> compiles the solvers here, and they do not survive -ffast-math. Add -fno-fast-math for this file."
#endif

namespace sard::detail {

template <class Real>
struct has_solvers<Real, std::enable_if_t<!std::is_floating_point_v<Real>>> : std::true_type
{};

} // namespace sard::detail

#endif
