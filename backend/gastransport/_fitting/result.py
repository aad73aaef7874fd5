"""A fit, and the ways to write it out."""

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .._base.bibtex import bibtex
from .._base.numeric import BAR, Array
from .._boundary.containers import elementwise
from .._boundary.inputs import within
from .._boundary.units import with_unit
from .._explanation import percent

_OPENFOAM_TERMS = 8
_WITH_PERFECT_GAS = (
    "PengRobinsonGas needs Tc, Vc, Pc and omega. For perfectGas, v2412 needs heRhoThermo with hPolynomial,",
    "and v1912 has no polynomial transport. openfoam.org compiles a missing combination when the solver starts.",
)


def evaluated(form: str, coefficients: tuple[float, ...], T: Array) -> Array:
    if form == "sutherland":
        return coefficients[0] * np.sqrt(T) / (1 + coefficients[1] / T)
    return np.asarray(np.polynomial.polynomial.polyval(T, coefficients))


@dataclass(frozen=True)
class FittedCurve:
    """The fitted formula of one property, in SI units. Call it with a temperature inside its range.

    `coefficients` is (A, S) of A √T/(1 + S/T), or those of a polynomial in T from the constant up. `worst_error` is
    relative to our own value, at temperatures that the fit did not see. `uncertainty` is the highest of that value's.
    """

    form: str
    coefficients: tuple[float, ...]
    unit: str
    T_min: float
    T_max: float
    worst_error: float
    uncertainty: float

    @elementwise
    def __call__(self, T: object) -> Any:
        T, quantity = within("T", T, "K", (self.T_min, self.T_max), "Fit again over a wider range.")
        return with_unit(evaluated(self.form, self.coefficients, T), self.unit, quantity)

    def __str__(self) -> str:
        if self.form == "sutherland":
            return "{!r} * sqrt(T) / (1 + {!r} / T)".format(*self.coefficients).replace("+ -", "- ")
        terms = (f"{c!r}" + ("", " * T", f" * T**{i}")[min(i, 2)] for i, c in enumerate(self.coefficients))
        return " + ".join(terms).replace("+ -", "- ")


@dataclass(frozen=True)
class Fit:
    """The result of `fit`. `p` is zero for zero density. Print it, or use `json()` or `openfoam()`.

    OpenFOAM's Sutherland model derives conductivity from viscosity, by a modified Eucken rule. `eucken_error` is that
    rule's worst error, with our ideal-gas heat capacity; it is None for a polynomial. `density_error` is the worst
    error of the equation of state that `openfoam()` names; it is None at zero density.
    """

    fluid: str
    model: str
    form: str
    T_min: float
    T_max: float
    p: float
    viscosity: FittedCurve
    conductivity: FittedCurve
    eucken_error: float | None
    citations: tuple[str, ...]
    density_error: float | None = None

    @property
    def _subject(self) -> str:
        return f"{self.fluid}, {self.T_min:g}-{self.T_max:g} K, " + (
            f"{self.p / BAR:g} bar" if self.p else "zero density"
        )

    def __str__(self) -> str:
        lines = [f"{self._subject}. T is in K. Do not use the formulas outside this range."]
        for name, unit in (("viscosity", "Pa s"), ("conductivity", "W/(m K)")):
            curve = getattr(self, name)
            lines += [f"{name} [{unit}] = {curve}", f"  {_quality(curve)}"]
        return "\n".join([*lines, f"model: {self.model}", *(f"source: {citation}" for citation in self.citations)])

    def bibtex(self) -> str:
        """An entry for each work in `citations`."""
        return bibtex(self.citations)

    def json(self) -> str:
        """The fields, with null for an uncertainty that is not stated."""
        fields = asdict(
            self, dict_factory=lambda pairs: {key: value if value == value else None for key, value in pairs}
        )
        return json.dumps(fields, indent=2)

    def openfoam(self) -> str:
        """The `transport` entry of a mixture in `thermophysicalProperties` or `physicalProperties`."""
        eos = "perfectGas" if self.form == "sutherland" else "PengRobinsonGas"
        comments = [
            f"{self._subject}, by gastransport ({self.model}).",
            "It goes into mixture, in constant/thermophysicalProperties (openfoam.org: constant/physicalProperties).",
            f"In thermoType, set: transport {self.form}; thermo janaf; equationOfState {eos}; energy sensibleEnthalpy;",
            *([] if self.form == "sutherland" else _WITH_PERFECT_GAS),
            f"Viscosity: {_quality(self.viscosity)}.",
        ]
        if self.density_error is not None:
            comments.append(f"Density: {eos} is off by at most {percent(self.density_error)[1:]} here.")
        if self.eucken_error is not None:
            entries = dict(zip(("As", "Ts"), map(repr, self.viscosity.coefficients), strict=True))
            comments += [
                "Conductivity: OpenFOAM derives it from viscosity and Cv. The polynomial form fits it directly.",
                f"On perfectGas with the true Cp, it is then off by at most {percent(self.eucken_error)[1:]}.",
                "incompressiblePerfectGas may set Cv to Cp, which puts air's about a quarter higher.",
            ]
        else:
            entries = {"muCoeffs<8>": _padded(self.viscosity), "kappaCoeffs<8>": _padded(self.conductivity)}
            comments.append(f"Conductivity: {_quality(self.conductivity)}.")
        lines = [*(f"// {text.replace('±', '+/-')}" for text in comments), "transport", "{"]
        return "\n".join([*lines, *(f"    {key} {value};" for key, value in entries.items()), "}"])


def _padded(curve: FittedCurve) -> str:
    return f"({' '.join([*map(repr, curve.coefficients), *['0'] * _OPENFOAM_TERMS][:_OPENFOAM_TERMS])})"


def _quality(curve: FittedCurve) -> str:
    own = percent(curve.uncertainty) if np.isfinite(curve.uncertainty) else "no stated uncertainty"
    return f"the fit is off by at most {percent(curve.worst_error)[1:]} from values that have {own} themselves"
