"""A program's values and statuses. NumPy goes through a state again only to word a message that somebody reads."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._base.composition import Fractions, of_states
from .._base.numeric import Array, Indices
from .._base.screen import Screen
from .._base.status import PAST_A_LIMIT, REFUSALS, REFUSED, UNDECIDED, WARNING_BITS
from .._errors import OutOfRangeError
from .._kernels.program import Program


class _Wording:
    def __init__(self, flagged: Indices, check: Callable[[Indices, Screen], object], bare_T: bool) -> None:
        self._flagged, self._check, self._bare_T = flagged, check, bare_T
        self._checked: tuple[Indices, Screen] | None = None
        self._reads = 0

    def reason(self, kind: type[Exception], state: int) -> str:
        if self._checked is None or state not in self._checked[0]:
            # A query reads one message of each kind, and a table reads all.
            self._reads += 1
            places = np.array([state]) if self._reads <= len(WARNING_BITS) else self._flagged
            screen = Screen(bare_T=self._bare_T)
            with np.errstate(all="ignore"):
                self._check(places, screen)
            self._checked = places, screen
        places, screen = self._checked
        place = int(places.searchsorted(state))
        # Within rounding of a limit, NumPy may find nothing.
        found = next((one for one in screen.findings if one.kind is kind and one.mask[place]), None)
        return found.reason(place) if found else f"the state lies on the limit of a check ({kind.__name__})"


def _report(statuses: Array, screen: Screen, check: Callable[[Indices, Screen], object]) -> None:
    codes = statuses.astype(np.int64)
    wording, present = _Wording(np.flatnonzero(codes), check, screen.bare_T), np.flatnonzero(np.bincount(codes))
    for kind, code in REFUSALS.items():
        if code in present:
            screen.flag(codes == code, partial(wording.reason, kind), kind)
    if PAST_A_LIMIT in present:
        screen.beyond(codes == PAST_A_LIMIT, partial(wording.reason, OutOfRangeError))
    for kind, bit in WARNING_BITS.items():
        if (present[present < REFUSED] & bit).any():
            screen.flag(codes & bit > 0, partial(wording.reason, kind), kind)


def run_programs(
    first: Program,
    complete: Callable[[], Program],
    in_numpy: Callable[..., list[Array]],
    state: tuple[Array, Array | None, Array | None],
    screen: Screen,
    x: Fractions,
) -> Array:
    """What the `first` program cannot decide goes to the `complete` one.

    NumPy computes only the states that need CoolProp, or that are extrapolated.
    """
    columns = [column for column in state if column is not None]
    values, statuses = first.many(np.array(x), *columns)
    if statuses is None:
        return values
    rows = np.atleast_2d(values)
    statuses[is_missing := np.isnan(sum(columns) + sum(x))] = 0.0
    rows[:, is_missing] = np.nan
    if not first.is_complete and len(places := np.flatnonzero(statuses == UNDECIDED)):
        rows[:, places], decided = complete().many(np.array(of_states(x, places)), *(one[places] for one in columns))
        statuses[places] = 0.0 if decided is None else decided

    def check(places: Indices, part: Screen) -> list[Array]:
        return in_numpy(*(None if one is None else one[places] for one in state), part, *of_states(x, places))

    if len(places := np.flatnonzero(statuses >= (PAST_A_LIMIT if screen.extrapolate else UNDECIDED))):
        part = Screen(screen.extrapolate, screen.bare_T)
        rows[:, places], statuses[places] = check(places, part), 0.0
        screen.absorb(part, places, len(statuses))
    _report(statuses, screen, check)
    return screen.blank(values)
