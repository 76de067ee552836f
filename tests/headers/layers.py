#!/usr/bin/env python3
"""Checks that includes follow the tables of layers in docs/architecture.md.

A part is a public header, a folder of details or a folder of src/. It may include only the parts that
the tables list before it, which rules out a circle.
"""

import posixpath
import re
import sys
from pathlib import Path
from typing import Dict, List, Set

CHECKOUT = Path(__file__).resolve().parents[2]

# What a user of `double` must not have to compile.
SOLVERS = [f"sard/detail/{folder}/" for folder in ("optimal", "series", "positive", "running")]
HEAVY = (*SOLVERS, "Eigen/", "boost/multiprecision/")

EIGEN = ("Eigen/", "unsupported/Eigen/")
OWN_EIGEN = "src/own_eigen.hpp"


def listed_parts() -> List[str]:
    page = (CHECKOUT / "docs/architecture.md").read_text(encoding="utf-8")
    table = page.split("## Layers")[1].split("\n## ")[0]
    rows = [line.split("|")[2] for line in table.splitlines() if line.startswith("|")]
    names = [name for row in rows for name in re.findall(r"`([^`]+)`", row)]
    return [name if name.startswith("src/") else "sard/" + name for name in names]


def included_by(file: str, path: Path) -> List[str]:
    """In src/, a name in quotes is relative to the file."""
    text = path.read_text(encoding="utf-8")
    return [
        posixpath.normpath(posixpath.join(posixpath.dirname(file), name))
        if opening == '"' and file.startswith("src/")
        else name
        for opening, name in re.findall(r'^\s*#\s*include\s*([<"])(.+?)[>"]', text, re.MULTILINE)
    ]


def includes() -> Dict[str, List[str]]:
    paths = {
        path.relative_to(root).as_posix(): path
        for root in (CHECKOUT / "include", CHECKOUT / "integration")
        for path in (root / "sard").rglob("*.hpp")
    }
    for path in (CHECKOUT / "src").rglob("*.[hc]pp"):
        paths[path.relative_to(CHECKOUT).as_posix()] = path
    return {file: included_by(file, path) for file, path in paths.items()}


def part_of(file: str) -> str:
    return posixpath.dirname(file) + "/" if "/detail/" in file or file.startswith("src/") else file


def reached_from(header: str, graph: Dict[str, List[str]]) -> Set[str]:
    reached: Set[str] = set()
    waiting = [header]
    while waiting:
        new = set(graph.get(waiting.pop(), [])) - reached
        reached |= new
        waiting += new
    return reached


def has_own_eigen(file: str, included: List[str]) -> bool:
    first = next(other for other in included if other == OWN_EIGEN or other.startswith(EIGEN))
    return OWN_EIGEN in (file, first)


def faults() -> List[str]:
    parts = listed_parts()
    graph = includes()
    present = {part_of(file) for file in graph}
    found = [f"{part} is in the table or in the tree, but not in both" for part in present ^ set(parts)]
    found += [f"{part} is said to hold solvers, but is not in the tree" for part in set(SOLVERS) - present]
    if found:
        return found
    for file, included in graph.items():
        for other in included:
            if other in graph and parts.index(part_of(other)) > parts.index(part_of(file)):
                found.append(f"{file} includes {other}, which the table lists later")
            if other.startswith(EIGEN) and file.startswith("src/") and not has_own_eigen(file, included):
                found.append(f"{file} must include {OWN_EIGEN} before {other}")
            if other not in graph and other.endswith(".hpp") and not other.startswith("boost/"):
                how = "a relative path within src/, or " if file.startswith("src/") else ""
                found.append(f"{file} must include {other} by {how}its full name")
        if file in reached_from(file, graph):
            found.append(f"{file} lies on a circle of includes")
    light = reached_from("sard/sard.hpp", graph)
    return found + [f"sard/sard.hpp reaches {other}" for other in light if other.startswith(HEAVY)]


if __name__ == "__main__":
    sys.exit("\n".join(sorted(faults())) or None)
