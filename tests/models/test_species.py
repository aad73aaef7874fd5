"""The species that CoolProp lacks, and flames."""

import cantera
import cea
import numpy as np
import pytest

import gastransport as gt
from gastransport import coolprop

STABLE, RADICALS = ["NO", "NO2", "C2H2", "HCN", "CH2O", "H2O2"], ["OH", "H", "O", "N", "HO2", "CH3"]


@pytest.mark.parametrize(("gas", "viscosity", "conductivity"), [("NO", 24.1, 0.0331), ("Acetylene", 13.5, 0.033)])
def test_against_the_handbooks(gas, viscosity, conductivity):
    assert 1e6 * gt.viscosity(gas, 400, 1e5) == pytest.approx(viscosity, rel=0.01)
    assert gt.conductivity(gas, 400, 1e5) == pytest.approx(conductivity, rel=0.02)


@pytest.mark.parametrize("name", STABLE)
@pytest.mark.filterwarnings("ignore::gastransport.EstimateWarning")
def test_a_stable_species_alone_against_cantera(name):
    gas = cantera.Solution("gri30.yaml")
    gas.TPX = 900, 1e5, {name: 1}
    ours = gt.properties(name, 900, 1e5)
    assert (ours.density, ours.heat_capacity) == pytest.approx((gas.density, gas.cp_mass), rel=0.02)
    # These two have GRI-Mech's molecules. The others have NASA's fits, which the next test checks.
    if name in ("C2H2", "CH2O"):
        assert ours.viscosity == pytest.approx(gas.viscosity, rel=0.02)


@pytest.mark.parametrize("name", ["NO", "NO2", "HCN"])
@pytest.mark.filterwarnings("ignore::gastransport.EstimateWarning")
def test_nasas_fits_against_its_program(name):
    products = cea.Mixture([name])
    solver = cea.EqSolver(products, reactants=products, transport=True)
    solver.solve(found := cea.EqSolution(solver), cea.TP, 900.0, 1.0, np.ones(1))
    assert gt.viscosity(name, 900, 1e5) == pytest.approx(1e-4 * found.viscosity, rel=0.01)  # millipoise


@pytest.mark.parametrize("name", RADICALS)
def test_a_radical_is_only_a_component(name):
    with pytest.raises(gt.TransportError, match="in a mixture"):
        gt.viscosity(name, 2000, 1e5)
    gas, mixture = cantera.Solution("gri30.yaml", transport_model="multicomponent"), {name: 0.05, "N2": 0.95}
    gas.TPX = 2000, 1e5, mixture
    # Cantera's nitrogen alone is 2 % below the reference correlation here.
    assert gt.conductivity(mixture, 2000, 1e5) == pytest.approx(gas.thermal_conductivity, rel=0.03)


def test_a_borrowed_equation_is_refused_when_dense():
    with pytest.raises(gt.OutOfRangeError, match="no reference equation for NO"):
        gt.viscosity("NO", 300, 500e5)


def test_cool_nitrogen_dioxide_pairs_up():
    with pytest.warns(gt.CompositionWarning, match="N2O4"):
        gt.conductivity("NO2", 320, 1e5)
    assert gt.conductivity("NO2:50ppm,N2:balance", 320, 1e5) == pytest.approx(gt.conductivity("N2", 320, 1e5), rel=1e-3)


def test_a_trace_of_nitric_oxide_hardly_counts():
    clean = gt.viscosity("CO2:10%,H2O:18%,N2:72%", 450, 1e5)
    assert gt.viscosity("CO2:10%,H2O:18%,NO:80ppm,N2:balance", 450, 1e5) == pytest.approx(clean, rel=1e-4)
    ours = coolprop.PropsSI("V", "T", 450, "P", 1e5, "CO2[0.1]&H2O[0.18]&NO[0.00008]&N2[0.71992]")
    assert ours == pytest.approx(clean, rel=1e-4)


def test_a_mixture_ends_at_3500_kelvin():
    assert "react" in str(gt.explain("H2O:0.7,H2:0.3", 3500, 200e5))
    with pytest.raises(gt.OutOfRangeError, match="3500"):
        gt.conductivity("H2O:0.7,H2:0.3", 3600, 200e5)


@pytest.mark.slow
def test_all_species_of_a_mechanism_as_arrays():
    gas = cantera.Solution("gri30.yaml", transport_model="multicomponent")
    states = cantera.SolutionArray(gas, 6)
    states.TPX = np.linspace(1200, 2800, 6), 1e5, "CH4:1,O2:2,N2:7.52"
    states.equilibrate("TP")
    fractions = dict(zip(gas.species_names, states.X.T - 1e-12, strict=True))
    with pytest.warns(gt.CompositionWarning, match="HCCO") as caught:
        ours = gt.conductivity(fractions, states.T, 1e5)
    assert [str(one.message)[:7] for one in caught] == ["Unknown"]
    np.testing.assert_allclose(ours, states.thermal_conductivity, rtol=0.03)
