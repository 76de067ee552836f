// Compiled once for each instruction set, with SARD_KERNEL_TABLE, SARD_KERNEL_NAME and
// SARD_VECTOR_BYTES defined. All else here has internal linkage and calls no inline library
// function that does arithmetic, so that the linker cannot hand wide instructions to other code.

#include "instruction_sets.hpp"

#include <sard/detail/core/unroll.hpp>
#include <sard/detail/running/share_out.hpp>
#include <sard/detail/series/newton_series.hpp>
#include <sard/detail/series/node_corrections.hpp>

#include <cstdint>
#include <cstring>

namespace sard::detail {

namespace {

template <class Real, std::size_t Width>
struct vector_of
{
#if SARD_VECTOR_BYTES > 0
    using type __attribute__((vector_size(Width * sizeof(Real)))) = Real;
#endif
};

template <class Real>
struct vector_of<Real, 1>
{
    using type = Real;
};

template <class Vector, class Real>
Vector load(const Real* from)
{
    Vector v;
    std::memcpy(&v, from, sizeof v);
    return v;
}

template <class Real>
constexpr std::size_t native_width = SARD_VECTOR_BYTES > 0 ? SARD_VECTOR_BYTES / sizeof(Real) : 1;

/// Adds the upper half to the lower until `Parts` lanes are left, and adds those to `sum`.
template <std::size_t Parts, class Real, std::size_t Width>
void fold(typename vector_of<Real, Width>::type v, Real* sum)
{
    if constexpr (Width <= Parts)
    {
        Real lanes[Width];
        std::memcpy(lanes, &v, sizeof v);
        for_each_below(fixed<Width>(), [&](std::size_t k) { sum[k] += lanes[k]; });
    }
    else
    {
        typename vector_of<Real, Width / 2>::type halves[2];
        std::memcpy(halves, &v, sizeof v);
        fold<Parts, Real, Width / 2>(halves[0] + halves[1], sum);
    }
}

template <std::size_t Parts, class Real>
struct total_of
{
    Real part[Parts];
};

/// Thirty-two running sums, whatever the width of the processor's vectors. That is four of the
/// widest, enough to hide the latency of an addition. A sample has `Parts` numbers.
template <std::size_t Parts, class Real>
class lanes
{
    static constexpr std::size_t count = 32;
    static constexpr std::size_t group = kernel_group;
    static constexpr std::size_t width = native_width<Real> < group ? native_width<Real> : group;
    using vector = typename vector_of<Real, width>::type;

public:
    template <std::size_t Lead>
    void add(const Real* y, std::size_t n)
    {
        const auto terms = [=](std::size_t i) {
#if SARD_VECTOR_BYTES > 0
            if constexpr (Lead > 0)
                __builtin_prefetch(y + i + Lead);
#endif
            return load<vector>(y + i);
        };
        add_terms(n * Parts, terms, [=](std::size_t i) { return y[i]; });
    }

    void add(const Real* y, const Real* weights, std::size_t n)
    {
        const auto terms = [=](std::size_t i) {
            Real each[width];
            for_each_below(fixed<width>(),
                           [&](std::size_t k) { each[k] = weights[i / Parts + k / Parts]; });
            return load<vector>(y + i) * load<vector>(Parts == 1 ? weights + i : each);
        };
        add_terms(n * Parts, terms, [=](std::size_t i) { return y[i] * weights[i / Parts]; });
    }

    void scale(Real factor)
    {
        for_each_below(fixed<count / width>(), [&](std::size_t k) { sums_[k] *= factor; });
        for_each_below(fixed<Parts>(), [&](std::size_t k) { rest_[k] *= factor; });
    }

    total_of<Parts, Real> total()
    {
        constexpr std::size_t vectors = width < Parts ? Parts : 1;
        halve<count / width, vectors>();
        total_of<Parts, Real> sum;
        std::memcpy(sum.part, rest_, sizeof rest_);
        for_each_below(fixed<vectors>(),
                       [&](std::size_t k) { fold<Parts, Real, width>(sums_[k], sum.part + k); });
        return sum;
    }

private:
    template <std::size_t Count, std::size_t Left>
    void halve()
    {
        if constexpr (Count > Left)
        {
            for_each_below(fixed<Count / 2>(),
                           [&](std::size_t k) { sums_[k] += sums_[k + Count / 2]; });
            halve<Count / 2, Left>();
        }
    }

