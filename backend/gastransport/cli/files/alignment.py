"""Text whose cells stand under their headings, where only its place tells the column of a cell beside a blank one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from .numbers import is_number

_Span = tuple[int, int]


class SpacedCells(list[str]):
    """The cells of a line that is split at spaces."""

    def __init__(self, cells: list[str], line: str) -> None:
        super().__init__(cells)
        self.line = line


def _spans(cells: list[str]) -> list[_Span]:
    """The start and end of each cell in its line. The list is empty if they cannot be told."""
    if not isinstance(cells, SpacedCells) or "\t" in cells.line:
        return []
    spans = [(0, 0)]
    for cell in cells:
        if (start := cells.line.find(cell, spans[-1][1])) < 0:
            return []
        spans.append((start, start + len(cell)))
    return spans[1:]


def _words(cells: list[str]) -> int:
    return sum(not is_number(cell) for cell in cells)


@dataclass(frozen=True)
class Alignment:
    columns: list[_Span]
    most_words: int  # in a full row of data. A row with numbers and more words is a remark.

    def filled(self, cells: list[str]) -> list[str]:
        """The row with its blank cells put back, if each of the others stands in a column of its own."""
        if len(cells) >= len(self.columns) or self.most_words < _words(cells) < len(cells):
            return cells
        row, column = [""] * len(self.columns), 0
        for cell, (start, end) in zip(cells, spans := _spans(cells), strict=False):
            while column < len(row) and self.columns[column][1] <= start:
                column += 1
            under = [i for i in range(column, min(column + 2, len(row))) if self.columns[i][0] < end]
            if under != [column] or row[column]:
                return cells
            row[column] = cell
        return row if spans else cells


def alignment_of(header: list[str], rows: Sequence[list[str]]) -> Alignment | None:
    """The alignment of padded columns; None for single spaces, or if most full rows do not keep under the headings."""
    columns, is_padded = _spans(header), False
    full = [cells for cells in rows if len(cells) == len(header) > _words(cells)]
    in_line = []
    for cells in (header, *full):
        spans = _spans(cells)
        joint = [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(columns, spans, strict=False)]
        if joint and all(left[1] < right[0] for left, right in pairwise(joint)):
            columns = joint
            in_line.append(cells)
            is_padded |= any(right[0] - left[1] > 1 for left, right in pairwise(spans))
    if not is_padded or len(in_line) - 1 < len(full) / 2:
        return None
    return Alignment(columns, max(map(_words, in_line[1:]), default=1))
