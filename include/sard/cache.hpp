// Cache policies: where the weights of equispaced rules are kept.

#ifndef SARD_CACHE_HPP
#define SARD_CACHE_HPP

#include <sard/detail/rule/uniform_weights.hpp>

namespace sard {

namespace detail {
struct cache_access;
}

/// What a shared cache holds now, and has done since the program started.
struct cache_usage
{
    std::size_t entries = 0;
    std::size_t bytes = 0;
    /// The bound on `bytes`.
    std::size_t capacity = 0;
    /// The number of rules built because they were not held.
    std::size_t builds = 0;
};

/// One cache for each `Real`, keyed by (m, N) and rate * step, and shared by all threads. Beyond
/// its capacity it drops the least recently used weights; rules that hold them stay valid.
template <class Real>
class shared_cache
{
public:
    static constexpr std::size_t default_capacity = std::size_t(8) << 20U;

    /// Builds the weights of `uniform_rule<Real>(m, N, a, b, s)` ahead of their first use.
    template <class Policy = detail::default_policy>
    static void warm(detail::order_argument m, detail::count_argument N, const Real& a = 0,
                     const Real& b = 1, const space<Real>& s = {}, const Policy& policy = {})
    {
        detail::require_solvers<Real>();
        const auto build = [&] {
            const std::size_t intervals = detail::checked_intervals(N);
            detail::check_space_and_order(s, m);
            const Real step = detail::step_between(a, b, intervals);
            find(detail::make_uniform_scheme(s, m, intervals, step), intervals);
        };
        detail::under_policy<Real>("sard::shared_cache<%1%>::warm", policy, build,
                                   [](const Real&) {});
    }

    static cache_usage usage();
    static void clear();

    /// Sets the bound in bytes, and drops what exceeds it.
    static void set_capacity(std::size_t bytes);

private:
    friend struct detail::cache_access;

    // Both results stay valid until this thread's next look-up.
    static const detail::shared_weights<Real>& find(const detail::scheme<Real>& s,
                                                    std::size_t intervals);
    static const detail::uniform_weights<Real>& find_default(std::size_t intervals);
};

/// Keeps nothing: each rule builds its own weights.
template <class Real>
class no_cache
{
    friend struct detail::cache_access;

    static detail::shared_weights<Real> find(const detail::scheme<Real>& s, std::size_t intervals)
    {
        return detail::build_uniform_weights(s, intervals);
    }
};

namespace detail {

struct cache_access
{
    template <class Cache, class Real>
    static decltype(auto) find(const scheme<Real>& s, std::size_t intervals)
    {
        require_solvers<Real>();
        return Cache::find(s, intervals);
    }

    /// For the default space and order, which need no key but the count.
    template <class Real>
    static const uniform_weights<Real>& find_default(std::size_t intervals)
    {
        require_solvers<Real>();
        return shared_cache<Real>::find_default(intervals);
    }
};

} // namespace detail
} // namespace sard

#endif
