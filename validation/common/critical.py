"""Which states count as near a critical point, so that a comparison can take them apart."""

import numpy as np

from gastransport._base.numeric import Mask, Value
from gastransport._engine.medium import FluidName, chosen


def is_near_critical(fluid: FluidName, T: Value, rho: Value, added: float = 0.03) -> Mask:
    """Whether the critical point adds more than `added` to the relative uncertainty of the conductivity."""
    medium, (T, rho) = chosen(fluid), np.broadcast_arrays(np.atleast_1d(T) + 0.0, rho)
    with np.errstate(all="ignore"):
        return medium.engine.model.region.critical_uncertainty(("conductivity",), T, rho, *medium.fractions) > added
