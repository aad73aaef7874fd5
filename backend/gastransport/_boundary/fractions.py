"""The fractions of a mixture, in any unit and on either basis, checked and normalised."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.composition import TRACE, Composition, MoleFractions, is_mixture, is_predefined, parts_of, without_backend
from .._base.fluids import Fluid, component, lookup, position
from .._base.numeric import Array
from .._base.screen import Screen
from .._errors import TransportError, unknown_choice
from .attributes import unit_texts
from .inputs import Split, in_si, split
from .units import is_instance

# Enough for a few fractions rounded to three decimals, or for 0.33 three times.
_ROUNDING = 0.01 + 1e-12
_OTHER_BASIS = {
    "mole": r"\b([kmµμu]?g|lb|oz|t|(kilo|milli)?gram)\b|^mass_fraction_of",
    "mass": "^(?!mass_fraction_of).*(mol|(?i:pp[mbt]v))",
}


def subject(name: object) -> str:
    return f"The fraction of {name}"


def named_parts(fluid: object, basis: str) -> list[tuple[Any, Any]] | None:
    """Names and fractions as they were given; None if this is no composition."""
    if basis not in ("mole", "mass"):
        raise unknown_choice("basis", basis, ("mole", "mass"))
    is_by_mole = isinstance(fluid, MoleFractions) or (isinstance(fluid, str) and is_predefined(fluid))
    if is_by_mole and basis == "mass":
        raise TransportError("These are mole fractions already. Leave out basis.")
    if isinstance(fluid, Mapping) or is_instance(fluid, "pandas", "DataFrame", "Series"):
        return list(fluid.items())  # type: ignore[attr-defined]
    if isinstance(fluid, str) and is_mixture(text := without_backend(fluid)):
        return list(parts_of(text))
    return None


def _taken_apart(name: str, value: Any, basis: str) -> Split:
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


def has_arrays(parts: Iterable[tuple[Any, Any]]) -> bool:
    def is_array(name: str, value: Any) -> bool:
        return is_instance(value, "dask.dataframe", "Series") or split(subject(name), value).magnitude.ndim > 0

    return any(type(value) not in (float, int) and is_array(name, value) for name, value in parts)


def _require_once(names: Sequence[tuple[Fluid, str]]) -> None:
    seen: dict[Fluid, str] = {}
    for fluid, name in names:
        if fluid in seen:
            raise TransportError(f"{fluid.formula} is given twice, as {seen[fluid]!r} and {name!r}. Give it once.")
        seen[fluid] = name


def _is_whole(total: Any, has_units: bool) -> Any:
    # A fraction with a unit is what it says, so the sum cannot then be in percent.
    return (abs(total - 1) <= _ROUNDING) | ((abs(total / 100 - 1) <= _ROUNDING) & (not has_units))


def _wrong_sum(amounts: Iterable[tuple[str, float]], total: float, has_units: bool) -> str:
    listed = " + ".join(f"{fraction:g} {name}" for name, fraction in amounts) or "nothing"
    return f"fractions must sum to {'1 if any has a unit' if has_units else '1 or 100'}, but {listed} is {total:g}"


def mole_fractions(parts: Iterable[tuple[str, Any]], basis: str = "mole") -> Composition:
    """For one composition: the components that are present, in a fixed order, with mole fractions that sum to 1."""
    given: list[tuple[Fluid, str, float]] = []
    has_units = False
    for name, value in parts:
        fraction = value
        if type(value) not in (float, np.float64):
            found = _taken_apart(name, value, basis)
            fraction, has_units = in_si(subject(name), found, "dimensionless"), has_units or found.unit is not None
        # 1 − Σx often ends a rounding error below zero.
        if np.ndim(fraction) or not -TRACE <= fraction < math.inf:
            raise TransportError(f"{subject(name)} must be one number, not negative, but it is {value}.")
        # An absent component needs no data.
        if fluid := component(name) if fraction > 0 else lookup(name):
            given.append((fluid, name, max(float(fraction), 0.0)))
    _require_once([(fluid, name) for fluid, name, _ in given])
    total = math.fsum(fraction for *_, fraction in given)
    if not _is_whole(total, has_units):
        raise TransportError(f"The {_wrong_sum(((name, x) for _, name, x in given), total, has_units)}.")
    amounts = {
        fluid: fraction / (fluid.molar_mass if basis == "mass" else 1.0)
        for fluid, _, fraction in sorted(given, key=lambda item: position(item[0]))
        if fraction > TRACE * total
    }
    whole = math.fsum(amounts.values())
    return tuple((fluid, amount / whole) for fluid, amount in amounts.items())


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


def varying_fractions(parts: Iterable[tuple[str, Any]], basis: str) -> tuple[Varying, dict[str, Any]]:
    """The components, and their fractions as inputs of a query."""
    present = [(component(name), name, value) for name, value in parts if type(value) not in (float, int) or value]
    _require_once([(fluid, name) for fluid, name, _ in present])
    present.sort(key=lambda item: position(item[0]))
    in_memory = [(name, value) for _, name, value in present if not is_instance(value, "dask.dataframe", "Series")]
    units = [_taken_apart(name, value, basis).unit for name, value in in_memory]
    varying = Varying(tuple(fluid for fluid, _, _ in present), basis, any(unit is not None for unit in units))
    return varying, {subject(name): value for _, name, value in present}
