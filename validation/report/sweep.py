"""Every fluid's default over its whole range, in search of what no real fluid does."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from CoolProp.CoolProp import FluidsList, PropsSI

import gastransport as gt
from gastransport._base.fluids import Fluid, component
from gastransport._base.numeric import BAR, Array
from gastransport._models.mixtures.components import is_estimated

from ..common.checks import Check
from ..common.critical import is_near_critical
from .records import OUTPUTS, built_fluids

_ALONG = 1500
# Where a step changes the density by more, it crosses the boiling line or passes the critical point.
_SAME_PHASE = 0.01


def _lines(fluid: Fluid) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """T and p on isobars, and on isotherms. Each row is a line."""
    record, p_max = fluid.record, gt.models(fluid.formula)[-1].p_max
    pressures = np.r_[0.01 * BAR, BAR, record.p_critical * np.array([0.3, 0.7, 1.5, 4.0]), 500 * BAR, p_max]
    temperatures = np.r_[np.linspace(record.T_triple, 0.95 * fluid.T_critical, 8), 1.1 * fluid.T_critical, record.T_max]
    isobars = np.meshgrid(np.geomspace(record.T_triple, max(record.T_max, 2 * fluid.T_critical), _ALONG), pressures)
    isotherms = np.meshgrid(np.linspace(0.001, 1, _ALONG) * p_max, temperatures)
    return (isobars[0], isobars[1]), (isotherms[1], isotherms[0])


def _worst(values: Array) -> float:
    return float(100 * np.nanmax(values, initial=0.0))


def _faults(fluid: Fluid, output: str) -> Iterator[tuple[str, float]]:
    """The worst of each kind, in percent."""
    for is_isobar, (T, p) in zip((True, False), _lines(fluid), strict=True):
        found = gt.explain(fluid.formula, T, p, output=output, out_of_range="nan")
        yield "negative", _worst(1.0 * (found.value <= 0))
        # Near the critical point, the conductivity does peak.
        is_peak = is_near_critical(fluid.formula, np.ravel(found.T), np.ravel(found.density), added=0.0)
        steps = np.diff(np.log(np.where(is_peak.reshape(found.value.shape), np.nan, found.value)))
        steps[~(np.abs(np.diff(np.log(found.density))) < _SAME_PHASE)] = np.nan
        yield "jump", _worst(np.abs(np.diff(steps, 2)) / 2)
        if output == "conductivity":
            continue
        is_liquid = ((T < 0.9 * fluid.T_critical) & (found.density > fluid.rho_critical))[:, 1:]
        if is_isobar:
            yield "thickening", _worst(steps[is_liquid])
            theirs = PropsSI("D", "T", T[:, ::25].ravel(), "P", p[:, ::25].ravel(), fluid.coolprop_name)
            yield "root", _worst(np.abs(found.density[:, ::25].ravel() / np.nan_to_num(theirs, posinf=np.nan) - 1))
        else:
            rise = min(10 * BAR, fluid.record.p_critical / 4)
            yield "pole", _worst((steps / np.diff(p) * rise)[is_liquid])


_KINDS = {
    "negative": ("A value that is not positive", 0.0),
    "jump": ("A step that differs from the mean of its neighbours", 0.5),
    "thickening": ("A step in which a liquid gets thicker as it warms", 0.0),
    "pole": ("The rise in a liquid's viscosity over 10 bar, or a quarter of its critical pressure", 15.0),
    "root": ("The density against CoolProp's", 1e-4),
}


def checks() -> Iterator[Check]:
    worst: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for fluid in built_fluids():
        for output in OUTPUTS:
            for kind, size in _faults(fluid, output):
                worst[kind][fluid.coolprop_name] = max(worst[kind][fluid.coolprop_name], size)
    for kind, (name, bound) in _KINDS.items():
        yield Check(name, np.array(list(worst[kind].values())), bound)


def _everyday_states(fluid: Fluid) -> tuple[Array, Array]:
    """Gas, liquid from halfway up its range, and supercritical fluid."""
    record = fluid.record
    T = record.T_triple + (fluid.T_critical - record.T_triple) * np.array([0.4, 0.6, 0.8])
    dew, bubble = (PropsSI("P", "T", T, "Q", quality, fluid.coolprop_name) for quality in (1, 0))
    return np.r_[T, T, 1.05 * fluid.T_critical], np.r_[0.5 * dew, 1.1 * bubble + BAR, 2 * record.p_critical]


def _is_whole(fluid: Fluid) -> bool:
    states = _everyday_states(fluid)
    return all(
        not is_estimated(fluid, output)
        and np.isfinite(getattr(gt, output)(fluid.formula, *states, out_of_range="nan")).all()
        for output in OUTPUTS
    )


def coverage_checks() -> Iterator[Check]:
    lacking = [name for name in sorted(FluidsList()) if not _is_whole(component(name))]
    name = f"Of {len(FluidsList())} fluids, these lack a published model or a value: {', '.join(lacking)}"
    yield Check(name, np.array([len(lacking)]), 6, "fluids")
