import json
import subprocess
import sys
import warnings

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import gastransport as gt
from gastransport.coolprop import __version__, fluid_json, install, refresh, uninstall
from gastransport.coolprop._fitted import one_blas_thread
from validation.report import installed


@pytest.fixture(autouse=True)
def restored():
    yield
    uninstall()


def snapshot():
    others = [
        CP.PropsSI(["L", "V", "D"], "T", 400, "P", 1e6, fluid).tolist()
        for fluid in ("N2", "O2", "CH4", "R14", "Air", "Water")
    ]
    own = CP.PropsSI(["D", "H", "S", "C"], "T", [100, 400], "P", 1e6, "CO").tolist()
    settings = {key: x for key, x in json.loads(CP.get_config_as_json_string()).items() if "TABLES_DIR" not in key}
    return others, own, settings, CP.get_global_param_string("fluids_list")


def test_idempotent_reversible_and_nothing_else_moves():
    configuration = CP.get_config_as_json_string()
    before, definition = snapshot(), CP.get_fluid_param_string("CO", "JSON")
    install()
    install()
    assert CP.PropsSI("L", "T", 500, "P", 1, "CO") == pytest.approx(39.16e-3, rel=1e-3)
    assert snapshot() == before
    uninstall()
    uninstall()
    assert (snapshot(), CP.get_fluid_param_string("CO", "JSON")) == (before, definition)
    assert CP.get_config_as_json_string() == configuration
    with pytest.raises(ValueError, match="not available"):
        CP.PropsSI("L", "T", 500, "P", 1, "CO")


@pytest.mark.parametrize(("fluid", "name"), [("CO", "CO"), ("CF4", "R14")])
def test_sensible_over_the_whole_equation_of_state(fluid, name):
    install(fluid)
    T_min, T_max, T_critical, p_max = (CP.PropsSI(key, name) for key in ("Tmin", "Tmax", "Tcrit", "pmax"))
    T, p = (x.ravel() for x in np.meshgrid(np.linspace(T_min + 0.1, T_max, 80), np.geomspace(1, p_max, 60)))
    rho, k, eta = CP.PropsSI(["D", "L", "V"], "T", T, "P", p, name).T
    fluid_state = np.isfinite(rho)
    assert ((k > 3e-3) & (k < 0.3) & (eta > 3e-6) & (eta < 3e-3))[fluid_state].all()
    for key in ("L", "V"):
        liquid, vapour = (
            CP.PropsSI(key, "T", np.linspace(T_min + 0.1, 0.93 * T_critical, 40), "Q", q, name) for q in (0, 1)
        )
        assert (np.diff(liquid) < 0).all()
        assert (np.diff(vapour) > 0).all()
        assert (liquid > vapour).all()
        assert 0 < CP.PropsSI(key, "T", 1.2 * T_critical, "Dmolar", CP.PropsSI("rhomolar_reducing", name), name) < 1


@pytest.mark.parametrize("fluid", ["Air", "N2", "O2", "CH4", "Water", "R134a"])
def test_other_gases_are_refused_with_the_reason(fluid):
    with pytest.raises(gt.TransportError, match="cannot be installed: .*CoolProp"):
        install(fluid)


@pytest.mark.filterwarnings("ignore::gastransport.TransportWarning")
@pytest.mark.parametrize("fluid", ["Neon", "Krypton", "N2O", "SO2", "H2S"])
def test_a_fluid_that_coolprop_has_no_transport_for(fluid):
    before, definition = gt.explain(fluid, 450, 20e5), CP.get_fluid_param_string(fluid, "JSON")
    install(fluid)
    assert CP.PropsSI("L", "T", 450, "P", 20e5, fluid) == pytest.approx(before.value, rel=0.01)
    assert CP.PropsSI("V", "T", 450, "P", 20e5, fluid) == pytest.approx(gt.viscosity(fluid, 450, 20e5), rel=0.01)
    refresh()
    assert gt.explain(fluid, 450, 20e5) == before
    uninstall()
    assert CP.get_fluid_param_string(fluid, "JSON") == definition


def test_a_model_that_coolprop_has_is_kept():
    before = CP.PropsSI("V", "T", 300, "P", 1e5, "H2S")
    with warnings.catch_warnings(action="ignore"):  # CoolProp 8.0 brings a warning of the range.
        install("H2S")
    assert CP.PropsSI("V", "T", 300, "P", 1e5, "H2S") == before


def test_a_rough_model_says_so():
    with pytest.warns(gt.TransportWarning) as caught:
        fluid_json("PropyleneGlycol")
    assert "is an estimate: conductivity ±" in str(caught[-1].message)


