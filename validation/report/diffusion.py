"""Diffusion coefficients at 1 atm against two reviews of measurements."""

import numpy as np

import gastransport as gt

from ..common.checks import Check, relative

# In cm²/s at 0 °C, rising as T to the power 1.81: W. J. Massman, Atmos. Environ. 32, 1111 (1998).
_MASSMAN = {"H2O": 0.2178, "CO2": 0.1381, "CO": 0.1807, "CH4": 0.1952}
# In cm²/s at 100, 200, 300 and 400 °C: the CRC Handbook, after Marrero and Mason (1972) and Kestin et al. (1984).
_HANDBOOK = {
    ("H2O", "Air"): (0.399, 0.638, 0.873, 1.135),
    ("CO2", "Air"): (0.252, 0.390, 0.549, 0.728),
    ("CO", "Air"): (0.315, 0.475, 0.662, 0.875),
    ("CH4", "Air"): (0.321, 0.485, 0.678, 0.899),
    ("H2", "Air"): (1.153, 1.747, 2.444, 3.238),
    ("He", "Air"): (1.057, 1.594, 2.221, 2.933),
    ("Ar", "Air"): (0.289, 0.437, 0.612, 0.810),
    ("SF6", "Air"): (0.150, 0.233, 0.329, 0.438),
    ("CO2", "Ar"): (0.235, 0.365, 0.517, 0.689),
    ("H2", "Ar"): (1.228, 1.876, 2.634, 3.496),
    ("Xe", "Ar"): (0.171, 0.264, 0.374, 0.498),
    ("H2", "CH4"): (1.084, 1.648, 2.311, 3.070),
    ("He", "CH4"): (0.992, 1.502, 2.101, 2.784),
    ("O2", "CH4"): (0.341, 0.523, 0.736, 0.978),
}


def checks() -> list[Check]:
    found, T = [], np.linspace(273.15, 373.15, 5)
    for gas, value in _MASSMAN.items():
        name = f"{gas} in air against Massman, 0–100 °C ({'tested' if gas == 'CH4' else 'used at 25 °C'})"
        found.append(relative(name, 1e4 * gt.diffusivity(gas, "Air", T, 101325), value * (T / 273.15) ** 1.81, 4.0))
    shares = []
    for (gas, medium), values in _HANDBOOK.items():
        ours = gt.explain(medium, 273.15 + np.array([100, 200, 300, 400]), 101325, output="diffusivity", species=gas)
        found.append(
            relative(f"{gas} in {medium} against the Handbook, 100–400 °C", 1e4 * ours.value, np.array(values))
        )
        shares.append((np.array(values) / (1e4 * ours.value) - 1) / ours.uncertainty)
    return [*found, Check("The Handbook's deviations over our uncertainty", np.concatenate(shares), 1.0, "ratio")]
