"""CoolProp's interface shows no uncertainty, so a value with a wide one brings a warning, once."""

import warnings

from .._base.coolprop_loader import lru_cached
from .._base.fluids import OWN_FLUIDS
from .._base.numeric import Array, Value
from .._base.screen import Screen
from .._engine.engine import Engine
from .._engine.evaluation import Basics, Evaluation
from .._errors import EstimateWarning
from .._models.pure.pure_values import is_estimated

# The least uncertainty that is worth a warning: of an estimate, and of a mixture that rests on CoolProp's models alone.
ROUGH_FROM, _OF_ANY = 0.1, 0.25


class _Watched(Evaluation):
    """It has one more check, so its program leaves a rough value to NumPy, which says why."""

    def __init__(self, engine: Engine, output: str) -> None:
        super().__init__(engine.model, engine.density, (output,))
        self.zero_density, fluids = None, engine.model.components
        self._limits = {
            name: ROUGH_FROM if not fluids or any(is_estimated(one, name) for one in fluids) else _OF_ANY
            for name in self.transport
        }

    def _screen_values(
        self, T: Array, p: Array | None, rho: Array | None, parts: Basics, wholes: Basics, screen: Screen, *x: Value
    ) -> None:
        super()._screen_values(T, p, rho, parts, wholes, screen, *x)
        for name, limit in self._limits.items():
            dilute, excess = self._shares(name, T, p, rho, parts[name], wholes[name], *x)

            def reason(i: int, name: str = name, band: Array = dilute + excess) -> str:
                return (
                    f"at {T[i]:g} K the {name} is an estimate, good to ±{band[i]:.0%}. This is said once, and "
                    "gastransport.explain gives the uncertainty of any state"
                )

            screen.flag(dilute + excess >= limit - 1e-3, reason, EstimateWarning)


class Watch:
    """Which evaluation an output takes. Like Python's own warnings, it starts anew in each `catch_warnings`."""

    def __init__(self, engine: Engine, output: str) -> None:
        self._plain = engine.evaluations[output]
        self._said_under: object = None
        is_ours = all(fluid in OWN_FLUIDS for fluid in engine.model.components or [engine.model.fluid])
        self._watched = self._plain if is_ours else _Watched(engine, output)

    def evaluation(self) -> Evaluation:
        return self._plain if self._said_under is warnings.filters else self._watched

    def rest(self) -> None:
        self._said_under = warnings.filters


watch = lru_cached(256)(Watch)
