"""The benchmark's rows for a model that is written out as C."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import gastransport as gt
from gastransport._base.numeric import BAR

from ..common.exported import CASES, Exported
from .mixture_speed import five_gases_in_cantera
from .timing import CLOSE, Row, Timing, Work, compare

_STATES = 500


def _against_python(exported: Exported, name: str, output: str) -> Timing:
    (fluid, *ranges), random = CASES[name], np.random.default_rng(1)
    T, p = (random.uniform(*limits, _STATES) for limits in ranges)
    # Python spends far longer on a warning or an error than on a value, so those states are left out.
    T, p = (column[exported.properties(T, p)[1] == 0] for column in (T, p))
    query, states = getattr(gt.TransportBackend(fluid), output), list(zip(T.tolist(), p.tolist(), strict=True))
    python = Work(lambda: [query(one, at) for one, at in states], len(T))
    return compare(Work(partial(exported.one, output, T, p), len(T)), python, CLOSE)


def _against_cantera(exported: Exported) -> Timing:
    gas, T = five_gases_in_cantera(), np.random.default_rng(1).uniform(300, 1000, _STATES)
    gas.X, temperatures = np.full(5, 0.2), T.tolist()

    def theirs() -> None:
        for one in temperatures:
            gas.TP = one, BAR
            _ = gas.thermal_conductivity

    ours = partial(exported.one, "conductivity", T, np.full(_STATES, BAR))
    return compare(Work(ours, _STATES), Work(theirs, _STATES), CLOSE)


def rows() -> tuple[list[Row], list[list[str]]]:
    """Those of speed, and those of size."""
    speeds: list[Row] = []
    sizes = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (fluid, T, p) in CASES.items():
            exported, shown = Exported(Path(folder), name, fluid, T, p), f"`{fluid}`"
            timings = {output: _against_python(exported, name, output) for output in ("conductivity", "viscosity")}
            speeds.append((shown, timings, 2))
            if name == "five_gases":
                case = "The same at 1 bar, against Cantera's multicomponent conductivity, called from Python"
                speeds.append((case, {"": _against_cantera(exported)}, None))
            limits = f"{T[0]:g}–{T[1]:g} K, {p[0] / BAR:g}–{p[1] / BAR:g} bar"
            size = exported.source.stat().st_size + exported.header.stat().st_size
            sizes.append([shown, limits, f"{size / 1000:,.0f} kB", f"{exported.seconds_to_compile:.1f} s"])
    return speeds, sizes
