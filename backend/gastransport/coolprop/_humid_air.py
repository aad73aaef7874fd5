"""A drop-in for `HAPropsSI`."""

from typing import Any

import numpy as np

from .._base.fluids import AIR, H2O
from .._base.numeric import Array
from .._base.screen import Screen
from .._boundary.survey import survey
from .._engine.dispatch import fast_path
from .._engine.medium import medium_of
from .._errors import FallbackWarning, warn
from ._names import CP

_OUTPUTS = dict.fromkeys(("k", "K", "Conductivity"), "conductivity") | dict.fromkeys(("mu", "M", "Visc"), "viscosity")


def HAPropsSI(output: str, *inputs: Any) -> Any:
    """CoolProp's `HAPropsSI`, with conductivity and viscosity from our mixture of air and water.

    >>> round(HAPropsSI("k", "T", 523.15, "P", 101325, "W", 1), 3)
    0.044
    """
    if (name := _OUTPUTS.get(output)) is None or len(inputs) != 6:
        return CP.HAPropsSI(output, *inputs)
    water, given = CP.HAPropsSI("psi_w", *inputs), dict(zip(inputs[::2], inputs[1::2], strict=True))
    T, p = (given[key] if key in given else CP.HAPropsSI(key, *inputs) for key in ("T", "P"))
    if type(water) is float:
        medium = medium_of((AIR, H2O), (1 - water, water))
        if (found := fast_path(medium, medium.engine.evaluations[name], T, p, None)) is not None:
            return found
    if not np.size(water):
        return water
    evaluation = medium_of((AIR, H2O), ()).engine.evaluations[name]

    def kernel(T: Array, p: Array, rho: None, screen: Screen, x: Array) -> Array:
        return evaluation.value(T, p, rho, screen, 1 - x, x)

    T, p, x = (np.array(column, float).ravel() for column in np.broadcast_arrays(T, p, water))
    result = survey(kernel, T, p, None, others=[x])
    values = result.columns[0]
    if refusal := next(result.remarks(rejections=True), None):
        warn(FallbackWarning(f"Humid air {name}: {refusal.reason}. CoolProp's own model is used, as if all were gas."))
        values = np.where(np.isnan(values), np.ravel(CP.HAPropsSI(output, *inputs)), values)
    if doubt := next(result.remarks(rejections=False), None):
        assert issubclass(doubt.finding.kind, Warning)
        warn(doubt.finding.kind(f"Humid air {name}: {doubt.reason}."))
    return values.reshape(water.shape) if isinstance(water, np.ndarray) else values.reshape(np.shape(water)).tolist()
