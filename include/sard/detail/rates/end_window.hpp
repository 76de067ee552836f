// The samples at the ends of a record, from which `fit_decay` reads its rate.

#ifndef SARD_DETAIL_RATES_END_WINDOW_HPP
#define SARD_DETAIL_RATES_END_WINDOW_HPP

#include <sard/detail/rule/sampling.hpp>

namespace sard::detail {

/// The samples nearest to one end, and their distances from it.
struct end_window
{
    /// Four differences of the default order: two to find a rate, and two to test it.
    static constexpr std::size_t capacity = 10;
    std::size_t size = 0;
    std::array<long double, capacity> distance{};
    std::array<long double, capacity> y{};
};

struct end_exponential
{
    /// From the first end towards the last, so negative for growth. It is 0 if the samples show no
    /// clear exponential.
    long double rate = 0;
    /// At the end where it is largest.
    long double height = 0;
};

/// `epsilon` is the samples' relative rounding.
end_exponential fit_rate(const end_window& first, const end_window& last, long double epsilon);

/// The part of `y` that is the larger one in `model`.
template <class Value>
real_of<Value> same_part(const Value& y, [[maybe_unused]] const Value& model)
{
    using Real = real_of<Value>;
    if constexpr (is_real<Value>)
        return y;
    else
        return absolute(Real(model.real())) < absolute(Real(model.imag())) ? y.imag() : y.real();
}

/// Stops at a jump. Of complex samples it takes the part that is larger at the end.
template <class Real, class Value>
end_window make_window(const sampling<Real>& on, const std::array<Value, end_window::capacity>& y,
                       bool from_last)
{
    end_window window;
    std::vector<Real> room;
    for (std::size_t k = 0; k <= on.intervals && k < end_window::capacity; ++k, ++window.size)
    {
        if (k > 0)
        {
            const Real step =
                on.equispaced ? absolute(on.step)
                              : *on.nodes.steps_at(from_last ? on.intervals - k : k - 1, 1, room);
            if (step == 0)
                break;
            window.distance[k] = window.distance[k - 1] + convert<long double>(step);
        }
        window.y[k] = convert<long double>(detail::same_part(y[k], y[0]));
    }
    return window;
}

} // namespace sard::detail

#endif
