"""The first query at pressure, on machines that make compiling or caching hard."""

import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gastransport

pytestmark = pytest.mark.slow
QUERY = "import gastransport as gt; print(gt.conductivity('Air', 300, 1e7), gt.conductivity('Air', [300.0], 1e7)[0])"


def start(stderr=subprocess.PIPE, **environment):
    command = [sys.executable, "-W", "error::UserWarning", "-c", QUERY]
    # Without optimisation, compiling takes little more than half as long.
    environment["NUMBA_OPT"] = "0"
    return subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.PIPE, stderr=stderr, text=True)


def assert_answers(process):
    printed, errors = process.communicate()
    assert not errors
    assert list(map(float, printed.split())) == [pytest.approx(31.44e-3, rel=1e-3)] * 2  # Stephan–Laesecke, Table 1


def on_a_terminal(**environment):
    ours, theirs = pty.openpty()
    assert_answers(start(theirs, **environment))
    os.write(theirs, b"end")
    shown = os.read(ours, 1000).decode().removesuffix("end")
    for side in (ours, theirs):
        os.close(side)
    return shown


def test_processes_start_at_once_and_leave_a_cache_that_later_ones_use(tmp_path):
    for process in [start(NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]:
        assert_answers(process)
    assert on_a_terminal(NUMBA_CACHE_DIR=str(tmp_path)) == ""
    kept = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(kept) >= 2
    for path in kept:
        whole = path.read_bytes()
        path.write_bytes(whole[: len(whole) // 8] + bytes(512) + whole[len(whole) // 8 + 512 :])
    assert on_a_terminal(NUMBA_CACHE_DIR=str(tmp_path)).count("is compiling") == 1
    assert on_a_terminal(NUMBA_CACHE_DIR=str(tmp_path)) == ""


def test_no_folder_can_be_written_and_numba_is_switched_off(tmp_path):
    package = shutil.copytree(
        Path(gastransport.__file__).parent, tmp_path / "gastransport", ignore=shutil.ignore_patterns("__pycache__")
    )
    # Not even root can make a folder inside a file.
    blocked = package / "__pycache__"
    blocked.touch()
    folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    assert_answers(start(PYTHONPATH=str(tmp_path), NUMBA_DISABLE_JIT="1", **folders))
    assert list(tmp_path.rglob("*.kept")) == []
