"""Measured nitrogen, 50–500 °C, on the isobars 0.7, 50 and 100 atm. Equation numbers are the paper's."""

from functools import reduce
from operator import or_

import numpy as np

from .._base.checks import Checks
from .._base.fluids import N2
from .._base.numeric import ATMOSPHERE, ZERO_CELSIUS, Array, Mask, Real, polynomial
from .._terms.model import Correlation, Excess, Model, Note, Source, constant
from .._terms.region import Region

NAME = "nuttall-ginnings-1957"
CITATION = "R. L. Nuttall and D. C. Ginnings, J. Res. Natl. Bur. Stand. 58, 271 (1957)"

# Pressure in atm to conductivity in 1e-4 W/(cm K), as a function of °C.
_ISOBARS = {
    0.7: polynomial((2.495, 6.366e-3, -1.065e-6)),  # Eq. 12
    50: polynomial((2.714, 0.005897)),  # Eq. 10
    100: polynomial((3.161, 2.9317e-3, 9.0761e-6, -8.8318e-9)),  # Eq. 11
}
_PRINTED_UNIT = 1e-2  # W/(m K)
_T_RANGE = (ZERO_CELSIUS + 50, ZERO_CELSIUS + 500)
# So that 50.66 bar counts as 50 atm.
_ISOBAR_TOLERANCE = 1e-3
_ONLY_ISOBARS = "only p = 0.7, 50 and 100 atm were measured"


def eucken_conductivity(viscosity: Real, heat_capacity: Real) -> Real:
    """Eq. 9, for 0.7 atm, from a viscosity and the specific heat at constant volume, all in SI units."""
    return 1.059 * viscosity * (heat_capacity + 9 / 4 * 8.317e3 / 28.016)


def _isobar(atmospheres: float) -> Correlation:
    def formula(T: Real) -> Real:
        return _PRINTED_UNIT * _ISOBARS[atmospheres](T - ZERO_CELSIUS)

    return Correlation(formula, *_T_RANGE, constant(0.005), (Source(NAME, CITATION),), _NOTES)


_NOTES = (
    Note(
        "The dilute term is the 0.7 atm isobar, Eq. 12. The uncertainty is that of the measurements; the equations "
        "miss them by up to 0.8%, and our default nitrogen differs from them by up to 3%."
    ),
    Note(
        "The paper recommends Eq. 12 up to 400 °C. At 500 °C it is 0.3% below the measurement.",
        lambda T, rho: (T > ZERO_CELSIUS + 400) & (rho < 1),
    ),
)
_CURVES = {atmospheres: _isobar(atmospheres) for atmospheres in _ISOBARS}


def _on_isobar(p: Array, atmospheres: float) -> Mask:
    return abs(p / (atmospheres * ATMOSPHERE) - 1) <= _ISOBAR_TOLERANCE


def _excess(T: Array, rho: Array, p: Array) -> Array:
    low = _CURVES[0.7](T)
    return 0.0 * p + sum(np.where(_on_isobar(p, atm), _CURVES[atm](T) - low, 0.0) for atm in (50, 100))


def _excess_uncertainty(T: Array, rho: Array, p: Array, dilute: Array, excess: Array) -> Array:
    """Sec. 5.1: 0.5 %, and up to 1 % more at the highest pressure."""
    return 0.005 * excess + np.where(_on_isobar(p, 100), 0.01 * (dilute + excess), 0.0)


class _Isobars(Region):
    has_zero_density = False

    def describe(self) -> str:
        return _ONLY_ISOBARS

    def check_pressure(self, T: Array, p: Array, checks: Checks) -> None:
        is_measured = reduce(or_, (_on_isobar(p, atmospheres) for atmospheres in _ISOBARS))
        checks.reject(~is_measured & (p >= 0), lambda i: f"p = {p[i] / ATMOSPHERE:g} atm, but {_ONLY_ISOBARS}")


MODELS = (
    Model(
        NAME,
        N2,
        CITATION,
        dilute={"conductivity": _CURVES[0.7]},
        excess={"conductivity": Excess(_excess, _excess_uncertainty, (Source(NAME, CITATION),))},
        region=_Isobars(N2, 100 * ATMOSPHERE),
    ),
)
