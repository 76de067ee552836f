// Newton's series on one interval, which takes in the nodes by their distance from it.
//
// Coefficient k, times a product of distances, is the amount by which the polynomial through the
// other k nodes misses one of the interval's own. The series is cut where those leave-one-out
// errors are least.

#ifndef SARD_DETAIL_SERIES_INTERVAL_SERIES_HPP
#define SARD_DETAIL_SERIES_INTERVAL_SERIES_HPP

#include <sard/detail/pieces/bent_chord.hpp>

namespace sard::detail {

/// A series on more nodes amplifies rounding by more than it gains.
inline constexpr std::size_t most_series_nodes = 16;

template <class Real>
struct interval_nodes
{
    /// The interval runs from node `own` to the next. All the others may lie on one side.
    static constexpr std::size_t own = most_series_nodes - 2;
    /// Nodes closer than this many widths to the last one would amplify noise, and tell little that
    /// is new. It is no simple fraction, so that the rounding of a regular grid decides nothing.
    static constexpr double least_gap = 0.061;
    using row = std::array<Real, 2 * own + 2>;

    Real rise() const { return value[own + 1] - value[own]; }
    std::size_t size() const { return last - first + 1; }

    /// The nodes that are there.
    std::size_t first = own;
    std::size_t last = own + 1;
    /// With the interval as [0, 1].
    row position;
    row value;
};

/// The q of `bent_chord` in Newton's form, for a curve of this degree.
template <class Real>
struct newton_bend
{
    Real operator()(const Real& s) const
    {
        Real sum = 0;
        for (std::size_t k = degree; k >= 2; --k)
            sum = sum * (s - position[k]) + coefficient[k];
        return sum;
    }

    /// The degree must be at most `interpolant_degree`.
    bent_chord<Real> between(const Real& left, const Real& right) const
    {
        bent_chord<Real> curve{left, right};
        for (std::size_t k = degree; k >= 2; --k)
            curve.nest(coefficient[k], position[k]);
        return curve;
    }

    std::size_t degree = 1;
    std::array<Real, most_series_nodes> position{0, 1};
    std::array<Real, most_series_nodes> coefficient{};
};

template <class Real>
class interval_series
{
    static constexpr std::size_t own = interval_nodes<Real>::own;

public:
    /// It stops at an error of `enough`.
    interval_series(const interval_nodes<Real>& nodes, const Real& enough,
                    std::size_t most_degree = most_series_nodes - 1)
        : nodes_(nodes)
    {
        // Among many terms of noise some are small by chance, so each must gain this factor.
        constexpr double price_of_a_term = 1.25;
        // A series that has gained nothing in this many terms is not worth more time.
        constexpr std::size_t patience = 4;

        weights_[0] = -1;
        weights_[1] = 1;
        above_chord_[0] = above_chord_[1] = 0;
        std::size_t cut = 2;
        Real to_undercut = error_;
        Real latest = error_;
        while (terms() < (std::min)({most_degree, nodes.size() - 1, cut + patience}) &&
               error_ > enough)
        {
            // Two terms judge a cut, since one may vanish by chance.
            const Real previous = std::exchange(latest, add_node());
            if (const Real both = (std::max)(latest, previous); terms() > 2 && both < to_undercut)
            {
                cut = terms();
                to_undercut = error_ = both;
            }
            to_undercut /= convert<Real>(price_of_a_term);
        }
        bend_.degree = (std::min)(cut, terms());
        // Two terms of noise can still be small by chance, which across a gap moved the area by
        // many times the noise. So they count as at least half of their usual size.
        if (cut < terms())
            error_ = (std::max)(error_, Real(error_of_noise(cut) / 2));
    }

    const newton_bend<Real>& bend() const { return bend_; }

    /// Of the curve's mean. It is the largest `Real` if there are too few nodes to tell.
    const Real& error() const { return error_; }

private:
    std::size_t terms() const { return right_ - left_; }

