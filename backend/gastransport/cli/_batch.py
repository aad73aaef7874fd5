"""The command `batch`: property columns added to a table of states, in flat memory."""

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._base.numeric import Array, Mask
from .._base.outputs import OUTPUTS
from .._boundary.fractions import Varying
from .._engine.engine import key_for
from .._engine.medium import Medium, chosen, varying_medium
from .._errors import TransportError, unknown_choice
from ._file_options import common_pressure, request_from
from ._results import OK, Footnotes, combined, note_sets, results
from ._row_fluids import rows_by_fluid
from ._values import PROPERTY_ORDER, medium_from, output_named, require_density
from .files.evidence import ASSUMED
from .files.output import destination, tell
from .files.states import Chunk, StateFile
from .files.units import Unit, unit_for
from .files.writers import Rows, ending, is_lossy, writer_for

_MOST_NOTES_TOLD = 20


def _units(options: Namespace) -> dict[str, Unit]:
    """By each output's key."""
    given = map(output_named, options.property.split(","))
    outputs = list(dict.fromkeys(one for name in given for one in (PROPERTY_ORDER if name == "properties" else [name])))
    for output in outputs:
        if output not in OUTPUTS:
            raise unknown_choice("property", output, [*OUTPUTS, "properties"])
    if options.species and not any(OUTPUTS[output].needs_species for output in outputs):
        raise TransportError("--species is for diffusivity, schmidt and lewis. Name one of them in --property.")
    with_units = [output for output in outputs if OUTPUTS[output].unit != "dimensionless"]
    texts = options.unit.split(",") if options.unit else [None] * len(with_units)
    if len(texts) != len(with_units):
        raise TransportError(f"--unit needs one unit for each of: {', '.join(with_units) or 'nothing'}.")
    chosen = dict(zip(with_units, texts, strict=True))
    return {
        key_for(output, options.species if OUTPUTS[output].needs_species else None): unit_for(
            output, chosen.get(output), "--unit"
        )
        for output in outputs
    }


def _added_headings(given: Sequence[str], units: dict[str, Unit]) -> list[str]:
    added = []
    for name in (
        *(n for output, unit in units.items() for n in (unit.label(output), f"{output} uncertainty [%]")),
        "status",
        "notes",
    ):
        while name in given:
            name = f"new {name}"
        added.append(name)
    return added


