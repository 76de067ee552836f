// The caller's s or k, and the types that follow from it.

#ifndef SARD_DETAIL_TRANSFORM_EXPONENTIAL_WEIGHT_HPP
#define SARD_DETAIL_TRANSFORM_EXPONENTIAL_WEIGHT_HPP

#include <sard/detail/input/samples.hpp>
#include <sard/detail/transform/laplace_sum.hpp>
#include <sard/detail/transform/running_convolution.hpp>

#include <optional>

namespace sard::detail {

/// `Value` is that of the samples, and `Rate` the type of s or k.
template <class Value, class Rate>
struct exponential_weight
{
    using Real = real_of<Value>;
    using Work = local_work<Real>;
    using Given = evaluated_t<Rate>;
    static constexpr bool is_real_rate = is_real<Given> || is_refused<Given>;
    static constexpr std::size_t parts = is_real<Value> ? 1 : 2;

    /// What one real part of the samples gives.
    using Number = std::conditional_t<is_real_rate, Work, std::complex<Work>>;
    using result =
        std::conditional_t<is_real_rate || !is_real<Value>, Value, value_over<Given, Real>>;

    static Number checked(const Given& rate, const char* message)
    {
        Number found;
        if constexpr (is_real_rate)
            found = detail::to_value<Work>(rate);
        else
            found = Number{convert<Work, real_of<Given>>(rate.real()),
                           convert<Work, real_of<Given>>(rate.imag())};
        if (!detail::is_finite_value(found))
            reject(message, is_finite(detail::real_part(found)) ? imaginary_part(found)
                                                                : detail::real_part(found));
        return found;
    }

    static Number checked_s(const Given& s) { return checked(s, "s is {}, but must be finite."); }
    static Number checked_k(const Given& k)
    {
        return checked(k, "The rate k is {}, but must be finite.");
    }

    /// From what each part of the samples gave. The second is ignored if they are real.
    static result joined(const Number& first, [[maybe_unused]] const Number& second)
    {
        if constexpr (is_real<result>)
            return convert<Real>(first);
        else if constexpr (is_real<Value>)
            return result(convert<Real, Work>(first.real()), convert<Real, Work>(first.imag()));
        else
            return result(convert<Real, Work>(detail::real_part(first) - imaginary_part(second)),
                          convert<Real, Work>(imaginary_part(first) + detail::real_part(second)));
    }

private:
    static Work imaginary_part([[maybe_unused]] const Number& z)
    {
        if constexpr (is_real_rate)
            return 0;
        else
            return z.imag();
    }
};

/// The polynomial pieces of each part of the samples. The second is null if they are real.
template <class Work>
using pieces_of_parts = std::array<const piecewise<Work>*, 2>;

/// The work of `laplace`, on a grid that may come a window at a time.
template <class Value, class Rate>
class laplace_of_parts
{
    using weight = exponential_weight<Value, Rate>;
    using Work = typename weight::Work;

public:
    laplace_of_parts(const typename weight::Number& s, const Work& direction,
                     const Work& common_step)
        : first_(s, direction, common_step)
    {
        if (weight::parts > 1)
            second_.emplace(first_);
    }

    /// As `laplace_sum::add`.
    void add(const pieces_of_parts<Work>& pieces, std::size_t first, std::size_t last,
             const std::function<Work(std::size_t)>& offset)
    {
        first_.add(*pieces[0], first, last, offset);
        if (second_)
            second_->add(*pieces[1], first, last, offset);
    }

    typename weight::result value(const Work& origin) const
    {
        const auto first = first_.value(origin);
        return weight::joined(first, second_ ? second_->value(origin) : first);
    }

private:
    laplace_sum<typename weight::Number> first_;
    std::optional<laplace_sum<typename weight::Number>> second_;
};

/// The work of `convolve_exponential`, likewise.
template <class Value, class Rate>
class convolution_of_parts
{
    using weight = exponential_weight<Value, Rate>;
    using Work = typename weight::Work;
    using Number = typename weight::Number;
    using result = typename weight::result;

public:
    convolution_of_parts(const Number& k, const Work& direction, const Work& common_step,
                         std::size_t nodes)
        : first_(k, direction, common_step), values_(nodes, result(0))
    {
        if (weight::parts > 1)
            second_.emplace(first_);
    }

    void add(const pieces_of_parts<Work>& pieces, std::size_t first, std::size_t last)
    {
        if constexpr (std::is_same_v<Number, result> && is_real<Value>)
            first_.advance(*pieces[0], first, last,
                           &values_[std::exchange(next_, next_ + last - first)]);
        else
        {
            std::array<std::array<Number, block_size>, weight::parts> found;
            for (; first < last; first += block_size)
            {
                const std::size_t count = (std::min)(block_size, last - first);
                first_.advance(*pieces[0], first, first + count, found.front().data());
                if (second_)
                    second_->advance(*pieces[1], first, first + count, found.back().data());
                for (std::size_t i = 0; i < count; ++i)
                    values_[next_++] = weight::joined(found.front()[i], found.back()[i]);
            }
        }
    }

    std::vector<result> values() && { return std::move(values_); }

private:
    running_convolution<Number> first_;
    std::optional<running_convolution<Number>> second_;
    std::vector<result> values_;
    std::size_t next_ = 1;
};

} // namespace sard::detail

#endif
