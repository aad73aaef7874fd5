"""The checks on a state's own numbers, before any model sees them."""

import math

from .._base.numeric import ZERO_CELSIUS, Array, Mask
from .._base.screen import Screen
from .._errors import TransportError
from .._models.pure.registry import default_model
from .._terms.model import Model

_HIGHEST_LIKELY_CELSIUS = 100.0


def screen_amount(name: str, values: Array, unit: str, screen: Screen) -> None:
    screen.flag(
        (values < 0) | (values == math.inf),
        lambda i: f"{name} must be finite and not negative, but it is {values[i]:g} {unit}",
        TransportError,
    )


def screen_temperature(model: Model, output: str, T: Array, outside: Mask, screen: Screen) -> None:
    fluid, (T_min, T_max) = model.fluid, model.T_range(output)
    coldest = T_min if model.components else default_model(fluid).T_range("conductivity")[0]

    def hint(i: int) -> str:
        kelvin = T[i] + ZERO_CELSIUS
        # Kelvin is the likelier reading wherever the substance has a fluid state, or the number is large.
        if screen.bare_T and T[i] < coldest and T[i] <= _HIGHEST_LIKELY_CELSIUS and T_min <= kelvin <= T_max:
            return f"; a bare number is in kelvin, so if you meant {T[i]:g} °C, give {kelvin:g} or a unit (degC)"
        return ""

    screen.flag(
        (T <= 0) | (T == math.inf),
        lambda i: f"T must be finite and above absolute zero, but it is {T[i]:g} K{hint(i)}",
        TransportError,
    )
    screen.beyond(outside, lambda i: f"T = {T[i]:.10g} K is outside {T_min:g}–{T_max:g} K{hint(i)}")
