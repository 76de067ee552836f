#!/usr/bin/env python3
"""Runs the benchmarks, and prints Markdown tables of ratios within that run, with lines of dashes
between them: the manual's four, and then the long ones. Each ratio that is short of its aim is named on
stderr.

    report.py BENCHMARK_PROGRAM
"""

import json
import math
import os
import platform
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Dict, List, Tuple

CHECKOUT = Path(__file__).resolve().parents[2]

# The work, sard's benchmark, the peer, its benchmark, and the least speed ratio (0 for none).
SPEEDS = [
    ("A kept rule, 65 samples", "held 65/sard", "Simpson loop", "held 65/simpson", 1.5),
    ("", "held 65/sard", "OpenBLAS `ddot`", "held 65/ddot", 0),
    ("A kept rule, 1,025 samples", "held 1025/sard", "Simpson loop", "held 1025/simpson", 4),
    ("", "held 1025/sard", "OpenBLAS `ddot`", "held 1025/ddot", 1.5),
    ("", "held 1025/sard", "bare sum, `-march=native`", "held 1025/native sum", 0),
    ("A kept rule, 65,537 samples", "held 65537/sard", "Simpson loop", "held 65537/simpson", 4),
    ("", "held 65537/sard", "OpenBLAS `ddot`", "held 65537/ddot", 1.5),
    ("", "held 65537/sard", "bare sum, `-march=native`", "held 65537/native sum", 0.85),
    ("A kept rule, 2^24 samples", "held 16777216/sard", "Eigen `sum()`", "held 16777216/eigen sum", 0.9),
    ("`integrate(y, dx)`, 65 samples", "one line/sard", "Simpson loop", "held 65/simpson", 1),
    ("The same on 2 threads", "one line/two threads", "1 thread", "one line/sard", 1.7),
    ("Building a rule, new N", "cold/new N", "Eigen LU, 1000 x 1000", "cold/lu", 1000),
    ("Building a rule, N near 1e9", "cold/new N near 1e9", "the same", "cold/lu", 1000),
    ("Building a rule, new rate", "cold/new rate", "the same", "cold/lu", 1000),
    ("Building a rule, rate * step near 100", "cold/new steep rate", "the same", "cold/lu", 1000),
    ("The weights alone, where `long double` is `double`", "guard/pairs", "80-bit arithmetic", "guard/hardware", 1 / 5),
    ("`adaptive`, exp x to 1e-10", "adaptive/sard", "Boost `trapezoidal`", "adaptive/boost", 100),
    ("`adaptive`, exp px to 1e-9, for 16 p from 1 to 3", "growth/sard",
     "Boost `gauss_kronrod<double, 21>`", "growth/kronrod", 1 / 6),
    ("The same for exp(-px²)", "bell/sard", "the same", "bell/kronrod", 1 / 10),
    ("The same for 1/(1 + px²)", "ratio/sard", "`gauss_kronrod`", "ratio/kronrod", 1 / 40),
    ("`adaptive`, 20 kinks to 1e-9", "kink/sard", "GSL `cquad`", "kink/cquad", 1),
    ("`adaptive`, 20 peaks to 1e-9", "peak/sard", "the same", "peak/cquad", 1),
    ("`parallel_summation`, 2 cores", "costly/parallel", "serial", "costly/serial", 1.7),
    ("Order 6 on 1e6 uneven nodes", "uneven 1000000/sard", "SciPy quintic spline", "scipy", 1),
    ("", "uneven 1000000/sard", "1e5 nodes", "uneven 100000/sard", 1 / 12),
    ("`cumulative`, 1,025 samples", "cumulative 1025/sard", "running trapezoid",
     "cumulative 1025/trapezoid", 1 / 4),
    ("`cumulative`, 2^20 samples", "cumulative 1048577/sard", "running trapezoid",
     "cumulative 1048577/trapezoid", 1 / 3),
    ("`integrate`, 1e6 steps within 10%", "jittered/sard", "trapezoid loop", "jittered/trapezoid", 1 / 10),
    ("`cumulative` on them", "jittered/cumulative", "the same", "jittered/trapezoid", 1 / 30),
    ("`integrate`, 1e6 samples, a tenth dropped", "dropped/sard", "trapezoid loop", "dropped/trapezoid", 1 / 300),
    ("`cumulative` on them", "dropped/cumulative", "the same", "dropped/trapezoid", 1 / 600),
    ("`integrate`, 1e6 random nodes", "random/sard", "trapezoid loop", "random/trapezoid", 1 / 300),
    ("", "random/sard", "1e5 nodes", "random 1e5/sard", 1 / 12),
    ("`cumulative` on them", "random/cumulative", "trapezoid loop", "random/trapezoid", 1 / 600),
    ("`integrate`, 1e5 steps that grow by 1.3 and start again every 25", "sawtooth/sard", "random nodes",
     "random 1e5/sard", 1 / 10),
    ("`integrate`, 1e6 complex samples", "complex/sard", "2e6 real ones", "complex/real", 1 / 1.5),
    ("`estimate`, 65 smooth samples", "estimate 65/smooth", "SciPy `CubicSpline`", "spline 65", 10),
    ("`estimate`, 65 with a layer", "estimate 65/layer", "the same", "spline 65", 1),
    ("`estimate`, 65 with a kink", "estimate 65/kink", "the same", "spline 65", 1),
    ("`estimate`, 300 smooth samples on uneven nodes", "estimate 300/smooth", "the same", "spline 300", 1),
    ("The same with a layer", "estimate 300/layer", "the same", "spline 300", 1),
    ("`estimate`, 300 noisy samples on uneven nodes", "estimate 300/noisy", "SciPy `CubicSpline`", "spline 300", 1),
    ("`estimate`, 1e6 noisy samples", "estimate 1e6/sard", "Simpson loop", "estimate 1e6/simpson", 0.1),
    ("The same on uneven nodes", "estimate 1e6/uneven", "SciPy `CubicSpline`", "spline 1e6", 1),
    ("`fit_modes`, 4,096 samples, two rates", "fit_modes 4096", "SciPy `curve_fit`", "curve_fit", 1),
    ("`fit_modes`, 40,960 samples", "fit_modes 40960", "4,096 samples", "fit_modes 4096", 1 / 12),
    ("`u.laplace`, 1,025 equal steps", "transform equal/real", "trapezoid loop with `exp`", "transform equal/real loop", 1),
    ("The same with a complex s", "transform equal/complex", "the same", "transform equal/complex loop", 1),
    ("`u.laplace`, 1,025 uneven steps", "transform uneven/real", "the same", "transform uneven/real loop", 1 / 4),
    ("The same with a complex s", "transform uneven/complex", "the same", "transform uneven/complex loop", 1 / 4),
    ("`u.convolve_exponential`, 1,025 equal steps", "transform equal/convolution", "recursion for straight lines",
     "transform equal/recursion", 1 / 5),
    ("The same on uneven steps", "transform uneven/convolution", "the same", "transform uneven/recursion", 1 / 5),
    ("`laplace`, 1e6 uneven steps", "transform 1000000", "1e5 steps", "transform 100000", 1 / 12),
    ("`accumulator`, 1e9 samples", "stream/sard", "batch", "stream/batch", 0.8),
    ("Columns of 1000 x 1000", "columns/sard", "Eigen product", "columns/product", 1),
    ("Rows of 1000 x 1000", "rows/sard", "Eigen product", "rows/product", 1),
    ("Adams, problem A", "stiff A/Adams", "dopri5", "stiff A/dopri5", 10),
    ("Adams, problem B", "stiff B/Adams", "dopri5", "stiff B/dopri5", 10),
    ("", "stiff B/Adams", "`rosenbrock4`", "stiff B/rosenbrock4", 10),
    ("Adams, problem C", "stiff C/Adams", "dopri5", "stiff C/dopri5", 10),
    ("", "stiff C/Adams", "`rosenbrock4`", "stiff C/rosenbrock4", 10),
    ("Adams, problem D (not stiff)", "stiff D/Adams", "dopri5", "stiff D/dopri5", 0),
    ("One-step method, problem A", "stiff A/sard", "dopri5", "stiff A/dopri5", 10),
    ("One-step method, problem B", "stiff B/sard", "dopri5", "stiff B/dopri5", 10),
    ("", "stiff B/sard", "`rosenbrock4`", "stiff B/rosenbrock4", 10),
    ("One-step method, problem C", "stiff C/sard", "dopri5", "stiff C/dopri5", 10),
    ("", "stiff C/sard", "`rosenbrock4`", "stiff C/rosenbrock4", 10),
    ("A given `rate_matrix` of 100 rows", "heat 100/given", "`automatic_rates`", "heat 100/Adams", 1 / 1.2),
    ("`stiff_adams`, 100 tanks in series", "tanks 100/Adams", "dense CVODE", "tanks 100/CVODE", 1 / 5),
    ("Compiling a first stiff program", "compile stiff", "with `rosenbrock4`", "compile rosenbrock", 1 / 1.5),
    ("Compiling a first program", "compile sard", "with `trapezoidal.hpp`", "compile boost", 1 / 1.5),
]

