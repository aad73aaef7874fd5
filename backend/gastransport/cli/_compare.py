"""The command `compare`: every model and installed peer for a fluid, against our default or against measurements."""

import textwrap
from argparse import Namespace
from itertools import compress

import numpy as np

from .._base.numeric import BAR, Array
from .._base.outputs import MAIN_OUTPUTS
from .._engine.medium import Medium, chosen
from .._errors import TransportError
from ._candidates import DEFAULT, Candidate, candidates, sharing
from ._figure import draw_deviations, new_figure, save_figure
from ._file_options import common_pressure, request_from
from ._grid import default_temperatures
from ._results import results
from ._values import MOST_GRID_STATES, Axis, axis, check_grid_size
from .files.numbers import is_missing
from .files.output import aligned, figures, tell
from .files.states import StateFile
from .files.units import Unit, unit_for


def _measured_rows(file: StateFile, medium: Medium, options: Namespace) -> dict[str, Array]:
    """The numbers of each column, in the file's units. Totals and rows with an empty cell are left out."""
    pieces, skipped, count = [], [], 0
    for chunk in file.chunks():
        kept = np.ones(len(chunk.rows), bool)
        for row in sorted(chunk.problems.keys() | chunk.summaries):
            cells = (chunk.rows[row][column.index] for column in file.columns.numeric.values())
            if row not in chunk.summaries and not any(map(is_missing, cells)):
                raise TransportError(f"{options.data}, line {chunk.lines[row]}: {chunk.problems[row]}.")
            kept[row] = False
            skipped.append(chunk.lines[row])
        for name in set(filter(None, compress(chunk.fluids or (), kept))):
            if chosen(name, basis=file.columns.basis).composition != medium.composition:
                raise TransportError(f"{options.data} also has rows for {name}. Compare one fluid at a time.")
        pieces.append({role: numbers[kept] for role, numbers in chunk.numbers.items()})
        if (count := count + len(kept)) > MOST_GRID_STATES:
            raise TransportError(f"{options.data} has more than {MOST_GRID_STATES:,} rows, the limit for compare.")
    if count == len(skipped):
        raise TransportError(f"{options.data} has a header but no measurements.")
    if skipped:
        tell(
            f"note: {len(skipped):,} of {count:,} rows are skipped, as totals or for an empty cell. The first is at "
            f"line {skipped[0]}."
        )
    return {role: np.concatenate([piece[role] for piece in pieces]) for role in pieces[0]}


def _measurements(options: Namespace, medium: Medium) -> tuple[str, Axis, Array | None, Array, Unit]:
    if options.T:
        raise TransportError("With --data the temperatures come from the file: leave out --T.")
    outputs, p = (options.property,) if options.property else MAIN_OUTPUTS[:2], common_pressure(options)
    with StateFile.opened(options.data, request_from(options, outputs)) as file:
        if "rho" in file.columns.numeric:
            raise TransportError("compare needs the measurements' pressure, not their density.")
        columns = {role: file.in_si(role, x) for role, x in _measured_rows(file, medium, options).items()}
    (output,), T = set(outputs) & set(columns), columns["T"]
    if not (columns[output] > 0).all():
        raise TransportError(f"{options.data} has a {output} that is not positive.")
    pressures = columns.get("p", None if p is None else np.full(len(T), p))
    return output, Axis(T, file.unit("T")), pressures, columns[output], file.unit(output)


