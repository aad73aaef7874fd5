import subprocess
import sys
import warnings

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gastransport as gt
from gastransport import coolprop
from gastransport._engine.evaluation import Evaluation

PIPELINE = "CO2:0.96,N2:0.03,Ar:0.01"


def warned(query, *state, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = query(*state, **keywords)
    return result, [one for one in caught if one.category is gt.CriticalRegionWarning]


@pytest.mark.parametrize("fluid", ["N2", "O2", "CO", "CH4", "CO2", "Water", "R134a", "R410A"])
@pytest.mark.parametrize("output", ["conductivity", "viscosity"])
def test_the_band_grows_towards_the_critical_point_and_warns_past_a_quarter(fluid, output):
    rho, bands = PropsSI("rhomass_critical", fluid), []
    for T in PropsSI("Tcrit", fluid) * (1 + np.array([0.02, 0.005, 1e-3, 1e-4])):
        found, said = warned(gt.explain, fluid, T, rho=rho, output=output)
        _, said_directly = warned(getattr(gt, output), fluid, T, rho=rho)
        assert bool(said) == bool(said_directly) == (found.uncertainty > 0.25)
        assert "near the critical point" in str(found.notes)
        bands.append(found.uncertainty)
    assert (np.diff(bands) > 0).all()
    assert (bands[-1] > 0.25) == (output == "conductivity")


@pytest.mark.parametrize(
    ("mixture", "T", "p"), [("CO2[0.25]&C2H6[0.75]", 297.4, 54.4e5), ("CH4[0.5]&n-Butane[0.5]", 372.0, 108e5)]
)
def test_a_mixture_warns_at_its_true_critical_point(mixture, T, p):
    """CoolProp puts these critical points at 297.4 K and 54.4 bar, and at 368.5 K and 105 bar."""
    found, said = warned(gt.explain, mixture, T, p)
    assert f"±{found.uncertainty:.0%}" in str(said[0].message)
    for _ in range(2):
        value, said = warned(gt.conductivity, mixture, T, p)
        assert (value, len(said)) == (pytest.approx(found.value), 1)
    assert gt.explain(mixture, T, p, output="viscosity").uncertainty < 0.15


def test_the_plug_in_warns_where_the_direct_query_does():
    p = PropsSI("P", "T", 304.2, "D", 467.6, "CO2")
    assert warned(coolprop.PropsSI, "L", "T", 304.2, "P", p, "CO2")[1]
    assert not warned(coolprop.PropsSI, "V", "T", 304.2, "P", p, "CO2")[1]
    assert not warned(coolprop.PropsSI, "L", "T", 310, "P", 85e5, "CO2")[1]


@pytest.mark.parametrize(("output", "most"), [("viscosity", 0.1), ("conductivity", 0.2)])
def test_a_pipeline_has_a_useful_band(output, most):
    T, p = np.meshgrid(np.linspace(295, 315, 11), np.linspace(85e5, 110e5, 11))
    bands = warned(gt.explain, PIPELINE, T, p, output=output)[0].uncertainty
    assert np.isfinite(bands).all()
    assert np.median(bands) < most


@pytest.mark.parametrize("trace", [1e-9, 1e-6])
def test_a_trace_makes_no_jump(trace):
    """The value is that of Huber et al.'s correlation, as CoolProp has it."""
    value, _ = warned(gt.conductivity, {"CO2": 1 - trace, "N2": trace}, 305.45, 76e5)
    assert value == pytest.approx(PropsSI("L", "T", 305.45, "P", 76e5, "CO2"), rel=0.01)


@pytest.mark.parametrize("fluid", ["CO2", "Water"])
def test_a_vanishing_trace_leaves_the_peak_where_it_is(fluid):
    """CoolProp is given the density: from the pressure, version 8.0 is 1 % off its own value at one of these states."""
    T, rho = PropsSI("Tcrit", fluid) + 0.1, PropsSI("rhocrit", fluid) * np.linspace(0.7, 1.3, 25)
    values, _ = warned(gt.conductivity, {fluid: 1 - 1e-9, "N2": 1e-9}, T, PropsSI("P", "T", T, "D", rho, fluid))
    assert values == pytest.approx(PropsSI("L", "T", T, "D", rho, fluid), rel=1e-3)


@pytest.mark.parametrize(("fluid", "trace", "Q"), [("CO2", 1e-9, 1), ("CO2", 5e-7, 1), ("Water", 1e-7, 0)])
def test_a_nearly_pure_fluid_has_a_value_at_its_saturated_density(fluid, trace, Q):
    mixture, T = {fluid: 1 - trace, "N2": trace}, PropsSI("Tcrit", fluid) - np.geomspace(1, 30, 12)
    rho = warned(gt.explain, mixture, T, Q=Q)[0].density
    assert rho == pytest.approx(PropsSI("D", "T", T, "Q", Q, fluid), rel=1e-5)
    assert (warned(gt.conductivity, mixture, T, rho=rho)[0] > 0).all()


def test_nearly_pure_hot_water_gets_no_false_root():
    p = PropsSI("P", "T", 623, "Q", 0, "Water") * np.linspace(1.001, 1.1, 30)
    found = gt.properties({"H2O": 1 - 1e-6, "N2": 1e-6}, 623, p).density
    assert found == pytest.approx(PropsSI("D", "T", 623, "P", p, "Water"), rel=1e-4)


@pytest.mark.parametrize("fluid", ["CO2", "N2", "Water", "Ammonia", "R134a", "Hydrogen"])
def test_the_density_next_to_the_critical_point_is_coolprops(fluid):
    random = np.random.default_rng(0)
    distance = random.uniform(-0.012, 0.012, 200)
    T = PropsSI("Tcrit", fluid) * (1 + distance)
    p = PropsSI("pcrit", fluid) * (1 + 6.5 * distance + random.normal(0, 0.01, 200))
    assert gt.eos.ReferenceEOS(fluid).density(T, p) == pytest.approx(PropsSI("D", "T", T, "P", p, fluid), rel=1e-6)


@pytest.mark.parametrize("fluid", ["CO2", PIPELINE])
def test_numpy_only_words_the_message(fluid, monkeypatch):
    T, p = (
        grid.ravel()
        for grid in np.meshgrid(np.r_[280:310:100j, 304.15:304.3:20j], np.r_[60:90:100j, 73.8:74.1:30j] * 1e5)
    )
    sizes, checked = [], Evaluation._evaluate_checked  # noqa: SLF001

    def counting(self, T, *others):
        sizes.extend([len(T)] if isinstance(T, np.ndarray) else [])
        return checked(self, T, *others)

    monkeypatch.setattr(Evaluation, "_evaluate_checked", counting)
    values, said = warned(gt.conductivity, fluid, T, p, out_of_range="nan")
    assert "more states are affected" in str(said[0].message)
    assert np.isnan(values).any() == (fluid == PIPELINE)
    assert 0 < sum(sizes) <= 3


@pytest.mark.sweep
def test_the_critical_point_needs_no_coolprop():
    program = (
        "import sys, numpy, gastransport as gt;"
        "gt.conductivity('CO2', numpy.linspace(300, 315, 301)[:, None], numpy.linspace(70e5, 90e5, 41));"
        "print('CoolProp' in sys.modules)"
    )
    # The first start may have to read the fluid's record.
    runs = [subprocess.run([sys.executable, "-c", program], capture_output=True, text=True) for _ in range(2)]
    assert runs[1].stdout.strip() == "False"
