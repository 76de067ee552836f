#!/usr/bin/env python3
"""Draws the manual's plots, rewrites its tables between their marker comments, and prints the long tables.

    figures.py DOCS_FOLDER MEASUREMENTS [BENCHMARK_TABLES PYTHON_TABLE]

MEASUREMENTS is the output of comparison_report. The others are those of benchmarks/report.py and of the
Python module's benchmark.py.
"""

import re
import statistics
import sys
from pathlib import Path
from typing import Callable, Dict, List, NamedTuple, Sequence

import matplotlib

matplotlib.use("svg")
import matplotlib.pyplot as plt  # noqa: E402

plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sard", "font.size": 10})

OUR_COLOURS = {"sard estimate": "#0072b2", "sard adaptive": "#0072b2", "sard Adams": "#0072b2",
               "sard adaptive, rates given": "#d55e00", "sard one-step": "#d55e00"}
PEER_STYLES = [("#999999", "v"), ("#000000", "s"), ("#cc79a7", "^"), ("#e69f00", "D"), ("#56b4e9", "x"),
               ("#009e73", "+")]


class Point(NamedTuple):
    kind: str
    group: str
    subject: str
    method: str
    x: float
    y: float


def read_points(path: Path) -> List[Point]:
    rows = [line.split("\t") for line in path.read_text().splitlines()]
    return [Point(k, g, s, m, float(x), float(y)) for k, g, s, m, x, y in rows]


def table(points: Sequence[Point], first: str, cell: Callable[[Point], str]) -> str:
    methods = list(dict.fromkeys(p.method for p in points))
    rows: Dict[str, List[Point]] = {}
    for point in points:
        rows.setdefault(point.subject, []).append(point)
    lines = [f"| {first} | " + " | ".join(methods) + " |", "|---|" + "--:|" * len(methods)]
    family = None
    for subject, row in rows.items():
        if row[0].kind not in ("stepper", "rough", "decays") and row[0].group not in ("", family):
            family = row[0].group
            lines.append(f"| **{family}** |" + " |" * len(methods))
        lines.append(f"| {subject} | " + " | ".join(map(cell, row)) + " |")
    return "\n".join(lines)


def summary(points: Sequence[Point], ours: Sequence[str], value: Callable[[Point], float],
            cell: Callable[[float], str]) -> str:
    """For each family, the geometric mean of the best peer and of our methods."""
    lines = ["| Family | Best of the others | " + " | ".join(ours) + " |", "|---|---|" + "--:|" * len(ours)]
    for family in dict.fromkeys(p.group for p in points):
        means = {
            method: statistics.geometric_mean(
                value(p) for p in points if p.group == family and p.method == method
            )
            for method in dict.fromkeys(p.method for p in points)
        }
        best = min((m for m in means if not m.startswith("sard")), key=lambda m: means[m])
        cells = [family, f"{best}, {cell(means[best])}", *(cell(means[m]) for m in ours)]
        lines.append("| " + " | ".join(cells) + " |")
    return "\n".join(lines)


def short(error: float) -> str:
    return f"{error:.0e}".replace("e-0", "e-").replace("e+0", "e")


def plot(path: Path, points: Sequence[Point], subjects: Sequence[str], x: str, y: str) -> None:
    figure, panels = plt.subplots(1, len(subjects), figsize=(10, 3.9), layout="constrained")
    for panel, subject in zip(panels, subjects):
        own = [p for p in points if p.subject == subject]
        peers = iter(PEER_STYLES)
        for method in dict.fromkeys(p.method for p in own):
            ours = method in OUR_COLOURS
            colour, marker = (OUR_COLOURS[method], "o") if ours else next(peers)
            line = [p for p in own if p.method == method]
            panel.plot([p.x for p in line], [p.y for p in line], label=method, color=colour,
                       marker=marker, markersize=4, linewidth=2 if ours else 1)
        if own[0].kind != "weights":
            panel.set(xscale="log", yscale="log")
            panel.tick_params(which="minor", labelbottom=False, labelleft=False)
        panel.set(title=subject, xlabel=x)
        panel.grid(color="#e8e8e8")
    panels[0].set_ylabel(y)
    panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def replace_block(page: Path, name: str, content: str) -> None:
    pattern = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    text, count = pattern.subn(lambda m: f"{m[1]}{content}\n{m[2]}", page.read_text())
    if count != 1:
        raise SystemExit(f"{page} must have one block marked {name}")
    page.write_text(text)


def main() -> None:
    docs = Path(sys.argv[1])
    points = read_points(Path(sys.argv[2]))
    samples, picture, tolerance, times, stepper, weights, grids, data = (
        [p for p in points if p.kind == kind]
        for kind in ("samples", "picture", "tolerance", "time", "stepper", "weights", "grids", "data")
    )

    layer = "100 exp(-200x) + cos x"
    images = docs / "images"
    images.mkdir(exist_ok=True)
    pictured = list(dict.fromkeys(p.subject for p in picture))
    plot(images / "estimate.svg", picture, pictured, "samples", "relative error")
    plot(images / "error-time.svg", times, ["exp x", layer], "seconds", "relative error")
    plot(images / "weights.svg", weights, ["default space", "rate * step = 3"], "node", "weight / step")
    plot(images / "stepper.svg", stepper, ["A", "B", "C", "D"], "evaluations", "largest error at the end")

    def with_count(point: Point) -> str:
        return f"{point.x:,.0f} ({short(point.y)})"

    def with_shares(point: Point) -> str:
        return f"{point.x:,.0f} ({point.y:.2%}, {float(point.group):.1%})"

    page = docs / "comparison.md"
    calls = ["sard estimate", "sard integrate", "sard integrate, rates given"]
    replace_block(page, "samples summary", summary(samples, calls, lambda p: p.y, short))
    calls = ["sard adaptive", "sard adaptive, rates given"]
    replace_block(page, "tolerance summary", summary(tolerance, calls, lambda p: p.x, "{:,.0f}".format))
    replace_block(page, "grids", table(grids, "Nodes", lambda p: short(p.y)))

    def show(title: str, content: str) -> None:
        print(f"## {title}\n\n{content}\n")

    show("Relative error from 65 samples", table(samples, "Integrand", lambda p: short(p.y)))
    show("Evaluations for a tolerance of 1e-10 (relative error)", table(tolerance, "Integrand", with_count))
    for kind, what in (("rough", "rough functions"), ("decays", "decays from 0 to infinity")):
        show(f"Evaluations on {what} (false claims, reported misses), 1,000 draws at 1e-3 to 1e-12",
             table([p for p in points if p.kind == kind], "Family", with_shares))
    if data:
        show("Error of estimate over the best classical rule's (covered by the bar)",
             table(data, "Record", lambda p: f"{p.y:.2g} ({p.x:.0%})"))
    if len(sys.argv) > 3:
        speeds, spectral, kinetics, sizes, long_tables = Path(sys.argv[3]).read_text().split("\n---\n")
        replace_block(docs / "performance.md", "benchmarks", speeds)
        replace_block(docs / "performance.md", "python", Path(sys.argv[4]).read_text().strip())
        replace_block(page, "spectral", spectral)
        replace_block(page, "kinetics", kinetics)
        replace_block(page, "sizes", sizes)
        show("Times", long_tables)


if __name__ == "__main__":
    main()
