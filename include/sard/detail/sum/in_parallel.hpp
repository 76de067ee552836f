// Evaluating an integrand on OpenMP's threads.

#ifndef SARD_DETAIL_SUM_IN_PARALLEL_HPP
#define SARD_DETAIL_SUM_IN_PARALLEL_HPP

#include <sard/detail/sum/weighted_run.hpp>

#include <boost/core/no_exceptions_support.hpp>

#include <exception>

namespace sard::detail {

struct in_parallel : in_blocks
{};

/// Overloads the serial loop of function_sum.hpp.
template <class Body>
void for_each_index(in_parallel /*how*/, std::size_t count, const Body& body)
{
    // An exception may not leave a parallel region.
    std::exception_ptr failure;
    // Visual C++'s OpenMP takes only a signed index.
    const auto end = static_cast<std::ptrdiff_t>(count);
#pragma omp parallel for schedule(guided)
    for (std::ptrdiff_t i = 0; i < end; ++i)
    {
        BOOST_TRY
        {
            body(static_cast<std::size_t>(i));
        }
        BOOST_CATCH(...)
        {
#pragma omp critical(sard_parallel_summation)
            failure = std::current_exception();
        }
        BOOST_CATCH_END
    }
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace sard::detail

#endif
