#include <sard/detail/positive/build_grid_rule.hpp>
#include <sard/detail/rule/instances.hpp>
#include <sard/detail/running/build_automatic_spline.hpp>
#include <sard/detail/running/build_running_sums.hpp>

namespace sard::detail {

SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_RULE_BUILDERS, template);

} // namespace sard::detail