def _states(options: Namespace, medium: Medium, output: str) -> tuple[Axis, Array | None]:
    points = 300 if options.output else None
    T = axis("T", options.T, points) if options.T else default_temperatures(medium, output, points or 12)
    if not options.T and not options.output:
        T = Axis(np.clip(np.round(T.values, -1), np.ceil(T.values[0] / 10) * 10, T.values[-1] // 10 * 10), T.unit)
    if options.p and not options.ambient and len(axis("p", options.p).values) > 1:
        raise TransportError("compare takes one pressure.")
    check_grid_size(len(T.values))
    p = common_pressure(options)
    return T, None if p is None else np.full(len(T.values), p)


def _signed(deviation: float) -> str:
    return f"{100 * deviation:+.2f}" if np.isfinite(deviation) else "–"


def _on_sources(found: dict[str, Candidate], papers: str, has_measurements: bool) -> tuple[list[str], list[str]]:
    """The columns that share the default's source, and the sentences that say what checks what."""
    groups = sharing(found)
    echoes = next((group[1:] for group in groups if group[0] == DEFAULT), [])
    lines = [f"The default is {papers}."] if DEFAULT in found else []
    lines += (
        [f"* These share a source with the default, and so do not check it: {', '.join(echoes)}."] if echoes else []
    )
    lines += [f"These share a source with each other: {', '.join(one)}." for one in groups if one[0] != DEFAULT]
    if not has_measurements:
        others = ", ".join(name for name in found if name not in (DEFAULT, *echoes))
        lines.append(
            f"Other sources: {others}." if others else "No other source has these states: nothing checks them."
        )
    return echoes, lines


def compare(options: Namespace) -> None:
    medium, output = chosen(options.fluid, basis=options.basis or "mole"), options.property or "conductivity"
    canvas = new_figure(options.output) if options.output else None
    measured, unit = None, unit_for(output, None, "--unit")
    if options.data:
        output, T, p, measured, unit = _measurements(options, medium)
    else:
        T, p = _states(options, medium, output)
    unit = unit_for(output, options.unit, "--unit") if options.unit else unit
    ours = results(medium, output, T.values, p, None, bare_T=T.is_bare)
    papers, found = candidates(medium, output, T.values, p)
    echoes, footnotes = _on_sources(found, papers, measured is not None)
    shown = {name + "*" * (name in echoes): one.values for name, one in found.items()}
    if measured is not None:
        reference, heading, meaning = measured, "measured", "deviation of the measurements from each model"
        deviations = {name: measured / values - 1 for name, values in shown.items()}
    elif np.isnan(ours.values).all():
        raise TransportError(f"Our model has no value at these states: {ours.statuses[0].partition(': ')[2]}.")
    else:
        reference, heading, meaning = ours.values, "default", "deviation from our default"
        deviations = {name: values / ours.values - 1 for name, values in shown.items() if name != DEFAULT}
    one_pressure = p is None or bool(np.ptp(p) <= 0.02 * p.max())
    title = f"{medium.fluid.formula} {output}"
    title += " at zero density" if p is None else f" at {p[0] / BAR:g} bar" if options.p else ""

    if canvas:
        figure, axes = canvas
        draw_deviations(axes, T.shown, ours.uncertainties, deviations, measured is not None, one_pressure)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=4, fontsize="x-small")
        figure.supxlabel("\n".join(textwrap.fill(line, 130) for line in footnotes), fontsize="x-small")
        axes.set(xlabel=T.unit.label("T"), ylabel="deviation [%]", title=f"{title}\n{meaning}")
        save_figure(figure, options.output)
        return
    columns = [
        [T.unit.label("T"), *(f"{value:g}" for value in T.shown)],
        *([["p [bar]", *(f"{value / 1e5:.5g}" for value in p)]] if options.data and p is not None else []),
        [unit.label(heading), *(figures(x) if x > 0 else "–" for x in unit.conversion.from_si(reference))],
        ["our ± [%]", *(_signed(u).removeprefix("+") for u in ours.uncertainties)],
    ]
    for name, deviation in deviations.items():
        columns.append([name, *map(_signed, deviation)])
    rows = [list(row) for row in zip(*columns, strict=True)]
    if measured is not None:
        blank = [""] * (len(columns) - len(deviations) - 1)
        rows.append(["bias", *blank, *(_signed(float(np.nanmean(d))) for d in deviations.values())])
        rows.append(["RMS", *blank, *(_signed(np.sqrt(np.nanmean(d**2)))[1:] for d in deviations.values())])
    print(f"{title}: {meaning}, in %\n{aligned(rows)}", end="")
    for line in footnotes:
        tell(f"note: {line}")
