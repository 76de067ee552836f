// A grid's steps in a working type, a few at a time.

#ifndef SARD_DETAIL_SERIES_STEP_SOURCE_HPP
#define SARD_DETAIL_SERIES_STEP_SOURCE_HPP

#include <sard/detail/input/grid.hpp>
#include <sard/detail/series/local_series.hpp>

namespace sard::detail {

template <class Real>
class step_source
{
public:
    explicit step_source(const grid<Real>& g) : grid_(g) {}

    /// Each result is valid until the next call.
    const Real* given(std::size_t first, std::size_t count)
    {
        return grid_.steps_at(first, count, given_);
    }
    const local_work<Real>* operator()(std::size_t first, std::size_t count)
    {
        return as_work(given(first, count), count, converted_);
    }

private:
    const grid<Real>& grid_;
    std::vector<Real> given_;
    std::vector<local_work<Real>> converted_;
};

} // namespace sard::detail

#endif
