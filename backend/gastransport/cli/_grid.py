"""The commands `table` and `plot`: one property on a grid of temperatures and pressures."""

import csv
import io
import itertools
import json
import math
import re
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

import numpy as np

from .._base.numeric import Array
from .._engine.dispatch import explanation
from .._engine.engine import key_for
from .._engine.medium import Medium
from .._errors import TransportError
from .._explanation import percent
from ._figure import draw_isobars, new_figure, save_figure
from ._results import OK, Footnotes, Results, note_sets, results
from ._values import Axis, axis, check_grid_size, medium_from, require_density
from .files.output import aligned, destination, figures, finite, tell, write_text
from .files.units import Unit, unit_for
from .files.writers import NewWorkbook, ending

_MOST_ISOBARS = 20


@dataclass(frozen=True)
class _Grid:
    medium: Medium
    key: str  # the output, with any species
    T: Axis
    p: Axis | None
    unit: Unit
    found: Results  # temperature by temperature

    @property
    def values(self) -> Array:
        return self.unit.conversion.from_si(self.found.values).reshape(len(self.T.values), -1)

    @property
    def uncertainties(self) -> Array:
        return self.found.uncertainties.reshape(len(self.T.values), -1)

    @property
    def isobars(self) -> list[str]:
        return [f"{p:g} {self.p.unit.text}" for p in self.p.shown] if self.p else ["zero density"]

    def rows(self) -> Iterator[tuple[float, float, float | None, float | None, str]]:
        states = itertools.product(self.T.shown.tolist(), self.p.shown.tolist() if self.p else [0.0])
        found = (map(finite, self.values.flat), map(finite, self.found.uncertainties), self.found.statuses)
        return ((T, p, value, spread, status) for (T, p), value, spread, status in zip(states, *found, strict=True))

    def notes(self) -> list[tuple[str, ...]]:
        sets, which = note_sets(self.found.notes, len(self.found.values))
        return [sets[place] for place in which]

    def citations(self) -> tuple[str, ...]:
        answered = ~np.isnan(self.values)
        T, p = np.meshgrid(self.T.values, self.p.values if self.p else [0.0], indexing="ij")
        sample = np.unique(np.linspace(0, answered.sum() - 1, 200).astype(int))
        state = (T[answered][sample], p[answered][sample] if self.p else None)
        # The statuses already carry the warnings.
        with warnings.catch_warnings(action="ignore"):
            return explanation(self.medium, self.key, *state, None, "extrapolate").citations


def default_temperatures(medium: Medium, output: str, count: int) -> Axis:
    evaluation = medium.engine.evaluations[output]
    return Axis(np.linspace(evaluation.T_min, evaluation.T_max, count), unit_for("T", None, "--T"))


def _grid(options: Namespace) -> _Grid:
    medium, output = medium_from(options), key_for(options.property, options.species)
    unit = unit_for(options.property, options.unit, "--unit")
    require_density(options.property, bool(options.p), "Set --p")
    T = axis("T", options.T) if options.T else default_temperatures(medium, output, 400)
    p = axis("p", options.p) if options.p else None
    isobars = len(p.values) if p else 1
    check_grid_size(len(T.values) * isobars)
    pressures = np.tile(p.values, len(T.values)) if p else None
    found = results(medium, output, np.repeat(T.values, isobars), pressures, None, options.extrapolate, T.is_bare)
    if np.isnan(found.values).all():
        raise TransportError(f"No state of the grid has a value. The first: {found.statuses[0].partition(': ')[2]}.")
    return _Grid(medium, output, T, p, unit, found)


def _doubts(grid: _Grid) -> list[str]:
    """One warning of each kind: they differ otherwise only in their numbers."""
    kinds: dict[str, str] = {}
    for status in dict.fromkeys(grid.found.statuses):
        if status.startswith("warning"):
            kinds.setdefault(re.sub(r"[-+]?[\d.]+(e[-+]\d+)?", "", status), status.partition(": ")[2])
    return list(kinds.values())


def _report(grid: _Grid) -> int:
    for kind, outcome in (("error", "have no value"), ("warning", "are doubtful")):
        reasons = [status.partition(": ")[2] for status in grid.found.statuses if status.startswith(kind)]
        if reasons:
            tell(f"warning: {len(reasons):,} of {grid.values.size:,} states {outcome}. The first: {reasons[0]}.")
    return int(np.isnan(grid.values).any())


