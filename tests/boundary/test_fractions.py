"""Fractions that change from state to state. Each element must be what its own composition gives."""

import pickle

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import gastransport as gt

X = np.array([0.0, 0.1, 0.5, 0.9, 1.0])
STATE = (288.0, 70e5)


def blend(x):
    return {"H2": x, "CH4": 1 - x}


def one_by_one(query=gt.viscosity, state=STATE, **options):
    return np.array([query(blend(x), *state, **options) for x in X.tolist()])


@pytest.mark.parametrize("query", [gt.conductivity, gt.viscosity, gt.prandtl])
@pytest.mark.parametrize("state", [STATE, (288.0,), (288.0, None, 5.0)])
@pytest.mark.parametrize("basis", ["mole", "mass"])
def test_an_array_gives_what_its_elements_give(query, state, basis):
    found, expected = query(blend(X), *state, basis=basis), one_by_one(query, state, basis=basis)
    np.testing.assert_allclose(found[1:-1], expected[1:-1], rtol=1e-12)
    np.testing.assert_allclose(found, expected, rtol=1e-4)


@pytest.mark.parametrize("eos", ["ideal", "PR"])
@pytest.mark.parametrize("query", [gt.viscosity, gt.prandtl])
def test_an_equation_of_state_follows_the_fractions(eos, query):
    state = (400.0, 5e5)
    np.testing.assert_allclose(
        query(blend(X), *state, eos=eos)[1:-1], one_by_one(query, state, eos=eos)[1:-1], rtol=1e-10
    )
    with pytest.raises(gt.TransportError, match="serves one composition"):
        query(blend(X), *state, eos=gt.eos.IdealGas("CH4"))


def test_broadcasting_and_many_blocks():
    T = np.linspace(250, 400, 4001)[:, None]
    found = gt.viscosity({"H2": X, "CH4": 0.99 * (1 - X), "N2": 0.01 * (1 - X), "Acetylene": 0}, T, 70e5)
    np.testing.assert_allclose(found[:, 2], gt.viscosity({"H2": 0.5, "CH4": 0.495, "N2": 0.005}, T[:, 0], 70e5))
    assert gt.viscosity(blend(X[:0]), *STATE).shape == (0,)


def test_units(Q):
    found = gt.viscosity({"H2": Q(100 * X, "percent"), "CH4": 1 - X}, Q(288, "K"), rho=Q(2, "mol/L"))
    expected = [gt.viscosity(blend(x), 288, rho=Q(2, "mol/L")).m for x in X.tolist()]
    np.testing.assert_allclose(found.m_as("Pa s"), expected, rtol=1e-4)
    with pytest.raises(gt.TransportError, match="basis='mass'"):
        gt.viscosity({"H2": Q(1000 * X, "g/kg"), "CH4": 1 - X}, 288)


def test_containers_keep_their_kind():
    expected, index = gt.viscosity(blend(X), *STATE), list("abcde")
    frame = pd.DataFrame(blend(X), index) * 100
    for fluid in (frame, blend(pd.Series(X, index))):
        pd.testing.assert_series_equal(gt.viscosity(fluid, *STATE), pd.Series(expected, index, name="viscosity"))
    assert gt.viscosity(frame.loc["c"], *STATE) == pytest.approx(expected[2])
    with pytest.raises(gt.TransportError, match="different indexes"):
        gt.viscosity(frame, pd.Series(np.full(5, 288.0)))
    grid = gt.viscosity(xr.Dataset(blend(xr.DataArray(X, dims="x"))), xr.DataArray([288.0, 300.0], dims="t"), 70e5)
    np.testing.assert_allclose(grid.isel(t=0), expected)
    masked = gt.viscosity(blend(np.ma.masked_array([0.1, -999], [False, True])), *STATE)
    assert masked.tolist() == [pytest.approx(expected[1]), None]
    lazy = gt.explain(blend(da.from_array(X, 2)), *STATE, output="viscosity").value
    np.testing.assert_allclose(pickle.loads(pickle.dumps(lazy)).compute(), expected)


