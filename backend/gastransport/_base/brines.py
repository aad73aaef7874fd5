"""Glycols, brines and other liquids that only CoolProp's INCOMP backend has."""

import re
from collections.abc import Mapping

from .names import folded

# Each with CoolProp's name for its solution in water. The first that fits is taken.
_SOLUTIONS = {
    "MPG": "propyleneglycol|^mpg",
    "MGL": "glycerol|glycerin",
    "MEG": "glycol|ethanediol|^meg|antifreeze",
    "MITSW": "seawater",
    "MCA": "calciumchloride|cacl2",
    "MMG": "magnesiumchloride|mgcl2",
    "LiBr": "lithiumbromide|libr",
    "MNA": "sodiumchloride|nacl|brine|saltwater",
}
# Mass fractions of the solute, as examples.
_USUAL, _SEA = 0.2, 0.035
# CoolProp's solutions in water of fluids that we know. Each holds up to this mass fraction.
_AQUEOUS = {"Ethanol": ("MEA", 0.6), "Methanol": ("MMA", 0.6), "Ammonia": ("MAM", 0.3), "PropyleneGlycol": ("MPG", 0.6)}


def call_for(fluid: str) -> str:
    return (
        "Liquids such as glycols and brines are left to CoolProp: call "
        f'gastransport.coolprop.PropsSI("V", "T", T, "P", p, "{fluid}"), or with "L" for the conductivity.'
    )


def brine_hint(name: str) -> str:
    """A sentence with a space before it, if this unknown name is that of such a liquid."""
    for solution, pattern in _SOLUTIONS.items():
        if re.search(pattern, folded(name)):
            example = f"INCOMP::{solution}[{_SEA if solution == 'MITSW' else _USUAL}]"
            return f" {call_for(example)} The number is the share by mass of what is dissolved in the water."
    return ""


def solution_hint(masses: Mapping[str, float]) -> str:
    """A sentence without its full stop, if CoolProp has this liquid. It takes amounts by mass, by CoolProp's names."""
    solutes = [name for name, mass in masses.items() if mass and name != "Water"]
    if len(solutes) != 1 or solutes[0] not in _AQUEOUS:
        return ""
    (solution, most), share = _AQUEOUS[solutes[0]], masses[solutes[0]] / sum(masses.values())
    call = f'gastransport.coolprop.PropsSI("V", "T", T, "P", p, "INCOMP::{solution}[{share:.4f}]")'
    return f". CoolProp has a fit of this solution, by mass: {call}" if share <= most else ""
