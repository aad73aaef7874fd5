"""An ideal gas's heat capacity as a sum over vibrations, which holds at any temperature."""

import re

import numpy as np

from .._base.numeric import GAS_CONSTANT, Array, Real, einstein

# In kelvin. The last is that of a hydrogen atom against its neighbour; no other vibration comes near it.
_TEMPERATURES = np.r_[np.geomspace(30.0, 2600.0, 40), 4150.0]


def heat_capacity(numbers: Array, T: Real) -> Real:
    """Molar, for these numbers of vibrations. Translation and rotation give 3.5 R, and the coldest takes any more."""
    present = zip(numbers[numbers > 0].tolist(), _TEMPERATURES[numbers > 0].tolist(), strict=True)
    return GAS_CONSTANT * sum([number * einstein(kelvin / T) for number, kelvin in present], 3.5 + 0.0 * T)


def fitted_vibrations(formula: str, T: Array, known: Array) -> Array:
    """Fit the number of vibrations at each temperature to the known heat capacities, given a chemical formula.

    N atoms have 3N − 6 vibrations, which sets the limit when hot. Without a formula, that limit is left free.
    """
    from scipy.optimize import nnls

    atoms = [(symbol, int(count or 1)) for symbol, count in re.findall(r"([A-Z][a-z]?)(?:_\{)?(\d*)", formula)]
    total, hydrogen = sum(n for _, n in atoms), sum(n for symbol, n in atoms if symbol in "HD")
    rows = einstein(_TEMPERATURES / T[:, None]) * (GAS_CONSTANT / known)[:, None]
    wanted = 1 - 3.5 * GAS_CONSTANT / known
    if total > 1 and formula != "N/A":
        # These two count for less than the known values, since no vibration is quite harmonic.
        counts = np.array([np.ones(len(_TEMPERATURES)), _TEMPERATURES == _TEMPERATURES[-1]])
        weight = 1 / (3 * total)
        rows, wanted = np.r_[rows, weight * counts], np.r_[wanted, weight * max(3 * total - 5.5, 1), weight * hydrogen]
    return np.asarray(nnls(rows, wanted, maxiter=10_000)[0])
