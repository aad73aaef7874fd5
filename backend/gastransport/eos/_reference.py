"""The default equation of state, for users."""

from typing import Any

import numpy as np

from .._base.fluids import component
from ._coolprop import CoolPropEOS
from ._density.reference_fluid import reference_fluid


class ReferenceEOS(CoolPropEOS):
    """CoolProp's HEOS density, to 1e-9, many times faster on arrays.

    For our own gases, a compiled solver evaluates CoolProp's own Helmholtz coefficients. Every state that it is not
    sure of (next to saturation, melting or the critical point, or not converged) goes to CoolProp.

    >>> round(ReferenceEOS("Air").density(300.0, 1e7), 1)
    116.9
    """

    def __init__(self, fluid: str) -> None:
        self._fluid = component(fluid, "fluid")
        super().__init__(self._fluid.coolprop_name)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._fluid.formula,)

    def density(self, T: Any, p: Any) -> Any:
        if type(T) is float and type(p) is float:
            return reference_fluid(self._fluid).density(T, p)
        T, p = np.broadcast_arrays(np.asarray(T, float), np.asarray(p, float))
        return reference_fluid(self._fluid).density(T.ravel(), p.ravel()).reshape(T.shape)[()]
