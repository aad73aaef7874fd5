"""The models that `install()` writes into CoolProp, against our defaults, at states that the fit did not see."""

import json
import warnings

import numpy as np
from CoolProp.CoolProp import PropsSI

import gastransport as gt
from gastransport._base.fluids import Fluid, component
from gastransport._base.numeric import BAR, Array
from gastransport.coolprop import fluid_json, install, uninstall
from gastransport.coolprop._fitted import Range

from ..common.checks import Check, relative

_STATES = 1000


def _states(fluid: Fluid, limits: Range) -> tuple[Array, Array]:
    """T and ρ of gas, liquid and supercritical fluid. A fifth lie next to the saturation line."""
    random, name, (T_min, T_critical) = (
        np.random.default_rng(6),
        fluid.coolprop_name,
        (fluid.record.T_triple, fluid.T_critical),
    )
    T = np.r_[
        random.uniform(T_min, 1.3 * T_critical, 3 * _STATES // 5),
        random.uniform(T_critical, limits.T_max, _STATES // 5),
    ]
    share, boils = random.random(len(T)), random.uniform(T_min, 0.99 * T_critical, _STATES // 5)
    p = limits.p_max * np.where(np.arange(len(T)) % 2, share, 1e-4**share)
    is_liquid = np.arange(len(boils)) % 2 == 0
    beside = PropsSI("P", "T", boils, "Q", np.where(is_liquid, 0.0, 1.0), name) * np.where(is_liquid, 1.01, 0.98)
    T, p = np.r_[T, boils], np.r_[p, beside]
    # CoolProp's pseudo-pure fluids can take a vapour for two phases, and then have no value of any model.
    rho = PropsSI("D", "T", T, "P", p, name)
    inside = np.isfinite(rho) & limits.holds(fluid, T, rho, p) & (PropsSI("Q", "T", T, "D", rho, name) == -1)
    return T[inside], rho[inside]


def deviations(fluids: str) -> dict[tuple[str, str], Array]:
    """Relative, by fluid and property, wherever we have a value in the stated range. CoolProp does the evaluating."""
    found = {}
    with warnings.catch_warnings(action="ignore", category=gt.TransportWarning):
        try:
            definitions = json.loads(fluid_json(fluids))
            install(fluids)
            for definition in definitions:
                name = definition["INFO"]["NAME"]
                for output, block in definition["TRANSPORT"].items():
                    if isinstance(block, dict) and "range" in block:
                        T, rho = _states(component(name), Range(**block["range"]))
                        ours = getattr(gt, output)(name, T, rho=rho, out_of_range="nan")
                        found[name, output] = (PropsSI(output, "T", T, "D", rho, name) / ours - 1)[np.isfinite(ours)]
        finally:
            uninstall()
    return found


def checks() -> list[Check]:
    found, every = [], deviations("all")
    for output in ("conductivity", "viscosity"):
        each = [one for (_, name), one in every.items() if name == output]
        ratios = 1 + np.concatenate(each)
        found.append(relative(f"The {output} of {len(each)} fluids, in their stated ranges", ratios, ratios**0, 2.0))
    T, p = (x.ravel() for x in np.meshgrid(np.geomspace(220, 2100, 50), np.linspace(0.01, 200, 21) * BAR))
    try:
        install("CO")
        for output in ("conductivity", "viscosity"):
            stock, ours = PropsSI(output, "T", T, "P", p, "CO"), getattr(gt, output)("CO", T, p)
            found.append(relative(f"CO {output}, from 220 K, to 200 bar", stock, ours, 0.3))
    finally:
        uninstall()
    return found
