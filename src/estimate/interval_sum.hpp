// The sum of the corrections of many intervals.
//
// Their errors add in squares only if they are independent. But each interval chooses its rule by
// its own samples, so over many like peaks or kinks a small part of each error has one sign. A rule
// that is linear in the samples has no such bias there, and so serves as a witness.

#ifndef SARD_SRC_ESTIMATE_INTERVAL_SUM_HPP
#define SARD_SRC_ESTIMATE_INTERVAL_SUM_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

class interval_sum
{
public:
    /// `linear` is the witness's correction for the same interval.
    void add(const bounded_area& correction, double linear)
    {
        chosen_.add(correction);
        errors_ += correction.error;
        const double apart = linear - correction.area;
        to_witness_.add({apart, deviations * apart});
    }

    bounded_area total() const
    {
        const auto [area, error] = chosen_.total();
        const auto [apart, by_chance] = to_witness_.total();
        const double most_bias = errors_ / deviations;
        const double distance = std::abs(apart);
        // What chance does not explain is bias. As it nears what the errors allow, it is rather the
        // witness's own, as on a smooth curve whose steps grow.
        const double bias = std::max(0.0, std::min(distance - by_chance, most_bias - distance));
        return {area + std::copysign(bias, apart),
                std::max(error, std::min(distance + error, most_bias))};
    }

private:
    independent_sum chosen_;
    independent_sum to_witness_;
    double errors_ = 0;
};

} // namespace sard::detail::fit

#endif
