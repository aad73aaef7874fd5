"""The way that every query takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy import ndarray  # It saves a look-up in every call.

from .._base.numeric import BLOCK, Array
from .._base.screen import Screen
from .._boundary import containers
from .._boundary.blocks import POLICIES, Job
from .._boundary.units import SI_UNITS, Conversion, is_quantity, quantity_like, scalar_in_si
from .._errors import EstimateWarning, TransportError, unknown_choice
from .._explanation import Explanation
from .._properties import Derivatives
from .evaluation import BY_DENSITY, BY_PRESSURE, Evaluation, Terms
from .explainer import Explainer
from .medium import Medium

PLAIN_NUMBERS = frozenset((float, int, np.float64))
# The kernel takes no integer that is too large for a float.
_LARGEST = 1e300


def answer(medium: Medium, key: str, T: object, p: object, rho: object, policy: str) -> Any:
    """The result, or a sequence of them if the key has several.

    The program answers every ordinary state. Plain input reaches it directly. Any other input, and any in which it
    leaves a state open, goes through the boundary to `Evaluation.value`, which gives the open states to NumPy.
    """
    evaluation = medium.engine.evaluations[key]
    if policy in POLICIES and (found := fast_path(medium, evaluation, T, p, rho)) is not None:
        return found
    columns, kernel = [(recipe.name, recipe.unit) for recipe in evaluation.recipes], _Kernel(medium, key)
    found = _through_boundary(kernel, columns, T, p, rho, policy)
    # Only now is the warning known to have reached the user, and not to have been lost to an error.
    if EstimateWarning in kernel.warnings:
        evaluation.has_warned()
    return found if len(columns) > 1 else found[0]


def slopes(medium: Medium, key: str, T: object, p: object, rho: object, policy: str) -> Derivatives:
    value, dT, second = answer(medium, key + (" by p" if rho is None else " by rho"), T, p, rho, policy)
    return Derivatives(value, dT, None if p is None else second, None if rho is None else second)


def explanation(medium: Medium, key: str, T: object, p: object, rho: object, policy: str) -> Explanation:
    """No program keeps the terms of a value, so here every state goes to NumPy."""
    evaluation, explainer = medium.engine.evaluations[key], Explainer()
    units = (*[evaluation.recipe.unit] * 3, SI_UNITS["rho"], None, None, None, "K", "Pa")
    columns = list(zip(Terms._fields, units, strict=True))
    values = _through_boundary(_Kernel(medium, key, explainer), columns, T, p, rho, policy)
    found = explainer.explanation(evaluation, medium.fluid.formula, values, p is not None, not (p is rho is None))
    return replace(found, notes=(*medium.roster.notes, *found.notes)) if medium.roster else found


def fast_path(medium: Medium, evaluation: Evaluation, T: Any, p: Any, rho: Any) -> Any:
    """The program's result for numbers, single quantities or short arrays of floats; None if it has none.

    The boundary would cost these many times the work itself.
    """
    if evaluation.warned_under is not None:
        evaluation = evaluation.current()
    if p is None:
        given, second = BY_DENSITY, rho
    elif rho is None:
        given, second = BY_PRESSURE, p
    else:
        return None
    if type(x := medium.x) is not ndarray:
        return None
    found: Any
    if type(T) in PLAIN_NUMBERS and (type(second) in PLAIN_NUMBERS or second is None):
        if not evaluation.T_min <= T <= evaluation.T_max:
            return None
        if not second:
            if second is None and T < evaluation.liquid_below:
                return None
            found = evaluation.zero_density and float(evaluation.zero_density(float(T), *x.tolist()))
            return found if found == found else None
        if evaluation.compiles and 0.0 < second < _LARGEST:
            found = evaluation.programs[given].one(x, T, second, 0.0)
            return found if found == found else None
    elif columns := _short_columns(T, second):
        if evaluation.compiles:
            found, has_gaps = evaluation.programs[given].many(x, *columns)
            return None if has_gaps else found
    elif (like := next(filter(is_quantity, (T, second)), None)) is not None:
        molar_mass = None if rho is None else medium.molar_mass_for_units
        state = scalar_in_si("T", T), scalar_in_si("p", p), scalar_in_si("rho", rho, molar_mass)
        if all(type(value) in PLAIN_NUMBERS or value is None for value in state):
            found, recipes = fast_path(medium, evaluation, *state), evaluation.recipes
            if type(found) is list:
                return [quantity_like(like, one, recipe.unit) for one, recipe in zip(found, recipes, strict=True)]
            return found and quantity_like(like, found, recipes[0].unit)
    return None


def _short_columns(T: object, second: object) -> list[Array] | None:
    array = T if type(T) is ndarray else second
    if type(array) is not ndarray or array.ndim != 1 or not 0 < len(array) <= BLOCK:
        return None
    columns = []
    for given in (T, second):
        column = np.full(len(array), given) if type(given) in (float, np.float64) else given
        if type(column) is not ndarray or column.dtype != np.float64 or column.shape != array.shape:
            return None
        columns.append(column)
    # Zero density needs no program.
    return columns if columns[1][0] else None


@dataclass(frozen=True)
class _Kernel:
    """An evaluation in a form that pickles. A copy sent to a dask worker gets an explainer of its own."""

    medium: Medium
    key: str
    explainer: Explainer | None = None
    is_molar: bool = False
    warnings: set[type[Exception]] = field(default_factory=set)  # the kinds that it has met

    def __call__(self, T: Array, p: Array | None, rho: Array | None, screen: Screen, *columns: Array) -> Array | Terms:
        evaluation = self.medium.engine.evaluations[self.key]
        T, rho, x = self.medium.at_states(T, rho, self.is_molar, columns, screen)
        if self.explainer:
            return self.explainer(evaluation, T, p, rho, screen, *x)
        values = evaluation.current().value(T, p, rho, screen, *x)
        self.warnings.update(finding.kind for finding in screen.findings)
        return values

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (replace(self.medium, inputs=None), self.key, self.explainer and Explainer(), self.is_molar)


def _through_boundary(
    kernel: _Kernel, columns: Sequence[tuple[str, str | None]], T: object, p: object, rho: object, policy: str
) -> Sequence[object]:
    medium, subject = kernel.medium, kernel.medium.subject(kernel.key)
    if policy not in POLICIES:
        raise unknown_choice("out_of_range", policy, POLICIES)
    if p is not None and rho is not None:
        raise TransportError("Give p or rho, not both: with T, either one fixes the state.")
    inputs = {"T": T} | {name: value for name, value in (("p", p), ("rho", rho)) if value is not None}
    if len(inputs) == 1 and medium.engine.evaluations[kernel.key].needs_density:
        raise TransportError(f"{subject}: there is no zero-density value. Give a pressure p, or the density rho.")

    def make_job(conversions: Mapping[str, Conversion], bare_T: bool) -> Job:
        is_molar = "rho" in conversions and conversions["rho"].is_molar
        return Job(replace(kernel, is_molar=is_molar), len(columns), policy, subject, conversions, bare_T)

    return containers.evaluate(make_job, {**inputs, **(medium.inputs or {})}, columns, medium.molar_mass_for_units)