    /// Takes in one more node, and returns what the new term says of the error of the mean.
    Real add_node()
    {
        // The nearer miss measures noise, and is weighed as that of the safe rule is.
        constexpr int per_nearer_miss = 2;
        // At an end the outer node is extrapolated. With less of that miss, a square root in a wide
        // first interval was not covered.
        constexpr double per_further_miss = 0.5;
        // In a gap both nodes are predicted from close by, and only the term itself shows the risk.
        constexpr int per_term = 4;

        const std::size_t j = is_left_next() ? --left_ : ++right_;
        const std::size_t k = terms();
        const Real position = bend_.position[k] = nodes_.position[j];
        above_chord_[k] = nodes_.value[j] - nodes_.value[own] - position * nodes_.rise();
        // The barycentric form, whose divisions need not wait for each other.
        Real product = 1;
        Real sum = 0;
        Real squares = 0;
        for (std::size_t m = 0; m < k; ++m)
        {
            const Real distance = position - bend_.position[m];
            weights_[m] /= -distance;
            product *= distance;
            sum += weights_[m] * above_chord_[m];
            squares += weights_[m] * weights_[m];
        }
        weights_[k] = 1 / product;
        bend_.coefficient[k] = sum + weights_[k] * above_chord_[k];
        noise_powers_[k] = squares + weights_[k] * weights_[k];

        from_left_ *= absolute(position);
        from_right_ *= absolute(Real(position - 1));
        const auto [nearer, further] = std::minmax(from_left_, from_right_);
        factors_[k] =
            (std::max)(Real(per_nearer_miss * nearer + convert<Real>(per_further_miss) * further),
                       Real(per_term * at_middle_));
        at_middle_ *= absolute(Real(position - Real(1) / 2));
        return factors_[k] * absolute(bend_.coefficient[k]);
    }

    /// What term `cut` would usually say, if the terms after it were noise.
    Real error_of_noise(std::size_t cut) const
    {
        using std::sqrt;
        Real squares = 0;
        for (std::size_t k = cut + 1; k <= terms(); ++k)
            squares += bend_.coefficient[k] / noise_powers_[k] * bend_.coefficient[k];
        return factors_[cut] * sqrt(Real(noise_powers_[cut] * squares / int(terms() - cut)));
    }

    /// The values decide between equal distances, so that a mirrored record has the same area.
    bool is_left_next() const
    {
        // Distances differ by less than this through the rounding of the nodes alone.
        constexpr double tie = 1e-6;
        if (left_ == nodes_.first || right_ == nodes_.last)
            return left_ > nodes_.first;
        const Real to_left = -nodes_.position[left_ - 1];
        const Real to_right = nodes_.position[right_ + 1] - 1;
        if (absolute(Real(to_left - to_right)) > convert<Real>(tie) * to_left)
            return to_left < to_right;
        const auto& value = nodes_.value;
        std::size_t left = left_ - 1;
        std::size_t right = right_ + 1;
        while (left < own && value[left] == value[right])
            ++left, --right;
        // Always to take the lower value would bias the area under noise.
        const Real middle = (value[own] + value[own + 1]) / 2;
        const auto rank = [&](std::size_t j) {
            return std::pair(absolute(Real(value[j] - middle)), value[j]);
        };
        return rank(left) < rank(right);
    }

    const interval_nodes<Real>& nodes_;
    std::size_t left_ = own;
    std::size_t right_ = own + 1;
    newton_bend<Real> bend_;
    Real error_ = boost::math::tools::max_value<Real>();
    /// For each node, its weight in the latest coefficient, and its value less the chord's.
    std::array<Real, most_series_nodes> weights_;
    std::array<Real, most_series_nodes> above_chord_;
    /// The products of the distances from the interval's nodes to the others, and from its middle
    /// to all but the latest.
    Real from_left_ = 1;
    Real from_right_ = 1;
    Real at_middle_ = Real(1) / 4;
    /// For each coefficient, what turns it into an error, and the summed squares of the weights
    /// that it gives the values.
    std::array<Real, most_series_nodes> factors_;
    std::array<Real, most_series_nodes> noise_powers_;
};

} // namespace sard::detail

#endif
