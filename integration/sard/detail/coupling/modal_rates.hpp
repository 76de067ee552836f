// A real matrix of rates in its own modes, where each mode has one rate.

#ifndef SARD_DETAIL_COUPLING_MODAL_RATES_HPP
#define SARD_DETAIL_COUPLING_MODAL_RATES_HPP

#include <sard/detail/core/modal_form.hpp>

#include <algorithm>
#include <complex>

namespace sard::detail {

/// Applies functions of the matrix. A function is held as a table of its values at the rates, laid
/// out as they are in `modal_form`.
template <class Real>
class modal_rates
{
public:
    /// Takes the form, and leaves the old one in its place for its memory to be used again.
    void exchange(modal_form<Real>& form)
    {
        std::swap(form_, form);
        n_ = form_.rates.size();
        in_modes_.resize(n_);
        sum_.resize(n_);
        fastest_ = 0;
        for (std::size_t j = 0; j < n_; ++j)
            fastest_ = std::max(fastest_, std::abs(form_.rates[j]));
    }

    std::size_t size() const { return n_; }
    const Real& fastest() const { return fastest_; }
    bool has_waves() const { return form_.first_real > 0; }

    /// Fills one table for each entry of `at(rate)` from `first` on, one after another.
    template <class At>
    void tabulate(const At& at, std::size_t first, std::vector<Real>& tables) const
    {
        constexpr std::size_t count = std::tuple_size_v<decltype(at(Real()))>;
        tables.resize((count - first) * n_);
        for (std::size_t j = 0; j < form_.first_real; j += 2)
        {
            const auto values = at(std::complex<Real>(form_.rates[j], form_.rates[j + 1]));
            for (std::size_t k = first; k < count; ++k)
            {
                tables[(k - first) * n_ + j] = values[k].real();
                tables[(k - first) * n_ + j + 1] = values[k].imag();
            }
        }
        for (std::size_t j = form_.first_real; j < n_; ++j)
        {
            const auto values = at(form_.rates[j]);
            for (std::size_t k = first; k < count; ++k)
                tables[(k - first) * n_ + j] = values[k];
        }
    }

    /// A sum of functions times vectors is begun by `start`, and ended by one of the last two.
    void start() const { std::fill(sum_.begin(), sum_.end(), Real(0)); }

    void add(const Real* table, const Real* x) const
    {
        multiply(form_.to_modes.data(), x, in_modes_.data());
        const Real* const z = in_modes_.data();
        for (std::size_t j = 0; j < form_.first_real; j += 2)
        {
            sum_[j] += table[j] * z[j] + table[j + 1] * z[j + 1];
            sum_[j + 1] += table[j] * z[j + 1] - table[j + 1] * z[j];
        }
        for (std::size_t j = form_.first_real; j < n_; ++j)
            sum_[j] += table[j] * z[j];
    }

    void store(Real* out) const { multiply(form_.from_modes.data(), sum_.data(), out); }

    /// Adds R x to `sum`. It goes by the modes too, so that it is the R whose functions are
    /// applied.
    void add_product(const Real* x, Real* sum) const
    {
        start();
        add(form_.rates.data(), x);
        store(in_modes_.data());
        for (std::size_t i = 0; i < n_; ++i)
            sum[i] += in_modes_[i];
    }

    /// The part of `later` in the modes where it is over half of `earlier`.
    void keep_lasting(const Real* later, const Real* earlier, Real* out) const
    {
        multiply(form_.to_modes.data(), later, sum_.data());
        multiply(form_.to_modes.data(), earlier, in_modes_.data());
        for (std::size_t j = 0; j < n_; ++j)
            sum_[j] = 2 * std::abs(sum_[j]) > std::abs(in_modes_[j]) ? sum_[j] : Real(0);
        store(out);
    }

private:
    void multiply(const Real* matrix, const Real* x, Real* out) const
    {
        detail::multiply_square(matrix, x, out, n_);
    }

    modal_form<Real> form_;
    std::size_t n_ = 0;
    Real fastest_ = 0;
    mutable std::vector<Real> in_modes_;
    mutable std::vector<Real> sum_;
};

} // namespace sard::detail

#endif
