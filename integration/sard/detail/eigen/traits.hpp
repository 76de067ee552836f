// Teaches the library to read Eigen's vectors as samples, and to add up its matrices as values.

#ifndef SARD_DETAIL_EIGEN_TRAITS_HPP
#define SARD_DETAIL_EIGEN_TRAITS_HPP

#include <sard/detail/input/samples.hpp>

#include <Eigen/Core>

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "sard: the Eigen adapter needs Eigen 3.4 or later.");

namespace sard::detail {

template <class Derived>
Derived* expression_in(const Eigen::DenseBase<Derived>*);

/// The expression that Eigen knows how to evaluate. `head` gives a class that derives from it.
template <class T>
using expression_of = std::remove_pointer_t<decltype(detail::expression_in(std::declval<T*>()))>;

template <class T>
using if_dense = std::enable_if_t<!std::is_void_v<expression_of<T>>>;

/// The slices of Eigen 3.4 set the flag but have no data(), and a wrapper of one only declares it.
template <class T, class = void>
inline constexpr bool has_direct_access = (T::Flags & Eigen::DirectAccessBit) != 0 && has_data<T>;

template <class T>
using nested_in = std::decay_t<decltype(std::declval<const T&>().nestedExpression())>;

template <class T>
inline constexpr bool has_direct_access<T, std::void_t<nested_in<T>>> =
    (T::Flags & Eigen::DirectAccessBit) != 0 && has_data<T>&& has_direct_access<nested_in<T>>;

template <class T>
struct evaluated<T, if_dense<T>>
{
    using type = typename T::PlainObject;
};

template <class T>
struct value_traits<T, std::enable_if_t<!is_refused<typename T::Scalar>, if_dense<T>>>
{
    using real = typename T::RealScalar;
    template <class Real>
    using over = std::decay_t<
        decltype(std::declval<T>().template cast<value_over<typename T::Scalar, Real>>().eval())>;
    static constexpr bool is_number = false;

    /// The largest magnitude of an entry.
    static real magnitude(const T& x)
    {
        return x.size() == 0 ? real(0) : x.array().abs().template maxCoeff<Eigen::PropagateNaN>();
    }

    static bool is_finite(const T& x)
    {
        return std::all_of(x.data(), x.data() + x.size(), is_finite_value<typename T::Scalar>);
    }

    /// A dimension that is not fixed is 1.
    static T filled(const real& x)
    {
        return T::Constant(std::max<Eigen::Index>(T::RowsAtCompileTime, 1),
                           std::max<Eigen::Index>(T::ColsAtCompileTime, 1), typename T::Scalar(x));
    }

    static T zero_like(const T& shape) { return T::Zero(shape.rows(), shape.cols()); }

    template <class Other>
    static T from(const Other& x)
    {
        return x.template cast<typename T::Scalar>();
    }

    static void require_shape(const T& model, const T& x)
    {
        if (x.rows() != model.rows() || x.cols() != model.cols())
            reject("A value has {} entries and another {}, but all must have one shape.", x.size(),
                   model.size());
    }
};

/// Reads through one evaluator: Eigen's iterators would compute a product again for each entry.
template <class Vector>
class sample_reader<Vector, if_dense<Vector>>
{
    using Expression = expression_of<Vector>;

public:
    using value_type = typename Vector::Scalar;

    explicit sample_reader(const Vector& v)
        : evaluator_(v.derived()), size_(static_cast<std::size_t>(v.size())),
          is_column_(v.cols() == 1)
    {
        if (v.rows() > 1 && v.cols() > 1)
            reject("The range is a {} by {} matrix, but must be a vector. See integrate_columns, "
                   "or rate_matrix for a stepper.",
                   v.rows(), v.cols());
        if constexpr (has_direct_access<Expression>)
            if ((is_column_ ? v.rowStride() : v.colStride()) == 1)
                data_ = v.derived().data();
    }

    std::size_t size() const { return size_; }
    const value_type* data() const { return data_; }

    value_type next()
    {
        const Eigen::Index i = next_++;
        return is_column_ ? evaluator_.coeff(i, Eigen::Index(0))
                          : evaluator_.coeff(Eigen::Index(0), i);
    }

private:
    Eigen::internal::evaluator<Expression> evaluator_;
    std::size_t size_;
    bool is_column_;
    const value_type* data_ = nullptr;
    Eigen::Index next_ = 0;
};

} // namespace sard::detail

#endif
