// The steppers on each kind of state, with x_i' = -r_i x_i - x_i^2 from x_i = 1.

#include "../support/checks.hpp"

#include <sard/odeint.hpp>

#include <Eigen/Core>
#include <boost/multiprecision/cpp_dec_float.hpp>
#ifdef _OPENMP
#include <boost/numeric/odeint/external/openmp/openmp.hpp>
#endif

BOOST_AUTO_TEST_SUITE(states)

using namespace support;
namespace odeint = boost::numeric::odeint;
using complex = std::complex<double>;
using decimal = boost::multiprecision::cpp_dec_float_50;

namespace {

/// `part(state, i)` is component i.
template <class Stepper, class Rates, class Part>
void check_one(const Stepper& stepper, const typename Stepper::state_type& ones, const Rates& rates,
               const Part& part, double tolerance)
{
    using std::exp;
    using state = typename Stepper::state_type;
    using time = typename Stepper::time_type;
    using number = typename Rates::value_type;
    const auto system = [&](const state& x, state& slope, const time&) {
        for (std::size_t i = 0; i < rates.size(); ++i)
            part(slope, i) = -(rates[i] + part(x, i)) * part(x, i);
    };
    const auto compare = [&](const state& x, double allowed) {
        for (std::size_t i = 0; i < rates.size(); ++i)
        {
            const number& r = rates[i];
            const number one(1);
            CHECK_NEAR(part(x, i),
                       r == number(0) ? number(0.5) : number(r / ((r + one) * exp(r) - one)),
                       allowed);
        }
    };
    state x = ones;
    if constexpr (std::is_same_v<typename Stepper::stepper_category, odeint::error_stepper_tag>)
    {
        odeint::integrate_n_steps(stepper, system, x, time(0), time(time(1) / 256), 256);
        compare(x, std::max(tolerance, 1e-12));
    }
    odeint::integrate_adaptive(odeint::make_controlled(time(tolerance), time(tolerance), stepper),
                               system, x = ones, time(0), time(1), time(0.1));
    compare(x, 10 * tolerance);
    auto dense = odeint::make_dense_output(time(tolerance), time(tolerance), stepper);
    dense.initialize(ones, time(0), time(0.1));
    while (dense.current_time() < 1)
        dense.do_step(system);
    dense.calc_state(time(1), x);
    compare(x, 10 * tolerance);
}

/// `given` is what the steppers get for `rates`.
template <class State, class... More, class Given, class Rates, class Part>
void check(const Given& given, const State& ones, const Rates& rates, const Part& part,
           double tolerance = 1e-9)
{
    check_one(sard::exponential_stepper<State, More...>(given), ones, rates, part, tolerance);
    check_one(sard::exponential_adams<State, More...>(given), ones, rates, part, tolerance);
}

const auto itself = [](auto& x, std::size_t) -> decltype(auto) { return x; };
const auto indexed = [](auto& x, std::size_t i) -> decltype(auto) { return x.data()[i]; };

} // namespace

BOOST_AUTO_TEST_CASE(scalars)
{
    check<float, float>(2, 1, std::vector<float>{2}, itself, 1e-5);
    check<complex>(complex(1, 9), 1, std::vector<complex>{{1, 9}}, itself);
    check<decimal, decimal>(2, 1, std::vector<decimal>{2}, itself, 1e-19);
}

BOOST_AUTO_TEST_CASE(containers)
{
    const std::array<double, 3> rates{0, -1.5, 30};
    check<std::array<double, 3>>(rates, {1, 1, 1}, rates, indexed);
    const std::vector<complex> ringing{{0, 20}, {3, 0}};
    check<std::vector<complex>>(ringing, {1, 1}, ringing, indexed);
    const std::vector<decimal> precise{1, 3};
    check<std::vector<decimal>, decimal>(doubles{1, 3}, {1, 1}, precise, indexed, 1e-14);
}

BOOST_AUTO_TEST_CASE(eigen_vectors)
{
    const doubles rates{0, 4};
    check<Eigen::VectorXd>(Eigen::Vector2d(0, 4), Eigen::VectorXd::Ones(2), rates, indexed);
    check<Eigen::ArrayXcd>(rates, Eigen::ArrayXcd::Ones(2), std::vector<complex>{0, 4}, indexed);
}

#ifdef _OPENMP
BOOST_AUTO_TEST_CASE(openmp)
{
    const doubles rates{0, 1, 2, 30};
    check<doubles, double, doubles, double, odeint::openmp_range_algebra>(rates, doubles(4, 1),
                                                                          rates, indexed);
    using nested = odeint::openmp_state<double>;
    const auto part = [](auto& x, std::size_t i) -> decltype(auto) { return x[i / 2][i % 2]; };
    check<nested>(nested(std::vector<doubles>{{0, 1}, {2, 30}}), nested(2, doubles(2, 1)), rates,
                  part);
}
#endif

BOOST_AUTO_TEST_SUITE_END()
