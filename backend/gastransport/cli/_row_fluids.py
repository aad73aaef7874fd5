"""The fluid of each row of a file: a name, its fractions, or air of some humidity."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

import numpy as np

from .._base.fluids import AIR, lookup
from .._base.numeric import Array, Indices, Mask
from .._errors import TransportError
from ._groups import Group, by_fractions, joined, of_humid_air
from ._humidity import MEASURES, Humidity, require_pressure
from ._results import results
from .files.fractions import refuse_a_doubtful_basis, sampled
from .files.output import tell
from .files.states import Chunk, StateFile

# A sum of fractions that is further off than this is more than rounding.
_RESCALED_FROM = 0.0025
# A sensor may read this far past saturation: as a share of it, and in kelvin.
_OVER_SATURATION = {"rh": 0.05, "dew_point": 0.5}
# A file's own density may be this far from ours, and must be three times as far on the other basis.
_SAME_DENSITY = 0.02


def _fail(chunk: Chunk, rows: Indices, reason: str) -> None:
    chunk.problems |= dict.fromkeys(rows.tolist(), reason)


def _doubt(chunk: Chunk, rows: Indices, where: Mask, reason: str) -> None:
    chunk.doubts.setdefault(reason, []).extend(rows[where].tolist())


def _by_name(chunk: Chunk, rows: Indices, default: str | None) -> Iterator[Group]:
    if not chunk.fluids:
        yield Group(default or "", rows)
        return
    groups = defaultdict(list)
    for row in rows.tolist():
        groups[chunk.fluids[row] or default or ""].append(row)
    yield from (Group(name, np.array(members)) for name, members in groups.items())


def _by_component(file: StateFile, given: Array) -> dict[str, Array]:
    """Columns that the user says are one component add up."""
    names: dict[object, str] = {}
    columns: dict[str, Array] = {}
    for fraction, x in zip(file.columns.fractions, given, strict=True):
        name = names.setdefault(fraction.identity, fraction.component)
        columns[name] = columns.get(name, 0.0) + x
    return columns


def _from_columns(file: StateFile, chunk: Chunk, rows: Indices) -> Iterator[Group]:
    given = np.array(chunk.fractions)[:, rows]
    sound, total = given.any(axis=0), given.sum(axis=0)
    _fail(chunk, rows[~sound], "the fractions are all zero")
    is_short = np.minimum(abs(total - 1), abs(total / 100 - 1)) > _RESCALED_FROM
    _doubt(chunk, rows, is_short, f"the fractions are rescaled by more than {100 * _RESCALED_FROM:g} %")
    return by_fractions(_by_component(file, given[:, sound]), rows[sound], file.columns.basis)


def _misfit_of_density(file: StateFile, basis: str) -> float:
    """Ours against the file's own, in the first rows. It is NaN if that cannot be told."""
    columns = file.columns.spare | file.columns.numeric
    if not columns.keys() >= {"T", "p", "rho"} or file.unit("rho", 1.0).conversion.is_molar:
        return np.nan
    T, p, rho = (file.in_si(role, file.layout.numbers(columns[role].index), 1.0) for role in ("T", "p", "rho"))
    given, misfits = sampled(file.columns.fractions, file.layout), list[float]()
    for group in by_fractions(_by_component(file, given), np.arange(len(T)), basis):
        if group.fractions:
            at, medium = group.rows, group.medium(None, None, basis)
            misfits += list(
                abs(results(medium, "density", T[at], p[at], None, fractions=group.fractions).values / rho[at] - 1)
            )
    return float(np.median(known)) if (known := list(filter(np.isfinite, misfits))) else np.nan


def settle_basis(file: StateFile) -> None:
    """Decide whether fractions are by mole or by mass, where their headings do not say."""
    columns = file.columns
    if columns.has_basis:
        return
    try:
        by_mole, by_mass = (_misfit_of_density(file, basis) for basis in ("mole", "mass"))
    except TransportError:  # Each row will tell it.
        by_mole = by_mass = np.nan
    if min(by_mole, by_mass) < _SAME_DENSITY and max(by_mole, by_mass) > 3 * min(by_mole, by_mass) + 0.002:
        basis: Literal["mole", "mass"] = "mole" if by_mole < by_mass else "mass"
        columns.basis = basis
        tell(f"note: the file's own density shows that the fractions are by {basis}.")
    else:
        refuse_a_doubtful_basis(columns.fractions, file.layout)
        columns.doubts.append("the fractions are taken to be by mole, which the file does not say (set --basis)")


def _humidities(file: StateFile, chunk: Chunk, role: str, T: Array, rows: Indices) -> Array:
    given = file.in_si(role, chunk.numbers[role][rows])
    if role not in _OVER_SATURATION:
        return given
    most = T if role == "dew_point" else 1.0
    is_over = (given > most) & (given <= most + _OVER_SATURATION[role])
    _doubt(chunk, rows, is_over, "the humidity is a little over saturation, and is taken as saturated")
    return np.where(is_over, most, given)


def rows_by_fluid(
    file: StateFile, chunk: Chunk, default: str | None, T: Array, p: Array | None, common: Humidity | None
) -> list[Group]:
    """The rows that are to be computed. One whose fluid cannot be found gains a problem."""
    rows, role = np.delete(np.arange(len(chunk.rows)), [*chunk.problems, *chunk.summaries]), file.columns.humidity
    if not len(rows):
        return []
    named = _from_columns(file, chunk, rows) if chunk.fractions else _by_name(chunk, rows, default)
    if not (role or common):
        return list(joined(named, file.columns.basis))
    require_pressure(p is not None, "Set --p-column, or --p for all rows")
    assert p is not None
    groups = []
    for name, at, *_ in named:
        if name and lookup(name) is not AIR:
            _fail(chunk, at, f"a humidity is for air, but the fluid is {name}")
        elif common:
            groups += of_humid_air(common.measure, np.full(len(at), common.value), T[at], p[at], at, chunk.problems)
        elif role:
            given = _humidities(file, chunk, role, T[at], at)
            groups += of_humid_air(MEASURES[role], given, T[at], p[at], at, chunk.problems)
    return groups
