"""Changes to CoolProp's fluids and pairs. Most cannot be undone, so they run in a process of their own."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.sweep
def test_changes_count_and_reach_no_other_process():
    done = subprocess.run([sys.executable, Path(__file__).with_name("changing_program.py")], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    later = "import gastransport as gt; print(gt.properties('N2:0.5,CO2:0.5', 320, 100e5).density)"
    assert float(subprocess.check_output([sys.executable, "-c", later])) == pytest.approx(157.9, abs=0.05)
