"""The command `compare`: every model and installed peer for a fluid, against our default or against measurements."""

from argparse import Namespace
from itertools import compress

import numpy as np

from .._base.numeric import BAR, Array
from .._base.outputs import MAIN_OUTPUTS
from .._engine.medium import Medium, chosen
from .._errors import TransportError
from .._papers.coolprop_calls import NAME as COOLPROP
from .._queries import models
from ._figure import draw_deviations, new_figure, save_figure
from ._file_options import common_pressure, request_from
from ._grid import default_temperatures
from ._peers import PEERS, installed_peers
from ._results import results
from ._values import MOST_GRID_STATES, Axis, axis, check_grid_size
from .files.numbers import is_missing
from .files.output import aligned, figures, tell
from .files.states import StateFile
from .files.units import Unit, unit_for


def _candidates(medium: Medium, output: str, T: Array, p: Array | None) -> dict[str, Array]:
    """Each model's and peer's values, if it has any."""
    fluid, media = medium.composition[0][0] if len(medium.composition) == 1 else medium.fluid, [medium]
    if not medium.engine.model.components:
        media = [chosen(fluid.formula, model.name) for model in models(fluid.formula) if output in model.ranges]
    values = {one.engine.model.name: results(one, output, T, p, None).values for one in media}
    peers, pressures = installed_peers(), np.zeros_like(T) if p is None else p
    if missing := [peer.name for peer in PEERS if peer not in peers]:
        tell(f'note: {", ".join(missing)} not installed. In a clone of gastransport, run: pip install ".[peers]"')
    for peer in peers:
        if len(medium.composition) == 1:
            values[peer.name] = peer.evaluate(fluid, output, T, pressures)
        elif peer.of_mixture:
            values[peer.name] = peer.of_mixture(medium.composition, output, T, pressures)
    values = {name: column for name, column in values.items() if np.isfinite(column).any()}
    if "CoolProp" in values:
        values.pop(COOLPROP, None)
    if not values:
        raise TransportError(f"No model has a {output} for {fluid.formula} at these states. Check their units.")
    return values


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
    T = axis("T", options.T) if options.T else default_temperatures(medium, output, 300 if options.output else 12)
    if not options.T and not options.output:
        T = Axis(np.clip(np.round(T.values, -1), np.ceil(T.values[0] / 10) * 10, T.values[-1] // 10 * 10), T.unit)
    if options.p and not options.ambient and len(axis("p", options.p).values) > 1:
        raise TransportError("compare takes one pressure.")
    check_grid_size(len(T.values))
    p = common_pressure(options)
    return T, None if p is None else np.full(len(T.values), p)


def _signed(deviation: float) -> str:
    return f"{100 * deviation:+.2f}" if np.isfinite(deviation) else "–"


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
    candidates = _candidates(medium, output, T.values, p)
    if measured is not None:
        reference, heading, meaning = measured, "measured", "deviation of the measurements from each model"
        deviations = {name: measured / values - 1 for name, values in candidates.items()}
    elif np.isnan(ours.values).all():
        raise TransportError(f"Our model has no value at these states: {ours.statuses[0].partition(': ')[2]}.")
    else:
        reference, heading, meaning = ours.values, "default", "deviation from our default"
        deviations = {name: values / ours.values - 1 for name, values in candidates.items()}
    one_pressure = p is None or bool(np.ptp(p) <= 0.02 * p.max())
    title = f"{medium.fluid.formula} {output}"
    title += " at zero density" if p is None else f" at {p[0] / BAR:g} bar" if options.p else ""

    if canvas:
        figure, axes = canvas
        draw_deviations(axes, T.shown, ours.uncertainties, deviations, measured is not None, one_pressure)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, fontsize="x-small")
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
