import numpy as np
import pytest
from chemicals.lennard_jones import collision_integral_Kim_Monroe as omega
from CoolProp.CoolProp import PropsSI
from scipy.constants import N_A, R

import gastransport as gt
from gastransport import published
from gastransport.kinetic import LENNARD_JONES, Gas
from gastransport.kinetic._mixture import (
    Species,
    hirschfelder_eucken_conductivity,
    mixture_viscosity,
    thijsse_conductivity,
)


def test_hard_sphere_gas():
    """Kihara's second-order factors are 1.0153 and 1.0179; the first approximation to α₀ is 105/118."""
    gas = Gas(lambda r: np.where(r < 1, np.inf, 0.0), 3e-10, 100, 0.04)
    flux = np.sqrt(0.04 * R * 300 / np.pi) / N_A / 9e-20
    assert gas.viscosity(300) == pytest.approx(5 / 16 * flux * 1.0153, rel=1e-4)
    assert gas.self_diffusion(300, 1e5) * 1e5 * 0.04 / (R * 300) == pytest.approx(3 / 8 * flux * 1.0179, rel=1e-4)
    assert gas.thermal_diffusion_factor(300) == pytest.approx(105 / 118, rel=1e-3)
    assert gas.second_virial(300) == pytest.approx(2 / 3 * np.pi * N_A * 27e-30, rel=1e-6)


def test_a_users_argon_with_units(Q):
    argon = Gas(LENNARD_JONES, Q(3.33, "angstrom"), Q(136.5, "K"), Q(39.948, "g/mol"))
    T = Q(126.85, "degC")
    assert argon.viscosity(T).m_as("Pa s") == pytest.approx(PropsSI("V", "T", 400, "P", 1, "Ar"), rel=0.02)
    assert argon.conductivity(T, 0, np.inf).m_as("W/m/K") == pytest.approx(
        PropsSI("L", "T", 400, "P", 1, "Ar"), rel=0.02
    )
    assert argon.second_virial(3.4179 * 136.5) == pytest.approx(0, abs=1e-9)  # the Lennard-Jones Boyle point


@pytest.mark.sweep
def test_oxygens_thermal_diffusion_factor_changes_sign():
    cold, warm = published.hanley_ely_gas("O2").thermal_diffusion_factor([100, 150])
    assert cold < 0 < warm


@pytest.mark.parametrize("fluid", ["N2", "CO", "CH4", "CF4"])
def test_the_inverse_undoes_the_full_route(fluid):
    gas, T = published.cross_sections(fluid), np.array([290.0, 400, 700])
    forward = gas.analyse(T)
    np.testing.assert_allclose(gas.invert(T, forward.conductivity).S1001, forward.S1001, rtol=1e-10)
    np.testing.assert_allclose(forward.translational + forward.internal, forward.conductivity)


@pytest.mark.parametrize(
    ("fluid", "T", "printed", "ratio"),
    [("N2", 600, 45.25, 1.0), ("CO", 600, 45.66, 1.0), ("CH4", 600, 90.68, 1.06), ("CF4", 700, 47.16, 0.985)],
)
def test_the_inverse_finds_the_papers_diffusion_ratio(Q, fluid, T, printed, ratio):
    found = published.cross_sections(fluid).invert(T, Q(printed, "mW/m/K"))
    assert found.diffusion_ratio.m == pytest.approx(ratio, abs=0.02)


def test_thijsse_cross_section_is_table_5s():
    series = np.polyval(
        [0.010736359, -0.091615525, 0.26415878, -0.27186355, 0.096315989, -0.46386818, 4.6027178], np.log(500 / 104.2)
    )
    expected = np.pi * 0.3632e-9**2 * np.exp(series) / 100
    assert published.cross_sections("CO").invert(500, 39.16e-3).S10E == pytest.approx(expected, rel=3e-4, abs=0)


@pytest.mark.parametrize("conductivity", [26.0, 1e-3])
def test_an_impossible_measurement_is_refused(conductivity):
    with pytest.raises(gt.TransportError, match="No cross section"):
        published.cross_sections("N2").invert(300, conductivity)


def test_a_gas_mixed_with_itself_is_that_gas():
    gas, T, k = Species(0.028, 3.6e-10, 100.0), np.array([400.0]), np.array([0.033])
    eta = 5 / 16 * np.sqrt(0.028 * R * T / np.pi) / N_A / 3.6e-10**2 / omega(4.0, 2, 2)
    for x in ([0.3, 0.7], [1e-12, 1.0]):
        np.testing.assert_allclose(mixture_viscosity(T, x, [gas] * 2, [eta] * 2), eta, rtol=3e-4)
        np.testing.assert_allclose(hirschfelder_eucken_conductivity(T, x, [gas] * 2, [k] * 2, [eta] * 2), k, rtol=3e-4)
        # For atoms, Thijsse's rule is exact to first order.
        atomic = 15 / 4 * R / 0.028 * eta
        np.testing.assert_allclose(
            thijsse_conductivity(T, x, [gas] * 2, [atomic] * 2, [2.5 * R] * 2), atomic, rtol=3e-4
        )


def test_binary_viscosity_is_the_closed_form_of_hirschfelder_curtiss_and_bird():
    M1, M2, eta1, eta2, x1, x2, T = 0.002016, 0.04401, 10.9e-6, 19.7e-6, 0.6, 0.4, 400.0
    T_star, sigma = T / np.sqrt(38 * 244), (2.92e-10 + 3.763e-10) / 2
    A = omega(T_star, 2, 2) / omega(T_star, 1, 1)
    eta12 = 5 / 16 * np.sqrt(2 * M1 * M2 / (M1 + M2) * R * T / np.pi) / N_A / sigma**2 / omega(T_star, 2, 2)
    mass = (M1 + M2) ** 2 / (4 * M1 * M2)
    X = x1**2 / eta1 + 2 * x1 * x2 / eta12 + x2**2 / eta2
    Y = 0.6 * A * (x1**2 / eta1 * M1 / M2 + 2 * x1 * x2 * mass * eta12 / (eta1 * eta2) + x2**2 / eta2 * M2 / M1)
    Z = 0.6 * A * (x1**2 * M1 / M2 + 2 * x1 * x2 * (mass * (eta12 / eta1 + eta12 / eta2) - 1) + x2**2 * M2 / M1)
    species = [Species(M1, 2.92e-10, 38.0), Species(M2, 3.763e-10, 244.0)]
    ours = mixture_viscosity(np.array([T]), [x1, x2], species, [np.array([eta1]), np.array([eta2])])
    assert ours[0] == pytest.approx((1 + Z) / (X + Y), rel=3e-4)
