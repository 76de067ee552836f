"""The Python in the manual and in the docstrings runs."""

import doctest
import re
from pathlib import Path

import pytest
import sard

CHECKOUT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_snippets(page):
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    assert blocks
    for block in blocks:
        exec(block, {})


@pytest.mark.parametrize("module", [sard._functions, sard._samples])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0 and failed == 0
