// What a stepper asks of a matrix of rates. Only the Eigen adapter knows how to answer.

#ifndef SARD_DETAIL_COUPLING_COUPLED_RATES_HPP
#define SARD_DETAIL_COUPLING_COUPLED_RATES_HPP

#include <sard/detail/core/values.hpp>

#include <vector>

namespace sard::detail {

/// The matrix R in x' = -R x + g. Several threads may use one at once.
template <class Number>
class coupled_rates
{
public:
    using Real = real_of<Number>;

    coupled_rates() = default;
    coupled_rates(const coupled_rates&) = delete;
    coupled_rates& operator=(const coupled_rates&) = delete;
    virtual ~coupled_rates() = default;

    virtual std::size_t size() const = 0;

    /// No eigenvalue is larger than this.
    virtual Real norm() const = 0;

    /// Adds R x to `sum`.
    virtual void add_product(const Number* x, Number* sum) const = 0;

    /// Advances x by theta * dt. `work` begins with x, and goes on with the `terms` coefficients of
    /// g in powers of t / dt. The rest of it is scratch space, and the coefficients are lost.
    virtual void advance(std::vector<Number>& work, std::size_t terms, const Real& theta,
                         const Real& dt) const = 0;
};

/// The base of what `sard::rate_matrix` returns.
struct rate_matrix_tag
{};

/// The base of the type of `sard::automatic_rates`.
struct automatic_rates_tag
{};

} // namespace sard::detail

#endif
