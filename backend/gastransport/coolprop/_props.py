"""Drop-ins for `PropsSI` and `PropsSImulti`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._boundary.blocks import checked_shape
from .._boundary.containers import joint_mask, with_mask
from .._boundary.inputs import in_si, split
from .._boundary.labels import matched
from .._boundary.units import with_unit
from .._engine.dispatch import PLAIN_NUMBERS
from .._errors import TransportError, TransportWarning, warn
from ._names import CP, check_key, key_index, unit_of, with_cause
from ._request import Request, request_for
from ._substance import coolprop_spelling, decimal_mark, without_rounding


def PropsSI(*arguments: Any) -> Any:
    """CoolProp's `PropsSI`, with conductivity, viscosity and Prandtl number from gastransport where it has them.

    Beyond CoolProp, values may be pint quantities or arrays of any shape, and pressure or density may be zero.
    With quantities, a list of outputs gives a list of quantities.

    >>> round(PropsSI("L", "T", 500, "P", 0, "CO"), 5)
    0.03916
    """
    if len(arguments) != 6:
        return _constant(*arguments)
    output, first_key, first, second_key, second, fluid = arguments
    listed = not isinstance(output, str)
    try:
        request = request_for(tuple(output) if listed else output, first_key, second_key, fluid)
    except TypeError:
        return CP.PropsSI(*arguments)
    if request.quick:
        T, p = (first, second) if request.T_first else (second, first)
        value = request.quick(T, p)
        if value is not None:
            return value
    elif request.coolprop_first:
        if "" in request.keys:
            # An empty key asks for a constant: CoolProp then ignores the values, and their shape.
            return request.stock(output, first, second)
        if (value := _passed_on(request, output, first, second)) is not None:
            if request.substance.why_theirs:
                request.substance.warn_if_theirs()
            return value
    elif request.is_single and request.direct is None and (value := request.by_flash(first, second)) is not None:
        return value
    return _on_arrays(request, listed, first, second)


def _is_plain_array(value: object) -> bool:
    if type(value) is np.ndarray:
        return value.ndim == 1 and len(value) > 1 and value.dtype == np.float64
    return type(value) is list and len(value) > 1 and PLAIN_NUMBERS.issuperset(map(type, value))


def _passed_on(request: Request, output: str | Sequence[str], first: object, second: object) -> object:
    """CoolProp's answer for plain numbers or arrays, if no state fails. Its shape is then ours."""
    if type(first) in PLAIN_NUMBERS:
        if type(second) in PLAIN_NUMBERS and type(output) is str:
            return request.stock(output, first, second)
        is_plain = _is_plain_array(second)
    else:
        is_plain = _is_plain_array(first) and (type(second) in PLAIN_NUMBERS or _is_plain_array(second))
    try:
        found = CP.PropsSI(output, request.keys[0], first, request.keys[1], second, request.fluid) if is_plain else None
    except (ValueError, TypeError):
        return None
    # A failed state is inf. This is the quickest way to look for one.
    return found if found is not None and found.item(found.argmax()) < math.inf else None


def _constant(*arguments: str) -> float:
    try:
        return CP.PropsSI(*(coolprop_spelling(a) if isinstance(a, str) and not key_index(a) else a for a in arguments))
    except ValueError as error:
        if all(key_index(argument) is None for argument in arguments):
            fluids = CP.get_global_param_string("fluids_list").split(",")
            check_key(arguments[-1] if coolprop_spelling(arguments[0]) in fluids else arguments[0])
        raise with_cause(error, " of ".join(arguments)) from None


def _on_arrays(request: Request, listed: bool, *values: object) -> Any:
    names = request.keys if request.keys[0] != request.keys[1] else ("the first value", "the second")
    parts = [split(name, value) for name, value in matched(dict(zip(names, values, strict=True)))[0].items()]
    arrays = list(map(in_si, names, parts, map(unit_of, request.keys)))
    shape = checked_shape(**dict(zip(names, arrays, strict=True)))
    mask = joint_mask(part.magnitude for part in parts)
    asked = ~np.broadcast_to(False if mask is None else mask, shape or (1,))
    table = np.full((*asked.shape, len(request.outputs)), np.nan)
    if asked.any():
        first, second = (np.broadcast_to(array, asked.shape)[asked] for array in arrays)
        table[asked] = request.table(first, second, np.argwhere(asked))
    table = with_mask(table.reshape(*shape, len(request.outputs)), None if mask is None else mask[..., None])
    quantity_types = [part.quantity_type for part in parts]
    if any(quantity_types):
        results = [with_unit(table[..., i], unit_of(key), *quantity_types) for i, key in enumerate(request.outputs)]
        return results if listed else results[0]
    if not listed:
        return with_unit(table[..., 0], None)
    # As CoolProp does: one state, or one output, gives a flat array.
    return table.ravel() if len(shape) == 1 and (1 in table.shape or not table.size) else table


def PropsSImulti(
    outputs: Sequence[str],
    first_key: str,
    first: Sequence[float],
    second_key: str,
    second: Sequence[float],
    engine: str,
    fluids: Sequence[str],
    fractions: Sequence[float],
    /,
) -> list[list[float]]:
    """CoolProp's `PropsSImulti`, with the transport values of our `PropsSI`.

    Like CoolProp's it does not raise for a state that fails, but it warns of the cause.

    >>> round(PropsSImulti(["L"], "T", [500], "P", [1], "HEOS", ["CO"], [1])[0][0], 5)
    0.03916
    """
    names = [coolprop_spelling(name, engine) for name in fluids]
    fluid = "&".join(names)
    if len(names) == len(fractions) > 1:
        amounts = (repr(x).replace(".", decimal_mark()) for x in without_rounding(fractions))
        fluid = "&".join(f"{name}[{x}]" for name, x in zip(names, amounts, strict=True))
    request = request_for(tuple(outputs), first_key, second_key, f"{engine}::{fluid}" if engine else fluid)
    is_empty = len(first) != len(second) or not len(first)
    if request.coolprop_first or is_empty:
        table = CP.PropsSImulti(outputs, first_key, first, second_key, second, engine, names, fractions)
        if not is_empty:
            request.substance.warn_if_theirs()
        return list(table)
    try:
        values = _on_arrays(request, True, first, second)
    except TransportError as error:
        warn(TransportWarning(f"PropsSImulti gives no value: {error}"))
        return [] if len(first) * len(outputs) == 1 else [[np.inf] * len(outputs) for _ in first]
    if isinstance(values, list):
        return [list(row) for row in zip(*values, strict=True)]
    return list(np.reshape(values, (len(first), len(outputs))).tolist())
