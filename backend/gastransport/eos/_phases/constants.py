"""What the phase test needs beyond CoolProp's constants."""

from functools import cache
from pathlib import Path

from ..._base.coolprop_loader import cached
from ..._base.fluids import (
    C2H4,
    C2H6,
    C3H6,
    C3H8,
    CH4,
    CO,
    CO2,
    H2,
    H2O,
    H2S,
    HE,
    HEAVY_ALKANES,
    N2,
    NH3,
    SO2,
    Fluid,
    usual_isomer,
)
from ..._base.formulas import atoms
from ..._base.package_files import read_json

_LIGHT_HYDROCARBONS = (C2H6, C2H4, C3H8, C3H6)
# Peng–Robinson's k for each pair, rounded from the ChemSep database as thermo has it. Butane and heavier share one.
_INTERACTIONS = {
    N2: {
        CH4: 0.03,
        CO: 0.03,
        CO2: -0.01,
        C2H6: 0.05,
        C2H4: 0.09,
        C3H8: 0.09,
        C3H6: 0.09,
        H2S: 0.17,
        NH3: 0.22,
        SO2: 0.08,
    }
    | dict.fromkeys(HEAVY_ALKANES, 0.1),
    CH4: {CO: 0.03, CO2: 0.1, C2H4: 0.02, C3H8: 0.01, C3H6: 0.03, SO2: 0.14} | dict.fromkeys(HEAVY_ALKANES, 0.03),
    CO2: {C2H6: 0.13, C2H4: 0.05, C3H8: 0.13, C3H6: 0.09, H2S: 0.1} | dict.fromkeys(HEAVY_ALKANES, 0.12),
    H2S: dict.fromkeys((CH4, *_LIGHT_HYDROCARBONS), 0.09) | dict.fromkeys(HEAVY_ALKANES, 0.05),
    H2O: {NH3: -0.26, H2S: 0.04},
    # Ours, and rough: liquid hydrogen at 20 K and 10 bar then holds under 1 % of helium.
    HE: {H2: 0.35},
}
# For water, k is the customary one that gives its content in the gas, and not the gas's in the water.
_WATER_WITH = {"CO2": 0.19, "SO2": 0.0, "HeavyWater": 0.0, "HydrogenChloride": -0.3} | dict.fromkeys(
    ("Methanol", "Ethanol", "Acetone", "PropyleneGlycol", "EthyleneOxide", "Tetrahydrofuran"), -0.08
)
_WATER_WITH_OTHERS = 0.5
# For a fluorinated fluid with a hydrocarbon, if CoolProp lacks the pair. It is typical of the pairs that it has.
_FLUORINATED_WITH_HYDROCARBON = 0.13

FILE = Path(__file__).with_name("constants.json")


@cache
def _stored(kind: str) -> dict[str, float]:
    return dict(read_json(FILE)[kind])


def heat_of_fusion(fluid: Fluid) -> float | None:
    """The heat of fusion in J/mol. Water has none on purpose: air saturated over supercooled water is everyday."""
    return None if fluid == H2O else _stored("heats_of_fusion").get(fluid.formula)


def _elements(fluid: Fluid) -> set[str]:
    return set(atoms(fluid.record.formula))


def is_hydrocarbon(fluid: Fluid) -> bool:
    return _elements(fluid) == {"C", "H"}


def _is_fluorinated(fluid: Fluid) -> bool:
    return {"C", "F"} <= (elements := _elements(fluid)) and "Cl" not in elements


def is_polar_solvent(fluid: Fluid) -> bool:
    """Ammonia, the acids, and the alcohols, ketones, ethers and esters. No cubic equation tells which of these mix."""
    return _elements(fluid) in ({"C", "H", "O"}, {"H", "N"}, {"H", "Cl"})


def published_interaction(first: Fluid, second: Fluid) -> float | None:
    return _INTERACTIONS.get(first, {}).get(second, _INTERACTIONS.get(second, {}).get(first))


@cached
def interaction(first: Fluid, second: Fluid) -> float:
    first, second = pair = (usual_isomer(first), usual_isomer(second))
    if (published := published_interaction(*pair)) is not None:
        return published
    if first != second and H2O in pair:
        return _WATER_WITH.get((second if first == H2O else first).formula, _WATER_WITH_OTHERS)
    are_unlike = any(map(is_hydrocarbon, pair)) and any(map(_is_fluorinated, pair))
    key = "&".join(sorted(fluid.formula for fluid in pair))
    return _stored("interactions").get(key, _FLUORINATED_WITH_HYDROCARBON * are_unlike)
