#include <sard/detail/optimal/precision.hpp>

namespace sard::detail {

SARD_DETAIL_SOLVERS(template, quad_work);
SARD_DETAIL_SOLVERS(template, wide_work);
SARD_DETAIL_SOLVERS(template, std::complex<wide_work>);

} // namespace sard::detail
