"""Any of CoolProp's backends as an equation of state."""

from typing import Any

import numpy as np

from .._errors import TransportError
from ._states import CoolPropStates


class CoolPropEOS:
    """Density from one of CoolProp's backends, such as "HEOS", "PR" or "SRK".

    `fluid` is CoolProp's name. A mixture is "A&B" with its mole `fractions`, and is taken to be a gas.
    """

    def __init__(self, fluid: str, backend: str = "HEOS", fractions: tuple[float, ...] = (1.0,)) -> None:
        self._arguments = (fluid, backend, fractions)
        self._is_pure_cubic = backend in ("PR", "SRK") and len(fractions) == 1
        self.name = f"CoolProp {backend}"
        try:
            self._states = CoolPropStates(backend, fluid, fractions)
        except (ValueError, RuntimeError) as error:
            raise TransportError(
                f"CoolProp has no backend {backend!r} for {fluid} ({error}). Valid choices of eos: 'HEOS', 'ideal', "
                "'PR' or 'SRK' (not for air), another CoolProp backend, or an object with density(T, p)."
            ) from error

    def __made_for__(self) -> dict[str, float]:
        state = self._states.flash
        return dict(zip(state.fluid_names(), state.get_mole_fractions() or [1.0], strict=True))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._arguments

    def density(self, T: Any, p: Any) -> Any:
        rho = self._states.density(T, p)
        if self._is_pure_cubic:
            # CoolProp 8.0 loses a cubic's one real gas root at some supercritical states, unless the phase is imposed.
            lost = np.isnan(rho) & (np.asarray(T) > self._states.flash.T_critical())
            gas = self._states.density(np.where(lost, T, np.nan), p, as_gas=True)
            rho = np.asarray(np.where(lost, gas, rho))[()]
        return rho

    def residual_heat_capacity(self, T: Any, rho: Any) -> Any:
        return self._states.residual_heat_capacity(T, rho)
