"""Each component as a Lennard-Jones molecule."""

from dataclasses import dataclass, replace

import numpy as np

from ..._base.coolprop_loader import cached
from ..._base.fluids import H2, H2O, Fluid
from ...kinetic._estimates import CHUNG, chapman_enskog_viscosity, chung_species
from ...kinetic._mixture import Species
from .ranking import published_records

_GRI = "Lennard-Jones parameters: G. P. Smith et al., GRI-Mech 3.0 (1999), transport data"
_POLING = (
    "Lennard-Jones parameters: B. E. Poling, J. M. Prausnitz and J. P. O'Connell, "
    "The Properties of Gases and Liquids, 5th ed. (2001), Appendix B"
)
# σ in Å, ε/k in K, the polarizability in Å³ and the dipole in debye.
_PARAMETERS: dict[str, dict[str, tuple[float, ...]]] = {
    _GRI: {
        "N2": (3.621, 97.53, 1.76),
        "O2": (3.458, 107.4, 1.6),
        "CO": (3.65, 98.1, 1.95),
        "CH4": (3.746, 141.4, 2.6),
        "H2": (2.92, 38.0, 0.79),
        "CO2": (3.763, 244.0, 2.65),
        "H2O": (2.605, 572.4, 0.0, 1.844),
        "Ar": (3.33, 136.5),
        "C2H6": (4.302, 252.3),
        "C3H8": (4.982, 266.8),
        "C2H4": (3.971, 280.8),
        "NO": (3.621, 97.53, 1.76),
        "NO2": (3.5, 200.0),
        "C2H2": (4.1, 209.0),
        "HCN": (3.63, 569.0),
        "CH2O": (3.59, 498.0),
        "OH": (2.75, 80.0),
        "H": (2.05, 145.0),
        "O": (2.75, 80.0),
        "N": (3.298, 71.4),
        "HO2": (3.458, 107.4),
        "CH3": (3.8, 144.0),
    },
    _POLING: {
        "CF4": (4.662, 134.0),
        "Air": (3.711, 78.6),
        "He": (2.551, 10.22),
        "Ne": (2.82, 32.8),
        "Kr": (3.655, 178.9),
        "Xe": (4.047, 231.0),
        "C3H6": (4.678, 298.9),
        "H2S": (3.623, 301.1),
        "NH3": (2.9, 558.3),
        "SO2": (4.112, 335.4),
        "SF6": (5.128, 222.1),
        "NitrousOxide": (3.828, 232.4),
        "H2O2": (4.196, 289.3),
    },
}
# These have the forces of another molecule, from which they differ only in their nuclei.
ISOTOPES = {"HeavyWater": H2O} | dict.fromkeys(
    ("ParaHydrogen", "OrthoHydrogen", "Deuterium", "ParaDeuterium", "OrthoDeuterium"), H2
)
_TO_SI = (1e-10, 1.0, 1e-30, 3.33564e-30)


@dataclass(frozen=True)
class Molecule:
    species: Species
    citation: str
    is_estimate: bool = False
    is_tabulated: bool = False


def _estimated_molecule(fluid: Fluid) -> Molecule:
    guess = chung_species(
        fluid.molar_mass, fluid.T_critical, fluid.molar_density_critical, fluid.record.acentric_factor
    )
    return Molecule(guess, f"Lennard-Jones parameters and other estimates from critical constants: {CHUNG}", True)


@cached
def molecule(fluid: Fluid) -> Molecule:
    """Molecular parameters from a table, or else from the gas's published viscosity, or else estimated."""
    for citation, table in _PARAMETERS.items():
        if fluid.formula in table:
            numbers = (number * scale for number, scale in zip(table[fluid.formula], _TO_SI, strict=False))
            return Molecule(Species(fluid.molar_mass, *numbers), citation, is_tabulated=True)
    if fluid.formula in ISOTOPES:
        usual = molecule(ISOTOPES[fluid.formula])
        return replace(usual, species=replace(usual.species, molar_mass=fluid.molar_mass))
    guess = _estimated_molecule(fluid)
    if not (published := published_records(fluid, "viscosity")):
        return guess
    T = np.array(0.8 * fluid.T_critical)
    ratio = float(chapman_enskog_viscosity(T, guess.species) / published[0].at_zero(T))
    citation = f"Lennard-Jones parameters: ε/k = T_c/1.2593, and σ to match the viscosity of {published[0].citation}"
    return Molecule(replace(guess.species, sigma=guess.species.sigma * ratio**0.5), citation)


def unfitted_molecule(fluid: Fluid) -> Molecule:
    """Molecular parameters that owe nothing to a published viscosity of the fluid."""
    return found if (found := molecule(fluid)).is_tabulated else _estimated_molecule(fluid)
