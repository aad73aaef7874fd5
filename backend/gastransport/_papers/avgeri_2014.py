"""Viscosity of benzene: S. Avgeri et al., J. Phys. Chem. Ref. Data 43, 033103 (2014).

The coefficients are taken from CoolProp. Its fluid file has the terms at zero and low density.
"""

import numpy as np

from .._base.numeric import Array

_C = (-9.98945, 86.06260, 2.74872, 1.11130, -1.0, -134.1330, -352.473, 6.60989, 88.4174)


def higher_order_viscosity(T: Array, rho: Array) -> Array:
    c, reduced, delta = _C, T / 562.02, rho / 304.792
    crowding = c[1] / (c[2] + c[3] * reduced + c[4] * delta)
    terms = c[0] * delta + crowding + (c[5] + c[6] * delta) / (c[7] + c[8] * delta**2)
    return 1e-6 * delta ** (5 / 3) * np.sqrt(reduced) * terms
