#!/usr/bin/env python3
"""Checks that what sard does not support stops at one early message that says what to do.

    diagnostics.py COMPILER [FLAG...]
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import List, NamedTuple

FIRST_LINES = 20

UNITS = """#include <boost/units/systems/si/length.hpp>
#include <boost/units/systems/si/time.hpp>
#include <boost/units/quantity.hpp>
using metres = boost::units::quantity<boost::units::si::length>;
using seconds = boost::units::quantity<boost::units::si::time>;
"""

ODEINT = "#include <sard/odeint.hpp>\nusing namespace boost::numeric::odeint;\n"

DERIVATIVES = """#include <sard/eigen.hpp>
#include <sard/odeint.hpp>
#include <boost/math/differentiation/autodiff.hpp>
#include <unsupported/Eigen/AutoDiff>
using fvar = boost::math::differentiation::autodiff_fvar<double, 1>;
using active = Eigen::AutoDiffScalar<Eigen::Vector2d>;
struct dual { double value, slope; operator double() const; };
extern const fvar k;
extern const std::vector<fvar> ks;
"""
ONLY_SAMPLES = [
    "sard::adaptive([](double) { return std::array{1, 2}; }, 0.0, 1.0)",
    "sard::adaptive([](double x) { return active(x); }, 0.0, 1.0)",
    "sard::adaptive([](double x) { return dual{x, 1}; }, 0.0, 1.0)",
    "sard::cumulative(ks, 0.1)",
    "sard::cumulative(std::vector<active>(5), y)",
    "sard::estimate(ks, y)",
    "sard::estimate_to_infinity(std::vector<dual>(5), 0.1)",
    "sard::fit_decay(ks, 0.1)",
    "sard::laplace(ks, y, 1.0)",
    "sard::laplace(y, y, k)",
    "sard::convolve_exponential(y, 0.1, k)",
    "sard::interpolant<double>(y, ks)",
    "sard::interpolant<fvar>(y, ks)",
    "sard::accumulator<double>(0.1).push(k)",
    "sard::accumulator<fvar>(0.1).push(k)",
    "sard::integrate(y, 0.1, sard::decay(k))",
    "sard::integrate(y, 0.1, sard::modes(ks))",
    "sard::quadrature<fvar>(6, 16).integrate([](fvar x) { return x; })",
    "sard::quadrature<double>(6, 16).integrate([](auto x) { return x; }, 0.0, k)",
    "sard::integrate_columns(Eigen::Matrix<active, 5, 2>(), 0.1)",
    "sard::exponential_stepper<std::vector<fvar>>(1.0)",
    "sard::exponential_adams<std::vector<double>>{ks}",
    "double x = 1; using namespace boost::numeric::odeint; "
    "sard::integrate_along(make_dense_output(1e-6, 1e-6, runge_kutta_dopri5<double>()), "
    "[](double, double&, double) {}, x, 0.0, 1.0, 0.1, [](double u, double) { return k * u; })",
]


class Case(NamedTuple):
    statement: str
    advice: str
    prelude: str = ""
    flag: str = "-fexceptions"
    kind: str = "error"


CASES = [
    Case("sard::integrate(y.data(), 0.1)", "pair of pointers"),
    Case("sard::cumulative(y.data(), 5, 1)", "pair of pointers"),
    Case("sard::integrate(y, y.data())", "pair of pointers"),
    Case("sard::estimate(y.data(), 0.1)", "pair of pointers"),
    Case("sard::estimate(y, boost::multiprecision::cpp_bin_float_50(1))", "use integrate",
         "#include <sard/multiprecision.hpp>\n"),
    Case("sard::integrate(y, 5, 2.0)", "integer order"),
    Case("sard::integrate(std::vector<metres>(5), seconds())", "value()", UNITS),
    Case("sard::cumulative(y, std::vector<seconds>(5))", "value()", UNITS),
    Case("sard::adaptive([](seconds) { return metres(); }, seconds(), seconds())", "value()", UNITS),
    Case("sard::accumulator<metres> a(0.1); a.push(metres()); a.value()", "value()", UNITS),
    Case("sard::exponential_stepper<boost::multi_array<double, 2>>(1.0)", "multi_array_ref",
         "#include <sard/odeint.hpp>\n#include <boost/multi_array.hpp>\n"),
    Case("make_dense_output<sard::stiff_adams<double>>(1e-6, 1e-6).initialize(y, 0.0, 0.1)",
         "stiff_adams<state_type>", ODEINT),
    Case("auto x = y; integrate_adaptive(make_controlled<sard::stiff_adams<std::vector<double>>>(1e-6, 1e-6), "
         "std::pair([](const auto&, auto&, double) {}, [](double) {}), x, 0.0, 1.0, 0.1)",
         "the Jacobian must take", ODEINT),
    Case("sard::accumulator<int> a(1); a.push(2); a.push(y); a.value()", "accumulator<double>"),
    Case("sard::integrate(y, 0.1); sard::adaptive([](double x) { return x; }, 0, 1)",
         "without -fno-exceptions", flag="-fno-exceptions"),
    Case("sard::integrate(y, 0.1, 2, policy<domain_error<ignore_error>>())", "policy that throws",
         "using namespace boost::math::policies;\n", "-Ofast", "warning"),
    Case("", "-fno-fast-math", "#include <sard/multiprecision.hpp>\n", "-Ofast", "warning"),
    Case("sard::integrate(y, k); sard::integrate(y, ks)", "spacing must be a real", DERIVATIVES),
    Case("sard::adaptive([](auto x) { return x; }, fvar(0), k)", "b f(b u)", DERIVATIVES),
    Case("sard::adaptive([](auto x) { return x; }, 0, k, 15, 1e-9)", "b f(b u)", DERIVATIVES),
    *(Case(statement, "may have derivatives", DERIVATIVES) for statement in ONLY_SAMPLES),
]


def command_for(compiler: List[str], case: Case, folder: Path) -> List[str]:
    """Headers that many cases share are precompiled."""
    command = [*compiler, "-std=c++17", case.flag]
    header = folder / f"{[other.prelude for other in CASES].index(case.prelude)}{case.flag}.hpp"
    if not header.exists():
        header.write_text("#include <sard/sard.hpp>\n" + case.prelude)
        if sum((other.prelude, other.flag) == (case.prelude, case.flag) for other in CASES) > 2:
            subprocess.run([*command, "-xc++-header", header, "-o", f"{header}.gch"], check=True)
    return [*command, "-include", str(header), "-fsyntax-only", "-xc++", "-"]


def fault(command: List[str], case: Case) -> str:
    source = f"void use(const std::vector<double>& y) {{ {case.statement}; }}\n"
    run = subprocess.run(command, input=source, capture_output=True, text=True)
    lines = run.stderr.splitlines()
    messages = [line for line in lines if "error: " in line or "warning: " in line]
    if (
        len(messages) == 1
        and f"{case.kind}: " in messages[0]
        and case.advice in messages[0]
        and messages[0] in lines[:FIRST_LINES]
        and (run.returncode != 0) == (case.kind == "error")
    ):
        return ""
    return f"--- {case.statement} ({case.flag}) gave:\n" + "\n".join(lines[: 2 * FIRST_LINES]) + "\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        faults = [fault(command_for(sys.argv[1:], case, Path(work)), case) for case in CASES]
    sys.exit("".join(faults) or None)
