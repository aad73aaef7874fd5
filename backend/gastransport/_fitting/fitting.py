"""The fit itself: least squares in the relative error, on nodes that crowd towards the ends of the range."""

from typing import Literal

import numpy as np
from numpy.polynomial import Polynomial

from .._base.numeric import BAR, GAS_CONSTANT, Array
from .._boundary.blocks import TO_GO_ON
from .._boundary.inputs import to_si
from .._engine.dispatch import answer, explanation
from .._engine.engine import Basis, Eos
from .._engine.medium import FluidName, Medium, chosen
from .._errors import OutOfRangeError, TransportError, TransportWarning, TwoPhaseError, unknown_choice, warn
from .._explanation import Explanation
from .result import Fit, FittedCurve, evaluated

FORMS = ("sutherland", "polynomial")
DEFAULT_DEGREE, _HIGHEST_DEGREE = 4, 7
# The nodes are Chebyshev's. They are irrational fractions of the range, so the evenly spaced test points miss them all.
_NODES, _TEST_POINTS = 64, 1001
POOR_FROM = 0.05


def _coefficients(form: str, degree: int, T: Array, values: Array) -> tuple[float, ...]:
    if form == "sutherland":
        # √T over the value is a straight line in 1/T.
        line = np.sqrt(T) / values
        constant, slope = Polynomial.fit(1 / T, line, 1, w=1 / line).convert().coef.astype(float)
        return tuple(float(f"{number:.7g}") for number in (1 / constant, slope / constant))
    return tuple(float(f"{number:.12g}") for number in Polynomial.fit(T, values, degree, w=1 / values).convert().coef)


def _range(T: object) -> tuple[float, float]:
    limits = to_si("T", T, "K")[0]
    if limits.shape != (2,) or not limits[0] < limits[1] < np.inf:
        raise TransportError(f"T must be the lowest and the highest temperature, such as (300, 1500), but it is {T}.")
    return float(limits[0]), float(limits[1])


def _explained(medium: Medium, output: str, T: Array, p: float | None) -> Explanation:
    try:
        # The ends come first and alone, so that an error names them and no index.
        for end in (T[0], T[-1]):
            answer(medium, output, end, p, None, "raise")
        return explanation(medium, output, T, p, None, "raise")
    except OutOfRangeError as error:
        raise type(error)(str(error).replace(TO_GO_ON, " Fit a narrower range.")) from None


def _require_one_phase(T: Array, density: Array, p: float) -> None:
    jumps = np.flatnonzero(density[:-1] > 1.5 * density[1:])
    if len(jumps):
        raise TwoPhaseError(f"The fluid boils near {T[jumps[0]]:.4g} K at {p / BAR:g} bar. Fit one side of that.")


def _eucken_error(medium: Medium, viscosity: FittedCurve, T: Array, conductivity: Array) -> float:
    R = GAS_CONSTANT / medium.fluid.molar_mass
    cv = medium.engine.model.dilute["heat_capacity"](T, *medium.fractions) / medium.fluid.molar_mass - R
    return float(np.abs(viscosity(T) * (1.32 * cv + 1.77 * R) / conductivity - 1).max())


def fit(
    fluid: FluidName,
    T: object,
    p: object = None,
    *,
    form: Literal["sutherland", "polynomial"] = "sutherland",
    degree: int | None = None,
    model: str | None = None,
    eos: Eos = None,
    basis: Basis = "mole",
) -> Fit:
    """Formulas for viscosity and conductivity between the two temperatures in `T`, at one pressure or zero density.

    A polynomial has `degree` 4 unless you set it, up to 7. A fit that is off by more than 5 % comes with a warning.

    >>> air = fit("Air", T=(250, 400), p=1e5)
    >>> round(air.viscosity(300.0) * 1e6, 1), air.viscosity.worst_error < 0.001
    (18.5, True)
    """
    if form not in FORMS:
        raise unknown_choice("form", form, FORMS)
    if degree is not None and (form != "polynomial" or type(degree) is not int or not 0 <= degree <= _HIGHEST_DEGREE):
        raise TransportError(f"degree is for the polynomial form, and is a whole number from 0 to {_HIGHEST_DEGREE}.")
    medium, (low, high), pressure = (
        chosen(fluid, model, eos, basis),
        _range(T),
        to_si("p", 0.0 if p is None else p, "Pa")[0],
    )
    if medium.inputs or pressure.ndim or np.isnan(pressure):
        raise TransportError("A fit is for one composition and one pressure. Give each as a single number.")
    nodes = low + (high - low) * (1 - np.cos(np.pi * (np.arange(_NODES) + 0.5) / _NODES)) / 2
    unseen, at = np.linspace(low, high, _TEST_POINTS), None if p is None else float(pressure)
    curves, found = {}, {}
    for output in ("viscosity", "conductivity"):
        exact = found[output] = _explained(medium, output, unseen, at)
        _require_one_phase(unseen, exact.density, float(pressure))
        values = answer(medium, output, nodes, at, None, "raise")
        coefficients = _coefficients(form, DEFAULT_DEGREE if degree is None else degree, nodes, values)
        error = float(np.abs(evaluated(form, coefficients, unseen) / exact.value - 1).max())
        if not error <= POOR_FROM:
            advice = "the polynomial form" if form == "sutherland" else "a higher degree"
            warn(
                TransportWarning(f"The fit of {output} is off by up to {error:.1%}. Try {advice}, or a narrower range.")
            )
        unit = medium.engine.evaluations[output].recipe.unit
        curves[output] = FittedCurve(form, coefficients, unit, low, high, error, float(exact.uncertainty.max()))
    eucken = _eucken_error(medium, curves["viscosity"], unseen, exact.value) if form == "sutherland" else None
    citations = tuple(dict.fromkeys(citation for one in found.values() for citation in one.citations))
    return Fit(
        medium.fluid.formula,
        medium.engine.model.name,
        form,
        low,
        high,
        float(pressure),
        curves["viscosity"],
        curves["conductivity"],
        eucken,
        citations,
    )
