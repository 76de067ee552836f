// Defines `shared_cache`: a locked store, with a few entries copied to each thread so that a
// repeated look-up writes nothing that another thread reads.

#ifndef SARD_DETAIL_CACHE_WEIGHT_STORE_HPP
#define SARD_DETAIL_CACHE_WEIGHT_STORE_HPP

#include <sard/cache.hpp>
#include <sard/detail/core/thread_singleton.hpp>

#include <boost/container_hash/hash.hpp>

#include <atomic>
#include <list>
#include <mutex>
#include <unordered_map>

namespace sard::detail {

template <class Real>
std::size_t hash_of(const scheme<Real>& s, std::size_t intervals)
{
    std::size_t seed = intervals;
    boost::hash_combine(seed, s.order);
    for (const auto& rate : s.rates)
        boost::hash_combine(seed,
                            std::hash<double>()(convert<double>(Real(rate.real + rate.imag))));
    return seed;
}

template <class Real>
bool matches(const shared_weights<Real>& weights, const scheme<Real>& s, std::size_t intervals)
{
    return weights && weights->count == intervals + 1 && weights->rule == s;
}

template <class Real>
std::size_t bytes_of(const uniform_weights<Real>& weights)
{
    constexpr std::size_t list_map_and_heap_overhead = 256;
    return sizeof weights + list_map_and_heap_overhead +
           sizeof(Real) * (weights.ends.capacity() + weights.difference.capacity());
}

template <class Real>
class weight_store
{
public:
    /// Never destroyed, so that the destructor of a user's static object may still integrate.
    static weight_store& instance()
    {
        static auto* const store = new weight_store;
        return *store;
    }

    /// Changes whenever the threads' copies must be dropped.
    static inline std::atomic<std::size_t> generation{1};

    shared_weights<Real> find(const scheme<Real>& s, std::size_t intervals, std::size_t hash)
    {
        std::unique_lock<std::mutex> lock(mutex_);
        if (auto held = touch(s, intervals, hash))
            return held;

        // Other threads go on while this one builds; if two build the same, the first is kept.
        lock.unlock();
        shared_weights<Real> built = build_uniform_weights(s, intervals);
        std::list<shared_weights<Real>> node{built};
        lock.lock();
        ++usage_.builds;
        if (auto held = touch(s, intervals, hash))
            return held;
        index_.emplace(hash, node.begin());
        usage_.bytes += bytes_of(*built);
        by_recency_.splice(by_recency_.begin(), node);
        shrink_to(usage_.capacity);
        return built;
    }

    cache_usage usage()
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        usage_.entries = by_recency_.size();
        return usage_;
    }

    void clear()
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        shrink_to(0);
        ++generation;
    }

    void set_capacity(std::size_t bytes)
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        usage_.capacity = bytes;
        shrink_to(bytes);
        ++generation;
    }

private:
    shared_weights<Real> touch(const scheme<Real>& s, std::size_t intervals, std::size_t hash)
    {
        for (auto [place, end] = index_.equal_range(hash); place != end; ++place)
            if (matches(*place->second, s, intervals))
            {
                by_recency_.splice(by_recency_.begin(), by_recency_, place->second);
                return *place->second;
            }
        return nullptr;
    }

    void shrink_to(std::size_t bytes)
    {
        while (usage_.bytes > bytes)
        {
            const auto oldest = std::prev(by_recency_.end());
            auto place = index_.equal_range(hash_of((*oldest)->rule, (*oldest)->count - 1)).first;
            while (place->second != oldest)
                ++place;
            index_.erase(place);
            usage_.bytes -= bytes_of(**oldest);
            by_recency_.pop_back();
        }
    }

    std::mutex mutex_;
    std::list<shared_weights<Real>> by_recency_;
    std::unordered_multimap<std::size_t, typename std::list<shared_weights<Real>>::iterator> index_;
    cache_usage usage_{0, 0, shared_cache<Real>::default_capacity, 0};
};

/// The entries that one thread used last.
template <class Real>
struct recent_entries
{
    std::size_t generation = 0;
    std::array<shared_weights<Real>, 16> slots;

    /// The last look-up in the default space. Plain data, so that it is read with no guard.
    struct shortcut
    {
        std::size_t intervals;
        std::size_t generation;
        const uniform_weights<Real>* weights;
    };
    static inline thread_local shortcut last_default{};
    shared_weights<Real> last_default_owner;

    /// Out of line, so that a hit sets up no stack frame.
    template <class Find>
    BOOST_NOINLINE static const uniform_weights<Real>& remember_default(std::size_t intervals,
                                                                        Find find)
    {
        const std::size_t current = weight_store<Real>::generation;
        auto& owner = thread_singleton<recent_entries>().last_default_owner;
        owner = find(make_uniform_scheme<Real>({}, automatic_order, intervals, 1), intervals);
        last_default = {intervals, current, owner.get()};
        return *owner;
    }

    recent_entries() = default;
    recent_entries(const recent_entries&) = delete;
    recent_entries& operator=(const recent_entries&) = delete;
    ~recent_entries() { last_default = {}; }
};

} // namespace sard::detail

namespace sard {

template <class Real>
cache_usage shared_cache<Real>::usage()
{
    return detail::weight_store<Real>::instance().usage();
}

template <class Real>
void shared_cache<Real>::clear()
{
    detail::weight_store<Real>::instance().clear();
}

template <class Real>
void shared_cache<Real>::set_capacity(std::size_t bytes)
{
    detail::weight_store<Real>::instance().set_capacity(bytes);
}

template <class Real>
const detail::shared_weights<Real>& shared_cache<Real>::find(const detail::scheme<Real>& s,
                                                             std::size_t intervals)
{
    auto& recent = detail::thread_singleton<detail::recent_entries<Real>>();
    const std::size_t generation = detail::weight_store<Real>::generation;
    if (recent.generation != generation)
    {
        recent.slots = {};
        recent.generation = generation;
    }
    const std::size_t hash = detail::hash_of(s, intervals);
    auto& slot = recent.slots[hash % recent.slots.size()];
    if (!detail::matches(slot, s, intervals))
        slot = detail::weight_store<Real>::instance().find(s, intervals, hash);
    return slot;
}

template <class Real>
const detail::uniform_weights<Real>& shared_cache<Real>::find_default(std::size_t intervals)
{
    using recent = detail::recent_entries<Real>;
    const auto& last = recent::last_default;
    if (last.intervals != intervals || last.generation != detail::weight_store<Real>::generation)
        return recent::remember_default(intervals, &find);
    return *last.weights;
}

} // namespace sard

#endif
