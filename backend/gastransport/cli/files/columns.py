"""Which column of a table holds what. Where the evidence leaves a doubt, the user is asked."""

import re
from dataclasses import dataclass, field
from typing import Literal

from ..._boundary.units import ABSOLUTE, SI_UNITS
from .evidence import Column, column_with_unit, has_unit_of, is_other_quantity, references_of
from .fluid_columns import Fraction, fluid_column, fraction_columns, humidity_column, on_one_basis
from .headings import read_heading, tidied
from .layout import Layout, named_by_user
from .request import QUANTITIES, Request, option_of
from .units import fits

_LOOKS_LIKE = {
    "p": r"(?i:(?<!com)press|druck|baro)|(?<![^\W_])(?:[pP]|BP)(?![^\W\d_])",
    "rho": r"(?i)densit|dichte|\brho(?![a-z])",
}


@dataclass
class Columns:
    numeric: dict[str, Column] = field(default_factory=dict)  # by role: T, p, rho, rh, conductivity or viscosity
    fluid: Column | None = None
    fractions: list[Fraction] = field(default_factory=list)
    basis: Literal["mole", "mass"] = "mole"
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        parts = [
            f"{role} from {column.heading!r} in {column.unit or SI_UNITS[role]} ({column.basis})"
            + (f" plus {column.ambient:g} Pa" if column.ambient else "")
            for role, column in self.numeric.items()
        ]
        if self.fluid:
            parts.append(f"the fluid from {self.fluid.heading!r}")
        if self.fractions:
            parts.append(f"{self.basis} fractions of {', '.join(fraction.component for fraction in self.fractions)}")
        return "; ".join(parts)


def _chosen(option: str, layout: Layout, request: Request) -> int | None:
    if option not in request.headings:
        return None
    name = request.headings[option]
    found = named_by_user(layout.header, name) or named_by_user(layout.labels, name)
    if len(found) != 1:
        problem = "fits several columns" if found else "is not in the header"
        layout.ask(
            f"--{option}-column {name!r} {problem}", "Give the whole heading, or the column's number, as in '#3'"
        )
    return found[0]


def _suspects(role: str, layout: Layout) -> list[int]:
    """The columns that are named for this quantity, or have a unit of it."""
    return [
        index
        for index, heading in enumerate(layout.header)
        if not {"unit", "units"} & set((reading := read_heading(role, heading)).words)
        and (has_unit_of(role, index, layout) or (reading.name and not is_other_quantity(role, index, layout)))
    ]


def _certain(role: str, layout: Layout) -> int | None:
    """The column that holds this quantity beyond doubt, if there is one."""
    readings = {index: read_heading(role, layout.header[index]) for index in _suspects(role, layout)}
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
        layout.ask(f"Both {first!r} and {second!r} could be {role}", f"Set --{option_of(role)}-column")
    if not found and len(readings) == 1:
        found = [index for index, reading in readings.items() if reading.is_harmless]
    return found[0] if found else None


def _temperature(layout: Layout, request: Request) -> int:
    index = _chosen("T", layout, request)
    if index is None and (index := _certain("T", layout)) is None:
        for heading in layout.header:
            if (reading := read_heading("T", heading)).is_plain and reading.other_unit and reading.name != "t":
                layout.ask(
                    f"The column {tidied(heading)!r} has a unit of the wrong dimension", "Set --T-column, and --T-unit"
                )
        layout.ask("No column is surely the temperature of the gas", "Set --T-column")
    return index


def _second_state(layout: Layout, request: Request, notes: list[str]) -> dict[str, int]:
    """The pressure, or else the density, or neither."""
    chosen = {role: index for role in ("p", "rho") if (index := _chosen(role, layout, request)) is not None}
    if len(chosen) > 1:
        layout.ask("With T, either pressure or density fixes the state", "Leave out --p-column or --rho-column")
    if request.has_pressure:
        readings = [read_heading(role, layout.header[i]) for role in ("p", "rho") for i in _suspects(role, layout)]
        if chosen or any(reading.is_plain and not reading.references for reading in readings):
            layout.ask("The file has a pressure or density column", "Leave out --p")
        return {}
    if chosen:
        return chosen
    for role in ("p", "rho"):
        if (index := _certain(role, layout)) is not None:
            if role == "p" and any(read_heading("rho", layout.header[i]).is_plain for i in _suspects("rho", layout)):
                notes.append(
                    "the file has both pressure and density, and the pressure is used. --rho-column takes the other."
                )
            return {role: index}
    for role in ("p", "rho"):
        # To pass one over would give zero-density values, so the net is wide.
        alike = [i for i, heading in enumerate(layout.header) if re.search(_LOOKS_LIKE[role], heading)]
        for index in _suspects(role, layout) + alike:
            layout.ask(
                f"The column {tidied(layout.header[index])!r} looks like a {QUANTITIES[role]}, but may not be that of "
                "the gas",
                f"Set --{role}-column to use it, or --p to give one pressure for all rows",
            )
    if "p" in request.units or "rho" in request.units or request.ambient:
        layout.ask("No column is named as a pressure or density", "Set --p-column or --rho-column")
    notes.append("the file has no pressure or density, so the values are for zero density.")
    return {}


def _measurement(layout: Layout, request: Request) -> dict[str, int]:
    if (index := _chosen("value", layout, request)) is not None:
        unit = request.units.get("value")
        roles = (r for r in request.measured if (fits(r, unit) if unit else has_unit_of(r, index, layout)))
        return {next(roles, request.measured[0]): index}
    for role in request.measured:
        if (index := _certain(role, layout)) is not None:
            return {role: index}
    layout.ask(f"No column is surely a measured {' or '.join(request.measured)}", "Set --value-column")


def _add_fluid(columns: Columns, layout: Layout, request: Request) -> None:
    if request.headings.get("fluid", "").lower() != "none":
        index = _chosen("fluid", layout, request) if "fluid" in request.headings else fluid_column(layout, request)
        columns.fluid = None if index is None else Column(index, tidied(layout.header[index]))
    if (index := _chosen("rh", layout, request)) is not None:
        columns.numeric["rh"] = humidity_column(index, layout, request)
    fractions = fraction_columns(layout, {column.index for column in columns.numeric.values()})
    if fractions and (request.fluid or columns.fluid or "rh" in columns.numeric):
        names = ", ".join(repr(tidied(layout.header[fraction.index])) for fraction in fractions)
        columns.notes.append(
            f"the fractions in {names} are not used, because the fluid is named. Leave it out to use them."
        )
    elif fractions:
        columns.fractions, columns.basis = on_one_basis(fractions, layout, request)
    elif not (request.fluid or columns.fluid or "rh" in columns.numeric):
        layout.ask("The file has no fluid column, and no fractions", "Set --fluid or --fluid-column")


def find_columns(layout: Layout, request: Request) -> Columns:
    columns = Columns(basis=request.basis or "mole")
    places = {"T": _temperature(layout, request), **_second_state(layout, request, columns.notes)}
    places |= _measurement(layout, request) if request.measured else {}
    if len(set(places.values())) < len(places):
        layout.ask("One column is taken for two quantities", "Check the --…-column options")
    columns.numeric = {role: column_with_unit(role, index, layout, request) for role, index in places.items()}
    _add_fluid(columns, layout, request)
    return columns
