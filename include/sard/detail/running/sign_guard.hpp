// Keeps a running integral from turning back while its samples have one sign.

#ifndef SARD_DETAIL_RUNNING_SIGN_GUARD_HPP
#define SARD_DETAIL_RUNNING_SIGN_GUARD_HPP

#include <sard/detail/core/numbers.hpp>

namespace sard::detail {

template <class Real>
class sign_guard
{
public:
    /// There are `count` samples, `stride` apart.
    sign_guard(const Real* y, std::size_t stride, std::size_t count)
        : y_(y), stride_(stride), count_(count)
    {
        while (zeros_ < count && y[zeros_ * stride] == 0)
            ++zeros_;
        sign_ = zeros_ < count && y[zeros_ * stride] < 0 ? -1 : 1;
        seen_ = zeros_;
    }

    /// That of the first sample that is not 0.
    int sign() const { return sign_; }

    /// The number of samples before that one.
    std::size_t leading_zeros() const { return zeros_; }

    /// Whether no sample up to `node`, or soon after, has the other sign. It reads the samples only
    /// when asked, which on smooth data is never.
    bool holds_at(std::size_t node)
    {
        // As far as the local rule looks ahead.
        constexpr std::size_t ahead = 4;
        const std::size_t end = std::min(node + ahead + 1, count_);
        for (; !ended_ && seen_ < end; ++seen_)
            ended_ = sign_ > 0 ? y_[seen_ * stride_] < 0 : y_[seen_ * stride_] > 0;
        return !ended_;
    }

    /// Whether `holds_at` has become false for good.
    bool has_ended() const { return ended_; }

private:
    const Real* y_;
    std::size_t stride_;
    std::size_t count_;
    std::size_t zeros_ = 0;
    int sign_ = 1;
    std::size_t seen_ = 0;
    bool ended_ = false;
};

} // namespace sard::detail

#endif
