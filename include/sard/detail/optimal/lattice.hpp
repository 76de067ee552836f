// The lattice: the kernels and the Gram matrix that every equispaced grid has, whatever its length.
//
// All B-splines are shifts of one, so G_jk depends on j - k alone. That row of G holds the
// coefficients of the paper's polynomial (4.12), up to a factor.

#ifndef SARD_DETAIL_OPTIMAL_LATTICE_HPP
#define SARD_DETAIL_OPTIMAL_LATTICE_HPP

#include <sard/detail/optimal/band_matrix.hpp>
#include <sard/detail/optimal/local_basis.hpp>

namespace sard::detail {

/// On equal steps every B-spline is a shift of this one.
template <class Scalar>
class lattice_spline
{
public:
    lattice_spline(const std::vector<Scalar>& rates, const work_of<Scalar>& step,
                   kernel_families families)
        : m_(rates.size()), propagator_(rates, m_, step), basis_(propagator_),
          weighted_(m_ * (m_ + 1)), difference_(m_ + 1, Scalar(0)), gram_row_(m_, Scalar(0))
    {
        basis_.build(std::vector<work_of<Scalar>>(m_, step).data(), m_, families);
        for (std::size_t offset = 0; offset < m_; ++offset)
        {
            basis_.apply_mass(0, spline(offset), &weighted_[offset * (m_ + 1)]);
            basis_.add_weights(0, spline(offset), &difference_[offset]);
            for (std::size_t k = 0; k <= offset; ++k)
                gram_row_[k] += pair_with_spline(spline(offset - k), offset);
        }
    }

    lattice_spline(const lattice_spline&) = delete;
    lattice_spline& operator=(const lattice_spline&) = delete;

    const local_basis<Scalar, std::size_t>& basis() const { return basis_; }

    /// The inner products with the shifts 0 to m - 1: (4.12) from the middle outward.
    const std::vector<Scalar>& gram_row() const { return gram_row_; }

    /// The m + 1 weights of the divided difference.
    const std::vector<Scalar>& difference() const { return difference_; }

    const Scalar* spline(std::size_t offset) const { return basis_.spline(0, offset); }

    /// The integral of a kernel with this state times the B-spline's piece number `offset`.
    Scalar pair_with_spline(const Scalar* state, std::size_t offset) const
    {
        return inner(state, &weighted_[offset * (m_ + 1)], m_ + 1);
    }

private:
    std::size_t m_;
    propagator<Scalar, std::size_t> propagator_;
    local_basis<Scalar, std::size_t> basis_;
    std::vector<Scalar> weighted_;
    std::vector<Scalar> difference_;
    std::vector<Scalar> gram_row_;
};

/// The longest end layer that a rule may store. Only modes that nearly alias come near it.
inline constexpr std::size_t max_layer = 32768;

/// Adds the local errors and the factored Gram matrix, which is Toeplitz. The rows of its factor L
/// tend to the polynomial whose roots are the inner roots lambda_k, so substitution with L
/// generates the sums of lambda_k^i in Theorem 4.6 without finding a root, for complex and repeated
/// rates too.
template <class Scalar>
class lattice : public lattice_spline<Scalar>
{
public:
    /// Factors rows until lambda^row is below `tolerance`, or there are enough for `intervals`.
    lattice(const std::vector<Scalar>& rates, const work_of<Scalar>& step, std::size_t intervals,
            const work_of<Scalar>& tolerance)
        : lattice_spline<Scalar>(rates, step, kernel_families::both), gram_(rates.size(), {})
    {
        std::vector<Scalar> impulse;
        const std::size_t most = (std::min)(intervals + 1, max_layer + 1);
        for (std::size_t j = 0, quiet = 0; quiet < rates.size() && j < most; ++j)
        {
            gram_.append(this->gram_row());
            gram_.factor_row(j);
            impulse.push_back(Scalar(j == 0 ? 1 : 0));
            gram_.eliminate(impulse.data(), j);
            quiet = rough_size(impulse[j]) > tolerance ? 0 : quiet + 1;
        }
    }

    const band_matrix<Scalar, std::size_t>& gram() const { return gram_; }

    /// A state of the local error for the interval at `position` within its m nodes.
    const Scalar* error(std::size_t position, std::size_t offset) const
    {
        const std::size_t centre = (this->basis().order() - 1) / 2;
        return this->basis().error(position <= centre ? position : position + 1, offset);
    }

private:
    band_matrix<Scalar, std::size_t> gram_;
};

} // namespace sard::detail

#endif
