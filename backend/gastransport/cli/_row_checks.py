"""Signs in a file's own numbers that a row is not what it seems."""

import numpy as np

from .._base.numeric import Array, Mask
from .._base.screen import Screen
from .._engine.medium import Medium
from ._groups import Group
from ._results import results
from .files.request import QUANTITIES
from .files.states import Chunk, StateFile

# A cruder equation of state or a rough meter stays within this factor of our density. A wrong unit does not.
_SAME_DENSITY = 1.15


def doubt_zeros(file: StateFile, chunk: Chunk, seen: set[str]) -> None:
    """A dead sensor reads zero. `seen` has the quantities that have had a real value, and gains this chunk's."""
    for role in chunk.numbers.keys() & {"p", "rho"}:
        values = file.in_si(role, chunk.numbers[role], 1.0)
        seen |= {role} if (values > 0).any() else set()
        if role in seen:
            doubt = f"the {QUANTITIES[role]} is exactly zero among real ones, so a reading may be missing"
            chunk.doubts[doubt] = np.flatnonzero(values == 0).tolist()


def doubt_densities(file: StateFile, chunk: Chunk, group: Group, medium: Medium, T: Array) -> None:
    """Where a file has both pressure and density, they must fit each other."""
    if not chunk.spare:
        return
    given, at = chunk.numbers | chunk.spare, group.rows
    p = file.in_si("p", given["p"][at])
    ours = results(medium, "density", T[at], p, None, fractions=group.fractions).values
    molar_mass = medium.engine.model.molar_mass(*medium.fractions_at(group.fractions, Screen()))
    theirs = file.in_si("rho", given["rho"][at], 1.0)
    is_molar = file.unit("rho", 1.0).conversion.is_molar
    with np.errstate(all="ignore"):
        ratio = theirs * (molar_mass if is_molar else 1.0) / ours
        # In mol/m³, or in mol/L.
        may_be_molar = np.any([_is_near_one(ratio * molar_mass * unit) for unit in (1, 1000)], axis=0)
    for i in np.flatnonzero(np.isfinite(ratio) & (ratio > 0) & ~_is_near_one(ratio)).tolist():
        cause = (
            "it may be molar (set --rho-unit)" if may_be_molar[i] and not is_molar else "check the units and the fluid"
        )
        doubt = (
            f"the file's density is {float(f'{ratio[i]:.2g}'):g} times ours at its temperature and pressure: {cause}"
        )
        chunk.doubts.setdefault(doubt, []).append(int(at[i]))


def _is_near_one(ratio: Array) -> Mask:
    return (ratio < _SAME_DENSITY) & (ratio > 1 / _SAME_DENSITY)
