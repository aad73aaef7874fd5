"""A drop-in for `HAPropsSI`."""

from typing import Any

import numpy as np

from .._base.checks import Checks
from .._base.fluids import AIR, H2O
from .._base.numeric import Array
from .._boundary.with_status import evaluate_with_status
from .._engine.dispatch import fast_path
from .._engine.medium import medium_of
from .._errors import FallbackWarning, TransportWarning, warn
from ._humid_states import humid_medium, states_with
from ._names import CP

_OUTPUTS = dict.fromkeys(("k", "K", "Conductivity"), "conductivity") | dict.fromkeys(("mu", "M", "Visc"), "viscosity")


def _from_transport(output: str, inputs: tuple[Any, ...]) -> Any:
    """Solve for the state by our model, when one of the inputs is a conductivity or a viscosity."""
    keys, values = inputs[::2], inputs[1::2]
    if sum(key in _OUTPUTS for key in keys) > 1 or "P" not in keys or len(set(keys)) < 3:
        return CP.HAPropsSI(output, *inputs)  # It says why that fixes no state.
    key, other = sorted(set(keys) - {"P"}, key=lambda key: key not in _OUTPUTS)
    arrays = np.broadcast_arrays(*(np.asarray(values[keys.index(one)], float) for one in (key, "P", other)))

    def at(wanted: float, p: float, known: float) -> float:
        unknown, roots = states_with(_OUTPUTS[key], wanted, p, other, known)
        subject = f"Humid air with a {_OUTPUTS[key]} of {wanted:g} at P = {p:g} and {other} = {known:g}"
        if not roots:
            found = CP.HAPropsSI(output, key, wanted, "P", p, other, known)
            warn(FallbackWarning(f"{subject} has no state in our model. CoolProp's own is used, which differs."))
            return found
        if len(roots) > 1:
            listed = " or ".join(f"{root:.6g}" for root in roots)
            warn(TransportWarning(f"{subject} may have {unknown} = {listed}. The first is used."))
        # From psi_w = 0, CoolProp may arrive at a humidity that is just below zero.
        return HAPropsSI(output, unknown if roots[0] else "W", roots[0], "P", p, other, known)

    found = np.reshape(
        [at(*state) for state in zip(*(a.ravel().tolist() for a in arrays), strict=True)], arrays[0].shape
    )
    return found if any(isinstance(value, np.ndarray) for value in values) else found.tolist()


def HAPropsSI(output: str, *inputs: Any) -> Any:
    """CoolProp's `HAPropsSI`, with conductivity and viscosity from our mixture of air and water.

    >>> round(HAPropsSI("k", "T", 523.15, "P", 101325, "W", 1), 3)
    0.044
    """
    if len(inputs) != 6:
        return CP.HAPropsSI(output, *inputs)
    if inputs[0] in _OUTPUTS or inputs[2] in _OUTPUTS or inputs[4] in _OUTPUTS:
        return _from_transport(output, inputs)
    if (name := _OUTPUTS.get(output)) is None:
        return CP.HAPropsSI(output, *inputs)
    water, given = CP.HAPropsSI("psi_w", *inputs), dict(zip(inputs[::2], inputs[1::2], strict=True))
    T, p = (given[key] if key in given else CP.HAPropsSI(key, *inputs) for key in ("T", "P"))
    if type(water) is float:
        medium = humid_medium(water)
        if (found := fast_path(medium, medium.engine.evaluations[name], T, p, None)) is not None:
            return found
    if not np.size(water):
        return water
    evaluation = medium_of((AIR, H2O), ()).engine.evaluations[name]

    def kernel(T: Array, p: Array, rho: None, checks: Checks, x: Array) -> Array:
        return evaluation.value(T, p, rho, checks, 1 - x, x)

    T, p, x = (np.array(column, float).ravel() for column in np.broadcast_arrays(T, p, water))
    result = evaluate_with_status(kernel, T, p, None, others=[x])
    values = result.columns[0]
    if refusal := next(result.remarks(rejections=True), None):
        warn(FallbackWarning(f"Humid air {name}: {refusal.reason}. CoolProp's own model is used, as if all were gas."))
        values = np.where(np.isnan(values), np.ravel(CP.HAPropsSI(output, *inputs)), values)
    if doubt := next(result.remarks(rejections=False), None):
        assert issubclass(doubt.finding.kind, Warning)
        warn(doubt.finding.kind(f"Humid air {name}: {doubt.reason}."))
    return values.reshape(water.shape) if isinstance(water, np.ndarray) else values.reshape(np.shape(water)).tolist()