# The pairs of benchmarks that the manual shows.
SHOWN = {
    ("held 1025/sard", "held 1025/simpson"), ("held 1025/sard", "held 1025/ddot"),
    ("one line/sard", "held 65/simpson"), ("cold/new N", "cold/lu"), ("adaptive/sard", "adaptive/boost"),
    ("growth/sard", "growth/kronrod"), ("ratio/sard", "ratio/kronrod"), ("kink/sard", "kink/cquad"),
    ("cumulative 1048577/sard", "cumulative 1048577/trapezoid"), ("jittered/sard", "jittered/trapezoid"),
    ("random/sard", "random/trapezoid"), ("estimate 65/smooth", "spline 65"),
    ("estimate 300/noisy", "spline 300"), ("estimate 1e6/sard", "estimate 1e6/simpson"),
    ("fit_modes 4096", "curve_fit"), ("transform equal/real", "transform equal/real loop"),
    ("stiff B/Adams", "stiff B/dopri5"), ("stiff B/Adams", "stiff B/rosenbrock4"),
    ("stiff D/Adams", "stiff D/dopri5"), ("heat 100/given", "heat 100/Adams"),
    ("compile stiff", "compile rosenbrock"), ("compile sard", "compile boost"),
}

# The work, its benchmark, and the most heap in bytes.
MEMORY = [
    ("A kept rule for 2^24 samples", "held rule/copy", 16e3),
    ("Order 6 on 1e6 uneven nodes", "uneven 1000000/sard", 300e6),
    ("`integrate` on 1e6 random nodes", "random/sard", 40e6),
    ("`cumulative` on them, with its result", "random/cumulative", 40e6),
    ("`estimate` on 1e6 equispaced samples", "estimate 1e6/sard", 1e6),
    ("An `interpolant` on 1e6 uneven nodes", "transform interpolant", 130e6),
    ("`laplace` on them", "transform 1000000", 1e6),
    ("`accumulator` over 1e9 samples", "stream/sard", 64e3),
]


