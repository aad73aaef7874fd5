"""What a model is made of: zero-density correlations, excess terms and a region of validity."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from .._base.composition import average, pseudo_fluid
from .._base.fluids import Fluid
from .._base.lazy import lazy
from .._base.numeric import BAR, Array, ArrayFormula, Expression, Mask, Real, Value, clip, when
from .._base.outputs import OUTPUTS
from .region import Region


class NoteKind(Enum):
    REMARK = auto()
    METHOD = auto()  # it holds for every state alike, so a short printout leaves it out
    UNCERTAINTY = auto()  # it is about the band, so another band takes it away
    BASIS = auto()  # it says where the band is from, which a table has no room for
    DOUBT = auto()  # the value is known to be poor there, so a table marks it with a warning


def _everywhere(T: Array, *others: Value) -> Mask:
    return T > 0


def _is_compressed(T: Array, rho: Array, p: Array) -> Mask:
    return p > 1000 * BAR


@dataclass(frozen=True)
class Note:
    """Something that `explain` says at the states (T, rho) where it applies."""

    text: str
    applies: Callable[..., Mask] = _everywhere
    kind: NoteKind = NoteKind.REMARK
    component: int | None = None  # its place, if the note is about one component of a mixture


NOTHING_REACTS = Note(
    "Nothing reacts or dissociates: the composition is taken as it is given. A gas that reacts conducts more, and "
    "several times more in a hot flame.",
    lambda T, *_: T > 700,
)


@dataclass(frozen=True)
class Source:
    """A paper, and the states (T, rho) whose values come from it."""

    model: str
    citation: str
    applies: Callable[..., Mask] = _everywhere
    component: int | None = None  # as for a note
    is_auxiliary: bool = False  # it gives only parameters, so a short printout leaves it out


@dataclass(frozen=True)
class Correlation:
    """A correlation of one property at zero density, in SI units. Heat capacity is the molar ideal-gas Cp."""

    formula: Expression  # of T
    T_min: float
    T_max: float
    uncertainty: Expression  # relative; NaN where the source states none
    sources: tuple[Source, ...]
    notes: tuple[Note, ...] = ()
    holds_outside: bool = False  # the formula itself is fit to extrapolate with

    def __call__(self, T: Real, /, *x: Value) -> Array:
        """The value. Outside the range a power law takes over, with no jump or kink: fitted series run wild there."""
        if self.holds_outside:
            return self.formula(T, *x)
        inside = clip(T, self.T_min, self.T_max)
        value = self.formula(inside)
        return when(T != inside, lambda: value * (T / inside) ** np.where(T < inside, *self._end_exponents), value)

    @lazy
    def _end_exponents(self) -> tuple[float, float]:
        step = 1 + 1e-4
        low, high = (self.formula(np.array([T, T * step])) for T in (self.T_min, self.T_max / step))
        return math.log(low[1] / low[0], step), math.log(high[1] / high[0], step)


@dataclass(frozen=True)
class Excess:
    """The excess of a property: what density adds to its zero-density value."""

    formula: Expression  # of T, rho and p
    uncertainty: Expression  # absolute; of T, rho, p, dilute and excess
    sources: tuple[Source, ...]
    notes: tuple[Note, ...] = ()
    check: Callable[..., None] | None = None  # it checks (T, rho) for this property alone
    critical: Callable[[Array, Array], Array] | None = None  # the part of `formula` that is due to the critical point
    region: Region | None = None  # if this property ends at a lower pressure than the model's region does
    seamless: "Excess | None" = None  # with the jumps and corners of its critical term rounded off, for the defaults
    density_limit: ArrayFormula | None = None  # of T: its formula is unsound above this
    p_stated: float = math.inf  # its source's last pressure, if it is continued past that with a warning
    compiles: bool = True  # it does not if it calls CoolProp
    # Of T, rho and p: where the band may be wide enough for a warning. With None, it is worked out for every state.
    may_be_rough: Callable[..., Mask] | None = _is_compressed


@dataclass(frozen=True)
class Model:
    """A mixture has `components`. Every function in its model then takes their mole fractions as its last arguments."""

    name: str
    fluid: Fluid
    citation: str
    dilute: Mapping[str, Correlation]  # "conductivity", "viscosity" and "heat_capacity", as far as there are any
    excess: Mapping[str, Excess]
    region: Region
    notes: tuple[Note, ...] = ()
    components: tuple[Fluid, ...] = ()
    # By output, for a model that was asked for by a name that lacks it: what answers instead.
    stand_ins: Mapping[str, str] = field(default_factory=dict)

    def fluid_at(self, *x: Value) -> Fluid:
        return pseudo_fluid(self.components, x) if x else self.fluid

    def molar_mass(self, *x: Value) -> float:
        return average(x, [fluid.molar_mass for fluid in self.components]) if x else self.fluid.molar_mass

    def region_of(self, output: str) -> Region:
        """The region in which a property with an excess is valid."""
        own = self.excess[output].region
        return own if own is not None and own.p_max <= self.region.p_max else self.region

    def describe_pressures(self, output: str) -> str:
        region, stated = self.region_of(output), self.excess[output].p_stated
        return region.describe() + (f", with a warning above {stated / BAR:g} bar" if stated < region.p_max else "")

    def correlations(self, output: str) -> list[Correlation]:
        """The zero-density correlations behind an output; none if the model lacks one of them."""
        needed = OUTPUTS[output].correlations
        return [self.dilute[name] for name in needed] if all(name in self.dilute for name in needed) else []

    def T_range(self, output: str) -> tuple[float, float]:
        parts = self.correlations(output)
        return float(max(part.T_min for part in parts)), float(min(part.T_max for part in parts))


@dataclass(frozen=True)
class DiluteModel:
    """The correlations of a paper on the zero-density limit. The registry makes a `Model` of them."""

    name: str
    fluid: Fluid
    citation: str
    dilute: Mapping[str, Correlation]


def interpolated(points: Mapping[float, float]) -> ArrayFormula:
    """Straight lines between stated points."""
    return lambda x: np.interp(x, list(points), list(points.values()))


def constant(value: float) -> Expression:
    return lambda T, *x: value + 0.0 * T


NOT_STATED = constant(math.nan)
