// The space that `fit_decay` returns: a rate from the ends, if naming it does more good than harm.

#ifndef SARD_DETAIL_RATES_DECAY_SPACE_HPP
#define SARD_DETAIL_RATES_DECAY_SPACE_HPP

#include <sard/detail/rates/end_window.hpp>

namespace sard::detail {

/// On uneven steps a named rate changes the whole rule, and so moves the rest of the function's
/// integral too. It pays only if that moves less than the exponential's own integral gains.
template <class Real, class Value>
bool pays_off(const sampling<Real>& on, const Value* y, const space<Real>& named,
              const end_exponential& found)
{
    using std::exp;
    const Real rate = absolute(convert<Real>(found.rate));
    const bool is_at_start = found.rate > 0;
    const std::vector<Real> plain = on.irregular();
    const std::vector<Real> fitted =
        detail::catching<bad_input>([&] { return usable_weights(on.nodes, named, on.order); },
                                    [](const bad_input&) { return std::vector<Real>(); });
    if (fitted.empty())
        return false;

    std::vector<Real> room;
    const Real* const steps = on.nodes.steps_at(0, on.intervals, room);
    const auto height = convert<Real>(found.height);
    Real distance = 0;
    Real gain = 0;
    Real rest = 0;
    for (std::size_t k = 0; k <= on.intervals; ++k)
    {
        const std::size_t i = is_at_start ? k : on.intervals - k;
        if (k > 0)
            distance += steps[is_at_start ? i - 1 : i];
        const Real own = height * exp(-rate * distance);
        gain += (fitted[i] - plain[i]) * own;
        rest += (fitted[i] - plain[i]) *
                (detail::same_part(y[i], y[is_at_start ? 0 : on.intervals]) - own);
    }
    return absolute(rest) <= absolute(gain);
}

template <class Value, class Real, class Reader>
space<Real> fit_decay_space(const sampling<Real>& on, Reader& reader)
{
    constexpr std::size_t kept = end_window::capacity;
    std::array<Value, kept> head{};
    std::array<Value, kept> tail{};
    // `pays_off` needs the samples again, and a reader runs only once.
    const Value* const given = detail::contiguous<Value>(reader);
    std::vector<Value> copy;
    detail::for_each_block<Value>(
        reader, [&](std::size_t first, const Value* block, std::size_t n) {
            if (!given && !on.equispaced)
                copy.insert(copy.end(), block, block + n);
            for (std::size_t i = first; i < (std::min)(first + n, kept); ++i)
                head[i] = block[i - first];
            for (std::size_t i = first + n; i-- > first && on.intervals - i < kept;)
                tail[on.intervals - i] = block[i - first];
        });

    using Given = working_real<typename Reader::value_type>;
    const end_exponential found =
        fit_rate(detail::make_window(on, head, false), detail::make_window(on, tail, true),
                 convert<long double>(epsilon<Given>()));
    const auto rate = convert<Real>(found.rate);
    if (rate == 0 || !is_finite(rate))
        return space<Real>();
    const space<Real> named =
        sard::decay(on.step < 0 || on.nodes.direction < 0 ? Real(-rate) : rate);
    const Value* const all = given ? given : copy.data();
    return on.equispaced || detail::pays_off(on, all, named, found) ? named : space<Real>();
}

} // namespace sard::detail

#endif
