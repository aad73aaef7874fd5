"""Labelled inputs: matched with each other by label or refused, and their labels put back on a result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.numeric import Array
from .._errors import TransportError
from .units import is_instance, is_quantity

if TYPE_CHECKING:
    from pandas import DataFrame, Index
    from xarray import DataArray

# Puts the inputs' labels on one result, given its name and unit.
Relabel: TypeAlias = Callable[[Array, str, str | None], object]


def _is_pandas(value: object) -> bool:
    return is_instance(value, "pandas", "Series", "DataFrame")


def _is_xarray(value: object) -> bool:
    return is_instance(value, "xarray", "DataArray", "Variable")


def _unlabelled(result: object, name: str, unit: str | None) -> object:
    return result


def matched(inputs: Mapping[str, Any]) -> tuple[Mapping[str, Any], Relabel]:
    """The inputs, arranged so that NumPy's broadcasting pairs the elements that have the same labels."""
    inputs = {
        name: value.compute() if is_instance(value, "dask.dataframe", "Series", "DataFrame") else value
        for name, value in inputs.items()
    }
    # The rows of a list broadcast against the other inputs, so their labels must fit too.
    rows = [value[0] for value in inputs.values() if isinstance(value, list | tuple) and value]
    if any(_is_pandas(row) or _is_xarray(row) for row in rows):
        require_same_labels(" and ".join(inputs), [*rows, *inputs.values()])
    if any(map(_is_xarray, inputs.values())):
        return _xarray_labels(inputs)
    if indexed := list(filter(_is_pandas, inputs.values())):
        require_same_labels(" and ".join(inputs), indexed)
        return inputs, _pandas_labels(indexed[0])
    return inputs, _unlabelled


def _axes(value: DataFrame | DataArray) -> list[Index | None]:
    """The index of each axis. None stands for a dimension without a coordinate."""
    return value.axes if _is_pandas(value) else [getattr(value, "indexes", {}).get(dim) for dim in value.dims]


def _are_same(ours: Sequence[Index | None], theirs: Sequence[Index | None]) -> bool:
    return len(ours) == len(theirs) and all(
        one is None or other is None or one.equals(other) for one, other in zip(ours, theirs, strict=True)
    )


def require_same_labels(subject: str, values: Sequence[Any]) -> None:
    """Refuse labelled values whose indexes differ, before they are paired by position."""
    labelled = [value for value in values if (_is_pandas(value) or _is_xarray(value)) and value.ndim]
    dimensions = {value.dims for value in labelled if _is_xarray(value)}
    if len(dimensions) > 1 or not all(_are_same(_axes(labelled[0]), _axes(value)) for value in labelled[1:]):
        raise TransportError(f"{subject} have different indexes. Align them first, or pass .to_numpy().")


def _require_fit(result: Array, shape: tuple[int, ...]) -> None:
    if np.shape(result) != shape:
        raise TransportError(
            f"The inputs broadcast to {np.shape(result)}, but their labels are for {shape}. Label all of them, or none."
        )


def _along_dimensions(name: str, table: DataFrame, array: DataArray) -> DataFrame | DataArray:
    """A pandas object, placed so that it broadcasts against the dimensions of `array` that its indexes label."""
    if array.ndim < table.ndim:
        raise TransportError(f"{name} has an index that the DataArray beside it lacks. Convert it with .to_xarray().")
    named = [axis.name for axis in table.axes]
    dims = tuple(named) if set(named) <= set(array.dims) else array.dims[-table.ndim :]
    if not _are_same(table.axes, [array.indexes.get(dim) for dim in dims]):
        raise TransportError(
            f"The index of {name} differs from the coordinate {' or '.join(map(repr, dims))} of the DataArray beside "
            f"it. Align them first, or pass {name}.to_numpy() to pair them by position."
        )
    if dims == array.dims[-table.ndim :]:
        return table
    if any(is_instance(dtype, "pint_pandas", "PintType") for dtype in np.ravel([table.dtypes])):
        raise TransportError(f"{name} labels {dims}, which must then come last in the DataArray. Transpose that.")
    return type(array)(table.to_numpy(), dims=dims, name=getattr(table, "name", None), attrs=table.attrs)


def _broadcast(inputs: Mapping[str, object]) -> dict[str, DataArray]:
    xarray = import_module("xarray")
    labelled = {
        name: value if isinstance(value, xarray.DataArray) else xarray.DataArray(value)
        for name, value in inputs.items()
        if _is_xarray(value)
    }
    try:
        aligned = xarray.broadcast(*xarray.align(*labelled.values(), join="exact", copy=False))
    except ValueError as error:
        raise TransportError(
            f"{' and '.join(labelled)} have different coordinates. Align them first: {error}"
        ) from error
    for name, array in zip(labelled, aligned, strict=True):
        array.encoding = getattr(inputs[name], "encoding", {})  # It says how a valid range is packed.
    return dict(zip(labelled, aligned, strict=True))


def _xarray_labels(inputs: Mapping[str, object]) -> tuple[Mapping[str, object], Relabel]:
    xarray, arrays = import_module("xarray"), _broadcast(inputs)
    keeps_labels = any(isinstance(value, xarray.DataArray) for value in inputs.values())
    if tables := {name: value for name, value in inputs.items() if _is_pandas(value)}:
        require_same_labels(" and ".join(tables), list(tables.values()))
        array = next(iter(arrays.values()))
        if not array.ndim:
            return inputs, _pandas_labels(next(iter(tables.values())))
        inputs = {**inputs, **{name: _along_dimensions(name, table, array) for name, table in tables.items()}}
        arrays = _broadcast({**arrays, **{name: inputs[name] for name in tables}})
    aligned = list(arrays.values())
    coordinates = reduce(lambda one, other: one.merge(other).coords, (array.coords for array in aligned))

    def relabel(result: Any, name: str, unit: str | None) -> Any:
        _require_fit(result, aligned[0].shape)
        attrs = {} if unit is None or is_quantity(result) else {"units": unit.replace("dimensionless", "1")}
        if is_quantity(result):  # xarray needs an array inside, even for one state
            result = type(result)(result.magnitude if result.ndim else np.asarray(result.magnitude), result.units)
        return xarray.DataArray(result, coordinates, aligned[0].dims, name, attrs)

    if keeps_labels:
        return {**inputs, **arrays}, relabel
    return {**inputs, **arrays}, _pandas_labels(next(iter(tables.values()))) if tables else _unlabelled


def _pandas_labels(first: DataFrame) -> Relabel:
    pandas = import_module("pandas")

    def relabel(result: Any, name: str, unit: str | None) -> Any:
        _require_fit(result, first.shape)
        values = result.magnitude if is_quantity(result) else result
        frame = (
            pandas.Series(values, first.index, name=name) if first.ndim == 1 else pandas.DataFrame(values, *first.axes)
        )
        if is_quantity(result) and find_spec("pint_pandas"):
            return frame.astype(import_module("pint_pandas").PintType(result.units, subdtype=float))
        if unit is not None:
            frame.attrs["units"] = unit
        return frame

    return relabel
