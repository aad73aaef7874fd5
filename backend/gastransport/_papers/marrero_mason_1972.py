"""Marrero and Mason's correlations of the measured diffusion coefficients of pairs of gases, in equal parts.

With pD in atm cm²/s:

    Table 12:  pD = 1e-3 A T^s / [ln(1e8 φ₀/T)]² exp(−S/T − S₂/T²)
    Table 13:  pD = 1e-5 A T^s exp(−S/T)
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import ATMOSPHERE, Array
from .._base.package_files import read_json

NAME = "marrero-mason-1972"
CITATION = "T. R. Marrero and E. A. Mason, J. Phys. Chem. Ref. Data 1, 3 (1972), doi:10.1063/1.3253094"
# The limits of uncertainty at these temperatures. The figures for the miscellaneous pairs are ours.
LIMITS_AT = (300.0, 500.0, 1000.0)
_LIMITS = {
    "I": (0.01, 0.02, 0.05),
    "II": (0.02, 0.03, 0.07),
    "III": (0.03, 0.04, 0.1),
    "miscellaneous": (0.05, 0.07, 0.1),
}


class Row(NamedTuple):
    A: float
    s: float
    phi0: float
    S: float
    S2: float
    T_min: float
    T_max: float
    group: str

    def __call__(self, T: Array) -> Array:
        """pD in Pa m²/s."""
        scale = 1e-3 / np.log(1e8 * self.phi0 / T) ** 2 if self.phi0 else 1e-5
        return 1e-4 * ATMOSPHERE * self.A * scale * np.exp(self.s * np.log(T) - (self.S + self.S2 / T) / T)

    def uncertainty(self, T: Array) -> Array:
        return np.interp(T, LIMITS_AT, _LIMITS[self.group])


@cache
def table() -> dict[frozenset[str], list[Row]]:
    """The rows for each pair of formulas. Water with air or oxygen has two, of which the colder comes first."""
    found: dict[frozenset[str], list[Row]] = {}
    for first, second, *row in read_json(Path(__file__).with_suffix(".json"))["pairs"]:
        found.setdefault(frozenset((first, second)), []).append(Row(*row))
    return found


def rows_of(one: Fluid, other: Fluid) -> list[Row]:
    return table().get(frozenset((one.formula, other.formula)), [])
