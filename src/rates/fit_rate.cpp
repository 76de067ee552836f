// High divided differences remove the smooth part of the samples and leave a fast exponential,
// whose rate is then the one that gives the first two differences their ratio. They also amplify
// noise, so the rate stands only if it predicts the differences that follow.

#include <sard/detail/rates/end_window.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace sard::detail {

namespace {

using number = long double;
using values = std::array<number, end_window::capacity>;

/// A difference must stand this far above the samples' rounding to fix a rate to a few percent.
constexpr number least_signal = 64;

/// An exponential that falls by less than this over a stencil gains nothing over the default space.
constexpr number least_decay = 0.25L;

/// A faster rate a step leaves no trace in the second sample: exp(-40) is below rounding.
constexpr number fastest = 40;

/// A rate is kept if it is certain to one part in this many. A rougher one gains little.
constexpr number certainty = 8;

/// Fewer samples give fewer than three fifth differences, which cannot both find a rate and test
/// it.
constexpr std::size_t least_samples = 8;

/// Leaves the divided differences of `order` at the front.
values divided_differences(const values& x, values y, std::size_t count, std::size_t order)
{
    for (std::size_t k = 1; k <= order; ++k)
        for (std::size_t i = 0; i + k < count; ++i)
            y[i] = (y[i + 1] - y[i]) / (x[i + k] - x[i]);
    return y;
}

/// One end, with distances in units of its first step.
class end_fit
{
public:
    end_fit(const end_window& window, std::size_t order)
        : count_(window.size), order_(order), unit_(window.distance[1])
    {
        values alternating{};
        for (std::size_t i = 0; i < count_; ++i)
        {
            x_[i] = window.distance[i] / unit_;
            alternating[i] = (i % 2 == 0 ? 1 : -1) * std::abs(window.y[i]);
        }
        differences_ = divided_differences(x_, window.y, count_, order);
        term_sizes_ = divided_differences(x_, alternating, count_, order);
    }

    /// The rate of decay away from this end, or 0.
    number rate(number epsilon) const
    {
        const number ratio = differences_[1] / differences_[0];
        if (!(ratio > 0) ||
            !(std::abs(differences_[1]) > least_signal * epsilon * std::abs(term_sizes_[1])))
            return 0;
        const auto mismatch = [&](number t) {
            const values model = exponential(t);
            return std::log(model[1] / model[0] / ratio);
        };
        const number slowest = least_decay / x_[order_];
        const number at_slowest = mismatch(slowest);
        const number at_fastest = mismatch(fastest);
        if (!(at_slowest > 0 && at_fastest < 0))
            return 0;
        std::uintmax_t iterations = 60;
        const auto bracket = boost::math::tools::toms748_solve(
            mismatch, slowest, fastest, at_slowest, at_fastest,
            boost::math::tools::eps_tolerance<number>(50), iterations);
        const number t = (bracket.first + bracket.second) / 2;

        // An error in the second difference shifts t by its relative size.
        const number shift = unexplained(t / unit_) / std::abs(differences_[1]);
        return shift < std::min(t, 1.0L) / certainty ? t / unit_ : 0;
    }

    /// The largest error in predicting a difference from the one before, if the samples decay away
    /// from this end at `rate`. For growth, each is predicted from the one after.
    number unexplained(number rate) const
    {
        const number t = rate * unit_;
        const bool slow = std::abs(t) * x_[order_] < least_decay;
        const values model = exponential(t);
        number largest = 0;
        for (std::size_t i = 0; i + order_ + 1 < count_; ++i)
        {
            const number ratio = slow ? std::exp(-t) : model[i + 1] / model[i];
            const number miss = t >= 0 ? differences_[i + 1] - differences_[i] * ratio
                                       : differences_[i] - differences_[i + 1] / ratio;
            largest = std::max(largest, std::abs(miss));
        }
        return largest;
    }

    /// Of the exponential that decays away from this end at `rate`.
    number height(number rate) const { return differences_[0] / exponential(rate * unit_)[0]; }

    /// `unexplained` as an area: the scale of the error that this end adds to the integral.
    number cost(number rate) const { return unexplained(rate) * unit_; }

private:
    values exponential(number t) const
    {
        values y{};
        for (std::size_t i = 0; i < count_; ++i)
            y[i] = std::exp(-t * (t < 0 ? x_[i] - x_[count_ - 1] : x_[i]));
        return divided_differences(x_, y, count_, order_);
    }

    std::size_t count_;
    std::size_t order_;
    number unit_;
    values x_{};
    values differences_{};
    values term_sizes_{};
};

} // namespace

end_exponential fit_rate(const end_window& first, const end_window& last, long double epsilon)
{
    const std::size_t count = std::min(first.size, last.size);
    if (count < least_samples)
        return {};
    const std::size_t order = std::min(default_order, count - 3);
    const end_fit start(first, order);
    const end_fit finish(last, order);

    // A rate that suits one end applies at the other too, so it must halve the cost of both.
    const auto cost = [&](number rate) { return start.cost(rate) + finish.cost(-rate); };
    number best = 0;
    number lowest = cost(0) / 2;
    for (const number rate : {start.rate(epsilon), -finish.rate(epsilon)})
        if (rate != 0 && cost(rate) < lowest)
        {
            best = rate;
            lowest = cost(rate);
        }
    if (best == 0)
        return {};
    return {best, best > 0 ? start.height(best) : finish.height(-best)};
}

} // namespace sard::detail
