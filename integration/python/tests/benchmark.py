"""Times the Python module beside NumPy and SciPy, and prints a Markdown table of ratios within this
run. Each ratio that is short of its aim is named on stderr."""

import math
import sys
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import sard
from scipy.integrate import cumulative_trapezoid, quad, simpson

Work = Callable[[], object]


def ratio(ours: Work, theirs: Work) -> float:
    """Of the least times, taken in turn."""
    repeats = max(1, int(0.02 / timeit.timeit(theirs, number=2)))
    times = [[timeit.timeit(work, number=repeats) for work in (ours, theirs)] for _ in range(15)]
    return min(own for own, _ in times) / min(other for _, other in times)


def cases() -> list[tuple[str, Work, list[tuple[str, Work]], float]]:
    """The work, sard's call, the peers' calls, and the most time over theirs."""
    random = np.random.default_rng(1)

    def on_steps(name: str, y: Any, axis: int) -> Any:
        peers = [
            ("`trapezoid`", lambda: np.trapezoid(y, dx=0.1, axis=axis)),
            ("`simpson`", lambda: simpson(y, dx=0.1, axis=axis)),
        ]
        return f"`integrate`, {name}", lambda: sard.integrate(y, dx=0.1, axis=axis), peers, 0.5

    def on_nodes(name: str, size: int) -> Any:
        x = np.arange(size) + random.uniform(-0.1, 0.1, size)
        y = np.cos(x / size)
        peers = [("`simpson`", lambda: simpson(y, x=x))]
        return f"`integrate`, {name} jittered nodes", lambda: sard.integrate(y, x), peers, 1

    def running(name: str, size: int) -> Any:
        y = np.cos(np.linspace(0, 20, size))
        peers = [("`cumulative_trapezoid`", lambda: cumulative_trapezoid(y, dx=0.1, initial=0))]
        return f"`cumulative`, {name} equal steps", lambda: sard.cumulative(y, dx=0.1), peers, 1

    def of_function(name: str, f: Callable[[float], float], b: float) -> Any:
        return (
            f"`adaptive`, {name}",
            lambda: sard.adaptive(f, 0, b),
            [("`quad`", lambda: quad(f, 0, b))],
            1.2,
        )

    return [
        on_steps("65 equal steps", random.random(65), -1),
        on_steps("1e6 equal steps", random.random(10**6), -1),
        on_steps("2,000 rows of 129", random.random((2000, 129)), -1),
        on_steps("2,000 columns of 129", random.random((129, 2000)), 0),
        on_nodes("1,025", 1025),
        on_nodes("1e6", 10**6),
        running("1,025", 1025),
        running("1e6", 10**6),
        of_function("`math.exp(x)` on [0, 1]", lambda x: math.exp(x), 1),
        of_function("`np.exp(-x * x)` on [0, 1]", lambda x: np.exp(-x * x), 1),
        of_function("`1 / (1 + x * x)` on [0, 1]", lambda x: 1 / (1 + x * x), 1),
        of_function("`np.exp(-50 * x)` on [0, 1]", lambda x: np.exp(-50 * x), 1),
        of_function("`np.exp(-x)` to infinity", lambda x: np.exp(-x), math.inf),
    ]


def main() -> None:
    print("| In Python | Time over that of |\n|---|---|")
    for name, ours, peers, aim in cases():
        ratios = [(peer, ratio(ours, theirs)) for peer, theirs in peers]
        print(f"| {name} | " + ", ".join(f"{peer} {found:.2g}" for peer, found in ratios) + " |")
        if max(found for _, found in ratios) > aim:
            print(f"{name} takes over {aim} times as long as a peer", file=sys.stderr)


if __name__ == "__main__":
    main()
