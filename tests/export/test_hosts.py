"""The manual's examples, in each language whose compiler is here."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gastransport as gt

PAGE = (Path(__file__).parents[2] / "docs/export.md").read_text(encoding="utf-8")
START, *SECTIONS = PAGE.split("\n## ")
TOOLS = {"C": "cc", "Fortran": "gfortran", "MATLAB and Octave": "mkoctfile", "Modelica": "omc"}
# CI names those that it must not skip.
REQUIRED = os.environ.get("GASTRANSPORT_COMPILERS", "").split()


def run(section, folder):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for text, name in re.findall(r"^```\w+\n((?:/\*|!|//) (\S+).*?)^```", section, re.M | re.S):
        (folder / name).write_text(text)
    ((command, expected),) = re.findall(r"^```shell\n\$ (.*?)\n(.*?)^```", section, re.M | re.S)
    printed = subprocess.check_output(command, shell=True, cwd=folder, env=environment, encoding="utf-8")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(expected, printed, flags), printed


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    run(START, folder := tmp_path_factory.mktemp("blend"))
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("host", ["C", "Fortran", *(pytest.param(x, marks=pytest.mark.sweep) for x in list(TOOLS)[2:])])
def test_example(host, request):
    if not shutil.which(TOOLS[host]) and TOOLS[host] not in REQUIRED:
        pytest.skip(f"it needs {TOOLS[host]}")
    run(next(one for one in SECTIONS if one.startswith(f"{host}\n")), request.getfixturevalue("exported"))


def test_the_figures_are_pythons():
    assert f"{gt.viscosity('H2:0.2,CH4:0.8', 288.15, 70e5):.3g} Pa s" in PAGE
    assert f"{gt.conductivity('H2:0.3,CH4:0.7', 288.15, 70e5):.3g} W/(m K)" in PAGE
