#include <sard/detail/adaptive/refinement.hpp>

namespace sard::detail {

SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_REFINE, template);

} // namespace sard::detail
