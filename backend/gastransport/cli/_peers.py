"""Other packages' conductivity and viscosity, for comparison. Each gives NaN where it has no value."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from .._base.composition import Composition, without_air
from .._base.coolprop_loader import coolprop
from .._base.fluids import Fluid, ScaledSpecies
from .._base.numeric import BAR, Array
from .._papers.coolprop_calls import coolprop_value
from ..eos._density.reference_fluid import reference_fluid

if TYPE_CHECKING:
    from cantera import Solution

# The correlations without a density term are compared up to this pressure.
_LOW_PRESSURE = 2 * BAR


@dataclass(frozen=True)
class Peer:
    name: str
    package: str
    evaluate: Callable[[Fluid, str, Array, Array], Array]  # fluid, "conductivity" or "viscosity", T, p
    of_mixture: Callable[[Composition, str, Array, Array], Array] | None = None


def _coolprop(fluid: Fluid, output: str, T: Array, p: Array) -> Array:
    if isinstance(fluid, ScaledSpecies):
        return np.full(T.shape, np.nan)
    rho = np.maximum(reference_fluid(fluid).density(T, p), 1e-9)
    return np.where(T <= fluid.record.T_max, coolprop_value(fluid, output, T, rho), np.nan)


def _coolprop_mixture(composition: Composition, output: str, T: Array, p: Array) -> Array:
    name = "&".join(
        f"{fluid.coolprop_name}[{x!r}]" for fluid, x in without_air(*zip(*composition, strict=True)).items()
    )
    values = np.full(T.shape, np.nan)
    for i in range(len(T)):
        with suppress(ValueError):
            values[i] = coolprop().PropsSI(output, "T", T[i], "P|gas", max(p[i], 1.0), name)
    return values


def _thermo(method: str) -> Callable[[Fluid, str, Array, Array], Array]:
    def evaluate(fluid: Fluid, output: str, T: Array, p: Array) -> Array:
        thermo = import_module("thermo")
        kind = thermo.ThermalConductivityGas if output == "conductivity" else thermo.ViscosityGas
        source = kind(CASRN=fluid.aliases[-1], MW=fluid.molar_mass * 1000)
        values = np.full(T.shape, np.nan)
        if method in source.all_methods:
            low, high = source.T_limits[method]
            valid = (T >= low) & (T <= high) & (p <= _LOW_PRESSURE)
            values[valid] = [source.calculate(t, method) for t in T[valid].tolist()]
        return values

    return evaluate


@cache
def _gri30() -> Solution:
    return import_module("cantera").Solution("gri30.yaml", transport_model="mixture-averaged")


def _cantera(composition: Composition, output: str, T: Array, p: Array) -> Array:
    gas, values = _gri30(), np.full(T.shape, np.nan)
    fractions = {fluid.formula.upper(): x for fluid, x in without_air(*zip(*composition, strict=True)).items()}
    if set(fractions) <= set(gas.species_names):
        gas.X = fractions
        for i in np.flatnonzero((T >= gas.min_temp) & (T <= gas.max_temp) & (p <= _LOW_PRESSURE)):
            gas.TP = T[i], BAR
            values[i] = gas.thermal_conductivity if output == "conductivity" else gas.viscosity
    return values


PEERS = (
    Peer("CoolProp", "CoolProp", _coolprop, _coolprop_mixture),
    Peer("DIPPR", "thermo", _thermo("DIPPR_PERRY_8E")),
    Peer("VDI", "thermo", _thermo("VDI_PPDS")),
    Peer("Cantera", "cantera", lambda fluid, *state: _cantera(((fluid, 1.0),), *state), _cantera),
)


def installed_peers() -> list[Peer]:
    return [peer for peer in PEERS if find_spec(peer.package)]
