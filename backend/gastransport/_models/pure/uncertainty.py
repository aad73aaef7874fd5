"""How far a record can be trusted: by the measurements of its own fluid, or else by its method.

The figures together hold 95 % of the comparisons with other references that the report makes, and were set to do so.
"""

import numpy as np

from ..._base.fluids import Fluid
from ..._base.numeric import BAR, Array, Value, when
from ..._terms.record import Method, TransportRecord, Uncertainty


def _both(viscosity: tuple[float, float], conductivity: tuple[float, float], basis: str) -> dict[str, Uncertainty]:
    return {"viscosity": Uncertainty(*viscosity, basis), "conductivity": Uncertainty(*conductivity, basis)}


def _of_kind(name: str, viscosity: tuple[float, float], conductivity: tuple[float, float]) -> dict[str, Uncertainty]:
    return _both(viscosity, conductivity, f"shown by comparing {name} with other references")


GASES = _of_kind("reference correlations of gases", (0.035, 0.06), (0.06, 0.05))
VAPOURS = _of_kind("reference correlations of liquids and their vapours", (0.075, 0.04), (0.14, 0.03))
BY_METHOD = {
    Method.CORRESPONDING_STATES: _of_kind("models by corresponding states", (0.08, 0.1), (0.14, 0.08)),
    Method.ENTROPY_SCALING: _of_kind("models by entropy scaling", (0.08, 0.12), (0.14, 0.1)),
    Method.GENERALIZED: _of_kind("CoolProp's generalized methods", (0.11, 0.4), (0.26, 0.3)),
}
TABULATED = _of_kind("estimates from tabulated molecular parameters", (0.05, 0.35), (0.1, 0.35))
ESTIMATED = _of_kind("estimates from critical constants", (0.15, 0.35), (0.25, 0.35))
HEAVY = _of_kind("estimates for large molecules, which come out low,", (0.5, 1.25), (0.35, 0.5))
# A fluid that is a liquid in a room has fewer measurements of its vapour.
VAPOUR_FROM = 430.0
_HEAVY_FROM = 0.38  # an acentric factor

_COMMON = _both((0.02, 0.05), (0.03, 0.05), "assigned by us to the reference correlations of the commonest fluids")
_ATOMS = _of_kind("reference correlations of krypton and xenon", (0.015, 0.06), (0.015, 0.05))
# By CoolProp's name of the fluid. They hold for its dedicated correlations.
_BY_FLUID: dict[str, dict[str, Uncertainty]] = {
    **dict.fromkeys(("Argon", "CarbonDioxide", "Helium", "Hydrogen", "Water", "HeavyWater"), _COMMON),
    **dict.fromkeys(("Krypton", "Xenon"), _ATOMS),
    **dict.fromkeys(
        ("ParaHydrogen", "OrthoHydrogen"), _both((0.04, 0.04), (0.04, 0.07), "that of the papers on hydrogen")
    ),
    "n-Propane": {"viscosity": Uncertainty(0.01, 0.05, "shown by the measurements of Seibt (2011) and Vogel (2016)")},
    "R161": {"viscosity": Uncertainty(0.04, 0.12, "shown by Meng et al. (2015), whose liquid is up to 11% lower")},
    "Ethylene": {"viscosity": Uncertainty(0.035, 0.14, "as wide as NIST's older liquid is more viscous")},
}

# Few measurements are of a cold or a compressed liquid, where viscosity changes fastest. By whether the record is a
# dedicated correlation: what it adds for each unit of T_c/T above 2, and for each 1000 bar.
COLD_FROM = 2.0
WHEN_COLD = {"viscosity": {True: 0.05, False: 0.15}, "conductivity": {True: 0.02, False: 0.05}}
WHEN_COMPRESSED = {"viscosity": {True: 0.02, False: 0.1}, "conductivity": {True: 0.01, False: 0.04}}
# The least share of the excess for a record that is stretched past its last temperature, and the share for each factor
# of e past its last pressure.
STRETCHED, PAST_LAST_PRESSURE = 0.35, 0.1


def of_an_estimate(fluid: Fluid, output: str, is_tabulated: bool) -> Uncertainty:
    if is_tabulated:
        return TABULATED[output]
    return (HEAVY if fluid.record.acentric_factor > _HEAVY_FROM else ESTIMATED)[output]


def uncertainty_of(record: TransportRecord) -> Uncertainty:
    if record.uncertainty:
        return record.uncertainty
    if record.method in BY_METHOD:
        return BY_METHOD[record.method][record.output]
    of_its_kind = GASES if record.fluid.T_critical < VAPOUR_FROM else VAPOURS
    return (of_its_kind | _BY_FLUID.get(record.fluid.coolprop_name, {}))[record.output]


def excess_uncertainty(record: TransportRecord, usual: float, T: Array) -> Array:
    """The relative uncertainty of the excess at a moderate pressure. It rises in a cold liquid and past the last T."""
    cold = WHEN_COLD[record.output][record.method is Method.CORRELATION]
    relative = usual + cold * np.maximum(record.fluid.T_critical / T - COLD_FROM, 0.0)
    # It sets in over a fifth of the last temperature.
    return np.maximum(relative, np.minimum(5 * STRETCHED * (T / record.limits[1] - 1), STRETCHED))


def compression_uncertainty(record: TransportRecord, p: Array) -> Value:
    """The relative uncertainty that a high pressure adds to `excess_uncertainty`."""
    each = WHEN_COMPRESSED[record.output][record.method is Method.CORRELATION]
    return each / (1000 * BAR) * p + when(
        p > record.limits[2], lambda: PAST_LAST_PRESSURE * np.log(p / record.limits[2]), 0.0
    )
