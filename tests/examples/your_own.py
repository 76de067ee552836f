#!/usr/bin/env python3
"""Runs examples/your_own.cpp on its own function, and on files in many styles.

    your_own.py PROGRAM
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Dict, List, Tuple, Union

# x^2 - 1 on uneven nodes from 0 to 3, which all but the trapezoid rule get right.
ROWS = [(x, x * x - 1) for x in (0, 0.5, 0.75, 1.5, 2, 3)]
PLAIN = "".join(f"{x},{y}\n" for x, y in ROWS)
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
INDEXED = ",t,level\n" + "".join(f"{i},{x},{y}\n" for i, (x, y) in enumerate(ROWS))
SWAPPED = "".join(f"{y},{x}\n" for x, y in ROWS)
Contents = Union[str, bytes]


def with_row(row: str) -> str:
    """It becomes line 6."""
    return PLAIN.replace("3,8", row + "\n3,8")


# The file, what the report must say, and the options.
GOOD: List[Tuple[Contents, str, str]] = [
    ("\ufeff" + PLAIN.rstrip(), "Read 6", ""),
    ("time (s),level\r\n" + PLAIN.replace("\n", "\r\n\r\n"), "line 1: time", ""),
    ("time,Channel 1\n" + PLAIN + "# run 1\n", "last: 1", ""),
    ("# run 1\n2 runs\n" + PLAIN.replace(",", " \t ").replace("\n", " # 1 2\n"), "last: 1", ""),
    ("t,c\npredose,BLQ\n" + PLAIN, "line 2: predose,BLQ", ""),
    (PLAIN.replace("-", "\u2212"), "Read 6", ""),
    (PLAIN.replace("\n", "\r"), "Read 6", ""),
    (PLAIN.replace("\n", ",\n") + ",,\n", "Read 6", ""),
    ("".join(f'"{x}","{y}"\n'.replace(".", ",") for x, y in ROWS), "Read 6", ""),
    ("% a\n2024-01-05\n" + with_row("#2.5,1") + "\x1a", "comment: 2", ""),
    (EUROPEAN, "Read 6", ""),
    (EUROPEAN.replace(";", "\t"), "Read 6", ""),
    (EUROPEAN.replace(";", " "), "Read 6", ""),
    ("t (\xb5s),c\n".encode("latin-1") + PLAIN.encode(), "Read 6", ""),
    (INDEXED, "Read 6", "--columns 2,3"),
    (SWAPPED, "Read 6", "--columns 2,1"),
    *((PLAIN.encode(code), "Read 6", "") for code in ("utf-16", "utf-16-be", "utf-16-le")),
    *((with_row(row), "value: 1\n  line 6", "")
      for row in ("2.5,NA", "2.5,", "2.5,nan", "2.5,#N/A", ",1", "2.5")),
]

# The file, and what the error must say.
BAD: List[Tuple[Contents, str]] = [
    ("level\n0,5\n1,25\n2,75\n", "Line 2 (0,5) and those below may each be one number"),
    ("0.5\n1.25\n", "Line 1 (0.5) has one column"),
    ("0,1,\n1,,5\n2,3,\n3,,7\n", "--columns"),
    ("0\t1\t\n1\t\t5\n2\t3\t\n", "--columns"),
    (INDEXED, "3 level:  '-1'"),
    (with_row("2.5,BLQ"), "Line 6 (2.5,BLQ) has 'BLQ'"),
    (with_row("2.5,inf"), "Line 6"),
    *((with_row(cell + ",1"), "Line 6") for cell in ("#VALUE!", "#DIV/0!", "######")),
    ("Zeit;Wert\n0;1.200\n1;1.100\n", "thousands"),
    ("0\t1.200\n1\t950\n", "thousands"),
    ("t,y\n0,1,5\n1,2,5\n", "fewer names"),
    ("0.0 1.5\n1.0 0.5\n2.0-0.5\n", "Line 3"),
    ("10:00,5\n10:01,6\n", "clock times"),
    ("-1,(0.5)\n" + PLAIN, "Line 1"),
    (PLAIN + "4,<0.1\n", "Line 7"),
    (with_row("2.5,1,234.5"), "Line 6 (2.5,1,234.5) has 3 cells"),
    ("0;1,250\n1;2,500\n", "thousands"),
    ("0,5;1.250\n1;2.500\n", "thousands"),
    ("x,y\n", "no numbers"),
    ("x,y\n1,2\n", "fewer than two"),
    (PLAIN + "1,1\n", "Line 7 (1,1) turns back"),
    ("0.5,0\n4,1\n2,2\n", "--columns 2,1"),
    (b"PK\x03\x04\x14\x00\x06\x00" + bytes(range(256)), "not text"),
]


def run(contents: Contents, options: str = "") -> "subprocess.CompletedProcess[str]":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "samples.csv"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return subprocess.run([sys.argv[1], str(path), *options.split()], capture_output=True,
                              text=True, errors="replace")


def values(printed: str) -> Dict[str, float]:
    """The value that each method found."""
    rows = printed.split("microseconds\n")[1].split("\n\n")[0].splitlines()
    return {row[:22].strip(): float(row[22:].split()[0]) for row in rows}


def main() -> None:
    found = values(subprocess.check_output([sys.argv[1]], text=True))
    exact = (1 - math.exp(-60)) / 3 + math.sin(3) / 3
    assert len(found) == 8, found
    for name, value in found.items():
        is_coarse = name in ("trapezoid", "Simpson", "sard::integrate")
        assert abs(value - exact) < (0.03 if is_coarse else 1e-9), (name, value)

    for contents, report, options in GOOD:
        done = run(contents, "6 " + options)
        assert report in done.stdout and "Warning" not in done.stdout, (contents, done)
        assert "no area to infinity" in done.stdout, done
        found = values(done.stdout)
        assert abs(found.pop("trapezoid") - 6.28125) < 1e-12, contents
        assert len(found) == 3 and all(abs(v - 6) < 1e-12 for v in found.values()), found
    for contents, cause in BAD:
        done = run(contents)
        assert done.returncode == 1 and cause in done.stderr, (contents, done)

    assert values(run("0,1\n2,3\n", "--columns 1,2").stdout)["trapezoid"] == 4
    assert values(run("0;1,250\n1;2,500\n", "--no-thousands").stdout)["trapezoid"] == 1.875
    assert "lose digits" in run("t,y\n1700000000000000001,1\n1700000000000000901,3\n").stdout
    assert "no such column" in run(PLAIN, "--columns 1,3").stderr
    assert "Usage" in run(PLAIN, "--columns 0,1").stderr
    decay = [(t, math.exp(-t)) for t in (0, 0.25, 0.5, 1, 1.5, 2, 3, 4)]
    for swapped in ("level,time\n" + SWAPPED, "".join(f"{y},{t}\n" for t, y in decay)):
        assert "Warning" in run(swapped).stdout, swapped
    tail = run("".join(f"{t},{y}\n" for t, y in decay)).stdout.split("infinity gives ")[1]
    assert abs(float(tail.split()[0]) - 1) < 1e-6, tail


if __name__ == "__main__":
    main()
