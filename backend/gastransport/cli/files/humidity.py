"""A column that says how wet air is."""

import re
from dataclasses import replace

from .column_units import Column, column_with_unit, has_unit_of
from .headings import tidied, unbracketed
from .layout import Layout, cell_at
from .request import Request, option_of

# The first that fits tells the option to suggest.
LOOKS_LIKE = {
    "dew_point": r"(?i)dew|taupunkt|ros[eé]e|(?<![a-z])(?:t_?dp?|dpt|d2m)(?![a-z])",
    "humidity_ratio": r"(?i)(?:humidity|mixing)[ _-]?ratio|moisture|(?<![a-z])g/kg|gr/lb",
    "rh": r"(?i)humid|feucht|humedad|wet[ _-]?bulb|(?<![a-z])(?:r\.?[hf]|r?hum|ah|relh|rhu?m?|t_?wb|wbt)(?![a-z])",
}
RATIO_UNITS = {"kg/kg": 1.0, "lb/lb": 1.0, "g/kg": 1e-3, "gr/lb": 1 / 7000}


def _relative(column: Column, layout: Layout, request: Request) -> Column:
    label = layout.labels[column.index].lower()
    if unit := request.units.get("rh"):
        return replace(column, unit="fraction" if unit == "fraction" else "%", basis="by --rh-unit")
    if re.search(r"%|percent|pct", label):
        return replace(column, unit="%", basis="by its heading")
    if re.search(r"°|deg|g ?/|bulb|dew", label):
        layout.ask(f"The column {column.heading!r} seems to be no relative humidity", "If it is one, set --rh-unit")
    if "frac" in label or unbracketed(label.rpartition(" ")[2]) in ("-", "1", "0-1"):
        return replace(column, unit="fraction", basis="by its heading")
    has_sign = any(cell_at(row, column.index).endswith("%") for row in layout.sample)
    if not (has_sign or (layout.numbers(column.index) >= 2).any()):
        layout.ask(
            f"The column {column.heading!r} may be in percent or a fraction",
            "Set --rh-unit percent or --rh-unit fraction",
        )
    return replace(column, unit="%", basis="by its values")


def _ratio(column: Column, layout: Layout, request: Request) -> Column:
    if unit := request.units.get("humidity-ratio"):
        return replace(column, unit=unit, basis="by --humidity-ratio-unit")
    found = re.search(r"(?<![a-z])(kg|g|lb|gr)[^/\[(]{0,8}[/_] ?(kg|lb)", layout.labels[column.index].lower())
    if not found or (unit := "/".join(found.groups())) not in RATIO_UNITS:
        layout.ask(f"The humidity ratio {column.heading!r} needs a unit", "Set --humidity-ratio-unit, such as g/kg")
    return replace(column, unit=unit, basis="by its heading")


def humidity_column(role: str, index: int, layout: Layout, request: Request, T_unit: str | None) -> Column:
    column = Column(index, tidied(layout.header[index]))
    if role != "dew_point":
        return (_relative if role == "rh" else _ratio)(column, layout, request)
    if unit := request.units.get(option_of(role)):
        found = column_with_unit("T", index, layout, Request(units={"T": unit}))
        return replace(found, basis=found.basis.replace("--T-", "--dew-point-"))
    if has_unit_of("T", index, layout):
        return column_with_unit("T", index, layout, Request())
    return replace(column, unit=T_unit or "K", basis="as the temperature is")
