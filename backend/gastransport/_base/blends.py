"""Predefined mixtures by name: CoolProp's, and our copy of the refrigerant blends for those that it cannot load."""

import re
from functools import cache
from pathlib import Path

from . import records
from .names import folded
from .package_files import read_json

BLENDS_FILE = Path(__file__).with_suffix(".json")
# ASHRAE gives blends the numbers from 400 and from 500.
_NUMBER = re.compile(r"r[45]\d\d[a-z]?")
# CoolProp has these as pseudo-pure fluids too, which is what their names mean without ".mix".
_PSEUDO_PURE = ("r404a", "r407c", "r410a", "r507a")


@cache
def _stored() -> dict[str, str]:
    return dict(read_json(BLENDS_FILE)["blends"])


def is_predefined(text: str) -> bool:
    """Whether it is written like the name of one."""
    name = folded(text.strip())
    return name.endswith(".mix") or (_NUMBER.fullmatch(name) is not None and name not in _PSEUDO_PURE)


def predefined_names() -> list[str]:
    return list(dict.fromkeys((*records.keys("mixture"), *_stored())))


def predefined_name(text: str) -> str | None:
    """CoolProp's spelling of a predefined mixture's name, or None if it has no such mixture."""
    wanted = folded(text.strip()).removesuffix(".mix") + ".mix"
    return next((name for name in predefined_names() if folded(name) == wanted), None)


def coolprop_parts(name: str) -> list[tuple[str, float]] | str:
    """A predefined mixture's components with their mole fractions, or the reason why CoolProp cannot load it."""
    if name not in records.keys("mixture"):
        return "it lacks the name"
    found = records.entry("mixture", name)
    return str(found["error"]) if "error" in found else [(part, x) for part, x in found["parts"]]


def stored_composition(name: str) -> str | None:
    """The composition of a blend that we store ourselves, as CoolProp's string."""
    return _stored().get(name)