def median_seconds(*works: Callable[[], object]) -> List[float]:
    """Takes the works in turn, so that a slow spell of the machine falls on all alike."""
    times: List[List[float]] = [[] for _ in works]
    for _ in range(7):
        for work, own in zip(works, times):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def run_benchmarks(program: str) -> Tuple[Dict[str, float], Dict[str, Any], str]:
    """Seconds and all counters by name, and the kernel that OpenBLAS chose."""
    options = ["format=json", "repetitions=5", "min_time=0.05", "enable_random_interleaving=true"]
    command = [program] + [f"--benchmark_{option}" for option in options]
    run = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    medians = {
        row["run_name"].split("/real_time")[0]: row
        for row in run["benchmarks"]
        if row.get("aggregate_name") == "median"
    }
    seconds = {name: row["real_time"] * 1e-9 for name, row in medians.items()}
    return seconds, medians, run["context"]["openblas_core"]


def scipy_seconds() -> Dict[str, float]:
    import numpy
    from scipy.interpolate import CubicSpline, make_interp_spline
    from scipy.optimize import curve_fit

    random = numpy.random.default_rng(2)
    count = 10**6
    x = (numpy.arange(count) + random.uniform(-0.15, 0.15, count)) / count
    y = numpy.cos(x)
    few = numpy.linspace(0, 1, 65)
    smooth = numpy.exp(few)

    def model(t: Any, a: float, k: float, b: float, m: float) -> Any:
        return a * numpy.exp(-k * t) + b * numpy.exp(-m * t)

    def jacobian(t: Any, a: float, k: float, b: float, m: float) -> Any:
        slow, fast = numpy.exp(-k * t), numpy.exp(-m * t)
        return numpy.array([slow, -a * t * slow, fast, -b * t * fast])

    t = numpy.linspace(0, 1, 4096)
    decay = model(t, 1, 5, 2, 35) + 0.01 * random.normal(size=t.size)
    guess = (1.1, 5.5, 1.8, 32)

    def each(repeats: int, work: Callable[[], object]) -> float:
        return median_seconds(lambda: [work() for _ in range(repeats)])[0] / repeats

    return {
        "scipy": each(1, lambda: make_interp_spline(x, y, k=5, check_finite=False)),
        "spline 65": each(200, lambda: CubicSpline(few, smooth).integrate(0, 1)),
        "spline 300": each(200, lambda: CubicSpline(x[:300], y[:300]).integrate(x[0], x[299])),
        "spline 1e6": each(1, lambda: CubicSpline(x, y).integrate(x[0], x[-1])),
        "curve_fit": each(50, lambda: curve_fit(model, t, decay, guess, jac=jacobian, col_deriv=True,
                                                check_finite=False)),
    }


