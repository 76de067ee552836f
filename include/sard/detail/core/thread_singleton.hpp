// Per-thread state that may still be asked for while the thread or the program ends.

#ifndef SARD_DETAIL_CORE_THREAD_SINGLETON_HPP
#define SARD_DETAIL_CORE_THREAD_SINGLETON_HPP

#include <boost/config.hpp>

#include <memory>
#ifdef __MINGW32__
#include <cxxabi.h>
#endif

namespace sard::detail {

/// Holds one `T` for each thread. A user's destructor may integrate after the thread's `T` is
/// gone. Nothing would free a second one, so from then on there is none.
template <class T>
class thread_singleton
{
public:
    /// Null once the thread has begun to end.
    static T* get() { return object_ != nullptr || ended_ ? object_ : make(); }

    /// Null also before the first `get`. It reads plain data, so it needs no guard.
    static T* peek() { return object_; }

private:
    static void release(void* object)
    {
        delete static_cast<T*>(object);
        object_ = nullptr;
        ended_ = true;
    }

    BOOST_NOINLINE static T* make()
    {
#ifdef __MINGW32__
        // There a thread's variables are freed before its destructors run, so the pointer must
        // travel with the request.
        static char this_module = 0;
        abi::__cxa_thread_atexit(release, object_ = new T, &this_module);
#else
        thread_local const std::unique_ptr<void, void (*)(void*)> owner(object_ = new T, release);
#endif
        return object_;
    }

    static inline thread_local T* object_ = nullptr;
    static inline thread_local bool ended_ = false;
};

} // namespace sard::detail

#endif
