#include <sard/detail/optimal/precision.hpp>

namespace sard::detail {

SARD_DETAIL_SOLVERS(template, double);
SARD_DETAIL_SOLVERS(template, long double);
SARD_DETAIL_SOLVERS(template, std::complex<long double>);
template class irregular_system<double, fixed<default_order>>;

} // namespace sard::detail
