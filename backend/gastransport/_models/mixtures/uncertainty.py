"""What a mixture's value may be off by. The figures are ours, and were set with the measurements in view."""

import numpy as np

from ..._base.composition import Fractions, average
from ..._base.fluids import OWN_FLUIDS, Fluid
from ..._base.numeric import Array, Value
from ..pure.kinds import STRETCHED
from ..pure.pure_values import dense_figure, pure_values
from .region import mixedness

RULE = 0.02
# What the conductivity adds for half hydrogen or helium: it lies 5–7 % below measurements of H2 with CH4.
LIGHT, _LIGHT_BELOW = 0.04, 0.005
# A share of the excess: for a component with a paper of ours, and for mixing.
OWN_EXCESS, MIXED_EXCESS = 0.05, 0.06


def dilute_uncertainty(fluids: tuple[Fluid, ...], choice: str, output: str, T: Array, *x: Value) -> Array:
    """Relative."""
    own = average(x, [pure_values(fluid, choice)[output].uncertainty(T) for fluid in fluids])
    light = average(x, [float(output == "conductivity" and fluid.molar_mass < _LIGHT_BELOW) for fluid in fluids])
    return own + RULE * mixedness(x) + 4 * LIGHT * light * (1 - light)


def _own_share(fluid: Fluid, output: str, T_reduced: Array) -> Value:
    """A model of CoolProp's that is stretched past its range is no better than a borrowed one."""
    if fluid in OWN_FLUIDS:
        return OWN_EXCESS
    is_stretched = T_reduced * fluid.T_critical > pure_values(fluid)[output].T_max
    return np.maximum(dense_figure(fluid, output)[0], STRETCHED * is_stretched)


def excess_uncertainty(fluids: tuple[Fluid, ...], x: Fractions, output: str, T_reduced: Array) -> Array:
    """Relative to the excess."""
    return average(x, [_own_share(fluid, output, T_reduced) for fluid in fluids]) + MIXED_EXCESS * mixedness(x)
