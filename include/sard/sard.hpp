// Everything for float, double and long double.

#ifndef SARD_SARD_HPP
#define SARD_SARD_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/accumulator.hpp>
#include <sard/adaptive.hpp>
#include <sard/cumulative.hpp>
#include <sard/estimate.hpp>
#include <sard/fit_decay.hpp>
#include <sard/fit_modes.hpp>
#include <sard/integrate.hpp>
#include <sard/interpolant.hpp>
#include <sard/irregular_rule.hpp>
#include <sard/laplace.hpp>
#include <sard/quadrature.hpp>
#include <sard/uniform_rule.hpp>

#endif
