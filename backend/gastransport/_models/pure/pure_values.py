"""Each component's values at zero density: a reference where there is one, and kinetic theory beyond it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..._base.fluids import C2H6, C3H8, CH4, FLUIDS, H2O, H2S, SO2, Fluid
from ..._base.kept import kept
from ..._base.lazy import Lazily, lazy
from ..._base.numeric import (
    BAR,
    GAS_CONSTANT,
    Array,
    ArrayFormula,
    Formula,
    Mask,
    Real,
    above,
    below,
    clip,
    when,
)
from ..._base.series import LogSeries, matching_series
from ..._base.stock import remembered
from ..._terms.model import NOT_STATED, Correlation, Note, Source, constant
from ...eos._density.ideal_gas import IDEAL_HEAT_CAPACITY
from ...kinetic._estimates import CHUNG, chapman_enskog_viscosity, chung_conductivity
from .coolprop_terms import coolprop_dilute
from .molecules import molecule
from .registry import default_model

ESTIMATE = "estimate"
T_MIN, T_MAX, P_MAX = 50.0, 2100.0, 1000 * BAR
# An estimated or mixed excess holds for a dense fluid down to this reduced temperature, about as far as it is tested.
LIQUID_BELOW = 0.9
OUTPUTS = ("conductivity", "viscosity", "heat_capacity")
# These relative uncertainties are ours, not a source's. The first is for a reference value that comes without one.
ASSIGNED_UNCERTAINTY = 0.03
_FOR_COMMON_GASES = dict.fromkeys(("H2", "CO2", "Ar", "He"), 0.02)
# For an estimate on tabulated Lennard-Jones parameters, and on critical constants alone.
ESTIMATE_UNCERTAINTY = {"viscosity": (0.05, 0.15), "conductivity": (0.1, 0.25)}
# Chung's conductivity is too high for polar gases. These factors are fitted to NIST's values at 300 K.
_POLAR_FACTORS = {H2S: 0.84, SO2: 0.935}
# What each factor of e in temperature beyond a reference adds.
_GROWTH = {"viscosity": 0.1, "conductivity": 0.2, "heat_capacity": 0.0}
# A share of the excess: for a fluid's own model, and for one borrowed from another fluid.
OWN_EXCESS, BORROWED_EXCESS = 0.05, 0.35
# Some of CoolProp's fits run wild in the cold. One is used as far as it keeps this close to the shape of theory.
_SAME_SHAPE = 0.2
NOTHING_REACTS = Note("Nothing reacts or dissociates: the composition is taken as it is given.", lambda T, *_: T > 700)
_TRUSTED_RANGES = {H2O: (273.16, 1173.15), C2H6: (150.0, 675.0), C3H8: (150.0, 650.0)}


def _theory(fluid: Fluid, output: str, T: Array) -> Array:
    viscosity = chapman_enskog_viscosity(T, molecule(fluid).species)
    if output == "viscosity":
        return viscosity
    # Our own gases are nearly spherical.
    omega, heat_capacity = (
        0.0 if fluid in FLUIDS else fluid.record.acentric_factor,
        pure_values(fluid)["heat_capacity"](T),
    )
    conductivity = chung_conductivity(viscosity, heat_capacity, T / fluid.T_critical, omega, fluid.molar_mass)
    return _POLAR_FACTORS.get(fluid, 1.0) * conductivity


def _heat_capacity_shape(fluid: Fluid, reference: Correlation) -> ArrayFormula:
    """A sum over vibrations holds at any temperature. Any other fit is continued so that it levels off."""
    if fluid is CH4:
        return IDEAL_HEAT_CAPACITY[CH4]
    if fluid not in FLUIDS and not any(
        block["type"].endswith(("Power", "PolyT")) for block in fluid.record.equation["alpha0"]
    ):
        return partial(coolprop_dilute, fluid, "heat_capacity")

    def shape(T: Array) -> Array:
        top = reference.T_max
        rise = np.maximum((reference(top) - reference(0.99 * top)) / 0.01, 0.0)
        cold = np.maximum(reference(np.minimum(T, top)), np.minimum(reference(reference.T_min), 4 * GAS_CONSTANT))
        return cold + rise * np.maximum(1 - top / T, 0.0)

    return shape


@kept
def _stand_in(fluid: Fluid, output: str, low: float, high: float) -> Array:
    return matching_series(partial(coolprop_dilute, fluid, output), low, high)


@dataclass(frozen=True)
class _FromCoolProp:
    """A series, checked against CoolProp to 1e-11, saves the call."""

    fluid: Fluid
    output: str
    T_min: float
    T_max: float

    @lazy
    def _formula(self) -> Formula:
        if coefficients := tuple(_stand_in(self.fluid, self.output, self.T_min, self.T_max).tolist()):
            return LogSeries(self.T_min, self.T_max, coefficients).formula
        return partial(coolprop_dilute, self.fluid, self.output)

    def __call__(self, T: Real, /) -> Real:
        return self._formula(T)


@kept
def _sound_range(fluid: Fluid, output: str) -> Array:
    """The two ends of where CoolProp's value is used; none if it has no value."""
    if fluid in _TRUSTED_RANGES:
        return np.array(_TRUSTED_RANGES[fluid])
    T = np.geomspace(fluid.record.T_triple, fluid.record.T_max, 60)
    if output == "heat_capacity":
        return T[[0, -1]]
    ratio, middle = coolprop_dilute(fluid, output, T) / _theory(fluid, output, T), np.abs(T - fluid.T_critical).argmin()
    if not ratio[middle] > 0:
        return T[:0]
    # Theory is classical, so it is no measure for hydrogen and helium.
    wild = np.flatnonzero(~(np.abs(ratio / ratio[middle] - 1) < (_SAME_SHAPE if fluid.T_critical > 40 else math.inf)))
    return T[[max(wild[wild < middle] + 1, default=0), min(wild[wild > middle] - 1, default=-1)]]


