"""Each component's values at zero density: a reference where there is one, and kinetic theory beyond it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..._base.coolprop_loader import cached
from ..._base.disk_cache import disk_cached
from ..._base.fluids import C2H6, C3H8, FOUNDING_FLUIDS, H2, H2O, H2S, OWN_FLUIDS, SO2, Fluid, ScaledSpecies
from ..._base.lazy import Lazily, lazy
from ..._base.numeric import (
    BAR,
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
from ..._explanation import percent
from ..._papers import kestin_1984, mcbride_1993, svehla_1995
from ..._terms.model import NOT_STATED, Correlation, Model, Note, NoteKind, Source, constant, interpolated
from ...kinetic._estimates import CHUNG, chapman_enskog_viscosity, chung_conductivity
from .coolprop_terms import coolprop_dilute
from .heat_capacity import heat_capacity_shape
from .kinds import KNOWN_FAULTS, SPECIES, Kind, kind_of
from .molecules import ISOTOPES, molecule
from .reference_correlations import LATEST
from .registry import default_model, newest_model

ESTIMATE = "estimate"
# Which values a fluid takes, if it has more than one set. `LATEST` is the third choice.
DEFAULT, COOLPROP = "default", "coolprop"
T_MIN, T_MAX, P_MAX = 50.0, 2100.0, 1000 * BAR
# A mixture goes on to the temperature of a flame.
T_FLAME = 3500.0
# An excess that is only estimated holds for a dense fluid down to this reduced temperature.
LIQUID_BELOW = 0.9
OUTPUTS = ("conductivity", "viscosity", "heat_capacity")
# For a reference value that comes without an uncertainty.
_ASSIGNED_UNCERTAINTY = 0.03
_OF_AN_ATOM = interpolated({50: 0.1, 200: 0.015, 1000: 0.015, 2100: 0.03, 3500: 0.06})
# What scaling from hydrogen adds. Quantum effects, which differ with the mass, grow in the cold.
_OF_AN_ISOTOPE = interpolated({20: 0.2, 100: 0.08, 200: 0.04})
# Chung's conductivity is too high for polar gases. These factors are fitted to NIST's values at 300 K.
_POLAR_FACTORS = {H2S: 0.84, SO2: 0.935}
# What each factor of e in temperature beyond a reference adds.
_GROWTH = {"viscosity": 0.1, "conductivity": 0.2, "heat_capacity": 0.0}
# Some of CoolProp's fits run wild in the cold. One is used as far as it keeps this close to the shape of theory.
_SAME_SHAPE = 0.2
_TRUSTED_RANGES = {H2O: (273.16, 1173.15), C2H6: (150.0, 675.0), C3H8: (150.0, 650.0)}


def _theory(fluid: Fluid, output: str, T: Array) -> Array:
    if atom := kestin_1984.GASES.get(fluid):
        return atom.anchored_viscosity(T) * (1.0 if output == "viscosity" else atom.conductivity_over_viscosity(T))
    viscosity = chapman_enskog_viscosity(T, molecule(fluid).species)
    if output == "viscosity":
        return viscosity
    # The founding gases are nearly spherical. So is NO, whose acentric factor is that of a liquid of pairs.
    omega, heat_capacity = (
        0.0 if fluid in FOUNDING_FLUIDS or fluid.formula == "NO" else fluid.record.acentric_factor,
        pure_values(fluid)["heat_capacity"](T),
    )
    conductivity = chung_conductivity(viscosity, heat_capacity, T / fluid.T_critical, omega, fluid.molar_mass)
    return _POLAR_FACTORS.get(fluid, 1.0) * conductivity


@disk_cached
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


@disk_cached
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


def own_model(fluid: Fluid, choice: str) -> Model | None:
    """The model of ours that a component takes, if any."""
    if fluid not in OWN_FLUIDS or choice == COOLPROP:
        return None
    return newest_model(fluid) if choice == LATEST else default_model(fluid)


def _shown_for(kind: Kind, output: str) -> Note:
    return Note(
        f"The uncertainty of its {output} at zero density, {percent(kind.thin[output])[1:]}, is shown by comparing "
        f"{kind.name} with other references.",
        kind=NoteKind.BASIS,
    )


def _reference(fluid: Fluid, choice: str, output: str) -> Correlation | None:
    if model := own_model(fluid, choice):
        return model.dilute[output]
    if not len(found := _sound_range(fluid, output)):
        return None
    low, high = map(float, found)
    if output == "heat_capacity":
        spread, notes = NOT_STATED, tuple[Note, ...]()
    else:
        kind = kind_of(fluid, output, is_estimate=False)
        spread, notes = constant(kind.thin[output]), (_shown_for(kind, output),)
    source = Source(COOLPROP, fluid.cited(output))
    return Correlation(_FromCoolProp(fluid, output, low, high), low, high, spread, (source,), notes)


def _continued(reference: Correlation, shape: ArrayFormula, output: str) -> Correlation:
    low, high = reference.T_min, reference.T_max

    def formula(T: Real) -> Array:
        inside = clip(T, low, high)
        value = reference.formula(inside)
        return when(T != inside, lambda: value * shape(np.asarray(T)) / shape(np.asarray(inside)), value)

    def uncertainty(T: Array) -> Array:
        inside = np.clip(T, low, high)
        own = np.nan_to_num(reference.uncertainty(inside), nan=_ASSIGNED_UNCERTAINTY)
        return own + _GROWTH[output] * np.abs(np.log(T / inside))

    def is_outside(T: Array, rho: Array) -> Mask:
        return below(T, low) | above(T, high)

    note = Note(
        f"Outside {low:.4g}–{high:.4g} K, its {output} is continued by kinetic theory, with a growing uncertainty.",
        is_outside,
    )
    notes = (*reference.notes, note)
    return replace(reference, formula=formula, uncertainty=uncertainty, notes=notes, holds_outside=True)


def _of_an_atom(fluid: Fluid, output: str) -> Correlation:
    def conductivity(T: Array) -> Array:
        return pure_values(fluid)["viscosity"](T) * kestin_1984.GASES[fluid].conductivity_over_viscosity(T)

    formula = conductivity if output == "conductivity" else partial(_theory, fluid, output)
    sources = (Source(kestin_1984.NAME, kestin_1984.CITATION), Source(kestin_1984.NAME, kestin_1984.ANCHOR_CITATION))
    note = Note(
        f"CoolProp has no {output} for it, so that is from the kinetic theory of atoms, anchored to its viscosity at "
        "25 °C. The uncertainty is shown by other references at 200–1000 K, and assigned beyond."
    )
    return Correlation(formula, T_MIN, T_MAX, _OF_AN_ATOM, sources, (note,), holds_outside=True)


def _estimated(fluid: Fluid, output: str) -> Correlation:
    found = molecule(fluid)
    kind = kind_of(fluid, output, is_estimate=True)
    figure = kind.thin[output]
    basis = "critical constants" if found.is_estimate else "Lennard-Jones parameters"
    note = Note(f"CoolProp has no {output} for it, so that is an estimate from its {basis}.")
    sources = (Source(ESTIMATE, CHUNG), Source(ESTIMATE, found.citation))
    end = fluid.record.T_max

    def uncertainty(T: Array) -> Array:
        return figure + _GROWTH[output] * np.log(np.maximum(T / end, 1.0))

    return Correlation(
        partial(_theory, fluid, output),
        T_MIN,
        T_MAX,
        uncertainty,
        sources,
        (note, _shown_for(kind, output)),
        holds_outside=True,
    )


def _of_a_borrower(fluid: Fluid, output: str) -> Correlation:
    if output == "heat_capacity":
        return mcbride_1993.heat_capacity(fluid.formula)

    def uncertainty(T: Array) -> Array:
        return SPECIES[fluid.formula][output] + 0.5 * _GROWTH[output] * np.log(np.maximum(T / 500, 1.0))

    note = Note(f"The uncertainty of its {output} is ours, from the spread of the compilations.", kind=NoteKind.BASIS)
    if found := svehla_1995.correlation(fluid.formula, output, uncertainty):
        return _continued(replace(found, notes=(note,)), partial(_theory, fluid, output), output)
    estimate = _estimated(fluid, output)
    return replace(estimate, uncertainty=uncertainty, notes=(estimate.notes[0], note))


def _of_an_isotope(fluid: Fluid, output: str) -> Correlation:
    """Hydrogen's value, moved as far as theory says that its mass and heat capacity move it."""
    usual = pure_values(H2)[output]

    def formula(T: Array) -> Array:
        return usual(T) * _theory(fluid, output, T) / _theory(H2, output, T)

    def uncertainty(T: Array) -> Array:
        return np.nan_to_num(usual.uncertainty(T), nan=_ASSIGNED_UNCERTAINTY) + _OF_AN_ISOTOPE(T)

    note = Note(f"CoolProp has no {output} for it, so that is scaled from normal hydrogen's by kinetic theory.")
    sources = (Source(ESTIMATE, CHUNG), *(Source(ESTIMATE, source.citation) for source in usual.sources))
    return Correlation(formula, T_MIN, T_MAX, uncertainty, sources, (note,), holds_outside=True)


