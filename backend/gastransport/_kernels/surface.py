"""Smooth interpolation in a table, for use in compiled formulas."""

import numpy as np
from numpy.typing import NDArray

from .._base.composition import average
from .._base.numeric import Array
from .operations import Operation
from .tracing import Symbol, as_array, trace_of


def _cell(place: Array, nodes: int) -> tuple[Array, Symbol]:
    """The first of the four nodes around a place, and their weights."""
    place = np.clip(place, 0.0, nodes - 1.0)
    first = np.minimum(np.maximum(np.rint(place - 0.5), 0.0), nodes - 2.0)
    return first, trace_of(place).record(Operation.WEIGHTS, place - first, rows=4)


def _padded(values: NDArray[np.float64]) -> bytes:
    return np.pad(values.astype(np.float64), 1, "reflect", reflect_type="odd").tobytes()


class Surface:
    """Values at the whole numbers from (0, 0) on. Beyond the last node, it is level."""

    def __init__(self, values: NDArray[np.float64]) -> None:
        self._shape = values.shape
        self._numbers = _padded(values)

    def __call__(self, row: Array, column: Array) -> Array:
        (top, down), (left, across) = _cell(row, self._shape[0]), _cell(column, self._shape[1])
        trace, width = trace_of(row, column), self._shape[1] + 2
        corner = top * width + left
        along = [
            trace.record(Operation.INTERPOLATE, corner, across, detail=(self._numbers, i * width)) for i in range(4)
        ]
        weights = [trace.record(Operation.PART, down, detail=i) for i in range(4)]
        return average(list(map(as_array, weights)), list(map(as_array, along)))


class Curve:
    """An interpolated table of one variable, as `Surface` is of two."""

    def __init__(self, values: NDArray[np.float64]) -> None:
        self._nodes, self._numbers = len(values), _padded(values)

    def __call__(self, place: Array) -> Array:
        first, weights = _cell(place, self._nodes)
        return as_array(weights.trace.record(Operation.INTERPOLATE, first, weights, detail=(self._numbers, 0)))
