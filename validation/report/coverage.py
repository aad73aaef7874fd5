"""Whether the defaults answer every single-phase state of each gas's equation of state, with an uncertainty."""

import warnings

import numpy as np
from CoolProp.CoolProp import AbstractState, PropsSI, iP, iT

import gastransport as gt
from gastransport._base.fluids import AIR, H2, OWN_FLUIDS
from gastransport._base.numeric import Array

from ..common.checks import Check


def _hydrogen_freezes_below(p: Array) -> Array:
    """CoolProp's melting line of hydrogen is wrong. That of parahydrogen lies within 4 % of ours."""
    state = AbstractState("HEOS", "ParaHydrogen")
    return 1.04 * np.array([state.melting_line(iT, iP, max(one, 1e4)) for one in p.tolist()])


def checks() -> list[Check]:
    found, random = [], np.random.default_rng(4)
    for fluid in OWN_FLUIDS:
        name = fluid.coolprop_name
        T_min, T_max, p_max = (PropsSI(key, name) for key in ("Tmin", "Tmax", "pmax"))
        T = T_min * (T_max / T_min) ** random.random(4000)
        # Below air's triple-point pressure, CoolProp calls its two-phase band a gas.
        p = np.exp(random.uniform(np.log(6e3 if fluid is AIR else 1.0), np.log(min(p_max, 1e8)), 4000))
        rho = PropsSI("D", "T", T, "P", p, name)
        is_fluid = np.isfinite(rho) & (T > _hydrogen_freezes_below(p) if fluid is H2 else True)
        T, p, rho = (x[is_fluid] for x in (T, p, rho))
        lacking = np.zeros(len(T), bool)
        for output in ("conductivity", "viscosity", "prandtl"):
            with warnings.catch_warnings(action="ignore", category=gt.CriticalRegionWarning):
                ours = gt.explain(fluid.formula, T, p, output=output, out_of_range="nan")
            lacking |= np.isnan(ours.value) | np.isnan(ours.uncertainty)
        found.append(Check(f"{fluid.formula}, {T_min:g}–{T_max:g} K", lacking.astype(float), 0.0, "1 if lacking"))
    return found
