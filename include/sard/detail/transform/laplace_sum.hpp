// The integral of polynomial pieces under exp(-s x).

#ifndef SARD_DETAIL_TRANSFORM_LAPLACE_SUM_HPP
#define SARD_DETAIL_TRANSFORM_LAPLACE_SUM_HPP

#include <sard/detail/transform/piece_integrals.hpp>

#include <functional>
#include <tuple>

namespace sard::detail {

/// A number whose power of two is kept apart, so that it can lie far outside the range of its type.
template <class Number>
struct scaled_number
{
    using Work = real_of<Number>;

    /// Multiplies by exp(z).
    void grow(const Number& z)
    {
        using std::floor;
        using std::log;
        static const Work ln_two = log(Work(2));
        // Within this, exp itself is more accurate, and cannot overflow.
        constexpr int modest = 64;
        const Work size = detail::real_part(z);
        const Work doublings = absolute(size) < modest ? Work(0) : Work(floor(Work(size / ln_two)));
        const Work rest = std::clamp(Work(size - doublings * ln_two), Work(-modest), Work(modest));
        mantissa = times(mantissa, exp_of(Number(z - size + rest)));
        exponent += doublings;
    }

    /// Multiplies by a power of two, or divides.
    void shift(const Work& power_of_two, int sign)
    {
        using std::frexp;
        int own = 0;
        // A decimal type rounds the power, so its fraction may be just under 1 and not a half.
        const Work fraction = frexp(power_of_two, &own);
        exponent += Work(sign * (4 * fraction < 3 ? own - 1 : own));
    }

    void add(scaled_number other)
    {
        if (other.mantissa == Number(0))
            return;
        if (detail::is_finite_value(other.mantissa))
        {
            const Work unit = unit_near(detail::rough_size(other.mantissa));
            other.mantissa /= unit;
            other.shift(unit, 1);
        }
        if (mantissa == Number(0) || other.exponent > exponent)
            std::swap(*this, other);
        other.exponent -= exponent;
        mantissa += other.value();
    }

    Number value() const
    {
        using std::ldexp;
        // Far beyond every type, and within an `int`.
        constexpr int most = 1 << 30;
        const auto power = convert<int>(std::clamp(exponent, Work(-most), Work(most)));
        if constexpr (is_real<Number>)
            return ldexp(mantissa, power);
        else
            return {ldexp(mantissa.real(), power), ldexp(mantissa.imag(), power)};
    }

    Number mantissa{};
    Work exponent = 0;
};

/// Takes the grid a few hundred intervals at a time. Each run is summed towards the end at which
/// its weight is largest, and the weight there comes from that node itself.
template <class Number>
class laplace_sum
{
    using Work = real_of<Number>;

public:
    /// `direction` is 1 if the nodes rise and -1 if they fall.
    laplace_sum(const Number& s, const Work& direction, const Work& common_step)
        : s_(s), direction_(direction),
          is_heavy_at_start_(detail::real_part(s) == 0 ? direction > 0
                                                       : detail::real_part(s) * direction > 0),
          integrals_(s * (is_heavy_at_start_ ? direction : Work(-direction)), is_heavy_at_start_,
                     common_step)
    {}

    /// Adds the intervals between two nodes. `offset(node)` is its x less a fixed origin.
    void add(const piecewise<Work>& p, std::size_t first, std::size_t last,
             const std::function<Work(std::size_t)>& offset);

    Number value(const Work& origin) const;

private:
    static constexpr std::size_t run = 256;

    static bool is_blank(const piecewise<Work>& p, std::size_t interval);
    scaled_number<Number> sum_run(const piecewise<Work>& p, std::size_t first, std::size_t last);

    Number s_;
    Work direction_;
    bool is_heavy_at_start_;
    piece_integrals<Number> integrals_;
    scaled_number<Number> total_;
};

template <class Number>
void laplace_sum<Number>::add(const piecewise<Work>& p, std::size_t first, std::size_t last,
                              const std::function<Work(std::size_t)>& offset)
{
    for (; first < last; first += run)
    {
        std::size_t from = first;
        std::size_t to = (std::min)(first + run, last);
        // Beside the weight on a stretch of zeros, all the rest could underflow.
        while (from < to && is_blank(p, is_heavy_at_start_ ? from : to - 1))
            is_heavy_at_start_ ? ++from : --to;
        if (from == to)
            continue;
        scaled_number<Number> part = sum_run(p, p.piece_at(from), p.piece_at(to));
        part.grow(Number(-s_ * offset(is_heavy_at_start_ ? from : to)));
        total_.add(part);
    }
}

template <class Number>
Number laplace_sum<Number>::value(const Work& origin) const
{
    scaled_number<Number> whole = total_;
    if (origin != 0)
        whole.grow(Number(-s_ * origin));
    return whole.value() * direction_;
}

template <class Number>
bool laplace_sum<Number>::is_blank(const piecewise<Work>& p, std::size_t interval)
{
    for (std::size_t i = p.piece_at(interval); i < p.piece_at(interval + 1); ++i)
        if (!p.is_blank(i))
            return false;
    return true;
}

template <class Number>
scaled_number<Number> laplace_sum<Number>::sum_run(const piecewise<Work>& p, std::size_t first,
                                                   std::size_t last)
{
    // Samples and weights may each span the whole range of the type, so the sum is raised to the
    // middle of its upper half.
    const auto headroom = convert<Work>(0x1p500);
    const Work step = p.steps[is_heavy_at_start_ ? first : last - 1];
    const Work factor = headroom / unit_near((std::max)(step, Work(1 / headroom)));
    constexpr std::size_t batch = piece_integrals<Number>::batch;
    Number sum(0);
    for (std::size_t done = 0; done < last - first; done += batch)
    {
        const std::size_t count = (std::min)(batch, last - first - done);
        integrals_.find(p, is_heavy_at_start_ ? last - done - count : first + done, count, factor);
        const auto at = [&](std::size_t k) { return is_heavy_at_start_ ? count - 1 - k : k; };
        const auto& [area, decay] = std::tie(integrals_.area, integrals_.decay);
        // Two pieces at a time, which halves the wait for each product.
        for (std::size_t k = 0; k + 1 < count; k += 2)
        {
            const Number& later = decay[at(k + 1)];
            sum = times(sum, times(decay[at(k)], later)) +
                  (times(area[at(k)], later) + area[at(k + 1)]);
        }
        if (count % 2 == 1)
            sum = times(sum, decay[at(count - 1)]) + area[at(count - 1)];
    }
    scaled_number<Number> found{sum};
    found.shift(p.scale, 1);
    found.shift(factor, -1);
    return found;
}

extern template class laplace_sum<double>;
extern template class laplace_sum<long double>;
extern template class laplace_sum<std::complex<double>>;
extern template class laplace_sum<std::complex<long double>>;

} // namespace sard::detail

#endif
