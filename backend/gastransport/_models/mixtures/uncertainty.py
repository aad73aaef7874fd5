"""What a mixture's value may be off by. The figures are ours, and were set with the measurements in view."""

import numpy as np

from ..._base.composition import Fractions, average
from ..._base.fluids import FLUIDS, Fluid
from ..._base.numeric import Array, Value
from ..pure.pure_values import BORROWED_EXCESS, OWN_EXCESS, is_estimated, pure_values
from .region import mixedness

RULE = 0.02
# The share of the excess that mixing adds.
MIXED_EXCESS = 0.06


def dilute_uncertainty(fluids: tuple[Fluid, ...], output: str, T: Array, *x: Value) -> Array:
    """Relative."""
    return average(x, [pure_values(fluid)[output].uncertainty(T) for fluid in fluids]) + RULE * mixedness(x)


def _own_share(fluid: Fluid, output: str, T_reduced: Array) -> Value:
    """A model of CoolProp's that is stretched past its range is no better than a borrowed one."""
    if fluid in FLUIDS:
        return OWN_EXCESS
    is_rough = is_estimated(fluid, output) | (T_reduced * fluid.T_critical > pure_values(fluid)[output].T_max)
    return np.where(is_rough, BORROWED_EXCESS, OWN_EXCESS)


def excess_uncertainty(fluids: tuple[Fluid, ...], x: Fractions, output: str, T_reduced: Array) -> Array:
    """Relative to the excess."""
    return average(x, [_own_share(fluid, output, T_reduced) for fluid in fluids]) + MIXED_EXCESS * mixedness(x)
