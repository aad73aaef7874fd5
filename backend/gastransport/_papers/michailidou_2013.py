"""Viscosity of hexane: E. K. Michailidou et al., J. Phys. Chem. Ref. Data 42, 033104 (2013).

The coefficients are taken from CoolProp. Its fluid file has the terms at zero and low density.
"""

import numpy as np

from .._base.numeric import Array

_C = (
    2.53402335, -9.724061002, 0.469437316, 158.5571631, 72.42916856, 10.60751253, 8.628373915, -6.61346441,
    -2.212724566,
)  # fmt: skip


def higher_order_viscosity(T: Array, rho: Array) -> Array:
    c, reduced, delta = _C, T / 507.82, rho / 233.182
    free_volume = c[5] + c[6] * reduced + delta * (c[7] + delta + c[8] * reduced)
    terms = c[0] / reduced + c[1] / (c[2] + reduced + c[3] * delta**2) + c[4] * (1 + delta) / free_volume
    return 1e-6 * delta ** (2 / 3) * np.sqrt(reduced) * terms
