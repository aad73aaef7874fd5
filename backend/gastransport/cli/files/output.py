"""Writing: messages, aligned text, cells safe in a spreadsheet, and files replaced whole or not at all."""

import math
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

_FORMULA_STARTS = frozenset("=+-@")
# A signed number in any notation, with or without a unit, or a dash for a missing one.
_SIGNED_NUMBER = re.compile(
    r"(?i)\s*+(?:[-+]+|[-+](?:inf(?:inity)?|nan|[\d.,][\d.,'’\s]*+(?:[ed][-+]?\d++)?\s*+[%°]?[^\W\d]*+))\s*+"
)


def tell(message: str) -> None:
    """One line on standard error."""
    print("gastransport:", " ".join(message.split()), file=sys.stderr)


def finite(value: float) -> float | None:
    """JSON has no NaN."""
    return float(value) if math.isfinite(value) else None


def figures(value: float) -> str:
    """Four significant figures, trailing zeros included."""
    return f"{value:#.4g}".removesuffix(".")


def aligned(rows: Sequence[Sequence[str]], left: int = 0) -> str:
    """Columns flush right, but for the first `left` of them."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(
        "  ".join(
            cell.ljust(w) if i < left else cell.rjust(w) for i, (cell, w) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        + "\n"
        for row in rows
    )


def inert(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet would run it as a formula."""
    return "'" + cell if cell.lstrip()[:1] in _FORMULA_STARTS and not _SIGNED_NUMBER.fullmatch(cell) else cell


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    """Standard output for None or "-". A file takes the old one's place only once it is complete."""
    if path in (None, "-"):
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    assert path is not None
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:
            yield device
        return
    target = Path(path).resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(2, "No such folder", str(target.parent))
    with tempfile.TemporaryDirectory(prefix=".gastransport-", dir=target.parent) as folder:
        draft = Path(folder) / target.name
        with draft.open("wb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)


def write_text(path: str | None, text: str) -> None:
    """A file is UTF-8. Standard output has the console's encoding."""
    if path in (None, "-"):
        sys.stdout.write(text)
        return
    with destination(path) as file:
        file.write(text.encode())
