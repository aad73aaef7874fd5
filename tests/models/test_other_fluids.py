"""Fluids that have no paper of ours."""

from functools import partial

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gastransport as gt

pytestmark = pytest.mark.filterwarnings("ignore::gastransport.CriticalRegionWarning")


# The TRC tables. Its H2S is 3 % above that of JANAF.
@pytest.mark.parametrize(
    ("fluid", "T", "table", "within"),
    [("Methanol", 1500, 3289, 0.01), ("Propyne", 1000, 2893, 0.01), ("H2S", 1500, 1564, 0.04)],
)
def test_heat_capacity_goes_on_rising_above_its_equation(fluid, T, table, within):
    found = gt.explain(fluid, T, output="heat_capacity")
    assert found.value == pytest.approx(table, rel=within)
    assert "is not its source's" in str(found)
    assert "is not its source's" in str(gt.explain(fluid, T, output="prandtl"))


def test_neon_is_near_its_reference_value():
    found = gt.explain("Neon", 400)
    assert found.value == pytest.approx(0.0595, rel=0.01)
    assert found.uncertainty == pytest.approx(0.015)


@pytest.mark.parametrize("fluid", ["Neon", "Krypton", "Xenon"])
def test_an_atoms_prandtl_number_is_two_thirds(fluid):
    np.testing.assert_allclose(gt.prandtl(fluid, np.linspace(200, 1000, 9)), 2 / 3, rtol=0.01)


def test_the_band_of_r22_holds_nists_value():
    found = gt.explain("R22", 300, output="viscosity")
    assert abs(12.71e-6 / found.value - 1) < found.uncertainty


def test_a_liquid_that_coolprop_has_wrong_is_marked():
    found = gt.explain("n-Pentane", 298.15, 1e5, output="viscosity")
    assert abs(224e-6 / found.value - 1) < found.uncertainty  # the CRC Handbook's value
    assert "can be far off" in str(found)


@pytest.mark.filterwarnings("ignore::gastransport.ExtrapolationWarning")
def test_an_extrapolation_that_runs_away_gives_no_number():
    with pytest.raises(gt.OutOfRangeError, match="runs away"):
        gt.viscosity("R134a", 373.15, 4000e5, out_of_range="extrapolate")
    near = gt.viscosity("R134a", 373.15, 1050e5, out_of_range="extrapolate")
    assert near == pytest.approx(PropsSI("V", "T", 373.15, "P", 1050e5, "R134a"))


@pytest.mark.parametrize("fluid", ["R134a", "Propane", "R410A", "Ammonia", "Xenon", "Acetone"])
@pytest.mark.parametrize("output", ["conductivity", "viscosity", "prandtl"])
def test_one_state_is_that_of_an_array_even_where_it_is_refused(fluid, output):
    random = np.random.default_rng(7)
    T, p = PropsSI("Tcrit", fluid) * np.exp(random.uniform(-1.2, 1, 60)), 10 ** random.uniform(3, 8.2, 60)
    backend = gt.TransportBackend(fluid)
    query, rho = (
        partial(getattr(backend, output), out_of_range="nan"),
        PropsSI("rhomass_critical", fluid) * 3.5 * random.random(60) ** 2,
    )
    for key, values in (("p", p), ("rho", rho)):
        singly = [query(t, **{key: value}) for t, value in zip(T.tolist(), values.tolist(), strict=True)]
        np.testing.assert_allclose(singly, query(T, **{key: values}), rtol=1e-7)
        assert 10 < np.isfinite(singly).sum() < 60
