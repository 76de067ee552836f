// Runs a problem through each of sard's steppers with error control, and each of Odeint's drivers.

#ifndef SARD_TESTS_ODEINT_DRIVERS_HPP
#define SARD_TESTS_ODEINT_DRIVERS_HPP

#include "../support/checks.hpp"

#include <sard/odeint.hpp>

namespace support {

namespace odeint = boost::numeric::odeint;

using ode = std::function<void(const doubles&, doubles&, double)>;
using one_step = sard::exponential_stepper<doubles>;
using adams = sard::exponential_adams<doubles>;

/// Calls `use(stepper)` with the four controlled and dense steppers.
template <class Rates, class Use>
void for_each_control(const Rates& rates, double tolerance, const Use& use, double max_dt = 0)
{
    const auto both = [&](const auto& stepper, const char* name) {
        BOOST_TEST_CONTEXT(name << ", controlled")
        {
            use(odeint::make_controlled(tolerance, tolerance, max_dt, stepper));
        }
        BOOST_TEST_CONTEXT(name << ", dense")
        {
            use(odeint::make_dense_output(tolerance, tolerance, max_dt, stepper));
        }
    };
    both(one_step(rates), "one-step");
    both(adams(rates), "Adams");
}

/// Calls `check(solve)` for each stepper and driver, where `solve()` returns the state at `end`.
template <class Rates, class Check>
void for_each_run(const ode& system, const Rates& rates, const doubles& start, double end,
                  double tolerance, const Check& check)
{
    for_each_control(rates, tolerance, [&](const auto& stepper) {
        for (int driver = 0; driver < 4; ++driver)
        {
            BOOST_TEST_INFO_SCOPE("driver " << driver);
            check([&] {
                doubles x = start;
                doubles last;
                const std::function<void(const doubles&, double)> keep = [&](const doubles& y,
                                                                             double) { last = y; };
                if (driver == 0)
                    odeint::integrate_adaptive(stepper, system, x, 0.0, end, end / 10, keep);
                else if (driver == 1)
                    odeint::integrate_const(stepper, system, x, 0.0, end, end / 4, keep);
                else if (driver == 2)
                    odeint::integrate_n_steps(stepper, system, x, 0.0, end / 4, 4, keep);
                else
                    odeint::integrate_times(stepper, system, x, doubles{0, end / 3, end}, end,
                                            keep);
                return last;
            });
        }
    });
}

} // namespace support

#endif
