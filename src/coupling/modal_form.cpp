// A real matrix of rates in its own modes, where each mode has one rate.
//
// R = from_modes * rates * to_modes. A function of R is held as a table of its values at the rates,
// laid out as they are. This R need only be near the given one, since the stepper takes the
// difference into g. So eigenvectors in `double` serve every type.

#include "../own_eigen.hpp"

#include "eigenvectors.hpp"

#include <sard/detail/coupling/matrix_form.hpp>
#include <sard/detail/coupling/response_at.hpp>

#include <Eigen/LU>

namespace sard::detail {

namespace {

template <class Real>
class in_modes final : public modal_form<Real>
{
    using matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
    using vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;
    using table = matrix_table<Real>;
    using scratch = std::vector<Real>;

public:
    in_modes(const eigensystem& found, const std::vector<Real>& units)
        : n_(units.size()), first_real_(std::size_t(found.first_real)),
          rates_(found.values.cast<Real>()), from_modes_(found.vectors.cast<Real>())
    {
        // The pivots of the inverse are chosen as if all components were of one size.
        const Eigen::Map<const vector> unit(units.data(), rates_.size());
        from_modes_.array().colwise() /= unit.array();
        for (Eigen::Index j = 0, width = 0; j < rates_.size(); j += width)
        {
            width = j < found.first_real ? 2 : 1;
            from_modes_.middleCols(j, width) /=
                from_modes_.middleCols(j, width).cwiseAbs().maxCoeff();
        }
        to_modes_ = from_modes_.partialPivLu().inverse();
        from_modes_.array().colwise() *= unit.array();
        to_modes_.array().rowwise() /= unit.array().transpose();

        leaks_.noalias() = from_modes_ * to_modes_;
        leaks_.diagonal().array() -= 1;
        leaks_ = leaks_.cwiseAbs();
        leaks_.noalias() +=
            matrix(epsilon<Real>() * from_modes_.cwiseAbs()) * matrix(to_modes_.cwiseAbs());
        fastest_ = rates_.cwiseAbs().maxCoeff();
    }

    bool is_finite() const { return leaks_.allFinite() && rates_.allFinite(); }
    Real fastest() const override { return fastest_; }
    bool can_turn() const override { return first_real_ > 0; }
    void leak(const Real* sizes, Real* out) const override { multiply(leaks_, sizes, out); }

    Real growth(const Real& dt) const override
    {
        Real largest = 0;
        for (std::size_t j = 0; j < n_; j += j < first_real_ ? 2 : 1)
            largest = std::max(largest, dt < 0 ? rates_.data()[j] : -rates_.data()[j]);
        return largest;
    }

    /// It goes by the modes too, so that it is the R whose functions are applied.
    void add_product(const Real* x, Real* sum, scratch& work) const override
    {
        Real* const total = cleared(work);
        add(rates_.data(), x, total);
        multiply(from_modes_, total, total + n_);
        for (std::size_t i = 0; i < n_; ++i)
            sum[i] += total[n_ + i];
    }

    void tabulate(table& response) const override { fill<most_forcing_terms>(response, 0); }
    void weigh_constant(table& weight) const override { fill<1>(weight, 1); }

    void weigh(table& weight, const table& response, const Real* shape,
               std::size_t terms) const override
    {
        weight.values.resize(n_);
        for (std::size_t j = 0; j < n_; ++j)
        {
            Real sum = 0;
            for (std::size_t k = terms; k-- > 0;)
                sum += response.values[(k + 1) * n_ + j] * shape[k];
            weight.values[j] = sum;
        }
    }

    void advance(const table& response, const Real* start, const Real* const* g, std::size_t terms,
                 Real* out, scratch& work) const override
    {
        Real* const total = cleared(work);
        for (std::size_t k = 0; k <= terms; ++k)
            add(&response.values[k * n_], k == 0 ? start : g[k - 1], total);
        multiply(from_modes_, total, out);
    }

    void respond(const table& weight, Real* x, scratch& work) const override
    {
        Real* const total = cleared(work);
        add(weight.values.data(), x, total);
        multiply(from_modes_, total, x);
    }

