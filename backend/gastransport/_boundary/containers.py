"""The boundary: inputs of any container and unit go in, and results come back in the same kind."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import partial, reduce, wraps
from importlib import import_module
from inspect import signature
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .._base.numeric import Array, Mask
from .._errors import warn
from .blocks import Job, checked_shape
from .inputs import common_shape, empty_chunk, is_lazy, is_masked, split
from .labels import matched
from .units import SI_UNITS, Conversion, conversion, is_quantity, with_unit

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def evaluate(
    make_job: Callable[[Mapping[str, Conversion], bool], Job],
    inputs: Mapping[str, object],
    outputs: Sequence[tuple[str, str | None]],
    molar_mass: float,
) -> list[Any]:
    """Run a job on the inputs. `outputs` has the name and SI unit of each of its columns."""
    inputs, relabel = matched(inputs)
    parts = {name: split(name, value) for name, value in inputs.items()}
    conversions = {
        name: conversion(name, part.unit, SI_UNITS.get(name, "dimensionless"), molar_mass if name == "rho" else None)
        for name, part in parts.items()
    }
    arrays = {name: part.magnitude for name, part in parts.items()}
    job = make_job(conversions, "T" in parts and parts["T"].unit is None)
    if any(map(is_lazy, arrays.values())):
        columns = _run_lazily(job, arrays)
    else:
        columns, warnings = _run_masked(job, arrays)
        for warning in warnings:
            warn(warning)
    # A fraction in percent does not make the result a quantity.
    quantity_types = [part.quantity_type for name, part in parts.items() if name in SI_UNITS]
    return [
        relabel(with_unit(column, unit, *quantity_types), name, unit)
        for column, (name, unit) in zip(columns, outputs, strict=True)
    ]


def joint_mask(arrays: Iterable[Array]) -> Mask | None:
    """The union of the arrays' masks, or None if none is a masked array."""
    masked = list(filter(is_masked, arrays))
    return reduce(np.logical_or, map(np.ma.getmaskarray, masked)) if masked else None


def with_mask(result: Any, mask: Mask | None) -> Any:
    """An array, a quantity or a record of them, under the mask."""
    if mask is None:
        return result
    if is_quantity(result):
        return type(result)(with_mask(result.magnitude, mask), result.units)
    if is_dataclass(result) and not isinstance(result, type):
        return replace(result, **{f.name: with_mask(getattr(result, f.name), mask) for f in fields(result)})
    return np.ma.MaskedArray(result, np.broadcast_to(mask, np.shape(result)).copy()) if np.ndim(result) else result


def elementwise(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make a function match its inputs' labels and keep their masks. It must take them through `to_si`."""

    @wraps(function)
    def checked(*positional: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        call = signature(function).bind(*positional, **named)
        inputs, _ = matched({name: value for name, value in call.arguments.items() if name not in ("self", "fluid")})
        call.arguments.update(inputs)
        result = function(*call.args, **call.kwargs)
        return with_mask(result, joint_mask(split(name, value).magnitude for name, value in inputs.items()))

    return checked


def _run_masked(
    job: Job, arrays: Mapping[str, Array], origin: tuple[int, ...] = ()
) -> tuple[list[Array], list[Warning]]:
    shape = checked_shape(**arrays)
    mask = joint_mask(arrays.values())
    if mask is None:
        return job.run(list(arrays.values()), origin)
    mask = np.broadcast_to(mask, shape)
    # What lies under a mask is often a fill value, which must not meet the range checks.
    columns, warnings = job.run([np.ma.getdata(array) for array in arrays.values()], origin, mask)
    return [np.ma.MaskedArray(column, mask.copy()) for column in columns], warnings


def _run_chunk(job: Job, *chunks: Array, block_info: Mapping[int, Mapping[str, list[tuple[int, int]]]]) -> Array:
    origin = tuple(start for start, _ in block_info[0]["array-location"])
    columns, warnings = _run_masked(job, dict(zip(job.conversions, chunks, strict=True)), origin)
    for warning in warnings:
        # On a worker, distributed's own `warn` sends the warning on to the client; elsewhere it warns as usual.
        getattr(sys.modules.get("distributed"), "warn", warn)(warning)
    stack = np.ma.stack if is_masked(columns[0]) else np.stack
    return stack(columns)


def _run_lazily(job: Job, arrays: Mapping[str, Array]) -> list[Array]:
    dask = import_module("dask.array")
    common_shape(**arrays)
    inputs = dask.broadcast_arrays(*(dask.asanyarray(array) for array in arrays.values()))
    masked = any(is_masked(empty_chunk(array)) for array in inputs)
    stacked = dask.map_blocks(
        partial(_run_chunk, job),
        *inputs,
        new_axis=0,
        chunks=((job.columns,), *inputs[0].chunks),
        meta=(np.ma if masked else np).empty((0,) * (inputs[0].ndim + 1)),
    )
    return [stacked[column] for column in range(job.columns)]