def _reference(fluid: Fluid, output: str) -> Correlation | None:
    if fluid in FLUIDS:
        return default_model(fluid).dilute[output]
    if not len(found := _sound_range(fluid, output)):
        return None
    low, high = map(float, found)
    figure = _FOR_COMMON_GASES.get(fluid.formula, ASSIGNED_UNCERTAINTY)
    note = Note(f"The uncertainty of CoolProp's {output} at zero density, {figure:.0%}, is a figure that we assigned.")
    source = Source("coolprop", fluid.cited(output))
    return Correlation(_FromCoolProp(fluid, output, low, high), low, high, constant(figure), (source,), (note,))


def _continued(reference: Correlation, shape: ArrayFormula, output: str) -> Correlation:
    low, high = reference.T_min, reference.T_max

    def formula(T: Real) -> Array:
        inside = clip(T, low, high)
        value = reference.formula(inside)
        return when(T != inside, lambda: value * shape(np.asarray(T)) / shape(np.asarray(inside)), value)

    def uncertainty(T: Array) -> Array:
        inside = np.clip(T, low, high)
        own = np.nan_to_num(reference.uncertainty(inside), nan=ASSIGNED_UNCERTAINTY)
        return own + _GROWTH[output] * np.abs(np.log(T / inside))

    def is_outside(T: Array, rho: Array) -> Mask:
        return below(T, low) | above(T, high)

    note = Note(
        f"Outside {low:.4g}–{high:.4g} K, its {output} is continued by kinetic theory, with a growing uncertainty.",
        is_outside,
    )
    notes = (*reference.notes, note)
    return replace(reference, formula=formula, uncertainty=uncertainty, notes=notes, holds_outside=True)


def _estimated(fluid: Fluid, output: str) -> Correlation:
    found = molecule(fluid)
    figure = ESTIMATE_UNCERTAINTY[output][found.is_estimate]
    basis = "critical constants" if found.is_estimate else "Lennard-Jones parameters"
    note = Note(
        f"CoolProp has no {output} for it, so that is an estimate from its {basis}, good to about {figure:.0%}."
    )
    sources = (Source(ESTIMATE, CHUNG), Source(ESTIMATE, found.citation))
    end = fluid.record.T_max

    def uncertainty(T: Array) -> Array:
        return figure + _GROWTH[output] * np.log(np.maximum(T / end, 1.0))

    return Correlation(partial(_theory, fluid, output), T_MIN, T_MAX, uncertainty, sources, (note,), holds_outside=True)


def _pure_value(fluid: Fluid, output: str) -> Correlation:
    if (reference := _reference(fluid, output)) is None:
        return _estimated(fluid, output)
    if output == "heat_capacity":
        continued = _continued(reference, _heat_capacity_shape(fluid, reference), output)
        return replace(continued, uncertainty=NOT_STATED, notes=())
    return _continued(reference, partial(_theory, fluid, output), output)


@remembered
def pure_values(fluid: Fluid) -> Mapping[str, Correlation]:
    """Each one's limits are its reference's, but it holds beyond them."""
    return Lazily(partial(_pure_value, fluid))


def is_estimated(fluid: Fluid, output: str) -> bool:
    return pure_values(fluid)[output].sources[0].model == ESTIMATE
