"""What the phase test needs beyond CoolProp's constants."""

from ..._base.fluids import C2H4, C2H6, C3H6, C3H8, CH4, CO, CO2, H2O, H2S, HEAVY_ALKANES, N2, NH3, SO2, Fluid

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
}
# For water, k is the customary one that gives its content in the gas, and not the gas's in the water.
_WATER_WITH = {"CO2": 0.19, "SO2": 0.0, "HeavyWater": 0.0, "HydrogenChloride": -0.3} | dict.fromkeys(
    ("Methanol", "Ethanol", "Acetone", "PropyleneGlycol", "EthyleneOxide", "Tetrahydrofuran"), -0.08
)
_WATER_WITH_OTHERS = 0.5

# In J/mol, from the CRC Handbook as chemicals has it. Water is missing on purpose: air that is saturated over
# supercooled water is an everyday state.
HEAT_OF_FUSION = {
    "N2": 710, "O2": 440, "CO": 833, "CH4": 940, "CF4": 704, "CO2": 9020, "Ar": 1180, "Kr": 1640, "Xe": 2270,
    "C2H6": 2720, "C2H4": 3350, "n-C6H14": 13080, "n-C7H16": 14030, "n-C8H18": 20730, "n-C9H20": 15470,
    "n-C10H22": 28720, "H2S": 2380, "NH3": 5660, "SF6": 5020, "Benzene": 9870, "NitrousOxide": 6540,
    "CycloHexane": 2680,
}  # fmt: skip


def interaction(first: Fluid, second: Fluid) -> float:
    for one, other in ((first, second), (second, first)):
        if other in _INTERACTIONS.get(one, {}):
            return _INTERACTIONS[one][other]
    if first != second and H2O in (first, second):
        return _WATER_WITH.get((second if first == H2O else first).formula, _WATER_WITH_OTHERS)
    return 0.0
