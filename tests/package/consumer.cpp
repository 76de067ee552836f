// Uses each of the three targets as an installed package gives them.

#include <sard/eigen.hpp>
#include <sard/odeint.hpp>

namespace {

/// x' = (1 - 3 x0, 3 x0 - x1) from (1, 0) to t = 1. The matrix is not symmetric, so a mistaken
/// storage order shows.
template <class Rates>
double error_of_chain(const Rates& rates)
{
    namespace odeint = boost::numeric::odeint;
    using state = std::array<double, 2>;
    const auto chain = [](const state& x, state& slope, double) {
        slope = {1 - 3 * x[0], 3 * x[0] - x[1]};
    };
    state x{1, 0};
    odeint::integrate_adaptive(
        odeint::make_controlled(1e-10, 1e-10, sard::exponential_adams<state>(rates)), chain, x, 0.0,
        1.0, 0.1);
    return std::hypot(x[0] - (1 + 2 * std::exp(-3.0)) / 3, x[1] + std::expm1(-3.0));
}

} // namespace

int main()
{
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(33, 0, 1);
    const double area = sard::integrate((-90 * x).array().exp(), x, sard::decay(90));
    const Eigen::Matrix2d rates{{3, 0}, {-3, 1}};
    if (error_of_chain(sard::rate_matrix(rates)) + error_of_chain(sard::automatic_rates) > 1e-8)
        return 3;
    try
    {
        sard::integrate(x, 1, sard::polynomial(), 99);
    }
    catch (const std::domain_error&)
    {
        return std::abs(area - 1.0 / 90) < 1e-15 ? 0 : 1;
    }
    return 2;
}
