#!/usr/bin/env python3
"""Runs examples/your_own.cpp on its own function, and on files in several styles.

    your_own.py PROGRAM
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Dict, List


def values(arguments: List[str]) -> Dict[str, float]:
    """The value that each method found."""
    printed = subprocess.run(arguments, check=True, stdout=subprocess.PIPE, text=True).stdout
    rows = printed.split("microseconds\n")[1].splitlines()
    return {row[:22].strip(): float(row[22:].split()[0]) for row in rows}


def main() -> None:
    program = sys.argv[1]
    found = values([program])
    exact = (1 - math.exp(-60)) / 3 + math.sin(3) / 3
    assert len(found) == 8, found
    for name, value in found.items():
        is_coarse = name in ("trapezoid", "Simpson", "sard::integrate")
        assert abs(value - exact) < (0.03 if is_coarse else 1e-9), (name, value)

    # x^2 on uneven nodes from 0 to 3, which all but the trapezoid rule get right.
    rows = [(x, x * x) for x in (0, 0.5, 0.75, 1.5, 2, 3)]
    plain = "".join(f"{x},{y}\n" for x, y in rows)
    good = [
        "\ufeff" + plain.rstrip(),
        "time (s),level\r\n" + plain.replace("\n", "\r\n\r\n"),
        "# a note\n" + plain.replace(",", "\t") + "4 nan\n",
        "".join(f'"{x}";"{y}"\n' for x, y in rows),
    ]
    bad = {"0,5;1,5\n": "Line 1", plain + "4,\n": "Line 7", "x,y\n": "fewer than two",
           plain + "1,1\n": "monotone"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "samples.csv"
        for text in good:
            path.write_bytes(text.encode())
            found = values([program, str(path), "9"])
            assert abs(found.pop("trapezoid") - 9.28125) < 1e-12, text
            assert len(found) == 3 and all(abs(v - 9) < 1e-12 for v in found.values()), found
        for text, cause in bad.items():
            path.write_text(text)
            run = subprocess.run([program, str(path)], capture_output=True, text=True)
            assert run.returncode == 1 and cause in run.stderr, run


if __name__ == "__main__":
    main()
