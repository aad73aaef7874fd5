"""The states at which a mixture has a value."""

from collections.abc import Callable
from functools import partial
from itertools import compress

import numpy as np

from ..._base.composition import Fractions, of_states, pseudo_fluid
from ..._base.fluids import SCALED_SPECIES, Fluid, ScaledSpecies
from ..._base.numeric import BAR, GAS_CONSTANT, Array, Mask, Value, above, when
from ..._base.screen import Screen
from ..._errors import CompositionWarning, CriticalRegionWarning, TwoPhaseError
from ..._kernels.program import Compiled
from ..._terms.region import Region
from ...eos._density.multi_fluid import multi_fluid
from ...eos._phases.refined import refined_outcome
from ...eos._phases.stability import BOILS, CRITICAL_FIRMNESS, SEPARATES
from ..pure.estimates import LIQUID_BELOW
from .components import P_MAX, T_MIN, is_estimated
from .liquid import MOST_ASSOCIATING, MOST_UNKNOWN, is_associating
from .liquid_tables import PASSAGE
from .tables import HIGHEST_DELTA

_VERBS = ("condense", "boil off", "form a second liquid", "freeze out")
# A given density may lie this far inside the saturated one.
_ROUNDING = 1e-4
# No species that CoolProp lacks has a value alone above this reduced density.
_DENSEST = 0.5
NO2 = SCALED_SPECIES["NO2"]
PAIRS_UP = (
    "NO2 pairs up into N2O4 here, but the value is that of NO2 as it is given. The real gas is denser and less "
    "viscous, and can conduct several times more."
)
# From this mole fraction of N2O4 in equilibrium, its heat of reaction adds about 2 % to the conductivity.
_MOST_PAIRED = 1e-3


def mixedness(x: Fractions) -> Array:
    """0 for a pure gas, and 1 once about a tenth is something else."""
    return np.minimum(5 * (1 - sum(amount * amount for amount in x)), 1.0)