def _pure_value(fluid: Fluid, choice: str, output: str) -> Correlation:
    if isinstance(fluid, ScaledSpecies):
        return _of_a_borrower(fluid, output)
    if (reference := _reference(fluid, choice, output)) is None:
        if ISOTOPES.get(fluid.formula) is H2:
            return _of_an_isotope(fluid, output)
        return (_of_an_atom if fluid in kestin_1984.GASES else _estimated)(fluid, output)
    if output == "heat_capacity":
        continued = _continued(reference, heat_capacity_shape(fluid, reference), output)
        note = Note(
            f"Above {reference.T_max:.4g} K its heat capacity is not its source's, but is continued as its vibrations "
            "require. At 1500 K, 95% of such values are within 5% of the TRC tables.",
            lambda T, rho: above(T, reference.T_max),
        )
        return replace(continued, uncertainty=NOT_STATED, notes=(note,))
    return _continued(reference, partial(_theory, fluid, output), output)


@cached
def pure_values(fluid: Fluid, choice: str = DEFAULT) -> Mapping[str, Correlation]:
    """Each one's limits are its reference's, but it holds beyond them."""
    return Lazily(partial(_pure_value, fluid, choice))


def is_estimated(fluid: Fluid, output: str) -> bool:
    return pure_values(fluid)[output].sources[0].model in (ESTIMATE, kestin_1984.NAME, svehla_1995.NAME)


def dense_figure(fluid: Fluid, output: str) -> tuple[float, str]:
    """What a dense fluid adds to the relative uncertainty of a model of CoolProp's or an estimate, and why."""
    kind = kind_of(fluid, output, is_estimated(fluid, output))
    basis = f"that is shown by comparing {kind.name} with NIST's saturated liquids, as far as it has them"
    return KNOWN_FAULTS.get((fluid.formula, output), (kind.dense[output], basis))
