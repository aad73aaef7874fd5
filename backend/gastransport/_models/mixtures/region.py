"""The states at which a mixture has a value."""

import numpy as np

from ..._base.composition import Fractions, of_states, pseudo_fluid
from ..._base.fluids import Fluid
from ..._base.numeric import BAR, Array, Mask, Value, when
from ..._base.screen import Screen
from ..._errors import CriticalRegionWarning, TwoPhaseError
from ..._terms.region import Region
from ...eos._density.multi_fluid import multi_fluid
from ...eos._phases.stability import BOILS, CRITICAL_FIRMNESS, FREEZES
from ..pure.pure_values import LIQUID_BELOW, P_MAX
from ..pure.tables import HIGHEST_DELTA


def mixedness(x: Fractions) -> Array:
    """0 for a pure gas, and 1 once about a tenth is something else."""
    return np.minimum(5 * (1 - sum(amount * amount for amount in x)), 1.0)


class MixtureRegion(Region):
    def __init__(self, fluids: tuple[Fluid, ...]) -> None:
        super().__init__(pseudo_fluid(fluids), P_MAX)
        self.eos = multi_fluid(fluids)

    def screen_phase(self, T: Array, p: Array, screen: Screen, *x: Value) -> None:
        outcome = self.eos.phase_test.outcome(T, p, *x)
        screen.flag(
            outcome >= 0, lambda i: self._why_it_splits(T[i], p[i], int(outcome[i]), of_states(x, i)), TwoPhaseError
        )

    def _why_it_splits(self, T: float, p: float, outcome: int, x: Fractions) -> str:
        test = self.eos.phase_test
        name = test.fluids[outcome % BOILS].formula
        verb = "freeze out" if outcome >= FREEZES else "boil off" if outcome >= BOILS else "condense"
        limits = (T, test.T_mixed)
        for _ in range(2):
            grid = np.linspace(*limits, 64)
            last = np.flatnonzero(test.outcome(grid, p, *x) >= 0).max(initial=0)
            limits = grid[last], grid[min(last + 1, len(grid) - 1)]
        return (
            f"{name} would {verb} at {T:g} K and {p / BAR:g} bar, giving two phases: at this pressure there is one "
            f"phase from about {limits[1]:.1f} K up"
        )

    def screen_solid(self, T: Array, p: Array, screen: Screen) -> None:
        """The phase test covers solids."""

    def screen_density(self, T: Array, rho: Array, screen: Screen, *x: Value) -> None:
        T_reduced, delta = self.eos.reduced(T, rho, *x)
        screen.beyond(
            (T_reduced < LIQUID_BELOW) & (delta > 1),
            lambda i: (
                f"at {T[i]:g} K it is a liquid of {rho[i]:.4g} kg/m³, and a mixture so dense has a value only from "
                f"{LIQUID_BELOW * T[i] / T_reduced[i]:.1f} K up"
            ),
        )
        screen.flag(delta > HIGHEST_DELTA, lambda i: f"{rho[i]:.4g} kg/m³ is denser than any model of it reaches")

    def is_critical(self, T: Array, rho: Array, *x: Value) -> Mask:
        """Near the true critical point, or near the reducing point, where each component's own excess peaks."""
        (T_reduced, delta), test = self.eos.reduced(T, rho, *x), self.eos.phase_test

        def is_soft() -> Mask:
            return test.firmness(T, self.eos.pressure(T, rho, *x), *x) < CRITICAL_FIRMNESS

        near_reducing = (abs(T_reduced - 1) < 0.03 + 0.07 * mixedness(x)) & (abs(delta - 1) < 0.5)
        return near_reducing | when((delta > 0.5) & (T < test.T_mixed) & (T_reduced < 1.8), is_soft, False)

    def screen_critical(self, T: Array, rho: Array, screen: Screen, *x: Value) -> None:
        screen.flag(
            self.is_critical(T, rho, *x),
            lambda i: (
                f"the mixture at {T[i]:g} K and {rho[i]:.4g} kg/m³ is near its critical point, where the value changes "
                "steeply with the state, the phase is in doubt, and no model is reliable"
            ),
            CriticalRegionWarning,
        )

    def exact_pressure(self, T: Array, rho: Array, *x: Value) -> Array:
        return self.eos.pressure(T, rho, *x)

    def pressure(self, T: Array, rho: Array, screen: Screen, *x: Value) -> Array:
        p = self.exact_pressure(T, rho, *x)

        def is_other_root() -> Mask:
            return abs(np.where(p > 0, self.eos.density(T, p, *x), 0.0) - rho) > 1e-3 * rho

        screen.flag(
            when(T < self.eos.phase_test.T_mixed, is_other_root, False),
            lambda i: f"at {T[i]:g} K no single phase has {rho[i]:g} kg/m³: part would condense, giving two phases",
            TwoPhaseError,
        )
        self.screen_phase(T, p, screen, *x)
        return p
