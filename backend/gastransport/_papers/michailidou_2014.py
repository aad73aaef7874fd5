"""Viscosity of heptane: E. K. Michailidou et al., J. Phys. Chem. Ref. Data 43, 023103 (2014).

The coefficients are taken from CoolProp. Its fluid file has the terms at zero and low density.
"""

import numpy as np

from .._base.numeric import Array

_C = (22.15000, -15.00870, 3.71791, 77.72818, 9.73449, 9.51900, -6.34076, -2.51909)


def higher_order_viscosity(T: Array, rho: Array) -> Array:
    c, reduced, delta = _C, T / 540.13, rho / 232
    free_volume = c[4] + c[5] * reduced + delta * (c[6] + delta + c[7] * reduced)
    return 1e-6 * delta ** (5 / 3) * np.sqrt(reduced) * (c[0] + delta * (c[1] + delta * c[2]) + c[3] / free_volume)
