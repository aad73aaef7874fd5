"""The columns that hold a mixture's fractions. None that may be one is passed over."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..._base.composition import NOISE, ROUNDING
from ..._base.fluids import any_fluid, lookup
from ..._base.names import is_lump
from ..._base.numeric import Array
from .headings import tidied
from .layout import Layout
from .request import Request
from .species import Mention, read_species

# A sum of rounded fractions may be this far off.
_SLACK = 2e-4
_PREFIXES = (("x",), ("y",), ("w",))
_ERROR_WORD = re.compile(
    r"(?i)±|\+/?-|(?<![^\W_])(?:u|σ|δ|err(?:ors?)?|unc(?:ert\w*)?|sigma|r?sd|std?(?:ev|dev)?|dev(?:iation)?|delta"
    r"|tol(?:erance)?|ci\d*)(?![^\W_])"
)
_CHANNEL = re.compile(r"(?i)ch[ _-]?(\d{1,3})")


@dataclass(frozen=True)
class Fraction:
    index: int
    component: str
    scale: float | None  # None if the heading has no unit
    basis: str | None
    is_named: bool = False  # by the user

    @property
    def identity(self) -> object:
        """A key that two spellings of one component share. A lump differs from its alkane."""
        return self.component if is_lump(self.component) else any_fluid(self.component) or self.component


def _members(mentions: dict[int, Mention], layout: Layout, named: set[int]) -> set[int]:
    """The columns of fractions: those beyond doubt, and then those that are written like them or stand beside them."""
    known = {index for index, one in mentions.items() if one.is_fluid}
    sure = named | {index for index in known if lookup(mentions[index].name) or mentions[index].marks}
    if not sure and len(known) < 2:
        return set()
    found, styles = sure or set(known), {mentions[index].marks for index in sure}
    for index, one in mentions.items():
        # A percentage alone says little, and x_pos or w_net is no fraction.
        is_weak = one.marks in ((), ("%",)) or (one.marks in _PREFIXES and re.search("[a-z]{3}", one.name))
        is_alike = one.marks in styles and one.name and not is_weak
        # Short names of CoolProp's, such as MM and D4, are more often something else.
        if is_alike or (one.marks and one.is_chemical) or (index in known and len(one.name) > 3):
            found.add(index)
    for order in (1, -1):
        for index in list(mentions)[::order]:
            if index - order in found and mentions[index].is_chemical:
                values = layout.numbers(index)
                found |= set() if (values > 100).any() or (values < -NOISE).any() else {index}
    return found


def _holds_errors(label: str, labels: Container[str]) -> bool:
    """Whether a heading names an uncertainty, such as U_X_N2, "std. dev. [mol %]", or dX_N2 beside X_N2."""
    text = tidied(label)[:200]
    has_error_prefix, rest = text[:1] in "dΔδuUesσ", text[1:].lstrip("_ ")
    return _ERROR_WORD.search(text) is not None or (has_error_prefix and rest in labels)


def _error_columns(layout: Layout) -> set[int]:
    labels = set(filter(None, map(tidied, layout.labels)))
    return {index for index, label in enumerate(layout.labels) if _holds_errors(label, labels)}


def _channels(mentions: Mapping[int, Mention]) -> set[int]:
    """A logger's ch3 and ch4 are no methyl and methane, unless the file is plainly an analysis."""
    numbers = {index: int(found[1]) for index, one in mentions.items() if (found := _CHANNEL.fullmatch(one.name))}
    has_others = any(one.is_fluid for index, one in mentions.items() if index not in numbers)
    is_series = len(numbers) > 1 and (not has_others or not set(numbers.values()) <= {2, 3, 4})
    return {index for index in numbers if is_series and not mentions[index].basis}


def fraction_columns(layout: Layout, taken: set[int], named: Mapping[int, str]) -> list[Fraction]:
    every = dict(enumerate(map(read_species, layout.labels)))
    others = taken | _channels(every) | _error_columns(layout)
    mentions = {
        index: replace(one, name=named.get(index, one.name))
        for index, one in every.items()
        if index in named or not (index in others or one.has_other_unit or one.is_total)
    }
    members = _members(mentions, layout, set(named))
    return [Fraction(i, one.name, one.scale, one.basis, i in named) for i, one in mentions.items() if i in members]


def on_one_basis(
    fractions: list[Fraction], layout: Layout, request: Request
) -> tuple[list[Fraction], Literal["mole", "mass"] | None]:
    """A file may have both mole and mass fractions. Then one set serves. The basis is None if nothing tells it."""
    stated = {fraction.basis for fraction in fractions} & {"mole", "mass"}
    if request.basis and stated - {request.basis} and request.basis not in stated:
        layout.ask(f"The headings give {stated.pop()} fractions", f"Leave out --basis {request.basis}")
    basis: Literal["mole", "mass"] = request.basis or ("mass" if stated == {"mass"} else "mole")
    own = {fraction.identity for fraction in fractions if fraction.basis == basis}
    kept = [f for f in fractions if f.basis == basis or f.is_named or f.identity not in own]
    components = [fraction.identity for fraction in kept if not fraction.is_named]
    if len(set(components)) < len(components) or {f.basis for f in kept} >= {"mole", "mass"}:
        layout.ask(
            "The fractions name a component twice, or mix mole and mass",
            "Ignore a column with --column HEADING=none, or set --fluid or --fluid-column",
        )
    return kept, basis if request.basis or stated or len(kept) == 1 else None


def refuse_a_doubtful_basis(fractions: list[Fraction], layout: Layout) -> None:
    if any(fraction.basis == "either" for fraction in fractions):
        layout.ask("A heading with y may be a mole or a mass fraction", "Set --basis mole or --basis mass")


def sampled(fractions: list[Fraction], layout: Layout) -> Array:
    """The first rows, as one array for each fraction."""
    return np.array([np.nan_to_num(layout.numbers(one.index)) * (one.scale or 1) for one in fractions])


def on_one_scale(fractions: list[Fraction], layout: Layout) -> list[Fraction]:
    """Beside a column in ppm, bare ones are percent if they could not be anything else."""
    bare = [fraction for fraction in fractions if fraction.scale is None]
    if 0 < len(bare) < len(fractions):
        with_units = sampled([fraction for fraction in fractions if fraction.scale], layout).sum(axis=0)
        total = sampled(bare, layout).sum(axis=0)
        if np.abs(with_units + total / 100 - 1).sum() < np.abs(with_units + total - 1).sum():
            return [replace(fraction, scale=fraction.scale or 0.01) for fraction in fractions]
    return fractions


def refuse_a_gap(fractions: list[Fraction], layout: Layout, taken: set[int]) -> None:
    """Ask about an unused column whose numbers would fill the gap, if the fractions fall short of the whole."""
    shares = sampled(fractions, layout)
    total, usual = shares.sum(axis=0), fractions[shares.sum(axis=1).argmax()].scale or 1
    whole = np.where(total > 2, 100, 1)
    gap = 1 - total / whole
    for index in sorted(set(range(len(layout.header))) - taken - _error_columns(layout)):
        share = layout.numbers(index) * (read_species(layout.labels[index]).scale or usual) / whole
        rows = np.isfinite(share) & (total > 0)
        is_inside = (share >= 0) & (share <= gap + _SLACK) & (gap - share <= ROUNDING)
        if (share[rows] > _SLACK).any() and is_inside[rows].mean() > 0.8:
            heading = tidied(layout.header[index])
            layout.ask(
                f"The fractions fall short of the whole, and the column {heading!r} may be the rest",
                f"Say what it is with --column '{heading}=COMPONENT', or ignore it with --column '{heading}=none'",
            )
