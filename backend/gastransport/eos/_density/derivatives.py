"""A residual Helmholtz energy with its derivatives, and what follows from them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..._base.composition import average
from ..._base.numeric import Array, Value


class Derivatives(NamedTuple):
    """The residual energy αʳ and its derivatives, each times its variables: `dt` is δτ ∂²αʳ/∂δ∂τ."""

    alpha: Array
    d: Array
    dd: Array
    t: Array
    tt: Array
    dt: Array

    @property
    def reduced_dp_drho(self) -> Array:
        """(∂p/∂ρ) at constant T, over the ideal gas's."""
        return 1 + 2 * self.d + self.dd

    @property
    def entropy_deficit(self) -> Array:
        """The ideal gas's entropy less the fluid's, at the same temperature and density, over R."""
        return self.alpha - self.t

    def pressure_slopes(self, specific_gas_constant: Value, T: Array, rho: Array) -> tuple[Array, Array]:
        """The derivatives of pressure by T at constant density, and by density at constant T."""
        return specific_gas_constant * rho * (1 + self.d - self.dt), specific_gas_constant * T * self.reduced_dp_drho

    @property
    def heat_capacity_gap(self) -> Array:
        """(Cp − Cv)/R."""
        return (1 + self.d - self.dt) ** 2 / self.reduced_dp_drho

    @property
    def residual_heat_capacity(self) -> Array:
        """Cp less the ideal gas's, over R."""
        return self.heat_capacity_gap - self.tt - 1


def weighted_sum(weights: Sequence[Value], parts: Sequence[Sequence[Value]]) -> Derivatives:
    return Derivatives(*(average(weights, column) for column in zip(*parts, strict=True)))
