"""How a component's ideal-gas heat capacity goes on beyond the range of its reference."""

from functools import partial

import numpy as np

from ..._base.disk_cache import disk_cached
from ..._base.fluids import CH4, FOUNDING_FLUIDS, Fluid
from ..._base.numeric import GAS_CONSTANT, Array, ArrayFormula
from ..._terms.model import Correlation
from ...eos._density.ideal_gas import IDEAL_HEAT_CAPACITY
from ...kinetic._vibrations import fitted_vibrations, heat_capacity
from .coolprop_terms import coolprop_dilute

_CHECKED_TO, _AGREEMENT = 1500.0, 0.04


def _is_polynomial(fluid: Fluid) -> bool:
    """Such a fit can run wild outside its range."""
    return any(block["type"].endswith(("Power", "PolyT")) for block in fluid.record.equation["alpha0"])


@disk_cached
def _vibrations(fluid: Fluid) -> Array:
    T = np.linspace(0.5, 1.0, 30) * fluid.record.T_max
    numbers = fitted_vibrations(fluid.record.formula, T, coolprop_dilute(fluid, "heat_capacity", T))
    # Some polynomials were fitted far beyond the equation of state, and are then the better guide.
    hot = np.linspace(T[-1], _CHECKED_TO, 20)
    if np.abs(coolprop_dilute(fluid, "heat_capacity", hot) / heat_capacity(numbers, hot) - 1).max() < _AGREEMENT:
        T = np.linspace(T[-1], _CHECKED_TO, 30)
        numbers = fitted_vibrations("", T, coolprop_dilute(fluid, "heat_capacity", T))
    return numbers


def heat_capacity_shape(fluid: Fluid, reference: Correlation) -> ArrayFormula:
    """A sum over vibrations holds at any temperature, so any other fit is continued by one."""
    if fluid is CH4:
        return IDEAL_HEAT_CAPACITY[CH4]
    if fluid not in FOUNDING_FLUIDS and not _is_polynomial(fluid):
        return partial(coolprop_dilute, fluid, "heat_capacity")

    def hot(T: Array) -> Array:
        top = np.array(reference.T_max)
        if fluid in FOUNDING_FLUIDS:
            # Their papers go so high that little is left to add.
            return reference(top) + (reference(top) - reference(0.99 * top)) / 0.01 * (1 - top / T)
        return reference(top) * heat_capacity(_vibrations(fluid), T) / heat_capacity(_vibrations(fluid), top)

    def shape(T: Array) -> Array:
        floor = np.minimum(reference(reference.T_min), 4 * GAS_CONSTANT)
        cold = np.maximum(reference(np.minimum(T, reference.T_max)), floor)
        return np.where(T > reference.T_max, hot(T), cold)

    return shape
