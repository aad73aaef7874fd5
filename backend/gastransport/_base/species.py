"""The species of combustion that CoolProp lacks. Each borrows another fluid's equation of state, at its own scale."""

from dataclasses import replace
from typing import NamedTuple

from .numeric import GAS_CONSTANT
from .records import FluidRecord, record_named


class Constants(NamedTuple):
    name: str
    cas: str
    molar_mass: float  # g/mol
    T_critical: float
    p_critical: float  # bar
    acentric_factor: float = 0.0
    T_triple: float = 0.0  # a radical has none
    reference: str = "Nitrogen"
    highest: float = 0.5  # the reduced density up to which what it borrows serves for it alone, when cool


# Those of the stable species are from the compilations in C. Bell's chemicals. A radical has no critical point, so its
# constants are those that its Lennard-Jones parameters imply.
CONSTANTS = {
    "NO": Constants("NitricOxide", "10102-43-9", 30.0061, 180.0, 64.85, 0.588, 109.5),
    "NO2": Constants("NitrogenDioxide", "10102-44-0", 46.0055, 431.0, 101.3, 0.856, 263.85, "n-Propane", 0.05),
    "C2H2": Constants("Acetylene", "74-86-2", 26.0373, 308.3, 59.88, 0.178, 191.75, "n-Propane", 0.3),
    "HCN": Constants("HydrogenCyanide", "74-90-8", 27.0253, 457.0, 54.0, 0.407, 259.86, "n-Propane", 0.05),
    "CH2O": Constants("Formaldehyde", "50-00-0", 30.026, 408.0, 65.86, 0.248, 155.1, "n-Propane", 0.05),
    "H2O2": Constants("HydrogenPeroxide", "7722-84-1", 34.0147, 728.0, 220.0, 0.358, 272.7, "n-Propane", 0.05),
    "OH": Constants("Hydroxyl", "3352-57-6", 17.0073, 101.0, 62.0),
    "H": Constants("AtomicHydrogen", "12385-13-6", 1.00794, 183.0, 270.0),
    "O": Constants("AtomicOxygen", "17778-80-2", 15.9994, 101.0, 62.0),
    "N": Constants("AtomicNitrogen", "17778-88-0", 14.0067, 90.0, 32.0),
    "HO2": Constants("Hydroperoxyl", "3170-83-0", 33.0067, 135.0, 42.0),
    "CH3": Constants("Methyl", "2229-07-4", 15.0345, 181.0, 42.0),
}
_CRITICAL_COMPRESSIBILITY = {"Nitrogen": 0.2894, "n-Propane": 0.2765}


def critical_density(own: Constants) -> float:
    """The molar critical density that gives the scaled equation the true critical pressure. It is not the true one."""
    return 1e5 * own.p_critical / (_CRITICAL_COMPRESSIBILITY[own.reference] * GAS_CONSTANT * own.T_critical)


def scaled_record(formula: str) -> FluidRecord:
    own = CONSTANTS[formula]
    reference, molar_mass = record_named(own.reference), own.molar_mass / 1000
    reducing = {"T": own.T_critical, "rhomolar": critical_density(own)}
    return replace(
        reference,
        cas=own.cas,
        molar_mass=molar_mass,
        T_critical=own.T_critical,
        p_critical=1e5 * own.p_critical,
        molar_density_critical=critical_density(own),
        acentric_factor=own.acentric_factor,
        T_triple=own.T_triple or 1.0,
        equation=reference.equation | {"molar_mass": molar_mass, "STATES": {"reducing": reducing}},
        transport={},
        formula=formula,
    )
