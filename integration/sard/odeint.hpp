// The adapters for Boost.Odeint.

#ifndef SARD_ODEINT_HPP
#define SARD_ODEINT_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/odeint/dense_output_stepper.hpp>
#include <sard/odeint/exponential_adams.hpp>
#include <sard/odeint/integral_observer.hpp>
#include <sard/odeint/integrate_along.hpp>
#include <sard/odeint/stiff_adams.hpp>

#include <boost/numeric/odeint.hpp>

#endif
