"""Mixtures against Cantera's multicomponent model and against air."""

import cantera
import numpy as np

import gastransport as gt
from gastransport._base.fluids import component
from gastransport._models.pure.molecules import molecule
from gastransport.kinetic._mixture import hirschfelder_eucken_conductivity, mixture_viscosity

from ..common.checks import Check, relative

MIXTURES = (
    *({"H2": x, other: 1 - x} for other in ("CO", "N2", "CO2") for x in (0.2, 0.5, 0.8)),
    {"H2": 0.4, "CO": 0.4, "CH4": 0.2},
    {"N2": 0.5, "CH4": 0.5},
    {"N2": 0.72, "CO2": 0.1, "H2O": 0.18},
)
AIR = {"N2": 0.7812, "O2": 0.2096, "Ar": 0.0092}
_TEMPERATURES = np.array([400.0, 1000.0])


_HOT = {
    "Air by its components": AIR,
    "Flue gas": {"N2": 0.71, "CO2": 0.09, "H2O": 0.17, "O2": 0.03},
    "Syngas": {"H2": 0.3, "CO": 0.3, "CO2": 0.15, "CH4": 0.05, "N2": 0.2},
    "20 % H2 in CH4": {"H2": 0.2, "CH4": 0.8},
    "80 % H2 in CH4": {"H2": 0.8, "CH4": 0.2},
    "H2 in air, stoichiometric": {"H2": 0.296, "O2": 0.148, "N2": 0.556},
}


def _cantera(gas: cantera.Solution, mixture: dict[str, float], temperatures: np.ndarray = _TEMPERATURES) -> np.ndarray:
    """Rows of viscosity and conductivity."""
    values = []
    for T in temperatures:
        gas.TPX = T, 1e4, mixture
        values.append((gas.viscosity, gas.thermal_conductivity))
    return np.transpose(values)


def checks() -> list[Check]:
    gas = cantera.Solution("gri30.yaml", transport_model="multicomponent")
    rows: dict[str, list[np.ndarray]] = {}
    for mixture in MIXTURES:
        x, molecules = list(mixture.values()), [molecule(component(name)).species for name in mixture]
        viscosities, conductivities = zip(*(_cantera(gas, {name: 1.0}) for name in mixture), strict=True)
        viscosity, conductivity = _cantera(gas, mixture)
        rows.setdefault("/".join(mixture), []).append(
            np.array(
                [
                    hirschfelder_eucken_conductivity(_TEMPERATURES, x, molecules, conductivities, viscosities)
                    / conductivity,
                    gt.conductivity(mixture, _TEMPERATURES) / conductivity,
                    mixture_viscosity(_TEMPERATURES, x, molecules, viscosities) / viscosity,
                ]
            )
        )
    found = []
    for name, ratios in rows.items():
        rule, whole, _ = 100 * (np.hstack(ratios) - 1)
        found += [
            Check(f"{name}, Hirschfelder–Eucken on Cantera's pure values", rule, 2.0),
            Check(f"{name}, default", whole),
        ]
    wilke = np.concatenate([ratio[2] for ratios in rows.values() for ratio in ratios])
    found.append(Check("Viscosity of all these, on Cantera's pure values, against its Wilke rule", 100 * (wilke - 1)))
    T, shares = np.arange(200.0, 2001, 50), []
    for name, mixture in _HOT.items():
        for output, theirs in zip(("viscosity", "conductivity"), _cantera(gas, mixture, T), strict=True):
            ours, label = gt.explain(mixture, T, output=output), f"{name}, {output}, 200–2000 K"
            if output == "conductivity" and "H2" in mixture:
                found.append(relative(label.replace("2000", "1000"), ours.value[T <= 1000], theirs[T <= 1000], 8.0))
                found.append(relative(label, ours.value, theirs, 17.0))
                shares.append((theirs / ours.value - 1) / ours.uncertainty)
            else:
                found.append(relative(label, ours.value, theirs, 8.0))
    found.append(Check("Cantera's conductivities with H2, over our uncertainty", np.concatenate(shares), 1.0, "ratio"))
    for T, label, bound in ((np.arange(250.0, 701, 25), "250–700 K", 1.5), (np.array([1000.0]), "1000 K", 3.5)):
        found.append(
            relative(
                f"N2/O2/Ar against Stephan–Laesecke, {label}", gt.conductivity(AIR, T), gt.conductivity("Air", T), bound
            )
        )
    T = np.arange(250.0, 1001, 50)
    return [
        *found,
        relative("N2/O2/Ar viscosity against air's, 250–1000 K", gt.viscosity(AIR, T), gt.viscosity("Air", T), 1.0),
        relative(
            "N2/O2/Ar at 40 bar against Stephan–Laesecke, 250–1000 K",
            gt.conductivity(AIR, T, 40e5),
            gt.conductivity("Air", T, 40e5),
            3.5,
        ),
    ]
