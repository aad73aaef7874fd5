"""`model="latest"` against CoolProp 8.1, which has the same papers. The report has their check values."""

import csv
from pathlib import Path

import numpy as np
import pytest
from CoolProp import __version__
from CoolProp.CoolProp import PropsSI

import gastransport as gt

pytestmark = pytest.mark.filterwarnings("ignore::gastransport.CriticalRegionWarning")
OUTPUTS = ("conductivity", "viscosity", "prandtl")
# CoolProp 8.0 has older papers for nitrogen, and for methane's viscosity.
IS_OLD = __version__.startswith("8.0")
SAME_AS_COOLPROP = [(fluid, output) for fluid in ("O2", "Air") for output in OUTPUTS]
SAME_AS_COOLPROP += [("N2", output) for output in OUTPUTS if not IS_OLD]
SAME_AS_COOLPROP += [("CH4", output) for output in OUTPUTS[: 1 if IS_OLD else 3]]


@pytest.mark.parametrize(("fluid", "output"), SAME_AS_COOLPROP)
@pytest.mark.filterwarnings("ignore::gastransport.EstimateWarning")
def test_against_the_installed_coolprop(fluid, output):
    random = np.random.default_rng(2)
    T_min, T_max, p_max, T_critical, p_critical = (
        PropsSI(k, fluid) for k in ("Tmin", "Tmax", "pmax", "Tcrit", "pcrit")
    )
    T = np.r_[np.exp(random.uniform(np.log(T_min), np.log(T_max), 1500)), T_critical * random.uniform(0.95, 1.1, 500)]
    p = np.r_[np.exp(random.uniform(0, np.log(p_max), 1500)), p_critical * random.uniform(0.7, 2, 500)]
    ours = getattr(gt, output)(fluid, T, p, model="latest", out_of_range="nan")
    # After a flash from pressure, CoolProp 8.0 keeps the derivatives of its last step but one.
    theirs, answered = (
        PropsSI(output.upper(), "T", T, "D", PropsSI("D", "T", T, "P", p, fluid), fluid),
        np.isfinite(ours),
    )
    np.testing.assert_allclose(ours[answered], theirs[answered], rtol=1e-8)
    assert answered[np.isfinite(theirs) & (p <= 1e8)].all()


def test_methanes_scaled_equation_at_the_critical_point():
    T, rho = (x.ravel() for x in np.meshgrid(np.linspace(190.6, 196, 12), np.linspace(158, 167.4, 15)))
    np.testing.assert_allclose(
        gt.conductivity("CH4", T, rho=rho, model="latest"), PropsSI("L", "T", T, "D", rho, "CH4"), rtol=1e-8
    )


def test_the_same_numbers_on_every_coolprop():
    rows = list(csv.reader(Path(__file__).with_name("coolprop-8.1.csv").read_text().splitlines()))[1:]
    for fluid, *numbers in rows:
        T, rho, *expected = map(float, numbers)
        ours = [getattr(gt, output)(fluid, T, rho=rho, model="latest") for output in OUTPUTS]
        assert ours[:2] == pytest.approx(expected[:2], rel=1e-8, abs=0)
        # The heat capacity is the installed equation's, and 8.0 has nitrogen's critical density 1.3e-7 too high.
        assert ours[2] == pytest.approx(expected[2], rel=1e-6 if IS_OLD and fluid == "N2" else 1e-8)
    assert len(rows) == 44


def test_latest_names_the_paper_of_each_property():
    assert [gt.explain("N2", 300, 1e5, model="latest", output=output).model for output in OUTPUTS[:2]] == [
        "sotiriadou-2025",
        "huber-2024",
    ]
    backend = gt.TransportBackend("CH4", "latest")
    assert gt.viscosity("CH4", 300, 2e8, model=backend.model) == backend.viscosity(300, 2e8)
    with pytest.raises(gt.OutOfRangeError, match="0–1000 bar"):
        backend.conductivity(300, 2e8)
    with pytest.raises(gt.TransportError, match="gives only viscosity"):
        gt.conductivity("N2", 300, model="huber-2024")


def test_friends_viscosity_is_near_the_newer_one():
    T, p = (x.ravel() for x in np.meshgrid([120, 200, 300, 400], [1e4, 1e7, 5e7]))
    gap = np.abs(gt.viscosity("CH4", T, p, model="latest") / gt.viscosity("CH4", T, p, model="friend-1989") - 1)
    # The newer paper states 3 % for the gas. The two part most in the coldest, densest liquid.
    assert (gap < np.where((T == 120) & (p == 5e7), 0.1, 0.03)).all()
