"""What CoolProp, Cantera and thermo give at one measured state; NaN where they have no value."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import cantera
import thermo
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI

from gastransport._base.composition import Composition, without_air
from gastransport._base.fluids import AIR, H2O, Fluid


class State(NamedTuple):
    composition: Composition
    output: str
    T: float
    p: float
    rho: float | None  # if it was measured in place of p
    is_liquid: bool = False  # a saturated liquid's rounded pressure may lie on the side of the vapour

    @property
    def fractions(self) -> dict[Fluid, float]:
        return without_air(*zip(*self.composition, strict=True))


def _coolprop(state: State) -> float:
    """Its flash finds a mixture's phase. At a measured density, one phase is imposed. Humid air has its own model."""
    if {fluid for fluid, _ in state.composition} == {AIR, H2O}:
        key = "k" if state.output == "conductivity" else "mu"
        return float(HAPropsSI(key, "T", state.T, "P", state.p, "psi_w", state.fractions[H2O]))
    fluid, key, amount = (
        state.composition[0][0].coolprop_name,
        *(("P", state.p) if state.rho is None else ("D", state.rho)),
    )
    if len(state.composition) > 1:
        fluid, key = (
            "&".join(f"{part.coolprop_name}[{x!r}]" for part, x in state.fractions.items()),
            key.replace("D", "D|gas"),
        )
    if state.is_liquid and key == "P":
        key = "P|liquid"
    try:
        return float(PropsSI(state.output, "T", state.T, key, max(amount, 1e-6), fluid))
    except ValueError:
        return math.nan


@cache
def _gri30() -> Any:
    return cantera.Solution("gri30.yaml", transport_model="multicomponent")


def _cantera(state: State) -> float:
    gas, fractions = _gri30(), {fluid.formula.upper(): x for fluid, x in state.fractions.items()}
    if not (set(fractions) <= set(gas.species_names) and state.p > 0):
        return math.nan
    gas.TPX = state.T, state.p, fractions
    return float(gas.thermal_conductivity if state.output == "conductivity" else gas.viscosity)


@cache
def _thermo_mixture(parts: tuple[tuple[Fluid, float], ...]) -> Any:
    return thermo.Mixture([fluid.aliases[-1] for fluid, _ in parts], zs=[x for _, x in parts])


def _thermo(state: State) -> float:
    mixture = _thermo_mixture(tuple(state.fractions.items()))
    model = mixture.ThermalConductivityGasMixture if state.output == "conductivity" else mixture.ViscosityGasMixture
    return float(model(state.T, state.p, mixture.zs, mixture.ws) or math.nan)


PEERS: dict[str, Callable[[State], float]] = {"CoolProp": _coolprop, "Cantera": _cantera, "thermo": _thermo}