def test_a_liquid_outside_the_range_is_not_answered_in_silence():
    """Our estimate has no liquid below 0.9 of the critical temperature, which is 38.3 K."""
    if __version__.startswith("8.0"):
        with pytest.warns(gt.TransportWarning, match="liquid ParaDeuterium holds only from 35 K"):
            assert "for the liquid from 35 K" in fluid_json("ParaDeuterium")
        return
    assert "for the liquid from 35 K" in fluid_json("ParaDeuterium")
    install("ParaDeuterium")
    install("MM")
    for key in ("L", "V"):
        assert np.isfinite(CP.PropsSI(key, "T", 25, "Q", [0, 1], "ParaDeuterium")).tolist() == [False, True]
        assert np.isfinite(CP.PropsSI(key, "T", 300, "P", [200e5, 210e5], "MM")).tolist() == [True, False]


@pytest.mark.filterwarnings("ignore::gastransport.TransportWarning")
@pytest.mark.parametrize("fluid", ["MM", "n-Pentane", "R143a", "Neon"])
def test_within_two_percent_over_the_stated_range(fluid):
    deviations = installed.deviations(fluid)
    assert deviations
    assert {key: worst for key, found in deviations.items() if not (worst := np.abs(found).max()) < 0.02} == {}


@pytest.mark.filterwarnings("ignore::gastransport.TransportWarning")
def test_a_wrong_model_is_replaced_and_can_still_be_asked_for():
    """The CRC Handbook has 0.224 mPa s for pentane at 25 °C."""
    state, older = {"T": 298.15, "p": 1e5}, "quinones-cisneros-2006"
    theirs = CP.PropsSI("V", "T", 298.15, "P", 1e5, "n-Pentane")
    install("n-Pentane")
    refresh()
    assert CP.PropsSI("V", "T", 298.15, "P", 1e5, "n-Pentane") == pytest.approx(0.224e-3, rel=0.04)
    assert gt.viscosity("n-Pentane", **state, model=older) == pytest.approx(theirs, rel=1e-6)
    with pytest.raises(gt.TransportError, match="uninstall"):
        gt.viscosity("n-Pentane", **state, model="coolprop")
    uninstall()
    assert gt.viscosity("n-Pentane", **state, model="coolprop") == pytest.approx(theirs, rel=1e-6)


@pytest.mark.sweep
def test_one_file_has_every_fluid(tmp_path):
    subprocess.run([sys.executable, "-m", "gastransport", "export", "all", "-o", tmp_path / "all.json"], check=True)
    code = (
        "import CoolProp.CoolProp as CP; CP.set_config_bool(CP.OVERWRITE_FLUIDS, True);"
        "CP.add_fluids_as_JSON('HEOS', open('all.json').read());"
        "print(*(CP.PropsSI('Prandtl', 'T', 1.1 * CP.PropsSI('Tcrit', x), 'P', 1e5, x) for x in CP.FluidsList()))"
    )
    prandtl = np.array(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).split(), float)
    assert len(prandtl) == len(CP.FluidsList())
    assert ((prandtl > 0.4) & (prandtl < 1.6)).all()


def test_exported_json_works_without_us(tmp_path):
    subprocess.run([sys.executable, "-m", "gastransport", "export", "CO", "-o", tmp_path / "co.json"], check=True)
    code = (
        "import CoolProp.CoolProp as CP; CP.set_config_bool(CP.OVERWRITE_FLUIDS, True);"
        "CP.add_fluids_as_JSON('HEOS', open('co.json').read()); print(CP.PropsSI('L', 'T', 500, 'P', 1, 'CO'))"
    )
    assert float(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)) == pytest.approx(
        39.16e-3, rel=1e-3
    )


@pytest.mark.slow
def test_tables_are_never_stale_and_stock_ones_stay_as_they_are(own_tables):
    def from_table():
        state = CP.AbstractState("BICUBIC&HEOS", "CO")
        state.update(CP.PT_INPUTS, 1e5, 400)
        return state.conductivity()

    def files():
        return {path: path.read_bytes() for path in own_tables.rglob("*.z")}

    assert not np.isfinite(from_table())
    before = files()
    install()
    assert from_table() == pytest.approx(gt.conductivity("CO", 400, 1e5), rel=3e-3)
    uninstall()
    assert not np.isfinite(from_table())
    assert files() == before != {}


def test_fits_that_overlap_give_blas_its_threads_back():
    def counts():
        return [library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"]

    with threadpool_limits(2, "blas"):
        before, first, second = counts(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        with second:
            assert counts() == [1] * len(before)
            first.__exit__(None, None, None)
        assert counts() == before
