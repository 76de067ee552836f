// A tail that falls as x^a exp(-k x), with x from the first node, as Planck's law and the washout
// of a chain of compartments do. Unlike the other models of log y, it can bend over a peak.

#include "tail_models.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace sard::detail::fit {

namespace {

class gamma_fit
{
public:
    /// The power comes from what a straight line leaves of log y and of log x.
    gamma_fit(const tail_window& w, std::size_t first, std::size_t count) : reach_(w.reach)
    {
        const double* const back = &w.back[first];
        std::vector<double> log_x(count - first);
        std::vector<double> log_y(&w.log_size[first], &w.log_size[count - 1] + 1);
        for (std::size_t i = 0; i < log_x.size(); ++i)
            log_x[i] = std::log1p(-back[i] / reach_);
        const straight_line of_x(back, log_x.data(), log_x.size());
        const straight_line of_y(back, log_y.data(), log_x.size());
        for (std::size_t i = 0; i < log_x.size(); ++i)
        {
            log_x[i] -= of_x.at(back[i]);
            log_y[i] -= of_y.at(back[i]);
        }
        power_ = straight_line(log_x.data(), log_y.data(), log_x.size()).slope;
        rate_ = of_y.slope - power_ * of_x.slope;
        at_end_ = of_y.at(0) - power_ * of_x.at(0);
    }

    double log_size(double back) const
    {
        return at_end_ + rate_ * back + power_ * std::log1p(-back / reach_);
    }

    double time_constant(double distance) const
    {
        const double unit = 1 / (rate_ - power_ / (reach_ + distance));
        if (!(rate_ > 0 && unit > 0))
            return infinity;
        const auto share = [&](double s) {
            return std::exp(log_size(-distance - s * unit) - log_size(-distance));
        };
        using rule = boost::math::quadrature::gauss_kronrod<double, 15>;
        return unit * rule::integrate(share, 0.0, infinity);
    }

private:
    double reach_;
    double power_;
    double rate_;
    double at_end_;
};

} // namespace

std::optional<model_tail> by_gamma(const tail_window& w)
{
    // The first node has no logarithm. Its distance was summed from the other end.
    const auto is_inside = [&](double back) { return back < w.reach * (1 - 1e-9); };
    const auto count = std::size_t(std::count_if(w.back.begin(), w.back.end(), is_inside));
    return count < least_log_points ? std::nullopt : back_test<gamma_fit>(w, count).tail;
}

} // namespace sard::detail::fit