def test_a_backend_holds_its_fractions():
    backend = pickle.loads(pickle.dumps(gt.TransportBackend(blend(X))))
    np.testing.assert_array_equal(backend.viscosity(*STATE), gt.viscosity(blend(X), *STATE))
    assert (backend.fluid, backend.model) == ("CH4&H2", "thijsse")
    expected = [gt.explain(blend(x), *STATE).uncertainty for x in X[1:-1].tolist()]
    np.testing.assert_allclose(backend.explain(*STATE).uncertainty[1:-1], expected)


@pytest.mark.parametrize(("bad", "words"), [(0.3, "is 0.8"), (-0.5, "H2 is negative"), (np.inf, "is inf")])
def test_a_bad_composition_fails_its_own_element(bad, words):
    fluid = {"H2": [[0.5, 0.5], [bad, np.nan]], "CH4": 0.5}
    with pytest.raises(gt.TransportError, match=rf"at index \(1, 0\): .*{words}"):
        gt.viscosity(fluid, *STATE)
    for state in (STATE, (288,)):
        assert np.isnan(gt.viscosity(fluid, *state, out_of_range="nan")).tolist() == [[False, False], [True, True]]


def test_a_refusal_is_about_its_own_element():
    water = np.array([0.0, 0.01, 0.18, 0.02])
    with pytest.raises(gt.TwoPhaseError, match=r"index 2: H2O would condense .* from about 33"):
        gt.viscosity({"N2": 1 - water, "H2O": water}, 300, 1e5)


@pytest.mark.parametrize(
    ("units", "factor"),
    [
        *[(text, 1e-6) for text in ("1e-6", "1.e-06", "1E-6 mol mol-1", "10^-6", "ppm", "ppmv", b"1e-6", 1e-6)],
        *[("1e-9", 1e-9), ("ppb", 1e-9), ("pptv", 1e-12), ("0.01", 0.01), ("1", 1), ("1e-3 percent", 1e-5)],
    ],
)
@pytest.mark.parametrize("kind", [np.array, da.from_array, lambda x: np.array(x[0])], ids=["plain", "lazy", "single"])
def test_a_unit_of_the_cf_conventions(units, factor, kind):
    hydrogen = xr.DataArray(kind([0.1 / factor]), attrs={"units": units})
    found = gt.viscosity({"H2": hydrogen, "CH4": 0.9}, *STATE)
    np.testing.assert_allclose(found, gt.viscosity(blend(0.1), *STATE), rtol=1e-12)


def test_a_number_may_scale_any_unit_and_leaves_fill_values_alone():
    p = xr.DataArray(np.array([1013, -999], np.int16), attrs={"units": "100 Pa", "_FillValue": -999})
    np.testing.assert_allclose(
        gt.kinematic_viscosity("Air", 300, p), [gt.kinematic_viscosity("Air", 300, 101300), np.nan]
    )


@pytest.mark.parametrize(
    ("attributes", "basis"),
    [
        ({"units": "1e-6 kg kg-1"}, "mass"),
        ({"units": "1e-6", "standard_name": "mass_fraction_of_molecular_hydrogen_in_air"}, "mass"),
        ({"units": "1e-6", "standard_name": "mole_fraction_of_molecular_hydrogen_in_air"}, "mole"),
        ({"units": "ppmv"}, "mole"),
    ],
)
def test_the_attributes_may_tell_the_basis(attributes, basis):
    fluid = {"H2": xr.DataArray([1e5], attrs=attributes), "CH4": 0.9}
    np.testing.assert_allclose(gt.viscosity(fluid, *STATE, basis=basis), gt.viscosity(blend(0.1), *STATE, basis=basis))
    with pytest.raises(gt.TransportError, match=f"basis='{basis}'"):
        gt.viscosity(fluid, *STATE, basis="mole" if basis == "mass" else "mass")
