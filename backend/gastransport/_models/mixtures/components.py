"""What a component brings to a mixture. It is the same fluid as the pure one, but its range has no end."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..._base.coolprop_loader import cached
from ..._base.fluids import Fluid, ScaledSpecies, component
from ..._base.lazy import Lazily
from ..._base.numeric import Array, Value
from ..._papers import mcbride_1993, svehla_1995
from ..._terms.model import Correlation, Excess, Note, NoteKind, Source
from ..._terms.record import USUAL_P_MAX, Method
from ...kinetic._estimates import CHUNG
from ..pure.continuation import GROWTH, continued_heat_capacity, in_shape_of
from ..pure.estimates import ESTIMATE, theory
from ..pure.lookup import best_record
from ..pure.molecules import molecule
from ..pure.reference_correlations import LATEST
from ..pure.registry import default_model, has_joined_default, newest_model
from ..pure.uncertainty import excess_uncertainty, of_an_estimate, uncertainty_of

# Which model a component takes. `LATEST` is the other choice.
DEFAULT = "default"
# A mixture goes on to the temperature of a flame.
T_MIN, T_FLAME, P_MAX = 50.0, 3500.0, USUAL_P_MAX
# One of helium, neon and the hydrogens alone goes down to about the triple point of hydrogen.
T_MIN_CRYOGENIC = 14.0
OUTPUTS = ("conductivity", "viscosity", "heat_capacity")
# The uncertainty of the excess, for a component whose default is joined from papers of ours.
_OF_OUR_PAPERS = 0.05
# That of the dilute gas of each species that CoolProp lacks, up to 500 K.
SPECIES_UNCERTAINTY = {
    formula: {"viscosity": viscosity, "conductivity": conductivity}
    for names, viscosity, conductivity in (
        ("NO", 0.02, 0.04),
        ("C2H2", 0.03, 0.06),
        ("HCN NO2", 0.15, 0.15),
        ("CH2O H2O2 OH O HO2 CH3", 0.25, 0.3),
        ("H N", 0.35, 0.35),
    )
    for formula in names.split()
}


def lowest_temperature(fluids: Sequence[Fluid]) -> float:
    return T_MIN_CRYOGENIC if all(fluid.T_critical < T_MIN for fluid in fluids) else T_MIN


def _theory(fluid: Fluid, output: str, T: Array) -> Array:
    return theory(fluid, output, T, pure_values(fluid)["heat_capacity"])


def _of_a_scaled_species(fluid: Fluid, output: str) -> Correlation:
    if output == "heat_capacity":
        return mcbride_1993.heat_capacity(fluid.formula)

    def uncertainty(T: Array) -> Array:
        return SPECIES_UNCERTAINTY[fluid.formula][output] + 0.5 * GROWTH[output] * np.log(np.maximum(T / 500, 1.0))

    shape = partial(_theory, fluid, output)
    note = Note(f"The uncertainty of its {output} is ours, from the spread of the compilations.", kind=NoteKind.BASIS)
    if found := svehla_1995.correlation(fluid.formula, output, uncertainty):
        return in_shape_of(replace(found, notes=(note,)), shape, output)
    notes = Note(f"CoolProp has no {output} for it, so that is an estimate from its Lennard-Jones parameters."), note
    sources = Source(ESTIMATE, CHUNG), Source(ESTIMATE, molecule(fluid).citation)
    return Correlation(shape, T_MIN, T_FLAME, uncertainty, sources, notes, holds_outside=True)


def _pure_value(fluid: Fluid, choice: str, output: str) -> Correlation:
    if isinstance(fluid, ScaledSpecies):
        return _of_a_scaled_species(fluid, output)
    own = (newest_model if choice == LATEST else default_model)(fluid).dilute[output]
    if own.holds_outside:
        return own
    if output == "heat_capacity":
        return continued_heat_capacity(fluid, own)
    return in_shape_of(own, partial(_theory, fluid, output), output)


@cached
def pure_values(fluid: Fluid, choice: str = DEFAULT) -> Mapping[str, Correlation]:
    """A component's zero-density correlations by output, continued to any temperature."""
    return Lazily(partial(_pure_value, fluid, choice))


def giver_of_excess(fluid: Fluid) -> Fluid:
    """The fluid itself, unless it is scaled from another."""
    return component(fluid.constants.reference) if isinstance(fluid, ScaledSpecies) else fluid


def pure_excess(fluid: Fluid, choice: str, output: str) -> Excess:
    excess = (newest_model if choice == LATEST else default_model)(fluid).excess[output]
    return excess.seamless or excess


def is_estimated(fluid: Fluid, output: str) -> bool:
    """Whether it lacks a published excess."""
    if isinstance(fluid, ScaledSpecies):
        return True
    return not has_joined_default(fluid) and best_record(fluid, output).method is Method.ESTIMATE


def own_excess_uncertainty(fluid: Fluid, output: str, T: Array) -> Value:
    """The relative uncertainty of a component's own excess."""
    if isinstance(fluid, ScaledSpecies):
        return of_an_estimate(fluid, output, is_tabulated=True).dense
    if has_joined_default(fluid):
        return _OF_OUR_PAPERS
    record = best_record(fluid, output)
    return excess_uncertainty(record, uncertainty_of(record).dense, T)
