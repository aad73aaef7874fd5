"""The fractions of a mixture, in any unit and on either basis, checked and normalised."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from .._base.composition import TRACE, MoleFractions, is_mixture, is_predefined, parts_of, without_backend
from .._base.fluids import Fluid, component, lookup, position
from .._base.numeric import Array, Real
from .._base.screen import Screen
from .._base.stock import recent
from .._errors import TransportError, unknown_choice
from .attributes import unit_texts
from .inputs import Split, in_si, split
from .units import is_instance

# Enough for a few fractions rounded to three decimals, or for 0.33 three times.
_ROUNDING = 0.01 + 1e-12
_FLOATS = frozenset((float, np.float64))
_OTHER_BASIS = {
    "mole": r"\b([kmµμu]?g|lb|oz|t|(kilo|milli)?gram)\b|^mass_fraction_of",
    "mass": "^(?!mass_fraction_of).*(mol|(?i:pp[mbt]v))",
}


class Parts:
    """Names and fractions, as they were given."""

    __slots__ = ("are_floats", "names", "values")

    def __init__(self, names: Iterable[str], values: Iterable[object]) -> None:
        self.names, self.values = tuple(names), tuple(values)
        self.are_floats = _FLOATS.issuperset(map(type, self.values))

    def items(self) -> Iterator[tuple[str, object]]:
        return zip(self.names, self.values, strict=True)


def subject(name: object) -> str:
    return f"The fraction of {name}"


def named_parts(fluid: object, basis: str) -> Parts | None:
    """None if this is no composition."""
    if basis not in ("mole", "mass"):
        raise unknown_choice("basis", basis, ("mole", "mass"))
    if basis == "mass" and (isinstance(fluid, MoleFractions) or (isinstance(fluid, str) and is_predefined(fluid))):
        raise TransportError("These are mole fractions already. Leave out basis.")
    if type(fluid) is dict or isinstance(fluid, Mapping):
        return Parts(fluid, fluid.values())
    if is_instance(fluid, "pandas", "DataFrame", "Series"):
        return Parts(fluid.keys(), (value for _, value in fluid.items()))  # type: ignore[attr-defined]
    if isinstance(fluid, str) and is_mixture(text := without_backend(fluid)):
        return Parts(*zip(*parts_of(text), strict=True))
    return None


def _taken_apart(name: str, value: object, basis: str) -> Split:
    parts = split(subject(name), value)
    # pint cancels kg/kg, so the text of an attribute is read as well.
    attributes = getattr(value, "attrs", {})
    texts = unit_texts(attributes, name) if parts.quantity_type is None else [f"{parts.unit:~D}"]
    # A CF unit such as "1e-6" does not tell the basis, but the standard name does.
    if "_fraction_of_" in (standard := str(attributes.get("standard_name", ""))):
        texts.append(standard)
    for text in map(str, texts):
        if re.search(_OTHER_BASIS[basis], text):
            other = "mass" if basis == "mole" else "mole"
            raise TransportError(f"{subject(name)} is marked {text}, a {other} fraction. Pass basis={other!r}.")
    return parts


def has_arrays(parts: Parts) -> bool:
    def is_array(name: str, value: object) -> bool:
        return is_instance(value, "dask.dataframe", "Series") or split(subject(name), value).magnitude.ndim > 0

    return any(is_array(name, value) for name, value in parts.items() if not isinstance(value, float | int))


def _is_whole(total: Real, has_units: bool) -> Any:
    # A fraction with a unit is what it says, so the sum cannot then be in percent.
    return (abs(total - 1) <= _ROUNDING) | ((abs(total / 100 - 1) <= _ROUNDING) & (not has_units))


def _wrong_sum(amounts: Iterable[tuple[str, float]], total: float, has_units: bool) -> str:
    listed = " + ".join(f"{fraction:g} {name}" for name, fraction in amounts) or "nothing"
    return f"fractions must sum to {'1 if any has a unit' if has_units else '1 or 100'}, but {listed} is {total:g}"


@recent(256)
def _in_order(names: tuple[str, ...], present: tuple[bool, ...]) -> tuple[tuple[Fluid, ...], tuple[int, ...]]:
    """The components in our fixed order, and where each was given. An absent one needs no data."""
    places: dict[Fluid, int] = {}
    for place, (name, is_in) in enumerate(zip(names, present, strict=True)):
        if (fluid := component(name) if is_in else lookup(name)) and (
            first := places.setdefault(fluid, place)
        ) != place:
            raise TransportError(f"{fluid.formula} is given twice, as {names[first]!r} and {name!r}. Give it once.")
    fluids = tuple(sorted(places, key=position))
    return fluids, tuple(places[fluid] for fluid in fluids)


def _numbers(parts: Parts, basis: str) -> tuple[list[float], bool]:
    """The fractions of one composition, and whether any had a unit."""
    numbers, has_units = [], False
    for name, value in parts.items():
        if isinstance(value, float) or (type(value) is int and abs(value) < 1e300):
            fraction = float(value)
        else:
            found = _taken_apart(name, value, basis)
            number, has_units = in_si(subject(name), found, "dimensionless"), has_units or found.unit is not None
            fraction = math.nan if number.ndim else float(number)
        # 1 − Σx often ends a rounding error below zero.
        if not -TRACE <= fraction < math.inf:
            raise TransportError(f"{subject(name)} must be one number, not negative, but it is {value}.")
        numbers.append(max(fraction, 0.0))
    return numbers, has_units


def mole_fractions(parts: Parts, basis: str = "mole") -> tuple[tuple[Fluid, ...], list[float]]:
    """For one composition: the components that are present, in a fixed order, and mole fractions that sum to 1."""
    # A solver's floats need no reading.
    given, has_units = list(map(float, parts.values)) if parts.are_floats else [], False  # type: ignore[arg-type]
    if not (given and min(given) >= 0 and sum(given) < math.inf):
        given, has_units = _numbers(parts, basis)
    fluids, places = _in_order(parts.names, tuple(map(bool, given)))
    if not _is_whole(total := math.fsum(given), has_units):
        listed = ((parts.names[place], given[place]) for place in sorted(places))
        raise TransportError(f"The {_wrong_sum(listed, total, has_units)}.")
    amounts = [given[place] for place in places]
    if min(amounts) <= TRACE * total:
        counts = [amount > TRACE * total for amount in amounts]
        fluids, amounts = tuple(compress(fluids, counts)), list(compress(amounts, counts))
    if basis == "mass":
        amounts = [amount / fluid.molar_mass for fluid, amount in zip(fluids, amounts, strict=True)]
    whole = math.fsum(amounts)
    return fluids, [amount / whole for amount in amounts]


@dataclass(frozen=True)
class Varying:
    """The components of a mixture whose fractions come with the states, in a fixed order."""

    fluids: tuple[Fluid, ...]
    basis: str = "mole"
    has_units: bool = False

    def mole_fractions(self, columns: Sequence[Array], screen: Screen) -> Array:
        """A row for each component. A composition that is missing or bad is NaN."""
        given, names = np.array(columns), [fluid.formula for fluid in self.fluids]
        screen.flag(
            given.min(axis=0) < -TRACE,
            lambda i: f"the fraction of {names[given[:, i].argmin()]} is negative: {given[:, i].min():g}",
        )
        amounts = np.maximum(given, 0.0)
        total = amounts.sum(axis=0)
        screen.flag(
            ~_is_whole(total, self.has_units) & ~np.isnan(total),
            lambda i: f"the {_wrong_sum(zip(names, given[:, i], strict=True), total[i], self.has_units)}",
        )
        if self.basis == "mass":
            amounts /= np.array([fluid.molar_mass for fluid in self.fluids])[:, None]
            total = amounts.sum(axis=0)
        return amounts / screen.blank(total)


def varying_fractions(parts: Parts, basis: str) -> tuple[Varying, dict[str, object]]:
    """The components, and their fractions as inputs of a query."""
    present = [(name, value) for name, value in parts.items() if type(value) not in (float, int) or value]
    fluids, places = _in_order(tuple(name for name, _ in present), (True,) * len(present))
    in_memory = [(name, value) for name, value in present if not is_instance(value, "dask.dataframe", "Series")]
    units = [_taken_apart(name, value, basis).unit for name, value in in_memory]
    varying = Varying(fluids, basis, any(unit is not None for unit in units))
    return varying, {subject(present[place][0]): present[place][1] for place in places}
