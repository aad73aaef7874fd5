"""Nitrogen's excess and density, scaled to another fluid on critical temperature, critical density and molar mass."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._base.coolprop_loader import cached
from ..._base.fluids import N2, Fluid
from ..._base.numeric import Array
from ..._kernels.program import Compiled
from ...eos._density.reference_fluid import reference_fluid
from ..mixtures.tables import excess_scale
from .at_pressure import seamless_excess

# The range of nitrogen's equation of state. The excess hardly depends on T, so it is held level outside.
_NITROGEN_RANGE = (63.2, 2000.0)


_nitrogen_excess = partial(seamless_excess, N2)


@cached
def _gas_density() -> Compiled:
    """The root on the gas's branch of the isotherm, even where nitrogen itself would be liquid."""
    equation = reference_fluid(N2).equation
    return Compiled(lambda T, p: equation.density(T, p, equation.gas_guess(T, p)), 2)


@dataclass(frozen=True)
class ScaledNitrogen:
    """A fluid taken to be nitrogen in reduced variables, for rough bounds. Its density is for the gas only."""

    fluid: Fluid

    @property
    def T_ratio(self) -> float:
        return self.fluid.T_critical / N2.T_critical

    @property
    def molar_density_ratio(self) -> float:
        return self.fluid.molar_density_critical / N2.molar_density_critical

    def _nitrogen_state(self, T: Array, rho: Array) -> tuple[Array, Array]:
        return T / self.T_ratio, rho * (N2.rho_critical / self.fluid.rho_critical)

    def excess(self, output: str, T: Array, rho: Array) -> Array:
        T, rho = self._nitrogen_state(T, rho)
        scales = [
            excess_scale(output, fluid.molar_mass, fluid.T_critical, 1 / fluid.molar_density_critical)
            for fluid in (self.fluid, N2)
        ]
        return scales[0] / scales[1] * _nitrogen_excess(output).formula(np.clip(T, *_NITROGEN_RANGE), rho, rho)

    def density(self, T: Array, p: Array) -> Array:
        nitrogen = _gas_density()(T / self.T_ratio, p / (self.T_ratio * self.molar_density_ratio))
        return nitrogen * (self.fluid.rho_critical / N2.rho_critical)
