// The form by doubling, for the built-in real types.

#include "../own_eigen.hpp"

#include <sard/detail/coupling/doubled_form.hpp>

namespace sard::detail {

template <class Real>
shared_form<Real> by_doubling(const std::vector<Real>& R, std::size_t n)
{
    return std::make_shared<doubled_form<Real>>(R, n);
}

template shared_form<float> by_doubling(const std::vector<float>&, std::size_t);
template shared_form<double> by_doubling(const std::vector<double>&, std::size_t);
template shared_form<long double> by_doubling(const std::vector<long double>&, std::size_t);

} // namespace sard::detail
