#include "rounded_digits.hpp"

#include <array>
#include <utility>

namespace sard::detail::fit {

namespace {

/// The two smallest sizes among the changes from one sample to the next.
class smallest_changes
{
public:
    void add(const std::vector<double>& y)
    {
        for (std::size_t i = 1; i < y.size(); ++i)
        {
            const double change = std::abs(y[i] - y[i - 1]);
            if (change == 0)
                continue;
            ++count_;
            if (change < least_ * (1 - slack))
                next_ = std::exchange(least_, change);
            else if (change > least_ * (1 + slack))
                next_ = std::min(next_, change);
        }
    }

    /// The unit that the samples were rounded to, or 0 if they do not look rounded. A step or a
    /// pulse between two levels does not.
    double quantum() const
    {
        const double ratio = next_ < infinity ? next_ / least_ : 1;
        return count_ > 2 && std::abs(ratio - std::round(ratio)) <= slack ? least_ : 0;
    }

private:
    static constexpr double slack = 0.02;

    std::size_t count_ = 0;
    double least_ = infinity;
    double next_ = infinity;
};

double hidden_in_short(const record& r)
{
    std::vector<double> y(r.size);
    r.read_samples(0, r.size, y.data());
    std::size_t longest = 0;
    for (std::size_t i = 0, run = 0; i < r.intervals(); ++i)
    {
        run = y[i + 1] == y[i] ? run + 1 : 0;
        longest = std::max(longest, run);
    }
    smallest_changes smallest;
    if (longest > 0)
        smallest.add(y);
    return smallest.quantum() * double(longest) / 2;
}

/// A run much shorter than the root of the count hides no more than the rounding errors of all the
/// others do. So the record is only probed, and read in full beside a few of its runs.
double hidden_in_long(const record& r)
{
    const auto stride = static_cast<std::size_t>(std::sqrt(double(r.size)) / 4);
    std::vector<double> y(stride + 1);
    smallest_changes smallest;
    int reads_left = 64;
    std::size_t run = 0;
    std::size_t longest = 0;
    std::array<double, 2> left{};
    std::array<double, 2> right{};
    r.read_samples(0, 2, right.data());
    for (std::size_t first = 0; first + stride < r.intervals(); first += stride)
    {
        left = right;
        r.read_samples(first + stride, 2, right.data());
        const bool stands_still = left == right && left[0] == left[1];
        if (stands_still != (run > 0) && first > 0 && reads_left-- > 0)
        {
            r.read_samples(stands_still ? first - stride : first, stride + 1, y.data());
            smallest.add(y);
        }
        run = stands_still ? run + stride : 0;
        longest = std::max(longest, run);
    }
    return smallest.quantum() * double(longest + stride) / 2;
}

} // namespace

double hidden_by_rounding(const record& r)
{
    constexpr std::size_t longest_short = 2048;
    return r.size <= longest_short ? hidden_in_short(r) : hidden_in_long(r);
}

} // namespace sard::detail::fit
