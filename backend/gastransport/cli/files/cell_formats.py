"""A workbook's number formats, by Excel's rules."""

import operator
import re
from functools import lru_cache

# What is quoted, escaped, a filler, a space as wide as a character, or in brackets, is no code.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![<>=])[^\[\]]*\]')
_CONDITION = re.compile(r"\[([<>=]{1,2}) *([-+]?(?:\d++\.?\d*+|\.\d+))\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_LONGEST = 255  # Excel's limit


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[str | None, float, int]]:
    """The sections of a number format, each as its comparison, the number compared with, and its percent signs."""
    parts = _LITERAL.sub("", code[:_LONGEST]).split(";")[:3]
    # Without conditions, three sections are for positive numbers, negative ones and zero.
    usual = {1: [], 2: [">="], 3: [">", "<"]}[len(parts)]
    sections = []
    for place, part in enumerate(parts):
        found = _CONDITION.search(part)
        test, number = (found[1], float(found[2])) if found else (usual[place] if place < len(usual) else None, 0.0)
        sections.append((test, number, part.count("%")))
    return sections


def percent_signs(code: str, value: float) -> int:
    """The number of percent signs that the format shows for this value. Each multiplies what is shown by 100."""
    if "%" not in code:
        return 0
    return next((n for test, number, n in _sections(code) if test not in _TESTS or _TESTS[test](value, number)), 0)
