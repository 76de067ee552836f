// The area of one interval from the nodes nearest to it, by Newton's series in whichever variables
// make it converge best: x or log x, and y or log y.

#ifndef SARD_SRC_ESTIMATE_INTERVAL_SERIES_HPP
#define SARD_SRC_ESTIMATE_INTERVAL_SERIES_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

/// The nodes on each side that an interval may use.
inline constexpr std::size_t series_margin = 20;

/// On steps that are about equal, an interval's share of the error is this many times the terms
/// that its series leaves out. Noise shows only weakly in them.
inline constexpr double usual_error_per_doubt = 20;

/// How far the samples move over interval i and the two beside it. The function is not taken to
/// stray much further than that.
inline double travel_near(const std::vector<double>& y, std::size_t i)
{
    const auto change = [&](std::size_t j) {
        return j < y.size() - 1 ? std::abs(y[j + 1] - y[j]) : 0;
    };
    return change(i - 1) + change(i) + change(i + 1);
}

/// Some consecutive samples.
class neighbourhood
{
public:
    /// `origin` is the first node's distance from x = 0, or negative if log x is not to be used.
    neighbourhood(const double* steps, const double* y, std::size_t size, double origin);

    /// What to add to the trapezoid's area of interval i, and its share of the error. The shares
    /// add in squares. The search ends at a share of `enough`.
    bounded_area correction(std::size_t i, double enough) const;

    /// The samples in one pair of variables. A value that does not exist there is not finite.
    struct variables
    {
        std::vector<double> steps;
        std::vector<double> values;
        /// Empty, or the numbers of which the values are the logarithms of the magnitudes.
        std::vector<double> signed_values;
    };

private:
    /// The plain variables come first.
    std::vector<variables> choices_;
};

} // namespace sard::detail::fit

#endif
