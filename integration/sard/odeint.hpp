// The adapters for Boost.Odeint.

#ifndef SARD_ODEINT_HPP
#define SARD_ODEINT_HPP

#include <sard/odeint/dense_output_stepper.hpp>
#include <sard/odeint/integral_observer.hpp>

#include <boost/numeric/odeint.hpp>

#endif
