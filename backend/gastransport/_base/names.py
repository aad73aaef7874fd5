"""The ways in which people write a substance, and miswrite it."""

import difflib
import re
from collections.abc import Iterable

from . import formulas, records
from .coolprop_loader import lru_cached
from .systematic_names import SYSTEMATIC_NAMES

# A name with such an ending is likely to be a real substance, even if we do not know it.
_CHEMICAL_ENDING = re.compile(r"([aeyio]ne|[ao]l|ide|[ai]te|yl|ium|ether|acid)s?$")


def folded(name: str) -> str:
    return name.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", " -_")).lower()


_SHORT_NAMES = {
    "CH4": "C1",
    "C2H6": "C2",
    "C3H8": "C3",
    "Neopentane": "neoC5 neo-C5H12",
    "n-Undecane": "nC11",
    "n-Dodecane": "nC12",
    "Methanol": "CH3OH MeOH",
    "Ethanol": "C2H5OH CH3CH2OH EtOH",
    "DimethylEther": "CH3OCH3",
    "DiethylEther": "C2H5OC2H5",
    "Acetone": "CH3COCH3",
    "Toluene": "C6H5CH3",
    "R1224YDZ": "R1224yd(Z)",
    "C2H2": "Ethyne",
    "CH2O": "HCHO H2CO Methanal",
    "NO": "NitrogenMonoxide",
}
_OTHER_SPELLINGS = {
    folded(spelling): name
    for name, spellings in (*_SHORT_NAMES.items(), *SYSTEMATIC_NAMES.items())
    for spelling in spellings.split()
}
# An analysis lumps the hydrocarbons of one size, or of that size and more.
_LUMPS = {
    spelling: f"nC{carbons}"
    for carbons, word in enumerate(("but", "pent", "hex", "hept", "oct", "non", "dec", "undec", "dodec"), 4)
    for stem in (f"c{carbons}", f"nc{carbons}", f"{word}ane", f"{word}anes")
    for spelling in (f"{stem}+", f"{stem}plus", f"c{carbons}", f"{word}anes")
}


def other_spelling(name: str) -> str | None:
    """HFC-134a and its like are refrigerants' numbers."""
    numbered = re.fullmatch(r"(?:h?c?fc|hc?fo)(\d.*)", text := folded(name))
    return f"R{numbered[1]}" if numbered else _OTHER_SPELLINGS.get(text)


def is_lump(name: object) -> bool:
    return isinstance(name, str) and folded(name) in _LUMPS


@lru_cached(1)
def _formulas_of(names: tuple[str, ...]) -> dict[frozenset[tuple[str, int]], list[str]]:
    found: dict[frozenset[tuple[str, int]], list[str]] = {}
    for name in sorted(names):
        found.setdefault(frozenset(formulas.atoms(records.entry("aliases", name)["formula"]).items()), []).append(name)
    return found


def isomers(formula: str) -> list[str]:
    """CoolProp's fluids that have this molecular formula."""
    if not formulas.is_molecular(formula):
        return []
    return _formulas_of(tuple(records.keys("fluid"))).get(frozenset(formulas.atoms(formula).items()), [])


def usual_name(name: str) -> str | None:
    """The usual name for another spelling, a lump, or a formula that has no isomers."""
    if other := other_spelling(name) or _LUMPS.get(folded(name)):
        return other
    found = isomers(name.strip())
    return found[0] if len(found) == 1 and not formulas.may_have_isomers(name.strip()) else None


def _lacks_a_letter(short: str, long: str) -> bool:
    """Whether `short` is `long` with one letter dropped. The first does not count, as methyl is not ethyl."""
    return any(long[:i] + long[i + 1 :] == short for i in range(1, len(long)))


def misspelt(given: str, names: Iterable[str]) -> str | None:
    """The name that was surely meant. A formula, or the name of another molecule, is never taken for a slip."""
    word, known = given.strip().lower(), {name.lower(): name for name in names}
    if len(word) < 5 or re.search(r"\d", word) or (given.isupper() and formulas.is_molecular(given)):
        return None
    for near in difflib.get_close_matches(word, known, n=3, cutoff=0.8):
        is_slip = _lacks_a_letter(word, near) or _lacks_a_letter(near, word) or sorted(word) == sorted(near)
        if not _CHEMICAL_ENDING.search(word) or (is_slip and word[-2:] == near[-2:]):
            return known[near]
    return None
