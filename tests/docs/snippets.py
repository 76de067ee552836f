#!/usr/bin/env python3
"""Takes the code blocks out of a page of the manual, so that the tests can run them.

    snippets.py cpp PAGE OUTPUT     writes a program that runs every C++ block, with assert enabled
    snippets.py text PAGE PROGRAM   runs that program, which must print just the page's text blocks
    snippets.py cmake PAGE NUMBER   prints one CMake block, and likewise for python
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import List, Tuple


def blocks(page: Path, language: str) -> List[Tuple[int, List[str]]]:
    """The first line number and the lines of each block."""
    text = page.read_text(encoding="utf-8")
    found = re.finditer(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    return [(text.count("\n", 0, m.start(1)) + 1, m.group(1).splitlines()) for m in found]


def program(page: Path) -> str:
    includes = ["#undef NDEBUG", "#include <cassert>"]
    body: List[str] = []
    for number, lines in blocks(page, "cpp"):
        includes += [line for line in lines if line.startswith("#include")]
        statements = ["" if line.startswith("#include") else line for line in lines]
        body += ["{", f'#line {number} "{page.name}"', *statements, "}"]
    return "\n".join([*includes, "int main() {", *body, "}", ""])


def check_output(page: Path, command: List[str]) -> None:
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    if printed.splitlines() != [line for _, lines in blocks(page, "text") for line in lines]:
        raise SystemExit(f"{page.name} does not show what its code prints:\n{printed}")


def main() -> None:
    language, page, argument = sys.argv[1:4]
    if language == "cpp":
        Path(argument).write_text(program(Path(page)), encoding="utf-8")
    elif language == "text":
        check_output(Path(page), sys.argv[3:])
    else:
        print("\n".join(blocks(Path(page), language)[int(argument)][1]))


if __name__ == "__main__":
    main()
