"""The command `saturation`: a table of both phases, as a handbook has it."""

import csv
import io
import json
import warnings
from argparse import Namespace
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._base.destination import destination
from .._base.numeric import Array
from .._boundary.blocks import TO_GO_ON
from .._engine.both_phases import both_phases
from .._engine.dispatch import explanation
from .._engine.medium import Medium, chosen
from .._errors import EstimateWarning, TransportError
from .._properties import Saturation
from ._values import Axis, axis
from .files.output import aligned, figures, finite, tell, write_text
from .files.units import Unit, unit_for
from .files.writers import NewWorkbook, ending

_OF_EACH_PHASE = {"density": "ρ", "heat_capacity": "cp", "viscosity": "η", "conductivity": "λ", "prandtl": "Pr"}
_PHASES = ("liquid", "vapour")


class _Column(NamedTuple):
    name: str
    symbol: str
    phase: str  # empty if it is the same for both
    unit: str
    values: Array

    @property
    def heading(self) -> str:
        return f"{self.phase} {self.name}".strip() + (f" [{self.unit}]" if self.unit else "")


def _columns(found: Saturation, name: str, given: Axis, is_blend: bool, has_quality: bool) -> Iterator[_Column]:
    def of_phases(field: str, symbol: str, unit: Unit) -> list[_Column]:
        values = (unit.conversion.from_si(getattr(getattr(found, phase), field)) for phase in _PHASES)
        return [_Column(field, symbol, phase, unit.text, x) for phase, x in zip(_PHASES, values, strict=True)]

    yield _Column(name, name, "", given.unit.text, given.shown)
    other = "p" if name == "T" else "T"
    liquid, vapour = of_phases(other, other, unit_for(other, "bar" if other == "p" else "degC", ""))
    yield from (liquid, vapour) if is_blend and not has_quality else (liquid._replace(phase=""),)
    for field, symbol in _OF_EACH_PHASE.items():
        yield from of_phases(field, symbol, unit_for(field, None, ""))
    yield _Column("surface_tension", "σ", "", "mN/m", 1e3 * found.surface_tension)
    yield _Column("latent_heat", "Δh", "", "kJ/kg", 1e-3 * found.latent_heat)
    for formula in found.liquid.composition if has_quality and len(found.liquid.composition) > 1 else ():
        for phase in _PHASES:
            yield _Column(formula, formula, phase, "mol %", 100 * getattr(found, phase).composition[formula])


def _basis(medium: Medium, found: Saturation) -> tuple[dict[str, Array], list[str]]:
    """The relative uncertainties by their columns' names, and the sources."""
    uncertainties, citations = {}, list[str]()
    for output in ("viscosity", "conductivity"):
        for Q, name in enumerate(_PHASES):
            phase = getattr(found, name)
            own = chosen(phase.composition, medium.engine.model.name) if medium.fractions else medium
            with warnings.catch_warnings(action="ignore"):
                one = explanation(own, output, None, phase.p, None, "nan", Q)
            uncertainties[f"{name} {output}"] = one.uncertainty
            citations += one.citations
    uncertainties["surface_tension"] = found.surface_tension_uncertainty
    return uncertainties, list(dict.fromkeys((*citations, *found.surface_tension_citations)))


def _as_text(title: str, columns: list[_Column], uncertainties: dict[str, Array], citations: list[str]) -> str:
    def span(relative: Array) -> str:
        ends = dict.fromkeys(f"{100 * end(relative):.2g}" for end in (np.nanmin, np.nanmax))
        return f"±{'–'.join(ends)} %"

    heads = [[getattr(column, part) for column in columns] for part in ("symbol", "phase", "unit")]
    rows = [
        [f"{given:g}", *("–" if np.isnan(x) else figures(x) for x in values)]
        for given, *values in zip(*(column.values for column in columns), strict=True)
    ]
    stated = ", ".join(
        f"{name.replace('_', ' ')} {span(uncertainty)}"
        for name, uncertainty in uncertainties.items()
        if np.isfinite(uncertainty).any()
    )
    remarks = [f"uncertainty: {stated}", *(f"source: {citation}" for citation in citations)]
    return f"{title}\n{aligned(heads + rows)}" + "".join(f"{remark}\n" for remark in remarks)


def _write(
    options: Namespace, title: str, columns: list[_Column], uncertainties: dict[str, Array], citations: list[str]
) -> None:
    suffix = ending(options.output).removeprefix(".")
    form = "xlsx" if suffix == "xlsx" else options.format or suffix
    headings = [*(column.heading for column in columns), *(f"{name} uncertainty [%]" for name in uncertainties)]
    table = np.transpose(
        [*(column.values for column in columns), *(100 * uncertainty for uncertainty in uncertainties.values())]
    )
    rows: list[Any] = [[finite(float(f"{x:.7g}")) for x in row] for row in table.tolist()]
    if form == "xlsx":
        with destination(options.output) as stream:
            book = NewWorkbook(stream, [], headings)
            for row in rows:
                book.append(row)
            book.finish()
    elif form == "json":
        about = {"fluid": options.fluid, "citations": citations, "columns": headings, "rows": rows}
        write_text(options.output, json.dumps(about) + "\n")
    elif form in ("csv", "tsv"):
        text = io.StringIO()
        csv.writer(text, delimiter="," if form == "csv" else "\t", lineterminator="\n").writerows([headings, *rows])
        write_text(options.output, text.getvalue())
    else:
        write_text(options.output, _as_text(title, columns, uncertainties, citations))


def saturation(options: Namespace) -> int:
    if bool(options.T) == bool(options.p):
        raise TransportError("On the saturation line one number fixes the state. Give one of --T and --p.")
    name, medium = "T" if options.T else "p", chosen(options.fluid, options.model, None, options.basis or "mole")
    given = axis(name, options.T or options.p)

    def at(values: Any, policy: str) -> Saturation:
        T, p = (values, None) if options.T else (None, values)
        # The table shows the uncertainties.
        with warnings.catch_warnings(action="ignore", category=EstimateWarning):
            return both_phases(medium, T, p, options.Q, policy)

    found = at(given.values, "nan")
    if (lacking := np.isnan(found.liquid.density)).any():
        try:
            at(given.values[lacking][0], "raise")
        except TransportError as error:
            reason = str(error).removesuffix(TO_GO_ON)
            if lacking.all():
                raise TransportError(reason) from None
            tell(f"warning: {lacking.sum():,} of {len(lacking):,} states have no value. The first: {reason}")
    is_blend = bool(medium.fractions) or medium.fluid.record.is_blend
    if options.Q is not None:
        title = f"{options.fluid}: the two phases at a quality of {options.Q:g}"
    else:
        title = f"{options.fluid}: " + (
            "liquid at the bubble point, vapour at the dew point" if is_blend else "saturated"
        )
    _write(options, title, list(_columns(found, name, given, is_blend, options.Q is not None)), *_basis(medium, found))
    return int(lacking.any())
