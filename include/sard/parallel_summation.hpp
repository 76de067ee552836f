// A Summation policy that evaluates a costly integrand on several threads. Needs OpenMP.

#ifndef SARD_PARALLEL_SUMMATION_HPP
#define SARD_PARALLEL_SUMMATION_HPP

#include <sard/summation.hpp>

#include <exception>

#ifndef _OPENMP
#error "<sard/parallel_summation.hpp> needs OpenMP: link OpenMP::OpenMP_CXX or pass -fopenmp."
#endif

namespace sard {

/// Calls the integrand from OpenMP's threads, so it must be safe to call concurrently. The values
/// are added as by `blocked_summation`: the result has the same bits for any number of threads.
struct parallel_summation
{
    /// Not for users: the hooks that the library calls.
    struct detail_hooks : blocked_summation::detail_hooks
    {
        template <class Body>
        static void for_each_index(std::size_t count, const Body& body)
        {
            // An exception may not leave a parallel region.
            std::exception_ptr failure;
#pragma omp parallel for schedule(guided)
            for (std::size_t i = 0; i < count; ++i)
            {
                try
                {
                    body(i);
                }
                catch (...)
                {
#pragma omp critical(sard_parallel_summation)
                    failure = std::current_exception();
                }
            }
            if (failure)
                std::rethrow_exception(failure);
        }
    };
};

} // namespace sard

#endif
