"""Each component's values at zero density: a reference where there is one, and kinetic theory beyond it."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._base.fluids import C2H6, C3H8, CH4, FLUIDS, H2O, H2S, SO2, Fluid
from ..._base.lazy import Lazily, lazy
from ..._base.numeric import GAS_CONSTANT, Array, ArrayFormula, Formula, Mask, Real, above, below, clip, when
from ..._base.series import checked_stand_in
from ..._base.stock import coolprop, remembered
from ..._terms.model import NOT_STATED, Correlation, Note, Source, constant
from ...eos._ideal_gas import IDEAL_HEAT_CAPACITY
from ...eos._reference_fluid import reference_fluid
from ...kinetic._estimates import CHUNG, chapman_enskog_viscosity, chung_conductivity
from ..registry import default_model
from .coolprop_terms import CoolPropCitation, coolprop_dilute
from .molecules import acentric_factor, molecule

ESTIMATE = "estimate"
T_MIN, T_MAX = 50.0, 2100.0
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
# Some of CoolProp's fits run wild in the cold. One is used as far as it keeps this close to the shape of theory.
_SAME_SHAPE = 0.2
_TRUSTED_RANGES = {H2O: (273.16, 1173.15), C2H6: (150.0, 675.0), C3H8: (150.0, 650.0)}


def _theory(fluid: Fluid, output: str, T: Array) -> Array:
    viscosity = chapman_enskog_viscosity(T, molecule(fluid).species)
    if output == "viscosity":
        return viscosity
    # Our own gases are nearly spherical, and asking would load CoolProp.
    omega, heat_capacity = 0.0 if fluid in FLUIDS else acentric_factor(fluid), pure_values(fluid)["heat_capacity"](T)
    conductivity = chung_conductivity(viscosity, heat_capacity, T / fluid.T_critical, omega, fluid.molar_mass)
    return _POLAR_FACTORS.get(fluid, 1.0) * conductivity


def _heat_capacity_shape(fluid: Fluid, reference: Correlation) -> ArrayFormula:
    """A sum over vibrations holds at any temperature. Any other fit is continued so that it levels off."""
    if fluid is CH4:
        return IDEAL_HEAT_CAPACITY[CH4]
    if fluid not in FLUIDS:
        ideal = json.loads(coolprop().get_fluid_param_string(fluid.coolprop_name, "JSON"))[0]["EOS"][0]["alpha0"]
        if not any(block["type"].endswith(("Power", "PolyT")) for block in ideal):
            return partial(coolprop_dilute, fluid, "heat_capacity")
    top = reference.T_max
    rise = max((reference(top) - reference(0.99 * top)) / 0.01, 0.0)

    def shape(T: Array) -> Array:
        cold = np.maximum(reference(np.minimum(T, top)), min(reference(reference.T_min), 4 * GAS_CONSTANT))
        return cold + rise * np.maximum(1 - top / T, 0.0)

    return shape


@dataclass(frozen=True)
class _FromCoolProp:
    """A series, checked against CoolProp to 1e-11, saves the call."""

    fluid: Fluid
    output: str
    T_min: float
    T_max: float

    @lazy
    def _stand_in(self) -> Formula:
        return checked_stand_in(partial(coolprop_dilute, self.fluid, self.output), self.T_min, self.T_max)

    def __call__(self, T: Real, /) -> Real:
        return self._stand_in(T)


def _sound_range(fluid: Fluid, output: str) -> tuple[float, float] | None:
    """Where CoolProp's value is used; None if it has none."""
    if fluid in _TRUSTED_RANGES:
        return _TRUSTED_RANGES[fluid]
    state = reference_fluid(fluid).states.flash
    T = np.geomspace(state.Tmin(), state.Tmax(), 60)
    if output == "heat_capacity":
        return T[0], T[-1]
    ratio, middle = coolprop_dilute(fluid, output, T) / _theory(fluid, output, T), np.abs(T - fluid.T_critical).argmin()
    if not ratio[middle] > 0:
        return None
    # Theory is classical, so it is no measure for hydrogen and helium.
    wild = np.flatnonzero(~(np.abs(ratio / ratio[middle] - 1) < (_SAME_SHAPE if fluid.T_critical > 40 else math.inf)))
    return T[max(wild[wild < middle] + 1, default=0)], T[min(wild[wild > middle] - 1, default=-1)]


def _reference(fluid: Fluid, output: str) -> Correlation | None:
    if fluid in FLUIDS:
        return default_model(fluid).dilute[output]
    if (found := _sound_range(fluid, output)) is None:
        return None
    low, high = map(float, found)
    figure = _FOR_COMMON_GASES.get(fluid.formula, ASSIGNED_UNCERTAINTY)
    note = Note(f"The uncertainty of CoolProp's {output} at zero density, {figure:.0%}, is a figure that we assigned.")
    source = Source("coolprop", CoolPropCitation(fluid, output))
    return Correlation(_FromCoolProp(fluid, output, low, high), low, high, constant(figure), (source,), (note,))


def _continued(reference: Correlation, shape: ArrayFormula, output: str) -> Correlation:
    low, high = reference.T_min, reference.T_max

    def formula(T: Any) -> Any:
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
    end = reference_fluid(fluid).states.flash.Tmax()

    def uncertainty(T: Array) -> Array:
        return figure + _GROWTH[output] * np.log(np.maximum(T / end, 1.0))

    formula: Any = partial(_theory, fluid, output)
    return Correlation(formula, T_MIN, T_MAX, uncertainty, sources, (note,), holds_outside=True)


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
