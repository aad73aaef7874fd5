"""What a program reports beside each value: its warnings, or the first cause for which there is no value."""

from collections.abc import Callable
from functools import reduce
from operator import or_

import numpy as np

from .. import _errors
from .checks import Checks, Reason
from .numeric import Array, Mask, Value, when

# Each warning is one bit of a status.
WARNING_BITS: dict[type[Exception], int] = {
    kind: 1 << place
    for place, kind in enumerate(
        (
            _errors.ExtrapolationWarning,
            _errors.CriticalRegionWarning,
            _errors.EstimateWarning,
            _errors.CompositionWarning,
            _errors.FallbackWarning,
            _errors.PhaseWarning,
        )
    )
}
# The statuses of a state without a value lie above all those bits.
REFUSED = 1 << len(WARNING_BITS)
BAD_INPUT, TWO_PHASES, NO_VALUE, PAST_A_LIMIT, UNDECIDED = (count * REFUSED for count in range(1, 6))
REFUSALS: dict[type[Exception], int] = {
    _errors.TransportError: BAD_INPUT,
    _errors.TwoPhaseError: TWO_PHASES,
    _errors.OutOfRangeError: NO_VALUE,
}

_Check = tuple[Mask, int | Callable[[Checks], None]]


class StatusChecks(Checks):
    """Checks for a formula that is being compiled. They give a numeric status in place of messages."""

    def __init__(self) -> None:
        super().__init__()
        self._checks: list[_Check] = []

    def any(self, mask: Mask) -> bool:
        self._checks.append((mask, UNDECIDED))
        return False

    def if_any(self, mask: Mask, check: Callable[[Checks], None]) -> None:
        self._checks.append((mask, check))

    def _record(self, kind: type[Exception], mask: Mask, reason: Reason, extrapolable: bool) -> None:
        self._checks.append((mask, PAST_A_LIMIT if extrapolable else WARNING_BITS.get(kind) or REFUSALS[kind]))

    def status(self) -> Value:
        return when(reduce(or_, (mask for mask, _ in self._checks)), self._combined, 0.0)

    def _combined(self) -> Array:
        waiting, found = self._checks, []
        while waiting:
            (mask, outcome), *waiting = waiting
            if isinstance(outcome, int):
                found.append((mask, outcome))
            else:
                self._checks = []
                outcome(self)
                waiting = self._checks + waiting
        status: Value = 0.0
        for bit in sorted({code for _, code in found if code < REFUSED}):
            status = status + np.where(reduce(or_, (mask for mask, code in found if code == bit)), float(bit), 0.0)
        for mask, code in reversed(found):
            if code >= REFUSED:
                status = np.where(mask, float(code), status)
        return status  # type: ignore[return-value]
