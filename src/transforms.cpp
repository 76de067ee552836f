#include <sard/detail/transform/laplace_sum.hpp>
#include <sard/detail/transform/running_convolution.hpp>

namespace sard::detail {

template class laplace_sum<double>;
template class laplace_sum<long double>;
template class laplace_sum<std::complex<double>>;
template class laplace_sum<std::complex<long double>>;

template class running_convolution<double>;
template class running_convolution<long double>;
template class running_convolution<std::complex<double>>;
template class running_convolution<std::complex<long double>>;

} // namespace sard::detail
