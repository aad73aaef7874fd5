"""What our saturation line adds to CoolProp's: surface tension, and a mixture's states where its flash fails."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from .._base.checks import Checks
from .._base.numeric import Array
from .._engine.both_phases import tension_at
from .._engine.medium import Medium
from .._engine.saturated import coexisting, saturated_state
from ._names import CP, key_index
from ._substance import Substance

TENSION, _T, _P, _Q = (int(key) for key in (CP.isurface_tension, CP.iT, CP.iP, CP.iQ))


def is_on_the_line(keys: Sequence[str]) -> bool:
    return set(map(key_index, keys)) in ({_T, _Q}, {_P, _Q})


def in_order(keys: Sequence[str], first: Any, second: Any) -> tuple[Any, Any, Any]:
    """T and p, of which one is None, and the quality."""
    given = dict(zip(map(key_index, keys), (first, second), strict=True))
    return given.get(_T), given.get(_P), given[_Q]


def medium_with_line(substance: Substance) -> Medium | None:
    """The medium whose saturation line we can give; None unless the state follows our equation of state."""
    medium = substance.medium
    is_ours = medium and not (substance.needs_flash or substance.keeps_density)
    return medium if medium and is_ours and len(medium.engine.model.components) != 1 else None


def tension(medium: Medium, T: Array | None, p: Array | None, Q: Array) -> Array:
    """NaN where we have none. CoolProp's quality is by mole, and ours by mass."""
    model, checks, x = medium.engine.model, Checks(), medium.fractions
    with np.errstate(all="ignore"):
        by_mass = Q
        for _ in range(4 if x and ((Q > 0) & (Q < 1)).any() else 0):
            found = coexisting(model, T is not None, p if T is None else T, by_mass, Checks(), x)  # type: ignore[arg-type]
            by_mass = Q * model.molar_mass(*found.vapour) / model.molar_mass(*x)
        return checks.mask_rejected(tension_at(model, T, p, by_mass, checks, x)[0])


def _at_our_state(output: str, fluid: str, medium: Medium, state: Sequence[Array], Q: Array) -> Array:
    T, p, rho = state
    known = {_T: T, _P: p, _Q: Q, int(CP.iDmass): rho, int(CP.iDmolar): rho / medium.molar_mass_for_units}
    known[int(CP.iPhase)] = np.full(len(T), float(CP.iphase_twophase))
    if (index := key_index(output)) in known:
        return np.where(np.isnan(T), np.nan, known[index])
    values = np.full(len(T), np.nan)
    for quality, key in ((0, "T|liquid"), (1, "T|gas")):
        if (at := (Q == quality) & np.isfinite(T)).any():
            with suppress(ValueError):
                values[at] = CP.PropsSI(output, key, T[at], "Dmass", rho[at], fluid)
    return values


def complete(table: Array, outputs: Sequence[str], fluid: str, medium: Medium, T: Any, p: Any, Q: Array) -> None:
    """Fill the gaps in CoolProp's table, which has a column for each output. Its surface tension may be negative."""
    state = None
    for column, output in zip(table.T, outputs, strict=True):
        if key_index(output) == TENSION:
            ours = tension(medium, T, p, Q)
            column[:] = np.where(np.isnan(ours), column, ours)
        elif medium.fractions and (failed := np.isinf(column)).any():
            with np.errstate(all="ignore"):
                state = state or saturated_state(medium.engine.model, T, p, Q, Checks(), medium.fractions)
            found = _at_our_state(output, fluid, medium, [part[failed] for part in state], Q[failed])
            column[failed] = np.nan_to_num(found, nan=np.inf, posinf=np.inf)


def guesses(medium: Medium, by_T: bool, given: float, Q: float, order: Sequence[int]) -> Any:
    """Guesses for CoolProp's `update_with_guesses`; None if we find no state.

    `order` has our index of each component.
    """
    model, start = medium.engine.model, CP.PyGuessesStructure()
    with np.errstate(all="ignore"):
        found = coexisting(model, by_T, np.array([float(given)]), np.array([float(Q)]), Checks(), medium.fractions)
    if np.isnan(found.T[0]):
        return None
    start.T, start.p = float(found.T[0]), float(found.p[0])
    start.x, start.y = ([np.ravel(x[place]).item() for place in order] for x in (found.liquid, found.vapour))
    start.rhomolar_liq = (found.rho_liquid / model.molar_mass(*found.liquid)).item()
    start.rhomolar_vap = (found.rho_vapour / model.molar_mass(*found.vapour)).item()
    return start