    void keep_lasting(const Real* later, const Real* earlier, Real* out,
                      scratch& work) const override
    {
        Real* const kept = cleared(work);
        multiply(to_modes_, later, kept);
        multiply(to_modes_, earlier, kept + n_);
        for (std::size_t j = 0; j < n_; ++j)
            kept[j] = is_lasting(kept[j], kept[n_ + j]) ? kept[j] : Real(0);
        multiply(from_modes_, kept, out);
    }

private:
    /// One table for each entry of `response_at` from `first` on, one after another.
    template <std::size_t Terms>
    void fill(table& tables, std::size_t first) const
    {
        const response_at<Real, Terms> at(tables.theta, tables.dt);
        const Real* const rate = rates_.data();
        tables.values.resize((Terms + 1 - first) * n_);
        for (std::size_t j = 0; j < first_real_; j += 2)
        {
            const auto values = at(std::complex<Real>(rate[j], rate[j + 1]));
            for (std::size_t k = first; k <= Terms; ++k)
            {
                tables.values[(k - first) * n_ + j] = values[k].real();
                tables.values[(k - first) * n_ + j + 1] = values[k].imag();
            }
        }
        for (std::size_t j = first_real_; j < n_; ++j)
        {
            const auto values = at(rate[j]);
            for (std::size_t k = first; k <= Terms; ++k)
                tables.values[(k - first) * n_ + j] = values[k];
        }
    }

    /// A sum of 0 for each mode, with as many spare numbers after it.
    Real* cleared(scratch& work) const
    {
        if (work.size() < 2 * n_)
            work.resize(2 * n_);
        std::fill_n(work.data(), n_, Real(0));
        return work.data();
    }

    /// Adds the function times x to a sum from `cleared`.
    void add(const Real* function, const Real* x, Real* total) const
    {
        Real* const z = total + n_;
        multiply(to_modes_, x, z);
        for (std::size_t j = 0; j < first_real_; j += 2)
        {
            total[j] += function[j] * z[j] + function[j + 1] * z[j + 1];
            total[j + 1] += function[j] * z[j + 1] - function[j + 1] * z[j];
        }
        for (std::size_t j = first_real_; j < n_; ++j)
            total[j] += function[j] * z[j];
    }

    template <int N>
    static void multiply_fixed(const matrix& a, const Real* x, Real* out)
    {
        using fixed = Eigen::Matrix<Real, N, 1>;
        Eigen::Map<fixed>(out).noalias() =
            Eigen::Map<const Eigen::Matrix<Real, N, N>>(a.data()).lazyProduct(
                Eigen::Map<const fixed>(x));
    }

    /// A step takes a dozen of these, so for a few components the loops would cost more than the
    /// sums. `out` must not overlap x.
    static void multiply(const matrix& a, const Real* x, Real* out)
    {
        switch (a.rows())
        {
        case 1:
            return multiply_fixed<1>(a, x, out);
        case 2:
            return multiply_fixed<2>(a, x, out);
        case 3:
            return multiply_fixed<3>(a, x, out);
        case 4:
            return multiply_fixed<4>(a, x, out);
        default:
            Eigen::Map<vector>(out, a.rows()).noalias() = a * Eigen::Map<const vector>(x, a.rows());
        }
    }

    std::size_t n_;
    std::size_t first_real_;
    vector rates_;
    matrix from_modes_;
    matrix to_modes_;
    /// Bounds how far a trip to the modes and back is from the identity.
    matrix leaks_;
    Real fastest_ = 0;
};

} // namespace

template <class Real>
std::shared_ptr<const modal_form<Real>> by_modes(const std::vector<Real>& R,
                                                 const std::vector<Real>& units)
{
    using matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
    const auto n = Eigen::Index(units.size());
    const std::optional<eigensystem> found =
        find_eigenvectors(Eigen::Map<const matrix>(R.data(), n, n).template cast<double>());
    if (!found)
        return nullptr;
    auto form = std::make_shared<in_modes<Real>>(*found, units);
    return form->is_finite() ? std::move(form) : nullptr;
}

#define SARD_BY_MODES(Real)                                                                        \
    template std::shared_ptr<const modal_form<Real>> by_modes(const std::vector<Real>&,            \
                                                              const std::vector<Real>&)

SARD_BY_MODES(float);
SARD_BY_MODES(double);
SARD_BY_MODES(long double);

} // namespace sard::detail
