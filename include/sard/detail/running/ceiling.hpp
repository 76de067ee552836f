// Keeps a running integral from passing its total, without looking far ahead.
//
// If no weight is negative and the samples have one sign, the weighted sum of those in sight is all
// that the total is sure to reach. An entry beyond it would have to be taken back later. That
// happens on rough steps, where a second peak can hide what is owed on the first.

#ifndef SARD_DETAIL_RUNNING_CEILING_HPP
#define SARD_DETAIL_RUNNING_CEILING_HPP

#include <sard/detail/core/compensated_total.hpp>
#include <sard/detail/core/windows.hpp>

namespace sard::detail {

template <class Work>
class ceiling
{
public:
    /// Goes on to a stretch that starts at `node`.
    void restart(std::size_t node) { next_ = node; }

    /// For each interval that `w` owns, the most that the areas from the first up to it may add to
    /// `reached`, times `sign`. The list ends where a sample of the other sign comes in sight. An
    /// entry sees `reach` samples ahead, as far as `w` does. The arrays hold what that sees.
    const std::vector<Work>& rooms(const window& w, std::size_t reach, const Work* weights,
                                   const Work* y, const Work sign,
                                   const compensated_total<Work>& reached)
    {
        rooms_.resize(holds_ ? w.last - w.first : 0);
        const Work base = sign * before_.since(reached);
        Work within = 0;
        std::size_t next = next_;
        for (std::size_t k = 0; k < rooms_.size(); ++k)
        {
            for (; next <= std::min(w.first + k + 1 + reach, w.end); ++next)
            {
                const Work sample = sign * y[next - w.origin];
                if (sample < 0)
                {
                    holds_ = false;
                    rooms_.resize(k);
                    return rooms_;
                }
                within += weights[next - w.origin] * sample;
            }
            rooms_[k] = base + within;
        }
        next_ = next;
        before_.add(Work(sign * within));
        return rooms_;
    }

private:
    /// The sum of the samples before node `next_`.
    compensated_total<Work> before_;
    std::size_t next_ = 0;
    bool holds_ = true;
    std::vector<Work> rooms_;
};

} // namespace sard::detail

#endif
