// The eigenvalues and eigenvectors of a real matrix, which the library finds for the built-in
// types.

#ifndef SARD_DETAIL_CORE_MODAL_FORM_HPP
#define SARD_DETAIL_CORE_MODAL_FORM_HPP

#include <cstddef>
#include <vector>

namespace sard::detail {

/// R = from_modes * rates * to_modes, with matrices stored by columns. The complex pairs come
/// first. Each has its real and imaginary part side by side, in `rates` as in the columns of
/// `from_modes`.
template <class Real>
struct modal_form
{
    std::vector<Real> rates;
    std::size_t first_real = 0;
    std::vector<Real> from_modes;
    std::vector<Real> to_modes;
};

/// Returns by how much a change of basis can amplify rounding, where component i is measured in
/// `units[i]`. That is huge or NaN if R lacks a basis of eigenvectors.
template <class Real>
Real find_modes(const std::vector<Real>& R, const std::vector<Real>& units, modal_form<Real>& form);

/// `out` must not overlap x.
template <class Real>
void multiply_square(const Real* a, const Real* x, Real* out, std::size_t n);

} // namespace sard::detail

#endif