    template <class Terms, class Term>
    void add_terms(std::size_t n, const Terms& terms, const Term& term)
    {
        std::size_t i = 0;
        for (; i + count <= n; i += count)
            for_each_below(fixed<count / width>(),
                           [&](std::size_t k) { sums_[k] += terms(i + k * width); });
        for (; i + group <= n; i += group)
            for_each_below(fixed<group / width>(),
                           [&](std::size_t k) { sums_[k] += terms(i + k * width); });
        for (; i < n; i += Parts)
            for_each_below(fixed<Parts>(), [&](std::size_t k) { rest_[k] += term(i + k); });
    }

    vector sums_[count / width] = {};
    Real rest_[Parts] = {};
};

/// Each lane takes 128 terms of a block, which bounds its rounding error.
constexpr std::size_t block = 4096;

template <std::size_t Parts, std::size_t Lead, class Real>
[[gnu::flatten]] total_of<Parts, Real> one_block(const Real* y, const Real* weights,
                                                 std::size_t head, std::size_t middle,
                                                 std::size_t tail, Real interior)
{
    lanes<Parts, Real> sums;
    if (middle > 0)
    {
        sums.template add<Lead>(y + head * Parts, middle);
        sums.scale(interior);
    }
    sums.add(y, weights, head);
    if (tail > 0)
        sums.add(y + (head + middle) * Parts, weights + head, tail);
    return sums.total();
}

template <std::size_t Parts, class Real>
[[gnu::noinline]] total_of<Parts, Real> many_blocks(const Real* y, const Real* weights,
                                                    std::size_t head, std::size_t middle,
                                                    std::size_t tail, Real interior)
{
    // Fetching ahead helps samples that no cache can hold, and only costs otherwise.
    constexpr std::size_t page_bytes = 4096;
    constexpr std::size_t last_cache_bytes = std::size_t(16) << 20U;
    constexpr std::size_t lead = page_bytes / sizeof(Real);
    const bool from_memory = middle * Parts * sizeof(Real) > last_cache_bytes;
    // Kahan's sum of the blocks. An infinite block makes it NaN, which callers treat alike.
    total_of<Parts, Real> sum{};
    Real excess[Parts] = {};
    while (head + middle + tail > 0)
    {
        const std::size_t h = head < block ? head : block;
        const std::size_t m = h < head ? 0 : middle < block ? middle : block;
        const std::size_t t = h < head || m < middle ? 0 : tail < block ? tail : block;
        const auto own = from_memory && middle > block + lead
                             ? one_block<Parts, lead>(y, weights, h, m, t, interior)
                             : one_block<Parts, 0>(y, weights, h, m, t, interior);
        for_each_below(fixed<Parts>(), [&](std::size_t k) {
            const Real term = own.part[k] - excess[k];
            const Real next = sum.part[k] + term;
            excess[k] = (next - sum.part[k]) - term;
            sum.part[k] = next;
        });
        y += (h + m + t) * Parts;
        weights += h + t;
        head -= h;
        middle -= m;
        tail -= t;
    }
    return sum;
}

/// A function apart for each length, which `weighted_sum` jumps to. A stack frame that served both
/// would add a tenth to the time of 65 samples.
template <bool IsShort, class Real>
[[gnu::noinline, gnu::flatten]] Real real_sum(const Real* y, const Real* weights, std::size_t head,
                                              std::size_t middle, std::size_t tail, Real interior)
{
    if constexpr (IsShort)
        return one_block<1, 0>(y, weights, head, middle, tail, interior).part[0];
    else
        return many_blocks<1>(y, weights, head, middle, tail, interior).part[0];
}

template <class Real>
Real weighted_sum(const Real* y, const Real* weights, std::size_t head, std::size_t middle,
                  std::size_t tail, Real interior)
{
    return head + middle + tail <= block
               ? real_sum<true>(y, weights, head, middle, tail, interior)
               : real_sum<false>(y, weights, head, middle, tail, interior);
}

template <class Real>
void weighted_complex_sum(const Real* y, const Real* weights, std::size_t head, std::size_t middle,
                          std::size_t tail, Real interior, Real* sum)
{
    const auto total = head + middle + tail <= block
                           ? one_block<2, 0>(y, weights, head, middle, tail, interior)
                           : many_blocks<2>(y, weights, head, middle, tail, interior);
    std::memcpy(sum, total.part, sizeof total.part);
}

template <std::size_t Rows, class Vector, class Real>
void add_rows_at(Real* out, const Real* y, std::ptrdiff_t stride, const Real* weights)
{
    Vector sum = load<Vector>(y) * weights[0];
    for_each_below(fixed<Rows - 1>(), [&](std::size_t i) {
        sum += load<Vector>(y + static_cast<std::ptrdiff_t>(i + 1) * stride) * weights[i + 1];
    });
    sum += load<Vector>(out);
    std::memcpy(out, &sum, sizeof sum);
}

template <std::size_t Rows, class Real>
[[gnu::flatten]] void add_rows(Real* out, std::size_t length, const Real* y, std::ptrdiff_t stride,
                               const Real* weights)
{
    constexpr std::size_t width = native_width<Real>;
    Real local[Rows];
    std::memcpy(local, weights, sizeof local);
    std::size_t k = 0;
    for (; k + width <= length; k += width)
        add_rows_at<Rows, typename vector_of<Real, width>::type>(out + k, y + k, stride, local);
    for (; k < length; ++k)
        add_rows_at<Rows, Real>(out + k, y + k, stride, local);
}

/// As many rows at a time as there are, up to `Together`, since each pass rewrites `out`.
template <class Real, std::size_t Together = 8>
void add_all_rows(Real* out, std::size_t length, const Real* y, std::ptrdiff_t stride,
                  const Real* weights, std::size_t count)
{
    std::size_t i = 0;
    for (; i + Together <= count; i += Together)
        add_rows<Together>(out, length, y + static_cast<std::ptrdiff_t>(i) * stride, stride,
                           weights + i);
    if constexpr (Together > 1)
        if (i < count)
            add_all_rows<Real, Together - 1>(out, length,
                                             y + static_cast<std::ptrdiff_t>(i) * stride, stride,
                                             weights + i, count - i);
}

/// The `Lanes` of series/lanes.hpp. Its instances are this file's own, since this type is.
template <std::size_t Width>
struct series_lanes
{
    using real = double;
    using type = typename vector_of<double, Width>::type;
    using single = series_lanes<1>;
    static constexpr std::size_t width = Width;

