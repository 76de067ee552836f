// What a stepper asks of the matrix R in x' = -R x + g, and the two forms that answer.
//
// By doubling, any matrix is served, and a tiny component keeps its digits. By modes, a step is
// about ten times as fast, but the change of basis leaks rounding from large components to small.

#ifndef SARD_DETAIL_COUPLING_MATRIX_FORM_HPP
#define SARD_DETAIL_COUPLING_MATRIX_FORM_HPP

#include <sard/detail/core/values.hpp>

#include <memory>
#include <vector>

namespace sard::detail {

/// No method's polynomial has more coefficients.
inline constexpr std::size_t most_forcing_terms = 12;

/// What a form keeps for the time theta * dt of a step of length dt.
template <class Number>
struct matrix_table
{
    real_of<Number> theta = 0;
    real_of<Number> dt = 0;
    std::vector<Number> values;
};

/// g is a polynomial in t / dt. Several threads may use one form at once, each with its own `work`.
template <class Number>
class matrix_form
{
public:
    using Real = real_of<Number>;
    using table = matrix_table<Number>;
    using scratch = std::vector<Number>;

    matrix_form() = default;
    matrix_form(const matrix_form&) = delete;
    matrix_form& operator=(const matrix_form&) = delete;
    virtual ~matrix_form() = default;

    /// No eigenvalue is larger than this.
    virtual Real fastest() const = 0;

    /// Whether an eigenvalue may be complex.
    virtual bool can_turn() const = 0;

    /// Adds R x to `sum`.
    virtual void add_product(const Number* x, Number* sum, scratch& work) const = 0;

    /// Prepares `advance`, for the times in the table.
    virtual void tabulate(table& response) const = 0;

    /// The state at the table's time, for the `terms` coefficients g. `out` may be `start`.
    virtual void advance(const table& response, const Number* start, const Number* const* g,
                         std::size_t terms, Number* out, scratch& work) const = 0;

    /// Each prepares `respond`: for a g that is constant, or is a vector times `shape`.
    virtual void weigh_constant(table& weight) const = 0;
    virtual void weigh(table& weight, const table& response, const Real* shape,
                       std::size_t terms) const = 0;

    /// Replaces that vector by the state to which it drives x = 0.
    virtual void respond(const table& weight, Number* vector, scratch& work) const = 0;

    /// The part of `later` that `is_lasting`, by modes if they are known and else by components.
    virtual void keep_lasting(const Number* later, const Number* earlier, Number* out,
                              scratch& work) const = 0;
};

/// Whether a correction is over half of the one before.
template <class Number>
bool is_lasting(const Number& later, const Number& earlier)
{
    return 2 * detail::rough_size(later) > detail::rough_size(earlier);
}

template <class Real>
class modal_form : public matrix_form<Real>
{
public:
    /// Bounds the rounding that each component may gain, from a state whose sizes are given.
    virtual void leak(const Real* sizes, Real* out) const = 0;

    /// The fastest rate at which a mode grows, in time that runs as dt does, or 0.
    virtual Real growth(const Real& dt) const = 0;
};

template <class Number>
using shared_form = std::shared_ptr<const matrix_form<Number>>;

// The library holds these two for the built-in real types. R has n rows, and is stored by columns.

template <class Real>
shared_form<Real> by_doubling(const std::vector<Real>& R, std::size_t n);

/// Null if no basis of eigenvectors was found. `units` are the sizes that the components have.
template <class Real>
std::shared_ptr<const modal_form<Real>> by_modes(const std::vector<Real>& R,
                                                 const std::vector<Real>& units);

/// The base of what `sard::rate_matrix` returns.
struct rate_matrix_tag
{};

/// The base of the type of `sard::automatic_rates`.
struct automatic_rates_tag
{};

} // namespace sard::detail

#endif
