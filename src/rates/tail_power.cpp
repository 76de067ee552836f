// A tail whose time constant grows at a steady rate: y = (1 + b x)^(-k / b), with x from the last
// node. That is a power law about any origin, and for b = 0 an exponential.
// Its area is 1 / (k - b).

#include "tail_models.hpp"

#include <boost/math/tools/minima.hpp>

namespace sard::detail::fit {

namespace {

class power_fit
{
public:
    power_fit(const tail_window& w, std::size_t first, std::size_t count)
        : line_(w.back.data(), w.log_size.data(), count)
    {
        std::vector<double> x(count - first);
        // `stretch` is the logarithm of the time constant at the first point over that at the end.
        const auto misfit = [&](double stretch) {
            bend_ = -std::expm1(stretch) / w.back[count - 1];
            std::transform(&w.back[first], &w.back[count - 1] + 1, x.begin(),
                           [this](double back) { return straightened(back); });
            line_ = straight_line(x.data(), &w.log_size[first], x.size());
            return line_.misfit;
        };
        // Ten decades, beyond which the first point cannot be told from the origin.
        constexpr double least = -23;
        constexpr int bits = std::numeric_limits<double>::digits / 2;
        misfit(boost::math::tools::brent_find_minima(misfit, least, 0.0, bits).first);
    }

    double log_size(double back) const { return line_.at(straightened(back)); }
    bool starts_before(double back) const { return bend_ * back < 1; }
    double power() const { return bend_ > 0 ? line_.slope / bend_ : infinity; }
    double time_constant(double distance) const
    {
        return line_.slope > bend_ ? (1 + bend_ * distance) / (line_.slope - bend_) : infinity;
    }

private:
    double straightened(double back) const
    {
        return bend_ == 0 ? back : -std::log1p(-bend_ * back) / bend_;
    }

    double bend_ = 0;
    straight_line line_;
};

} // namespace

std::optional<model_tail> by_power(const tail_window& w)
{
    // A drug's two phases can pass for a slow power from the end of its infusion. So the samples
    // are refused only if they are predicted to this share of their fall, the power is this steady,
    // and its origin lies before the middle of the record.
    constexpr double close = 0.02;
    constexpr double steady = 0.1;
    // The search leaves the power uncertain by this much, and 1 / x has no area.
    constexpr double search_error = 1e-6;
    if (w.back.size() < least_log_points)
        return std::nullopt;
    const back_test<power_fit> test(w, w.back.size());
    double shift = search_error;
    for (const power_fit& part : test.parts)
        shift = std::max(shift, std::abs(part.power() - test.whole.power()));
    if (test.miss < close * (w.log_size.back() - w.log_size.front()) && shift < steady &&
        test.whole.starts_before(w.reach / 2) && test.whole.power() <= 1 + error_per_shift * shift)
        return model_tail{{infinity, 0}};
    return test.tail;
}

} // namespace sard::detail::fit
