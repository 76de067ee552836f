// Reading the dominant rate off the samples.

#ifndef SARD_FIT_DECAY_HPP
#define SARD_FIT_DECAY_HPP

#include <sard/integrate.hpp>

namespace sard {

namespace detail {

/// The samples nearest to one end, and their distances from it.
struct end_window
{
    static constexpr std::size_t capacity = 10;
    std::size_t size = 0;
    std::array<long double, capacity> distance{};
    std::array<long double, capacity> y{};
};

/// The rate at which the samples decay from the first end towards the last, negative if they grow,
/// or 0 if they show no clear exponential. `epsilon` is the samples' relative rounding.
long double fit_rate(const end_window& first, const end_window& last, long double epsilon);

/// Stops at a jump. Of complex samples it takes the part that is larger at the end.
template <class Real, class Value>
end_window make_window(const sampling<Real>& on, const std::array<Value, end_window::capacity>& y,
                       bool from_last)
{
    end_window window;
    for (std::size_t k = 0; k <= on.intervals && k < end_window::capacity; ++k, ++window.size)
    {
        if (k > 0)
        {
            const Real step = on.equispaced ? absolute(on.step)
                                            : on.nodes.steps[from_last ? on.intervals - k : k - 1];
            if (step == 0)
                break;
            window.distance[k] = window.distance[k - 1] + convert<long double>(step);
        }
        if constexpr (is_real<Value>)
            window.y[k] = convert<long double>(y[k]);
        else
            window.y[k] = convert<long double>(
                Real(absolute(Real(y[0].real())) < absolute(Real(y[0].imag())) ? y[k].imag()
                                                                               : y[k].real()));
    }
    return window;
}

} // namespace detail

/// `decay(k)` for the exponential that dominates an end of the samples, with k < 0 if it grows;
/// `rate()` of the result is k. Where noise, or fewer than 8 samples, leave no clear rate, the
/// result is the default space. `spacing` is dx or x, as for `integrate`. After bad input under a
/// policy that does not throw, the rate is NaN.
template <class Samples = std::initializer_list<double>,
          class Spacing = std::initializer_list<double>,
          class Policy = boost::math::policies::policy<>>
space<detail::real_for<Samples, Spacing>> fit_decay(const Samples& y, const Spacing& spacing,
                                                    const Policy& policy = {})
{
    using Real = detail::real_for<Samples, Spacing>;
    using Value = detail::value_for<Samples, Spacing>;
    const auto body = [&] {
        detail::sample_reader<Samples> reader(y);
        const detail::sampling<Real> on(reader.size(), spacing, space<Real>(), automatic_order);
        constexpr std::size_t kept = detail::end_window::capacity;
        std::array<Value, kept> head{};
        std::array<Value, kept> tail{};
        detail::for_each_block<Value>(
            reader, [&](std::size_t first, const Value* block, std::size_t n) {
                for (std::size_t i = first; i < std::min(first + n, kept); ++i)
                    head[i] = block[i - first];
                for (std::size_t i = first + n; i-- > first && on.intervals - i < kept;)
                    tail[on.intervals - i] = block[i - first];
            });

        using Given = detail::working_real<detail::sample_type<Samples>>;
        const auto rate = detail::convert<Real>(detail::fit_rate(
            detail::make_window(on, head, false), detail::make_window(on, tail, true),
            detail::convert<long double>(detail::epsilon<Given>())));
        if (rate == 0 || !detail::is_finite(rate))
            return space<Real>();
        return sard::decay(on.step < 0 || on.nodes.direction < 0 ? Real(-rate) : rate);
    };
    return detail::under_policy<Real>("sard::fit_decay<%1%>", policy, body,
                                      [](const Real& nan) { return sard::decay(nan); });
}

} // namespace sard

#endif
