"""What `properties`, `derivatives` and `saturation` return."""

from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Properties:
    """Seven properties of the same states. Each has the shape, container and units of a plain query's result."""

    prandtl: Any
    density: Any
    heat_capacity: Any
    conductivity: Any
    viscosity: Any
    kinematic_viscosity: Any
    thermal_diffusivity: Any


@dataclass(slots=True)
class Phase(Properties):
    """A saturated liquid or vapour. `composition` has the mole fraction of each component."""

    T: Any
    p: Any
    composition: dict[str, Any]


@dataclass(slots=True)
class Saturation:
    """Both phases, with the liquid's surface tension in N/m and the latent heat in J/kg.

    The latent heat of a blend is its enthalpy at the dew point less that at the bubble point. The uncertainty of the
    surface tension is relative; `explain` with Q = 0 or Q = 1 has those of the other properties.
    """

    liquid: Phase
    vapour: Phase
    surface_tension: Any
    latent_heat: Any
    surface_tension_uncertainty: Any
    surface_tension_citations: tuple[str, ...]


@dataclass(slots=True)
class Derivatives:
    """An output with its slopes, each in the shape and container of a plain query's result.

    `dT` is at constant pressure, or at constant density if that was given. With a quality, it is the slope of that
    one phase at constant pressure. `dp` and `drho` are at constant
    temperature, and the one that was not given is None.
    """

    value: Any
    dT: Any
    dp: Any = None
    drho: Any = None


NAMES: tuple[str, ...] = Properties.__match_args__
