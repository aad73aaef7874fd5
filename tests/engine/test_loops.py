"""A solver's loop, with a new composition in each call."""

import gc
import tracemalloc

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import gastransport as gt
from gastransport import coolprop
from gastransport._kernels import program

NAMES = ("H2", "CO", "CO2", "CH4", "N2")
X = np.random.default_rng(0).dirichlet(np.ones(5), 3000)


def in_a_dict(x):
    return gt.conductivity(dict(zip(NAMES, x, strict=True)), 600.0, 1e5)


@pytest.fixture(params=["dict", "AbstractState"])
def query(request):
    state = coolprop.AbstractState("HEOS", "&".join(NAMES))
    state.specify_phase(CP.iphase_gas)

    def in_a_state(x):
        state.set_mole_fractions(x)
        state.update(CP.PT_INPUTS, 1e5, 600.0)
        return state.conductivity()

    return in_a_dict if request.param == "dict" else in_a_state


def test_one_program_serves_every_composition_in_flat_memory(query, monkeypatch):
    expected = gt.conductivity(dict(zip(NAMES, X.T, strict=True)), 600.0, 1e5)
    query(X[0])
    monkeypatch.setattr(program, "Trace", lambda *_: pytest.fail("traced again"))
    found = np.empty(len(X))
    tracemalloc.start()
    for i, x in enumerate(X):
        found[i] = query(x)
    gc.collect()  # It empties Python's own stock of spare tuples.
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    np.testing.assert_allclose(found, expected, rtol=1e-13)
    assert held < 10 * len(X)


def test_components_may_come_and_go(query):
    # The update of CoolProp 8.0 fails with two fractions of zero.
    expected = gt.conductivity("H2:0.25,CO:0.25,CO2:0.25,CH4:0.25", 600, 1e5)
    assert query([0.25, 0.25, 0.25, 0.25, -1e-12]) == pytest.approx(expected)
    assert in_a_dict([0.0, 0.0, 0.0, 0.0, 1.0]) == gt.conductivity("N2", 600, 1e5)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -0.1])
@pytest.mark.parametrize("place", [0, 4])
def test_a_bad_float_is_named(bad, place):
    x = [0.2] * 5
    x[place] = bad
    with pytest.raises(gt.TransportError, match=f"fraction of {NAMES[place]} must be one number"):
        in_a_dict(x)


def test_a_dict_that_changes_does_not_change_a_backend():
    fractions = {"H2": 0.2, "CH4": 0.8}
    backend, before = gt.TransportBackend(fractions), gt.viscosity(fractions, 300.0, 1e5)
    fractions.update(H2=0.8, CH4=0.2)
    coolprop.refresh()
    assert backend.viscosity(300.0, 1e5) == before != gt.viscosity(fractions, 300.0, 1e5)


def test_one_component_may_have_an_array():
    np.testing.assert_allclose(gt.viscosity({"N2": np.ones(2)}, 300, 1e5), gt.viscosity("N2", 300, 1e5), rtol=1e-4)
