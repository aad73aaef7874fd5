"""The excess of a liquid mixture: the geometric mean of its components', each as far compressed from saturation."""

import numpy as np

from ..._base.composition import Fractions, average
from ..._base.fluids import Fluid
from ..._base.numeric import Array
from .liquid_tables import log_excess, saturated_delta

# Their molecules cling to each other, which no rule of corresponding states can follow.
_ASSOCIATING = {"H2O", "HeavyWater", "NH3", "Methanol", "Ethanol", "PropyleneGlycol", "HydrogenChloride", "Acetone"}
# A liquid may hold this share of them, and the second of components whose own liquid nobody knows.
MOST_ASSOCIATING, MOST_UNKNOWN = 0.01, 0.1


def is_associating(fluid: Fluid) -> bool:
    return fluid.formula in _ASSOCIATING


def liquid_excess(
    fluids: tuple[Fluid, ...], choice: str, output: str, T_reduced: Array, delta: Array, x: Fractions
) -> Array:
    """Over `excess_scale`."""
    compression = delta / average(x, [saturated_delta(fluid, T_reduced) for fluid in fluids])
    logs = [log_excess(fluid, choice, output, T_reduced, compression) for fluid in fluids]
    return np.exp(average(x, logs))
