"""Timing two ways of doing the same work, in turns, so that a change in the machine's load hits both alike."""

import timeit
from collections.abc import Callable
from typing import Any, NamedTuple

# The turns for a ratio that lies within a few percent of its target.
CLOSE = 60


class Work(NamedTuple):
    run: Callable[[], Any]
    states: int = 1


class Timing(NamedTuple):
    """Seconds a state."""

    ours: float
    peer: float

    @property
    def ratio(self) -> float:
        return self.peer / self.ours


def best(*works: Work, turns: int = 9) -> list[float]:
    """Each one's best time a state. A turn lasts at least 20 ms."""
    repeats = []
    for work in works:
        work.run()
        repeats.append(int(0.02 / timeit.timeit(work.run, number=1)) + 1)
    times = [
        [
            timeit.timeit(work.run, number=count) / (count * work.states)
            for work, count in zip(works, repeats, strict=True)
        ]
        for _ in range(turns)
    ]
    return [min(column) for column in zip(*times, strict=True)]


def compare(ours: Work, peer: Work, turns: int = 9) -> Timing:
    return Timing(*best(ours, peer, turns=turns))


def duration(seconds: float) -> str:
    scale, unit = next(pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= pair[0])
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


Row = tuple[str, dict[str, Timing], float | None]  # the case, the timing of each of its variants, and its target
