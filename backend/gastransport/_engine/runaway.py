"""Whether an extrapolated value still follows the trend that its model has at the limit."""

import numpy as np

from .._base.checks import Checks
from .._base.numeric import Array, Value
from .._terms.model import Model
from .density import Density

# A value may be this many times the trend's, or that much less. Fitted excess terms have poles beyond their range.
_MOST = 1.2
_STEP = 0.01


def check_runaway(
    model: Model, density: Density, name: str, T: Array, p: Array, rho: Array, value: Array, checks: Checks, *x: Value
) -> None:
    """The trend has the excess of the nearest temperature in range.

    Past the last pressure, it is anything between a straight line and an exponential in density.
    """
    dilute, excess = model.dilute[name], model.excess[name]
    inside, highest = np.clip(T, dilute.T_min, dilute.T_max), model.region_of(name).highest_pressure(T)
    is_past = p > highest
    limit = np.where(is_past, density.default.density(np.where(is_past, T, np.nan), highest + 0 * T, *x), rho)
    at_limit, before = (dilute(T, *x) + excess.formula(inside, k * limit, p, *x) for k in (1.0, 1 - _STEP))
    steps = (rho / limit - 1) / _STEP
    trends = at_limit + (at_limit - before) * steps, at_limit * (at_limit / before) ** steps
    ratio = value / np.clip(value, np.minimum(*trends), np.maximum(*trends))
    checks.reject(
        (ratio > _MOST) | ((ratio < 1 / _MOST) & (value > 0)),
        lambda i: (
            f"at {T[i]:g} K and {rho[i]:.4g} kg/m³ the extrapolation runs away: its {name} is {ratio[i]:.2g} times "
            "what the trend at the model's limit gives"
        ),
    )
