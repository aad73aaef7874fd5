"""The solver's Lennard-Jones integrals as stored series, so that a query never runs the solver."""

import math
from functools import cache
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev

from .._base.numeric import Formula, Real, clip, maths, polynomial
from .._base.series import LogSeries, load_series

SERIES_FILE = Path(__file__).with_name("lennard_jones.json")


@cache
def _series() -> dict[str, LogSeries]:
    return load_series(SERIES_FILE)


@cache
def _in_scaled_logarithm(name: str) -> Formula:
    """A* and B* are so nearly level that they need no exponential: a plain series goes through the same nodes."""
    stored = polynomial(coefficients := _series()[name].coefficients)
    if name == "omega11":
        return lambda u: maths(u).exp(stored(u))
    u = chebyshev.chebpts1(len(coefficients))
    return polynomial(chebyshev.cheb2poly(chebyshev.chebfit(u, np.exp(stored(u)), len(u) - 1)).astype(float).tolist())


def lennard_jones(name: str, T: Real, well_depth: float = 1.0) -> Real:
    """The series "omega11", "A" (A*) or "B" (B*). Outside its range, which only extrapolation reaches, it is level.

    All pairs of a mixture share the logarithm of T.
    """
    series = _series()[name]
    scale = 2 / math.log(series.high / series.low)
    u = maths(T).log(T) * scale - (scale * math.log(series.low * well_depth) + 1)
    return _in_scaled_logarithm(name)(clip(u, -1.0, 1.0))
