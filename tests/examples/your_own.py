#!/usr/bin/env python3
"""Runs examples/your_own.cpp on its own function, and on files in many styles.

    your_own.py PROGRAM
"""

import math
import random
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta, timezone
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
    ("site,t,c\n" + "".join(f"pump A1,{x},{y}\n" for x, y in ROWS), "Column 1 holds only text", ""),
    ("".join(f"{x} ok {y}\n" for x, y in ROWS), "Column 2 holds only text", ""),
    ("2024-01-05 10:00\n" + PLAIN.replace(",", " "), "last: 1", ""),
    ("".join(f"23:59:{50 + x:.2f},{y}\n" for x, y in ROWS), "from 23:59:50.00", ""),
    ("".join(f"{y};2024-01-05T10:00:{x:05.2f}\n".replace(".", ",") for x, y in ROWS), "in seconds", ""),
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
    ("23:59,5\n00:01,6\n", "midnight"),
    ("1/25/2024,5\n1/26/2024,6\n", "2024-01-25"),
    ("1/25/2024,5,1\n1/26/2024,6,2\n", "--columns"),
    ("2023-02-27,5\n2023-02-28,6\n2023-02-29T10:00,7\n", "Line 3"),
    ("2024-01-25T10:00Z,5\n2024-01-25T11:00,6\n", "zone"),
    ("2024-01-25,5\n2024-01-26,5\n2024-01-27,<1\n", "Line 3"),
    ("202412,5.0\n202501,6.0\n", "--dates"),
    ("0,2\n0,7\n1,3\n", "may each be one number"),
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


def check_dates() -> None:
    """Python's calendar gives the seconds."""
    draw = random.Random(1)
    styles = ["%Y-%m-%d,5", "%Y-%m-%dT%H:%M,5", "%Y-%m-%d %H:%M:%S,5", "%Y-%m-%d %H:%M:%S.%f 5",
              "%Y-%m-%d,%H:%M:%S,5", "%Y%m%dT%H%M%S%z;5", "%Y-%m-%dT%H:%M:%S.%f%z\t5"]
    for style in 3 * styles:
        start = datetime(draw.randrange(1960, 2040), 1, 1, tzinfo=timezone.utc)
        times = [start + timedelta(days=100 * i + draw.uniform(0, 90)) for i in range(6)]
        zones = [timezone(timedelta(minutes=30 * draw.randrange(-20, 20))) for _ in times]
        lines = [t.astimezone(zone).strftime(style) for t, zone in zip(times, zones)]
        span = datetime.strptime(lines[-1], style) - datetime.strptime(lines[0], style)
        done = run("\n".join(lines))
        assert abs(values(done.stdout)["trapezoid"] - 5 * span.total_seconds()) < 1e-6, (lines, done)

    days = "".join(f"{datetime(2024, 1, 25) + timedelta(i):%Y%m%d},5\n" for i in range(14))
    assert run(days).returncode == 1 and "--dates" in run(days).stderr
    assert values(run(days, "--dates").stdout)["trapezoid"] == 65 * 86400
    assert values(run(days, "--numbers").stdout)["trapezoid"] == 410
    assert "Line 15" in run(days + "20240230,5\n", "--dates").stderr
    assert values(run("202401312300 1\n202402010100 1\n", "--dates").stdout)["trapezoid"] == 7200
    assert values(run("t,v\n0 days 23:59:00,10\n1 days 00:01:00,30\n").stdout)["trapezoid"] == 2400
    beside = run("2024-01-25,10:00,1\n2024-01-26,11:00,1\n", "--columns 2,3").stdout
    assert values(beside)["trapezoid"] == 90000
    assert "Warning" in run("2024-01-25 09:00 AM 1\n2024-01-25 11:00 PM 1\n").stdout
    nanoseconds = "2024-01-25T10:00:00.000000001Z,1e9\n2024-01-25T10:00:00.000000004Z,1e9\n"
    assert abs(values(run(nanoseconds).stdout)["trapezoid"] - 3) < 1e-12


def main() -> None:
    check_dates()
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

    assert values(run("2,1\n0,3\n", "--columns 1,2").stdout)["trapezoid"] == -4
    headerless = run("0,2\n1,3\n").stdout
    assert values(headerless)["trapezoid"] == 2.5 and "as two columns" in headerless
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