def compilation(source: str) -> Callable[[], object]:
    roots = [f"-I{CHECKOUT}/{root}" for root in ("include", "integration")]
    command = ["g++", "-std=c++17", "-O2", *roots, "-xc++", "-c", "-", "-o", os.devnull]
    return lambda: subprocess.run(command, check=True, input=source, text=True)


def first_integral(header: str, function: str) -> str:
    call = f"{function}([](double x) {{ return std::exp(x); }}, 0.0, 1.0)"
    return f"#include <{header}>\ndouble area() {{ return {call}; }}\n"


def first_stiff_run(header: str, stepper: str) -> str:
    return f"""#include <{header}>
        using namespace boost::numeric;
        using vector = ublas::vector<double>;
        void slope(const vector&, vector&, double);
        void jacobian(const vector&, ublas::matrix<double>&, const double&, vector&);
        void solve(vector& x) {{
            odeint::integrate_adaptive(odeint::make_dense_output<{stepper}>(1e-6, 1e-6),
                                       std::make_pair(&slope, &jacobian), x, 0.0, 1.0, 0.1);
        }}"""


def duration(seconds: float) -> str:
    size, unit = next(u for u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= u[0])
    return f"{seconds / (size or 1e-9):.3g} {unit}"


def factor(ratio: float) -> str:
    size = max(ratio, 1 / ratio)
    times = f"{size:,.0f}" if size >= 10 else f"{size:.2f}" if size < 2 else f"{size:.1f}"
    return times + (" times as fast" if ratio >= 1 else " times as slow")


def note_if_short(name: str, found: float, aim: float) -> None:
    if found < aim:
        print(f"{name}: {found:.3g} is short of {aim:.3g}", file=sys.stderr)


def speeds_table(rows: List[Tuple[str, str, str, str, float]], seconds: Dict[str, float]) -> List[str]:
    return ["| Work | Time | Beside | sard is |", "|---|--:|---|---|"] + [
        f"| {work} | {duration(seconds[ours]) if work else ''} | {peer} | {factor(seconds[theirs] / seconds[ours])} |"
        for work, ours, peer, theirs, _ in rows
    ]


def memory_table(counters: Dict[str, Any]) -> List[str]:
    lines = ["| Memory on the heap, at the peak | kB |", "|---|--:|"]
    for work, name, most in MEMORY:
        note_if_short(f"Room left by {name}", most / counters[name]["bytes"], 1)
        lines.append(f"| {work} | {counters[name]['bytes'] / 1e3:,.1f} |")
    return lines


def spectral_table(seconds: Dict[str, float], counters: Dict[str, Any]) -> List[str]:
    """Of CVODE's two methods, it shows the one with fewer evaluations."""
    lines = ["| Equation | sard Adams | sard one-step | ETDRK4 | CVODE |", "|---|--:|--:|--:|--:|"]
    gains: List[float] = []
    for problem in ("Kuramoto-Sivashinsky", "Burgers", "Korteweg-de Vries", "Schroedinger"):
        names = [f"spectral {problem}/{m}" for m in ("Adams", "one-step", "ETDRK4", "CVODE BDF", "CVODE Adams")]
        counts = {name: counters[name]["evaluations"] or math.inf for name in names}
        names[3:] = [min(names[3:], key=lambda name: counts[name])]
        cells = [f"{counts[n]:,.0f} in {duration(seconds[n])}" if counts[n] < math.inf else "not reached"
                 for n in names]
        lines.append(f"| {problem} | " + " | ".join(cells) + " |")
        gains.append(seconds[names[2]] / seconds[names[0]])
        for peer in (name for name in names[2:] if counts[name] < math.inf):
            note_if_short(peer, seconds[peer] / seconds[names[0]], 1)
    note_if_short("Adams over ETDRK4", statistics.geometric_mean(gains), 2)
    return lines


