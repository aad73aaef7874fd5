"""The columns that may hold a quantity, and the one that surely does."""

import re

import numpy as np

from ..._boundary.units import ABSOLUTE
from .column_units import has_unit_of, is_other_quantity, references_of
from .headings import read_heading, tidied
from .layout import Layout, listed
from .request import QUANTITIES, option_of

# To pass one of these over would give a wrong number, so the net is wide. It has tags such as AT, SLP and PIT.
_LOOKS_LIKE = {
    "T": r"(?i:temp)|(?<![^\W_])(?:[A-Z]{0,2}T|T[A-Z]{1,3})(?![^\W\d_])(?<!TIME)",
    "p": r"(?i:(?<!com)press|druck|baro)"
    r"|(?<![^\W_])(?:[pP](?i:in|out|amb|atm|abs|sfc|surf|stat|tot|line|gas|air|sys)?"
    r"|(?!CP)[A-Z]{1,2}P|P[IST]|PIT|QFE|QNH)(?![^\W\d_])",
    "rho": r"(?i)densit|dichte|\brho(?![a-z])",
}
# A heating value by volume has the dimension of a pressure.
_ENERGY = re.compile(r"(?i)(?:J|Btu|Wh|cal)\s*/\s*s?(?:m|ft|cf)")


def suspects(role: str, layout: Layout) -> list[int]:
    """The columns that are named for this quantity, or have a unit of it."""
    return [
        index
        for index, heading in enumerate(layout.header)
        if not _ENERGY.search(heading)
        and not {"unit", "units"} & set((reading := read_heading(role, heading)).words)
        and (has_unit_of(role, index, layout) or (reading.name and not is_other_quantity(role, index, layout)))
    ]


def alike(role: str, layout: Layout) -> list[int]:
    """The columns that may hold this quantity."""
    named = [i for i, heading in enumerate(layout.header) if re.search(_LOOKS_LIKE[role], heading)]
    return list(dict.fromkeys(suspects(role, layout) + named))


def certain(role: str, layout: Layout) -> int | None:
    """The column that holds this quantity beyond doubt, if there is one."""
    readings = {index: read_heading(role, layout.header[index]) for index in suspects(role, layout)}
    if len(readings) > 1:
        # A bare t is as often a time, and k an energy.
        readings = {i: r for i, r in readings.items() if r.name not in ("t", "k") or has_unit_of(role, i, layout)}
    found = [index for index, reading in readings.items() if reading.is_plain]
    if role == "p" and (absolute := [index for index in readings if references_of(index, layout) == {ABSOLUTE}]):
        # Beside an absolute pressure, a solver's plain "pressure" is a relative one.
        found = [index for index in found if index in absolute] or (found and found + absolute)
    if len(found) > 1 and {readings[index].name for index in found} == {role, role.swapcase()}:
        found = [index for index in found if readings[index].name == role]
    if len(found) > 1:
        first, second = (tidied(layout.header[index]) for index in found[:2])
        layout.ask(f"Both {first!r} and {second!r} could be {role}", f"Set --{option_of(role)}-column", found[0])
    if not found and len(readings) == 1:
        found = [index for index, reading in readings.items() if reading.is_harmless]
        if found and role in QUANTITIES and not has_unit_of(role, found[0], layout):
            rivals = [layout.header[i] for i in alike(role, layout) if np.isfinite(layout.numbers(i)).any()]
            if len(rivals) > 1:
                layout.ask(f"Each of {listed(rivals)} may be the {QUANTITIES[role]}", f"Set --{role}-column", found[0])
    return found[0] if found else None
