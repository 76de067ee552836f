// A checked matrix of rates, on its way to a stepper.

#ifndef SARD_DETAIL_EIGEN_GIVEN_MATRIX_HPP
#define SARD_DETAIL_EIGEN_GIVEN_MATRIX_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/coupling/doubled_form.hpp>

namespace sard::detail {

template <class Scalar>
class given_rate_matrix : public rate_matrix_tag
{
public:
    template <class Derived>
    explicit given_rate_matrix(const Eigen::DenseBase<Derived>& given)
        : rates_(given.derived().matrix())
    {
        if (rates_.rows() != rates_.cols() || rates_.size() == 0)
            reject("The matrix of rates is {} by {}, but must be square and not empty.",
                   rates_.rows(), rates_.cols());
        for (Eigen::Index j = 0; j < rates_.cols(); ++j)
            for (Eigen::Index i = 0; i < rates_.rows(); ++i)
                if (!is_finite_value(rates_(i, j)))
                    reject("The rate in row {} and column {} is infinite or NaN, but must be "
                           "finite.",
                           i, j);
    }

    std::size_t rows() const { return std::size_t(rates_.rows()); }

    /// By columns.
    template <class Number>
    std::vector<Number> entries() const
    {
        static_assert(is_real<Scalar> || !is_real<Number>, "A complex rate needs a complex state.");
        std::vector<Number> found;
        found.reserve(rows() * rows());
        for (Eigen::Index i = 0; i < rates_.size(); ++i)
            found.push_back(detail::to_value<Number>(rates_(i)));
        return found;
    }

    template <class Number>
    static shared_form<Number> doubled(const std::vector<Number>& entries, std::size_t rows)
    {
        if constexpr (std::is_floating_point_v<Number>)
            return detail::by_doubling(entries, rows);
        else
            return std::make_shared<doubled_form<Number>>(entries, rows);
    }

private:
    by_columns<Scalar> rates_;
};

} // namespace sard::detail

#endif
