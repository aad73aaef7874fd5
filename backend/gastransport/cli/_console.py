"""Text for a console that lacks Unicode, and a clean end when the process is told to stop."""

import codecs
import signal
import sys
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

_PLAIN = {
    **dict.fromkeys("–—−⁻", "-"),
    **dict.fromkeys("µμ", "u"),
    **{"±": "+/-", "°": "deg", "²": "^2", "³": "^3", "…": "...", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "’": "'"},
    **{"ρ": "rho", "λ": "lambda", "η": "eta", "σ": "sigma", "Δ": "d"},
}


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or unaccented or "?", error.start + 1


def spell_out_what_the_console_lacks() -> None:
    codecs.register_error("gastransport", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="gastransport")


@contextmanager
def unwinding_on_termination() -> Iterator[None]:
    """Turn a termination signal into an exit. By default it ends Python at once, and leaves a draft behind."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [number for number in numbers if is_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
