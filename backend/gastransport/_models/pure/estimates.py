"""What theory gives for a fluid: the shape in which its values are continued, and our estimate if it has no model."""

from dataclasses import replace
from functools import partial

from ..._base.coolprop_loader import cached
from ..._base.fluids import C3H8, FOUNDING_FLUIDS, H2, H2S, N2, SO2, Fluid
from ..._base.numeric import Array, ArrayFormula
from ..._papers import kestin_1984
from ..._papers.coolprop_data import reference_from_data
from ..._papers.lemmon_jacobsen_2004 import NITROGEN
from ..._terms.corresponding_states import CorrespondingStates
from ..._terms.excess import OlchowySengers, ideal_heat_capacity
from ..._terms.model import Correlation, Note, Source, constant, interpolated
from ..._terms.record import USUAL_P_MAX, Method, TransportRecord
from ...kinetic._estimates import CHUNG, chapman_enskog_viscosity, chung_conductivity
from .common_gases import common_gas_model
from .continuation import T_MAX, continued_heat_capacity, in_shape_of
from .molecules import unfitted_molecule
from .uncertainty import of_an_estimate

ESTIMATE = "estimate"
# An estimate's excess holds for a dense fluid down to this reduced temperature.
LIQUID_BELOW = 0.9
# Chung's conductivity is too high for polar gases. These factors are fitted to NIST's values at 300 K.
_POLAR_FACTORS = {H2S: 0.84, SO2: 0.935}
# Below this acentric factor, a molecule is more like nitrogen than like propane.
_NEARLY_SPHERICAL = 0.1
_OF_AN_ATOM = interpolated({50: 0.1, 200: 0.015, 1000: 0.015, 2100: 0.03, 3500: 0.06})
# What scaling from hydrogen adds. Quantum effects, which differ with the mass, grow in the cold.
_OF_AN_ISOTOPE = interpolated({20: 0.2, 100: 0.08, 200: 0.04})


@cached
def heat_capacity_of(fluid: Fluid) -> Correlation:
    """The ideal-gas heat capacity of the fluid's equation of state, continued to any temperature."""
    T_range = fluid.record.T_triple, fluid.record.T_max
    return continued_heat_capacity(fluid, ideal_heat_capacity(fluid, "", T_range))


def theory(fluid: Fluid, output: str, T: Array, heat_capacity: ArrayFormula | None = None) -> Array:
    """The zero-density value by kinetic theory: of atoms, or of Lennard-Jones molecules with Chung's conductivity."""
    if atom := kestin_1984.GASES.get(fluid):
        return atom.anchored_viscosity(T) * (1.0 if output == "viscosity" else atom.conductivity_over_viscosity(T))
    viscosity = chapman_enskog_viscosity(T, unfitted_molecule(fluid).species)
    if output == "viscosity":
        return viscosity
    # The founding gases are nearly spherical. So is NO, whose acentric factor is that of a liquid of pairs.
    omega = 0.0 if fluid in FOUNDING_FLUIDS or fluid.formula == "NO" else fluid.record.acentric_factor
    molar = (heat_capacity or heat_capacity_of(fluid))(T)
    conductivity = chung_conductivity(viscosity, molar, T / fluid.T_critical, omega, fluid.molar_mass)
    return _POLAR_FACTORS.get(fluid, 1.0) * conductivity


def of_an_atom(fluid: Fluid, output: str, viscosity: ArrayFormula) -> Correlation:
    """Neon, krypton or xenon at zero density. Its conductivity follows from this viscosity."""

    def conductivity(T: Array) -> Array:
        return viscosity(T) * kestin_1984.GASES[fluid].conductivity_over_viscosity(T)

    sources = (Source(kestin_1984.NAME, kestin_1984.CITATION), Source(kestin_1984.NAME, kestin_1984.ANCHOR_CITATION))
    note = Note(
        f"At zero density its {output} is from the kinetic theory of atoms, anchored to its viscosity at 25 °C. The "
        "uncertainty is shown by other references at 200–1000 K, and assigned beyond."
    )
    formula = conductivity if output == "conductivity" else viscosity
    return Correlation(formula, 0.0, T_MAX, _OF_AN_ATOM, sources, (note,), holds_outside=True)


def of_an_isotope(fluid: Fluid, output: str) -> Correlation:
    """Hydrogen's value at zero density, moved as far as theory says that its mass and heat capacity move it."""
    usual = in_shape_of(common_gas_model(H2).dilute[output], partial(theory, H2, output), output)

    def formula(T: Array) -> Array:
        return usual(T) * theory(fluid, output, T) / theory(H2, output, T)

    note = Note(f"At zero density its {output} is scaled from normal hydrogen's by kinetic theory.")
    sources = (Source(ESTIMATE, CHUNG), *(Source(ESTIMATE, source.citation) for source in usual.sources))
    return Correlation(
        formula, 0.0, T_MAX, lambda T: usual.uncertainty(T) + _OF_AN_ISOTOPE(T), sources, (note,), holds_outside=True
    )


def scaled_from(fluid: Fluid) -> Fluid:
    return N2 if fluid.record.acentric_factor < _NEARLY_SPHERICAL else C3H8


@cached
def estimate_record(fluid: Fluid, output: str) -> TransportRecord:
    """Theory at zero density, and an excess by corresponding states with nothing fitted."""
    found, reference = unfitted_molecule(fluid), scaled_from(fluid)
    gas = CorrespondingStates(
        fluid,
        NITROGEN if reference is N2 else reference_from_data(reference),
        partial(theory, fluid, "viscosity"),
        f_int=constant(1.0),
        viscosity_factor=constant(1.0),
        conductivity_factor=constant(1.0),
        critical=OlchowySengers.estimated(fluid),
    )
    basis = "critical constants" if found.is_estimate else "Lennard-Jones parameters"
    note = Note(
        f"Its {output} is an estimate from its {basis}, with an excess that is scaled from {reference.formula}'s."
    )
    return replace(
        gas.record(ESTIMATE, found.citation if found.is_estimate else f"{CHUNG}; {found.citation}", output),
        method=Method.ESTIMATE,
        at_zero=partial(theory, fluid, output),
        uncertainty=of_an_estimate(fluid, output, found.is_tabulated),
        added_uncertainty=None,
        p_max=USUAL_P_MAX,
        notes=(note,),
    )
