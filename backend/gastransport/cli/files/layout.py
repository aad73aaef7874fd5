"""Where a table lies among a file's rows: its preamble, its heading rows and its data."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NoReturn

import numpy as np

from ..._base.numeric import Array
from .alignment import Alignment
from .delimited import Row
from .headings import stem, tidied, unbracketed
from .numbers import NumberFormat
from .questions import OpenQuestions, Question
from .request import QUANTITIES
from .species import is_fraction_unit
from .units import fits


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index].strip() if index < len(cells) else ""


def trimmed(cells: list[str], width: int = 0) -> list[str]:
    """The row without the empty cells that trail beyond `width`."""
    end = len(cells)
    while end > width and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


@dataclass(frozen=True)
class Layout:
    part: str  # the delimiter of a text, or the sheet of a workbook
    line: int  # of the header; 0 if we made that
    header: list[str]
    preamble: list[list[str]]
    above: list[list[str]]  # the rows of the preamble that are in line with the columns
    below: list[list[str]]  # between the header and the data: units, and a logger's remarks
    first_line: int  # of the data
    sample: list[list[str]]  # the first rows of data
    anchor: int  # the column by which the table was found
    missing: Mapping[int, float] = field(default_factory=dict)  # by column, the code for a gap, or the least such
    is_transposed: bool = False  # and then the sample is the whole table
    notes: tuple[str, ...] = ()
    alignment: Alignment | None = None  # of text whose columns stand under their headings
    written: list[str] | None = None  # the header, if we read it as another

    def ask(self, problem: str, mend: str, likely: int | None = None) -> NoReturn:
        where = f"headings, at line {self.line}," if self.line else "columns"
        headings = f"The {where} are: {listed(self.written or self.header)}."
        raise OpenQuestions([Question(problem, mend, likely)], headings)

    def numbers(self, index: int) -> Array:
        return numbers_in(self.sample, index, self.part)

    def read_as(self, header: list[str], ignored: set[int]) -> "Layout":
        """A copy of the layout with other headings, and with the ignored columns blank."""

        def blanked(rows: list[list[str]]) -> list[list[str]]:
            return [["" if index in ignored else cell for index, cell in enumerate(cells)] for cells in rows]

        above, below, sample = map(blanked, (self.above, self.below, self.sample))
        return replace(
            self,
            header=blanked([header])[0],
            above=above,
            below=below,
            sample=sample,
            written=self.written or self.header,
        )

    @property
    def labels(self) -> list[str]:
        """The heading rows as one."""
        units = next((row for row in (*self.below, *self.above) if has_unit(row)), [])
        labels = []
        for index, name in enumerate(self.header):
            unit = cell_at(units, index)
            if unit and f"[{unbracketed(unit)}]" not in name and f"({unbracketed(unit)})" not in name:
                name = f"{name} {unit}" if unit[0] in "[(" else f"{name} [{unit}]"
            labels.append(name.strip() if unit else name)
        return labels


def listed(header: Sequence[str]) -> str:
    """The headings for a message, which a vast header must not swamp."""
    most = 60
    names = [repr((tidied(name) or name)[:most]) for name in header[:most]]
    return ", ".join([*names, "..."] if len(header) > most else names)


def is_unit_cell(cell: str) -> bool:
    text = unbracketed(cell)
    return 0 < len(text) < 30 and (any(fits(role, text) for role in QUANTITIES) or is_fraction_unit(text))


def has_unit(cells: Sequence[str]) -> bool:
    return any(map(is_unit_cell, cells))


def numbers_in(rows: Sequence[Sequence[str]], index: int, delimiter: str) -> Array:
    """A column as evidence: NaN where there is no number, and a guess where the decimal mark is in doubt."""
    cells = [cell_at(row, index).removesuffix("%") for row in rows]
    read, values = (
        NumberFormat(NumberFormat.of(cells, delimiter).decimal or ".", True).read,
        np.full(len(cells), np.nan),
    )
    for place, cell in enumerate(cells):
        with suppress(ValueError):
            values[place] = read(cell)
    return values


def named_by_user(header: Sequence[str], name: str) -> list[int]:
    """The columns that best match a heading given as an option, which may lack its unit. Exact beats folded.

    `#3` is the third column.
    """
    if as_written := [index for index, heading in enumerate(header) if heading.strip() == name.strip()]:
        return as_written
    wanted, headings = tidied(name), [tidied(heading) for heading in header]
    forms = (headings, [stem(heading) for heading in headings], [stem(heading).split(",")[0] for heading in headings])
    for fold in (str, str.casefold):
        for form in forms:
            if found := [index for index, text in enumerate(form) if fold(text) == fold(wanted)]:
                return found
    number = int(wanted) if name.startswith("#") and wanted.isdecimal() else 0
    return [number - 1] if 0 < number <= len(header) else []


def numbered(part: str, rows: list[Row], start: int) -> Layout:
    """A table without headings, whose data start at this place."""
    preamble, sample = ([cells for _, cells in some] for some in (rows[:start], rows[start:]))
    header = [f"column {number + 1}" for number in range(max(len(trimmed(cells)) for cells in sample[:5]))]
    return Layout(part, 0, header, preamble, [], [], rows[start][0], sample, 0)
