"""The saturation line of every fluid and blend: how much of it we answer, and whether it is CoolProp's."""

from collections.abc import Iterator
from contextlib import suppress

import CoolProp.CoolProp as CP
import numpy as np
import thermo

import gastransport as gt
from gastransport._base.blends import predefined_names
from gastransport._base.checks import Checks
from gastransport._base.fluids import component
from gastransport._base.numeric import Array
from gastransport._engine.medium import Medium, chosen
from gastransport._engine.saturated import coexisting, saturated_state
from gastransport._models.surface_tension import by_miqueu, of_a_pure_fluid

from ..common.checks import Check, relative

_STATES, _LAST = 24, 0.98
# In pascals. Below this, CoolProp's vapour pressure of a pure fluid is mostly rounding, though its densities are sound.
_ROUNDING_BELOW = 10.0
_PSEUDO_PURE = ("R410A", "R407C", "R404A", "R507A")


def _critical_temperature(medium: Medium) -> float:
    """Of a mixture, where the squared width of the dome goes to zero. So a solver that gives up early still shows."""
    if not medium.fractions:
        return medium.fluid.record.T_critical
    T = medium.fluid.T_critical * np.linspace(0.8, 1.25, 90)
    found = coexisting(medium.engine.model, True, T, 0 * T, Checks(), medium.fractions)
    last = np.flatnonzero(np.isfinite(found.T))[-2:]
    return float(np.polynomial.Polynomial.fit((found.rho_liquid - found.rho_vapour)[last] ** 2, T[last], 1)(0.0))


def _line(medium: Medium) -> Array:
    """A mixture is taken to freeze at the mean of its components' triple points."""
    coldest = sum(x * fluid.record.T_triple for fluid, x in medium.composition)
    return np.linspace(coldest, _LAST * _critical_temperature(medium), _STATES)


def _against_coolprop(name: str, Q: int, T: Array, p: Array, rho: Array, by_p: Array) -> Iterator[float]:
    """The largest relative difference at each state, asked by T and by p."""
    with suppress(ValueError):
        state = CP.AbstractState("HEOS", name)
        for i in np.flatnonzero(p > _ROUNDING_BELOW)[1 :: 4 if name.endswith(".mix") else 1]:
            with suppress(ValueError):
                state.update(CP.QT_INPUTS, Q, T[i])
                yield max(abs(state.p() / p[i] - 1), abs(state.rhomass() / rho[i] - 1), abs(by_p[i] / T[i] - 1))


def _of_fluids(kind: str, names: list[str], most_lacking: float, most_apart: float) -> Iterator[Check]:
    unfound, lacking, apart = {}, {}, list[float]()
    for name in names:
        medium = chosen(name)
        T, model, x = _line(medium), medium.engine.model, medium.fractions
        unfound[name] = lacking[name] = 0
        for Q in (0, 1):
            found, p, rho = saturated_state(model, T, None, Q + 0 * T, Checks(), x)
            by_p = saturated_state(model, None, p + 0 * found, Q + 0 * T, Checks(), x)[0]
            has_value = np.isfinite(gt.explain(name, T, Q=Q, output="prandtl", out_of_range="nan").value)
            unfound[name] += np.isnan(found + by_p).sum()
            lacking[name] += (~has_value).sum()
            apart += _against_coolprop(name, Q, T, np.where(has_value, p, np.nan), rho, by_p)
    for what, counts, bound in (("no saturated state", unfound, 1.0), ("no value", lacking, most_lacking)):
        some = [name.removesuffix(".mix") for name, count in counts.items() if count]
        listed = f", all but {', '.join(some)}" if 0 < len(some) < 10 else ""
        whole = f"{len(names) - len(some)} of {len(names)} have all{listed}"
        share = 100 * sum(counts.values()) / (2 * _STATES * len(names))
        yield Check(f"{kind}: the share of states with {what} ({whole})", np.array([share]), bound)
    share = 100 * np.mean(np.array(apart) > 1e-6)
    yield Check(f"{kind}: the share of {len(apart):,} states over 1e-6 from CoolProp's", np.array([share]), most_apart)


def checks() -> Iterator[Check]:
    with np.errstate(all="ignore"):
        yield from _of_fluids("Pure fluids", sorted(CP.FluidsList()), 5.0, 0.0)
        yield from _of_fluids("Predefined mixtures", sorted(predefined_names()), 5.0, 1.0)


def _with_share_inside(name: str, rows: list[tuple[float, float]]) -> Check:
    deviations, band = 100 * np.transpose(rows)
    return Check(f"{name}: {100 * np.mean(abs(deviations) <= band):.0f} % inside ±{np.median(band):.2g}", deviations)


def surface_tension_checks() -> Iterator[Check]:
    fits, rule, unseen = list[tuple[float, float]](), [], list[tuple[float, float]]()
    for fluid in map(component, sorted(CP.FluidsList())):
        record = fluid.record
        T = np.maximum(record.T_critical * np.array([0.6, 0.75, 0.9]), record.T_triple)
        (ours, band), has_fit = of_a_pure_fluid(fluid, T), "surface_tension" in record.edges
        if has_fit and record.T_critical > 50:
            rule += list(100 * (by_miqueu(fluid, 1 - T / record.T_critical) / ours - 1))
        peer = thermo.SurfaceTension(CASRN=record.cas if record.cas[-1].isdigit() else "")
        if (method := "VDI_PPDS" if has_fit else "REFPROP_FIT") in peer.all_methods:
            theirs = np.array([peer.calculate(one, method) for one in T])
            (fits if has_fit else unseen).extend(zip(theirs / ours - 1, band, strict=True))
    yield _with_share_inside("The VDI Heat Atlas against CoolProp's fits", fits)
    yield Check("Miqueu's rule against CoolProp's fits", np.array(rule))
    yield _with_share_inside("NIST's against the rule, where we use it", unseen)
    T = np.linspace(240, 320, 9)
    for name in _PSEUDO_PURE:
        ours = gt.saturation(f"{name}.mix", T).surface_tension
        yield (found := relative(f"{name}.mix against {name}, 240–320 K", ours, CP.PropsSI("I", "T", T, "Q", 0, name)))
        yield Check("The mean size of those", np.abs(found.deviations).mean(keepdims=True), 4.0)
