"""Fluids that are built from records: compiled correlations, corresponding states and entropy scaling."""

from collections.abc import Callable, Iterator
from functools import partial

import CoolProp.CoolProp as CP
import numpy as np

import gastransport as gt
from gastransport._base.numeric import BAR, Array

from .timing import Row, Timing, Work, compare

_RANDOM = np.random.default_rng(1)
_OURS, _THEIRS = 100_000, 3_000
_KEYS = {"conductivity": "L", "viscosity": "V"}
_CORRELATED = ("Propane", "R134a", "R1234yf", "Ammonia", "Toluene")
# Each fluid with its peer. CoolProp has no model for the last two, so it does the same work for R134a.
_KINDS = {
    "propane, R134a, R1234yf, ammonia and toluene": {name: name for name in _CORRELATED},
    "MM by corresponding states, against its R134a": {"MM": "R134a"},
    "R113 by entropy scaling, against its R134a": {"R113": "R134a"},
}
FLUIDS = [fluid for peers in _KINDS.values() for fluid in peers]


def _states(fluid: str, phase: str, count: int) -> tuple[Array, Array]:
    T = CP.PropsSI("Tcrit", fluid) * _RANDOM.uniform(0.65, 0.9, count)
    grid = np.linspace(T.min(), T.max(), 200)
    boils = np.interp(T, grid, CP.PropsSI("P", "T", grid, "Q", 0, fluid))
    if phase == "gas":
        return T + _RANDOM.uniform(5, 50, count), boils * _RANDOM.uniform(0.1, 1, count)
    return T, boils + BAR * _RANDOM.uniform(1, 100, count)


def _arrays(fluid: str, peer: str, phase: str, output: str) -> Timing:
    T, p = _states(peer, phase, _THEIRS)
    stock = Work(partial(CP.PropsSI, _KEYS[output], "T", T, "P", p, peer), _THEIRS)
    return compare(Work(partial(getattr(gt, output), fluid, *_states(fluid, phase, _OURS)), _OURS), stock)


def _one_state(fluid: str, peer: str, phase: str, output: str) -> Timing:
    def at(name: str) -> tuple[float, float]:
        T = 0.8 * CP.PropsSI("Tcrit", name)
        return T, CP.PropsSI("P", "T", T, "Q", 0, name) * (0.5 if phase == "gas" else 2.0)

    state, (T, p), inputs = CP.AbstractState("HEOS", peer), at(peer), CP.PT_INPUTS
    update, read = state.update, getattr(state, output)
    ours = partial(getattr(gt.TransportBackend(fluid), output), *at(fluid))
    return compare(Work(ours), Work(lambda: update(inputs, p, T) or read()))


def rows() -> Iterator[Row]:
    cases: list[tuple[str, Callable[..., Timing], float]] = [("Arrays", _arrays, 12), ("One state", _one_state, 1.5)]
    for case, measure, target in cases:
        for kind, peers in _KINDS.items():
            timings = {
                f"{fluid} {phase} {output}": measure(fluid, peer, phase, output)
                for fluid, peer in peers.items()
                for phase in ("gas", "liquid")
                for output in _KEYS
            }
            yield f"{case}: {kind}", timings, target
