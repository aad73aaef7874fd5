"""A program's values and statuses. NumPy goes through a state again only to word a message that somebody reads."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._base.checks import Checks
from .._base.composition import Fractions, of_states
from .._base.numeric import Array, Indices
from .._base.status import PAST_A_LIMIT, REFUSALS, REFUSED, UNDECIDED, WARNING_BITS
from .._errors import OutOfRangeError
from .._kernels.program import Program


class _Wording:
    def __init__(self, flagged: Indices, check: Callable[[Indices, Checks], object], bare_T: bool) -> None:
        self._flagged, self._check, self._bare_T = flagged, check, bare_T
        self._checked: tuple[Indices, Checks] | None = None
        self._reads = 0

    def reason(self, kind: type[Exception], state: int) -> str:
        if self._checked is None or state not in self._checked[0]:
            # A query reads one message of each kind, and a table reads all.
            self._reads += 1
            places = np.array([state]) if self._reads <= len(WARNING_BITS) else self._flagged
            checks = Checks(bare_T=self._bare_T)
            with np.errstate(all="ignore"):
                self._check(places, checks)
            self._checked = places, checks
        places, checks = self._checked
        place = int(places.searchsorted(state))
        # Within rounding of a limit, NumPy may find nothing.
        found = next((one for one in checks.findings if one.kind is kind and one.mask[place]), None)
        return found.reason(place) if found else f"the state lies on the limit of a check ({kind.__name__})"


def _report(statuses: Array, checks: Checks, check: Callable[[Indices, Checks], object]) -> None:
    codes = statuses.astype(np.int64)
    wording, present = _Wording(np.flatnonzero(codes), check, checks.bare_T), np.flatnonzero(np.bincount(codes))
    for kind, code in REFUSALS.items():
        if code in present:
            checks.reject(codes == code, partial(wording.reason, kind), kind)
    if PAST_A_LIMIT in present:
        checks.out_of_range(codes == PAST_A_LIMIT, partial(wording.reason, OutOfRangeError))
    for kind, bit in WARNING_BITS.items():
        if (present[present < REFUSED] & bit).any():
            checks.warn(codes & bit > 0, partial(wording.reason, kind), kind)


def run_programs(
    first: Program,
    complete: Callable[[], Program],
    in_numpy: Callable[..., list[Array]],
    state: tuple[Array, Array | None, Array | None],
    checks: Checks,
    x: Fractions,
) -> Array:
    """Run the `first` program, and then the `complete` one on the states that it left undecided.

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

    def check(places: Indices, part: Checks) -> list[Array]:
        return in_numpy(*(None if one is None else one[places] for one in state), part, *of_states(x, places))

    if len(places := np.flatnonzero(statuses >= (PAST_A_LIMIT if checks.extrapolate else UNDECIDED))):
        part = Checks(checks.extrapolate, checks.bare_T)
        rows[:, places], statuses[places] = check(places, part), 0.0
        checks.absorb(part, places, len(statuses))
    _report(statuses, checks, check)
    return checks.mask_rejected(values)
