"""Arrays of any size, walked in blocks that fit the cache, and the policy for states that are out of range."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from .._base.checks import Checks, Finding
from .._base.numeric import BLOCK, Array, Mask
from .._errors import ExtrapolationWarning, OutOfRangeError, TransportError
from .inputs import common_shape
from .units import Conversion

POLICIES = ("raise", "nan", "extrapolate")
TO_GO_ON = " To go on, set out_of_range to 'nan' or 'extrapolate'."
MOST_STATES = 500_000_000


def checked_shape(**arrays: Array) -> tuple[int, ...]:
    shape = common_shape(**arrays)
    if math.prod(shape) > MOST_STATES:
        raise TransportError(
            f"The inputs broadcast to {shape}, {math.prod(shape):.3g} states; the limit is {MOST_STATES:,} a call. "
            "Check their shapes, or pass dask arrays."
        )
    return shape


def blocks(arrays: Sequence[Array | Mask]) -> Iterator[tuple[slice, tuple[Array, ...]]]:
    """Successive 1-D pieces of the broadcast arrays in double precision, and where each lies in the flat result."""
    start = 0
    walk = np.nditer(
        arrays,
        ["external_loop", "buffered", "zerosize_ok"],
        op_dtypes=[float] * len(arrays),
        order="C",
        casting="same_kind",
        buffersize=BLOCK,
    )
    for piece in walk:
        pieces = cast(tuple[Array, ...], piece if len(arrays) > 1 else (piece,))
        yield slice(start, start + len(pieces[0])), pieces
        start += len(pieces[0])


def sentence(reason: str, subject: str, index: tuple[int, ...] = ()) -> str:
    where = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    return f"{subject}{where}: {reason}."


@dataclass(frozen=True)
class Job:
    """A kernel with all that is needed to run it on plain arrays. It pickles, so that dask can ship it."""

    kernel: Callable[
        ..., Array | Sequence[Array]
    ]  # (T, p, rho, checks, any other inputs) to one column, or to `columns` of them
    columns: int
    policy: str
    subject: str
    conversions: Mapping[str, Conversion]  # for each input, in the order of the arrays
    bare_T: bool

    def run(
        self, arrays: Sequence[Array], origin: tuple[int, ...] = (), skip: Mask | None = None
    ) -> tuple[list[Array], list[Warning]]:
        """The columns, and at most one warning of each kind.

        `origin` is the index of the arrays' first element in a larger array. States where `skip` is true give NaN.
        """
        shape = checked_shape(**dict(zip(self.conversions, arrays, strict=True)))
        results = [np.empty(math.prod(shape)) for _ in range(self.columns)]
        messages: dict[type[Exception], str] = {}
        counts: dict[type[Exception], int] = {}

        def message(finding: Finding, start: int) -> str:
            index = np.add(np.unravel_index(start + finding.first, shape), origin or 0) if shape else np.array([])
            return sentence(finding.reason(finding.first), self.subject, tuple(index.tolist()))

        # The checks turn overflow and its kin into errors that name the state.
        with np.errstate(all="ignore"):
            for place, pieces in blocks(arrays if skip is None else [*arrays, skip]):
                if skip is not None:
                    pieces = tuple(np.where(pieces[-1], np.nan, piece) for piece in pieces[:-1])
                given = {name: convert(x) for (name, convert), x in zip(self.conversions.items(), pieces, strict=True)}
                checks = Checks(self.policy == "extrapolate", self.bare_T)
                state = [given.pop(name, None) for name in ("T", "p", "rho")]
                values = self.kernel(*state, checks, *given.values())
                for result, column in zip(results, values if self.columns > 1 else (values,), strict=True):
                    result[place] = column
                if not checks.findings:
                    continue
                if errors := [finding for finding in checks.findings if self._is_error(finding)]:
                    first = min(errors, key=lambda finding: finding.first)
                    advice = TO_GO_ON if first.extrapolable else ""
                    raise first.kind(message(first, place.start) + advice)
                for kind in {finding.kind for finding in checks.findings if not finding.rejects}:
                    alike = [finding for finding in checks.findings if finding.kind is kind]
                    counts[kind] = counts.get(kind, 0) + int(np.any([f.mask for f in alike], axis=0).sum())
                    if kind not in messages:
                        messages[kind] = message(min(alike, key=lambda finding: finding.first), place.start)
        warnings = [cast(Warning, kind(_warning_text(kind, text, counts[kind]))) for kind, text in messages.items()]
        return [result.reshape(shape) for result in results], warnings

    def _is_error(self, finding: Finding) -> bool:
        return finding.rejects and not (self.policy == "nan" and issubclass(finding.kind, OutOfRangeError))


def _warning_text(kind: type[Exception], first: str, count: int) -> str:
    outcome = " The value is extrapolated." if kind is ExtrapolationWarning else ""
    return first + outcome + (f" {count - 1:,} more states are affected." if count > 1 else "")
