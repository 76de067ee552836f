// A stepper's matrix of rates, in whichever of its two forms is in use.

#ifndef SARD_DETAIL_ODEINT_RATES_MATRIX_RATES_HPP
#define SARD_DETAIL_ODEINT_RATES_MATRIX_RATES_HPP

#include <sard/detail/coupling/matrix_form.hpp>

#include <mutex>

namespace sard::detail {

/// Copies share the forms, since Odeint's drivers copy a stepper often and a form is costly.
template <class Number>
class matrix_rates
{
    using Real = real_of<Number>;

public:
    /// The matrix that was given. It starts in the form by doubling.
    template <class Given>
    explicit matrix_rates(const Given& given) : shared_(std::make_shared<forms>())
    {
        shared_->entries = given.template entries<Number>();
        shared_->units.assign(given.rows(), Real(1));
        shared_->doubled = Given::doubled(shared_->entries, size());
        form_ = shared_->doubled.get();
    }

    /// One that was found, stored by columns, where the components had those tolerances. It has no
    /// form until `use` is called.
    matrix_rates(const std::vector<Number>& entries, const std::vector<Real>& units)
        : shared_(std::make_shared<forms>())
    {
        shared_->entries = entries;
        shared_->units = units;
    }

    std::size_t size() const { return shared_->units.size(); }
    const matrix_form<Number>& form() const { return *form_; }
    const modal_form<Real>* modes_in_use() const { return modes_in_use_; }

    /// Null if there are none.
    const modal_form<Real>* modes() const
    {
        const std::lock_guard<std::mutex> lock(shared_->mutex);
        if (!shared_->has_sought_modes)
            shared_->modes = detail::by_modes(shared_->entries, shared_->units);
        shared_->has_sought_modes = true;
        return shared_->modes.get();
    }

    /// Takes the result of `modes`, or null for the form by doubling.
    void use(const modal_form<Real>* modal)
    {
        modes_in_use_ = modal;
        const std::lock_guard<std::mutex> lock(shared_->mutex);
        if (!modal && !shared_->doubled)
            shared_->doubled = detail::by_doubling(shared_->entries, size());
        form_ = modal ? modal : shared_->doubled.get();
    }

private:
    struct forms
    {
        std::vector<Number> entries;
        std::vector<Real> units;
        shared_form<Number> doubled;
        std::shared_ptr<const modal_form<Real>> modes;
        bool has_sought_modes = false;
        std::mutex mutex;
    };

    std::shared_ptr<forms> shared_;
    const matrix_form<Number>* form_ = nullptr;
    const modal_form<Real>* modes_in_use_ = nullptr;
};

} // namespace sard::detail

#endif