    static type load(const double* from) { return detail::load<type>(from); }
    static void store(double* to, type value) { std::memcpy(to, &value, sizeof value); }

    static type load(const float* from)
    {
        return converted<type>(detail::load<typename vector_of<float, Width>::type>(from));
    }

    static void store(float* to, type value)
    {
        const auto narrow = converted<typename vector_of<float, Width>::type>(value);
        std::memcpy(to, &narrow, sizeof narrow);
    }

    template <class To, class From>
    static To converted(From x)
    {
#if SARD_VECTOR_BYTES > 0
        if constexpr (Width > 1)
            return __builtin_convertvector(x, To);
        else
#endif
            return static_cast<To>(x);
    }

    static type all(double x)
    {
        return x - type{};
    }
    static type larger(type a, type b)
    {
        return a < b ? b : a;
    }
    static type smaller(type a, type b)
    {
        return b < a ? b : a;
    }

    static type size(type x)
    {
        typename vector_of<std::int64_t, Width>::type bits;
        std::memcpy(&bits, &x, sizeof x);
        bits &= INT64_MAX;
        std::memcpy(&x, &bits, sizeof x);
        return x;
    }
};

using widest = series_lanes<native_width<double>>;

/// `Kernel` with all that it calls inlined.
template <auto Kernel, class... Arguments>
[[gnu::flatten]] void flat(Arguments... arguments)
{
    Kernel(arguments...);
}

template <class Real>
constexpr kernel_set<Real> kernels = {SARD_KERNEL_NAME,
                                      weighted_sum<Real>,
                                      weighted_complex_sum<Real>,
                                      add_all_rows<Real>,
                                      {flat<weigh_locally<widest>>, flat<find_areas<widest>>,
                                       flat<make_claims<widest>>, flat<offer_shares<widest>>}};

} // namespace

const instruction_set SARD_KERNEL_TABLE = {kernels<float>, kernels<double>};

} // namespace sard::detail
