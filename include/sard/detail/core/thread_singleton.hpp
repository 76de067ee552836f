// Per-thread state that may still be asked for while the thread or the program ends.

#ifndef SARD_DETAIL_CORE_THREAD_SINGLETON_HPP
#define SARD_DETAIL_CORE_THREAD_SINGLETON_HPP

namespace sard::detail {

/// This thread's one `T`. A plain `thread_local` would be gone when the destructor of a user's
/// static object integrates; in that case a second `T` is made, and left to the system.
template <class T>
T& thread_singleton()
{
    thread_local T* object = nullptr;
    struct owner
    {
        owner() = default;
        owner(const owner&) = delete;
        owner& operator=(const owner&) = delete;
        ~owner()
        {
            delete object;
            object = nullptr;
        }
    };
    if (object == nullptr)
    {
        thread_local const owner release_at_exit;
        object = new T;
    }
    return *object;
}

} // namespace sard::detail

#endif
