"""What an equation of state must offer."""

from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

from .._base.composition import average
from .._base.fluids import component
from .._base.numeric import GAS_CONSTANT, Array
from .._boundary.fractions import Parts, mole_fractions


@runtime_checkable
class EquationOfState(Protocol):
    """The protocol for `eos`: any object with a `density` method serves.

    It may also have `residual_heat_capacity(T, rho)`, Cp less its ideal-gas value in J/(kg K), which `prandtl` then
    uses in place of CoolProp's, and a `name` for `explain`.
    """

    def density(self, T: Array, p: Array) -> Any:
        """The density in kg/m³ at each T (K) and p (Pa) of two 1-D arrays; NaN where there is no single phase."""


class IdealGas:
    """ρ = pM/RT for a fluid, or for a dict of mole fractions."""

    name = "ideal gas"

    def __init__(self, fluid: str | Mapping[str, float]) -> None:
        fluids, x = (
            mole_fractions(Parts(fluid, fluid.values()))
            if isinstance(fluid, Mapping)
            else ((component(fluid, "fluid"),), [1.0])
        )
        self._fluid = fluids[0] if len(fluids) == 1 else None
        self._molar_mass = average(x, [part.molar_mass for part in fluids])

    def __made_for__(self) -> dict[str, float] | float:
        """An ideal mixture is known by its molar mass alone."""
        return self._molar_mass if self._fluid is None else {self._fluid.formula: 1.0}

    def density(self, T: Any, p: Any) -> Any:
        return p * self._molar_mass / (GAS_CONSTANT * T)

    def residual_heat_capacity(self, T: Any, rho: Any) -> Any:
        return 0.0 * rho
