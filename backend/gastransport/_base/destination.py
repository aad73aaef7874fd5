"""Files that are replaced whole or not at all."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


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
