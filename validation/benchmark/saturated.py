"""Viscosity of the saturated liquid, from its temperature."""

from collections.abc import Iterator
from functools import partial

import CoolProp.CoolProp as CP
import numpy as np

import gastransport as gt

from .timing import Row, Timing, Work, compare

_RANDOM = np.random.default_rng(1)
_PURE, _BLENDS = ("R134a", "Propane", "Ammonia", "Nitrogen", "Water"), ("R454B.mix", "R407C.mix", "R448A.mix")


def _by_state(fluid: str, T: list[float]) -> Work:
    """CoolProp's flash fails at some states of a blend, which costs it time too."""
    state, inputs = CP.AbstractState("HEOS", fluid), CP.QT_INPUTS

    def run() -> None:
        for one in T:
            try:
                state.update(inputs, 0.0, one)
                state.viscosity()
            except ValueError:
                pass

    return Work(run, len(T))


def _arrays(fluid: str) -> Timing:
    ours, theirs = (10_000, 100) if fluid in _BLENDS else (100_000, 5_000)
    T = CP.PropsSI("T_reducing", fluid) * _RANDOM.uniform(0.65, 0.9, ours)
    stock = Work(partial(CP.PropsSI, "V", "T", T[:theirs], "Q", 0, fluid), theirs)
    peer = _by_state(fluid, T[:theirs].tolist()) if fluid in _BLENDS else stock
    return compare(Work(partial(gt.viscosity, fluid, T, Q=0), ours), peer)


def _one_state(fluid: str) -> Timing:
    state, inputs, T = CP.AbstractState("HEOS", fluid), CP.QT_INPUTS, 0.8 * CP.PropsSI("T_reducing", fluid)
    update, read, ours = state.update, state.viscosity, gt.TransportBackend(fluid).viscosity
    return compare(Work(lambda: ours(T, Q=0)), Work(lambda: update(inputs, 0.0, T) or read()))


def rows() -> Iterator[Row]:
    for kind, fluids, target in (("a pure fluid", _PURE, 3), ("a blend, against `AbstractState`", _BLENDS, 10)):
        yield f"Arrays of {kind}", {fluid: _arrays(fluid) for fluid in fluids}, target
    for kind, fluids in (("a pure fluid", _PURE), ("a blend", _BLENDS)):
        yield f"One state of {kind}, against `AbstractState`", {fluid: _one_state(fluid) for fluid in fluids}, 1