class MixtureRegion(Region):
    def __init__(self, fluids: tuple[Fluid, ...]) -> None:
        super().__init__(pseudo_fluid(fluids), P_MAX)
        self.eos = multi_fluid(fluids)
        self._refined = Compiled(partial(refined_outcome, self.eos), 3)

    def _outcome(self, T: Array, p: Value, screen: Screen, *x: Value) -> Array:
        eos, outcome = self.eos, self.eos.phase_test.outcome(T, p, *x)
        if eos.knows_its_phases and screen.any((outcome >= 0) | (eos.is_close_to_boiling(T, p, *x) != 0)):
            return np.asarray(self._refined(T, p, outcome, *x))
        return outcome

    def screen_phase(self, T: Array, p: Array, screen: Screen, *x: Value) -> None:
        outcome = self._outcome(T, p, screen, *x)
        self._flag_split(outcome >= 0, outcome, T, p, screen, x)

    def screen_resolved(self, T: Array, p: Array, rho: Array, screen: Screen, *x: Value) -> None:
        """Another program's flash looks for a vapour, but seldom for a second liquid, and never for a solid."""
        outcome = when(self.is_liquid(T, rho, *x), lambda: self.eos.phase_test.outcome(T, p, *x), np.nan * T)
        self._flag_split(outcome >= SEPARATES, outcome, T, p, screen, x)

    def _flag_split(self, splits: Mask, outcome: Array, T: Array, p: Array, screen: Screen, x: Fractions) -> None:
        screen.flag(splits, lambda i: self._why_it_splits(T[i], p[i], int(outcome[i]), of_states(x, i)), TwoPhaseError)

    def _why_it_splits(self, T: float, p: float, outcome: int, x: Fractions) -> str:
        test, (kind, place) = self.eos.phase_test, divmod(outcome, BOILS)

        def edge(start: float, end: float, splits: bool) -> float | None:
            """The first temperature on the way at which the mixture splits, or else at which it does not."""
            for _ in range(2):
                grid = np.linspace(start, end, 80)
                if not len(found := np.flatnonzero((self._outcome(grid, p, Screen(), *x)[1:] >= 0) == splits)):
                    return None
                start, end = grid[found[0] : found[0] + 2]
            return start if splits else end

        top = edge(test.T_mixed, T, True) or T
        if (warmer := edge(T, top, False)) and warmer < top - 1:
            liquid = f"a liquid from about {warmer:.1f} K, and "
        else:
            liquid = f"a liquid up to about {colder:.1f} K, and " if (colder := edge(T, T_MIN, False)) else ""
        return (
            f"{test.fluids[place].formula} would {_VERBS[kind]} at {T:g} K and {p / BAR:g} bar, giving two phases: at "
            f"this pressure there is {liquid}one phase from about {top:.1f} K up"
        )

    def screen_solid(self, T: Array, p: Array, screen: Screen) -> None:
        """The phase test covers solids."""

    def screen_density(self, T: Array, rho: Array, screen: Screen, *x: Value) -> None:
        T_reduced, delta = self.eos.reduced(T, rho, *x)
        screen.flag(delta > HIGHEST_DELTA, lambda i: f"{rho[i]:.4g} kg/m³ is denser than any model of it reaches")
        scaled = {
            fluid: amount for fluid, amount in zip(self.eos.fluids, x, strict=True) if isinstance(fluid, ScaledSpecies)
        }
        if scaled:
            # A polar gas grows more like any other as it gets hotter.
            hot = np.maximum(T_reduced, 1.0) ** 3
            load = delta * sum(
                amount / np.minimum(fluid.constants.densest * hot, _DENSEST) for fluid, amount in scaled.items()
            )
            screen.beyond(
                load > 1,
                lambda i: (
                    f"at {T[i]:g} K and {rho[i]:.4g} kg/m³ it is a liquid or too dense: there is no reference equation "
                    f"for {', '.join(fluid.formula for fluid in scaled)}, and our estimate holds up to "
                    f"{rho[i] / load[i]:.4g} kg/m³"
                ),
            )
        if NO2 in scaled:
            screen.flag(self.pairs_up(T, rho, *x), lambda i: f"at {T[i]:g} K, {PAIRS_UP[:-1]}", CompositionWarning)

    def pairs_up(self, T: Array, rho: Array, *x: Value) -> Mask:
        """The equilibrium constant, in bar, is from the JANAF tables' enthalpy and entropy of the reaction at 25 °C."""
        bars, constant = rho / self.eos.molar_mass(x) * T * (GAS_CONSTANT / BAR), np.exp(21.15 - 6870 / T)
        return x[self.eos.fluids.index(NO2)] ** 2 * bars > _MOST_PAIRED * constant

    def is_liquid(self, T: Array, rho: Array, *x: Value, below: float = PASSAGE[0]) -> Mask:
        T_reduced, delta = self.eos.reduced(T, rho, *x)
        return (T_reduced < below) & (delta > 1)

    def screen_liquid(self, output: str, T: Array, rho: Array, screen: Screen, *x: Value) -> None:
        def limit(is_meant: Callable[[Fluid], bool], most: float, why: str) -> None:
            if not any(meant := list(map(is_meant, self.eos.fluids))):
                return
            share = sum(compress(x, meant))
            names = " and ".join(fluid.formula for fluid in compress(self.eos.fluids, meant))
            screen.beyond(
                self.is_liquid(T, rho, *x, below=LIQUID_BELOW) & above(share + 0 * T, most),
                lambda i: (
                    f"at {T[i]:g} K it is a liquid with {100 * of_states([share], i)[0]:.3g} mol % of {names}, and "
                    f"has a value only up to {100 * most:g} mol %: {why}"
                ),
            )

        limit(is_associating, MOST_ASSOCIATING, "an associating or strongly polar liquid can put our rule off by half")
        limit(partial(is_estimated, output=output), MOST_UNKNOWN, f"we know no {output} of that liquid")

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
        p, T_mixed = self.exact_pressure(T, rho, *x), self.eos.phase_test.T_mixed
        # The last digits of a saturated liquid's density are worth more than its whole pressure.
        nudged = rho * np.where(self.eos.reduced(T, rho, *x)[1] > 1, 1 + _ROUNDING, 1 - _ROUNDING)
        tested = when(T < T_mixed, lambda: self.exact_pressure(T, nudged, *x), p)

        def is_other_root() -> Mask:
            return abs(np.where(tested > 0, self.eos.density(T, tested, *x), 0.0) - nudged) > 1e-3 * rho

        screen.flag(
            when(T < T_mixed, is_other_root, False),
            lambda i: f"at {T[i]:g} K no single phase has {rho[i]:g} kg/m³: part would condense, giving two phases",
            TwoPhaseError,
        )
        self.screen_phase(T, tested, screen, *x)
        return p
