"""Rows of cells from an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, takewhile
from typing import Any, BinaryIO

from ..._errors import TransportError, import_extra
from .cell_formats import percent_signs
from .delimited import OPENING, Row
from .numbers import StoredNumber

LARGEST = 50_000_000  # bytes, unpacked
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_RANGE = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\b[^<>]*?\bref=["']([$A-Z\d]{1,12}:[$A-Z\d]{1,12})["']""")
# To rewrite a workbook, openpyxl makes an object of each cell that is merged or linked. This many take seconds.
_MOST_IN_RANGES = 300_000
_ROWS_AT_ONCE = 200


def is_workbook(head: bytes) -> bool:
    return head.startswith(b"PK\x03\x04")


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not bear on values
            yield
    except TransportError:
        raise
    except MemoryError:
        raise TransportError("There is not enough memory to open the workbook. Save it as CSV.") from None
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise TransportError(
            f"The file is not an .xlsx workbook that can be read ({str(error)[:100]}). Save it again as .xlsx or CSV."
        ) from error


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        # As the user sees it: a cell that shows 55 % holds 0.55.
        signs = percent_signs(cell.number_format, value)
        return StoredNumber(f"{100**signs * value:.15g}" if signs else repr(value))
    return "" if value is None else str(value)


class Workbook:
    progress = 0  # the line that was last read

    def __init__(self, head: bytes, stream: BinaryIO, sheet: str | None) -> None:
        self._content = content = head + stream.read(LARGEST)
        too_large = TransportError(f"The workbook is over the limit of {LARGEST // 10**6} MB unpacked. Save it as CSV.")
        if len(content) > LARGEST:
            raise too_large
        with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.parts = archive.namelist()
            self.unpacked = sum(part.file_size for part in archive.infolist())
            if self.unpacked > LARGEST:
                raise too_large
            has_formulas, self._ranges = False, list[bytes]()
            for text in (archive.read(part) for part in self.parts if part.endswith(".xml")):
                has_formulas |= _FORMULA.search(text) is not None
                self._ranges += _RANGE.findall(text)
        self._book = self._loaded(read_only=True, data_only=True)
        self._formulas = self._loaded(read_only=True) if has_formulas else None
        self.lengths = {found.title: found.max_row for found in self._book.worksheets}  # as the file claims them
        every = [found.title for found in self._book.worksheets]
        self.sheets = [found.title for found in self._book.worksheets if found.sheet_state == "visible"]
        if sheet is not None:
            by_number = [name for number, name in enumerate(every, 1) if str(number) == sheet]
            folded = [name for name in every if name.casefold() == sheet.casefold()]
            self.sheets = folded or by_number
            if not self.sheets:
                raise TransportError(
                    f"--sheet {sheet!r} is not in the workbook, which has {', '.join(map(repr, every))}."
                )

    def whole(self) -> Any:
        """The workbook with all its formats and formulas, to be written again."""
        bounds, areas = import_extra("openpyxl.utils", "xlsx").range_boundaries, {}
        with _damage_reported():
            for text in map(bytes.decode, self._ranges):
                left, top, right, bottom = bounds(text)
                areas[text] = ((right or 16_384) - (left or 1) + 1) * ((bottom or 1_048_576) - (top or 1) + 1)
        if (total := sum(areas.values())) > _MOST_IN_RANGES:
            raise TransportError(
                f"The workbook has {total:,} merged or linked cells, as in {max(areas, key=areas.__getitem__)}, "
                "which is too many to write again. Name the output .csv, or unmerge them."
            )
        return self._loaded(rich_text=True)

    def _loaded(self, **options: bool) -> Any:
        openpyxl = import_extra("openpyxl", "xlsx")
        with _damage_reported():
            return openpyxl.load_workbook(io.BytesIO(self._content), **options)

    def openings(self) -> Iterator[tuple[str, list[Row]]]:
        for name in self.sheets:
            yield name, list(takewhile(lambda row: row[0] <= OPENING, self.rows(name, 1)))

    def _cells(self, name: str, first: int) -> Iterator[tuple[int, Sequence[Any]]]:
        """A formula without a stored result is given as itself, so that it does not pass for an empty cell."""
        sheets = [book[name] for book in (self._book, self._formulas) if book]
        for sheet in sheets:
            sheet.reset_dimensions()  # Some programs write wrong ones.
        for line, (row, *written) in enumerate(zip(*(s.iter_rows(min_row=first) for s in sheets), strict=True), first):
            for formulas in written:
                row = [f if c.value is None and c.data_type == "n" else c for c, f in zip(row, formulas, strict=True)]
            if any(cell.value is not None for cell in row):
                yield line, row

    def rows(self, name: str, first: int) -> Iterator[Row]:
        rows = self._cells(name, first)
        while True:
            with _damage_reported():
                some = [(line, [_text(cell) for cell in row]) for line, row in islice(rows, _ROWS_AT_ONCE)]
            if not some:
                return
            self.progress = some[-1][0]
            yield from (row for row in some if "".join(row[1]).strip())
