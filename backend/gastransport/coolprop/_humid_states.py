"""The states of humid air that have a given conductivity or viscosity."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from .._base.composition import TRACE
from .._base.fluids import AIR, H2O
from .._engine.dispatch import fast_path
from .._engine.medium import Medium, medium_of
from ._names import CP

_TEMPERATURE = ("T", "Tdb", "T_db")
# The range of `HAPropsSI`.
_GRIDS = {"T": np.linspace(130.0, 623.15, 40).tolist(), "psi_w": np.linspace(0.0, 0.94145, 40).tolist()}
_HALVINGS = 40
# A value at an end of the range may be off by this much through rounding.
_ROUNDING = 1e-12


def humid_medium(water: float) -> Medium:
    return medium_of((AIR, H2O), (1 - water, water)) if water > TRACE else medium_of((AIR,), ())


def _last_with_value(miss: Callable[[float], float], inside: float, outside: float) -> float:
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        inside, outside = (inside, middle) if math.isnan(miss(middle)) else (middle, outside)
    return inside


def _roots(miss: Callable[[float], float], grid: list[float]) -> Iterator[float]:
    """`miss` is NaN where there is no state, and may have one peak."""
    from scipy.optimize import brentq, minimize_scalar

    found = {x: miss(x) for x in grid}
    for pair in pairwise(grid):
        inside, outside = sorted(pair, key=lambda x: math.isnan(found[x]))
        if math.isnan(found[outside]) and not math.isnan(found[inside]):
            edge = _last_with_value(miss, inside, outside)
            found[edge] = miss(edge)
    known = sorted(x for x in found if not math.isnan(found[x]))
    # Two roots beside the peak may lie within one step.
    if len(known) > 1 and found[top := max(known, key=found.__getitem__)] < 0:
        near = known[max(known.index(top) - 1, 0) : known.index(top) + 2]
        peak = float(minimize_scalar(lambda x: -miss(x), bounds=(near[0], near[-1]), method="bounded").x)
        found[peak], known = miss(peak), sorted({*known, peak})
    yield from (x for x in known if abs(found[x]) <= _ROUNDING)
    for low, high in pairwise(known):
        if found[low] * found[high] < 0 and min(abs(found[low]), abs(found[high])) > _ROUNDING:
            yield float(brentq(miss, low, high, xtol=1e-14))


def states_with(output: str, wanted: float, p: float, key: str, known: float) -> tuple[str, list[float]]:
    """The key that is still needed beside the pressure and `key`, and its values that give what is wanted."""
    unknown = "psi_w" if key in _TEMPERATURE else "T"

    def miss(x: float) -> float:
        try:
            T, water = (known, x) if key in _TEMPERATURE else (x, CP.HAPropsSI("psi_w", "T", x, "P", p, key, known))
        except ValueError:
            return math.nan
        medium = humid_medium(water)
        value = fast_path(medium, medium.engine.evaluations[output].silent, T, p, None)
        return math.nan if value is None else value / wanted - 1

    return unknown, sorted(_roots(miss, _GRIDS[unknown])) if wanted > 0 else []