def _as_text(grid: _Grid) -> str:
    def cell(value: float, uncertainty: float, status: str) -> str:
        spread = percent(uncertainty) if math.isfinite(uncertainty) else "±? %"
        return "–" if math.isnan(value) else f"{figures(value)}{'' if status == OK else '*'} {spread:<7}"

    cells = list(map(cell, grid.values.flat, grid.uncertainties.flat, grid.found.statuses))
    width = len(grid.isobars)
    rows = [[f"{T:g}", *cells[i * width : (i + 1) * width]] for i, T in enumerate(grid.T.shown)]
    title = f"{grid.medium.fluid.formula} {grid.unit.label(grid.key)}\n"
    body = aligned([[grid.T.unit.label("T"), *(f"{isobar:^13}" for isobar in grid.isobars)], *rows])
    remarks = [*(f"source: {citation}" for citation in grid.citations()), *(f"note: {n}" for n in grid.found.notes)]
    remarks += [f"*: {reason}." for reason in _doubts(grid)]
    return title + body + "".join(f"{remark}\n" for remark in remarks)


def _cells(grid: _Grid) -> Iterator[list[str | None]]:
    pressure = grid.p.unit.label("p") if grid.p else "p [Pa]"
    yield [grid.T.unit.label("T"), pressure, grid.unit.label(grid.key), "uncertainty [%]", "status", "notes"]
    for (T, p, value, uncertainty, status), notes in zip(grid.rows(), Footnotes().cells(grid.notes()), strict=True):
        spread = None if uncertainty is None else f"{100 * uncertainty:.3g}"
        yield [f"{T:.10g}", f"{p:.10g}", None if value is None else f"{value:.7g}", spread, status, notes]


def _write_delimited(grid: _Grid, stream: BinaryIO, delimiter: str) -> None:
    rows = _cells(grid)
    while block := list(itertools.islice(rows, 10_000)):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(block)
        stream.write(text.getvalue().encode())


def _write_workbook(grid: _Grid, stream: BinaryIO) -> None:
    rows = _cells(grid)
    book = NewWorkbook(stream, [], list(map(str, next(rows))))
    for *numbers, status, notes in rows:
        book.append([*(number and float(number) for number in numbers), status, notes or None])
    book.finish()


def _write_json(grid: _Grid, stream: BinaryIO) -> None:
    """Row by row, since a million of them would not fit in memory as objects."""
    units = {"T": grid.T.unit.text, "p": grid.p.unit.text if grid.p else "Pa", "value": grid.unit.text}
    about = {"fluid": grid.medium.fluid.formula, "property": grid.key, "model": grid.medium.engine.model.name}
    places = {text: place for place, text in enumerate(grid.found.notes)}
    head = json.dumps({**about, "units": units, "citations": grid.citations(), "notes": list(places)}, indent=1)
    stream.write(head.removesuffix("\n}").encode() + b',\n "rows": [')
    for number, (row, notes) in enumerate(zip(grid.rows(), grid.notes(), strict=True)):
        fields = dict(zip(("T", "p", "value", "uncertainty", "status"), row, strict=True))
        text = json.dumps({**fields, "notes": [places[note] for note in notes]})
        stream.write(f"{',' if number else ''}\n  {text}".encode())
    stream.write(b"\n ]\n}\n")


_WRITERS: dict[str, Callable[[_Grid, BinaryIO], None]] = {
    "csv": partial(_write_delimited, delimiter=","),
    "tsv": partial(_write_delimited, delimiter="\t"),
    "json": _write_json,
    "xlsx": _write_workbook,
}
FORMATS = ("text", "csv", "tsv", "json")


def table(options: Namespace) -> int:
    suffix = ending(options.output).removeprefix(".")
    if suffix == "xlsx" and options.format:
        raise TransportError(f"{options.output} is a workbook, so it cannot be {options.format}. Leave out --format.")
    grid, chosen = _grid(options), options.format or suffix
    if chosen in _WRITERS:
        with destination(options.output) as stream:
            _WRITERS[chosen](grid, stream)
    else:
        write_text(options.output, _as_text(grid))
    return _report(grid)


def plot(options: Namespace) -> None:
    figure, axes = new_figure(options.output)
    grid = _grid(options)
    if len(grid.isobars) > _MOST_ISOBARS or len(grid.T.values) < 2:
        raise TransportError(f"A plot takes two or more temperatures, and at most {_MOST_ISOBARS} pressures.")
    order = np.argsort(grid.T.values)
    values, spreads = grid.values[order].T, grid.uncertainties[order].T
    extrapolated = grid.found.extrapolated.reshape(len(order), -1)[order].T
    draw_isobars(axes, grid.T.shown[order], grid.isobars, values, spreads, extrapolated)
    axes.set(xlabel=grid.T.unit.label("T"), ylabel=grid.unit.label(grid.key))
    axes.set_title(f"{grid.medium.fluid.formula}; shading shows the uncertainty\n{grid.medium.engine.model.name}")
    save_figure(figure, options.output)
    _report(grid)
