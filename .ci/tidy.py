#!/usr/bin/env python3
"""Runs clang-tidy on source files.

    tidy.py BUILD_FOLDER FILE...

Nearly all of its time goes into the headers of Boost and the standard library. So files that are
compiled with the same flags are read as one. Each test or example gets a namespace of its own there.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Dict, List, Tuple

CHECKOUT = Path(__file__).resolve().parents[1]

SETS_UP_HEADERS = re.compile(r"^(#define|#error|#if.*\n#include)", re.MULTILINE)
NEEDS_GLOBAL_SCOPE = re.compile(r"^(namespace (boost|sard|std|Eigen)\b|(struct|void) \w+::|.*operator new)", re.MULTILINE)


def can_share(file: Path) -> bool:
    """A file that opens a library's namespace, or otherwise needs the global scope, cannot be wrapped
    in a namespace of its own. The fits share all the same: their names differ, so they are not wrapped.
    """
    text = file.read_text()
    return not SETS_UP_HEADERS.search(text) and (is_fit(file) or not NEEDS_GLOBAL_SCOPE.search(text))


def is_fit(file: Path) -> bool:
    return file.parent in [CHECKOUT / "src" / folder for folder in ("record", "estimate", "rates")]


def flags_by_file(build: Path) -> Dict[Path, Tuple[str, ...]]:
    """Without the compiler in front, and without `-o object -c source` behind."""
    entries = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]): tuple(shlex.split(entry["command"])[1:-4]) for entry in entries}


def combined(files: List[Path]) -> str:
    lines: List[str] = []
    for file in files:
        for opening, name in re.findall(r'^#include ([<"])(.*)[>"]', file.read_text(), re.MULTILINE):
            lines.append(f"#include <{name}>" if opening == "<" else f'#include "{file.parent / name}"')
    for number, file in enumerate(files):
        include = f'#include "{file}" // NOLINT(bugprone-suspicious-include)'
        lines += [include] if is_fit(file) else [f"namespace file_{number} {{", include, "}"]
    return "\n".join([*lines, ""])


def jobs(build: Path, files: List[Path]) -> List[List[str]]:
    """The arguments of each run, with the longest first."""
    flags = flags_by_file(build)
    groups: Dict[Tuple[str, ...], List[Path]] = defaultdict(list)
    alone: List[List[str]] = []
    for file in files:
        if can_share(file):
            groups[flags[file]].append(file)
        else:
            alone.append(["-p", str(build), str(file)])
    together: List[List[str]] = []
    for own_flags, members in sorted(groups.items(), key=lambda group: -len(group[1])):
        source = build / f"combined_{len(together)}.cpp"
        source.write_text(combined(members))
        together.append([str(source), "--", *own_flags])
    return together + alone


def passes(arguments: List[str]) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={CHECKOUT / '.clang-tidy'}", *arguments]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(re.sub(r"(?m)^.* generated\.\n", "", run.stdout), end="", flush=True)
    return run.returncode == 0


def main() -> None:
    build, *files = (Path(argument).resolve() for argument in sys.argv[1:])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, jobs(build, files)))
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
