// Uses each of the three targets as an installed package gives them.

#include <sard/eigen.hpp>
#include <sard/odeint/exponential_stepper.hpp>

int main()
{
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(33, 0, 1);
    const double area = sard::integrate((-90 * x).array().exp(), x, sard::decay(90));
    double state = 1;
    sard::exponential_stepper<double>(3).do_step(
        [](double y, double& slope, double) { slope = -3 * y; }, state, 0, 1);
    try
    {
        sard::integrate(x, 1, sard::polynomial(), 99);
    }
    catch (const std::domain_error&)
    {
        return std::abs(area - 1.0 / 90) + std::abs(state - std::exp(-3.0)) < 1e-15 ? 0 : 1;
    }
    return 2;
}
