"""Bounds that a value from CoolProp's own model must keep before we pass it on."""

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import Array
from .._base.screen import Screen
from .._engine.medium import Medium
from .._models.pure.pure_values import pure_values
from .._models.pure.scaled_nitrogen import ScaledNitrogen

# A zero-density value may be this far from ours, and as much again for each factor of e in T beyond our range.
_TOLERANCE = 0.15
# In a gas, the excess may be this many times nitrogen's at the same reduced state.
_MOST_EXCESS = 3.0
# A fluid counts as a gas above this reduced temperature, or below this reduced density.
_GAS_FROM, _GAS_BELOW = 1.3, 0.2


def _dilute_bounds(fluid: Fluid, output: str, T: Array) -> tuple[Array, Array]:
    correlation = pure_values(fluid)[output]
    factor = 1 + _TOLERANCE * (1 + np.abs(np.log(T / np.clip(T, correlation.T_min, correlation.T_max))))
    value = correlation(T)
    return value / factor, value * factor


def screen_value(medium: Medium, output: str, T: Array, rho: Array, value: Array, screen: Screen) -> None:
    """No fluid lies far below its dilute gas, and no gas far above. A mixture lies between its components."""
    fluid = medium.fluid
    lows, highs = zip(*(_dilute_bounds(part, output, T) for part, _ in medium.composition), strict=True)
    is_gas = (T > _GAS_FROM * fluid.T_critical) | (rho < _GAS_BELOW * fluid.rho_critical)
    excess = _MOST_EXCESS * np.abs(ScaledNitrogen(fluid).excess(output, T, rho))
    low, high = np.fmin.reduce(lows), np.where(is_gas, np.fmax.reduce(highs) + excess, np.inf)
    screen.flag(
        np.isfinite(value) & ((value < low) | (value > high) | (value <= 0)),
        lambda i: (
            f"its {output} there, {value[i]:.3g} in SI units, is unphysical: it should be "
            + (f"over {low[i]:.3g}" if value[i] < low[i] else f"under {high[i]:.3g}")
        ),
    )
