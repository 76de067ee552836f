#!/usr/bin/env python3
"""Checks that what sard does not support stops at one early message that says what to do.

    diagnostics.py COMPILER [FLAG...]
"""

import subprocess
import sys
from typing import List, NamedTuple

FIRST_LINES = 20

UNITS = """#include <boost/units/systems/si/length.hpp>
#include <boost/units/systems/si/time.hpp>
#include <boost/units/quantity.hpp>
using metres = boost::units::quantity<boost::units::si::length>;
using seconds = boost::units::quantity<boost::units::si::time>;
"""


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
    Case("sard::accumulator<int> a(1); a.push(2); a.push(y); a.value()", "accumulator<double>"),
    Case("sard::integrate(y, 0.1); sard::adaptive([](double x) { return x; }, 0, 1)",
         "without -fno-exceptions", flag="-fno-exceptions"),
    Case("sard::integrate(y, 0.1, 2, policy<domain_error<ignore_error>>())", "policy that throws",
         "using namespace boost::math::policies;\n", "-Ofast", "warning"),
    Case("", "-fno-fast-math", "#include <sard/multiprecision.hpp>\n", "-Ofast", "warning"),
]


def fault(compiler: List[str], case: Case) -> str:
    source = "#include <sard/sard.hpp>\n" + case.prelude
    source += f"void use(const std::vector<double>& y) {{ {case.statement}; }}\n"
    command = [*compiler, "-std=c++17", case.flag, "-fsyntax-only", "-xc++", "-"]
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
    sys.exit("".join(fault(sys.argv[1:], case) for case in CASES) or None)