class _Run:
    """The values for each chunk, and a tally of how the rows fared."""

    def __init__(self, options: Namespace) -> None:
        self.options, self.units, self.pressure = options, _units(options), common_pressure(options)
        self.footnotes, self.rows, self.values = Footnotes(), 0, 0
        self.counts: Counter[str] = Counter()
        self.first: dict[str, str] = {}

    def _pressures(self, file: StateFile, chunk: Chunk) -> Array | None:
        if "p" in chunk.numbers:
            return file.in_si("p", chunk.numbers["p"])
        return None if self.pressure is None else np.full(len(chunk.rows), self.pressure)

    def _medium(self, fluid: str | Varying, file: StateFile) -> Medium:
        if isinstance(fluid, Varying):
            return varying_medium(fluid, self.options.model, self.options.eos)
        if not fluid:
            raise TransportError("the fluid is empty, and --fluid is not set")
        return chosen(fluid, self.options.model, self.options.eos, file.columns.basis)

    def _evaluate(self, file: StateFile, chunk: Chunk) -> tuple[Array, list[str], list[tuple[str, ...]]]:
        """The new numeric columns, and each row's status and notes."""
        options, units, count = self.options, self.units, len(chunk.rows)
        columns, statuses = np.full((2 * len(units), count), np.nan), [OK] * count
        notes: list[tuple[str, ...]] = [()] * count
        T, p = file.in_si("T", chunk.numbers["T"]), self._pressures(file, chunk)
        policy = (options.extrapolate, file.columns.numeric["T"].basis == ASSUMED)
        for fluid, at, fractions in rows_by_fluid(file, chunk, options.fluid, p):
            rows = at.tolist()
            try:
                medium = self._medium(fluid, file)
                rho, is_molar = chunk.numbers.get("rho"), False
                if rho is not None:
                    is_molar = file.unit("rho", 1.0).conversion.is_molar
                    rho = file.in_si("rho", rho[at], medium.molar_mass_for_units)
                state = (T[at], None if p is None else p[at], rho)
                found = [results(medium, name, *state, *policy, fractions, is_molar) for name in units]
            except TransportError as error:
                chunk.problems |= dict.fromkeys(rows, str(error))
                continue
            applying: dict[str, Mask] = {}
            for number, ((output, unit), result) in enumerate(zip(units.items(), found, strict=True)):
                columns[2 * number, at] = unit.conversion.from_si(result.values)
                columns[2 * number + 1, at] = 100 * result.uncertainties
                subject = f"{medium.fluid.formula if isinstance(fluid, str) else 'Mixture'} {output}"
                applying |= {f"{subject}: {text}": mask for text, mask in result.notes.items()}
                for row, status in zip(rows, result.statuses, strict=True):
                    if status is not OK:
                        statuses[row] = combined(statuses[row], status if len(units) == 1 else f"{status} ({output})")
            if applying:
                sets, which = note_sets(applying, len(rows))
                for row, place in zip(rows, which, strict=True):
                    notes[row] = sets[place]
        for row, problem in chunk.problems.items():
            statuses[row] = f"error: {problem}"
        for row in chunk.summaries:
            statuses[row] = "skipped: a row of totals is no state"
        return columns, statuses, notes

    def rows_for(self, file: StateFile, chunk: Chunk) -> Rows:
        columns, statuses, notes = self._evaluate(file, chunk)
        self.rows += len(statuses)
        self.values += int(np.isfinite(columns[::2]).sum())
        for line, status in zip(chunk.lines, statuses, strict=True):
            if status is not OK:
                kind, _, reason = status.partition(": ")
                self.counts[kind] += 1
                self.first.setdefault(kind, f"line {line}: {reason}")
        numbers = [
            [style % x if x == x else "" for x in column.tolist()]
            for column, style in zip(columns, ("%.7g", "%.3g") * len(self.units), strict=True)
        ]
        return Rows(chunk.rows, chunk.lines, numbers, [statuses, self.footnotes.cells(notes)])

    def report(self) -> None:
        for text, number in list(self.footnotes.numbers.items())[:_MOST_NOTES_TOLD]:
            tell(f"note [{number}]: {text}")
        for kind, label, outcome in (
            ("skipped", "note", "are skipped"),
            ("warning", "warning", "are doubtful"),
            ("error", "error", "failed"),
        ):
            if self.counts[kind]:
                tell(
                    f"{label}: {self.counts[kind]:,} of {self.rows:,} rows {outcome}. The first is at "
                    f"{self.first[kind]}"
                )


def _is_own_output(options: Namespace) -> bool:
    paths = (options.file, options.output)
    return all(path not in (None, "-") and os.path.isfile(path) for path in paths) and os.path.samefile(*paths)


def batch(options: Namespace) -> int:
    from tqdm import tqdm

    run, request = _Run(options), request_from(options)
    ending(options.output)
    if options.fluid:
        for output in run.units:
            medium_from(options).engine.evaluations[output]
    # The input closes before the output takes its place, as Windows demands.
    with destination(options.output) as stream, StateFile.opened(options.file, request) as file:
        if run.pressure is not None:
            tell(f"note: the pressure of every row is {run.pressure:g} Pa.")
        has_density = run.pressure is not None or not file.columns.numeric.keys().isdisjoint(("p", "rho"))
        for key in run.units:
            require_density(key.partition(" ")[0], has_density, "Set --p-column, or --p for all rows")
        added = _added_headings(file.layout.labels, run.units)
        with (
            writer_for(stream, options.output, options.file, file, added) as writer,
            tqdm(total=file.size, unit="B", unit_scale=True, leave=False, disable=None) as progress,
        ):
            for chunk in file.chunks():
                writer.write(run.rows_for(file, chunk))
                progress.update(file.source.progress - progress.n)
        if not run.rows:
            raise TransportError("The file has a header but no rows.")
        if not run.values and options.output not in (None, "-"):
            reason = run.first.get("error") or run.first["skipped"]
            raise TransportError(f"No row has a value, so {options.output} is not written. The first is at {reason}")
        if _is_own_output(options) and is_lossy(file, options.output):
            raise TransportError(
                f"{options.file} holds more than its table, which would be lost if it were written over. "
                "Give -o another name."
            )
    run.report()
    return int(run.counts["error"] > 0)