def kinetics_table(seconds: Dict[str, float], counters: Dict[str, Any]) -> List[str]:
    lines = ["| Problem | Error | sard Adams | CVODE | `rosenbrock4` |", "|---|--:|--:|--:|--:|"]
    for problem in dict.fromkeys(n.split("/")[1] for n in sorted(seconds) if n.startswith("kinetics/")):
        for digits in (4, 8):
            names = [f"kinetics/{problem}/{digits}/{m}" for m in ("Adams", "CVODE", "rosenbrock4")]
            counts = [counters[name]["evaluations"] for name in names]
            cells = [f"{count:,.0f} in {duration(seconds[name])}" if count else "not reached"
                     for name, count in zip(names, counts)]
            lines.append(f"| {problem if digits == 4 else ''} | 1e-{digits} | " + " | ".join(cells) + " |")
            for peer, count, aim in zip(names[1:], counts[1:], (1 / 2, 1)):
                if count and counts[0]:
                    note_if_short(peer, seconds[peer] / seconds[names[0]], aim)
    return lines


def kinetics_summary(seconds: Dict[str, float], counters: Dict[str, Any]) -> List[str]:
    """Over the problems on which both reach the error."""
    lines = ["| Beside | Error | Evaluations | Time |", "|---|--:|--:|--:|"]
    counts = {name: row["evaluations"] for name, row in counters.items() if name.startswith("kinetics/")}
    for peer in ("CVODE", "rosenbrock4"):
        for digits in (4, 8):
            pairs = [(n, n.replace("/Adams", f"/{peer}")) for n in counts if n.endswith(f"/{digits}/Adams")]
            ratios = ([work[a] / work[b] for a, b in pairs if counts[a] and counts[b]] for work in (counts, seconds))
            cells = [f"{statistics.geometric_mean(r):.2g} ({min(r):.2g} to {max(r):.2g})" for r in ratios]
            lines.append(f"| {peer} | 1e-{digits} | " + " | ".join(cells) + " |")
    return lines


def sizes_table(seconds: Dict[str, float]) -> List[str]:
    sizes = (10, 30, 100)
    lines = ["| Components | " + " | ".join(map(str, sizes)) + " |", "|---|" + "--:|" * len(sizes)]
    for title, name in (("Heat equation", "heat"), ("Tanks in series", "tanks"), ("Brusselator", "Brusselator")):
        ratios = (seconds[f"{name} {n}/Adams"] / seconds[f"{name} {n}/CVODE"] for n in sizes)
        lines.append(f"| {title} | " + " | ".join(f"{ratio:.1f}" for ratio in ratios) + " |")
    return lines


def report(program: str) -> str:
    # OpenBLAS is left to choose its own best kernel.
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(name, None)
    seconds, counters, blas_kernel = run_benchmarks(program)
    seconds.update(scipy_seconds())
    seconds["compile sard"], seconds["compile boost"] = median_seconds(
        compilation(first_integral("sard/sard.hpp", "sard::adaptive")),
        compilation(first_integral("boost/math/quadrature/trapezoidal.hpp",
                                   "boost::math::quadrature::trapezoidal")),
    )
    seconds["compile stiff"], seconds["compile rosenbrock"] = median_seconds(
        compilation(first_stiff_run("sard/odeint.hpp", "sard::stiff_adams<vector>")),
        compilation(first_stiff_run("boost/numeric/odeint.hpp", "odeint::rosenbrock4<double>")),
    )

    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    compiler = subprocess.run(["g++", "-dumpfullversion"], capture_output=True, text=True).stdout
    machine = (f"Measured on {model.group(1) if model else platform.machine()}, {os.cpu_count()} cores, with"
               f" g++ {compiler.strip()} and OpenBLAS's {blas_kernel} kernel.")
    for _, ours, _, theirs, aim in SPEEDS:
        note_if_short(f"{ours} over {theirs}", seconds[theirs] / seconds[ours], aim)
    shown = [row for row in SPEEDS if (row[1], row[3]) in SHOWN]
    parts = [
        [machine, "", *speeds_table(shown, seconds), "", *memory_table(counters)],
        spectral_table(seconds, counters),
        kinetics_summary(seconds, counters),
        sizes_table(seconds),
        [*speeds_table(SPEEDS, seconds), "", *kinetics_table(seconds, counters)],
    ]
    return "\n---\n".join("\n".join(part) for part in parts)


if __name__ == "__main__":
    print(report(sys.argv[1]))
