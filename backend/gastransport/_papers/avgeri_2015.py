"""Viscosity of toluene: S. Avgeri et al., J. Phys. Chem. Ref. Data 44, 033101 (2015).

The coefficients are taken from CoolProp. Its fluid file has the terms at zero and low density.
"""

import numpy as np

from .._base.numeric import Array

_C = (19.919216, -2.6557905, -135.904211, -7.9962719, -11.014795, -10.113817)


def higher_order_viscosity(T: Array, rho: Array) -> Array:
    c, reduced, delta = _C, T / 591.75, rho / 291.987
    terms = (c[0] + c[1] * delta**3) / reduced + c[2] * delta**2 / (delta**2 + c[3] + c[4] * reduced) + c[5]
    return 1e-6 * delta ** (5 / 3) * np.sqrt(reduced) * terms
