"""No pattern that reads a user's text may take more than linear time.

Each text repeats a short piece. In linear time it takes milliseconds, and in quadratic time many seconds.
"""

import csv
import io
import re
import signal
from contextlib import contextmanager, suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gastransport as gt
from gastransport._boundary.attributes import stated_unit
from gastransport.cli import main
from gastransport.cli.files.cell_formats import percent_signs
from gastransport.coolprop import PropsSI

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer to end a stall")
LENGTH = 40_000
PIECES = st.sampled_from(
    [
        *" \t-+.,:;=_/()[]{}<%°'\"&|#*\\10aeTxCd",
        "e1",
        "ab",
        "H2",
        "bar",
        "T ",
        "temp",
        "unit",
        "d(",
        ")/d(",
        "kg/",
        "mol",
        "A[",
    ]
)
SHORT = st.lists(PIECES, max_size=2).map("".join)
REPEATED = st.lists(PIECES, min_size=1, max_size=2).map("".join)


class Stalled(BaseException):
    pass


@contextmanager
def unless_stalled(seconds=3.0):
    def stop(*_):
        raise Stalled

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    except Stalled:
        raise AssertionError("stalled") from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def pumped(start, piece, end):
    return start + piece * (LENGTH // len(piece)) + end


def tables(text):
    """The text as a title, heading, unit, number, fraction, fluid, remark and footer."""
    yield [[text], ["T", "p", "x_N2", "x_O2", text], [300, 1e5, 0.5, 0.5, text], [text, 1e5, text, 1, 1], [], [text]]
    yield [["T [K]", "p [bar]", "fluid"], [300, 1, text], [300, 1, "N2"]]
    yield [["T", "p", "fluid"], ["K", text, ""], [300, 1, "N2"]]
    yield [["T [K]", text, "fluid"], [300, 1, "N2"]]


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    file = tmp_path_factory.mktemp("long") / "in.csv"

    def run(rows, delimiter=","):
        content = io.StringIO()
        csv.writer(content, delimiter=delimiter).writerows(rows)
        file.write_text(content.getvalue(), encoding="utf-8")
        return main(["batch", str(file), "-o", str(file.with_name("out.csv"))])

    # What is compiled or imported on first use is not the patterns' time.
    for rows in tables("N2:0.5,nothing:0.5"):
        run(rows)
    with suppress(gt.TransportError):
        PropsSI("V", "T", 300, "P", 1e5, "nothing")
    return run


@pytest.mark.sweep
@settings(max_examples=25)
@given(SHORT, REPEATED, SHORT)
@example("-1", " ", "(x)")
@example("", "1", "x")
@example("", "[", "")
def test_a_file(batch, start, piece, end):
    for rows in tables(pumped(start, piece, end)):
        with unless_stalled():
            assert batch(rows) in (0, 1, 2)


@pytest.mark.slow
@settings(max_examples=40)
@given(SHORT, REPEATED, SHORT)
@example("H2", " ", "[")
@example("H2:", "1", "x")
@example("bar", " ", "x")
@pytest.mark.filterwarnings("ignore::gastransport.TransportWarning")
def test_an_argument(batch, start, piece, end):
    text = pumped(start, piece, end)
    for call in (
        lambda: gt.viscosity(text, 300),
        lambda: gt.viscosity("N2", 300, model=text),
        lambda: stated_unit("T", {"units": text}),
        lambda: percent_signs(text, 1.0),
        lambda: PropsSI(text, "T", 300, "P", 1e5, "N2"),
        lambda: PropsSI("V", "T", 300, "P", 1e5, text),
        lambda: main(["viscosity", "N2", f"--T={text}"]),
        lambda: main(["table", "N2", f"--T={text}"]),
    ):
        with unless_stalled(), suppress(gt.TransportError):
            call()


def test_a_stall_is_caught():
    with pytest.raises(AssertionError, match="stalled"), unless_stalled(0.1):
        re.fullmatch(r"\s*\s*\s*x", " " * LENGTH)
