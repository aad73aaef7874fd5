"""Smooth positive functions of temperature as short series, to stand in for a slow source."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from .lazy import lazy
from .numeric import Array, ArrayFormula, Formula, Real, maths, polynomial
from .package_files import read_json


@dataclass(frozen=True)
class LogSeries:
    """ln f as a polynomial in ln T, scaled to −1…1 between `low` and `high`."""

    low: float
    high: float
    coefficients: tuple[float, ...]

    @classmethod
    def through(cls, function: ArrayFormula, low: float, high: float, degree: int) -> "LogSeries":
        """Interpolate a function of an array at Chebyshev nodes."""

        def logarithm(x: Array) -> Any:
            return np.log(function(log_spaced(x, low, high)))

        series = chebyshev.chebinterpolate(logarithm, degree)
        return cls(low, high, tuple(chebyshev.cheb2poly(series).tolist()))

    @lazy
    def formula(self) -> Formula:
        series = polynomial(self.coefficients)
        scale = 2 / math.log(self.high / self.low)
        shift = scale * math.log(self.low) + 1

        def evaluate(T: Real) -> Real:
            xp = maths(T)
            return xp.exp(series(xp.log(T) * scale - shift))

        return evaluate


def log_spaced(x: Array, low: float, high: float) -> Array:
    """Map −1…1 onto low…high, evenly in the logarithm."""
    return low * (high / low) ** ((x + 1) / 2)


def matching_series(function: ArrayFormula, low: float, high: float, tolerance: float = 1e-11) -> Array:
    """The coefficients of a series that matches the function at 257 temperatures; none if no series does."""
    T = np.geomspace(low, high, 257)
    exact = function(T)
    for degree in range(8, 41, 4):
        series = LogSeries.through(function, low, high, degree)
        if np.abs(series.formula(T) / exact - 1).max() < tolerance:
            return np.array(series.coefficients)
    return np.empty(0)


def load_series(path: Path) -> dict[str, LogSeries]:
    """The series in a generated file."""
    stored = read_json(path)["series"]
    return {name: LogSeries(s["low"], s["high"], tuple(s["coefficients"])) for name, s in stored.items()}
