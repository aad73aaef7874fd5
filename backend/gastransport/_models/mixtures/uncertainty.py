"""What a mixture's value may be off by. The figures are ours, and were set with the measurements in view."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np

from ..._base.composition import Fractions, average
from ..._base.fluids import H2O, Fluid
from ..._base.numeric import Array, Value
from ...eos._density.pairs import pair
from ...eos._phases.constants import interaction
from .components import is_estimated, own_excess_uncertainty
from .light_pairs import is_light
from .liquid_tables import by_phase
from .region import mixedness
from .tables import dilute_band

RULE = 0.02
# What the conductivity adds for half hydrogen or helium: two laboratories differ by 3–7 % on H2 with CH4.
LIGHT = 0.04
# What the viscosity adds for half steam, for each factor of e above the hottest measurement. It covers NASA's CEA.
HOT_STEAM, _MEASURED_UP_TO = 0.02, 425.0
# The share of the excess for mixing.
MIXED_EXCESS = 0.06
# In a liquid, for a component whose own liquid nobody knows.
UNKNOWN = {"viscosity": 1.0, "conductivity": 0.35}
# For each unit of 1/T_r that a component is below its triple point.
SUPERCOOLED = {"viscosity": 0.25, "conductivity": 0.08}
# For each unit of the variance of ln(critical volume), by whether CoolProp's mixture model is fitted to the pair.
UNEQUAL_SIZES = {True: 0.15, False: 1.0}
# For each unit of a pair's interaction parameter, times the two fractions.
UNLIKE = 2.0


def dilute_uncertainty(fluids: tuple[Fluid, ...], choice: str, output: str, T: Array, *x: Value) -> Array:
    """Relative."""
    own = average(x, [dilute_band(fluid, choice, output, T) for fluid in fluids])

    def evenness(is_meant: Callable[[Fluid], bool]) -> Array:
        share = average(x, [float(is_meant(fluid)) for fluid in fluids])
        return 4 * share * (1 - share)

    if output == "conductivity":
        unlike = LIGHT * evenness(is_light)
    else:
        unlike = HOT_STEAM * evenness(lambda fluid: fluid == H2O) * np.log(np.maximum(T / _MEASURED_UP_TO, 1.0))
    return own + RULE * mixedness(x) + unlike


def _own_share(fluid: Fluid, output: str, T_reduced: Array) -> Value:
    return own_excess_uncertainty(fluid, output, T_reduced * fluid.T_critical)


def _liquid_uncertainty(fluids: tuple[Fluid, ...], x: Fractions, output: str, T_reduced: Array) -> Array:
    def own(fluid: Fluid) -> Value:
        figure = UNKNOWN[output] if is_estimated(fluid, output) else _own_share(fluid, output, T_reduced)
        supercooling = np.maximum(1 / T_reduced - fluid.T_critical / fluid.record.T_triple, 0.0)
        return figure + SUPERCOOLED[output] * supercooling

    def of_pair(i: int, j: int) -> Value:
        found, (first, second) = pair(fluids[i], fluids[j]), (fluids[i], fluids[j])
        is_fitted = found.departure is not None or (found.beta_T, found.beta_v) != (1, 1)
        sizes = UNEQUAL_SIZES[is_fitted] * math.log(first.molar_density_critical / second.molar_density_critical) ** 2
        return x[i] * x[j] * (sizes + UNLIKE * abs(interaction(first, second)))

    mixing = MIXED_EXCESS * mixedness(x) + sum(of_pair(i, j) for i, j in combinations(range(len(x)), 2))
    return np.sqrt(average(x, list(map(own, fluids))) ** 2 + mixing**2)


def excess_uncertainty(fluids: tuple[Fluid, ...], x: Fractions, output: str, T_reduced: Array, delta: Array) -> Array:
    """Relative to the excess."""
    return by_phase(
        T_reduced,
        delta,
        lambda: average(x, [_own_share(fluid, output, T_reduced) for fluid in fluids]) + MIXED_EXCESS * mixedness(x),
        lambda: _liquid_uncertainty(fluids, x, output, T_reduced),
    )
