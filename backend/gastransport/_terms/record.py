"""One published model of one property of one fluid, as plain parts. `_models/pure/builder.py` makes it a `Model`."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, TypeAlias

from .._base.fluids import Fluid
from .._base.numeric import BAR, Array, ArrayFormula, Expression
from .excess import Surface
from .model import Note

# Few correlations rest on measurements above this pressure, whatever their equation of state reaches.
USUAL_P_MAX = 1000 * BAR
# Classical theory is no measure for a fluid whose critical temperature is below this.
QUANTUM_BELOW = 40.0
# Of T, the density, the function that gives the viscosity, and whether to round off the term's corners.
CriticalTerm: TypeAlias = Callable[[Array, Array, Surface, bool], Array]


class Method(Enum):
    CORRELATION = "a correlation of this fluid's own measurements"
    CORRESPONDING_STATES = "a model by extended corresponding states"
    ENTROPY_SCALING = "a model by residual entropy scaling"
    GENERALIZED = "a generalized method"
    ESTIMATE = "an estimate"


class Uncertainty(NamedTuple):
    """Relative uncertainties at zero density and of the excess. `basis` ends the sentence "The uncertainty is …"."""

    dilute: float
    dense: float
    basis: str


@dataclass(frozen=True, eq=False)
class TransportRecord:
    """A published model: `at_zero(T) + residual(T, rho)` plus any critical term, in SI units with density by mass."""

    name: str
    citation: str
    fluid: Fluid
    output: str  # "conductivity" or "viscosity"
    method: Method
    at_zero: Expression
    residual: Surface
    critical: CriticalTerm | None = None
    # Where its source states no limit, it has that of the equation of state, up to `USUAL_P_MAX`.
    T_min: float | None = None
    T_max: float | None = None
    p_max: float | None = None
    uncertainty: Uncertainty | None = None  # without one, it has that of its method
    added_uncertainty: ArrayFormula | None = None  # of the density: a further share of the excess
    viscosity: Surface | None = None  # for the critical term, if that is not to take the fluid's best
    notes: tuple[Note, ...] = ()
    compiles: bool = True  # it does not if it calls CoolProp

    @property
    def limits(self) -> tuple[float, float, float]:
        """The lowest and the highest temperature, and the highest pressure."""
        equation = self.fluid.record
        p_max = self.p_max or min(equation.p_max, USUAL_P_MAX)
        return max(self.T_min or 0.0, equation.T_triple), self.T_max or equation.T_max, p_max

    def background(self, T: Array, rho: Array) -> Array:
        """The value without its critical term."""
        return self.at_zero(T) + self.residual(T, rho)
