"""The named equations of state, for a mixture. Its mole fractions come with the states."""

import numpy as np

from .._base.composition import Fractions, average, of_states
from .._base.fluids import Fluid
from .._base.numeric import GAS_CONSTANT, Array, Expression, Value
from ._coolprop import CoolPropEOS
from ._protocol import IdealGas


class IdealMixture(IdealGas):
    def __init__(self, fluids: tuple[Fluid, ...]) -> None:
        self._molar_masses = [fluid.molar_mass for fluid in fluids]

    def density(self, T: Array, p: Array, *x: Value) -> Array:
        return p * average(x, self._molar_masses) / (GAS_CONSTANT * T)

    def residual_heat_capacity(self, T: Array, rho: Array, *x: Value) -> Array:
        return 0.0 * rho


class CoolPropMixture(CoolPropEOS):
    def __init__(self, fluids: tuple[Fluid, ...], backend: str) -> None:
        super().__init__("&".join(fluid.coolprop_name for fluid in fluids), backend, ())

    def _each(self, method: Expression, T: Array, second: Array, x: Fractions) -> Array:
        if isinstance(x[0], float):
            self._states.mix(x)
            return method(T, second)
        return np.array([self._each(method, T[i], second[i], of_states(x, i)) for i in range(len(T))])

    def density(self, T: Array, p: Array, *x: Value) -> Array:
        return self._each(super().density, T, p, x)

    def residual_heat_capacity(self, T: Array, rho: Array, *x: Value) -> Array:
        return self._each(super().residual_heat_capacity, T, rho, x)
