"""A formula that runs in the compiled kernel."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.lazy import lazy
from .._base.stock import until_changed
from . import operations as at
from .assembly import assemble
from .tracing import Symbol, Trace

_NO_PARAMETERS = np.empty(0)


class Compiled:
    """A formula of one to three numbers, for floats or for arrays that broadcast. It is traced on first use.

    It may take `parameters` after those, such as a mixture's fractions, which `given` supplies. It may give a tuple
    of several results. Called from another compiled formula, it becomes part of that.
    """

    def __init__(self, formula: Callable[..., Any], inputs: int, parameters: int = 0) -> None:
        self._formula, self._inputs, self._parameter_count = formula, inputs, parameters
        self._parameters: Any = _NO_PARAMETERS
        self._programs: list[NDArray[np.int64]] = []  # shared with its copies; empty until it is traced
        until_changed(self)

    def clear(self) -> None:
        self._programs.clear()
        for name in ("_program", "_sizes", "one", "_many"):
            vars(self).pop(name, None)

    def given(self, parameters: Any) -> "Compiled":
        """With its parameters: an array of them, an array with a column for each state, or a tuple of symbols."""
        copy = Compiled(self._formula, self._inputs, self._parameter_count)
        vars(copy).update(_parameters=parameters, _programs=self._programs)
        return copy

    @lazy
    def _program(self) -> NDArray[np.int64]:
        if not self._programs:
            trace = Trace(3 + self._parameter_count)
            found = self._formula(*trace.inputs[: self._inputs], *trace.inputs[3:])
            results = found if isinstance(found, tuple) else (found,)
            self._programs.append(assemble(trace, [trace.symbol(result).place for result in results]))
        return self._programs[0]

    @lazy
    def _flat_parameters(self) -> NDArray[np.float64]:
        if len(self._parameters) != self._parameter_count:
            raise TypeError(f"The formula takes {self._parameter_count} parameters.")
        return np.array(self._parameters, np.float64, order="C").reshape(-1)

    @lazy
    def _sizes(self) -> tuple[int, int]:
        """How many results it has, and how much room it needs to work in."""
        return int(self._program[at.RESULTS]), int(self._program[at.ROWS]) * at.WIDTH

    @lazy
    def one(self) -> Callable[[float, float, float], Any]:
        """The quickest way to one state. It takes three numbers, whatever the formula uses."""
        from .machine import run_one

        program, parameters, results = self._program, self._flat_parameters, self._sizes[0]
        if program[at.ROWS] > at.MOST_ROWS or np.ndim(self._parameters) > 1:
            return lambda *state: self.many(*np.array(state, float)[:, None])[0][..., 0].tolist()
        if results == 1:
            return partial(run_one, program, parameters)
        blank = np.concatenate([parameters, np.zeros(results)])
        skipped = len(parameters)

        def several(first: float, second: float, third: float) -> list[float]:
            extra = blank.copy()
            run_one(program, extra, first, second, third)
            found: list[float] = extra.tolist()
            return found[skipped:] if skipped else found

        return several

    @lazy
    def _many(self) -> Callable[..., bool]:
        from .machine import run_many

        return partial(run_many, self._program, self._flat_parameters)

    @lazy
    def _state_count(self) -> int | None:
        return self._parameters.shape[1] if np.ndim(self._parameters) > 1 else None

    def many(self, *columns: NDArray[np.float64]) -> tuple[NDArray[np.float64], bool]:
        """The results, a row each if there are several, and whether the first has a NaN. It takes 1-D arrays."""
        count, (results, room) = self._state_count or len(columns[0]), self._sizes
        for column in columns:
            # The kernel would read past the end, or misread, in silence.
            if column.dtype != np.float64 or column.shape != (count,):
                raise TypeError("A kernel takes 1-D arrays of float64 that have one length.")
        aligned = [column if column.flags.aligned else column.copy() for column in columns]
        found = np.empty(results * count)
        has_gaps = self._many(*(*aligned, aligned[0], aligned[0])[:3], found, np.zeros(room))
        return found if results == 1 else found.reshape(results, count), has_gaps

    def __call__(self, *inputs: Any) -> Any:
        if type(self._parameters) is tuple or any(isinstance(value, Symbol) for value in inputs):
            return self._formula(*inputs, *self._parameters)
        if all(type(value) is float for value in inputs):
            return self.one(*(*inputs, 0.0, 0.0)[:3])
        arrays = np.broadcast_arrays(*(np.asarray(value, np.float64) for value in inputs))
        found = self.many(*(array.reshape(-1) for array in arrays))[0]
        return found.reshape(found.shape[:-1] + arrays[0].shape)
