// The trapezoid sum needs no correction where the samples can be continued smoothly, as at a flat
// end or over a whole period. If they cannot, the joint is a kink, and differences show it.

#include "../record/roughness.hpp"
#include "end_models.hpp"

namespace sard::detail::fit {

end_fit by_continuation(const record_end& end, const record_end& beyond)
{
    const std::size_t lead = std::min(roughness_reach, beyond.size - 1);
    std::vector<double> joined(lead + end.size);
    std::reverse_copy(beyond.y + 1, beyond.y + 1 + lead, joined.data());
    std::copy_n(end.y, end.size, &joined[lead]);
    std::vector<double> left(end.owned, infinity);
    lower_by_differences(joined.data(), lead, end.owned, end.size - end.owned, end.negligible,
                         left.data());
    // A slope s needs a correction of s / 12, and leaves a roughness of about s / 6.
    const double joint = std::sqrt(std::max({left[0], left[1], left[2]}));
    return {{0, std::max(std::abs(end.y[0] - beyond.y[0]), joint)}, 1, std::move(left)};
}

std::optional<end_fit> by_mirror(const record_end& end, double /*to_beat*/)
{
    return by_continuation(end, end);
}

} // namespace sard::detail::fit
