// The SIMD kernels, compiled once for each instruction set and chosen at run time.
//
// All of them add the same terms in the same order and fuse nothing, so they give the same bits.

#ifndef SARD_DETAIL_CORE_KERNELS_HPP
#define SARD_DETAIL_CORE_KERNELS_HPP

#include <boost/config.hpp>

#include <atomic>
#include <cstddef>
#include <type_traits>

namespace sard::detail {

template <class Real>
inline constexpr bool has_kernels = std::is_same_v<Real, float> || std::is_same_v<Real, double>;

/// Terms are added this many at a time, and any remainder singly. It is the count of `double`s in
/// the widest vector.
inline constexpr std::size_t kernel_group = 8;

constexpr std::size_t whole_groups(std::size_t count)
{
    return (count + kernel_group - 1) / kernel_group * kernel_group;
}

/// The degree of the local rule on uneven steps. It is the highest whose weights at the end of an
/// equispaced grid are all positive.
inline constexpr std::size_t local_degree = 7;

/// A few steps, of which the intervals from `first` to `last` are to be worked on. The others give
/// them their neighbours. See series/newton_series.hpp.
template <class Real>
struct series_window
{
    /// For `find_areas` it may be null, and every step is then `unit`.
    const Real* steps;
    std::size_t intervals;
    std::size_t first;
    std::size_t last;
    Real unit;
    Real* scratch;
};

/// Some intervals in the share-out of running/share_out.hpp, and their samples.
template <class Real>
struct claiming
{
    std::size_t count;
    const Real* steps;
    const Real* y;
    Real* areas;
    float* claims;
    /// Receives the squares of the claims.
    Real* squares;
};

template <class Real>
struct limits_of_claims
{
    /// 1 if no sample is negative, -1 if none is positive, and otherwise 0.
    Real sign;
    /// It takes a doubt to at most about 1.
    Real scale;
    /// The epsilon of the samples.
    Real rounding;
};

/// These work in `double`, for `float` samples too.
struct series_kernels
{
    void (*weigh)(const series_window<double>& window, double* changes);
    void (*find_areas)(const series_window<double>& window, const double* y, double* areas,
                       double* doubts);
    void (*make_claims)(claiming<double> in, double* doubts, limits_of_claims<double> limits);
    void (*offer_shares)(claiming<double> in, bool between_samples, double sign, double rate);
};

template <class Real>
struct kernel_set
{
    const char* name;

    /// The samples times `head` weights, then `middle` times `interior`, then `tail` more weights.
    Real (*weighted_sum)(const Real* y, const Real* weights, std::size_t head, std::size_t middle,
                         std::size_t tail, Real interior);

    /// The same for complex samples, whose parts alternate in `y`. It writes both parts to `sum`.
    void (*weighted_complex_sum)(const Real* y, const Real* weights, std::size_t head,
                                 std::size_t middle, std::size_t tail, Real interior, Real* sum);

    /// out[k] += sum over i < count of weights[i] * y[i * stride + k], for each k < length.
    void (*add_scaled_rows)(Real* out, std::size_t length, const Real* y, std::ptrdiff_t stride,
                            const Real* weights, std::size_t count);

    series_kernels series;
};

/// Kernel set number `index` of those that this processor runs, fastest first; null past the last.
template <class Real>
const kernel_set<Real>* available_kernels(std::size_t index);

template <class Real>
BOOST_FORCEINLINE const kernel_set<Real>& best_kernels()
{
    static std::atomic<const kernel_set<Real>*> chosen{nullptr};
    const kernel_set<Real>* kernels = chosen.load(std::memory_order_relaxed);
    if (kernels == nullptr)
    {
        kernels = available_kernels<Real>(0);
        chosen.store(kernels, std::memory_order_relaxed);
    }
    return *kernels;
}

/// `kernel_set::add_scaled_rows`, for any real type.
template <class Real>
void add_scaled_rows(Real* out, std::size_t length, const Real* y, std::size_t stride,
                     const Real* weights, std::size_t count)
{
    if constexpr (has_kernels<Real>)
        best_kernels<Real>().add_scaled_rows(out, length, y, static_cast<std::ptrdiff_t>(stride),
                                             weights, count);
    else
        for (std::size_t i = 0; i < count; ++i)
            for (std::size_t k = 0; k < length; ++k)
                out[k] += weights[i] * y[i * stride + k];
}

} // namespace sard::detail

#endif
